//! How a run, or the part of it that was asked for, came out, under either semantics.

use crate::semantics::{Dialect, Machine, Outcome};
use crate::syntax::language::Language;
use crate::syntax::value::Value;

pub struct Summary {
    pub language: Language,
    /// `None` for a run that was cut short.
    pub outcome: Option<Outcome>,
    /// Explains any outcome but a terminal one.
    pub reason: Option<String>,
    pub left: Remains,
    pub has_written: bool,
    /// What was written and has not been shown yet.
    pub output: Vec<Value>,
}

/// What a run has come to.
pub struct Remains {
    /// `None` under the natural semantics, which has no steps.
    pub steps: Option<u64>,
    pub state: Vec<(String, Value)>,
    pub value: Option<Value>,
    pub unread: Vec<Value>,
}

impl Remains {
    pub fn of(machine: &Machine) -> Self {
        let (value, unread) = (machine.value().cloned(), machine.unread_input().cloned().collect());
        Self { steps: Some(machine.steps()), state: machine.result(), value, unread }
    }
}

impl Summary {
    pub fn has_result(&self) -> bool {
        self.outcome.is_some_and(Outcome::has_result)
    }

    /// Whether the program means a function from input to output, whatever state it leaves.
    pub fn means_its_streams(&self) -> bool {
        Dialect::of(self.language).shows_streams
    }

    pub fn last_step(&self) -> u64 {
        self.left.steps.unwrap_or(0)
    }

    pub fn spell(&self, value: &Value) -> String {
        value.spell(self.language)
    }

    pub fn state(&self) -> Vec<(String, String)> {
        self.left.state.iter().map(|(name, value)| (name.clone(), self.spell(value))).collect()
    }
}
