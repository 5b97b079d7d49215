//! Searches on the engine. A step is derived in full only if some target asks about it.

use std::sync::Arc;

use super::Stepper;
use super::coming::key_of;
use super::probe::Probe;
use crate::rules::view::{self, subject};
use crate::run::{self, Extent, Key, Lookout, Replay, Scanner, Searchable, Target, View};
use crate::syntax::term::{Program, Span};
use crate::syntax::value::Value;

/// What deriving a step costs beyond taking it, in plain steps.
const EFFORT_OF_A_DERIVATION: u64 = 200;
const EFFORT_OF_A_CONDITION: u64 = 20;

fn compiled(probe: &run::Probe) -> Result<&Probe, String> {
    probe.compiled.downcast_ref().ok_or_else(|| "it was read under other rules".into())
}

impl Searchable for Stepper {
    fn extents(&self) -> Box<dyn Iterator<Item = Extent> + '_> {
        Box::new(self.shared.outline().extents(self.place().map(|(node, _)| node)))
    }

    /// A call that is under way is on the way in, so the body that it runs counts as inside it.
    fn is_within(&self, extent: &Extent) -> bool {
        let (heap, terms) = (self.coming().heap(), &self.shared.setup.program.terms);
        let mut nodes = self.way_in().into_iter().filter_map(|rule| heap.origin(subject(rule)?).node());
        nodes.any(|node| {
            extent.range.start <= terms.span(node).start && terms.span(node).end <= extent.range.end
        })
    }

    fn first_step_from(&self, byte: u32) -> Option<u32> {
        self.shared.outline().first_statement_from(byte)
    }

    fn probe(&self, text: &str, _: &Program) -> Result<run::Probe, String> {
        let probe = Probe::new(text, self)?;
        Ok(run::Probe { text: text.into(), is_a_number: probe.is_a_number(), compiled: Arc::new(probe) })
    }

    fn value_of(&self, probe: &run::Probe) -> Result<Value, String> {
        compiled(probe)?.value(self)
    }

    fn scanner(&self, targets: &[Target]) -> Box<dyn Scanner> {
        Box::new(Watch { targets: targets.into(), ..Watch::default() })
    }
}

#[derive(Default)]
struct Watch {
    targets: Arc<[Target]>,
    arrival: Arrival,
    effort: u64,
    /// Why a condition had no value, as long as it has never had one.
    fault: Option<String>,
    has_had_a_value: bool,
}

/// What the last step did.
#[derive(Default)]
struct Arrival {
    statement: Option<Span>,
    rules: Vec<String>,
    /// Each variable that it gave a value, and whether that was another.
    given: Vec<(String, Key, bool)>,
    changes_state: bool,
}

impl Arrival {
    fn of(here: &Stepper) -> Self {
        if let Some(edit) = here.edit() {
            let next = here.edited(edit).variables().into_iter();
            let edited = next.filter(|variable| edit.bindings.iter().any(|(name, _)| *name == variable.name));
            let given =
                edited.map(|it| (it.name.clone(), it.key, here.value_named(&it.name) != Some(it.value)));
            return Self { given: given.collect(), changes_state: true, ..Self::default() };
        }
        let (coming, differences) = (here.coming(), here.coming().differences());
        let (heap, view) = (coming.heap(), view::View::new(&here.shared.setup, coming.heap(), None));
        let is_other =
            |old: Option<_>, new: Option<_>| old.zip(new).is_none_or(|(old, new)| !heap.equal(old, new));
        let given = differences.iter().filter(|(.., new)| new.is_some());
        let given =
            given.map(|&(key, old, new)| (view.spell(key, None), key_of(heap, key), is_other(old, new)));
        let rules = coming
            .inferences()
            .into_iter()
            .filter_map(|it| Some(it.record.clause().rule.as_ref()?.id.clone()));
        let transfers = coming.outcome.is_ok_and(|found| {
            let (read, written) = coming.copy.search.transfers(found.solution.streams);
            read != here.now.read || !written.is_empty()
        });
        Self {
            statement: here.spans().map(|(statement, _)| statement),
            rules: rules.collect(),
            given: given.collect(),
            changes_state: transfers || differences.iter().any(|&(_, old, new)| is_other(old, new)),
        }
    }
}

impl Watch {
    fn holds(&mut self, condition: &run::Probe, here: &Stepper) -> bool {
        self.effort += EFFORT_OF_A_CONDITION;
        let holds = compiled(condition).and_then(|probe| probe.holds(here));
        self.has_had_a_value |= holds.is_ok();
        let is_so = holds == Ok(true);
        self.fault = holds.err().filter(|_| !self.has_had_a_value);
        is_so
    }

    /// The steps that a statement unfolds into keep its place, and are no new start of it.
    fn starts_on(&self, line: Span, here: &Stepper) -> bool {
        let Some((statement, _)) = here.spans().filter(|(it, _)| line.range().contains(&(it.start as usize)))
        else {
            return false;
        };
        let own = here.place().and_then(|(node, rule)| Some((node, subject(rule?)?)));
        self.arrival.statement != Some(statement)
            || own.is_some_and(|(node, term)| {
                here.coming().heap().is_in_program(term)
                    && here.shared.setup.program.terms.span(node) == statement
            })
    }

    fn meets(&mut self, target: &Target, here: &Stepper) -> bool {
        let mut given = self.arrival.given.iter();
        match target {
            Target::Anywhere => true,
            Target::Nowhere | Target::Rule(_) => false,
            Target::Outside(extent) => !here.is_within(extent),
            Target::Line(line, condition) => {
                self.starts_on(*line, here) && condition.as_ref().is_none_or(|it| self.holds(it, here))
            }
            Target::Holds(condition) => self.holds(condition, here),
            Target::Change => self.arrival.changes_state,
            Target::Watched(name) => given.any(|(own, _, is_other)| own == name && *is_other),
            Target::Given(key) => given.any(|(_, own, _)| own == key),
        }
    }
}

impl Lookout for Watch {
    type Here = Stepper;

    fn sees(&mut self, here: &Stepper, _: bool) -> Option<usize> {
        Arc::clone(&self.targets).iter().position(|target| self.meets(target, here))
    }

    fn step(&mut self, here: &mut Stepper) -> bool {
        if self.targets.iter().any(|it| !matches!(it, Target::Anywhere | Target::Nowhere | Target::Holds(_)))
        {
            self.effort += EFFORT_OF_A_DERIVATION + here.size() as u64;
            self.arrival = Arrival::of(here);
        }
        here.run(1).is_ok()
    }

    fn has_used(&self) -> Option<usize> {
        self.targets
            .iter()
            .position(|target| matches!(target, Target::Rule(id) if self.arrival.rules.contains(id)))
    }

    fn effort(&self) -> u64 {
        self.effort
    }

    fn fault(&self) -> Option<String> {
        self.fault.clone()
    }
}
