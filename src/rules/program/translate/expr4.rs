//! Expr4's programs, which hold their declarations as a part of the term.

use super::{Made, Translated, Translator};
use crate::syntax::term::{BinaryOp, Function, Node, NodeId, Span, UnaryOp};

impl Translator<'_> {
    pub(super) fn expr4_program(&mut self, span: Span) -> Translated<Made> {
        let program = self.program;
        let mut parts: Vec<Made> =
            program.functions.iter().map(|function| self.declaration(function)).collect::<Translated<_>>()?;
        parts.push(self.term(program.root, span)?);
        self.joined("_ . _", &parts)?.ok_or_else(|| self.misfit(span))
    }

    fn declaration(&mut self, function: &Function) -> Translated<Made> {
        let span = function.span;
        let parameters: Vec<Made> = function.parameters.iter().map(|name| self.name(*name, span)).collect();
        let (name, body) = (self.name(function.name, span), self.term(function.body, span)?);
        match self.joined("_ , _", &parameters)? {
            Some(parameters) => self.form_like("_ ( _ ) ⇐ _", &[name, parameters, body], span),
            None => self.form_like("_ ( ) ⇐ _", &[name, body], span),
        }
    }

    /// `None` for a term that is written as in While.
    pub(super) fn expr4_term(&mut self, id: NodeId, span: Span) -> Translated<Option<Made>> {
        let node = &self.program.terms[id];
        let (key, name) = match *node {
            Node::Unary(UnaryOp::Not, _) => ("Not _", None),
            Node::Binary(BinaryOp::Equal, ..) => ("Equal ( _ , _ )", None),
            Node::If { .. } => ("If _ Then _ Else _", None),
            Node::Let { name, .. } => ("let _ = _ in _", Some(name)),
            Node::Apply { function, ref arguments } if arguments.is_empty() => ("_ ( )", Some(function)),
            Node::Apply { function, .. } => ("_ ( _ )", Some(function)),
            _ => return Ok(None),
        };
        let mut parts: Vec<Made> =
            node.children().into_iter().map(|part| self.part(part, span)).collect::<Translated<_>>()?;
        if matches!(node, Node::Apply { .. }) {
            parts = Vec::from_iter(self.joined("_ , _", &parts)?);
        }
        parts.splice(..0, name.map(|name| self.name(name, span)));
        self.form_like(key, &parts, span).map(Some)
    }
}
