//! Stepping and seeking.

use super::State;
use crate::semantics::{Code, Machine, Outcome, Reach, Settings};
use crate::syntax::{Printer, term};
use crate::timeline::Timeline;

/// A program's reduction, at one of its configurations.
///
/// ```
/// use whilst::{Options, Outcome, Program};
///
/// let mut run = Program::parse("x := 0; while true do x := 1 - x")?.run(&Options::new());
/// assert_eq!(run.seek(1_000), 7);
/// assert_eq!(run.outcome(), Some(Outcome::Loops));
///
/// run.seek(1);
/// assert_eq!(run.term().as_deref(), Some("while true do x := 1 - x"));
/// assert_eq!(run.outcome(), None);
/// # Ok::<(), whilst::ParseError>(())
/// ```
#[derive(Debug)]
pub struct Run {
    timeline: Timeline,
    here: Machine,
}

impl Run {
    pub(super) fn new(program: &term::Program, settings: &Settings) -> Self {
        let mut timeline = Timeline::new(&Code::compile(program, settings));
        let mut run = Self { here: timeline.at(0), timeline };
        run.seek(0);
        run
    }

    /// Takes one step, and names its rules as JSON does, conclusion first. `None` at the end of the run.
    pub fn step(&mut self) -> Option<Vec<&'static str>> {
        let derivation = self.here.derive(Reach::Whole).ok().filter(|_| self.outcome().is_none())?;
        self.look_past(derivation.next.steps());
        let rules = derivation.rules().into_iter().map(|rule| rule.id()).collect();
        self.here = derivation.next;
        Some(rules)
    }

    /// Goes to a step, forward or back, or to the end if that comes first. Gives the step that it came to.
    pub fn seek(&mut self, step: u64) -> u64 {
        self.look_past(step);
        self.here = self.timeline.at(step);
        self.position()
    }

    /// A repeat is noticed by three times the step at which it happens, so looking that far keeps the end exact.
    fn look_past(&mut self, step: u64) {
        self.timeline.reach(step.saturating_add(1).saturating_mul(3));
    }

    /// How many steps lie behind this configuration.
    pub fn position(&self) -> u64 {
        self.here.steps()
    }

    /// The term that remains, on one line. `None` when only a state or a value is left.
    pub fn term(&self) -> Option<String> {
        let configuration = self.here.configuration(Reach::Whole);
        Some(Printer::new(&configuration.terms, self.here.code.language).text(configuration.term?))
    }

    /// The variables that are visible here.
    pub fn state(&self) -> State {
        self.here.state(None).bindings.into_iter().collect()
    }

    /// The result of an expression that has finished.
    pub fn value(&self) -> Option<String> {
        self.here.value().map(|value| value.spell(self.here.code.language))
    }

    /// How the run ends, if it ends here.
    pub fn outcome(&self) -> Option<Outcome> {
        self.timeline.end().filter(|end| end.step <= self.position()).map(|end| end.halt.outcome())
    }
}
