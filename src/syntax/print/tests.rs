use std::sync::Arc;

use super::Printer;
use crate::syntax::language::Language::{self, Expr4, L, Mpl2, Proc, While};
use crate::syntax::term::{BinaryOp, Function, Node, NodeId, Program, Span, Terms, Type, UnaryOp};
use crate::syntax::value::Value;

/// Builds terms by hand, because no grammar gives the nodes that arise in a run.
#[derive(Default)]
struct Builder(Terms);

impl Builder {
    fn add(&mut self, node: Node) -> NodeId {
        self.0.add(node, Span::default())
    }

    fn atom(&mut self, text: &str) -> NodeId {
        let node = Value::from_numeral(text).map_or_else(|| Node::Var(self.0.intern(text)), Node::Const);
        self.add(node)
    }

    fn binary(&mut self, left: &str, op: BinaryOp, right: &str) -> NodeId {
        let node = Node::Binary(op, self.atom(left), self.atom(right));
        self.add(node)
    }

    fn assign(&mut self, name: &str, value: NodeId) -> NodeId {
        let name = self.0.intern(name);
        self.add(Node::Assign(name, value))
    }

    fn sequence(&mut self, statements: &[NodeId]) -> NodeId {
        self.0.sequence(statements, Span::default())
    }

    fn numbered(&mut self, count: usize) -> Vec<NodeId> {
        let values: Vec<_> = (0..count).map(|number| self.atom(&number.to_string())).collect();
        values.into_iter().map(|value| self.assign("x", value)).collect()
    }

    /// The doubling loop's first statement, the loop, and the loop unfolded.
    fn doubling(&mut self) -> [NodeId; 3] {
        let zero = self.binary("x1", BinaryOp::Equal, "0");
        let test = self.add(Node::Unary(UnaryOp::Not, zero));
        let values = [self.binary("x2", BinaryOp::Multiply, "2"), self.binary("x1", BinaryOp::Subtract, "1")];
        let statements = [self.assign("x2", values[0]), self.assign("x1", values[1])];
        let body = self.sequence(&statements);
        let the_loop = self.add(Node::While { test, body });
        let (yes, no) = (self.add(Node::Seq(body, the_loop)), self.add(Node::Skip));
        [statements[0], the_loop, self.add(Node::If { test, yes, no })]
    }

    fn printer(&self, language: Language) -> Printer<'_> {
        Printer::new(&self.0, language)
    }
}

fn marked(printer: Printer<'_>, id: NodeId) -> String {
    let show = |piece: &super::Piece| if piece.marked { piece.text.clone() } else { String::new() };
    printer.lines(id).iter().flatten().map(show).collect()
}

#[test]
fn each_language_has_its_own_notation() {
    let mut terms = Builder::default();
    let [_, the_loop, unfolded] = terms.doubling();
    assert_eq!(
        terms.printer(While).text(unfolded),
        "if ¬(x1 = 0) then ((x2 := x2 · 2; x1 := x1 - 1); while ¬(x1 = 0) do (x2 := x2 · 2; x1 := x1 - 1)) else skip"
    );
    let text = |language| terms.printer(language).ascii(true).text(the_loop);
    assert_eq!(text(While), "while !(x1 = 0) do (x2 := x2 * 2; x1 := x1 - 1)");
    assert_eq!(text(L), "while !(x1 == 0) do x2 := x2 * 2; x1 := x1 - 1 od");
    assert_eq!(text(Proc), "while (!(x1 = 0)) do x2 := x2 * 2; x1 := x1 - 1 done");
    assert_eq!(text(Mpl2), "(while (not (x1 = 0)) do (x2 := (x2 * 2)), (x1 := (x1 - 1)))");
}

#[test]
fn minus_signs_keep_their_meaning() {
    let mut terms = Builder::default();
    let (eight, minus_eight) = (terms.atom("8"), terms.atom("-8"));
    let ids = [
        terms.binary("6", BinaryOp::Multiply, "-8"),
        minus_eight,
        terms.add(Node::Unary(UnaryOp::Negate, eight)),
        terms.add(Node::Unary(UnaryOp::Negate, minus_eight)),
    ];
    assert_eq!(ids.map(|id| terms.printer(While).text(id)), ["6 · (-8)", "-8", "-(8)", "-(-8)"]);
}

#[test]
fn a_narrow_page_has_one_statement_to_a_line() {
    let mut terms = Builder::default();
    let [.., unfolded] = terms.doubling();
    let expected = "\
if ¬(x1 = 0) then (
  (x2 := x2 · 2; x1 := x1 - 1);
  while ¬(x1 = 0) do (
    x2 := x2 · 2;
    x1 := x1 - 1
  )
) else skip";
    assert_eq!(terms.printer(While).width(40).text(unfolded), expected);
}

#[test]
fn only_the_first_copy_is_marked_and_the_other_may_be_named() {
    let mut terms = Builder::default();
    let [first, the_loop, unfolded] = terms.doubling();
    assert_eq!(marked(terms.printer(While).mark(first), unfolded), "x2 := x2 · 2");
    let names = |id| (id == the_loop).then(|| "W₁".to_owned());
    let printer = terms.printer(While).mark(first).names(&names);
    assert_eq!(printer.text(unfolded), "if ¬(x1 = 0) then ((x2 := x2 · 2; x1 := x1 - 1); W₁) else skip");
    assert!(printer.text(the_loop).starts_with("while"));
}

#[test]
fn a_budget_keeps_the_mark_wherever_it_is() {
    let mut terms = Builder::default();
    let statements = terms.numbered(200_000);
    let all = terms.sequence(&statements);
    assert_eq!(terms.printer(While).budget(9).text(all), "x := 0; x := 1; x := 2; …");
    for at in [0, 5, 100_000, 199_999] {
        let printer = terms.printer(While).budget(40).mark(statements[at]);
        assert_eq!(marked(printer, all), format!("x := {at}"));
        assert!(printer.text(all).len() < 300, "{}", printer.text(all));
    }
}

#[test]
fn a_budget_shortens_long_numerals() {
    let mut terms = Builder::default();
    let long = terms.atom(&format!("-{}", "1234567890".repeat(5)));
    assert_eq!(terms.printer(While).budget(9).text(long), "-123456789012…901234567890");
    assert_eq!(terms.printer(While).text(long).len(), 51);
}

#[test]
fn huge_terms_give_output_in_proportion() {
    let mut terms = Builder::default();
    let statements = terms.numbered(200_000);
    let long = terms.sequence(&statements);
    assert_eq!(terms.printer(While).width(80).lines(long).len(), 200_000);
    let test = terms.atom("x");
    let nested = (0..100_000).fold(statements[0], |body, _| terms.add(Node::While { test, body }));
    let sum = (0..100_000).fold(test, |left, _| terms.add(Node::Binary(BinaryOp::Add, left, test)));
    assert!(terms.printer(While).width(80).text(nested).len() < 100_000 * 80);
    assert_eq!(terms.printer(While).width(80).text(sum).matches('+').count(), 100_000);
}

#[test]
fn blocks_and_calls_in_the_middle_of_a_run() {
    let mut terms = Builder::default();
    let (x, label) = (terms.0.intern("x"), terms.0.intern("l"));
    let (zero, empty, back) = (terms.atom("0"), terms.add(Node::Empty), terms.add(Node::Return(label)));
    let statements = [
        terms.add(Node::Declare(x, zero)),
        terms.add(Node::DeclareProcedure { name: x, parameter: x, body: back }),
        terms.add(Node::Active { label, body: back }),
        terms.add(Node::Block(empty)),
        terms.add(Node::Cut(empty)),
    ];
    let inside = terms.sequence(&statements);
    let block = terms.add(Node::Block(inside));
    assert_eq!(
        terms.printer(Proc).text(block),
        "begin var x = 0; proc x(x) { return to l } in l: ⟦ return to l ⟧; begin end; … end"
    );

    let (declaration, failed) = (terms.add(Node::DeclareTyped(x, Type::Int)), terms.add(Node::Failed));
    let (yes, scope) = (terms.add(Node::Block(declaration)), terms.add(Node::Scope(failed)));
    let conditional = terms.add(Node::If { test: zero, yes, no: empty });
    let both = terms.add(Node::Seq(scope, conditional));
    let all = terms.add(Node::Seq(both, yes));
    assert_eq!(terms.printer(Mpl2).text(all), "(scope und), (if 0 then (var x int)), (block (var x int))");

    let (test, now) = (terms.binary("x", BinaryOp::Less, "3"), terms.binary("1", BinaryOp::Less, "3"));
    let testing = terms.add(Node::Testing { test, now, body: back });
    assert_eq!(terms.printer(While).text(testing), "while x < 3 /* now 1 < 3 */ do return to l");
}

#[test]
fn a_program_of_expr4_has_its_declarations() {
    let mut terms = Builder::default();
    let (x, function) = (terms.0.intern("x"), terms.0.intern("f"));
    let (test, one) = (terms.binary("x", BinaryOp::Equal, "0"), terms.atom("1"));
    let call = terms.add(Node::Apply { function, arguments: [one].into() });
    let binding = terms.add(Node::Let { name: x, value: one, body: call });
    let no = terms.add(Node::Binary(BinaryOp::Divide, binding, one));
    let body = terms.add(Node::If { test, yes: one, no });
    let program = Program {
        language: Expr4,
        terms: Arc::new(terms.0),
        root: call,
        functions: vec![Function { name: function, parameters: vec![x], body, span: Span::default() }],
        title: None,
        state: Vec::new(),
        input: None,
        loose_loops: Vec::new(),
    };
    assert_eq!(
        Printer::new(&program.terms, Expr4).width(80).program(&program),
        "f(x) <= If Equal(x, 0) Then 1 Else (let x = 1 in f(1)) div 1.\nf(1)"
    );
}
