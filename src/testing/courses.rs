//! A course's own file, which extends a bundled one.

use std::sync::Arc;

use crate::rules::view::{RuleSheet, View};
use crate::rules::{Configuration, Definition, End, Feed, Setup, read_program};
use crate::semantics::Settings;
use crate::syntax::Source;

fn load(rules: &str, switches: &[String]) -> Result<Arc<Definition>, String> {
    let read = Definition::read(Source::new("course", rules), switches, &mut |_, _| Err(String::new()));
    read.map(Arc::new).map_err(|refusal| refusal.diagnostics[0].message.clone())
}

/// The last configuration of a run that finishes.
#[track_caller]
fn result(definition: &Arc<Definition>, program: &str) -> String {
    let parsed = read_program(definition, &Source::new("test", program), None);
    let program = parsed.program.unwrap_or_else(|| panic!("{:?}", parsed.diagnostics));
    let setup = Setup::new(definition, &program, &Settings::default()).unwrap();
    let mut here = Configuration::new(&setup).unwrap();
    let end = (0..1000).find_map(|_| here.step(Feed::EMPTY).err());
    let last = View::new(&setup, here.heap(), None).spell(here.term(), None);
    assert_eq!(end, Some(End::Final), "at {last}");
    last
}

#[test]
fn a_course_adds_arrays_and_its_own_sorts() {
    const ARRAYS: &str = "
syntax
  A ::= name
  E ::= map n n
  v ::= n | E
  e ::= empty
  σ ::= map x v
  a ::= ... | A[a]
  S ::= ... | A[a] := a | A := e
precedence
  right x := a | A[a] := a
function 𝒜⟦a⟧σ = n
  𝒜⟦A[a]⟧σ = E(𝒜⟦a⟧σ)  where E = σ(A)
";
    for (base, done) in [("nielson", "σ"), ("direct", "σ"), ("skip-direct", "⟨skip, σ⟩")] {
        let done = |state| done.replace('σ', state);
        let rules = format!(
            "extends {base}{ARRAYS}[new] ⟨A := empty, σ⟩ ⇛ {}\n[store] ⟨A[a1] := a2, σ⟩ ⇛ {}\n  where E = σ(A)",
            done("σ[A ↦ []]"),
            done("σ[A ↦ E[𝒜⟦a1⟧σ ↦ 𝒜⟦a2⟧σ]]")
        );
        let program = "r := empty; r[1] := 2 * 3; v := 0; while v < r[1] do v := v + r[2 - 1] · 2";
        assert_eq!(result(&load(&rules, &[]).unwrap(), program), done("[r ↦ [1 ↦ 6], v ↦ 12]"));
    }
}

#[test]
fn a_course_writes_times_either_way_and_states_its_configurations_again() {
    let rules = "extends nielson
syntax
  S ::= ... | double x | square x
  γ ::= ⟨S, σ⟩ | σ
[double] ⟨double x, σ⟩ ⇛ ⟨x := 2 * x, σ⟩
[square] ⟨square x, σ⟩ ⇛ σ[x ↦ 𝒜⟦x · x⟧σ * 1]";
    assert_eq!(result(&load(rules, &[]).unwrap(), "x := 3; double x; square x"), "[x ↦ 36]");
}

#[test]
fn a_form_that_only_a_run_makes_takes_no_name_from_programs() {
    let definition = load("extends direct", &["--fine".into()]).unwrap();
    assert_eq!(result(&definition, "now := 0; /* count */ while now < 2 do now := now + 1"), "[now ↦ 2]");
}

#[test]
fn a_long_condition_is_not_evaluated_again_for_each_equation() {
    let program = format!("if {} then x := 1 else x := 2", ["0 = 1"; 80].join(" ∧ "));
    assert_eq!(result(&load("extends nielson", &[]).unwrap(), &program), "[x ↦ 2]");
}

#[test]
fn a_rule_is_listed_once_for_each_case_and_replaced_whole() {
    let count = |rules: &str| {
        let definition = load(rules, &[]).unwrap();
        let listed = RuleSheet::of(&definition, None).rules().concat();
        let tried = definition.named_rules().filter(|(.., name)| name.id == "OpR").count();
        (listed.iter().filter(|(_, name)| name.id == "OpR").count(), tried)
    };
    assert_eq!(count("extends nielson"), (2, 6));
    assert_eq!(count("extends nielson\n[OpR] σ ⊢ a1 f a2 ⇒ 0 where f is one of + -"), (1, 2));
    assert_eq!(count("extends nielson\ndrop OpR"), (0, 0));
}

#[test]
fn a_wrong_case_or_list_of_tokens_is_refused() {
    let rule = "[OpR] σ ⊢ a1 op a2 ⇒ 0\n  where";
    for (rules, message) in [
        ("[...] ⟨abort, σ⟩ ⇛ σ".to_owned(), "this case follows no rule"),
        ("[a] ⟨abort, σ⟩ ⇛ σ\n[a] ⟨abort, σ⟩ ⇛ σ".to_owned(), "is used twice"),
        (format!("{rule} op is one of + ⊗"), "no form has the token `⊗`"),
        (format!("{rule} op is one of + +"), "`+` is listed twice"),
        (format!("{rule} o p is one of +"), "is not one word"),
        (format!("{rule} op is one of +\n  where f is one of -"), "only one word"),
    ] {
        let refusal = load(&format!("extends nielson\n{rules}"), &[]).unwrap_err();
        assert!(refusal.contains(message), "{refusal}");
    }
}
