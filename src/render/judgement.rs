//! One judgement on a line.

use std::fmt;

use crate::run::{Formula, Part};

/// The judgement around its first term, which can be cut to make room.
pub struct Phrasing {
    before: String,
    pub term: String,
    after: String,
}

impl Phrasing {
    /// `budget` bounds the nodes printed of each term.
    pub fn new(judgement: &Formula, budget: usize) -> Self {
        let parts = &judgement.parts;
        let first = parts.iter().position(|part| part.term().is_some()).unwrap_or(parts.len());
        let (before, rest) = parts.split_at(first);
        let (term, after) = rest.split_at(rest.len().min(1));
        let text = |parts| Part::join(parts, judgement.printer().budget(budget));
        Self { before: text(before), term: text(term), after: text(after) }
    }
}

impl fmt::Display for Phrasing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}{}", self.before, self.term, self.after)
    }
}
