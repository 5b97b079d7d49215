//! How a run, or the part of it that was asked for, came out, under either semantics.

use std::sync::Arc;

use crate::run::{About, Outcome, Remains};
use crate::syntax::value::Value;
use crate::timeline::Timeline;

pub struct Summary {
    pub about: Arc<About>,
    /// `None` for a run that was cut short.
    pub outcome: Option<Outcome>,
    /// Explains any outcome but a terminal one.
    pub reason: Option<String>,
    pub left: Remains,
    pub has_written: bool,
    /// What was written and has not been shown yet.
    pub output: Vec<Value>,
    /// Every choice that the run made, for a format that lists them.
    pub choices: Vec<u32>,
}

impl Summary {
    /// Of a run as far as `step`, with no choices listed.
    pub fn cut_at(timeline: &mut Timeline, step: u64, reason: String, lists_output: bool) -> Self {
        let last = timeline.at(step);
        Self {
            about: last.about().clone(),
            outcome: None,
            reason: Some(reason),
            left: last.remains(),
            has_written: last.counts().written > 0,
            output: if lists_output { timeline.output_until(step) } else { Vec::new() },
            choices: Vec::new(),
        }
    }

    pub fn has_result(&self) -> bool {
        self.outcome.is_some_and(Outcome::has_result)
    }

    pub fn last_step(&self) -> u64 {
        self.left.steps.unwrap_or(0)
    }

    pub fn spell(&self, value: &Value) -> String {
        value.spell(self.about.spelling)
    }

    pub fn state(&self) -> Vec<(String, String)> {
        self.left.state.iter().map(|(name, value)| (name.clone(), self.spell(value))).collect()
    }
}
