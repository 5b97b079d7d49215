//! Values as an answer writes them: `3`, `tt`, `1 + 2`, `𝒜⟦x + 1⟧s`, or any term or map of a rule file.

use super::state::{Bound, State, brief};
use super::{Difference, Fit, Reader, tokens};
use crate::run::{Halt, Settings, StateView, machine};
use crate::syntax::language::Language;
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{Notation, Source, descend, parse, parse_value, scan_word};
use crate::teach::grade::answer::text::{
    find_outside, group, inside, is_state_name, pieces, split_outside, state_length,
};

/// Of a longer text nothing is worked out.
const LONGEST: usize = 2_000;
/// A longer one is slow to read, and is compared as a text.
const LONGEST_NUMERAL: usize = 200_000;

pub fn constant(text: &str) -> Option<Value> {
    match text.trim() {
        "tt" | "True" | "⊤" => Some(Value::Truth(true)),
        "ff" | "False" => Some(Value::Truth(false)),
        text if text.len() > LONGEST_NUMERAL => None,
        text => Value::from_typed_numeral(text).or_else(|| parse_value(text)),
    }
}

impl Reader<'_> {
    pub(super) fn fit_value(&mut self, written: &str, right: &str) -> Fit {
        let own = Bound { worked: self.worked_out(written), text: written.trim().into() };
        match self.fit_bound(&own, right) {
            Fit::Differs(_)
                if own.worked.is_none()
                    && constant(written).is_none()
                    && self.exercise.notation.is_built_in =>
            {
                Fit::Unreadable(format!("{} is not a value", quoted(&own.text)))
            }
            Fit::Differs(_) => {
                let value = Some(format!("The value is {}, not {}.", brief(right), brief(&own.text)));
                Fit::Differs(Difference { value, ..Difference::default() })
            }
            fit => fit,
        }
    }

    pub(super) fn fit_bound(&mut self, own: &Bound, right: &str) -> Fit {
        let differs = Fit::Differs(Difference::default());
        if self.named(&own.text).trim() == right {
            return Fit::Same;
        } else if let Some(right) = constant(right) {
            return if constant(own.worked.as_ref().unwrap_or(&own.text)) == Some(right) {
                Fit::Same
            } else {
                differs
            };
        } else if tokens::of(&own.text) == tokens::of(right) {
            return Fit::Same;
        } else if self.exercise.notation.is_built_in {
            return differs;
        }
        let map = group(right).filter(|it| it.len() == right.len() && it.contains('↦') || right == "[]");
        let fit = match map.and_then(|map| self.state(map).ok()) {
            Some(map) => {
                let map = StateView::of(
                    map.bindings.iter().map(|(key, it)| (key.clone(), it.text.clone())).collect(),
                );
                descend(|| self.fit_state_text(&own.text, &map))
            }
            None => self.fit_term(&own.text, right),
        };
        if fit.holds() { fit } else { differs }
    }

    /// The constant that a sum comes to. In `1 + 2 = 3` every side must come to it.
    pub(super) fn worked_out(&mut self, text: &str) -> Option<String> {
        if text.len() > LONGEST || constant(text).is_some() {
            return None;
        } else if let Some(value) = constant(self.named(text)) {
            return Some(value.spell(self.exercise.about().spelling));
        }
        let mut sides = split_outside(text, &['=']).into_iter().map(|side| self.evaluated(side));
        let first = sides.next()??;
        sides.all(|side| side.as_ref() == Some(&first)).then(|| first.spell(Language::While))
    }

    /// Whether an equation such as `ℬ⟦x > 0⟧s = tt` holds, if that can be worked out.
    pub fn equation(&mut self, text: &str) -> Option<bool> {
        let is_plain =
            text.len() <= LONGEST && find_outside(text, &["≠", "!=", "<", ">", ":=", "≤", "≥"]).is_none();
        let sides = split_outside(text, &['=']).into_iter().map(|side| self.evaluated(side));
        let sides: Vec<Value> =
            sides.collect::<Option<_>>().filter(|sides: &Vec<_>| is_plain && sides.len() > 1)?;
        let is_alike = |side: &Value| side.is_integer() == sides[0].is_integer();
        sides.iter().all(is_alike).then(|| sides.iter().all(|side| *side == sides[0]))
    }

    /// By While's arithmetic, once each `𝒜⟦a⟧s` and `s(x)` has given way to its value.
    fn evaluated(&mut self, text: &str) -> Option<Value> {
        let (mut closed, mut rest) = (String::new(), text.trim());
        if let Some(value) = constant(rest) {
            return Some(value);
        }
        while let Some(piece) = pieces(rest).next() {
            let (value, length) = match self.application(rest) {
                Some((value, length)) => (format!("({})", value?.spell(Language::While)), length),
                None => (piece.to_owned(), piece.len()),
            };
            closed += &value;
            rest = &rest[length..];
        }
        self.value_in(&closed, None)
    }

    /// The value and length of what the text starts with, if that looks into a state.
    fn application(&mut self, text: &str) -> Option<(Option<Value>, usize)> {
        let word = scan_word(text).unwrap_or_default();
        let after = text[word.len()..].trim_start();
        let (expression, state, rest) =
            match [("⟦", "⟧"), ("[[", "]]")].iter().find(|it| after.starts_with(it.0)) {
                Some((open, close)) => {
                    let (expression, rest) = after[open.len()..].split_once(close)?;
                    let rest = rest.trim_start();
                    let length = state_length(rest).or(group(rest).map(str::len)).unwrap_or(0);
                    (expression, &rest[..length], &rest[length..])
                }
                None if is_state_name(word) && !self.exercise.is_variable(word) => {
                    let (state, after) = text.split_at(state_length(text)?);
                    let after = after.trim_start();
                    let name = group(after).filter(|it| it.starts_with('(')).or(scan_word(after))?;
                    (if name.starts_with('(') { inside(name) } else { name }, state, &after[name.len()..])
                }
                None => return None,
            };
        let state = if state.is_empty() { Ok(Default::default()) } else { self.state(state) };
        let expression =
            self.flat(expression).map(|it| it.replace(tokens::OPEN, "(").replace(tokens::CLOSE, ")"));
        let value = state.ok().zip(expression.ok()).and_then(|(state, it)| self.value_in(&it, Some(&state)));
        Some((value, text.len() - rest.len()))
    }

    fn value_in(&self, expression: &str, state: Option<&State>) -> Option<Value> {
        let exercise = self.exercise;
        // Courses disagree on how to divide.
        let has_own_meaning = exercise.about().spelling != Language::While || !exercise.notation.is_built_in;
        if has_own_meaning && expression.contains(['/', '%', '÷'])
            || !exercise.spend(2_000 + 20 * expression.len())
        {
            return None;
        }
        let program = parse(&Source::new("", expression), Notation::from_id(Language::While.id())).program;
        let program = program.filter(|it| it.is_expression() && !it.has_constructs())?;
        let settings = Settings {
            initial: state.map(State::constants).unwrap_or_default(),
            default: state.and(exercise.default.as_deref()).and_then(constant),
            ..Settings::default()
        };
        let mut here = machine::built_in(Language::While).start(&program, &settings);
        let halt = (0..LONGEST).find_map(|_| here.run(LONGEST as u64).err())?;
        here.value().filter(|_| halt == Halt::Terminal)
    }
}

impl State {
    /// The variables that hold one.
    pub fn constants(&self) -> Vec<(String, Value)> {
        let bindings = self.bindings.iter();
        bindings
            .filter_map(|(name, it)| Some((name.clone(), constant(it.worked.as_ref().unwrap_or(&it.text))?)))
            .collect()
    }
}
