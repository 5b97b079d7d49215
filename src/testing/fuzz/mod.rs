//! The examples, damaged at random in the same ways on every run.

mod answers;
mod exercise;

use std::panic::catch_unwind;

use proptest::prelude::*;
use proptest::sample::{Index, select};

pub use exercise::is_same;

use super::generate::seeded;
use crate::load::EXAMPLES;
use crate::syntax::Notation;
use exercise::exercise;
use exercise::rules::RULE_FILES;

const SCRAPS: &str = "( ) { } [ ] ⟨ ⟩ ; , := = - -- ¬ (* *) /* # \" \n \r \t \x1b \0 \u{338} 0 99999999999999999999 x \
                      if then else elif fi while do od done end begin repeat until read for let in var proc call";

const RULE_SCRAPS: &str = "( ) [ ] [] ⟨ ⟩ , | ... ::= = ↦ \\ - * □ λ \" // \n \n--- \nsyntax \nstep \nfinal \n[r] \t \x1b \
                           0 -1 n x e σ E where map name integer in of left fresh read write";

const PROGRAMS: [&str; 6] = [
    "x := 2; while ¬(x = 0) do (protect x := x - 1 end par skip or y := -1)",
    "let f = λx. λy. x y in f (λz. y) (1 + 2)",
    "case inl {true, false}.1 as Bool + Bool of inl x ⇒ x | inr y ⇒ fix (λz:Bool. z)",
    "(fn r => r := !r * -3; (try raise !r with fn x => ())) (ref 2)",
    "PUSH-1 : BRANCH(NOOP : ε, FETCH-x : ε) : ε",
    "(rec X. a!.X | a?.0 + τ.0) \\ a",
];

#[derive(Clone, Debug)]
enum Damage {
    Byte(u8),
    Cut(usize),
    Insert(&'static str),
    Copy(Index, usize),
}

fn damage(scraps: &'static str) -> impl Strategy<Value = (Index, Damage)> {
    let kinds = prop_oneof![
        1 => any::<u8>().prop_map(Damage::Byte),
        2 => (1..12usize).prop_map(Damage::Cut),
        3 => select(scraps.split(' ').collect::<Vec<_>>()).prop_map(Damage::Insert),
        2 => (any::<Index>(), 1..30usize).prop_map(|(from, length)| Damage::Copy(from, length)),
    ];
    (any::<Index>(), kinds)
}

fn damaged(text: &str, damages: &[(Index, Damage)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (place, damage) in damages {
        let stretch = |from: &Index, length: usize| {
            let start = from.index(bytes.len() + 1);
            start..bytes.len().min(start + length)
        };
        let (removed, added) = match damage {
            Damage::Byte(byte) => (1, vec![*byte]),
            Damage::Cut(length) => (*length, Vec::new()),
            Damage::Insert(scrap) => (0, format!(" {scrap} ").into_bytes()),
            Damage::Copy(from, length) => (0, bytes[stretch(from, *length)].to_vec()),
        };
        bytes.splice(stretch(place, removed), added);
    }
    bytes
}

fn survives_every_target(bytes: &[u8]) {
    for target in Notation::ALL.map(Notation::id).into_iter().chain(["decoder", "content", "ctsl"]) {
        survives(target, bytes);
    }
}

fn survives(target: &str, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    assert!(catch_unwind(|| exercise(target, bytes)).is_ok(), "{target} fails on {text:?}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damaged_examples_break_nothing(example: Index, damages in prop::collection::vec(damage(SCRAPS), 1..4)) {
        survives_every_target(&damaged(example.get(EXAMPLES).text, &damages));
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn damaged_answers_break_nothing(case: Index, damages in prop::collection::vec(damage(answers::SCRAPS), 1..4)) {
        let (loaded, answer) = answers::case(case);
        answers::mark(&loaded, &damaged(answer, &damages));
    }

    #[test]
    fn damaged_rule_files_break_nothing(file: Index, damages in prop::collection::vec(damage(RULE_SCRAPS), 1..3)) {
        survives("rules", &damaged(file.get(RULE_FILES).1, &damages));
    }

    #[test]
    fn damaged_programs_under_rule_files_break_nothing(
        program: Index,
        damages in prop::collection::vec(damage(SCRAPS), 1..3),
    ) {
        survives("under-rules", &damaged(program.get::<&str>(&PROGRAMS), &damages));
    }
}

#[test]
fn whole_rule_files_and_their_programs_reach_the_engine() {
    RULE_FILES.iter().for_each(|(name, text)| assert!(exercise("rules", text.as_bytes()), "{name}"));
    PROGRAMS.iter().for_each(|text| assert!(exercise("under-rules", text.as_bytes()), "{text}"));
}

#[test]
fn whole_examples_reach_the_printer_and_the_machine() {
    for example in EXAMPLES.iter() {
        let notation = example.file.split_once('.').and_then(|(_, end)| Notation::from_extension(end));
        let target = notation.map(Notation::id).or(example.file.ends_with(".ctsl").then_some("ctsl"));
        assert!(target.is_none_or(|target| exercise(target, example.text.as_bytes())), "{}", example.file);
    }
}

#[test]
fn a_keyword_that_is_also_a_name_is_printed_apart_from_it() {
    for (target, text) in [
        ("proc", "done := 0; mod := 7; while done = 0 do (mod := mod % 2; if mod < 2 then done := 1)"),
        ("l", "od := 0; Od := 1; fi := 2; while od do (if fi then print Od)"),
        ("while", "write := 1; print write; until := 2; REPEAT skip UNTIL until = 2"),
        ("expr4", "let T = 1 in let div = 2 in If true Then T / div Else 0"),
        ("mpl2", "(program p (var not int) (var und int) (not := !false))"),
    ] {
        assert!(exercise(target, text.as_bytes()), "{text}");
    }
}
