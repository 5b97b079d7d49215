//! Stepping and seeking.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::names::{State, lasting_id};
use crate::run::{Here, Outcome, Reach};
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
    here: Here,
}

// These are promised too, and a trait object would hide them.
impl UnwindSafe for Run {}
impl RefUnwindSafe for Run {}

impl Run {
    pub(super) fn new(start: Here) -> Self {
        let mut timeline = Timeline::new(start);
        let mut run = Self { here: timeline.at(0), timeline };
        run.seek(0);
        run
    }

    /// Takes one step, and names its rules as JSON does, conclusion first. `None` at the end of the run.
    pub fn step(&mut self) -> Option<Vec<&'static str>> {
        let derivation = self.here.derive(Reach::Whole).ok().filter(|_| self.outcome().is_none())?;
        let rules = derivation.rules().iter().map(|rule| lasting_id(rule)).collect();
        self.here = derivation.into_next();
        self.look_past(self.position());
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
        let shown = self.here.show(Reach::Whole, Some(0));
        Some(shown.formula.printer().text(shown.term?))
    }

    /// The variables that are visible here.
    pub fn state(&self) -> State {
        self.here.state().bindings.into_iter().collect()
    }

    /// The result of an expression that has finished.
    pub fn value(&self) -> Option<String> {
        self.here.value().map(|value| value.spell(self.here.about().spelling))
    }

    /// How the run ends, if it ends here.
    pub fn outcome(&self) -> Option<Outcome> {
        self.timeline.end().filter(|end| end.step <= self.position()).map(|end| end.halt.outcome())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_can_go_to_another_thread() {
        fn position(run: &(impl Send + Sync + UnwindSafe + RefUnwindSafe + std::borrow::Borrow<Run>)) -> u64 {
            std::thread::scope(|scope| scope.spawn(|| run.borrow().position()).join().unwrap())
        }
        let mut run = crate::Program::parse("x := 1; skip").unwrap().run(&crate::Options::new());
        let rules: Option<Vec<&'static str>> = run.step();
        assert_eq!((rules, position(&run)), (Some(vec!["comp2", "assign"]), 1));
    }
}
