//! How programs are read. In the tables, A, B, C and D stand for assignments, and P and Q for conditions.

use super::{parsed, reading};
use crate::syntax::value::Value;

pub fn written_out(text: &str) -> String {
    let parts =
        [("A", "a := 1"), ("B", "b := 2"), ("C", "c := 3"), ("D", "d := 4"), ("P", "p > 0"), ("Q", "q > 0")];
    let words = text.split_inclusive(|gap: char| !gap.is_alphabetic());
    let expand = |word: &str| {
        let part = parts
            .iter()
            .find(|(letter, _)| word.trim_end_matches(|gap: char| !gap.is_alphabetic()) == *letter);
        part.map_or(word.to_owned(), |(letter, part)| word.replacen(letter, part, 1))
    };
    words.map(expand).collect()
}

#[track_caller]
pub fn check(text: &str, plain: &str, warning: Option<&str>) {
    let (shape, warnings) = reading(&written_out(text));
    assert_eq!(shape, reading(&written_out(plain)).0, "{text}");
    assert_eq!(warnings.len(), usize::from(warning.is_some()), "{text}\n{warnings:?}");
    assert!(warning.is_none_or(|words| warnings[0].contains(words)), "{text}\n{warnings:?}");
}

#[test]
fn terms_have_the_textbooks_shape() {
    for (text, shape) in [
        ("1 - 2 - 3 · 4 % 5", "(Subtract (Subtract 1 2) (Remainder (Multiply 3 4) 5))"),
        ("¬x = y ∧ tt ∨ ff", "(Or (And (Not (Equal x y)) true) false)"),
        ("-8 * -(8) * -x", "(Multiply (Multiply -8 (Negate 8)) (Negate x))"),
        ("y--2 + --09", "(Add (Subtract y -2) (Negate -9))"),
        ("-9223372036854775809 < x₁′", "(Less -9223372036854775809 x1')"),
        ("skip; abort; read x", "(Seq (Skip) (Seq (Abort) (Read x)))"),
        ("(skip; abort); write 1", "(Seq (Seq (Skip) (Abort)) (Write 1))"),
        ("begin skip; abort end.", "(Seq (Skip) (Abort))"),
        ("if tt then x := 1", "(If true (x:= 1) (Skip))"),
        ("while tt do skip; abort", "(Seq (While true (Skip)) (Abort))"),
        ("repeat skip; abort until ff; skip", "(Seq (Repeat (Seq (Skip) (Abort)) false) (Skip))"),
        ("end := 1; mod := end div mod", "(Seq (end:= 1) (mod:= (Divide end mod)))"),
        ("read done; write done", "(Seq (Read done) (Write done))"),
    ] {
        assert_eq!(reading(text), (shape.into(), vec![]), "{text}");
    }
}

#[test]
fn every_spelling_of_an_operator_is_read() {
    for (form, spellings) in [
        ("x @ 1", ":= ≔ ←"),
        ("@ tt", "¬ ! ~ not NOT"),
        ("tt @ ff", r"∧ & && /\ and"),
        ("tt @ ff", r"∨ | || \/ or"),
        ("x @ 1", "= =="),
        ("x @ 1", "≠ != <> /="),
        ("x @ 1", "≤ ⩽ <= =<"),
        ("x @ 1", "≥ ⩾ >="),
        ("x @ 1", "* · ⋅ × ∗"),
        ("x @ 1", "- − –"),
        ("x @ 1", "/ div"),
        ("x @ 1", "% mod"),
    ] {
        let texts: Vec<_> = spellings.split(' ').map(|spelling| form.replace('@', spelling)).collect();
        texts.iter().for_each(|text| check(text, &texts[0], None));
    }
}

#[test]
fn clear_programs_are_read_without_a_word() {
    const LOOP: &str = "while P do (A; B); C";
    const CHAIN: &str = "(if P then A else (if Q then B else C)); D";
    for (text, plain) in [
        ("while P do A; B od; C", LOOP),
        ("while P do\n  A;\n  B;\ndone;\nC;\n", LOOP),
        ("WHILE P DO A; B ENDWHILE C", LOOP),
        ("while P do A; B end while; C", LOOP),
        ("begin while P do A; B end; C end", LOOP),
        ("while P do begin A; B end; C", LOOP),
        ("while P do (A); B od; C", LOOP),
        ("while (P) {\n  A\n  B\n}\nC", LOOP),
        ("while P\n{ A; B; } C", LOOP),
        ("# x\nwhile P do // y\n/* z */ (A -- w\n B (* (* v *) *)); C\n-----", LOOP),
        ("while\u{A0}P do (A;\u{200B}\r\tB);\r\nC", LOOP),
        ("if P then A elif Q then B else C; D", CHAIN),
        ("if P then A elif Q then B else C fi; D", CHAIN),
        ("if P then A else if Q then B else C fi; D", CHAIN),
        ("if P then A else if Q then B else C fi fi; D", CHAIN),
        ("if P then A else if Q then B else C end; D", CHAIN),
        ("if P { A } else if Q { B } else { C } D", CHAIN),
        ("if P then\n  A;\nelse if Q then\n  B;\nelse\n  C;\nD", CHAIN),
        ("if P\n  then A\n  else if Q\n    then B\n    else C;\nD", CHAIN),
        ("if P then A; B else C; D", "(if P then (A; B) else C); D"),
        ("if P then A; if Q then B else C", "(if P then A); (if Q then B else C)"),
        ("if P then if Q then A else B", "if P then (if Q then A else B)"),
        ("if P then\n  if Q then A\nelse B\nelse C", "if P then (if Q then A else B) else C"),
        ("if P then while Q do A; B else C", "if P then ((while Q do A); B) else C"),
        ("if P then A else B; C endif", "if P then A else (B; C)"),
        (
            "if P then A;;\nwhile P do\n  if Q then B\nelse C",
            "(if P then A); while P do (if Q then B else C)",
        ),
        ("if P { A } else {}", "if P then A"),
        ("while P do if Q then A end; B end", "while P do (if Q then A; B)"),
        ("while P do if Q then A; B od", "while P do (if Q then A; B)"),
        ("while P do if Q then A; B fi; C", "while P do (if Q then (A; B)); C"),
        ("while P do\n  if Q then A\n  B\nend", "while P do (if Q then A; B)"),
        ("while P do\n  if Q then\n    A\n    B\n  end\nC", "while P do (if Q then (A; B)); C"),
        ("while P do\n  A\nB", "(while P do A); B"),
        ("while P do\nA;\nB", "(while P do A); B"),
        ("while P do (A; if Q then B;\n            C)", "while P do (A; (if Q then B); C)"),
        ("while P do (if Q then B;\n  C)", "while P do ((if Q then B); C)"),
        ("x := y\n(A)\nx := 1 +\n  2\n  - (3\n  * 4)", "x := y; A; x := 1 + 2 - 3 * 4"),
        ("read(x); x := read(); print(x) + 1", "read x; read x; write x + 1"),
        ("⇛ ⟨A; B, []⟩", "A; B"),
        ("3 => <x > 1, [x -> 2]>  [comp¹, assign]", "x > 1"),
    ] {
        check(text, plain, None);
    }
}

#[test]
fn a_reading_that_is_open_to_doubt_gets_one_warning() {
    for (text, plain, warning) in [
        ("while P do\n  A\n  B\nC", "while P do (A; B); C", "by its indentation"),
        ("while P do\n  A; B", "while P do (A; B)", "by its indentation"),
        ("if P then\n\tA\n\tB\nelse\n\tC\n\tD\nA", "if P then (A; B) else (C; D); A", "by its indentation"),
        (
            "while P do\n  if Q then\n    A\n    B\n  C\nD",
            "while P do (if Q then (A; B); C); D",
            "by its indentation",
        ),
        ("if P then\n  if Q then A\nelse B", "if P then (if Q then A) else B", "matched to an `if`"),
        ("if P then if Q then A\nelse B", "if P then (if Q then A else B)", "nearest `if`"),
        ("while P do A;\n           B", "(while P do A); B", "not part of"),
        ("if P then A else B\n  C", "(if P then A else B); C", "not part of"),
        ("while P do\n    A\n  B", "(while P do A); B", "not part of"),
        ("while P do\n  (A; B);\n  C", "while P do (A; B); C", "not part of"),
        ("while P do if Q then A; B end", "while P do (if Q then A; B)", "could close"),
        ("x := y\n--note", "x := y - -note", "two minus signs"),
    ] {
        check(text, plain, Some(warning));
    }
}

#[test]
fn a_configuration_brings_its_state() {
    let program = parsed("⟨y := done, [done ↦ -2]⟩").program.unwrap();
    assert_eq!(program.state, [("done".to_owned(), Value::Small(-2))]);
    assert_eq!(program.terms.name_count(), 2);
}

#[test]
fn every_node_has_its_exact_span() {
    let text = "(skip; abort) ; while ¬(x = -1) do { if tt then y := (1) * -z; } ;";
    let program = parsed(text).program.unwrap();
    let spans = program.terms.subterms(program.root).map(|id| &text[program.terms.span(id).range()]);
    insta::assert_snapshot!(spans.map(|span| format!("«{span}»\n")).collect::<String>());
}

#[test]
fn depth_is_limited_but_length_is_not() {
    let nests: [fn(usize) -> String; 7] = [
        |depth| format!("{}skip{}", "while tt do (".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}tt{}", "¬(".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}tt", "¬".repeat(depth)),
        |depth| format!("1{}", " + 1".repeat(depth)),
        |depth| format!("{}1{}", "1 + (".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}skip; skip{}", "(".repeat(depth), "); skip".repeat(depth)),
        |depth| format!("if tt then skip{}", " elif tt then skip".repeat(depth - 1)),
    ];
    for nest in nests {
        assert!(parsed(&nest(2_000)).program.is_some(), "{}", nest(2));
        for depth in [2_001, 20_000] {
            let errors = parsed(&nest(depth)).diagnostics;
            assert!(errors.len() == 1 && errors[0].message.contains("2,000"), "{}", nest(2));
        }
    }
    assert!(parsed(&"x := 1;".repeat(20_000)).program.is_some());
}

#[test]
fn an_error_deep_in_brackets_is_found_once() {
    let text = format!("x := {}", "1 + 2 * (".repeat(200));
    assert_eq!(parsed(&text).diagnostics.len(), 1);
}
