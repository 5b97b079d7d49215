//! The machine as a configuration.

use std::rc::Rc;
use std::sync::Arc;

use super::derivation::{Derived, transfers};
use super::rulebook::Rulebook;
use super::{about, explained, quiz, remainder, wording};
use crate::run::{
    About, Anchor, Change, Configuration, Counts, Derivation, Formula, Halt, Here, Key, Outside, Part,
    Question, Reach, Replay, Shown, StateView, Step, Variable, View,
};
use crate::semantics::{self, Code, Machine, Rule, spell};
use crate::syntax::Source;
use crate::syntax::term::Span;
use crate::syntax::value::Value;

#[derive(Clone, Debug)]
pub struct Stepper {
    pub machine: Machine,
    shared: Arc<(Arc<About>, Rulebook)>,
}

impl From<&Arc<Code>> for Here {
    fn from(code: &Arc<Code>) -> Self {
        let shared = Arc::new((about(code.language), Rulebook::reduction(code.language, &code.settings)));
        Box::new(Stepper { machine: Machine::new(code), shared })
    }
}

impl Stepper {
    pub(super) fn schema(&self, rule: Rule) -> Arc<crate::run::Schema> {
        self.rulebook().schema(rule)
    }

    pub(super) fn rulebook(&self) -> &Rulebook {
        &self.shared.1
    }

    /// Another configuration of the same run.
    pub(super) fn with(&self, machine: Machine) -> Here {
        Box::new(Self { machine, shared: Arc::clone(&self.shared) })
    }

    pub fn explained(&self, halt: semantics::Halt) -> Halt {
        self.machine.with_explainer(|explainer| explained(&halt, explainer))
    }
}

impl Configuration for Stepper {
    fn step(&mut self, source: &Source) -> Result<Step, Halt> {
        let event = self.machine.step().map_err(|halt| self.explained(halt))?;
        let code = &self.machine.code;
        let span = event.span(code);
        let (subject, effect) = wording::summary(code, &event, source.line_of(span.start as usize));
        let given = event.changes.iter().filter(|change| change.is_given);
        let changes = given.map(|change| Change {
            key: Key { series: change.slot, instance: change.location },
            old: change.old.clone(),
        });
        Ok(Step {
            rule: self.schema(event.rule),
            subject,
            effect,
            span: Some(span),
            changes: changes.collect(),
            transfers: transfers(&event),
            choice: None,
        })
    }

    fn derive(&self, reach: Reach) -> Result<Box<dyn Derivation + '_>, Halt> {
        let derivation = self.machine.derive(reach).map_err(|halt| self.explained(halt))?;
        Ok(Box::new(Derived { before: self, derivation }))
    }

    fn questions(&self, ascii: bool) -> Vec<Question> {
        quiz::questions(self, ascii)
    }

    fn objection_to(&self, name: &str, value: &Value) -> Option<String> {
        self.machine.objection_to(name, value)
    }
}

impl Replay for Stepper {
    fn duplicate(&self) -> Here {
        Box::new(self.clone())
    }

    fn counts(&self) -> Counts {
        let now = &self.machine.now;
        Counts {
            steps: now.steps,
            expression_steps: now.expression_steps,
            effort: now.effort(),
            read: now.read,
            written: now.written,
            choices: 0,
            last_choice: 0,
        }
    }

    fn step_limit(&self) -> u64 {
        self.machine.code.settings.limits.last_step()
    }

    fn outside(&self) -> &Outside {
        &self.machine.outside
    }

    fn outside_mut(&mut self) -> &mut Outside {
        &mut self.machine.outside
    }

    fn run(&mut self, effort: u64) -> Result<(), Halt> {
        self.machine.run(effort).map_err(|halt| self.explained(halt))
    }

    fn anchor(&self) -> Anchor {
        Box::new(semantics::Anchor::at(&self.machine.now))
    }

    fn run_watching(
        &mut self,
        effort: u64,
        anchor: Option<&mut Anchor>,
        output: &mut Vec<Value>,
    ) -> Result<bool, Halt> {
        let mut idle = semantics::Anchor::default();
        let anchor = anchor.and_then(|anchor| anchor.downcast_mut()).unwrap_or(&mut idle);
        self.machine.run_watching(effort, anchor, output).map_err(|halt| self.explained(halt))?;
        Ok(anchor.has_returned())
    }

    fn is_same(&self, other: &dyn Configuration) -> bool {
        let (one, Some(Self { machine: other, .. })) = (&self.machine, other.downcast()) else {
            return false;
        };
        // Two places in a program can leave the same term, as the two assignments in `x := 1; while true do x := 1` do.
        let same_term = || {
            let (one, other) = (one.configuration(Reach::Whole), other.configuration(Reach::Whole));
            one.term.zip(other.term).is_some_and(|(mine, theirs)| one.terms.same(mine, &other.terms, theirs))
        };
        one.now.same_state(&other.now) && (one.now.same_control(&other.now) || same_term())
    }

    fn bytes_beyond(&self, other: Option<&dyn Configuration>) -> usize {
        let other = other.and_then(|other| other.downcast::<Self>());
        self.machine.now.bytes_beyond(other.map(|other| &other.machine.now))
    }

    fn size(&self) -> usize {
        self.machine.now.slot_count()
    }

    fn magnitudes(&self) -> Box<[f64]> {
        self.machine.now.magnitudes()
    }
}

impl View for Stepper {
    fn about(&self) -> &Arc<About> {
        &self.shared.0
    }

    fn show(&self, reach: Reach, values: Option<usize>) -> Shown {
        let (machine, spelling) = (&self.machine, self.machine.code.language);
        let semantics::Configuration { terms, term, redex } = machine.configuration(reach);
        let value = machine.value().map(|value| spell(value, spelling, values));
        let parts = remainder(term, value, Part::State(machine.outer_state(values).into()));
        Shown { formula: Formula { terms: Rc::new(terms), spelling, parts }, term, redex }
    }

    fn state(&self) -> StateView {
        self.machine.state(None)
    }

    fn shown_state(&self) -> Option<StateView> {
        self.machine.value().is_none().then(|| self.machine.outer_state(None))
    }

    fn result(&self) -> Vec<(String, Value)> {
        self.machine.result()
    }

    fn value(&self) -> Option<Value> {
        self.machine.value().cloned()
    }

    fn spans(&self) -> Option<(Span, Span)> {
        self.machine.spans()
    }

    fn variables(&self) -> Vec<Variable> {
        let variable = |found: semantics::Variable| Variable {
            name: found.name.into(),
            value: found.value.clone(),
            key: Key { series: found.slot, instance: found.location },
            level: found.level,
            declared_type: found.declared_type,
            is_shadowed: found.is_shadowed,
        };
        self.machine.names_in_scope().into_iter().map(variable).collect()
    }

    fn names(&self) -> Vec<&str> {
        self.machine.code.names().collect()
    }

    fn most_variables(&self) -> usize {
        self.machine.code.most_variables()
    }

    fn formal_state(&self, values: usize, ascii: bool) -> Vec<String> {
        self.machine.formal_state(values, ascii)
    }

    fn uses_streams(&self) -> bool {
        self.machine.code.uses_streams()
    }

    fn recent_output(&self) -> Vec<Value> {
        self.machine.recent_output().cloned().collect()
    }

    fn active_calls(&self, most: usize) -> (usize, Vec<String>) {
        (self.machine.call_depth(), self.machine.active_calls().take(most).collect())
    }
}
