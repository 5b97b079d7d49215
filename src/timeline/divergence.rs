//! Proves divergence by finding a configuration that comes back, in constant memory.
//!
//! The run watches for one remembered configuration, which is renewed each time the run doubles in length (Brent's
//! method). That finds the length of the cycle, and a binary search then finds where it begins.

use super::{End, Timeline};
use crate::run::{Anchor, Configuration, Halt};
use crate::syntax::value::Value;

/// How far past the step limit a run may go to find out whether it had already begun to repeat.
const LAST_LOOK: u64 = 1 << 21;

#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    /// A step whose configuration comes back.
    through: u64,
    length: u64,
}

impl Cycle {
    /// The step by which a run has done all that it will ever do after `step`.
    ///
    /// The first repeat is too early a start for this: it is one of terms, and may stand on another line.
    pub fn lap_after(self, step: u64) -> u64 {
        step.max(self.through).saturating_add(self.length)
    }
}

#[derive(Debug)]
pub struct LoopSearch {
    /// With its step.
    anchor: Option<(u64, Anchor)>,
    start: u64,
    renewal: u64,
}

/// A search that watches for nothing.
impl Default for LoopSearch {
    fn default() -> Self {
        Self { anchor: None, start: 0, renewal: u64::MAX }
    }
}

impl LoopSearch {
    /// Looks for a cycle that begins at `start` or later.
    pub fn from_step(start: u64) -> Self {
        Self { anchor: None, start, renewal: start }
    }

    pub fn run(
        &mut self,
        here: &mut dyn Configuration,
        effort: u64,
        output: &mut Vec<Value>,
    ) -> Result<Option<Cycle>, Halt> {
        let step = here.steps();
        if step >= self.renewal {
            self.anchor = Some((step, here.anchor()));
            self.renewal = step.saturating_add((step - self.start).max(1));
        }
        let anchor = self.anchor.as_mut().map(|(_, anchor)| anchor);
        let has_returned = here.run_watching(effort.min(self.renewal - step), anchor, output)?;
        let met = self.anchor.as_ref().filter(|_| has_returned);
        Ok(met.map(|&(through, _)| Cycle { through, length: here.steps() - through }))
    }
}

/// The cycle that this configuration lies on, if it is no longer than the run so far and can be found quickly.
pub fn cycle_through(start: &dyn Configuration) -> Option<Cycle> {
    let mut here = start.duplicate();
    let mut search = LoopSearch { anchor: Some((start.steps(), start.anchor())), ..LoopSearch::default() };
    while here.steps() - start.steps() < start.steps() && here.effort() - start.effort() < LAST_LOOK {
        let effort = (2 * start.steps() - here.steps()).min(super::SLICE);
        if let Some(cycle) = search.run(&mut *here, effort, &mut Vec::new()).ok()? {
            return Some(cycle);
        }
    }
    None
}

impl Timeline {
    /// Once a configuration comes back, every later one does, so the first can be found by halving.
    pub(super) fn first_repeat(&mut self, cycle: Cycle) -> End {
        let (mut earliest, mut first) =
            (self.search.as_ref().map_or(0, |search| search.start), cycle.through);
        while earliest < first {
            let middle = earliest + (first - earliest) / 2;
            if self.replay_to(middle).is_same(&*self.replay_to(middle + cycle.length)) {
                first = middle;
            } else {
                earliest = middle + 1;
            }
        }
        let again = first + cycle.length;
        End { step: again, halt: Halt::Loops { first, again, has_choices: self.has_choices() } }
    }
}
