//! Every run at once.

use std::sync::Arc;

use super::{Explanation, Halt, Here, Schema};
use crate::syntax::value::Value;

/// A configuration that has several steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// They are numbered from 1.
    pub count: u32,
    /// Counting stopped there.
    pub may_have_more: bool,
    /// The one that this run takes. `None` if `--choose` names one that there is not.
    pub taken: Option<u32>,
}

/// A search of every configuration within reach, breadth first.
pub trait Exploration {
    /// Works for about `effort` plain steps, and says whether it is over.
    fn advance(&mut self, effort: u64) -> bool;
    fn configurations(&self) -> usize;
    /// How many configurations with no step it has met.
    fn end_count(&self) -> usize;
    /// They are in the order of their distance.
    fn end(&self, index: usize) -> Reached;
    /// The length of the shortest run to that end, at no cost.
    fn steps_to_end(&self, index: usize) -> u64;
    /// The nearest configuration at which the condition holds, which ends the search.
    fn found(&self) -> Option<Reached>;
    /// Why the condition had no value, if it had none anywhere.
    fn fault(&self) -> Option<String>;
    /// Whether every configuration has been visited.
    fn is_complete(&self) -> bool;
    /// The limit that kept some from being visited.
    fn limit(&self) -> Option<Explanation>;
    /// Whether some run is known to loop. It takes a pass over all the steps.
    fn loops(&self) -> bool;
    /// The first `most` configurations, and the steps between them: of each, the first `most`.
    fn graph(&self, most: usize) -> Graph;
}

/// A configuration, and the shortest run that leads to it.
pub struct Reached {
    /// It knows its count of steps.
    pub here: Here,
    /// `None` if it has a step.
    pub halt: Option<Halt>,
    pub output: Vec<Value>,
    pub choices: Vec<u32>,
}

pub struct Graph {
    /// The first is the start.
    pub nodes: Vec<Reached>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// Conclusion first.
    pub rules: Vec<Arc<Schema>>,
}
