//! A configuration of the true run, and whether a claim is about it.

use super::claim::{Claim, State, Stream};
use super::term::Term;
use crate::semantics::{Event, Halt, Machine, Reach};
use crate::syntax::Printer;
use crate::syntax::value::Value;

#[derive(Clone)]
pub struct Position {
    pub machine: Machine,
    /// All of it, where the machine keeps only the end.
    output: rpds::Vector<Value>,
}

impl Position {
    pub fn new(machine: Machine) -> Self {
        Self { machine, output: rpds::Vector::new() }
    }

    pub fn step(&mut self) -> Result<Event, Halt> {
        let event = self.machine.step()?;
        if self.machine.steps() > self.machine.code.settings.limits.last_step() {
            return Err(Halt::TooManySteps);
        }
        if let Some(value) = event.value_written() {
            self.output.push_back_mut(value.clone());
        }
        Ok(event)
    }

    pub fn term(&self) -> Option<Term> {
        let configuration = self.machine.configuration(Reach::Whole);
        Some(Term::of(&configuration.terms, configuration.term?))
    }

    pub fn is(&self, claim: &Claim) -> bool {
        claim.state().is_none_or(|state| self.has_state(state)) && self.has_term(claim)
    }

    pub fn has_term(&self, claim: &Claim) -> bool {
        match claim {
            Claim::Running(readings, _) => {
                self.term().is_some_and(|term| readings.iter().any(|it| it.same(&term)))
            }
            Claim::Finished(_) => self.machine.value().is_none() && self.term().is_none(),
            Claim::Value(value) => self.machine.value() == Some(value),
        }
    }

    pub fn has_state(&self, state: &State) -> bool {
        let has_streams = match &state.streams {
            Some([input, output]) => self.has_input(input) && self.has_output(output),
            None => !self.needs_streams(),
        };
        has_streams
            && self.machine.variables().all(|it| state.variables.get(it.name) == Some(it.value))
            && self.machine.variables().count() == state.variables.len()
    }

    pub fn needs_streams(&self) -> bool {
        self.machine.code.dialect.shows_streams && self.machine.code.uses_streams()
    }

    pub fn has_input(&self, input: &Stream) -> bool {
        input.has_length(self.machine.outside.input.len() - self.machine.now.read)
            && input.values.iter().zip(self.machine.unread_input()).all(|(claimed, value)| claimed == value)
    }

    pub fn has_output(&self, output: &Stream) -> bool {
        output.has_length(self.output.len())
            && output
                .values
                .iter()
                .rev()
                .zip(self.output.iter().rev())
                .all(|(claimed, value)| claimed == value)
    }

    /// As a trace shows it.
    pub fn text(&self) -> String {
        let (configuration, language) =
            (self.machine.configuration(Reach::Whole), self.machine.code.language);
        let state = self.machine.outer_state(None);
        match (configuration.term, self.machine.value()) {
            (Some(term), _) => {
                format!("⟨{}, {state}⟩", Printer::new(&configuration.terms, language).text(term))
            }
            (None, Some(value)) => value.spell(language),
            (None, None) => state.to_string(),
        }
    }
}

impl Stream {
    fn has_length(&self, length: usize) -> bool {
        if self.is_cut { length > self.values.len() } else { length == self.values.len() }
    }
}

impl Claim {
    pub fn state(&self) -> Option<&State> {
        match self {
            Self::Running(_, state) | Self::Finished(state) => Some(state),
            Self::Value(_) => None,
        }
    }
}
