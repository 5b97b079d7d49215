//! The ways in which a run ends.

mod explain;

pub use explain::{Explainer, Explanation};

use crate::syntax::term::{Name, NodeId};
use crate::syntax::value::Value;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It finished.
    Terminal,
    /// No rule applies.
    Stuck,
    /// A `return to` that nothing caught, or a statement that gave `und`.
    Abrupt,
    /// A configuration came back, which proves that the run never ends.
    Loops,
    /// A limit was reached, which proves nothing.
    Limit,
}

impl Outcome {
    pub(crate) fn has_result(self) -> bool {
        matches!(self, Self::Terminal | Self::Abrupt)
    }

    /// The name that JSON uses.
    pub fn id(self) -> &'static str {
        match self {
            Self::Terminal => "terminal",
            Self::Stuck => "stuck",
            Self::Abrupt => "abrupt",
            Self::Loops => "loops",
            Self::Limit => "limit",
        }
    }
}

/// What went wrong at one place in the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Unbound(Name),
    DivisionByZero,
    NoInput,
    Abort,
    WrongSort(Value),
    AssignsUndeclared(Name),
    ReadsProcedure(Name),
    CallsInteger(Name),
    CallsUndeclared(Name),

    Uncaught(Name),
    UndeclaredGivesUnd(Name),
    NotAnInt(Name, Value),
    DeclaredTwice(Name),

    TooManyDigits,
    TooDeep,
}

impl Cause {
    pub fn at(self, node: NodeId) -> Box<Halt> {
        Box::new(Halt::Fault(self, node))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Terminal,
    Fault(Cause, NodeId),
    TooManySteps,
}

impl Halt {
    pub fn outcome(&self) -> Outcome {
        use Cause::{DeclaredTwice, NotAnInt, TooDeep, TooManyDigits, Uncaught, UndeclaredGivesUnd};
        match self {
            Self::Terminal => Outcome::Terminal,
            Self::TooManySteps | Self::Fault(TooManyDigits | TooDeep, _) => Outcome::Limit,
            Self::Fault(Uncaught(_) | UndeclaredGivesUnd(_) | NotAnInt(..) | DeclaredTwice(_), _) => {
                Outcome::Abrupt
            }
            Self::Fault(..) => Outcome::Stuck,
        }
    }
}
