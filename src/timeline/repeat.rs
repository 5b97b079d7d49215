//! Going on past a repeat. It settles how the run comes out, but there are still steps after it.

use super::{End, SLICE, Timeline};
use crate::run::Halt;

/// The first two steps at which one configuration stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub first: u64,
    pub again: u64,
}

impl Repeat {
    /// The first step that has the configuration of `step`, if that is an earlier one.
    pub fn original_of(self, step: u64) -> Option<u64> {
        (step >= self.again).then(|| self.first + (step - self.first) % (self.again - self.first))
    }
}

impl Timeline {
    pub fn repeat(&self) -> Option<Repeat> {
        let Halt::Loops { first, again, .. } = self.end.as_ref()?.halt else { return None };
        Some(Repeat { first, again })
    }

    /// The step that no other follows, once it is reached. Past a repeat, only the limit makes one.
    pub fn stop(&self) -> Option<End> {
        let step = self.reached();
        match self.repeat() {
            Some(_) => (step >= self.step_limit())
                .then_some(End { step, halt: Halt::TooManySteps(self.step_limit()) }),
            None => self.end.clone(),
        }
    }

    /// As [`Timeline::explore`], but through any repeat.
    pub fn go_on(&mut self, target: u64) -> bool {
        let target = target.min(self.step_limit());
        self.wanted = self.wanted.max(target);
        if self.cycle.is_none() && !self.explore(target, &mut Vec::new()) {
            return false;
        }
        let pause = self.frontier.effort() + SLICE;
        while self.cycle.is_some() && self.frontier.steps() < target {
            if self.frontier.effort() >= pause {
                return false;
            }
            self.run_frontier(target, &mut Vec::new());
        }
        true
    }
}
