//! One program's run, and the step that is being looked at.

use std::sync::Arc;

use crate::load::Loaded;
use crate::semantics::{Code, Event, Halt, Machine};
use crate::timeline::Timeline;

/// Steps computed beyond the one shown, so that a short run's length and fate are known from the start.
const LOOKAHEAD: u64 = 100_000;

pub struct Session {
    pub loaded: Loaded,
    pub timeline: Timeline,
    pub here: Machine,
    /// The step that led here.
    pub arrival: Option<Event>,
    /// The furthest step shown so far.
    pub visited: u64,
}

impl Session {
    pub fn new(loaded: Loaded) -> Self {
        let mut timeline = Timeline::new(&Code::compile(&loaded.program, &loaded.settings));
        let mut session = Self { here: timeline.at(0), timeline, loaded, arrival: None, visited: 0 };
        session.show(0);
        session
    }

    /// Starts again from step 0, after a change to the settings.
    pub fn restart(&mut self) {
        self.timeline = Timeline::new(&Code::compile(&self.loaded.program, &self.loaded.settings));
        self.visited = 0;
        self.show(0);
    }

    pub fn code(&self) -> &Arc<Code> {
        self.timeline.code()
    }

    pub fn step(&self) -> u64 {
        self.here.steps()
    }

    /// Moves to `step`, or as near as has been computed.
    pub fn show(&mut self, step: u64) {
        self.timeline.explore(step.saturating_add(LOOKAHEAD), &mut Vec::new());
        let step = step.min(self.timeline.reached());
        self.here = self.timeline.at(step.saturating_sub(1));
        self.arrival = (step > 0).then(|| self.here.step().ok()).flatten();
        self.visited = self.visited.max(step).min(self.timeline.reached());
    }

    /// Why the run stops, if it stops here.
    pub fn halt(&self) -> Option<&Halt> {
        self.timeline.end().filter(|end| end.step == self.step()).map(|end| &end.halt)
    }

    /// The last step that the timeline bar spans.
    pub fn extent(&self) -> u64 {
        self.timeline.end().map_or(self.visited, |end| end.step)
    }
}
