//! One step: what it did, and how it is derived.

use std::sync::Arc;

use super::{Claim, Formula, Here, Key, Schema};
use crate::syntax::Source;
use crate::syntax::term::{NodeId, Span};
use crate::syntax::value::Value;

/// What a step did. History asks for a screenful in each frame.
#[derive(Clone, Debug)]
pub struct Step {
    /// Its main axiom.
    pub rule: Arc<Schema>,
    /// What it was about, in a few words. A value after ` is ` is the last to be cut.
    pub subject: String,
    /// What it did to the state, as in `x ↦ 1`.
    pub effect: String,
    pub span: Option<Span>,
    pub changes: Vec<Change>,
    pub transfers: Transfers,
    /// Its number, if it was one of several.
    pub choice: Option<u32>,
}

/// A variable that a step gave a value.
#[derive(Clone, Debug)]
pub struct Change {
    pub key: Key,
    /// [`Value::Unbound`] if the variable is new.
    pub old: Value,
}

#[derive(Clone, Debug, Default)]
pub struct Transfers {
    pub read: Vec<Value>,
    pub wrote: Vec<Value>,
}

/// The tree of one step. All its formulas have the same terms.
pub trait Derivation {
    /// Conclusion first, and then each premise's.
    fn rules(&self) -> Vec<Arc<Schema>>;
    /// What the main axiom does in this very step, in a sentence.
    fn meaning(&self) -> String;
    fn transfers(&self) -> Transfers;
    /// The whole tree with its states in full, in the order of `rules`.
    fn claims(&self) -> Vec<Claim>;
    /// The way from the conclusion to the main axiom, for a screen that shows the state elsewhere. Never empty.
    ///
    /// A statement that keeps the `NodeId` which it has in the program can be given a short name.
    fn chain(&self, ascii: bool) -> Vec<Inference>;
    /// The node to mark on the left of each arrow in the chain.
    fn redex(&self) -> Option<NodeId>;
    /// The side conditions, worked out.
    fn conditions(&self, source: &Source, ascii: bool) -> Vec<String>;
    /// The configuration that the step leads to.
    fn into_next(self: Box<Self>) -> Here;
}

pub struct Inference {
    pub rule: Arc<Schema>,
    pub judgement: Formula,
    /// Its premises besides the next in the chain.
    pub side_premises: Vec<Formula>,
    /// Some of the rules between this one and the next were not built.
    pub follows_gap: bool,
}

/// The first few items, and `…` for any others.
pub(super) fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    const MOST: usize = 6;
    let mut items: Vec<String> = items.take(MOST + 1).collect();
    items.iter_mut().skip(MOST).for_each(|last| *last = "…".into());
    items.join(separator)
}
