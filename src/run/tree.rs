//! Derivation trees. A run's big-step tree can be a million levels deep, so only a window of it is ever recorded.

use std::rc::Rc;
use std::sync::Arc;

use super::{Formula, Halt, Input, Remains, Schema, StateView, Window};
use crate::syntax::term::{NodeId, Span};
use crate::syntax::value::Value;

/// A big-step derivation in progress, of which only the result is kept.
pub trait Evaluation {
    /// Derives for about `effort` plain steps, and says how it ended if it did. It goes on once given input.
    fn run(&mut self, effort: u64, output: &mut Vec<Value>) -> Option<Halt>;
    /// The count that `--max-steps` limits.
    fn steps(&self) -> u64;
    /// The whole input stream, read and unread.
    fn input(&mut self) -> &mut Input;
    /// No more input will come.
    fn close_input(&mut self) {}
    fn remains(&self) -> Remains;
    /// What it has stopped in, with at most so many values.
    fn whereabouts(&self, values: usize) -> String;
    /// Where that stands in the source, if it is known.
    fn place(&self) -> Option<Span> {
        None
    }
    /// The program's own judgement. Only for an evaluation that has not begun.
    fn into_goal(self: Box<Self>) -> Rc<dyn Goal>;
}

/// A judgement that is about to be derived.
pub trait Goal {
    fn record(&self, around: Around, window: Window) -> Box<dyn Recording>;
    /// Records the derivation that comes after so many others. `None` from an engine that knows no choices.
    fn record_other(&self, _passed: usize, _window: Window) -> Option<Box<dyn Recording>> {
        None
    }
}

/// Where a window has its root. Where judgements have no steps, that is always the goal.
#[derive(Clone, Copy)]
pub enum Around {
    Goal,
    /// So many levels below the judgement that the step belongs to.
    Step {
        step: u64,
        levels: u64,
    },
    /// The judgement at this depth that the step belongs to.
    Depth {
        step: u64,
        depth: u64,
    },
}

pub trait Recording {
    /// Works for about `effort` plain steps, and gives the tree once it is finished.
    fn advance(&mut self, effort: u64) -> Option<Tree>;
    /// As [`Evaluation::steps`].
    fn steps(&self) -> u64;
    /// What is recorded so far, as if a limit were met here, if that has its root. Later claims only add to it.
    fn preview(&self) -> Option<Tree>;
}

pub struct Tree {
    /// The root comes first, and a conclusion before its premises. Those of one recording have the same terms.
    pub claims: Vec<Claim>,
    /// How the root's derivation ended.
    pub halt: Halt,
    /// Judgements within the window were left out, because there were too many.
    pub is_full: bool,
}

/// A node of a big-step tree, or of the tree of one step.
#[derive(Clone)]
pub struct Claim {
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// How many judgements lie between it and the program's.
    pub depth: u64,
    /// Tells it from the others at its depth, in every recording.
    pub key: (u64, u64),
    /// `None` if the run stopped before a rule was chosen.
    pub rule: Option<Arc<Schema>>,
    /// With `?` for a result that the run never came to.
    pub judgement: Formula,
    /// The rule's side conditions that were found to hold, as in `B⟦x > 0⟧[x ↦ 1] = tt`, spelled as on the sheet of
    /// rules. They have the judgement's terms. None in a window that shortens its states.
    pub conditions: Vec<Formula>,
    /// The `term` of JSON.
    pub term: Option<NodeId>,
    pub before: Rc<StateView>,
    /// `None` if the run stopped inside it.
    pub after: Option<Conclusion>,
    /// The configuration of the run at which it begins, if the rules say.
    pub first_step: Option<u64>,
    /// It has premises that were not recorded.
    pub is_cut: bool,
    /// The run stopped at this very judgement.
    pub fails: bool,
    /// What records those premises, at the edge of a window that can expand.
    pub goal: Option<Rc<dyn Goal>>,
}

/// The right-hand side of a judgement, as JSON takes it apart.
#[derive(Clone, Debug)]
pub struct Conclusion {
    /// What a step leaves to run.
    pub term: Option<NodeId>,
    pub state: Rc<StateView>,
    pub value: Option<String>,
    /// The label of a `return to`, or `und`.
    pub abrupt: Option<String>,
    /// The configuration of the run at which the judgement is finished, if the rules say.
    pub last_step: Option<u64>,
}

impl Tree {
    /// Starts to record what lies above a judgement at the window's edge. [`Tree::graft`] adds the result.
    pub fn expansion(&self, index: usize, window: Window) -> Option<Box<dyn Recording>> {
        let claim = &self.claims[index];
        Some(claim.goal.as_ref().filter(|_| claim.is_cut)?.record(Around::Goal, window))
    }

    pub fn graft(&mut self, index: usize, branch: Self) {
        let offset = self.claims.len() - 1;
        let place = |old: usize| if old == 0 { index } else { old + offset };
        for (old, mut claim) in branch.claims.into_iter().enumerate() {
            claim.premises.iter_mut().for_each(|premise| *premise = place(*premise));
            if old == 0 {
                self.claims[index] = Claim { parent: self.claims[index].parent, ..claim };
            } else {
                self.claims.push(Claim { parent: claim.parent.map(place), ..claim });
            }
        }
    }
}
