//! Runs with a choice: `--choose`, `--seed`, `explore`, and `equiv` on sets of ends.
#![cfg(test)]

use std::collections::BTreeSet;
use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

const RACE: &str = "x := 1 par (x := 2; x := x + 2)";
const THREE_COINS: &str = "(x := 1 or x := 2); (y := 1 or y := 2); (z := 1 or z := 2)";
/// It ends only by its second choice.
const DITHER: &str = "x := 0; while x = 0 do (skip or x := 1)";
/// It has an end for every number, each further off than the last.
const COUNT: &str = "x := 0; go := 1; while go = 1 do (x := x + 1 or go := 0)";
const OWN_RULES: &str = "--rules tests/rules/while.rules";

struct Ran {
    exit: i32,
    out: String,
    said: String,
}

fn piped(stdin: &str, command: &str, program: &str, options: &str) -> Ran {
    let mut whilst = cargo_bin_cmd!("whilst");
    whilst.args([command, "-e", program]).args(shlex::split(options).unwrap());
    let ran = whilst.write_stdin(stdin).output().unwrap();
    let [out, said] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { exit: ran.status.code().unwrap(), out, said }
}

fn whilst(command: &str, program: &str, options: &str) -> Ran {
    piped("", command, program, options)
}

/// The exit code, and the last line of JSON.
fn result(command: &str, program: &str, options: &str) -> (i32, Value) {
    let ran = whilst(command, program, &format!("{options} --format json"));
    (ran.exit, serde_json::from_str(ran.out.lines().last().expect(&ran.said)).unwrap())
}

fn choose(list: &Value) -> String {
    format!("--choose '{list}'")
}

#[test]
fn the_first_step_is_taken_once_the_list_runs_out() {
    for command in ["run", "trace"] {
        let (exit, run) = result(command, THREE_COINS, "--choose 2");
        assert_eq!((exit, &run["choose"]), (0, &json!([2, 1, 1])));
        assert_eq!(run["state"], json!({"x": "2", "y": "1", "z": "1"}));
        assert_eq!(result(command, "x := 1", "").1.get("choose"), None);
    }
    assert!(whilst("run", RACE, "--choose 1,1").said.contains("gives 2 numbers, but the run made 1 choice"));
}

#[test]
fn a_seed_goes_on_from_the_list_and_the_result_repeats_it() {
    let mut runs = BTreeSet::new();
    for seed in 0..6 {
        let options = format!("--choose 2 --seed {seed}");
        let run = result("run", THREE_COINS, &options).1;
        assert_eq!(run["state"]["x"], "2");
        assert_eq!(result("trace", THREE_COINS, &options).1, run);
        assert_eq!(result("run", THREE_COINS, &choose(&run["choose"])).1, run);
        let step = |options: &str| whilst("tree", THREE_COINS, &format!("--step 5 {options}")).out;
        assert_eq!(step(&options), step(&choose(&run["choose"])));
        runs.insert(run["choose"].to_string());
    }
    assert!(runs.len() > 1);
}

#[test]
fn a_number_out_of_range_is_wrong_usage_and_the_steps_are_listed() {
    for (command, options) in [("run", ""), ("trace", ""), ("tree", "--step 1"), ("tree", "--step 2")] {
        let ran = whilst(command, "x := 1 or x := 2", &format!("--choose 3 --ascii {options}"));
        assert_eq!(ran.exit, 2, "{command}");
        assert!(["1  [or1]", "2  [or2]"].iter().all(|it| ran.said.contains(it)), "{}", ran.said);
    }
    assert_eq!(whilst("run", RACE, "--choose 0").exit, 2);
}

#[test]
fn the_tree_of_a_step_follows_the_choices() {
    assert!(whilst("tree", "x := 1 or x := 2", "--choose 2").said.contains("ignored"));
    assert_eq!(result("tree", "x := 1 or x := 2", "--step 1 --choose 2").1["rule"], "or2");
    assert_eq!(result("tree", "x := 1 or x := 2", "--step 2 --choose 2").1["after"], json!({"x": "2"}));
}

#[test]
fn text_says_that_there_are_other_runs() {
    for (command, options) in [("run", ""), ("trace", ""), ("tree", "--step 1")] {
        assert!(whilst(command, RACE, options).said.contains("whilst explore"), "{command}");
        assert_eq!(whilst(command, RACE, &format!("{options} --format json")).said, "");
        assert_eq!(whilst(command, "x := 1", &format!("{options} {OWN_RULES}")).said, "");
    }
}

#[test]
fn a_repeat_ends_a_run_only_when_no_choice_can_change_it() {
    for command in ["run", "trace"] {
        let (exit, run) = result(command, DITHER, "");
        assert_eq!((exit, &run["outcome"]), (4, &json!("loops")));
        assert!(run["reason"].as_str().unwrap().contains("this run never ends, though others may"));
        assert_eq!(result(command, DITHER, "--choose 1,1,1,2").1["outcome"], "terminal");
        let late = result(command, DITHER, "--choose 1,1,1").1;
        assert_eq!(late["outcome"], "loops");
        assert!(late["steps"].as_u64() > run["steps"].as_u64());
        assert_eq!(result(command, DITHER, "--choose 1,1,1 --seed 1").1["outcome"], "terminal");
        let seeded = |program| result(command, program, "--seed 1 --max-steps 500").1["outcome"].clone();
        assert_eq!(seeded("while true do (skip or skip)"), "limit");
        assert_eq!(seeded("(skip or skip); while true do skip"), "loops");
    }
}

#[test]
fn explore_lists_each_end_with_the_run_that_leads_there() {
    let end = |x: &str, choose: &[u32]| json!({"outcome": "terminal", "state": {"x": x}, "output": [], "steps": 3, "choose": choose});
    let ends = [end("4", &[1]), end("3", &[2, 1]), end("1", &[2, 2])];
    let expected = json!({"version": 1, "complete": true, "configurations": 9, "loops": false, "ends": ends});
    assert_eq!(result("explore", RACE, ""), (0, expected));
    assert_eq!(result("explore", RACE, OWN_RULES).1["ends"][0]["configuration"], "[x ↦ 4]");
    let text = whilst("explore", RACE, "").out;
    let lines: Vec<_> = text.lines().filter_map(|line| line.split_once("   3 steps   ")).collect();
    assert_eq!(lines.len(), 3);
    for (state, option) in lines {
        assert_eq!(whilst("run", RACE, option).out.trim_end(), state);
    }
}

#[test]
fn explore_agrees_with_run_in_every_language() {
    for example in fs::read_dir("assets/examples").unwrap() {
        let file = example.unwrap().path();
        let json = |command: &str, limit: &[&str]| -> Value {
            let mut whilst = cargo_bin_cmd!("whilst");
            whilst.arg(command).arg(&file).args(["--format", "json", "--max-steps", "2000"]).args(limit);
            serde_json::from_slice(&whilst.write_stdin("3 2 1").output().unwrap().stdout).unwrap()
        };
        let explored = json("explore", &["--max-configurations", "2000"]);
        for end in explored["ends"].as_array().unwrap().iter().take(3) {
            let run = json("run", &["--choose", &end["choose"].to_string()]);
            // An expression ends in its value alone, where `run` repeats the state that it started in.
            let state = run.get("value").is_none().then_some("state");
            for key in ["outcome", "value", "output", "steps"].into_iter().chain(state) {
                assert_eq!(end[key], run[key], "{key} of {}", file.display());
            }
        }
    }
}

#[test]
fn a_stuck_end_and_a_loop_are_findings_and_no_failure() {
    let (exit, found) = result("explore", "y := z or while true do skip", "");
    assert_eq!((exit, &found["loops"], &found["ends"][0]["outcome"]), (0, &json!(true), &json!("stuck")));
    assert!(found["ends"][0]["reason"].as_str().unwrap().contains('z'));
}

#[test]
fn input_is_shared_and_output_tells_ends_apart() {
    let program = "(read x; write x; x := 0) par write 0";
    let ran = piped("7", "explore", program, "--format json");
    let found: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(found, result("explore", program, "--input 7").1);
    let outputs: Vec<_> = found["ends"].as_array().unwrap().iter().map(|end| &end["output"]).collect();
    assert_eq!(outputs, [&json!(["7", "0"]), &json!(["0", "7"])]);
}

#[test]
fn find_stops_at_the_nearest_configuration() {
    let (exit, search) = result("explore", COUNT, "--find 'x = 2 ∧ go = 0'");
    let found = &search["found"];
    assert_eq!((exit, &search["complete"], &search["loops"]), (0, &json!(false), &Value::Null));
    assert_eq!((&found["outcome"], &found["choose"]), (&json!("running"), &json!([1, 1, 2])));
    let replay = result("trace", COUNT, &format!("{} --to {}", choose(&found["choose"]), found["steps"])).1;
    assert_eq!(replay["state"], json!({"go": "0", "x": "2"}));
    assert_eq!(result("explore", RACE, "--find x=3").1["found"]["outcome"], "terminal");
    let (exit, search) = result("explore", RACE, "--find x=9");
    assert_eq!((exit, search.get("found")), (0, Some(&Value::Null)));
    assert_eq!(whilst("explore", COUNT, "--find 'x < 0' --max-configurations 50").exit, 4);
    for wrong in ["--find 'x + 1'", "--find 'q = 1'", "--find 'x ='", "--choose 1", "--seed 1", "-o a.md"] {
        assert_eq!(whilst("explore", RACE, wrong).exit, 2, "{wrong}");
    }
}

#[test]
fn past_a_limit_it_reports_what_it_has() {
    let (exit, found) = result("explore", COUNT, "--max-configurations 50");
    assert_eq!((exit, &found["complete"], &found["configurations"]), (4, &json!(false), &json!(50)));
    assert_eq!((&found["loops"], &found["ends"][0]["state"]["x"]), (&Value::Null, &json!("0")));
    assert_eq!(result("explore", "while true do write 1", "--max-configurations 50").1["loops"], true);
    for (most, exit) in [(8, 4), (9, 0), (0, 0)] {
        assert_eq!(whilst("explore", RACE, &format!("--max-configurations {most}")).exit, exit);
    }
    let (exit, found) = result("explore", RACE, "--max-listing 8");
    assert_eq!((exit, &found["complete"], found["ends"].as_array().unwrap().len()), (4, &json!(false), 2));
    assert!(whilst("explore", RACE, "--max-listing 8").said.contains("--max-listing"));
}

#[test]
fn a_graph_has_every_step_or_says_that_it_is_cut() {
    let dot = whilst("explore", RACE, "--format dot --ascii").out;
    assert_eq!(dot.lines().filter(|line| line.contains("[label=\"[") && line.contains("par")).count(), 4);
    assert_eq!(whilst("explore", RACE, "--format html").out.matches("<polygon").count(), 8);
    let folder = tempfile::tempdir().unwrap();
    for (extension, mark) in
        [("dot", "digraph"), ("tex", "tikzpicture"), ("typ", "#drawing"), ("html", "<svg")]
    {
        let file = folder.path().join(format!("graph.{extension}"));
        let ran = whilst("explore", COUNT, &format!("--max-configurations 300 -o '{}'", file.display()));
        assert!(ran.exit == 4 && ran.said.contains("room for only the nearest"), "{}", ran.said);
        let drawn = fs::read_to_string(file).unwrap();
        assert!(drawn.contains(mark) && drawn.contains("Cut short"));
    }
}

fn equiv(first: &str, second: &str, options: &str) -> (i32, Value) {
    result("equiv", first, &format!("-e '{second}' {options}"))
}

#[test]
fn equiv_compares_sets_of_ends() {
    for rules in ["", OWN_RULES] {
        let options = format!("--set x=0 {rules}");
        assert_eq!(equiv(RACE, "x := 1 or x := 3 or x := 4", &options).0, 0);
        assert_eq!(equiv("x := 1 or x := 1", "x := 1", &options).0, 0);
        let (exit, found) = equiv("x := 1 or x := 4", RACE, &options);
        let run = &found["runs"][1];
        assert_eq!((exit, &run["unmatched"], &run["state"]), (5, &json!(true), &json!({"x": "3"})));
        assert!(run["command"].as_str().unwrap().ends_with("--choose 2,1"));
        let (exit, found) = equiv(DITHER, "x := 1", &options);
        assert_eq!((exit, &found["runs"][0]["outcome"]), (5, &json!("loops")));
        assert_eq!(equiv("y := x or y := 0", "y := x * x or y := 0", rules).1["state"], json!({"x": "-1"}));
    }
    assert_eq!(equiv("x := 1; (t := 1 or t := 2)", "x := 1", "--set x=0,t=0 --only x").0, 0);
    assert_eq!(equiv("write 1 par write 2", "write 1; write 2", "").0, 5);
    assert_eq!(equiv("throw or skip", "skip", "").0, 5);
    let cek = "--rules tests/rules/cek.rules";
    assert_eq!([equiv("1 + 2", "2 + 1", cek).0, equiv("1 + 2", "2 + 2", cek).0], [0, 5]);
}

#[test]
fn a_start_on_which_exploring_meets_a_limit_is_unknown() {
    let (_, found) = equiv(COUNT, COUNT, "--set x=0,go=0 --max-steps 300");
    assert_eq!((&found["tried"], &found["unknown"]), (&json!(1), &json!(1)));
}

#[test]
fn large_and_deep_configurations_are_each_counted_once() {
    let wide: String = (0..150).map(|index| format!("v{index} := 0; ")).collect();
    let deep = (1..40).fold("x := 0".to_owned(), |before, value| format!("({before}; x := {value})"));
    let ran = whilst("explore", &format!("{wide}({deep} par y := 1)"), "");
    assert!(ran.out.contains(&format!("1 end among {} configurations", 150 + 41 * 2)), "{}", ran.out);
}
