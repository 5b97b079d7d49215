//! How While's further constructs are read, with the abbreviations of `readings`.

use super::readings::{check, written_out};
use super::{parsed, reading};
use crate::syntax::language::Language;
use crate::syntax::term::Node;
use crate::syntax::{Source, parse};

#[test]
fn each_construct_has_its_form() {
    for (text, shape) in [
        ("skip or abort par throw", "(or (Skip) (par (Abort) (throw)))"),
        ("protect skip; abort end", "(protectend (Seq (Skip) (Abort)))"),
        ("assume -x < 0 or tt", "(assert (Or (Less (Negate x) 0) true))"),
        ("try skip; raise catch abort; skip", "(Seq (trycatch (Seq (Skip) (throw)) (Abort)) (Skip))"),
        ("begin skip; var x := 1; var y end", "(beginend (Seq (Skip) (var:=; x 1 (var:=; y 0 (Skip)))))"),
        ("int x, y = 2; var z := 3", "(Seq (x:= 0) (Seq (y:= 2) (z:= 3)))"),
        ("var p; proc p is skip; p()", "(beginend (var:=; p 0 (procis; p' (Skip) (call p'))))"),
        (
            "proc p(x, res r, s) is skip; call p(1, y, z)",
            "(beginend (proc()is; p (, (val x) (, (res r) (res s))) (Skip) (call() p (, 1 (, y z)))))",
        ),
    ] {
        assert_eq!(reading(text), (shape.into(), vec![]), "{text}");
    }
    let (shape, warnings) = reading("for i := 1 to -n do for j = i to (2) do skip");
    assert_eq!(shape, "(for:=todo i 1 (Negate n) (for:=todo j i 2 (Skip)))");
    assert!(matches!(&warnings[..], [only] if only.contains("`for` includes")), "{warnings:?}");
}

#[test]
fn every_style_is_read_without_a_word() {
    const PROCEDURE: &str = "begin proc p is (A; B); call p end";
    const SEALED: &str = "proc f(val x, res r, local m) is (m := x; r := m); call f(1, z)";
    const TRY: &str = "(try (A; B) catch (C; D)); A";
    const LOCAL: &str = "begin var x := 1; A; B end; C";
    for (text, plain) in [
        ("A [] B □ C | D", "A or (B or (C or D))"),
        ("{ A; } || { B } ∥ (C)", "A par (B par C)"),
        ("if P || Q | (P) or Q then A or B else C", "if P ∨ Q ∨ P ∨ Q then (A or B) else C"),
        ("while P do A od or while Q do B od", "(while P do A) or (while Q do B)"),
        ("while P do\n  A\npar\nwhile Q do\n  B", "(while P do A) par (while Q do B)"),
        ("protect { A; B } par protect (C)", "protect A; B end par protect C end"),
        ("while P do protect A end; B", "(while P do (protect A end)); B"),
        ("if P then protect if Q then A end else B", "if P then (protect (if Q then A) end) else B"),
        ("proc p is (A; B); call p", PROCEDURE),
        ("PROC p() IS A; B END; CALL p()", PROCEDURE),
        ("proc p is\n  A\n  B\nend\np", PROCEDURE),
        ("proc p\n  A\n  B\nend p;\np()", PROCEDURE),
        ("proc p is A; B endproc call p", PROCEDURE),
        ("proc p() {\n  A;\n  B;\n}\np();", PROCEDURE),
        ("procedure p is begin A; B end; call p", PROCEDURE),
        ("begin\n  proc p = begin A; B end end;\n  call p\nend", PROCEDURE),
        ("proc p is A; B; call p", "proc p is (A); B; call p"),
        ("proc p is A or B; call p", "proc p is (A or B); call p"),
        ("proc p is\n  while P do A\n  B\nend\ncall p", "proc p is ((while P do A); B); call p"),
        ("proc p is A;\nwhile P do\n  p\n  B\nend", "proc p is A; while P do (p; B)"),
        ("proc p;\nvar t: integer;\nbegin A end;\nbegin p end.", "proc p is (var t := 0; A); call p"),
        ("proc p(int x, int y) { A }\np(1, 2)", "proc p(x, y) is A; p(1, 2)"),
        ("⟨proc p(x, y) is A; call p(1, 2), [z ↦ 1]⟩", "proc p(x, y) is A; p(1, 2)"),
        ("proc mod(x) is A; call mod(1)", "proc mod(val x) is A; call mod(1)"),
        ("procedure f(x; r) begin m := x; r := m end; f(1; z)", SEALED),
        ("procedure f(x; r) {\n  m := x\n  r := m\n}\ncall f(1, z)", SEALED),
        ("procedure f(x; r) begin m := x; r := m end", "m := x; r := m"),
        ("proc p is (A; call p)", "proc p is (A; call p); (A; call p)"),
        ("try A; B catch C; D end; A", TRY),
        ("try A; B; catch C; D endc A", TRY),
        ("try A; B catch C; D yrt; A", TRY),
        ("try {\n  A\n  B\n} catch {\n  C\n  D\n}\nA", TRY),
        ("try\n  A\n  B\ncatch\n  C\n  D\nend try\nA", TRY),
        ("try if P then A catch if Q then B else C", "try (if P then A) catch (if Q then B else C)"),
        ("var x := 1 in A; B end; C", LOCAL),
        ("Let x = 1 in { A; B } C", LOCAL),
        ("{ int x = 1\n A\n B }\nC", LOCAL),
        ("(int x := read(); A)", "begin var x := 0; read x; A end"),
    ] {
        check(text, plain, None);
    }
}

#[test]
fn a_doubtful_reading_gets_one_warning() {
    for (text, plain, warning) in [
        ("A; B or C; D par A", "A; (B or C); (D par A)", "tighter than `;`"),
        ("A\nB\n||\nC", "A; (B par C)", "tighter than `;`"),
        ("while P do A or B", "(while P do A) or B", "not part of"),
        ("while P do\n  A or B", "while P do (A or B)", "by its indentation"),
        ("proc p is\n  A\n  B\ncall p", "proc p is (A; B); call p", "by its indentation"),
        ("proc p is A;\n          B;\ncall p", "proc p is A; B; call p", "not part of"),
        ("proc p is while P do A; B end; p", "proc p is while P do (A; B); p", "could close"),
        ("while P do protect (A); B end", "while P do (protect A; B end)", "could close"),
        ("procedure p begin A end; p; write a", "proc p(local a) is A; p; write a", "is local"),
        ("proc p is A; proc q is B", "proc p is A; proc q is B; skip", "calls none"),
    ] {
        check(text, plain, Some(warning));
    }
}

#[test]
fn a_keyword_is_a_variable_where_it_is_used_as_one() {
    for word in
        "par protect var let int in proc procedure is call try catch throw raise for to assert val res"
            .split(' ')
    {
        let text = "@ := 1; read @\nx := (@) + @\nif @ > 0 or (@) < 1 then write @\n@ := -@";
        let renamed = reading(&text.replace('@', "zz")).0.replace("zz", word);
        assert_eq!(reading(&text.replace('@', word)), (renamed, vec![]));
        let mut source = Source::new("", word);
        source.given_names = vec![word.to_owned()];
        let program = parse(&source, None).program.unwrap();
        assert!(matches!(program.terms[program.root], Node::Var(_)), "{word}");
    }
    assert_eq!(reading("for to := to to to do skip").0, "(for:=todo to to to (Skip))");
}

#[test]
fn a_procedure_may_have_the_name_of_an_operator() {
    let declared = "procedure mod(a; r) begin r := a mod (2) end";
    assert_eq!(reading(&format!("{declared}; mod(7; z)")), reading(&format!("{declared}; call mod(7; z)")));
}

#[test]
fn a_call_above_its_declaration_is_pointed_out() {
    let (_, warnings) = reading("proc p is call q; proc q is call q; call p");
    assert_eq!(warnings, ["`q` is called above its declaration"]);
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("proc swap is A; call swop", "there is no procedure `swop`"),
        ("proc p(x) is A; call p", "takes 1 argument, but is given 0"),
        ("proc p(res r) is A; call p(1)", "must be a variable"),
        ("procedure p(x, y; r) begin A end; p(a; b, c)", "the `;` in this call"),
        ("proc p(x, x) is A; p(1, 2)", "two parameters called `x`"),
        ("proc p(ref x) is A; p(y)", "expected `,` or `)`"),
        ("proc p A; call p", "has no `is`"),
        ("proc p is var x := 1; A; call p", "only a declaration"),
        ("proc p(x) is A; p(tt)", "truth value"),
        ("assert 1", "is a number"),
        ("for i := 1 to tt do A", "truth value"),
        ("for i := 9 downto 1 do A", "has no `to`"),
        ("for (i := 0; i < 3; i := i + 1) { A }", "has no `to`"),
        ("proc p(var x) is A; p(y)", "out of place"),
        ("try A catch (e) { B }", "no name or value"),
        ("try A catch e: B", "no name or value"),
        ("try A", "has no `catch`"),
        ("A catch B", "has no `try`"),
        ("throw 1", "no name or value"),
        ("protect A", "never closed"),
        ("A par", "no statement"),
        ("A or var x := 1", "declaration alone"),
    ] {
        let errors = parsed(&written_out(text)).diagnostics;
        assert!(matches!(&errors[..], [only] if only.message.contains(message)), "{text}\n{errors:#?}");
    }
}

#[test]
fn depth_is_limited_inside_them() {
    for (open, close) in [("skip or ", ""), ("protect ", " end"), ("try skip catch ", ""), ("(var x; ", ")")]
    {
        let nest = |depth| parsed(&format!("{}skip{}", open.repeat(depth), close.repeat(depth)));
        assert!(nest(900).program.is_some(), "{open}");
        assert!(nest(5_000).diagnostics[0].message.contains("2,000"), "{open}");
    }
}

#[test]
fn the_other_languages_keep_their_files() {
    for (text, language) in [
        ("begin var x = 1 in x := 2 end", Language::Proc),
        ("begin var x := 1; x := 2 end", Language::Proc),
        ("begin var x := 1; y := x end", Language::While),
        ("begin var x := 1; proc p is x := 2; call p end", Language::While),
        ("let x = 1 in x + 1", Language::Expr4),
        ("for i := 0, i < 3, i := i + 1 do skip od", Language::L),
    ] {
        assert_eq!(parse(&Source::new("", text), None).program.unwrap().language, language, "{text}");
    }
}
