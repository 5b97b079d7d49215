//! A node of a big-step tree.

use super::names::{State, lasting_id};
use crate::run::{Around, Evaluation, Window};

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
    pub(super) fn all_of(evaluation: Box<dyn Evaluation>, limit: usize) -> Vec<Self> {
        let window = Window { levels: u64::MAX, judgements: limit.max(1), values: None, can_expand: false };
        let Some(tree) = evaluation.into_goal().record(Around::Goal, window).advance(u64::MAX) else {
            return Vec::new();
        };
        let judgements = tree.claims.iter().take(limit).map(|claim| Self {
            parent: claim.parent,
            rule: claim.rule.as_deref().map(lasting_id),
            term: claim.term.map(|term| claim.judgement.printer().text(term)).unwrap_or_default(),
            before: claim.before.bindings.iter().cloned().collect(),
            after: claim.after.as_ref().map(|after| after.state.bindings.iter().cloned().collect()),
            value: claim.after.as_ref().and_then(|after| after.value.clone()),
        });
        judgements.collect()
    }
}
