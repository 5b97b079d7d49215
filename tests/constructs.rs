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
