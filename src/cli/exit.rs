//! How a command ends.

use crate::run::Outcome;

/// The exit codes, which are promises to scripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    File = 1,
    Usage = 2,
    Stuck = 3,
    Endless = 4,
    Mismatch = 5,
}

impl Exit {
    /// `None` stands for a run that was cut short on request.
    pub fn of(outcome: Option<Outcome>) -> Self {
        match outcome {
            None | Some(Outcome::Terminal) => Self::Success,
            Some(Outcome::Stuck | Outcome::Abrupt) => Self::Stuck,
            Some(Outcome::Loops | Outcome::Limit) => Self::Endless,
        }
    }
}

/// Why a command ended early. There is no message if all has been said.
pub struct Failure {
    pub exit: Exit,
    pub message: Option<String>,
}

impl Failure {
    pub const CLOSED_PIPE: Self = Self { exit: Exit::Success, message: None };

    pub fn file(message: impl Into<String>) -> Self {
        Self { exit: Exit::File, message: Some(message.into()) }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self { exit: Exit::Usage, message: Some(message.into()) }
    }
}
