//! A derivation sequence, one configuration at a time.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::run::{About, Configuration, Here, Reach, Schema, Shown, StateView, Transfers};
use crate::syntax::term::Span;
use crate::syntax::value::Value;
use crate::timeline::Timeline;

/// A configuration, and the step that led to it.
pub struct Row {
    pub about: Arc<About>,
    pub step: u64,
    /// Conclusion first. Step 0 has none.
    pub rules: Vec<Arc<Schema>>,
    /// What the axiom did. Step 0 has none.
    pub meaning: Option<String>,
    pub shown: Shown,
    /// The variables that are visible at the redex.
    pub state: StateView,
    /// What the program has come to, if that is no state.
    pub value: Option<String>,
    /// Several values stand apart by spaces, as in `--input`.
    pub read: Option<String>,
    pub wrote: Option<String>,
    /// The part of the source that the next step is about.
    pub span: Option<Span>,
}

impl Row {
    fn new(here: &dyn Configuration, rules: Vec<Arc<Schema>>, transfers: Transfers) -> Self {
        let spell = |value: &Value| value.spell(here.about().spelling);
        let listed = |values: &[Value]| values.iter().map(spell).reduce(|list, value| list + " " + &value);
        Self {
            about: Arc::clone(here.about()),
            step: here.steps(),
            rules,
            meaning: None,
            shown: here.show(Reach::Whole, None),
            state: here.state(),
            value: here.value().as_ref().map(spell),
            read: listed(&transfers.read),
            wrote: listed(&transfers.wrote),
            span: here.spans().map(|(_, detail)| detail),
        }
    }

    /// What the step read or wrote, after the verb for it.
    pub fn transfers(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [("read", &self.read), ("wrote", &self.wrote)]
            .into_iter()
            .filter_map(|(verb, value)| Some((verb, value.as_deref()?)))
    }
}

pub struct Sequence {
    /// The configuration before the next row, or at it if that is step 0.
    here: Here,
    steps: RangeInclusive<u64>,
}

impl Sequence {
    /// The timeline must have reached the last of `steps`.
    pub fn new(timeline: &mut Timeline, steps: RangeInclusive<u64>) -> Self {
        Self { here: timeline.at(steps.start().saturating_sub(1)), steps }
    }
}

impl Iterator for Sequence {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        if self.steps.next()? == 0 {
            return Some(Row::new(&*self.here, Vec::new(), Transfers::default()));
        }
        let derivation = self.here.derive(Reach::Whole).ok()?;
        let (rules, meaning, transfers) = (derivation.rules(), derivation.meaning(), derivation.transfers());
        self.here = derivation.into_next();
        Some(Row { meaning: Some(meaning), ..Row::new(&*self.here, rules, transfers) })
    }
}
