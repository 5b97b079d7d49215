//! Searches on the machine, which a sieve lets run at full speed where it can.

use std::cell::OnceCell;
use std::sync::Arc;

use super::Stepper;
use crate::run::{self, Extent, Key, Lookout, Reach, Scanner, Searchable, Target};
use crate::semantics::{Code, Event, Halt, Machine, PointId, Probe, Rule, Sieve};
use crate::syntax::term::{Name, Program};
use crate::syntax::value::Value;

/// What looking at a step costs, in plain steps.
const EFFORT_OF_A_LOOK: u64 = 4;
/// What deriving a step in full costs.
const EFFORT_OF_A_DERIVATION: u64 = 500;
/// The effort after which a sieve is worth making.
const SHORT_SEARCH: u64 = 64;

impl Searchable for Stepper {
    fn extents(&self) -> Box<dyn Iterator<Item = Extent> + '_> {
        Box::new(self.machine.extents())
    }

    fn is_within(&self, extent: &Extent) -> bool {
        self.machine.is_within(extent)
    }

    fn first_step_from(&self, byte: u32) -> Option<u32> {
        self.machine.code.first_step_from(byte)
    }

    fn probe(&self, text: &str, program: &Program) -> Result<run::Probe, String> {
        let probe = Probe::new(text, program, &self.machine.code)?;
        let is_a_number = probe.is_a_number(&self.machine.code);
        Ok(run::Probe { text: text.into(), is_a_number, compiled: Arc::new(probe) })
    }

    fn value_of(&self, probe: &run::Probe) -> Result<Value, String> {
        let mut probe = compiled(probe).ok_or("it was read under other rules")?;
        probe.value(&self.machine).map_err(|halt| probe.explain(&halt, &self.machine.code))
    }

    fn scanner(&self, targets: &[Target]) -> Box<dyn Scanner> {
        let code = &self.machine.code;
        let aim = |target| Aim::at(target, code).unwrap_or(Aim::Points(Vec::new(), None));
        Box::new(Watch {
            code: Arc::clone(code),
            aims: targets.iter().map(aim).collect(),
            arrival: Event::default(),
            sieve: OnceCell::new(),
            notes: Notes::default(),
        })
    }
}

fn compiled(probe: &run::Probe) -> Option<Probe> {
    probe.compiled.downcast_ref().cloned()
}

/// A target in the machine's own terms.
enum Aim {
    Anywhere,
    Outside(Extent),
    Points(Vec<PointId>, Option<Probe>),
    Holds(Probe),
    Rule(Rule),
    Change,
    Watched(Name),
    Given(Key),
}

struct Watch {
    code: Arc<Code>,
    aims: Vec<Aim>,
    arrival: Event,
    /// Made once the search has turned out to be a long one.
    sieve: OnceCell<Option<Sieve>>,
    notes: Notes,
}

/// What a search has learnt on the way.
#[derive(Default)]
struct Notes {
    effort: u64,
    /// Why a condition had no value, as long as it has never had one.
    fault: Option<Box<Halt>>,
    has_had_a_value: bool,
}

impl Lookout for Watch {
    type Here = Stepper;

    fn sees(&mut self, Stepper { machine, .. }: &Stepper, has_next: bool) -> Option<usize> {
        self.aims.iter_mut().position(|aim| {
            (machine.steps() > 0 && aim.is_after(&self.arrival, machine))
                || ((has_next || !matches!(aim, Aim::Rule(_))) && aim.is_at(machine, &mut self.notes))
        })
    }

    fn step(&mut self, here: &mut Stepper) -> bool {
        self.notes.effort += EFFORT_OF_A_LOOK;
        here.machine.step_into(&mut self.arrival).is_ok()
    }

    fn has_used(&self) -> Option<usize> {
        self.aims.iter().position(|aim| matches!(aim, Aim::Rule(rule) if *rule == self.arrival.rule))
    }

    fn effort(&self) -> u64 {
        self.notes.effort
    }

    fn fault(&self) -> Option<String> {
        let condition = self.aims.iter().rev().find_map(|aim| match aim {
            Aim::Holds(condition) | Aim::Points(_, Some(condition)) => Some(condition),
            _ => None,
        });
        Some(condition?.explain(self.notes.fault.as_ref()?, &self.code))
    }

    fn pass(&mut self, Stepper { machine, .. }: &mut Stepper, most: u64) -> bool {
        if self.notes.effort <= SHORT_SEARCH {
            return false;
        }
        let Some(sieve) = self.sieve.get_or_init(|| Aim::sieve(&mut self.aims, &self.code)) else {
            return false;
        };
        let step = machine.steps();
        // The run is known to go that far, so this cannot halt.
        _ = machine.run_through(most, sieve);
        // A sieve passes only where a condition is false, and so has a value.
        if machine.steps() > step + 1 {
            (self.notes.has_had_a_value, self.notes.fault) = (true, None);
        }
        true
    }
}

impl Aim {
    /// `None` if no step can meet the target.
    fn at(target: &Target, code: &Code) -> Option<Self> {
        Some(match target {
            Target::Anywhere => Self::Anywhere,
            Target::Nowhere => return None,
            Target::Outside(extent) => Self::Outside(extent.clone()),
            Target::Line(line, None) => Self::Points(code.stops_on(*line), None),
            Target::Line(line, Some(condition)) => {
                Self::Points(code.stops_on(*line), Some(compiled(condition)?))
            }
            Target::Holds(condition) => Self::Holds(compiled(condition)?),
            Target::Rule(id) => Self::Rule(Rule::from_id(id)?),
            Target::Change => Self::Change,
            Target::Watched(name) => Self::Watched(code.terms.find_name(name)?),
            Target::Given(key) => Self::Given(*key),
        })
    }

    /// `None` unless every aim is a matter of the point and the variables alone.
    fn sieve(aims: &mut [Self], code: &Code) -> Option<Sieve> {
        let mut sieve = None;
        for aim in aims {
            let (points, condition) = match aim {
                Self::Points(points, condition) => (Some(points.as_slice()), condition.as_mut()),
                Self::Holds(condition) => (None, Some(condition)),
                _ => return None,
            };
            sieve.get_or_insert_with(|| Sieve::new(code)).stop_at(points, condition, code);
        }
        sieve
    }

    fn is_at(&mut self, machine: &Machine, notes: &mut Notes) -> bool {
        match self {
            Self::Anywhere => true,
            Self::Outside(extent) => !machine.is_within(extent),
            Self::Points(points, condition) => {
                points.binary_search(&machine.point()).is_ok()
                    && condition.as_mut().is_none_or(|condition| notes.holds(condition, machine))
            }
            Self::Holds(condition) => notes.holds(condition, machine),
            Self::Rule(rule) if rule.has_a_step_as_premise() => {
                notes.effort += EFFORT_OF_A_DERIVATION + 20 * machine.call_depth() as u64;
                machine.derive(Reach::Whole).is_ok_and(|derivation| derivation.rules().contains(rule))
            }
            _ => false,
        }
    }

    /// Whether the configuration that this step led to is one to stop at.
    fn is_after(&self, event: &Event, machine: &Machine) -> bool {
        let mut given = event.changes.iter().filter(|change| change.is_given);
        match self {
            Self::Change => event.changes_state(),
            Self::Watched(name) => {
                given.any(|change| machine.code.name_of(change.slot) == *name && change.old != change.new)
            }
            Self::Given(key) => {
                given.any(|change| Key { series: change.slot, instance: change.location } == *key)
            }
            _ => false,
        }
    }
}

impl Notes {
    fn holds(&mut self, condition: &mut Probe, machine: &Machine) -> bool {
        let holds = condition.holds(machine);
        self.effort += std::mem::take(&mut condition.effort);
        self.has_had_a_value |= holds.is_ok();
        let is_so = matches!(holds, Ok(true));
        self.fault = holds.err().filter(|_| !self.has_had_a_value);
        is_so
    }
}
