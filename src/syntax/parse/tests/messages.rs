//! What a student is told about a mistake.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::parsed;
use crate::syntax::term::Node;
use crate::syntax::{Diagnostic, Look, Source, parse, render_diagnostics};

fn told(text: &str, look: Look) -> String {
    let source = Source::new("p.while", text);
    render_diagnostics(&parse(&source, Some(crate::syntax::Notation::While)).diagnostics, &source, look)
}

fn transcript(programs: &[&str]) -> String {
    programs.iter().map(|text| format!("$ {text:?}\n{}\n", told(text, Look::default()))).collect()
}

#[test]
fn misplaced_colons_are_named() {
    assert!(told("while x > 0:\n  skip", Look::default()).contains("does not end with a colon"));
    assert!(told("x : = 1", Look::default()).contains("no space inside"));
}

#[test]
fn mistakes_in_a_phrase() {
    insta::assert_snapshot!(transcript(&[
        "x := 1; y = 2",
        "if x := 1 then skip",
        "if 0 < x < 2 then skip",
        "x := 3.5",
        "x := (1 + 2; y := 3",
        "x := 1 +\ny := * 2\nz := 2x",
        "x + 1; z",
        "x := a[1]; x := \"hi\"; y := f(x)",
        "x := 2 ^ 3; y := x²",
        "while i < end do skip",
        "while x do y := true",
    ]));
}

#[test]
fn mistakes_in_the_structure() {
    insta::assert_snapshot!(transcript(&[
        "if x > 0 y := 1 else y := 2",
        "while x > 0\n  x := x - 1",
        "while x > 0 then skip",
        "while x > 0 do\n  while y > 0 do\n    y := y - 1\n  x := x - 1\nod",
        "while x > 0 do (\n  x := x - 1;\ny := 2",
        "while x > 0 do (skip}",
        "x := 1 y := 2)",
        "skip else skip",
        "repeat skip",
        "while x > 0 do; skip",
        "x := 1 /* and then",
        "// nothing",
        "⟨skip, σ⟩",
    ]));
}

#[test]
fn mistakes_that_derail_the_rest() {
    insta::assert_snapshot!(transcript(&[
        "x := 1; % the first",
        "skip; { adds one to x }\nx := x + 1",
        "x := 1 --set it up",
        "whlie x > 0 do skip od",
        "if x > 0 then skip esle skip",
        "do := 1",
        "begin var x = 0 in skip end",
        "for i := 0, i < 3, i := i + 1 do skip od",
        "try { skip } catch { skip }",
    ]));
}

#[test]
fn warnings() {
    insta::assert_snapshot!(transcript(&[
        "while n > 0 do\n  s := s + n;\n  n := n - 1",
        "while n > 0 do n := n - 1;\n               s := s + 1",
        "if a > 0 then\n  if b > 0 then x := 1\nelse x := 2",
    ]));
}

#[test]
fn long_lines_are_cut_and_many_errors_are_counted() {
    let filler = "x := x · 1; ".repeat(500);
    let long = format!("skip;\n({filler}y = 1; {filler}\u{1b}[2J");
    let ascii = told(&long, Look { ascii: true, color: false });
    assert!(ascii.is_ascii());
    insta::assert_snapshot!(ascii);
    assert!(told(&"x == 1\n".repeat(8), Look::default()).ends_with("\nand 3 more errors\n"));
}

#[test]
fn colours_are_the_terminals_own() {
    let text = told("if x > 0 skip", Look { color: true, ascii: false });
    assert!(text.contains("\x1b[31m") && !text.contains("38;"), "{text:?}");
}

const PIECES: &str = "x y 1 tt := = < + - ¬ ∧ ; ; , ( ) { } [ ] ⟨ ⟩ ↦ if then else elif fi while do od begin end \
                      var in proc is call p try catch throw for to or par protect repeat until skip read write \n \n\t # (* *) \" 1.5 \u{1b} \u{301} 世";

proptest! {
    #![proptest_config(ProptestConfig { cases: 3_000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_a_whole_program_or_a_harmless_error(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), 0..12),
    ) {
        let text = pieces.join(" ");
        let result = parsed(&text);
        prop_assert_eq!(result.program.is_none(), result.diagnostics.iter().any(Diagnostic::is_error));
        if let Some(program) = result.program {
            prop_assert!(program.terms.subterms(program.root).all(|id| program.terms[id] != Node::Empty));
        }
        prop_assert!(!told(&text, Look::default()).contains('\u{1b}'), "an escape was shown raw");
    }
}
