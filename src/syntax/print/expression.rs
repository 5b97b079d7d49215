//! Expressions, and Expr4's declarations.

use super::notation::{self, Level};
use super::pieces::Doc;
use super::walk::Walk;
use crate::syntax::class::Class;
use crate::syntax::language::Language;

use crate::syntax::term::{BinaryOp, Function, Name, Node, NodeId, UnaryOp};
use crate::syntax::value::Value;

impl<'a> Walk<'a> {
    /// An expression inside a statement. Its further lines stand deeper than a body would.
    pub fn operand(&mut self, id: NodeId) -> Doc<'a> {
        self.indented(|walk| walk.indented(|walk| walk.term(id, Level::Open)))
    }

    pub fn constant(&self, value: &Value) -> Doc<'a> {
        let language = self.printer.language;
        let text =
            if self.printer.budget.is_some() { value.abridged(language) } else { value.spell(language) };
        if let Value::Text(_) = value {
            let (opener, closer) =
                if self.printer.ascii && text.contains('"') { ("'", "'") } else { ("“", "”") };
            self.punctuation(opener) + self.piece(text, Class::Name) + self.punctuation(closer)
        } else if value.is_integer() {
            self.piece(text, Class::Number)
        } else {
            self.piece(self.unlike_any_name(text), Class::Keyword)
        }
    }

    pub fn unary(&mut self, op: UnaryOp, operand: NodeId) -> Doc<'a> {
        let sign = match (op, self.printer.language) {
            (UnaryOp::Not, Language::Expr4) => self.keyword("Not") + " ",
            (UnaryOp::Not, Language::L) => self.operator("!"),
            (UnaryOp::Not, _) => self.operator(if self.printer.ascii { "!" } else { "¬" }),
            (UnaryOp::Negate, _) => self.operator("-"),
        };
        // Without its brackets `-(8)` would be the numeral -8.
        if op == UnaryOp::Negate && matches!(self.terms[operand], Node::Const(_)) {
            return sign + self.parenthesised(operand);
        }
        sign + self.term(operand, Level::Atom)
    }

    pub fn binary(&mut self, op: BinaryOp, left: NodeId, right: NodeId) -> Doc<'a> {
        let language = self.printer.language;
        if (op, language) == (BinaryOp::Equal, Language::Expr4) {
            return self.keyword("Equal") + self.arguments(&[left, right]);
        }
        let (_, left_place, right_place) = Level::around(op);
        let left = self.term(left, left_place);
        if op.is_arithmetic() && !notation::is_bracketed(language) {
            self.after_operator = self.leading_negative(right, right_place);
        }
        let symbol = self.operator(notation::binary(op, language, self.printer.ascii));
        // The operator ends the line, because a line break alone may end a statement.
        left + " " + symbol + (self.line() + self.term(right, right_place)).group()
    }

    /// The negative term that an operand starts with, unless a bracket comes first.
    fn leading_negative(&self, mut id: NodeId, mut place: Level) -> Option<NodeId> {
        loop {
            match (Level::of(&self.terms[id], self.printer.language), &self.terms[id]) {
                (Level::Negative, _) => return Some(id),
                (Level::Product, &Node::Binary(_, left, _)) if place <= Level::Product => {
                    (id, place) = (left, Level::Product)
                }
                _ => return None,
            }
        }
    }

    pub fn binding(&mut self, name: Name, value: NodeId, body: NodeId) -> Doc<'a> {
        let head = self.keyword("let") + " " + self.name(name) + " " + self.operator("=") + " ";
        (head + self.operand(value) + " " + self.keyword("in") + self.below(body)).group()
    }

    pub fn arguments(&mut self, ids: &[NodeId]) -> Doc<'a> {
        let list = self.indented(|walk| {
            let docs = walk.list(ids);
            walk.separated(docs, ",")
        });
        (self.punctuation("(") + list + self.punctuation(")")).group()
    }

    pub fn parenthesised(&mut self, id: NodeId) -> Doc<'a> {
        self.punctuation("(") + self.operand(id) + self.punctuation(")")
    }

    pub fn function(&mut self, function: &Function) -> Doc<'a> {
        let parameters =
            self.separated(function.parameters.iter().map(|name| self.name(*name)).collect(), ",");
        let head = self.name(function.name) + self.punctuation("(") + parameters + self.punctuation(")");
        (head.group() + " " + self.operator("<=") + self.below(function.body) + self.punctuation(".")).group()
    }
}
