//! A true configuration or judgement, in the abbreviations that the answer uses.

use std::collections::HashMap;

use super::terms::PROGRAM_NAMES;
use super::{Fit, Reader, text_of};
use crate::run::{Formula, Part};
use crate::syntax::Printer;
use crate::teach::grade::answer::key;

/// Every subterm is printed to look for its name, so a longer text gets none.
const LONGEST: usize = 4_000;
const MOST_NAMES: usize = 200;

impl Reader<'_> {
    pub fn abbreviated(&mut self, formula: &Formula) -> String {
        let plain = text_of(formula);
        if plain.len() > LONGEST {
            return plain;
        }
        let (exercise, definitions, used) = (self.exercise, self.definitions, self.used.clone());
        let names =
            definitions.all.iter().take(MOST_NAMES).map(|it| (it.name.as_str(), definitions.get(&it.name)));
        let implicit =
            PROGRAM_NAMES.into_iter().filter(|it| used.contains(&key(it)) && definitions.get(it).is_none());
        let (mut terms, mut states) = (HashMap::new(), Vec::new());
        for (name, body) in names.chain(implicit.map(|name| (name, Some(&*exercise.text)))) {
            let body = body.unwrap_or_default();
            let term = self.readings(body).ok().and_then(|it| it.into_iter().next());
            match term.filter(|term| !term.terms[term.root].children().is_empty()) {
                Some(term) if term.now.is_none() && term.terms.subterms(term.root).nth(LONGEST).is_none() => {
                    terms.entry(Printer::new(&term.terms, formula.spelling).text(term.root)).or_insert(name);
                }
                Some(_) => {}
                None => states.extend(self.state(body).map(|state| (name, state))),
            }
        }
        let name_of = |id| terms.get(&formula.printer().text(id)).map(|name| (*name).to_owned());
        let printer = formula.printer().names(&name_of);
        let mut spell = |part: &Part| {
            let name = states.iter().find(|(_, state)| {
                !state.is_partial
                    && part.state().is_some_and(|right| matches!(self.fit_state(state, right), Fit::Same))
            });
            name.map_or_else(|| part.text(printer), |(name, _)| (*name).to_owned())
        };
        let text = formula.parts.iter().map(&mut spell).collect();
        self.used = used;
        text
    }
}
