//! A state as an answer writes it, and how it differs from a true one.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{Difference, Fit, Reader, tokens};
use crate::run::{Part, StateView};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{descend, scan_word};
use crate::teach::grade::answer::key;
use crate::teach::grade::answer::text::{
    EMPTY_STATES, MAP_ARROWS, MAP_SIGNS, UNBOUND, find_outside, group, inside, is_dots, is_state_name,
    on_one_line, pair, split_outside, unwrapped,
};
use crate::teach::grade::tuples;

const EMPTY_STREAMS: [&str; 6] = ["ε", "ϵ", "eps", "nil", "∅", "[]"];
const WORK_OF_A_BINDING: usize = 40;
const MOST_FAULTS_SAID: usize = 3;

#[derive(Clone, Default)]
pub struct State {
    pub bindings: BTreeMap<String, Bound>,
    /// `…` stands for the rest.
    pub is_partial: bool,
    /// The input and the output. `…` may stand for more at the far end of each.
    pub streams: Option<[Vec<String>; 2]>,
}

#[derive(Clone)]
pub struct Bound {
    pub text: String,
    /// What it comes to, if it is a sum or the like.
    pub worked: Option<String>,
}

impl State {
    pub fn of(view: &StateView) -> Self {
        let bound =
            |(name, value): &(String, String)| (name.clone(), Bound { text: value.clone(), worked: None });
        Self {
            bindings: view.bindings.iter().map(bound).collect(),
            is_partial: false,
            streams: view.streams.clone(),
        }
    }

    pub fn view(&self) -> StateView {
        let binding =
            |(name, it): (&String, &Bound)| (name.clone(), it.worked.as_ref().unwrap_or(&it.text).clone());
        StateView {
            streams: self.streams.clone(),
            ..StateView::of(self.bindings.iter().map(binding).collect())
        }
    }
}

impl Reader<'_> {
    pub fn state(&mut self, text: &str) -> Result<Rc<State>, String> {
        let text = text.trim();
        if let Some(known) = self.states.get(text) {
            return known.clone();
        }
        let state = descend(|| self.new_state(text));
        let state = match self
            .exercise
            .spend(state.as_ref().map_or(0, |it| WORK_OF_A_BINDING * it.bindings.len()) + text.len())
        {
            true => state.map(Rc::new),
            false => Err("its states are too large once their abbreviations are written out".into()),
        };
        self.states.insert(text.into(), state.clone());
        state
    }

    fn new_state(&mut self, text: &str) -> Result<State, String> {
        let refuse = || format!("{} is not a state; a state looks like [x ↦ 1, y ↦ 2]", quoted(text));
        if text.is_empty() {
            return Err("the state is missing; an empty one is written []".into());
        } else if is_dots(text) {
            return Ok(State { is_partial: true, ..State::default() });
        } else if EMPTY_STATES.contains(&text) {
            return Ok(State::default());
        } else if let Some(inner) = unwrapped(text) {
            return self.state(inner).map(|it| State::clone(&it));
        }
        let has_streams = self.exercise.start_states.iter().any(|it| it.streams.is_some());
        let parts = split_outside(text, &[',']);
        let is_binding =
            |part: &str| find_outside(part, &MAP_ARROWS).or(find_outside(part, &MAP_SIGNS)).is_some();
        if let [variables, input, output] = parts[..]
            && has_streams
            && !is_binding(output)
        {
            let streams = Some([self.stream(input)?, self.stream(output)?]);
            return Ok(State { streams, ..State::clone(&*self.state(variables)?) });
        }
        // With no brackets, `x := 1` is a statement.
        if is_binding(parts[0]) && !parts[0].contains(":=") {
            return self.updated(State::default(), text).map_err(|_| refuse());
        }
        let name = scan_word(text).or(text.starts_with('∅').then_some("∅"));
        let is_defined = name.is_some_and(|name| self.definitions.get(name).is_some());
        let (mut state, mut rest) = match (name, group(text)) {
            _ if !is_defined && let Some((values, length)) = tuples::values(text, self.order.len()) => {
                let bind = |(name, text): (&String, _)| (name.clone(), Bound { text, worked: None });
                let bindings = self.order.iter().zip(values).map(bind).collect();
                (State { bindings, ..State::default() }, &text[length..])
            }
            (Some(name), _) => (self.named_state(name)?, &text[name.len()..]),
            (_, Some(group)) if group.starts_with('(') => {
                (State::clone(&*self.state(group)?), &text[group.len()..])
            }
            _ => (State::default(), text),
        };
        while !rest.trim().is_empty() {
            let next = rest.trim_start().trim_start_matches(['+', '⊕']).trim_start();
            let update = group(next).ok_or_else(refuse)?;
            state =
                self.updated(state, inside(update)).map_err(|why| format!("in {}, {why}", quoted(update)))?;
            rest = &next[update.len()..];
        }
        Ok(state)
    }

    fn updated(&mut self, mut state: State, bindings: &str) -> Result<State, String> {
        let mut given: Vec<(&str, String)> = Vec::new();
        // In `x !-> 1; y !-> 2; st` the first binding is the newest.
        let is_stack = bindings.contains("!->");
        let has_terms = !self.exercise.notation.is_built_in && !is_stack;
        let parts = split_outside(bindings, if has_terms { &[','] } else { &[',', ';'] });
        let parts: Vec<_> = parts
            .into_iter()
            .flat_map(|part| apart(part).filter(|_| !has_terms).unwrap_or(vec![part]))
            .collect();
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| !part.trim().is_empty()) {
            let sign = find_outside(part, &MAP_ARROWS).or(find_outside(part, &MAP_SIGNS));
            match (sign, part.rsplit_once('/'), given.last_mut()) {
                (Some((at, sign)), ..) => given.push((&part[..at], part[at + sign.len()..].into())),
                _ if !has_terms && let Some((key, value)) = pair(part) => given.push((key, value.into())),
                _ if is_dots(part) => state.is_partial |= state.bindings.is_empty(),
                _ if is_stack && index + 1 == parts.len() => state = State::clone(&*self.state(part)?),
                (_, Some((value, key)), _) => given.push((key, value.into())),
                (.., Some((_, value))) if has_terms => value.extend([",", part]),
                _ => {
                    return Err(format!(
                        "{} gives no value to a variable, as x ↦ 1 does",
                        quoted(part.trim())
                    ));
                }
            }
        }
        let mut bound = BTreeMap::new();
        for (name, value) in given {
            let (name, text) = (name.trim(), on_one_line(&value));
            let name = name.strip_prefix(['"', '\'']).map_or(name, |it| it.trim_end_matches(['"', '\'']));
            if name.is_empty() || text.is_empty() {
                return Err("a variable or its value is missing".into());
            }
            let (key, value) = (self.exercise.variable(name), Bound { worked: self.worked_out(&text), text });
            if bound.contains_key(&key) && !is_stack {
                return Err(format!("{name} is given two values"));
            }
            bound.entry(key).or_insert(value);
        }
        state.bindings.extend(bound);
        Ok(state)
    }

    fn named_state(&mut self, name: &str) -> Result<State, String> {
        if let Some(body) = self.definitions.get(name) {
            return self.within(name, |reader| reader.state(body)).map(|it| State::clone(&it));
        }
        let (exercise, stem) = (self.exercise, key(name));
        let stem = stem.strip_suffix('0').unwrap_or(&stem);
        let is_start = is_state_name(stem)
            && !stem.ends_with(|it: char| it.is_numeric() || "'′″".contains(it))
            || stem == key(&exercise.state_letter);
        let starts = &exercise.start_states;
        match if ["ρ", "rho"].contains(&stem) { starts.first() } else { starts.last() } {
            _ if EMPTY_STATES.contains(&name) => Ok(State::default()),
            Some(start) if is_start => Ok(State::of(start)),
            _ => {
                Err(format!("the state {} is not defined; add a line such as {name} = [x ↦ 1]", quoted(name)))
            }
        }
    }

    fn stream(&mut self, text: &str) -> Result<Vec<String>, String> {
        let name = text.trim();
        self.used.insert(key(name));
        let text = self.definitions.get(name).unwrap_or(name).trim().replace("...", "…");
        let values = text.split(|it: char| it.is_whitespace() || "[]()⟨⟩<>,;:·".contains(it));
        let spell = |value: &str| match Value::from_typed_numeral(value) {
            Some(value) => Ok(value.spell(self.exercise.about().spelling)),
            None if value == "…" => Ok(value.into()),
            None => Err(format!("{} is not a stream; a stream looks like [1, 2]", quoted(&text))),
        };
        values.filter(|value| !value.is_empty() && !EMPTY_STREAMS.contains(value)).map(spell).collect()
    }

    pub(super) fn fit_state_text(&mut self, written: &str, right: &StateView) -> Fit {
        let fit = match self.state(written) {
            Ok(state) => self.fit_state(&state, right),
            Err(why) => Fit::Unreadable(why),
        };
        // A rule file's keys and values may hold the very signs that a state is split at.
        let is_same_text =
            |flat: String| tokens::same_but_around_names(&tokens::of(&flat), &tokens::of(&right.to_string()));
        let may_be_misread = !fit.holds() && !self.exercise.notation.is_built_in;
        if may_be_misread && self.flat(written).is_ok_and(is_same_text) { Fit::Same } else { fit }
    }

    pub fn fit_state(&mut self, state: &State, right: &StateView) -> Fit {
        let (mut fit, mut faults, mut found) = (Fit::Same, Vec::new(), Vec::new());
        let default = self.exercise.default.as_deref();
        for (name, value) in &right.bindings {
            let spelled_alike = || state.bindings.iter().find(|(own, _)| tokens::of(own) == tokens::of(name));
            let may_be_a_term = scan_word(name) != Some(name) || !self.exercise.is_variable(name);
            let own = state.bindings.get_key_value(name).or_else(|| may_be_a_term.then(spelled_alike)?);
            found.extend(own.map(|(name, _)| name));
            match own.map(|(_, own)| (own, self.fit_bound(own, value))) {
                Some((_, own)) if own.holds() => fit = fit.and(own),
                Some(_) | None
                    if self.is_hasty && (own.is_some() || !state.is_partial && default != Some(value)) =>
                {
                    return Fit::Differs(Difference::default());
                }
                Some((own, _)) => {
                    faults.push(format!("The value of {name} is {}, not {}.", brief(value), brief(&own.text)))
                }
                None if default == Some(value) || state.is_partial && self.was_bound(name, value) => {}
                None if state.is_partial => {
                    fit = fit.and(Fit::Unsure(format!("`…` stands for {name}, which has changed")))
                }
                None => faults.push(format!("It lacks {name} ↦ {}.", brief(value))),
            }
        }
        if found.len() < state.bindings.len() {
            found.sort();
            for (name, own) in state.bindings.iter().filter(|(name, _)| found.binary_search(name).is_err()) {
                match default {
                    _ if UNBOUND.contains(&own.text.as_str()) => {}
                    Some(default) if self.fit_bound(own, default).holds() => {}
                    Some(default) => {
                        faults.push(format!("The value of {name} is {default}, not {}.", brief(&own.text)))
                    }
                    None => faults.push(format!("There is no value for {name} yet.")),
                }
            }
        }
        faults.truncate(MOST_FAULTS_SAID);
        match (&state.streams, &right.streams) {
            (Some([own, _]), Some([input, _])) if !is_same_stream(own.iter(), input.iter()) => {
                faults.push(format!("The input left is [{}].", brief(&input.join(", "))));
            }
            (Some([_, own]), Some([_, output])) if !is_same_stream(own.iter().rev(), output.iter().rev()) => {
                faults.push(format!("The output so far is [{}].", brief(&output.join(", "))));
            }
            (None, Some(_)) if self.exercise.uses_streams && !state.is_partial => {
                faults.push("It needs the input and output too: ⟨state, input, output⟩.".into());
            }
            (Some(own), Some(right)) if own.iter().zip(right).any(|(own, right)| own.len() > right.len()) => {
                fit = fit.and(Fit::Unsure("only the near ends of its long streams were compared".into()));
            }
            _ => {}
        }
        match faults.is_empty() {
            true => fit,
            false => Fit::Differs(Difference { state: Some(faults.join(" ")), ..Difference::default() }),
        }
    }

    fn was_bound(&self, name: &str, value: &str) -> bool {
        let before = self.before.iter().flat_map(|before| &before.parts).filter_map(Part::state);
        before.flat_map(|state| &state.bindings).any(|it| it.0 == name && it.1 == value)
    }
}

/// The bindings in `x=1 y=2`, which only spaces part.
fn apart(text: &str) -> Option<Vec<&str>> {
    let binds = |word: &&str| {
        let sign = find_outside(word, &MAP_ARROWS).or(find_outside(word, &MAP_SIGNS));
        sign.is_some_and(|(at, sign)| at > 0 && at + sign.len() < word.len())
    };
    Some(text.split_whitespace().collect::<Vec<_>>())
        .filter(|words| words.len() > 1 && words.iter().all(binds))
}

/// From the end that the run is working on.
fn is_same_stream<'a>(
    mut own: impl Iterator<Item = &'a String>,
    mut right: impl Iterator<Item = &'a String>,
) -> bool {
    loop {
        match (own.next(), right.next()) {
            (Some(own), Some(right)) if own == "…" || right == "…" => return true,
            (Some(own), Some(right)) if own == right => {}
            (own, right) => return own.is_none() && right.is_none(),
        }
    }
}

/// With the middle of a long text left out.
pub fn brief(text: &str) -> String {
    const KEPT: usize = 40;
    let letters: Vec<char> = text.chars().collect();
    match letters.len().checked_sub(KEPT).filter(|end| *end > KEPT) {
        Some(end) => letters[..KEPT].iter().chain(&['…']).chain(&letters[end..]).collect(),
        None => text.into(),
    }
}
