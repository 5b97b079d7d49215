//! One arm for each node, in the notation of While, L, Expr4 and Proc.

use super::notation::Level;
use super::pieces::Doc;
use super::walk::Walk;
use crate::syntax::class::Class;
use crate::syntax::language::Language;
use crate::syntax::term::{Name, Node, NodeId};

impl<'a> Walk<'a> {
    pub fn statement(&mut self, id: NodeId) -> Doc<'a> {
        let in_l = self.printer.language == Language::L;
        let terms = self.terms;
        match terms[id] {
            Node::Const(ref value) => self.constant(value),
            Node::Var(name) => self.name(name),
            Node::Unary(op, operand) => self.unary(op, operand),
            Node::Binary(op, left, right) => self.binary(op, left, right),
            Node::Let { name, value, body } => self.binding(name, value, body),
            Node::Apply { function, ref arguments } => self.name(function) + self.arguments(arguments),
            Node::If { test, yes, no } => self.conditional(test, yes, no).group(),
            Node::Skip => self.keyword("skip"),
            Node::Abort => self.keyword("abort"),
            Node::Assign(name, value) => {
                self.name(name) + " " + self.operator(":=") + " " + self.operand(value)
            }
            Node::Read(name) if in_l => self.keyword("read") + " " + self.parenthesised_name(name),
            Node::Read(name) => self.keyword("read") + " " + self.name(name),
            Node::WriteState => self.keyword("print_state"),
            Node::Write(value) if in_l => self.keyword("write") + " " + self.parenthesised(value),
            Node::Write(value) => self.keyword("write") + " " + self.operand(value),
            Node::Seq(..) => {
                let statements = self.statements(id, false);
                self.separated(statements, ";")
            }
            Node::While { test, body } => self.while_loop(test, None, body),
            Node::Testing { test, now, body } => self.while_loop(test, Some(now), body),
            Node::Repeat { body, test } => {
                let (body, gap) = self.body(body);
                (self.keyword("repeat") + body + gap + self.keyword("until") + " " + self.operand(test))
                    .group()
            }
            Node::Block(inside) | Node::Scope(inside) => self.block(inside),
            Node::Declare(name, value) => {
                self.keyword("var")
                    + " "
                    + self.name(name)
                    + " "
                    + self.operator("=")
                    + " "
                    + self.operand(value)
            }
            Node::DeclareProcedure { name, parameter, body } => {
                let head = self.keyword("proc") + " " + self.name(name) + self.parenthesised_name(parameter);
                (head + " " + self.enclosed("{", body, "}")).group()
            }
            Node::DeclareTyped(name, kind) => {
                let kind = self.keyword(kind.keyword());
                self.keyword("var") + " " + self.name(name) + " " + kind
            }
            Node::Call { label, procedure, argument } => {
                self.label(label)
                    + self.keyword("call")
                    + " "
                    + self.name(procedure)
                    + self.parenthesised(argument)
            }
            Node::Return(label) => self.keyword("return to") + " " + self.name(label),
            Node::Active { label, body } => (self.label(label) + self.enclosed("⟦", body, "⟧")).group(),
            Node::Construct(key, ref parts) => self.construct(key, parts),
            Node::Form(shape, ref parts) => self.form(shape, parts),
            Node::Bracketed(inside) => self.grouped(inside),
            Node::Map(ref entries) => self.map(entries),
            Node::Empty => self.nothing(),
            Node::Failed => self.keyword("und"),
            Node::Cut(inside) => self.cut(inside),
        }
    }

    /// A loop's test, followed by how far its evaluation has come.
    pub fn loop_test(&mut self, test: NodeId, now: Option<NodeId>) -> Doc<'a> {
        // Built first: the two share subterms, and the mark belongs here.
        let note = now.map(|now| {
            let open = self.nothing() + " " + self.piece("/* now", Class::Comment);
            open + " " + self.operand(now) + " " + self.piece("*/", Class::Comment)
        });
        self.test(test) + note
    }

    fn test(&mut self, test: NodeId) -> Doc<'a> {
        if self.printer.language == Language::Proc { self.parenthesised(test) } else { self.operand(test) }
    }

    fn conditional(&mut self, test: NodeId, yes: NodeId, no: NodeId) -> Doc<'a> {
        let language = self.printer.language;
        let words = if language == Language::Expr4 { ["If", "Then", "Else"] } else { ["if", "then", "else"] };
        let [word_if, word_then, word_else] = words.map(|word| self.keyword(word));
        let head = word_if + " " + self.test(test) + " " + word_then;
        let (yes, gap) = self.body(yes);
        let no = match (&self.terms[no], language) {
            (_, Language::L) => self.below(no) + self.line() + self.keyword("fi"),
            (_, Language::Proc) => self.body(no).0,
            // A chain of conditionals breaks as one, and does not drift to the right.
            (&Node::If { test, yes, no: last }, _) => {
                self.nothing() + " " + self.visit(no, |walk| walk.conditional(test, yes, last))
            }
            (Node::Skip, _) => self.nothing() + " " + self.term(no, Level::Open),
            _ => self.body(no).0,
        };
        head + yes + gap + word_else + no
    }

    fn while_loop(&mut self, test: NodeId, now: Option<NodeId>, body: NodeId) -> Doc<'a> {
        let head = self.keyword("while") + " " + self.loop_test(test, now) + " " + self.keyword("do");
        let body = match self.printer.language {
            Language::L => self.below(body) + self.line() + self.keyword("od"),
            Language::Proc => self.below(body) + self.line() + self.keyword("done"),
            _ => self.body(body).0,
        };
        (head + body).group()
    }

    /// What follows `then`, `else`, `do` or `repeat`, and the gap before a keyword that comes after it.
    fn body(&mut self, id: NodeId) -> (Doc<'a>, Doc<'a>) {
        let space = self.nothing() + " ";
        let is_sequence = matches!(self.terms[id], Node::Seq(..)) && self.stand_in(id).is_none();
        match self.printer.language {
            Language::Proc => (space.clone() + self.enclosed("{", id, "}"), space),
            Language::While if is_sequence => (space.clone() + self.term(id, Level::Open), space),
            _ => (self.below(id), self.line()),
        }
    }

    fn block(&mut self, inside: NodeId) -> Doc<'a> {
        let most = self.printer.budget.unwrap_or(usize::MAX);
        let mut declarations = Vec::new();
        let mut rest = inside;
        while let Node::Seq(first, second) = self.terms[rest]
            && self.terms[first].is_declaration()
            && declarations.len() <= most
        {
            declarations.push(first);
            rest = second;
        }
        let mut doc = self.keyword("begin");
        if !declarations.is_empty() {
            doc += self.indented(|walk| {
                let docs = walk.list(&declarations);
                walk.line() + walk.separated(docs, ";")
            });
            doc += self.line() + self.keyword("in");
        }
        (doc + self.below(rest) + self.line() + self.keyword("end")).group()
    }

    fn enclosed(&mut self, open: &'static str, id: NodeId, close: &'static str) -> Doc<'a> {
        self.punctuation(open) + self.below(id) + self.line() + self.punctuation(close)
    }

    fn label(&self, label: Name) -> Doc<'a> {
        self.name(label) + self.punctuation(":") + " "
    }

    fn parenthesised_name(&self, name: Name) -> Doc<'a> {
        self.punctuation("(") + self.name(name) + self.punctuation(")")
    }
}
