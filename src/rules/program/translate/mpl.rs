//! MPL's programs, in which each statement's brackets are part of its form.

use super::{Made, Translated, Translator};
use crate::rules::grammar::Kind;
use crate::syntax::descend;
use crate::syntax::print::spell_operator;
use crate::syntax::term::{Node, NodeId, Span, UnaryOp};

/// A part of a form, and whether it stands in round brackets.
type Placed = (Made, bool);

impl Translator<'_> {
    pub(super) fn mpl_program(&mut self, span: Span) -> Translated<Made> {
        let title = self.program.title.ok_or_else(|| self.misfit(span))?;
        let parts = [(self.name(title, span), false), self.mpl_part(self.program.root)?];
        self.mpl_form("( program _ _ )", &parts, span)
    }

    fn mpl_part(&mut self, id: NodeId) -> Translated<Placed> {
        let is_bracketed = matches!(self.program.terms[id], Node::Binary(..) | Node::Unary(UnaryOp::Not, _));
        Ok((descend(|| self.mpl_term(id))?, is_bracketed))
    }

    /// The reader makes a block of each branch and loop body, which the rules do for themselves.
    fn mpl_body(&mut self, id: NodeId) -> Translated<Placed> {
        self.mpl_part(if let Node::Block(body) = self.program.terms[id] { body } else { id })
    }

    fn mpl_term(&mut self, id: NodeId) -> Translated<Made> {
        let program = self.program;
        let span = program.terms.span(id);
        let (key, parts): (&str, _) = match program.terms[id] {
            Node::Empty => ("ε", vec![]),
            Node::Seq(first, second) => ("_ , _", vec![self.mpl_part(first)?, self.mpl_part(second)?]),
            Node::DeclareTyped(name, declared) => {
                let declared = self.mpl_form(declared.keyword(), &[], span)?;
                ("( var _ _ )", vec![(self.name(name, span), false), (declared, false)])
            }
            Node::Assign(name, value) => {
                ("( _ := _ )", vec![(self.name(name, span), false), self.mpl_part(value)?])
            }
            Node::Block(body) => ("( block _ )", vec![self.mpl_part(body)?]),
            Node::If { test, yes, no } if program.terms[no] == Node::Empty => {
                ("( if _ then _ )", vec![self.mpl_part(test)?, self.mpl_body(yes)?])
            }
            Node::If { test, yes, no } => (
                "( if _ then _ else _ )",
                vec![self.mpl_part(test)?, self.mpl_body(yes)?, self.mpl_body(no)?],
            ),
            Node::While { test, body } => {
                ("( while _ do _ )", vec![self.mpl_part(test)?, self.mpl_body(body)?])
            }
            Node::Unary(op, operand) => {
                (if op == UnaryOp::Not { "not _" } else { "- _" }, vec![self.mpl_part(operand)?])
            }
            Node::Binary(op, left, right) => (
                &format!("_ {} _", spell_operator(op, program.language, true)),
                vec![self.mpl_part(left)?, self.mpl_part(right)?],
            ),
            _ => return self.term(id, span),
        };
        self.mpl_form(key, &parts, span)
    }

    fn mpl_form(&mut self, key: &str, parts: &[Placed], span: Span) -> Translated<Made> {
        let form = self.definition.grammar.find_form(Kind::Term, key).ok_or_else(|| self.misfit(span))?;
        self.form(form, parts, span)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::rules::view::View;
    use crate::rules::{Configuration, Definition, End, Feed, Setup, read_program};
    use crate::semantics::Settings;
    use crate::syntax::Source;

    const SWAP: &str = "extends mpl2\nsyntax\n  S ::= ... | (swap x x)\n\
        [swap] ⟨(swap x1 x2), σ⟩ ⇛ σ[x1 ↦ σ(x2)][x2 ↦ σ(x1)]";

    /// The first configuration and the last variables, or the first error.
    fn run(text: &str) -> Result<[String; 2], String> {
        let definition = Definition::read(Source::new("swap", SWAP), &[], &mut |_, _| Err(String::new()));
        let definition = Arc::new(definition.ok().unwrap());
        let parsed = read_program(&definition, &Source::new("test", text), None);
        let program = parsed.program.ok_or_else(|| parsed.diagnostics[0].message.clone())?;
        let setup = Setup::new(&definition, &program, &Settings::default()).unwrap();
        let mut now = Configuration::new(&setup).unwrap();
        let first = View::new(&setup, now.heap(), None).spell(now.term_and_state().0.unwrap(), None);
        assert_eq!((0..100).find_map(|_| now.step(Feed::EMPTY).err()), Some(End::Final));
        let (heap, variables) = now.variables();
        Ok([first, View::new(&setup, &heap, None).spell(variables.unwrap(), None)])
    }

    #[test]
    fn a_new_statement_is_read_by_the_grammar_without_commas_and_with_empty_bodies() {
        let text = "(program p (x := 1) (var x int) (var y int) (y := 2 + 3 * -x); (block)
            (if x then else (x := 7)) (while (x > 0) do (swap x y) (var z element)))";
        let first = "(var x int), (var y int), (x := 1), (y := 2 + 3 * -x), (block ε), \
            (if x then ε else (x := 7)), (while (x > 0) do (swap x y), (var z element))";
        assert_eq!(run(text), Ok([first, "[x ↦ -1, y ↦ 1]"].map(String::from)));
    }

    #[test]
    fn an_optional_token_mends_nothing_else() {
        for (text, complaint) in [
            ("(program p (swap x))", "`)` cannot stand here"),
            ("(program p (swap x y) (x := ))", "`)` cannot stand here"),
            ("(program p (swap x y) z)", "`z` cannot stand here"),
            ("(program p (swap x y)", "it ends too early"),
        ] {
            assert_eq!(run(text), Err(format!("this program has no reading: {complaint}")), "{text}");
        }
    }
}
