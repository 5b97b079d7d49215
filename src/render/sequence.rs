//! A derivation sequence, one configuration at a time.

use std::ops::RangeInclusive;

use crate::semantics::{Configuration, Event, Machine, Reach, Rule, StateView};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::{NodeId, Span, Terms};
use crate::timeline::Timeline;

/// A configuration, and the step that led to it.
pub struct Row {
    pub step: u64,
    /// Conclusion first. Step 0 has none.
    pub rules: Vec<Rule>,
    /// What the axiom did. Step 0 has none.
    pub meaning: Option<&'static str>,
    /// The variables that are visible at the redex.
    pub state: StateView,
    /// The state that stands beside the whole term.
    pub outer_state: StateView,
    /// What an expression has come to, once no term is left.
    pub value: Option<String>,
    pub read: Option<String>,
    pub wrote: Option<String>,
    /// The part of the source that the next step is about.
    pub span: Option<Span>,
    language: Language,
    configuration: Configuration,
}

impl Row {
    fn new(machine: &Machine, rules: Vec<Rule>, event: &Event) -> Self {
        let language = machine.code.language;
        Self {
            step: machine.steps(),
            rules,
            meaning: None,
            state: machine.state(None),
            outer_state: machine.outer_state(None),
            value: machine.value().map(|value| value.spell(language)),
            read: event.value_read().map(|value| value.spell(language)),
            wrote: event.value_written().map(|value| value.spell(language)),
            span: machine.spans().map(|(_, detail)| detail),
            language,
            configuration: machine.configuration(Reach::Whole),
        }
    }

    /// What the step read or wrote, after the verb for it.
    pub fn transfers(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [("read", &self.read), ("wrote", &self.wrote)]
            .into_iter()
            .filter_map(|(verb, value)| Some((verb, value.as_deref()?)))
    }

    pub fn terms(&self) -> &Terms {
        &self.configuration.terms
    }

    pub fn redex(&self) -> Option<NodeId> {
        self.configuration.redex
    }

    /// The term that is left, with a printer for it.
    pub fn term(&self) -> Option<(Printer<'_>, NodeId)> {
        Some((Printer::new(&self.configuration.terms, self.language), self.configuration.term?))
    }
}

pub struct Sequence {
    /// The configuration before the next row, or at it if that is step 0.
    machine: Machine,
    steps: RangeInclusive<u64>,
}

impl Sequence {
    /// The timeline must have reached the last of `steps`.
    pub fn new(timeline: &mut Timeline, steps: RangeInclusive<u64>) -> Self {
        Self { machine: timeline.at(steps.start().saturating_sub(1)), steps }
    }
}

impl Iterator for Sequence {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        if self.steps.next()? == 0 {
            return Some(Row::new(&self.machine, Vec::new(), &Event::default()));
        }
        let derivation = self.machine.derive(Reach::Whole).ok()?;
        let mut row = Row::new(&derivation.next, derivation.rules(), &derivation.event);
        row.meaning = Some(derivation.meaning());
        self.machine = derivation.next;
        Some(row)
    }
}
