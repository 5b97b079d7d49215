//! Big-step derivation trees. A run's tree can be a million levels deep, so only a window of it is ever recorded.

use std::rc::Rc;

use super::Natural;
use super::walk::Start;
use crate::semantics::halt::{Explainer, Halt};
use crate::semantics::rule::Rule;
use crate::semantics::view::StateView;
use crate::syntax::language::Language;
use crate::syntax::term::{NodeId, Terms};

/// The right-hand side of a judgement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conclusion {
    pub state: StateView,
    /// An expression's value.
    pub value: Option<String>,
    /// The label of a `return to`, or `und`.
    pub abrupt: Option<String>,
    /// The configuration of the reduction at which this judgement is finished.
    pub last_step: u64,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub term: NodeId,
    /// `None` if the run stopped before a rule was chosen.
    pub rule: Option<Rule>,
    pub before: StateView,
    /// `None` if the run stopped inside it.
    pub after: Option<Conclusion>,
    /// The configuration of the reduction at which it begins.
    pub first_step: u64,
    /// How many judgements lie between it and the program's.
    pub depth: u64,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// It has premises that were not recorded.
    pub is_cut: bool,
    /// The run stopped at this very judgement.
    pub fails: bool,
    /// What recording its premises takes, at the edge of a window that can expand.
    pub start: Option<Rc<Start>>,
}

/// How much of a tree to record.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// How far above the root to go.
    pub levels: u64,
    pub judgements: usize,
    /// As for `Machine::state`.
    pub values: Option<usize>,
    /// Whether the judgements at the edge keep what expanding them takes.
    pub can_expand: bool,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub(super) natural: Rc<Natural>,
    /// The root comes first, and a conclusion before its premises.
    pub judgements: Vec<Judgement>,
    /// How the root's derivation ended.
    pub halt: Halt,
    /// Judgements within the window were left out, because there were too many.
    pub is_full: bool,
}

impl Tree {
    pub fn terms(&self) -> &Terms {
        &self.natural.terms
    }

    pub fn language(&self) -> Language {
        self.natural.language
    }

    pub fn with_explainer<T>(&self, act: impl FnOnce(Explainer) -> T) -> T {
        let failing = self.judgements.iter().find(|judgement| judgement.fails);
        let bound: Vec<String> =
            failing.iter().flat_map(|it| &it.before.bindings).map(|(name, _)| name.clone()).collect();
        act(Explainer {
            terms: self.terms(),
            language: self.language(),
            limits: self.natural.settings.limits,
            bound: &bound,
        })
    }
}
