//! What could hang or overflow ends in a result, or in a refusal that names the limit.

use super::Case;
use super::answer::about_program;
use crate::semantics::{Limits, Settings};

const COUNTING: &str =
    "syntax\n n ::= integer\n e ::= n | e + e | twice e\nprecedence\n left e + e\n right twice e\n";

#[track_caller]
fn says(rules: &str, verb: &str, program: &str, limits: Limits, expected: &str) {
    let settings = Settings { limits, ..Settings::default() };
    let found = about_program(&Case::of(rules).definition(), verb, program, &settings);
    assert!(found.contains(expected), "{found}");
}

fn depth(depth: u64) -> Limits {
    Limits { depth, ..Limits::default() }
}

#[test]
fn a_left_recursive_rule_is_named() {
    let rules = format!("{COUNTING}step e → e\nstart e\n[trans] e → e'   e' → e''\n ---\n e → e''");
    says(&rules, "run", "1", depth(20_000), "the rule [trans] leads to a derivation more than 20000 deep");
    let rules = format!("{COUNTING}natural e ⇓ n\n[again] e ⇓ n\n ---\n e ⇓ n");
    let limits = Limits { steps: 5_000, depth: 0, ..Limits::default() };
    says(
        &rules,
        "natural",
        "1",
        limits,
        "the rule [again] is still being derived after the work that 5000 steps",
    );
}

#[test]
fn a_function_that_calls_itself_for_ever_is_named() {
    let rules = format!("{COUNTING}function f(n) = n\n f(n) = f(n + 1)\nnatural e ⇓ n\n[n] n ⇓ f(n)");
    says(&rules, "natural", "1", depth(2_000), "the function f(n) leads to a derivation more than 2000 deep");
}

#[test]
fn a_path_that_never_ends_is_refused() {
    let rules = format!(
        "{COUNTING}step e → e\nstart e\n[up] n → n'\n where n' = n + 1\n[all] e →* -1\n ---\n twice e → 0"
    );
    says(&rules, "run", "twice 0", depth(3_000), "a premise of the rule [all] passes through more than 3000");
}

#[test]
fn a_term_that_doubles_meets_the_limit_on_size() {
    let rules = format!("{COUNTING}step e → e\nstart e\n[double] e → e + e");
    says(
        &rules,
        "run",
        "1",
        Limits::default(),
        "[double] builds a term that has grown by more than 1000000 nodes",
    );
}

#[test]
fn a_number_that_squares_meets_the_limit_on_digits() {
    let rules = format!("{COUNTING}step e → e\nstart e\n[square] n → n * n");
    let limits = Limits { digits: 5_000, ..Limits::default() };
    says(&rules, "run", "2", limits, "the rule [square] makes an integer of more than 5000 digits");
}

#[test]
fn a_deep_derivation_needs_no_deep_stack() {
    let rules = format!(
        "{COUNTING}natural e ⇓ n\n[zero] 0 ⇓ 0\n[down] n1 ⇓ n2\n ---\n n ⇓ n2 + 2\n where n1 = n - 1"
    );
    says(&rules, "natural", "100000", Limits::default(), "200000");
    says(
        &rules,
        "natural",
        "100000",
        depth(9_999),
        "the rule [down] leads to a derivation more than 9999 deep",
    );
}

#[test]
fn a_deep_failure_is_told_in_a_few_lines() {
    let rules = format!("{COUNTING}natural e ⇓ n\n[down] n - 1 ⇓ n2\n ---\n n ⇓ n2\n where n > 0");
    says(&rules, "natural", "30000", Limits::default(), "levels down");
}

#[test]
fn a_deep_program_is_read_run_and_printed() {
    let program = format!("{}1{}", "(λx. ".repeat(5_000), ")".repeat(5_000));
    says(
        "extends \"lambda.rules\"",
        "run",
        &format!("(λy. {program}) 2"),
        Limits::default(),
        "final λx. (λx. ",
    );
}

#[test]
fn a_wildly_ambiguous_grammar_meets_the_limit_on_parsing() {
    let rules = "syntax\n e ::= a | e e | e e e | e e e e\nstep e → e\nstart e";
    says(rules, "read", &"a ".repeat(2_000), Limits::default(), "it meets the limit on the work of parsing");
    says(rules, "read", "a a a", Limits::default(), "this has two readings");
}

#[test]
fn splits_that_multiply_meet_the_limit_on_work() {
    let rules = format!(
        "{COUNTING} \nsyntax\n C ::= □ | twice C\nstep e → e\nstart e\n[deep] C1[C2[C3[C4[C5[C6[e + e]]]]]] → e"
    );
    let limits = Limits { steps: 1, ..Limits::default() };
    says(&rules, "run", &("twice ".repeat(200) + "1"), limits, "the rule [deep] is still being derived");
}

#[test]
fn a_rule_file_that_is_too_large_is_told_the_limit() {
    let lines = |line: &dyn Fn(usize) -> String, count| (0..count).map(line).collect::<String>();
    for (rules, expected) in [
        ("// padding\n".repeat(400_000), "the limit is 4 MiB"),
        (format!("syntax\n{}", lines(&|it| format!(" s{it}s ::= z\n"), 62)), "the limit is 61"),
        (format!("syntax\n e ::= z{}", lines(&|it| format!(" | t{it}"), 600)), "the limits are 500 tokens"),
        (format!("{COUNTING}natural e ⇓ e\n[r] e ⇓ {}e", "twice ".repeat(5_000)), "the limit is 250 terms"),
    ] {
        let refusal = Case::of(&rules).read().unwrap_err();
        assert!(refusal.diagnostics[0].message.contains(expected), "{:?}", refusal.diagnostics[0]);
    }
}

#[test]
fn a_form_may_stand_in_64_alternatives_and_no_more() {
    let sorts = ('a'..='h').map(|it| format!(" {it} ::= {it}{it}\n")).collect::<String>();
    let sums = ('a'..='h').flat_map(|left| ('a'..='h').map(move |right| format!("{left} + {right}")));
    let syntax = format!("syntax\n{sorts} t ::= done | {}", sums.collect::<Vec<_>>().join(" | "));
    let ends = "\nstep t → t\nstart t\nfinal t";
    says(&format!("{syntax}{ends}"), "run", "hh + hh", Limits::default(), "final hh + hh");
    for more in [" | t + a", "\nrelation t + a ⇓ t + a"] {
        let refusal = Case::of(&format!("{syntax}{more}{ends}")).read().unwrap_err();
        assert_eq!(refusal.diagnostics[0].message, "this is declared too often: the limit is 64");
    }
}

#[test]
fn a_rule_for_a_context_is_tried_only_on_the_forms_that_it_can_split() {
    let rules = "syntax\n n ::= integer\n e ::= n | e + e | twice e | half e\n E ::= □ | E + e\n\
        precedence\n left e + e\n right twice e | half e\nstep e → e\nstart e\n\
        [half] E[half n] → E[n]\n[twice] twice e → e + e";
    let definition = Case::of(rules).definition();
    let rules = &definition.rules;
    let name = |clause: u32| rules.clauses[clause as usize].rule.as_ref().map(|rule| rule.id.as_str());
    let step = rules.procedures.iter().find(|it| it.clauses.iter().any(|it| name(*it) == Some("half")));
    let lists = step.unwrap().index.lists.iter().skip(1);
    let mut lists: Vec<Vec<_>> =
        lists.map(|list| list.iter().flat_map(|it| name(it.clause)).collect()).collect();
    lists.sort();
    assert_eq!(lists, [vec![], vec!["half"], vec!["twice"]]);
}
