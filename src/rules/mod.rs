//! A semantics as a file of rules: its notation, and the engine that runs it. Knows no language.

mod assemble;
pub mod bundled;
mod choice;
mod compile;
mod configuration;
mod definition;
mod explore;
mod gather;
mod grammar;
mod heap;
mod naming;
mod notation;
mod program;
pub mod random;
mod read;
mod search;
mod setup;
mod showing;
mod solve;
#[cfg(test)]
mod tests;
mod transfers;
pub mod view;

pub use choice::{MOST_COUNTED, Wish};
pub use compile::{Clause, ClauseId, RuleName};
pub use configuration::Configuration;
pub use definition::Definition;
pub use explore::{Cut, Explorer};
pub use grammar::{FormId, Kind, placed};
pub use heap::{Excess, Heap, Origin, Term};
pub use program::{highlight, read_program, words_used};
pub use read::Expr;
pub use search::{End, Feed, Search};
pub use setup::Setup;
pub use solve::{Reason, Record, Recording, Solution, Stop};

use crate::syntax::{Diagnostic, Source};

/// What is wrong with a rule file, or with one that it extends.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub source: Box<Source>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Refusal {
    fn of(source: &Source, diagnostic: Diagnostic) -> Self {
        Self { source: Box::new(source.clone()), diagnostics: vec![diagnostic] }
    }
}
