//! MPL's notation, in which each construct stands in its own brackets.

use super::notation::Level;
use super::pieces::Doc;
use super::walk::Walk;
use crate::syntax::term::{Name, Node, NodeId, UnaryOp};

impl<'a> Walk<'a> {
    /// `None` for the nodes that MPL writes as the other languages do.
    pub fn bracketed(&mut self, id: NodeId) -> Option<Doc<'a>> {
        let inside = match self.terms[id] {
            Node::Seq(..) => {
                let statements = self.statements(id, true);
                return Some(self.separated(statements, ","));
            }
            Node::Binary(..) | Node::Assign(..) | Node::DeclareTyped(..) => self.statement(id),
            Node::Unary(UnaryOp::Not, operand) => self.keyword("not") + " " + self.term(operand, Level::Not),
            Node::Block(body) => self.keyword("block") + self.below(body),
            Node::Scope(body) => self.keyword("scope") + self.below(body),
            Node::If { test, yes, no } => {
                let head = self.keyword("if") + " " + self.operand(test) + " " + self.keyword("then");
                let yes = self.branch(yes);
                let has_else = self.terms[no] != Node::Empty;
                head + yes + has_else.then(|| self.line() + self.keyword("else") + self.branch(no))
            }
            Node::While { test, body } => self.bracketed_loop(test, None, body),
            Node::Testing { test, now, body } => self.bracketed_loop(test, Some(now), body),
            _ => return None,
        };
        Some(self.in_brackets(inside))
    }

    pub fn titled(&mut self, title: Name, root: NodeId) -> Doc<'a> {
        let inside = self.keyword("program") + " " + self.name(title) + self.below(root);
        self.in_brackets(inside)
    }

    fn bracketed_loop(&mut self, test: NodeId, now: Option<NodeId>, body: NodeId) -> Doc<'a> {
        self.keyword("while") + " " + self.loop_test(test, now) + " " + self.keyword("do") + self.branch(body)
    }

    /// Branches and loop bodies are blocks without saying so.
    fn branch(&mut self, id: NodeId) -> Doc<'a> {
        match self.terms[id] {
            Node::Block(body) if self.stand_in(id).is_none() => self.visit(id, |walk| walk.below(body)),
            _ => self.below(id),
        }
    }

    fn in_brackets(&self, inside: Doc<'a>) -> Doc<'a> {
        (self.punctuation("(") + inside + self.punctuation(")")).group()
    }
}
