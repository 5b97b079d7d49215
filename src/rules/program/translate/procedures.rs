//! What Proc adds to While, or writes in another way.

use super::{Made, Translated, Translator};
use crate::syntax::term::{Node, NodeId, Span};

impl Translator<'_> {
    /// `None` for a term that is written as in While.
    pub(super) fn proc_term(&mut self, id: NodeId, span: Span) -> Translated<Option<Made>> {
        let node = &self.program.terms[id];
        let (key, names) = match *node {
            Node::Block(inside) => return self.block(inside, span).map(Some),
            Node::If { .. } => ("if ( _ ) then { _ } else { _ }", vec![]),
            Node::While { .. } => ("while ( _ ) do _ done", vec![]),
            Node::Declare(name, _) => ("var _ = _", vec![name]),
            Node::DeclareProcedure { name, parameter, .. } => ("proc _ ( _ ) { _ }", vec![name, parameter]),
            Node::Call { label, procedure, .. } => ("_ : call _ ( _ )", vec![label, procedure]),
            Node::Return(label) => ("return to _", vec![label]),
            _ => return Ok(None),
        };
        let mut parts: Vec<Made> = names.into_iter().map(|name| self.name(name, span)).collect();
        for part in node.children() {
            parts.push(self.part(part, span)?);
        }
        self.form_like(key, &parts, span).map(Some)
    }

    /// The reader gives `begin d1; d2 in I end` as a block around `d1; (d2; I)`.
    fn block(&mut self, mut rest: NodeId, span: Span) -> Translated<Made> {
        let (terms, mut declarations) = (&self.program.terms, Vec::new());
        while let Node::Seq(first, second) = terms[rest]
            && terms[first].is_declaration()
        {
            declarations.push(self.part(first, span)?);
            rest = second;
        }
        let body = self.part(rest, span)?;
        match self.joined("_ ; _", &declarations)? {
            Some(declarations) => self.form_like("begin _ in _ end", &[declarations, body], span),
            None => self.form_like("begin _ end", &[body], span),
        }
    }
}
