//! The bundled courses, and CTSL.
#![cfg(test)]

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

const COURSES: [&str; 8] =
    ["concrete", "foundations", "cornell", "imperial", "l1", "am", "guarded", "lambda"];

/// The exit code, standard output and standard error.
fn whilst(arguments: &[&str]) -> (i32, String, String) {
    let ran = cargo_bin_cmd!("whilst").args(arguments).output().unwrap();
    (
        ran.status.code().unwrap(),
        String::from_utf8(ran.stdout).unwrap(),
        String::from_utf8(ran.stderr).unwrap(),
    )
}

fn result(arguments: &[&str]) -> Value {
    let (_, out, error) = whilst(&[&["run", "--format", "json"], arguments].concat());
    serde_json::from_str(&out).expect(&error)
}

/// The names in each step's derivation.
fn rules_of(course: &str, program: &str, set: &str) -> String {
    let (_, out, _) = whilst(&["trace", "--format", "json", "--rules", course, "-e", program, "--set", set]);
    let lines = out.lines().skip(1).map(|line| serde_json::from_str::<Value>(line).unwrap());
    let steps = lines.filter_map(|line| serde_json::from_value::<Vec<String>>(line["rules"].clone()).ok());
    steps.map(|names| names.join(" ")).collect::<Vec<_>>().join("; ")
}

fn ctsl(program: &str) -> Value {
    result(&["--lang", "ctsl", "-e", program])
}

#[test]
fn each_course_is_listed_has_an_example_and_passes_its_trial() {
    let (_, list, _) = whilst(&["rules", "--list"]);
    for course in COURSES {
        assert!(list.lines().any(|line| line.starts_with(course) && line.len() > 40), "{course}");
        let ended = result(&["--example", course]);
        assert_eq!((&ended["language"], &ended["outcome"]), (&json!(course), &json!("terminal")));
        let file = format!("{}/assets/rules/{course}.rules", env!("CARGO_MANIFEST_DIR"));
        let (exit, out, error) = whilst(&["check", &file, "--random", "40"]);
        assert_eq!(exit, 0, "{course}: {out}{error}");
    }
}

#[test]
fn steps_have_the_courses_names() {
    assert_eq!(rules_of("concrete", "x := x; skip", "x=1"), "Seq2 Assign; Seq1");
    assert_eq!(
        rules_of("foundations", "if 2 * X <= 1 && true then skip else skip end", "X=1"),
        "CS_IfStep BS_AndStep BS_LtEq1 AS_Mult2 AS_Id; CS_IfStep BS_AndStep BS_LtEq1 AS_Mult; \
         CS_IfStep BS_AndStep BS_LtEq; CS_IfStep BS_AndFalse; CS_IfFalse"
    );
    assert_eq!(rules_of("cornell", "x + x", "x=1"), "LADD VAR; RADD VAR; ADD");
    assert_eq!(
        rules_of("imperial", "y := 1 + x", "x=1"),
        "W-ASS.EXP W-EXP.RIGHT W-EXP.VAR; W-ASS.EXP W-EXP.ADD; W-ASS.NUM"
    );
    assert_eq!(rules_of("l1", "if !l >= 1 then 1 else 2", "l=1"), "if3 op1 deref; if3 op>=; if1");
}

#[test]
fn every_operator_has_the_value_that_while_gives_it() {
    let tests = ["=", "!=", "<", "<=", ">", ">="].map(|op| [6, 7, 8].map(|n| format!("x {op} {n}"))).concat();
    let truths = [("true", "true"), ("true", "x < 0"), ("x < 0", "true"), ("x < 0", "false")];
    let joined =
        ["&&", "||"].map(|op| truths.map(|(left, right)| format!("!({left} {op} {right})"))).concat();
    let branch = |(index, test)| format!("if ({test}) {{ t{index} := 1 }} else {{ t{index} := 0 }}");
    let branches: Vec<String> = [tests, joined].concat().into_iter().enumerate().map(branch).collect();
    let program =
        format!("x ← 7\na ← x + 2 * x - 1\nb ← x / 2\nc ← x % 4\nd ← -(x - x)\n{}", branches.join("\n"));
    let expected = result(&["-e", &program])["state"].clone();
    assert_eq!(expected.as_object().unwrap().len(), 5 + 18 + 8);
    for course in &COURSES[..4] {
        assert_eq!(result(&["-e", &program, "--rules", course])["state"], expected, "{course}");
    }
}

#[test]
fn the_machine_takes_the_top_as_its_left_operand() {
    let code = "PUSH-2:PUSH-7:SUB:STORE-d:PUSH-2:PUSH-1:LE:FALSE:NEG:AND:BRANCH(PUSH-1, PUSH--1):STORE-b";
    assert_eq!(result(&["--rules", "am", "-e", code])["state"], json!({"d": "5", "b": "1"}));
    assert_eq!(result(&["--rules", "am", "-e", "PUSH-1:ADD"])["outcome"], "stuck");
    assert_eq!(result(&["--rules", "l1", "-e", "l := 1"])["outcome"], "stuck");
    assert_eq!(result(&["--rules", "guarded", "-e", "if 1 > 2 -> skip fi"])["outcome"], "stuck");
}

#[test]
fn ctsl_elements_have_their_values() {
    for (program, value) in [
        ("((-7 div 2) + (7 mod -2))", "-2"),
        ("(1 div 0)", "und"),
        ("((a b)::q = (a, b)::q)", "true"),
        ("(und = und)", "true"),
        ("(0 and 1 and a::q)", "true"),
        ("(und or und or 0)", "true"),
        ("(not (1 < a::q))", "true"),
        ("((x is normal) and (not (true is normal)) and (if is normal) and (-1 is int))", "true"),
        ("(if und then 1)", "true"),
        ("(if::exc und then 1 else 2, 3)", "3"),
        ("((0:i) ::= 0) (while ((0:i) < 3) do ((0:i) ::= ((0:i) + 1))) (0:i)", "3"),
        ("(while true do und)", "und"),
        ("(let w be und in (w = und))", "true"),
        ("(let::und w be und in 1)", "und"),
        ("(let w be (1 + 1) in (a w::t 0:w (w))::q)", "(a 2::t 0:2, (2))"),
        ("und (catch::u w (w = und))", "true"),
        ("(ε declare R _ {x} ?)::q", "(ε declare R _ {x} ?)"),
        ("(rule (f a b) var (a, b) then (a b)::q) (f b a)", "(b a)"),
        ("(rule (f a - b) seq (a, b) then ((a) (b))::q) (f 1 - 2 - 3)", "((1) (2 - 3))"),
        (
            "(rule (same a a) var (a) then 1) (rule (same a b) var (a, b) then 2) ((same 3 3) - (same 3 4))",
            "-1",
        ),
        ("(rule x var (x) then 1) ((a) = und)", "true"),
        ("(rule (f) then 1) und (f)", "1"),
        ("(rule (f) abn then 1) und (f)", "und"),
        ("(rule (f) abn (x) exc (x) then 1) und (f)", "1"),
        ("(rule (f) where true then und) (rule (f) then 1) (f)", "und"),
        ("(rule (f) then ((0:n) ::= 5) und) (rule (f) then (0:n)) (f)", "5"),
        ("(rule (def x) var (x) then (rule x then 4)) (def y) y.", "und"),
        ("(rule (def x) var (x) then (rule x then 4)) (def y) y . // the end", "4"),
    ] {
        assert_eq!(ctsl(program)["value"], value, "{program}");
    }
}

#[test]
fn thirty_rules_of_ctsl_agree_with_mpl2() {
    let program = "(program p (var i int) (var s int) (var k int) (i := 0) (s := 0) (k := 1)
        (while (i < 3) do (var d int) (d := (i * 2)) (s := (s + d))
          (if ((i mod 2) = 0) then (k := (k * 2)) else (var k int) (k := 7))
          (i := (i + 1)))
        (block (var s element) (s := true)))";
    let tagged = program.replace("(while", "(while::m").replace("(if", "(if::m");
    let defined = ctsl(&format!("{}{tagged}", include_str!("rules/scopes.ctsl")));
    let built_in = result(&["--lang", "mpl2", "-e", program]);
    assert_eq!(built_in["state"], json!({"i": "3", "s": "6", "k": "4"}));
    for (name, value) in built_in["state"].as_object().unwrap() {
        assert_eq!(&defined["state"][format!("(-2:0, -1:value, 0:{name}, 1:variable)")], value);
    }
}

#[test]
fn a_ctsl_step_names_the_rule_and_hides_the_declarations() {
    let (_, trace, _) = whilst(&["trace", "--example", "tiny"]);
    assert!(trace.contains("[rule (set x to e)]") && !trace.contains("abn"), "{trace}");
    let (_, printed, _) = whilst(&["print", "--example", "tiny"]);
    assert_eq!(ctsl(&printed)["value"], "6");
}

#[test]
fn bad_ctsl_is_refused_or_meets_a_limit() {
    let deep = "(".repeat(5_000);
    for (program, exit, said) in [
        ("(a (b c)", 1, "never closed"),
        ("(a b))", 1, "closes nothing"),
        (&deep, 1, "nested too deeply"),
        ("(rule)", 1, "no pattern"),
        ("(rule (f x) var x then 1)", 1, "needs its names in brackets"),
        ("(rule (f x) var (x) (g x))", 1, "starts no clause"),
        ("(rule (f x) var (1))", 1, "only names"),
        ("(rule (f) where then 1)", 1, "needs a guard"),
        ("(if true then (rule (f) var x))", 3, "stuck"),
        ("(rule (f) where (f) then 1) (f)", 4, "--max-size"),
    ] {
        let (code, _, error) = whilst(&["run", "--lang", "ctsl", "--max-size", "2000", "-e", program]);
        assert!(code == exit && error.contains(said), "{program}: {code} {error}");
    }
}
