//! Trees, abbreviations, rules and documents. `.ci/paper` compiles the LaTeX and Typst.
#![cfg(test)]

use assert_cmd::cargo::cargo_bin_cmd;

/// The exit code, standard output and standard error.
fn whilst(line: &str) -> (i32, String, String) {
    let ran = cargo_bin_cmd!("whilst").args(shlex::split(line).unwrap()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
}

#[test]
fn a_wide_tree_is_split_and_keeps_every_judgement() {
    for example in ["factorial", "squares", "fact", "return", "shadow"] {
        let drawn = whilst(&format!("tree --example {example}")).1;
        let (figures, _) = drawn.split_once("\nwhere\n").unwrap();
        assert!(figures.lines().all(|line| line.chars().count() <= 80), "{drawn}");
        let nodes = whilst(&format!("tree --example {example} --format json")).1.lines().count();
        assert_eq!(figures.matches("─ ").count(), nodes, "{drawn}");
    }
}

#[test]
fn only_a_stuck_tree_has_a_premise_that_fails() {
    let (exit, stuck, _) = whilst("tree -e 'x := 1; y := z'");
    assert_eq!(exit, 3);
    assert!(stuck.contains("⟨y := z, σ₁⟩ → ?") && stuck.contains("The premise that fails"), "{stuck}");
    let abrupt = whilst("tree --example und").1;
    assert!(abrupt.contains("ends abruptly") && !abrupt.contains("premise"), "{abrupt}");
}

#[test]
fn abbreviations_avoid_the_names_of_the_program() {
    let out = whilst("trace --abbreviate -e 'W1 := 0; while W1 < 0 do skip'").1;
    assert!(out.ends_with("where\n  W₂ = while W1 < 0 do skip\n  σ₀ = []\n  σ₁ = [W1 ↦ 0]\n"), "{out}");
}

#[test]
fn pages_abbreviate_unless_told_not_to() {
    assert!(whilst("trace --example double --format latex").1.contains("W_{1}"));
    assert!(!whilst("trace --example double --format latex --no-abbreviate").1.contains("W_{1}"));
}

#[test]
fn rules_follow_the_chosen_set() {
    let has_comp2 = |rules| whilst(&format!("rules --rules {rules} --format json")).1.contains("comp2");
    assert!(has_comp2("nielson") && !has_comp2("skip"));
}

#[test]
fn run_writes_no_documents() {
    assert_eq!(whilst("run -e skip --format latex").0, 2);
}

#[test]
fn a_long_export_names_the_flag_that_narrows_it() {
    let (exit, _, err) = whilst("trace -e 'x := 0; while x < 200 do x := x + 1' --format markdown");
    assert!(exit == 0 && err.contains("--to"), "{err}");
}
