//! A rule's side conditions, with the terms and states of one use of it for the metavariables.

use super::formula::Setter;
use crate::rules::{Expr, Kind, Record, placed};
use crate::run::Part;
use crate::syntax::term::{NodeId, Span};
use crate::syntax::text::plain_capitals;

/// A piece of a condition as one term, and taken apart if it holds a state or the name of a function.
struct Piece {
    node: NodeId,
    apart: Option<Vec<Part>>,
}

impl Setter<'_> {
    /// In the rule's order. Of an attempt that failed, only those that were found to hold.
    pub fn conditions(&mut self, record: Record) -> Vec<Vec<Part>> {
        let clause = record.clause();
        let undone = if record.result().is_some() { &[] } else { &clause.purposes[record.at()..] };
        let lines = clause.written.premises.iter().chain(&clause.written.conditions).filter(|line| {
            matches!(line.role(), Some(Kind::Condition(_)))
                && undone.iter().all(|it| it.line.span != line.span)
        });
        lines.filter_map(|line| self.piece(record, line)?.apart).collect()
    }

    /// `None` if some metavariable has no term.
    fn piece(&mut self, record: Record, expr: &Expr) -> Option<Piece> {
        let grammar = self.view.heap.grammar();
        let Some((form, kind)) = expr.form().filter(|(_, kind)| *kind != Kind::Plug) else {
            if expr.variable().is_none() && expr.form().is_none() {
                return Some(Piece { node: self.view.instance(record, expr), apart: None });
            }
            let value = record.value_of(expr)?;
            return Some(Piece { node: self.view.term(value), apart: self.apart(value, None, 1) });
        };
        let pieces: Vec<Piece> =
            expr.parts.iter().map(|part| self.piece(record, part)).collect::<Option<_>>()?;
        let nodes: Vec<_> =
            pieces.iter().zip(&*expr.parts).map(|(it, part)| (it.node, part.is_bracketed)).collect();
        let node = placed(grammar, &mut self.view.terms, form, &nodes, Span::default());
        if !matches!(kind, Kind::Condition(_) | Kind::Function) && pieces.iter().all(|it| it.apart.is_none())
        {
            return Some(Piece { node, apart: None });
        }
        let (mut parts, mut places) = (Vec::new(), pieces.into_iter().zip(self.view.terms[node].children()));
        for item in &grammar.form(form).shape.items {
            if item.is_spaced {
                Part::add_symbols(&mut parts, " ");
            }
            let Some(token) = &item.token else {
                parts.extend(match places.next()? {
                    (Piece { apart: None, .. }, set) => vec![Part::Term(set)],
                    (Piece { apart: Some(inner), node }, set) if node == set => inner,
                    (Piece { apart: Some(inner), .. }, _) => {
                        [vec![Part::symbols("(")], inner, vec![Part::symbols(")")]].concat()
                    }
                });
                continue;
            };
            // As the sheet of rules spells it.
            let is_bundled = self.view.setup.definition.is_bundled();
            Part::add_symbols(&mut parts, &if is_bundled { plain_capitals(token) } else { token.into() });
        }
        Some(Piece { node, apart: Some(parts) })
    }
}
