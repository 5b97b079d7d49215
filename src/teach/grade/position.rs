//! A configuration of a run, and whether an answer writes it.

use std::rc::Rc;
use std::sync::Arc;

use super::answer::Written;
use super::compare::{Fit, Reader, State, Term};
use crate::run::{Edit, Formula, Halt, Here, Part, Reach, Schema, Settings, StateView, Transfers};
use crate::syntax::term::Program;
use crate::syntax::value::Value;

/// What showing a configuration costs, beyond the length of its text.
const WORK_OF_SHOWING: usize = 200;

#[derive(Clone)]
pub struct Position {
    pub here: Here,
    /// As the answer counts them, which after a slip the run does not.
    pub steps: u64,
    /// All of it, where the engine keeps only the end.
    pub output: rpds::Vector<Value>,
}

/// One of the steps from a position.
pub struct Way {
    /// About to take this step.
    pub from: Here,
    pub to: Position,
}

impl Way {
    /// Conclusion first.
    pub fn rules(&self) -> Vec<Arc<Schema>> {
        self.from.derive(Reach::Whole).map(|derivation| derivation.rules()).unwrap_or_default()
    }

    pub fn transfers(&self) -> Transfers {
        self.from.derive(Reach::Whole).map(|derivation| derivation.transfers()).unwrap_or_default()
    }
}

impl Position {
    pub fn new(here: Here) -> Self {
        Self { here, steps: 0, output: rpds::Vector::new() }
    }

    fn way(&self, from: Here) -> Result<Way, Halt> {
        let (mut to, mut wrote) =
            (Self { here: from.clone(), steps: self.steps + 1, output: self.output.clone() }, Vec::new());
        to.here.run_watching(1, None, &mut wrote)?;
        if to.steps > from.step_limit() {
            return Err(Halt::TooManySteps(from.step_limit()));
        }
        to.output.extend(wrote);
        Ok(Way { from, to })
    }

    /// Every step from here, of which there is at least one.
    pub fn ways(&self) -> Result<Vec<Way>, Halt> {
        let first = self.way(self.here.clone())?;
        let has_chosen = first.to.here.counts().choices > self.here.counts().choices;
        let count = has_chosen.then(|| self.here.choice()).flatten().map_or(1, |choice| choice.count);
        Ok(std::iter::once(first)
            .chain((2..=count).filter_map(|it| self.way(self.here.taking(it)).ok()))
            .collect())
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.steps == other.steps
            && self.output.len() == other.output.len()
            && self.here.is_same(&*other.here)
    }

    pub fn formula(&self) -> Formula {
        self.with_whole_streams(self.here.show(Reach::Whole, None).formula)
    }

    fn with_whole_streams(&self, mut formula: Formula) -> Formula {
        let spelling = formula.spelling;
        for part in &mut formula.parts {
            if let Part::State(state) = part
                && state.streams.is_some()
            {
                let input = self.here.unread_input().map(|value| value.spell(spelling)).collect();
                let output = self.output.iter().map(|value| value.spell(spelling)).collect();
                Rc::make_mut(state).streams = Some([input, output]);
            }
        }
        formula
    }

    pub fn fit(&self, written: &Written, reader: &mut Reader) -> Fit {
        reader.exercise.spend(WORK_OF_SHOWING + self.here.size());
        let shown = self.here.show(Reach::Whole, None);
        let formula = self.with_whole_streams(shown.formula);
        if written.fields.is_empty() {
            return reader.fit(&written.text, &formula.parts, &formula);
        }
        reader.fit_fields(written, &formula, |key| match key {
            "configuration" => self.here.about().has_free_forms.then(|| formula.parts.clone()),
            "term" => Some(vec![Part::Term(shown.term?)]),
            "state" => Some(vec![Part::State(StateView::of(self.here.state().bindings).into())]),
            _ => Some(vec![Part::Value(self.here.value()?.spell(formula.spelling))]),
        })
    }

    pub fn is(&self, written: &Written, reader: &mut Reader) -> bool {
        reader.hastily(|reader| self.fit(written, reader))
    }

    /// The configuration that the answer writes in place of this one, if a run can go on from it.
    pub fn as_written(&self, written: &Written, reader: &mut Reader) -> Option<Self> {
        let (term, state) = reader.taken_apart(&written.text);
        let mut output = self.output.clone();
        if let Some([_, wrote]) = state.as_ref().and_then(|state| state.streams.as_ref()) {
            output = wrote.iter().filter_map(|value| Value::from_numeral(value)).collect();
        }
        let at = |here| Self { here, steps: self.steps, output: output.clone() };
        let started = term.and_then(|term| self.program_of(&term, state.as_deref(), reader));
        let started =
            started.map(|(program, settings)| at(reader.exercise.semantics.start(&program, &settings)));
        started
            .filter(|it| it.is(written, reader))
            .or_else(|| self.edited(&*state?).map(at).filter(|it| it.is(written, reader)))
    }

    /// A program that starts in this term and state, with the input that is left here.
    pub fn program_of(
        &self,
        term: &Term,
        state: Option<&State>,
        reader: &Reader,
    ) -> Option<(Program, Settings)> {
        let exercise = reader.exercise;
        let program = Program {
            terms: Arc::clone(&term.terms),
            root: term.root,
            loose_loops: Vec::new(),
            ..exercise.program.clone()
        };
        let input = match state.and_then(|state| state.streams.as_ref()) {
            Some([input, _]) => input.iter().filter_map(|value| Value::from_numeral(value)).collect(),
            None => self.here.unread_input().cloned().collect(),
        };
        let initial = state.map(State::constants).unwrap_or_default();
        let is_storable = initial.iter().all(|(_, value)| exercise.semantics.can_store(value));
        let settings = Settings { initial, input: Some(input), ..exercise.settings.clone() };
        exercise.spend(WORK_OF_SHOWING * exercise.text.len().min(10_000));
        let can_start = is_storable
            && !program.has_constructs()
            && exercise.semantics.objection(&program, &settings).is_none();
        can_start.then_some((program, settings))
    }

    fn edited(&self, state: &State) -> Option<Here> {
        let (mut here, now) = (self.here.clone(), self.here.state().bindings);
        let mut bindings = state.constants();
        bindings.retain(|(name, value)| !now.contains(&(name.clone(), value.spell(here.about().spelling))));
        if bindings.iter().any(|(name, value)| here.objection_to(name, value).is_some()) {
            return None;
        }
        here.outside_mut().edits = [Edit { step: here.steps(), bindings }].into();
        here.run(1).ok().map(|()| here)
    }
}
