//! What a search looks for.

use crate::semantics::{
    Code, Event, Extent, Halt, Location, Machine, PointId, Probe, Reach, Rule, Sieve, Slot,
};
use crate::syntax::term::Name;

/// What deriving a step in full costs, in plain steps.
const EFFORT_OF_A_DERIVATION: u64 = 500;

#[derive(Clone, Debug)]
pub enum Target {
    /// Any configuration outside this statement or body.
    Outside(Extent),
    /// A configuration at one of these points, where the condition holds.
    Points(Vec<PointId>, Option<Probe>),
    Holds(Probe),
    /// A configuration whose next step uses this rule.
    Rule(Rule),
    /// A step that changed the state, the input or the output.
    Change,
    /// A step that gave a variable of this name another value.
    Watched(Name),
    /// A step that gave this very variable a value, even the one that it had.
    Given(Slot, Location),
}

/// What a search has learnt on the way.
#[derive(Debug, Default)]
pub struct Notes {
    pub extra_effort: u64,
    /// Why a condition had no value, as long as it has never had one.
    pub fault: Option<Box<Halt>>,
    has_had_a_value: bool,
}

impl Target {
    /// `None` unless every target is a matter of the point and the variables alone.
    pub(super) fn sieve(targets: &mut [Self], code: &Code) -> Option<Sieve> {
        let mut sieve = None;
        for target in targets {
            let (points, condition) = match target {
                Self::Points(points, condition) => (Some(points.as_slice()), condition.as_mut()),
                Self::Holds(condition) => (None, Some(condition)),
                _ => return None,
            };
            sieve.get_or_insert_with(|| Sieve::new(code)).stop_at(points, condition, code);
        }
        sieve
    }

    pub(super) fn is_at(&mut self, machine: &Machine, notes: &mut Notes) -> bool {
        match self {
            Self::Outside(extent) => !machine.is_within(extent),
            Self::Points(points, condition) => {
                points.binary_search(&machine.point()).is_ok()
                    && condition.as_mut().is_none_or(|condition| notes.holds(condition, machine))
            }
            Self::Holds(condition) => notes.holds(condition, machine),
            Self::Rule(rule) if rule.has_a_step_as_premise() => {
                notes.extra_effort += EFFORT_OF_A_DERIVATION + 20 * machine.call_depth() as u64;
                machine.derive(Reach::Whole).is_ok_and(|derivation| derivation.rules().contains(rule))
            }
            _ => false,
        }
    }

    /// Whether the configuration that this step left is one to stop at.
    pub(super) fn is_before(&self, event: &Event) -> bool {
        matches!(self, Self::Rule(rule) if *rule == event.rule)
    }

    /// Whether the configuration that this step led to is one to stop at.
    pub(super) fn is_after(&self, event: &Event, machine: &Machine) -> bool {
        let mut given = event.changes.iter().filter(|change| change.is_given);
        match self {
            Self::Change => event.changes_state(),
            Self::Watched(name) => {
                given.any(|change| machine.code.name_of(change.slot) == *name && change.old != change.new)
            }
            Self::Given(slot, location) => {
                given.any(|change| (change.slot, change.location) == (*slot, *location))
            }
            _ => false,
        }
    }
}

impl Notes {
    /// A sieve passes only where a condition is false, and so has a value.
    pub(super) fn found_a_value(&mut self) {
        (self.has_had_a_value, self.fault) = (true, None);
    }

    /// A condition that sticks does not hold: its variables may not exist yet.
    fn holds(&mut self, condition: &mut Probe, machine: &Machine) -> bool {
        let holds = condition.holds(machine);
        self.extra_effort += std::mem::take(&mut condition.effort);
        self.has_had_a_value |= holds.is_ok();
        let is_so = matches!(holds, Ok(true));
        self.fault = holds.err().filter(|_| !self.has_had_a_value);
        is_so
    }
}
