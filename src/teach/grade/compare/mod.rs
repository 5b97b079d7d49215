//! Whether what an answer writes is a true configuration or judgement, and if not, how it differs.
//!
//! The true one says which places there are, so no shape of configuration is guessed at.

mod abbreviate;
mod align;
mod state;
mod term;
mod terms;
mod tokens;
mod value;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub use align::sides;
pub use state::{State, brief};
pub use term::{Likeness, Term};
pub use tokens::{find as find_tokens, ungrouped};
pub use value::constant;

use super::Exercise;
use super::answer::text::unwrapped;
use super::answer::{Definitions, Written, key};
use crate::run::{Formula, Part};
use crate::syntax::text::quoted;
use crate::syntax::{descend, scan_word};

#[derive(Clone)]
pub enum Fit {
    Same,
    /// The same as far as it could be checked, with a clause on what could not.
    Unsure(String),
    Differs(Difference),
    Unreadable(String),
}

/// With none of its parts, a difference of shape: a bare state for a configuration, say.
#[derive(Clone, Default)]
pub struct Difference {
    pub term: Option<Contrast>,
    /// Sentences.
    pub state: Option<String>,
    pub value: Option<String>,
}

#[derive(Clone)]
pub struct Contrast {
    pub written: String,
    pub right: String,
    /// The same two, where a grammar reads both.
    pub parsed: Option<(Rc<Term>, Rc<Term>)>,
}

impl Fit {
    pub fn holds(&self) -> bool {
        matches!(self, Self::Same | Self::Unsure(_))
    }

    /// The nearer, the lower.
    pub fn distance(&self) -> usize {
        match self {
            Self::Same => 0,
            Self::Unsure(_) => 1,
            Self::Differs(it) if it.is_of_shape() => 8,
            Self::Differs(it) => {
                2 + 2 * usize::from(it.term.is_some()) + usize::from(it.state.is_some() || it.value.is_some())
            }
            Self::Unreadable(_) => 9,
        }
    }

    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Differs(one), Self::Differs(other)) => Self::Differs(Difference {
                term: one.term.or(other.term),
                state: one.state.or(other.state),
                value: one.value.or(other.value),
            }),
            (one, other) if other.distance() > one.distance() => other,
            (one, _) => one,
        }
    }
}

impl Difference {
    pub fn is_of_shape(&self) -> bool {
        self.term.is_none() && self.state.is_none() && self.value.is_none()
    }
}

pub struct Reader<'a> {
    pub exercise: &'a Exercise,
    pub definitions: &'a Definitions,
    /// What a `…` leaves unchanged.
    pub before: Option<Formula>,
    /// The abbreviations that have been looked up, by their keys.
    pub used: HashSet<String>,
    /// The variables that a state such as `s_{3,1}` gives values to.
    pub order: &'a [String],
    terms: HashMap<String, terms::Readings>,
    states: HashMap<String, Result<Rc<State>, String>>,
    /// The abbreviations being written out.
    open: Vec<String>,
    /// Nobody will ask how two things differ.
    is_hasty: bool,
}

pub fn text_of(formula: &Formula) -> String {
    Part::join(&formula.parts, formula.printer())
}

impl<'a> Reader<'a> {
    pub fn new(exercise: &'a Exercise, definitions: &'a Definitions) -> Self {
        let (used, terms, states, open) = Default::default();
        Self { exercise, definitions, before: None, order: &[], used, terms, states, open, is_hasty: false }
    }

    fn within<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<T, String> {
        const DEEPEST: usize = 20_000;
        // A cycle is soon as deep as there are names.
        if self.open.len() > self.definitions.all.len().min(DEEPEST) {
            let is_cycle = self.open.iter().any(|open| open == name);
            let fault = if is_cycle { "itself" } else { "too many other names" };
            return Err(format!("{} is defined in terms of {fault}", quoted(name)));
        }
        self.used.insert(key(name));
        self.open.push(name.into());
        let read = descend(|| read(self));
        self.open.pop();
        read
    }

    /// As `fit(…).holds()`, but sooner.
    pub fn hastily(&mut self, compare: impl FnOnce(&mut Self) -> Fit) -> bool {
        let was_hasty = std::mem::replace(&mut self.is_hasty, true);
        let holds = compare(self).holds();
        self.is_hasty = was_hasty;
        holds
    }

    /// `parts` are those of the formula, or of one of its sides.
    pub fn fit(&mut self, text: &str, parts: &[Part], formula: &Formula) -> Fit {
        let fit = self.fit_as_shaped(text, parts, formula);
        match fit {
            Fit::Unreadable(_) if self.is_hasty => fit,
            Fit::Unreadable(why) => self.misshapen(text, parts, why),
            fit => fit,
        }
    }

    pub fn fit_as_shaped(&mut self, text: &str, parts: &[Part], formula: &Formula) -> Fit {
        let text = if parts.len() > 1 { self.named(text) } else { text };
        self.exercise.spend(text.len());
        let mut best: Option<Fit> = None;
        for mut places in align::alignments(text, parts) {
            places.sort_by_key(|(part, _)| part.state().is_none());
            let mut fit = Fit::Same;
            for (part, text) in places {
                if fit.holds() || !self.is_hasty && !matches!(fit, Fit::Unreadable(_)) {
                    fit = fit.and(self.fit_part(text, &part, formula));
                }
            }
            if matches!(fit, Fit::Same) {
                return fit;
            }
            best = best.filter(|best| best.distance() <= fit.distance()).or(Some(fit));
        }
        let fit = best.unwrap_or_else(|| Fit::Unreadable(format!("{} is not a configuration", quoted(text))));
        if fit.holds() || self.exercise.notation.is_built_in {
            return fit;
        }
        // A rule file's terms may hold any sign, and brackets that do not pair.
        let right = tokens::of(&Part::join(parts, formula.printer()));
        let is_same =
            self.flat(text).is_ok_and(|flat| tokens::same_but_around_names(&tokens::of(&flat), &right));
        if is_same { Fit::Same } else { fit }
    }

    /// What a lone name stands for, and any other text as it is.
    pub fn named<'t>(&mut self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        let name = scan_word(text.trim()).filter(|name| *name == text.trim());
        self.used.extend(name.map(key));
        name.and_then(|name| self.definitions.get(name)).unwrap_or(text)
    }

    fn fit_part(&mut self, text: &str, part: &Part, formula: &Formula) -> Fit {
        match part {
            Part::State(state) => self.fit_state_text(text, state),
            Part::Value(value) => self.fit_value(text, value),
            Part::Term(term) => {
                let shown = formula.printer().text(*term);
                self.exercise.spend(shown.len());
                let mut fit = self.fit_term(text, &shown);
                if !fit.holds() && !self.exercise.notation.is_built_in {
                    let whole = formula.printer().whole().text(*term);
                    let is_value = constant(&shown).is_some() && constant(text) == constant(&shown);
                    fit = if is_value || whole != shown && self.fit_term(text, &whole).holds() {
                        Fit::Same
                    } else {
                        fit
                    };
                }
                fit
            }
            _ if tokens::of(self.named(text)) == tokens::of(&part.text(formula.printer())) => Fit::Same,
            _ => {
                let value = Some(format!(
                    "It has {} where `{}` belongs.",
                    quoted(text),
                    part.text(formula.printer())
                ));
                Fit::Differs(Difference { value, ..Difference::default() })
            }
        }
    }

    /// For a text that cannot be read in the shape of `parts`, and may well have another.
    fn misshapen(&mut self, text: &str, parts: &[Part], why: String) -> Fit {
        let start = &self.exercise.start_formula;
        let as_start = self.fit_as_shaped(text, start.sides().0, start);
        let is_pair =
            unwrapped(text.trim()).is_some() && !align::alignments(text, start.sides().0).is_empty();
        let is_lone = constant(text).is_some() || self.state(text).is_ok();
        let is_free = !self.exercise.notation.is_built_in && !is_pair && !why.contains("defined");
        match as_start {
            _ if is_lone || is_free && parts.len() > 1 => Fit::Differs(Difference::default()),
            Fit::Unreadable(as_start) if is_pair && parts.len() == 1 => Fit::Unreadable(as_start),
            Fit::Unreadable(_) if !is_pair && parts.len() > 1 => {
                Fit::Unreadable(self.state(text).err().unwrap_or(why))
            }
            Fit::Unreadable(_) => Fit::Unreadable(why),
            _ => Fit::Differs(Difference::default()),
        }
    }

    /// The signs of a text with its abbreviations written out, and no brackets that group.
    pub fn spelled_out(&mut self, text: &str) -> Vec<String> {
        let flat = self.flat(text).unwrap_or_else(|_| text.into());
        ungrouped(&flat.replace(tokens::OPEN, " ").replace(tokens::CLOSE, " "))
    }

    /// Holds each key of an object of JSON to what `right` says belongs under it.
    pub fn fit_fields(
        &mut self,
        written: &Written,
        formula: &Formula,
        right: impl Fn(&str) -> Option<Vec<Part>>,
    ) -> Fit {
        written.fields.iter().fold(Fit::Same, |fit, (key, own)| {
            let misplaced = || {
                Fit::Differs(Difference {
                    value: Some(format!("Its `{key}` is wrong.")),
                    ..Difference::default()
                })
            };
            fit.and(match (own, right(key)) {
                (None, None) => Fit::Same,
                (Some(own), Some(parts))
                    if tokens::of(own) == tokens::of(&Part::join(&parts, formula.printer())) =>
                {
                    Fit::Same
                }
                (Some(own), Some(parts)) => match self.fit_as_shaped(own, &parts, formula) {
                    Fit::Unreadable(_) => misplaced(),
                    fit => fit,
                },
                _ => misplaced(),
            })
        })
    }

    /// The one term and the one state that a text holds, if it is shaped like the start.
    pub fn taken_apart(&mut self, text: &str) -> (Option<Rc<Term>>, Option<Rc<State>>) {
        let text = self.named(text);
        let mut found = (None, self.state(text).ok());
        for places in align::alignments(text, self.exercise.start_formula.sides().0) {
            let mut states = places.iter().filter(|(part, _)| part.state().is_some());
            let state = match (states.next().map(|(_, text)| self.state(text)), states.next()) {
                (Some(Err(_)), _) | (_, Some(_)) => continue,
                (state, _) => state.and_then(Result::ok),
            };
            let mut terms = places.iter().filter(|(part, _)| part.term().is_some());
            match terms.find_map(|(_, text)| self.readings(text).ok()?.into_iter().next()) {
                Some(term) => return (Some(term), state),
                None => found.1 = found.1.or(state),
            }
        }
        found
    }

    /// A name that is given two meanings, with the line of the second.
    pub fn contradiction(&mut self) -> Option<(usize, String)> {
        let (definitions, used) = (self.definitions, self.used.clone());
        let found = definitions.all.iter().find(|again| {
            let first = definitions.get(&again.name).unwrap_or_default();
            first != again.body
                && match self.state(first) {
                    Ok(first) => !self.fit_state_text(&again.body, &first.view()).holds(),
                    Err(_) => !self.flat(first).is_ok_and(|first| {
                        self.fit_term(
                            &again.body,
                            &first.replace(tokens::OPEN, "(").replace(tokens::CLOSE, ")"),
                        )
                        .holds()
                    }),
                }
        });
        self.used = used;
        found.map(|it| (it.line, format!("{} is given two different meanings", quoted(&it.name))))
    }
}
