//! Three semantics unlike While, which the manual offers as models, and the slips that their author might make.
#![allow(clippy::unwrap_used)]

use assert_cmd::Command;

const CLOSURES: &str = include_str!("rules/closures.rules");
const TYPES: &str = include_str!("rules/types.rules");
const PROCESSES: &str = include_str!("rules/processes.rules");

/// The exit code, and all that is printed.
fn whilst(rules: &str, arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.rules"), rules).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_whilst"));
    let ran = command.args(arguments).args(["--rules", "model.rules"]).current_dir(&folder).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap())
}

#[track_caller]
fn says(rules: &str, arguments: &[&str], code: i32, text: &str) {
    let (exit, printed) = whilst(rules, arguments);
    assert!(exit == code && printed.contains(text), "{arguments:?} exits {exit}, and prints\n{printed}");
}

fn edited(rules: &str, old: &str, new: &str) -> String {
    assert!(rules.contains(old), "{old}");
    rules.replacen(old, new, 1)
}

#[test]
fn a_closure_keeps_the_environment_in_which_it_was_made() {
    let run = |program| whilst(CLOSURES, &["run", "-e", program]);
    assert_eq!(run("(λx. λy. x) 1"), (0, "⟨halt, ⟨λy. x, [x ↦ 1]⟩⟩\n".into()));
    assert_eq!(run("(λx. (λf. (λx. f 0) 2) (λy. x)) 1"), (0, "⟨halt, 1⟩\n".into()));
    let sum = "(λf. f f 4) (λf. λn. if0 n then 0 else n + f f (n + -1))";
    assert_eq!(run(sum), (0, "⟨halt, 10⟩\n".into()));
    says(CLOSURES, &["run", "-e", "1 2"], 3, "no rule's conclusion fits ⟨fun(1) :: halt, 2⟩");
    says(CLOSURES, &["run", "-e", "(λx. x x) (λx. x x)"], 4, "step 4 comes back at step 9");
}

#[test]
fn a_term_has_a_type_and_a_value() {
    let typing = |program| ["run", "--semantics", "natural", "-e", program];
    assert_eq!(whilst(TYPES, &typing("λf:Int->Bool. (f 1, 2)")), (0, "(Int → Bool) → Bool × Int\n".into()));
    assert_eq!(whilst(TYPES, &typing("λx:Int. λx:Bool. x")), (0, "Int → Bool → Bool\n".into()));
    says(TYPES, &typing("(λx:Int. x) true"), 3, "[T-App] needs [] ⊢ true : Int, but what it gives is Bool");
    assert_eq!(whilst(TYPES, &["run", "-e", "fst ((λx:Int. x + 1) 2, true)"]), (0, "3\n".into()));
}

#[test]
fn processes_meet_on_a_restricted_name() {
    says(PROCESSES, &["trace", "-e", r"(a.b.0 | 'a.0) \ a"], 0, "[Step, Res, Com, Act, Act]");
    says(PROCESSES, &["run", "-e", r"(a.0 | b.0) \ a"], 3, r"at step 1: (a.0 | 0) \ a");
    says(PROCESSES, &["run", "-e", r"('a.0) \ a"], 3, "[Res] needs 'a ≠ 'a");
    says(PROCESSES, &["run", "-e", "rec X. a.b.X"], 4, "step 0 comes back at step 2");
}

#[test]
fn a_stuck_run_blames_what_has_no_rule_and_not_the_rule_that_asked() {
    says(PROCESSES, &["run", "-e", "X"], 3, "stuck: no rule's conclusion fits X --α--> P′");
}

#[test]
fn the_syntax_is_printed_as_it_was_declared() {
    says(PROCESSES, &["rules"], 0, r#"P, Q ::= 0 | X | α.P | P + Q | P "|" Q | P \ a | rec X. P"#);
}

#[test]
fn a_side_condition_stands_where_notes_put_it() {
    let rules =
        |rule: &str| format!("syntax\n  n ::= integer\nstep n ⟶ n\nstart n\nfinal n\n[down] {rule}\n");
    for rule in [
        "n ⟶ n - 1  if n > 0, n ≠ 3",
        "n ⟶ n - 1\n  if n > 0 and n ≠ 3",
        "n ⟶ n - 1\n  where n > 0, and n ≠ 3",
        "----- n > 0, n ≠ 3\n  n ⟶ n - 1",
        "───── if n ≠ 3\n  n ⟶ n - 1\n  where n > 0",
    ] {
        assert_eq!(whilst(&rules(rule), &["run", "-e", "9"]), (0, "3\n".into()), "{rule}");
        assert_eq!(whilst(&rules(rule), &["run", "-e", "2"]), (0, "0\n".into()), "{rule}");
        says(&rules(rule), &["rules"], 0, "n ≠ 3");
    }
    says(&rules("n ⟶ n - 1  if n > 0, m ≠ 3"), &["rules"], 1, "unknown word `m`");
    says(&rules("n ⟶ n - 1  if n > 0,"), &["rules"], 1, "`,` cannot stand here");
}

#[test]
fn a_habit_from_paper_is_told_how_to_mend_it() {
    for (rules, old, new, help) in [
        (TYPES, "E ::= □", "E ::= []", "write the hole in its sort as □"),
        (TYPES, "e[x ↦ v]", "e[v/x]", "a substitution is written e[x ↦ v]"),
        (TYPES, "function Γ, x:τ = Γ\n  Γ, x:τ = Γ[x ↦ τ]", "", "Γ[key ↦ value]"),
        (PROCESSES, "left  P \"|\" Q", "left  P | Q", "a bar that is a token is \"|\""),
        (PROCESSES, "step P ⟶ P", "step P --α--> P", "make the label and the target one term"),
    ] {
        says(&edited(rules, old, new), &["rules"], 1, help);
    }
}
