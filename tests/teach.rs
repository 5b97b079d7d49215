//! `grade` and `equiv`, as a lecturer or a student meets them.
#![cfg(test)]

use std::fs;
use std::path::Path;

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use serde_json::{Value, json};

const LOOP: [&str; 4] = ["-e", "while x > 0 do (y := y * 2; x := x - 1)", "--set", "x=1, y=1"];

/// The exit code and standard output.
fn whilst(folder: &Path, stdin: &str, args: &[&str]) -> (i32, String) {
    let ran = cargo_bin_cmd!("whilst").current_dir(folder).args(args).write_stdin(stdin).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8(ran.stdout).unwrap())
}

fn object(stdin: &str, args: &[&str]) -> (i32, Value) {
    let (exit, out) = whilst(Path::new("."), stdin, &[args, &["--format", "json"]].concat());
    (exit, serde_json::from_str(&out).unwrap())
}

fn equiv(first: &str, second: &str, options: &[&str]) -> (i32, Value) {
    object("", &[&["equiv", "-e", first, "-e", second], options].concat())
}

#[test]
fn answers_get_their_verdicts() {
    let mut faults = Vec::new();
    for case in include_str!("answers.txt").split("\n#### ").skip(1) {
        let (heading, answer) = case.split_once('\n').unwrap();
        let [wanted, words, args] = heading.split('|').map(str::trim).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let args = shlex::split(args).unwrap();
        let args: Vec<_> =
            if args.is_empty() { LOOP.into() } else { args.iter().map(String::as_str).collect() };
        let (exit, mark) = object(answer, &[&["grade", "-"], &args[..]].concat());
        let verdict = mark["verdict"].as_str().unwrap();
        let step = mark.get("step").map_or("-".into(), Value::to_string);
        if format!("{verdict} {step}") != wanted || !mark["reason"].as_str().unwrap().contains(words) {
            faults.push(format!("{case}\n{mark}\n"));
        }
        assert_eq!(
            exit,
            [("right", 0), ("unreadable", 1)].iter().find(|it| it.0 == verdict).map_or(5, |it| it.1)
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn long_streams_odd_names_and_excerpts_of_a_trace_are_right() {
    let input = (0..70).map(|it| format!("{it} ")).collect::<String>();
    let echo =
        ["-e", "n := 70; while n do read (x); write (x); n := n - 1 od", "--lang", "l", "--input", &input];
    let odd = ["-e", "W1 := 1; s0 := 2; σ := 3; я := σ; while W1 < s0 do W1 := (W1 + я)"];
    for program in [&echo[..], &odd, &LOOP] {
        for look in [&[][..], &["--ascii"], &["--ascii", "--abbreviate"], &["--from", "3"]] {
            let (_, trace) = whilst(Path::new("."), "", &[&["trace"], program, look].concat());
            let (exit, mark) = object(&trace, &[&["grade", "-"], program].concat());
            assert_eq!(exit, 0, "{mark}\n{trace}");
        }
    }
}

#[test]
fn a_class_is_marked_past_an_unreadable_file_and_no_answer_is_written_over() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("p.while", "x := 1"), ("a.pdf", "%PDF-1.4\0"), ("b", "=> [x->1]"), ("c", "=> [x->2]")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (exit, out) = whilst(folder.path(), "", &["grade", "p.while", "a.pdf", "b", "c", "missing"]);
    assert_eq!((exit, out.lines().last()), (1, Some("4 answers: 1 right, 1 wrong, 2 unreadable")));
    assert_eq!(whilst(folder.path(), "", &["grade", "p.while", "b", "c", "-o", "c"]).0, 1);
    assert_eq!(fs::read_to_string(folder.path().join("c")).unwrap(), "=> [x->2]");
}

#[test]
fn the_start_that_is_found_is_a_smallest() {
    let (exit, found) = equiv("if x > 4711 then y := 1 else y := 0", "y := 0", &[]);
    assert_eq!((exit, &found["state"]), (5, &json!({"x": "4712"})));
    let (_, found) = equiv("read (x); write (x * x)", "read (y); write (y)", &["--lang", "l"]);
    assert_eq!((&found["input"], &found["state"]), (&json!(["-1"]), &json!({})));
    let (_, found) = equiv("If b Then x Else 0", "x", &["--lang", "expr4"]);
    assert_eq!(found["state"], json!({"b": "F", "x": "1"}));
}

#[test]
fn ways_of_ending_differ_but_a_limit_is_unknown() {
    assert_eq!(equiv("y := x / x", "y := 1", &[]).1["runs"][0]["outcome"], "stuck");
    assert_eq!(equiv("while x = 3 do skip", "skip", &[]).1["runs"][0]["outcome"], "loops");
    let (exit, found) = equiv("while x ≠ 0 do x := x - 1", "x := 0", &["--max-steps", "100"]);
    assert_eq!(exit, 0);
    assert!(found["unknown"].as_u64().unwrap() > 0);
}

#[test]
fn variables_can_be_fixed_or_left_out() {
    let swaps = ["t := x; x := y; y := t", "x := x + y; y := x - y; x := x - y"];
    assert_eq!(equiv(swaps[0], swaps[1], &[]).0, 5);
    assert_eq!(equiv(swaps[0], swaps[1], &["--only", "x,y"]).0, 0);
    assert_eq!(equiv("y := x / x", "y := 1", &["--set", "x=2"]).0, 0);
    assert_eq!(equiv("x := 1; write (x)", "y := 1; write (y)", &["--lang", "l"]).0, 0);
}

#[test]
#[cfg(unix)]
fn the_commands_open_the_runs_that_were_compared() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("-it's $a"), "// whilst: --set \"x'=9\"\nread y; x' := x' * y").unwrap();
    let args = ["equiv", "--format", "json", "-e", "read y;\nx' := x' * y * y", "--", "-it's $a"];
    let found: Value = serde_json::from_str(&whilst(folder.path(), "", &args).1).unwrap();
    for run in found["runs"].as_array().unwrap() {
        let mut shell = std::process::Command::new("/bin/sh");
        shell.current_dir(folder.path()).env("PATH", cargo_bin!("whilst").parent().unwrap());
        let ran = shell
            .arg("-c")
            .arg(format!("{} --format json", run["command"].as_str().unwrap()))
            .output()
            .unwrap();
        let summary: Value =
            serde_json::from_str(String::from_utf8(ran.stdout).unwrap().lines().last().unwrap()).unwrap();
        assert_eq!(summary["state"], run["state"]);
    }
}
