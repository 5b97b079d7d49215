//! How a run, or the part of it that was asked for, came out.

use crate::semantics::{Machine, Outcome};
use crate::syntax::value::Value;

pub struct Summary {
    /// The last configuration.
    pub machine: Machine,
    /// `None` for a run that was cut short.
    pub outcome: Option<Outcome>,
    /// Explains any outcome but a terminal one.
    pub reason: Option<String>,
    /// What was written and has not been shown yet.
    pub output: Vec<Value>,
}

impl Summary {
    pub fn has_result(&self) -> bool {
        matches!(self.outcome, Some(Outcome::Terminal | Outcome::Abrupt))
    }

    /// Whether the program means a function from input to output, whatever state it leaves.
    pub fn means_its_streams(&self) -> bool {
        self.machine.code.dialect.shows_streams
    }

    pub fn spell(&self, value: &Value) -> String {
        value.spell(self.machine.code.language)
    }

    pub fn state(&self) -> Vec<(String, String)> {
        self.machine.result().into_iter().map(|(name, value)| (name, self.spell(&value))).collect()
    }
}
