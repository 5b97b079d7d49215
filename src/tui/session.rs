//! One program's run, and the step that is being looked at.

use std::cell::OnceCell;

use super::fork::Fork;
use crate::load::Loaded;
use crate::run::{About, Halt, Here, Ordinals, Probe, Step};
use crate::syntax::term::Span;
use crate::timeline::Timeline;

/// Steps computed beyond the one shown, so that a short run's length and fate are known from the start.
const LOOKAHEAD: u64 = 100_000;

pub struct Session {
    pub loaded: Loaded,
    pub timeline: Timeline,
    pub here: Here,
    /// The step that led here.
    pub arrival: Option<Step>,
    /// The furthest step shown so far.
    pub visited: u64,
    /// The expressions that State shows at every step.
    pub displays: Vec<Probe>,
    ordinals: OnceCell<Ordinals>,
    fork: OnceCell<Option<Fork>>,
}

impl Session {
    pub fn new(loaded: Loaded) -> Self {
        let mut timeline = timeline_of(&loaded);
        let mut session = Self {
            here: timeline.at(0),
            timeline,
            ordinals: OnceCell::new(),
            fork: OnceCell::new(),
            loaded,
            arrival: None,
            visited: 0,
            displays: Vec::new(),
        };
        session.show(0);
        session
    }

    /// Starts again from step 0, after a change to the settings that leaves any edits in their places.
    pub fn restart(&mut self) {
        let earlier = std::mem::replace(&mut self.timeline, timeline_of(&self.loaded));
        self.timeline.inherit_edits(&earlier);
        self.show_again(&self.displays.clone());
        self.visited = 0;
        self.show(0);
    }

    /// Starts again from step 0, with no edits and only the choices of the command line.
    pub fn start_afresh(&mut self) {
        let displays = std::mem::take(&mut self.displays);
        *self = Self::new(self.loaded.clone());
        self.show_again(&displays);
    }

    /// Displays those of the expressions that still make sense in this program.
    pub fn show_again(&mut self, displays: &[Probe]) {
        self.displays = displays.iter().filter_map(|display| self.probe(&display.text).ok()).collect();
    }

    pub fn about(&self) -> &About {
        self.loaded.about()
    }

    pub fn ordinals(&self) -> &Ordinals {
        self.ordinals.get_or_init(|| Ordinals::new(&self.loaded.program.terms, self.loaded.program.root))
    }

    /// The steps from here, if there are several.
    pub fn fork(&self) -> Option<&Fork> {
        self.fork.get_or_init(|| Fork::of(self)).as_ref()
    }

    pub fn step(&self) -> u64 {
        self.here.steps()
    }

    /// Moves to `step`, or as near as has been computed.
    pub fn show(&mut self, step: u64) {
        self.timeline.explore(step.saturating_add(LOOKAHEAD), &mut Vec::new());
        self.timeline.go_on(step);
        self.fork.take();
        let step = step.min(self.timeline.reached());
        self.here = self.timeline.at(step.saturating_sub(1));
        self.arrival = (step > 0).then(|| self.here.step(&self.loaded.source).ok()).flatten();
        self.visited = self.visited.max(self.step()).min(self.timeline.reached());
    }

    /// Why the run stops, if it stops here.
    pub fn halt(&self) -> Option<Halt> {
        self.timeline.stop().filter(|stop| stop.step == self.step()).map(|stop| stop.halt)
    }

    /// Whether the run has been proved to loop, and its big-step tree thereby to have no end.
    pub fn tree_loops(&self) -> bool {
        self.about().trees_count_steps && self.timeline.repeat().is_some()
    }

    /// The earlier step that had this configuration, once the run is going round.
    pub fn original(&self) -> Option<u64> {
        self.timeline.repeat()?.original_of(self.step())
    }

    /// Moves to the end as far as it is known, which for a run that loops is its first repeat. Never moves back.
    pub fn show_end(&mut self) {
        self.show(self.timeline.end().map_or(self.timeline.reached(), |end| end.step).max(self.step()));
    }

    /// The last step that there is reason to list or plot.
    pub fn last_known(&self) -> u64 {
        self.timeline.end().map_or(self.timeline.reached(), |_| self.extent())
    }

    /// The first line from this one on that has a step, by its number and its span.
    pub fn stops_from(&self, line: usize) -> Result<(usize, Span), String> {
        let source = &self.loaded.source;
        let next = (1..=source.line_count())
            .contains(&line)
            .then(|| self.here.first_step_from(source.line_span(line).start));
        let line = next
            .flatten()
            .map(|byte| source.line_of(byte as usize))
            .ok_or_else(|| format!("Nothing runs on line {line} or below it."))?;
        Ok((line, source.line_span(line)))
    }

    pub fn probe(&self, expression: &str) -> Result<Probe, String> {
        self.here.probe(expression, &self.loaded.program).map_err(|why| format!("Cannot read that: {why}"))
    }

    pub fn condition(&self, text: &str) -> Result<Probe, String> {
        let probe = self.probe(text)?;
        if probe.is_a_number {
            Err(format!("{text} is a number. Compare it, as in {text} > 0."))
        } else {
            Ok(probe)
        }
    }

    /// The last step that the timeline bar spans.
    pub fn extent(&self) -> u64 {
        self.timeline.end().map_or(self.visited, |end| end.step.max(self.visited))
    }
}

fn timeline_of(loaded: &Loaded) -> Timeline {
    Timeline::new(loaded.start()).with_samples()
}
