//! Each row of the table, on what it must read and on what it must leave alone.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::SPELLINGS;
use crate::syntax::{Diagnostic, Notation, Parsed, Printer, Source, parse, suggest_language};

/// A text, the same program in the usual spelling, and a part of its one warning.
type Example = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const EXAMPLES: &[(&str, &[Example])] = &[
    ("-- comment", &[
        ("y := x -- 1", "y := x", "starts a comment"),
        ("y := x--\nz := y", "y := x; z := y", "starts a comment"),
        ("y := x -- the old value", "y := x", ""),
        ("y := 1 -- y = 1", "y := 1", ""),
        ("y := y--2", "y := y - -2", ""),
    ]),
    ("// comment", &[("n := n // 2", "n := n", "does not divide"), ("n := n // as before", "n := n", "")]),
    ("<-", &[("x <- 1", "x < -1", "does not assign")]),
    ("% comment", &[
        ("% it's a note\nx := 1; % so is this", "x := 1", ""),
        ("x := 1\n% note\ny := x", "x := 1; y := x", ""),
        ("x := 1\n% x := 2\ny := x", "x := 1; y := x", ""),
        ("% note\nx := y % 2", "x := y", "starts a comment"),
        ("x := 7\n  % 2", "x := 7 mod 2", "is the remainder"),
        ("q := (q + 1)    %6", "q := (q + 1) mod 6", "is the remainder"),
        ("q := 1 % counter", "q := 1 mod counter", "is the remainder"),
        ("q := q % 6\nq := q%6", "q := q mod 6; q := q mod 6", ""),
    ]),
    ("{ comment }", &[
        ("{ adds one }\nx := x + 1 { it's done }", "x := x + 1", ""),
        ("{ while loop example }\nskip", "skip", ""),
        ("{ read two numbers }\nskip", "skip", ""),
        ("{factorial}\nskip; { x := 1 } skip", "skip; skip", "not run"),
        ("{ x := 1 } { read y }", "x := 1; read y", ""),
        ("{ skip }", "skip", ""),
        ("{ for loops } skip", "skip", ""),
        ("{ procedure gcd(a, b) } skip", "skip", ""),
        ("{ try throw catch skip }", "try throw catch skip", ""),
    ]),
    ("# for ≠", &[
        ("while x # 0 do x := x - 1 # down", "while x != 0 do x := x - 1", ""),
        ("if x > 0 and (x + 1) # y then skip", "if x > 0 and x + 1 != y then skip", ""),
        ("if x > 0 # y\nthen skip", "if x > 0 then skip", ""),
        ("if (x > 0 or y > 0) # y\nthen skip", "if x > 0 or y > 0 then skip", ""),
        ("if x # y\n > 0 then skip", "if x > 0 then skip", ""),
        ("until := 1; y := until + x # y", "until := 1; y := until + x", ""),
    ]),
    ("header", &[
        ("program P; x := 1", "x := 1", ""),
        ("PROGRAM P(x, y)\nbegin x := y end.", "x := y", ""),
        ("<{ x := 1 }>", "x := 1", ""),
        ("<{ x := 1 }>.", "x := 1", ""),
        ("program := 1; x := program", "(program := 1); x := program", ""),
    ]),
    ("label", &[
        ("[x := 4]^1; while [x > 0]² do [x := x - 1]^{3}", "x := 4; while x > 0 do x := x - 1", ""),
        ("[skip]1\n[skip]^l", "skip; skip", ""),
        ("if ¬[x > 0 ∨ y > 0]^1 then skip", "if ¬(x > 0 ∨ y > 0) then skip", ""),
    ]),
    ("::=", &[("x ::= 1", "x := 1", "")]),
    ("+=", &[
        ("x += 1; x -= y - 1\nx *= y + 1", "x := x + 1; x := x - (y - 1); x := x * (y + 1)", ""),
        ("done -= -1", "done := done - -1", ""),
    ]),
    ("x++", &[
        ("x++; x--\ny-- ; while x > 0 { x-- } y++", "x := x + 1; x := x - 1; y := y - 1; while x > 0 do x := x - 1; y := y + 1", ""),
        ("if x > 0 then x-- else x++", "if x > 0 then x := x - 1 else x := x + 1", ""),
        ("x--y", "x - -y", ""),
    ]),
    ("output", &[
        ("output x; output(-1); writeln; writeln(2)", "write x; write -1; skip; write 2", ""),
        ("output := 1; output output", "output := 1; write output", ""),
        ("writeln := 1; x :=\nwriteln", "writeln := 1; x := writeln", ""),
        ("output - 1", "(output) - 1", ""),
    ]),
    ("print_state", &[("print_state(); x := print_state", "print_state; x := (print_state)", "")]),
    ("assertion", &[
        ("{{ true }} ->> {{ 0 = 0 }} x := 2 {{ x = 2 }}", "x := 2", ""),
        ("{ n >= 0 }\nwhile n > 0 {n >= 0} do { n := n - 1 }", "while n > 0 do n := n - 1", ""),
        ("{x = n} x := x + 1 {x = n + 1}", "x := x + 1", ""),
        ("while x > 0 inv { x = y } do { x := 0 }", "while x > 0 do x := 0", ""),
        ("x := 1 {{ forall n, x = fact n }}", "x := 1", ""),
        ("{ x > 0 } y = x; { y = 7 }", "y := x; y := 7", "as an assignment"),
        ("{ x > 0 } y = x; { y = 7; }", "y := x; y := 7", ""),
        ("{ x := 1 } { y = 2 }", "x := 1", "assertion"),
        ("{{ x := 1 }} { write x > 1 }", "x := 1; write x > 1", ""),
    ]),
    ("= for :=", &[
        ("x = 1; if x = 1 then y = 2 else { y = 3 }", "x := 1; if x = 1 then y := 2 else y := 3", ""),
        ("x = 1\nwhile (x = 1 ||\n y = 2) { done = 0 }", "x := 1; while x = 1 or y = 2 do done := 0", ""),
        ("x = 1", "x == 1", ""),
        ("x = 1\nprint\ny = 2", "x := 1; print_state; y := 2", ""),
        ("print\ny = 2", "write y = 2", ""),
        ("x = 1 or x = 2", "x == 1 ∨ x == 2", ""),
        ("x = 1; assert (x = 1 || x = 2); output x = 1 or x = 2", "x := 1; assert x = 1 ∨ x = 2; write x = 1 ∨ x = 2", ""),
        ("par = 1; output par\nx = 1", "par := 1; write par; x := 1", ""),
        ("program P; int n; n = 2; assert n = 2; (n++ par n += 2)", "var n; n := 2; assert n = 2; (n := n + 1 par n := n + 2)", ""),
    ]),
    ("input", &[
        ("x := read; y := input\nz := input(); input x", "read x; read y; read z; read x", ""),
        ("input := 1; x := input", "input := 1; x := (input)", ""),
        ("read input; x := input", "read input; x := (input)", ""),
        ("x := input + 1", "x := (input) + 1", "reads nothing"),
        ("x := random", "x := (random)", "chooses no number"),
        ("random := 4; x := random", "random := 4; x := (random)", ""),
    ]),
    ("bare print", &[("print; print\nx := 1; print\nx", "print_state; print_state; x := 1; write x", "")]),
    ("print a, b", &[
        ("print \"a, b\", x + 1, x > 0", "write “a, b”; write x + 1; write x > 0", ""),
        ("while x > 0 do print('x', x); skip", "while x > 0 do (write “x”; write x); skip", ""),
        ("write (x) + 1, (2)", "write x + 1; write 2", ""),
    ]),
    ("unary +", &[
        ("x := +1 - +y", "x := 1 - y", ""),
        ("for i := +1 to +3 do skip", "for i := 1 to 3 do skip", "upper bound"),
        ("y := ++x", "y := x", "two signs"),
        ("y := --x", "y := -(-x)", "two signs"),
        ("y := x++ + 1", "y := x + 1", "two signs"),
    ]),
];

fn parsed(text: &str, notation: Option<Notation>) -> Parsed {
    parse(&Source::new("p", text), notation)
}

fn printed(text: &str) -> String {
    let Parsed { program, diagnostics } = parsed(text, Some(Notation::While));
    let program = program.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"));
    Printer::new(&program.terms, program.language).program(&program)
}

#[test]
fn every_row_reads_its_examples() {
    assert!(SPELLINGS.iter().map(|row| row.name).eq(EXAMPLES.iter().map(|(name, _)| *name)));
    for (text, usual, warning) in EXAMPLES.iter().flat_map(|(_, examples)| *examples) {
        assert_eq!(printed(text), printed(usual), "{text}");
        let said: Vec<_> =
            parsed(text, Some(Notation::While)).diagnostics.into_iter().map(|it| it.message).collect();
        assert_eq!(said.len(), usize::from(!warning.is_empty()), "{text}: {said:?}");
        assert!(said.iter().all(|message| message.contains(warning)), "{text}: {said:?}");
    }
}

/// A statement in another spelling, and in the usual one.
const STATEMENTS: &[(&str, &str)] = &[
    ("x = 1", "x := 1"),
    ("x ::= +1", "x := 1"),
    ("x++", "x := x + 1"),
    ("x--", "x := x - 1"),
    ("x *= y + 1", "x := x * (y + 1)"),
    ("x := read", "read x"),
    ("x = input", "read x"),
    ("output 1", "write 1"),
    ("print \"a\", x", "(write “a”; write x)"),
    ("writeln", "skip"),
    ("print", "(print_state)"),
    ("print_state", "(print_state)"),
    ("[x := 1]^1", "x := 1"),
    ("{{ x > 0 }} x := 1", "x := 1"),
];

/// Each `@` stands for a statement.
const CONSTRUCTS: &str = "y++; (@ or @)/y++; (@ || @)/y++; (@ | @)/@ par @/@ [] @/@ □ @/@ ∥ @/(@) par (@; @)/\
    y++; ((@) || (@))/y++; ((@; @) or (@; @))/y++; (@\nor\n@)/if y > 0 then { @ || @ } else skip/\
    try @ catch @/try (@) catch (@)/try @ catch @ yrt/protect @ end/protect (@) end/proc p is @; call p/\
    proc p is (@; @); call p/var y in @ end/var y in (@) end/while (y > 0) do (@ or @)";

#[test]
fn every_spelling_of_a_statement_reads_in_every_construct() {
    for construct in CONSTRUCTS.split('/') {
        for (text, usual) in STATEMENTS {
            assert_eq!(
                printed(&construct.replace('@', text)),
                printed(&construct.replace('@', usual)),
                "{construct}: {text}"
            );
        }
    }
}

#[test]
fn a_name_that_is_given_a_value_is_a_variable() {
    let mut source = Source::new("p", "x := input; y := random");
    source.given_names = vec!["input".into(), "random".into()];
    for Parsed { program, diagnostics } in [parse(&source, None), parsed("⟨x := input, [input ↦ 1]⟩", None)]
    {
        let program = program.unwrap();
        assert!(Printer::new(&program.terms, program.language).program(&program).starts_with("x := input"));
        assert_eq!(diagnostics, []);
    }
}

#[test]
fn another_language_keeps_what_is_its_own() {
    for (text, language) in
        [("write (1 < 2)", "l"), ("write (1 < 2); write \"a\"", "while"), ("x = 1; y = 2", "while")]
    {
        assert_eq!(parsed(text, None).program.unwrap().language.id(), language, "{text}");
    }
}

#[test]
fn what_is_absent_or_unclear_is_refused_by_name() {
    for (text, name, points_to_rule_files) in [
        ("a[0] := 1", "arrays", true),
        ("x := a[1]", "arrays", true),
        ("def f(x) { return x }", "functions", true),
        ("x := 1; return x", "`return`", true),
        ("spawn { x := 1 }", "`spawn`", true),
        ("cobegin x := 1 || x := 2 coend", "`cobegin`", true),
        ("atomic { x := 1 }", "`atomic`", true),
        ("havoc x; skip", "`havoc`", true),
        ("x := 1; halt", "`halt`", true),
        ("LOOP x DO y := y + 1 END", "`LOOP`", true),
        ("do x > 0 -> x := x - 1 od", "guarded", true),
        ("if x > 0 -> skip [] x <= 0 -> skip fi", "guarded", true),
        ("{ a note } while x > 0 do { x := x - 1 } skip", "comment or a group", false),
        ("x := 1; while x > 0 do { x = x - 1 } skip", "assignment is written", false),
        ("x := 1; frobnicate", "alone", false),
        ("write \"a", "never closed", false),
    ] {
        let Parsed { program, diagnostics } = parsed(text, Some(Notation::While));
        assert!(program.is_none() && diagnostics[0].message.contains(name), "{text}: {diagnostics:?}");
        let help = diagnostics[0].help.as_deref().unwrap();
        assert_eq!(help.contains("docs/rules.md"), points_to_rule_files, "{text}");
        assert!(!help.contains("halt :=") && !help.contains("frobnicate :="), "{help}");
    }
}

/// The notations that the messages about a file name.
fn hinted(text: &str, notation: Notation) -> Vec<Notation> {
    let mut diagnostics = parsed(text, Some(notation)).diagnostics;
    suggest_language(&mut diagnostics, &Source::new("p", text));
    let words = |it: Diagnostic| format!("{} {} {}", it.message, it.label, it.help.unwrap_or_default());
    let said: String = diagnostics.into_iter().map(words).collect();
    assert!(!said.contains("--rules"), "{said}");
    let named = said.split("--lang ").skip(1).map(|rest| rest.split(|it: char| !it.is_alphanumeric()).next());
    named.map(|id| Notation::from_id(id.unwrap()).unwrap()).collect()
}

#[test]
fn a_file_in_another_language_is_told_so() {
    assert_eq!(hinted("while n do n := n - 1 od", Notation::While), [Notation::L]);
    assert_eq!(hinted("f(x) <= x. f(1)", Notation::While), [Notation::Expr4]);
    assert_eq!(hinted("while n do abort", Notation::While), []);
}

const PIECES: &str = "x := 1|x = 1|;|;|\n|while x do|if x > 0 then|else|od|f(x)|let x = 1 in|begin var x = 0 in|end|\
                      l: call p(1)|for|(program p|(var x int)|)|(|write|print|x++|x--|+=|+|%|#|{|}|[|]^1|\"a\"|,|x|\
                      input|output|return|program P|<{|}>|->>";

proptest! {
    #![proptest_config(ProptestConfig { cases: 1_500, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_hint_works_when_followed(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('|').collect::<Vec<_>>()), 1..7),
        notation in prop::sample::select(vec![Notation::While, Notation::While, Notation::L, Notation::Proc, Notation::Mpl1]),
    ) {
        let text = pieces.join(" ");
        for hint in hinted(&text, notation) {
            prop_assert!(parsed(&text, Some(hint)).program.is_some(), "{text}: {hint:?}");
        }
    }
}
