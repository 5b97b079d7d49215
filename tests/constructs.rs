//! What a program with one of While's further constructs is told when it goes wrong.

use std::process::Command;

#[cfg(test)]
fn whilst(command: &str, program: &str, options: &[&str]) -> (String, String) {
    let ran = Command::new(env!("CARGO_BIN_EXE_whilst"))
        .args([command, "-e", program])
        .args(options)
        .output()
        .unwrap();
    (String::from_utf8(ran.stdout).unwrap(), String::from_utf8(ran.stderr).unwrap())
}

#[test]
fn the_reason_is_in_plain_words() {
    for (program, reason) in [
        ("(begin proc q is skip; skip end); call q", "no procedure called q is declared here"),
        ("x := 1; begin var y := 2; assert y < x end", "the assertion y < x is false, with y"),
        ("try assert 2 < 1 catch skip", "the assertion 2 < 1 is false"),
        ("x := 1; throw", "no try catches this throw"),
        ("begin proc p(res r) is skip; call p(z) end", "r is local, and starts with no value"),
        ("(try skip catch skip); x := 1 / 0", "division by zero"),
    ] {
        for options in [&[][..], &["--fine"], &["--rules", "skip"], &["--semantics", "natural"]] {
            let said = whilst("run", program, options).1;
            assert!(said.contains(reason) && !said.contains("--set"), "{program} {options:?}: {said}");
        }
    }
}

#[test]
fn a_run_that_is_stuck_in_a_block_gives_no_locals() {
    let result =
        whilst("run", "x := 1; begin var x := 2; var y := 0; z := x / y end", &["--format", "json"]).0;
    assert!(result.contains(r#""state":{"x":"1"}"#), "{result}");
}

#[test]
fn a_written_text_takes_no_prime_and_a_written_state_holds_no_procedure() {
    let program = "x := 1; begin proc p is x := 3; print_state; begin var x := 2; print \"x\" end end";
    for options in [&[][..], &["--fine"], &["--semantics", "natural"]] {
        let written = whilst("run", program, options).0;
        assert!(written.starts_with("[x ↦ 1]\nx\n"), "{options:?}: {written}");
    }
}

#[test]
fn a_written_state_is_in_ascii_when_that_is_asked_for() {
    for program in ["x := 1; print_state", "x := 1; (print_state or skip)"] {
        assert_eq!(whilst("run", program, &["--ascii"]).0, "[x -> 1]\n[x -> 1]\n");
    }
}

#[test]
fn a_text_keeps_its_quotes_and_its_dollar_in_latex() {
    let source = whilst("tree", "print \"$5\"", &["--format", "latex"]).0;
    let text = r"\textquotedblleft{}\id{\textup{\texttt{\char36}}5}\textquotedblright{}";
    assert!(source.contains(text) && !source.contains("transliterated"), "{source}");
}

#[test]
fn both_remedies_for_procedures_that_call_each_other_work() {
    let (even, odd) =
        ("if n = 0 then r := 1 else (n--; call odd)", "if n = 0 then r := 0 else (n--; call even)");
    let apart = format!("proc even is {even}; proc odd is {odd}; n := 3; call even");
    let said = whilst("run", &apart, &[]).1;
    assert!(said.contains("declare one inside the other, or use `--scope dynamic`"), "{said}");
    let nested = format!("proc even is (proc odd is {odd}; {even}); n := 3; call even");
    assert_eq!(whilst("run", &nested, &[]), ("[n ↦ 0, r ↦ 0]\n".into(), String::new()));
    assert_eq!(whilst("run", &apart, &["--scope", "dynamic"]), ("[n ↦ 0, r ↦ 0]\n".into(), String::new()));
    let said = whilst("run", "proc p is call q; call q; proc q is skip; call p", &["--scope", "dynamic"]).1;
    assert!(said.contains("move the declaration up"), "{said}");
}

#[test]
fn the_result_holds_the_last_declaration_of_each_variable() {
    for (block, result) in [
        ("var x := 3; proc p is x := x + 1; var x := x + 5; call p; y := x", "[x ↦ 8, y ↦ 8]"),
        ("proc p is y := x; var x := 5; call p", "[x ↦ 5, y ↦ 1]"),
        (
            "proc p is y := x; var x := 5; proc q is z := x; var x := 7; call p; call q",
            "[x ↦ 7, y ↦ 1, z ↦ 5]",
        ),
        ("var x := 3; proc p is y := x; var x := 5; var x' := 6; call p", "[x ↦ 5, x' ↦ 6, y ↦ 3]"),
    ] {
        for options in [&[][..], &["--fine"], &["--rules", "skip"], &["--semantics", "natural"]] {
            let options = [options, &["--set", "x=1"]].concat();
            let found = whilst("run", &format!("begin {block} end"), &options).0;
            assert_eq!(found.trim_end(), result, "{block} {options:?}");
        }
    }
}
