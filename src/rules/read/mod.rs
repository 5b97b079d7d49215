//! Text to phrases, by a rule file's own grammar. Programs and the lines of rules are read in the same way.

mod chart;
mod clauses;
mod complaint;
mod expr;
mod forest;
mod lex;
mod predict;

pub use clauses::{Reader, StandIn, Written};
pub use expr::{Expr, ExprKind};
pub use forest::{PhraseKind, Phrases};
pub use lex::{AtomKind, Lexeme, Lexer};

use super::grammar::{Class, Grammar, Sorts};
use crate::syntax::Diagnostic;
use crate::syntax::term::Span;
use chart::{Chart, Stop};
use predict::Predictor;

/// Reads many texts by one grammar, and gets quicker as it does.
pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    predictor: Predictor<'a>,
}

/// Why a text was not read.
pub struct Unread {
    pub diagnostic: Box<Diagnostic>,
    /// It has too many readings, and not too few.
    pub is_ambiguous: bool,
}

impl From<Box<Diagnostic>> for Unread {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self { diagnostic, is_ambiguous: false }
    }
}

impl<'a> Parser<'a> {
    pub fn of_rules(grammar: &'a Grammar) -> Self {
        Self::new(Lexer::of_rules(grammar))
    }

    /// For the terms of these sorts.
    pub fn of_programs(grammar: &'a Grammar, sorts: Sorts) -> Self {
        Self::new(Lexer::of_programs(grammar, sorts))
    }

    fn new(lexer: Lexer<'a>) -> Self {
        let mut predictor = Predictor::new(lexer.grammar, lexer.forms.clone());
        predictor.optional = if lexer.is_for_rules { &[] } else { &lexer.grammar.optional };
        Self { predictor, lexer }
    }

    pub fn parse(&mut self, text: &str, span: Span, class: Class, sorts: Sorts) -> Result<Phrases, Unread> {
        let lexemes = self.lexer.lex(text, span)?;
        let mut is_greedy = true;
        loop {
            let mut chart = Chart::new(&mut self.predictor, class, sorts, is_greedy);
            let (stop, roots) = match chart.read(&lexemes, true) {
                Ok(roots) => (None, roots),
                Err(stop) => (Some(stop), Vec::new()),
            };
            let ambiguous =
                |diagnostic: Diagnostic| Unread { diagnostic: diagnostic.into(), is_ambiguous: true };
            match stop {
                None => return forest::choose(&chart, roots[0], text).map_err(|it| ambiguous(*it)),
                Some(Stop::TooMuchWork) => return Err(ambiguous(forest::too_ambiguous(&chart, span, text))),
                // The nearest form could not use the further tokens after all.
                Some(Stop::At(_)) if chart.has_been_greedy => is_greedy = false,
                Some(Stop::At(at)) => {
                    let attempt = complaint::Attempt { text, span, class, sorts, lexemes: &lexemes };
                    return Err(Box::new(attempt.no_reading(self, at)).into());
                }
            }
        }
    }
}
