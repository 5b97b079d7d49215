//! Steps to any step. History is never recorded: it is replayed from checkpoints. Knows nothing of languages.

mod checkpoints;
mod divergence;
mod edits;
mod motion;
mod repeat;
mod samples;
mod search;

use std::sync::Arc;

pub use edits::{Change, Undone};
pub use motion::{Motion, Plan};
pub use repeat::Repeat;
pub use search::{Direction, Search, Searched};

use crate::run::{Halt, Here, Outside};
use crate::syntax::value::Value;
use checkpoints::Checkpoints;
use divergence::{Cycle, LoopSearch};
use samples::Samples;

/// The work, in plain steps, after which a long job hands control back.
pub const SLICE: u64 = 1 << 17;

/// The last step of a run, and why there is no other, or none that is new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct End {
    pub step: u64,
    pub halt: Halt,
}

#[derive(Debug)]
pub struct Timeline {
    /// The furthest configuration computed.
    frontier: Here,
    checkpoints: Checkpoints,
    search: Option<LoopSearch>,
    samples: Option<Samples>,
    /// Each edit or other choice, with what was in force before it.
    undone: Vec<(Undone, Outside)>,
    end: Option<End>,
    /// The cycle that the run has been proved to go round.
    cycle: Option<Cycle>,
    /// The furthest step that has been asked for even if it lies past a repeat.
    wanted: u64,
}

impl Timeline {
    pub fn new(start: impl Into<Here>) -> Self {
        Self::with_budget(start, checkpoints::BUDGET, checkpoints::SPACING)
    }

    /// With checkpoints `spacing` apart in effort, until they need more than `bytes`.
    pub fn with_budget(start: impl Into<Here>, bytes: usize, spacing: u64) -> Self {
        let frontier = start.into();
        let checkpoints = Checkpoints::new(&*frontier, bytes, spacing);
        Self {
            search: Some(LoopSearch::from_step(0)),
            frontier,
            checkpoints,
            samples: None,
            undone: Vec::new(),
            end: None,
            cycle: None,
            wanted: 0,
        }
    }

    /// Lets the run go on through configurations that repeat.
    pub fn ignoring_loops(self) -> Self {
        Self { search: None, ..self }
    }

    /// Also keeps what plots need.
    pub fn with_samples(self) -> Self {
        Self { samples: Some(Samples::starting_at(&*self.frontier)), ..self }
    }

    pub fn samples(&self) -> Option<&Samples> {
        self.samples.as_ref()
    }

    pub fn step_limit(&self) -> u64 {
        self.frontier.step_limit()
    }

    pub fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    /// The last step known to exist.
    pub fn reached(&self) -> u64 {
        let computed = self.frontier.steps();
        self.end.as_ref().map_or(computed, |end| end.step.max(self.wanted.min(computed)))
    }

    /// Runs on towards `target` for one slice of work, and says whether it got there or to the end.
    ///
    /// What is written on the way joins `output`. A repeat is noticed some steps late, so the end may turn out to lie
    /// before steps that were reached: `at(end.step).counts().written` counts the output that belongs to the run.
    pub fn explore(&mut self, target: u64, output: &mut Vec<Value>) -> bool {
        let last_step = self.step_limit();
        let pause = self.frontier.effort() + SLICE;
        while self.end.is_none() {
            let now = &*self.frontier;
            if now.steps() >= last_step {
                self.end = Some(self.end_at_limit());
            } else if now.steps() >= target {
                break;
            } else if now.effort() >= pause {
                return false;
            } else {
                self.run_frontier(target.min(last_step), output);
            }
        }
        true
    }

    /// Explores until `target` or the end is reached, however long that takes.
    pub fn reach(&mut self, target: u64) {
        while !self.explore(target, &mut Vec::new()) {}
    }

    /// Runs towards `target`, no further than to the next checkpoint or sample.
    fn run_frontier(&mut self, target: u64, output: &mut Vec<Value>) {
        let now = &*self.frontier;
        let pause = target.min(self.samples.as_ref().map_or(u64::MAX, Samples::next_step));
        let effort = (pause - now.steps()).min(self.checkpoints.effort_until_next(now)).min(SLICE);
        let mut idle = LoopSearch::default();
        let search = self.search.as_mut().filter(|_| self.cycle.is_none()).unwrap_or(&mut idle);
        let ran = search.run(&mut *self.frontier, effort, output);
        self.checkpoints.offer(&*self.frontier);
        self.samples.iter_mut().for_each(|samples| samples.offer(&*self.frontier));
        match ran {
            Ok(None) => {}
            Ok(Some(cycle)) => (self.end, self.cycle) = (Some(self.first_repeat(cycle)), Some(cycle)),
            Err(halt) => self.end = Some(End { step: self.frontier.steps(), halt }),
        }
    }

    fn end_at_limit(&mut self) -> End {
        let step = self.frontier.steps();
        if let Some(halt) = self.frontier.halt() {
            return End { step, halt };
        }
        let cycle = self.search.as_ref().and_then(|_| divergence::cycle_through(&*self.frontier));
        let repeat = cycle.map(|cycle| self.first_repeat(cycle)).filter(|repeat| repeat.step <= step);
        self.cycle = cycle.filter(|_| repeat.is_some());
        repeat.unwrap_or(End { step, halt: Halt::TooManySteps(self.step_limit()) })
    }

    /// The configuration at `step`, or at the last step reached if that is earlier.
    pub fn at(&mut self, step: u64) -> Here {
        self.replay_to(step.min(self.reached()))
    }

    fn replay_to(&mut self, step: u64) -> Here {
        let nearest =
            if step >= self.frontier.steps() { &*self.frontier } else { self.checkpoints.nearest(step) };
        let mut here = nearest.duplicate();
        here.outside_mut().clone_from(self.frontier.outside());
        // Closing in by eighths leaves a trail, so that the steps just before this one are quick to reach.
        while here.steps() < step {
            let (effort, distance) = (here.effort(), step - here.steps());
            let halfway = if distance < 64 { step } else { step - distance / 8 };
            while here.steps() < halfway {
                if here.run(halfway - here.steps()).is_err() {
                    return here;
                }
            }
            self.checkpoints.offer_near(&*here, here.effort() - effort);
        }
        here
    }

    /// All that has been written by `step`, which takes a replay from the start.
    pub fn output_until(&mut self, step: u64) -> Vec<Value> {
        let (mut here, mut output) = (self.at(0), Vec::new());
        while here.steps() < step && here.run_watching(step - here.steps(), None, &mut output).is_ok() {}
        output
    }

    /// Says that no more input will come, and lets a run that was waiting for it find that out.
    pub fn close_input(&mut self) {
        self.frontier.outside_mut().input_is_open = false;
        self.supply_input([]);
    }

    /// Adds to the input, and lets a run that was waiting for it go on.
    pub fn supply_input(&mut self, values: impl IntoIterator<Item = Value>) {
        Arc::make_mut(&mut self.frontier.outside_mut().input).extend(values);
        self.end.take_if(|end| end.halt.wants_input());
    }
}
