//! The five languages beside While.

use crate::syntax::{
    Look, Notation, Printer, Source, parse, render_diagnostics, to_vertical, undeclared_names,
};

/// The language and the program as it was understood, which must bring no warning.
fn understood(text: &str, notation: Option<Notation>) -> String {
    let parsed = parse(&Source::new("p", text), notation);
    assert_eq!(parsed.diagnostics, [], "in {text}");
    let program = parsed.program.unwrap();
    format!("{} {}", program.language.id(), Printer::new(&program.terms, program.language).program(&program))
}

#[test]
fn content_chooses_the_language() {
    for (text, expected) in [
        ("read(x); write(x)", "while read x; write x"),
        ("while n do n := n - 1 od", "l while n do n := n - 1 od"),
        ("for i := 0, i < 2, i := i + 1 do write i od", "l i := 0; while i < 2 do write (i); i := i + 1 od"),
        ("; =x !-3 w @+ xx !1", "l x := -3; write (x + 1)"),
        ("f(x) ⇐ x + 1\nF(t, f) = t\n(f(2))", "expr4 f(x) <= x + 1. F(t, f) <= t. f(2)"),
        ("g() <= 1; g().", "expr4 g() <= 1. g()"),
        ("IF b and T then 1 else 2 + 3", "expr4 If b And T Then 1 Else 2 + 3"),
        ("1 + let x = 2 in x * 3", "expr4 1 + (let x = 2 in x * 3)"),
        (
            "BEGIN VAR done = 1\nproc p(y) { return to end }\nIN\nend: call p(done)\ndone := 2 END",
            "proc begin var done = 1; proc p(y) { return to end } in end: call p(done); done := 2 End",
        ),
        (
            "(program if (var x int) (x := 1 + 2 * 3) (if not x then (block)))",
            "mpl2 (program if (var x int), (x := (1 + (2 * 3))), (If (not x) then (block)))",
        ),
    ] {
        assert_eq!(understood(text, None), expected);
    }
}

#[test]
fn the_vertical_form_spells_out_what_it_lacks() {
    let program = parse(&Source::new("p", "repeat read (x) until !(-x)"), Some(Notation::L)).program.unwrap();
    let expected = "l read (x); while (0 - x == 0) == 0 do read (x) od";
    assert_eq!(understood(&to_vertical(&program).unwrap(), Some(Notation::Vertical)), expected);
}

#[test]
fn undeclared_names_follow_static_scope() {
    let text = "begin var a = b; proc p(y) { l: call p(y + a + later) }; var later = 0 in y := later end";
    let program = parse(&Source::new("p", text), None).program.unwrap();
    let names: Vec<&str> =
        undeclared_names(&program).iter().map(|(name, _)| program.terms.name(*name)).collect();
    assert_eq!(names, ["b", "later", "y"]);
}

#[test]
fn mistakes_are_explained() {
    use Notation::{Expr4, L, Mpl1, Mpl2, Proc, Vertical};
    let mistakes = [
        (L, "for i := 0; i < 3; i := i + 1 do skip od"),
        (L, "x := y--2"),
        (Vertical, "; s"),
        (Vertical, "w + !1 !2"),
        (Vertical, "s s"),
        (Expr4, "f(x) <= x.\nf(1, 2) + g(1)"),
        (Expr4, "f(x) <= x + 1."),
        (Expr4, "f(x) <= If Equal(x, 0) Then 1.\nf(1)"),
        (Expr4, "let x = 1 x + 1"),
        (Expr4, "If 1 Then T Else 2"),
        (Proc, "begin proc p(y) { skip } in call p(1) end"),
        (Proc, "begin proc p(y, z) { skip } in l: call p(1, 2) end"),
        (Proc, "begin var x in x := 1 end"),
        (Proc, "begin var x = 0 in x := 1; var y = 0; return l end"),
        (Proc, "begin var x = 0 in\n  x := 1; var y = 0\nend"),
        (Proc, "begin var x = 0 in write x"),
        (Mpl1, "(program p (var x int) (block (var x int)))"),
        (Mpl2, "(program p\n  (var x bool)\n  (x = 1)\n  (if x (x := 2)))"),
        (Mpl2, "(program p\n  (var x int\n  (x := 1))"),
        (Mpl2, "(program p x := 1)"),
        (Mpl2, "(x := 1)"),
    ];
    let explained = mistakes.map(|(notation, text)| {
        let source = Source::new(notation.id(), text);
        let diagnostics = parse(&source, Some(notation)).diagnostics;
        assert!(!diagnostics.is_empty(), "{text}");
        render_diagnostics(&diagnostics, &source, Look { color: false, ascii: false })
    });
    insta::assert_snapshot!(explained.join("\n"));
}
