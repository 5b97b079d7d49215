//! Why a run goes no further.

use std::sync::Arc;

use super::{Explanation, Outcome};
use crate::syntax::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Terminal,
    Fault(Arc<Fault>),
    /// The first two steps at which one configuration stands. Only the timeline finds this.
    Loops {
        first: u64,
        again: u64,
        /// The run has met a choice, so others may end.
        has_choices: bool,
    },
    /// The limit that was reached.
    TooManySteps(u64),
}

/// An end that is stuck, abrupt, or at one of the engine's own limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub outcome: Outcome,
    pub need: Option<Need>,
    pub explanation: Explanation,
}

/// What would let the run go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    /// With what asks for it, as a prompt shows it.
    Input(String),
    /// A first value for this variable.
    Variable(String),
    MoreDigits,
    /// A number in `--choose` that some step has.
    OtherChoice,
}

/// A sentence on why a run has no ordinary end.
pub fn verdict(outcome: Option<Outcome>, reason: &str) -> String {
    let what = match outcome {
        Some(Outcome::Stuck) => "The run is stuck",
        Some(Outcome::Abrupt) => "The run ends abruptly",
        Some(Outcome::Loops) => "The run loops",
        Some(Outcome::Limit) => "A limit was reached",
        Some(Outcome::Terminal) | None => "The rest is left out",
    };
    format!("{what}: {reason}.")
}

pub const FAILING_PREMISE: &str = "The premise that fails:";

impl Halt {
    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Terminal => Outcome::Terminal,
            Self::Fault(fault) => fault.outcome,
            Self::Loops { .. } => Outcome::Loops,
            Self::TooManySteps(_) => Outcome::Limit,
        }
    }

    pub fn need(&self) -> Option<&Need> {
        if let Self::Fault(fault) = self { fault.need.as_ref() } else { None }
    }

    pub fn wants_input(&self) -> bool {
        matches!(self.need(), Some(Need::Input(_)))
    }

    /// `None` for a run that finished.
    pub fn explain(&self) -> Option<Explanation> {
        match self {
            Self::Terminal => None,
            Self::Fault(fault) => Some(fault.explanation.clone()),
            &Self::Loops { first, again, has_choices } => {
                let mut repeat = Explanation::of_repeat(first, again);
                if has_choices {
                    repeat.reason =
                        repeat.reason.replace("the run never ends", "this run never ends, though others may");
                }
                Some(repeat)
            }
            Self::TooManySteps(limit) => Some(Explanation::of_step_limit(*limit)),
        }
    }

    /// What an export says under an unfinished derivation.
    pub fn sentences(&self) -> Vec<String> {
        let Some(Explanation { reason, premise, .. }) = self.explain() else { return Vec::new() };
        let premise = premise.filter(|_| self.outcome() == Outcome::Stuck);
        let premise = premise.map(|premise| format!("{FAILING_PREMISE} {premise}."));
        [verdict(Some(self.outcome()), &reason)].into_iter().chain(premise).collect()
    }

    /// All of the explanation but its details.
    pub fn diagnostic(&self) -> Option<Diagnostic> {
        let Explanation { reason, premise, mend, span, .. } = self.explain()?;
        let mut diagnostic = Diagnostic::error(format!("{}: {reason}", self.outcome().id()));
        if let Some(span) = span {
            diagnostic = diagnostic.at(span, premise.unwrap_or_else(|| "here".into()));
        }
        diagnostic.help = mend;
        Some(diagnostic)
    }
}
