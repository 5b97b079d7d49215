//! Steps to any step. History is never recorded: it is replayed from checkpoints. Knows nothing of languages.

mod checkpoints;
mod divergence;

use std::sync::Arc;

use crate::semantics::{Code, Halt, Machine};
use crate::syntax::value::Value;
use checkpoints::Checkpoints;
use divergence::LoopSearch;

/// The work, in plain steps, after which a long job hands control back.
pub const SLICE: u64 = 1 << 17;

/// The last step of a run, and why there is no other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct End {
    pub step: u64,
    pub halt: Halt,
}

#[derive(Debug)]
pub struct Timeline {
    /// The furthest configuration computed.
    frontier: Machine,
    checkpoints: Checkpoints,
    search: Option<LoopSearch>,
    end: Option<End>,
}

impl Timeline {
    pub fn new(code: &Arc<Code>) -> Self {
        Self::with_budget(code, checkpoints::BUDGET, checkpoints::SPACING)
    }

    /// With checkpoints `spacing` apart in effort, until they need more than `bytes`.
    pub fn with_budget(code: &Arc<Code>, bytes: usize, spacing: u64) -> Self {
        let frontier = Machine::new(code);
        let checkpoints = Checkpoints::new(&frontier.now, bytes, spacing);
        Self { search: Some(LoopSearch::starting_at(&frontier.now)), frontier, checkpoints, end: None }
    }

    /// Lets the run go on through configurations that repeat.
    pub fn ignoring_loops(self) -> Self {
        Self { search: None, ..self }
    }

    pub fn code(&self) -> &Arc<Code> {
        &self.frontier.code
    }

    pub fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    /// The last step known to exist.
    pub fn reached(&self) -> u64 {
        self.end.as_ref().map_or(self.frontier.steps(), |end| end.step)
    }

    /// Runs on towards `target` for one slice of work, and says whether it got there or to the end.
    ///
    /// What is written on the way joins `output`. A repeat is noticed some steps late, so the end may turn out to lie
    /// before steps that were reached: `at(end.step).now.written` counts the output that belongs to the run.
    pub fn explore(&mut self, target: u64, output: &mut Vec<Value>) -> bool {
        let last_step = self.code().settings.limits.last_step();
        let pause = self.frontier.now.effort() + SLICE;
        while self.end.is_none() {
            let now = &self.frontier.now;
            if now.steps >= last_step {
                self.end = Some(self.end_at_limit());
            } else if now.steps >= target {
                break;
            } else if now.effort() >= pause {
                return false;
            } else {
                let effort = (target.min(last_step) - now.steps).min(self.checkpoints.effort_until_next(now));
                self.run_frontier(effort.min(SLICE), output);
            }
        }
        true
    }

    /// Explores until `target` or the end is reached, however long that takes.
    pub fn reach(&mut self, target: u64) {
        while !self.explore(target, &mut Vec::new()) {}
    }

    fn run_frontier(&mut self, effort: u64, output: &mut Vec<Value>) {
        let mut idle = LoopSearch::default();
        let ran = self.search.as_mut().unwrap_or(&mut idle).run(&mut self.frontier, effort, output);
        self.checkpoints.offer(&self.frontier.now);
        match ran {
            Ok(None) => {}
            Ok(Some(cycle)) => self.end = Some(self.first_repeat(cycle)),
            Err(halt) => self.end = Some(End { step: self.frontier.steps(), halt }),
        }
    }

    fn end_at_limit(&mut self) -> End {
        let step = self.frontier.steps();
        if let Err(halt) = self.frontier.clone().step() {
            return End { step, halt };
        }
        let cycle = self.search.as_ref().and_then(|_| divergence::cycle_through(&self.frontier));
        let repeat = cycle.map(|cycle| self.first_repeat(cycle)).filter(|repeat| repeat.step <= step);
        repeat.unwrap_or(End { step, halt: Halt::TooManySteps })
    }

    /// The configuration at `step`, or at the last step reached if that is earlier.
    pub fn at(&mut self, step: u64) -> Machine {
        self.replay_to(step.min(self.reached()))
    }

    fn replay_to(&mut self, step: u64) -> Machine {
        let Machine { code, input, now } = &self.frontier;
        let nearest = if step >= now.steps { now } else { self.checkpoints.nearest(step) };
        let mut machine = Machine { code: Arc::clone(code), input: Arc::clone(input), now: nearest.clone() };
        // Closing in by eighths leaves a trail, so that the steps just before this one are quick to reach.
        while machine.steps() < step {
            let (effort, distance) = (machine.now.effort(), step - machine.steps());
            let halfway = if distance < 64 { step } else { step - distance / 8 };
            while machine.steps() < halfway {
                if machine.run(halfway - machine.steps()).is_err() {
                    return machine;
                }
            }
            self.checkpoints.offer_near(&machine.now, machine.now.effort() - effort);
        }
        machine
    }

    /// Adds to the input, and lets a run that was waiting for it go on.
    pub fn supply_input(&mut self, values: impl IntoIterator<Item = Value>) {
        Arc::make_mut(&mut self.frontier.input).extend(values);
        self.end.take_if(|end| end.halt.wants_input());
    }
}
