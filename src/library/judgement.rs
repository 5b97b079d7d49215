//! A node of a big-step tree.

use super::State;
use crate::semantics::{Evaluation, Recorder, Settings, Window};
use crate::syntax::{Printer, term};

/// One node of a big-step derivation tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// The index of the judgement that it is a premise of.
    pub parent: Option<usize>,
    /// The rule, as JSON names it. `None` if the run stopped before one was chosen.
    pub rule: Option<&'static str>,
    /// The statement or expression, on one line.
    pub term: String,
    /// The state that it starts in.
    pub before: State,
    /// The state that it ends in. `None` if the run stopped inside it.
    pub after: Option<State>,
    /// An expression's value.
    pub value: Option<String>,
}

impl Judgement {
    pub(super) fn all_of(program: &term::Program, settings: &Settings, limit: usize) -> Vec<Self> {
        let window = Window { levels: u64::MAX, judgements: limit.max(1), values: None, can_expand: false };
        let Some(tree) = Recorder::new(Evaluation::new(program, settings).into(), window).advance(u64::MAX)
        else {
            return Vec::new();
        };
        let printer = Printer::new(tree.terms(), tree.language());
        let judgements = tree.judgements.iter().take(limit).map(|judgement| Self {
            parent: judgement.parent,
            rule: judgement.rule.map(|rule| rule.id()),
            term: printer.text(judgement.term),
            before: judgement.before.bindings.iter().cloned().collect(),
            after: judgement.after.as_ref().map(|after| after.state.bindings.iter().cloned().collect()),
            value: judgement.after.as_ref().and_then(|after| after.value.clone()),
        });
        judgements.collect()
    }
}
