//! One big-step judgement in words and symbols.

use std::fmt;

use crate::semantics::{Judgement, Tree};
use crate::syntax::Printer;

/// The parts of ⟨S, σ⟩ → σ′, or of ρ ⊢ e ⇒ v. `?` stands for a result that the run never came to.
pub struct Phrasing {
    pub term: String,
    before: String,
    after: String,
    is_expression: bool,
}

impl Phrasing {
    /// `budget` bounds the nodes printed of the term.
    pub fn new(tree: &Tree, judgement: &Judgement, budget: usize) -> Self {
        let after = judgement.after.as_ref().map(|after| match (&after.value, &after.abrupt) {
            (Some(value), _) => value.clone(),
            (_, Some(abrupt)) => format!("({}, {abrupt})", after.state),
            _ => after.state.to_string(),
        });
        Self {
            term: Printer::new(tree.terms(), tree.language()).budget(budget).text(judgement.term),
            before: judgement.before.to_string(),
            after: after.unwrap_or_else(|| "?".into()),
            is_expression: tree.terms().is_expression(judgement.term),
        }
    }
}

impl fmt::Display for Phrasing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { term, before, after, .. } = self;
        if self.is_expression {
            write!(out, "{before} ⊢ {term} ⇒ {after}")
        } else {
            write!(out, "⟨{term}, {before}⟩ → {after}")
        }
    }
}
