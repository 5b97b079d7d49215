//! A state in words, which both semantics give.

use std::fmt;

use crate::semantics::machine::RecentOutput;
use crate::semantics::outside::Input;
use crate::syntax::language::Language;
use crate::syntax::text::listing_order;
use crate::syntax::value::Value;

/// A long stream is shown by the end that the run is working on.
const STREAM_VALUES: usize = 64;

/// The state as a configuration shows it, with every value spelled. `…` stands for what is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StateView {
    pub bindings: Vec<(String, String)>,
    pub has_more_bindings: bool,
    /// The unread input and the output, in a language whose configurations hold them.
    pub streams: Option<[Vec<String>; 2]>,
}

impl fmt::Display for StateView {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let bindings = self.bindings.iter().map(|(name, value)| format!("{name} ↦ {value}"));
        let state = bindings.chain(self.has_more_bindings.then(|| "…".into())).collect::<Vec<_>>().join(", ");
        match &self.streams {
            Some([input, output]) => {
                write!(out, "⟨[{state}], [{}], [{}]⟩", input.join(", "), output.join(", "))
            }
            None => write!(out, "[{state}]"),
        }
    }
}

impl StateView {
    /// These variables, and no streams.
    pub fn of(bindings: Vec<(String, String)>) -> Self {
        Self { bindings, ..Self::default() }
    }

    /// In full, or for a screen: at most `limit` values of each kind, with long numbers shortened.
    pub(in crate::semantics) fn new<'a>(
        mut variables: impl Iterator<Item = (&'a str, &'a Value)>,
        streams: Option<Streams>,
        language: Language,
        limit: Option<usize>,
    ) -> Self {
        let shown = variables.by_ref().take(limit.unwrap_or(usize::MAX));
        let bindings = shown.map(|(name, value)| (name.to_owned(), spell(value, language, limit))).collect();
        let streams = streams.map(|streams| streams.spelled(language, limit));
        Self { bindings, has_more_bindings: variables.next().is_some(), streams }
    }

    pub fn bind(&mut self, name: &str, value: String) {
        self.bindings.retain(|(other, _)| other != name);
        self.bindings.push((name.to_owned(), value));
        self.bindings.sort_by_cached_key(|(name, _)| listing_order(name));
    }
}

#[derive(Clone, Copy)]
pub struct Streams<'a> {
    pub input: &'a Input,
    pub read: usize,
    pub recent: &'a RecentOutput,
    pub written: usize,
}

impl<'a> Streams<'a> {
    pub fn unread(self) -> impl Iterator<Item = &'a Value> {
        (self.read..self.input.len()).filter_map(|index| self.input.get(index))
    }

    /// The unread input and the output.
    pub fn spelled(self, language: Language, limit: Option<usize>) -> [Vec<String>; 2] {
        let (most, spell) = (limit.unwrap_or(STREAM_VALUES), |value| spell(value, language, limit));
        let more = |total: usize, shown: usize| (total > shown).then(|| "…".to_owned());
        let input = self.unread().take(most).map(spell).chain(more(self.input.len() - self.read, most));
        let recent = self.recent.0.iter().rev().take(most).rev();
        let output = more(self.written, recent.len()).into_iter().chain(recent.map(spell));
        [input.collect(), output.collect()]
    }
}

pub fn spell(value: &Value, language: Language, limit: Option<usize>) -> String {
    if limit.is_some() { value.abridged(language) } else { value.spell(language) }
}
