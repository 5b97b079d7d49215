//! Everything besides the program that decides how a run goes.

use crate::syntax::value::Value;

/// A course's choice of reduction rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleSet {
    /// A finished statement is a bare state, and a loop unfolds to `if`.
    #[default]
    Nielson,
    /// A finished statement is a bare state, and a loop tests directly.
    Direct,
    /// A finished statement is `skip`, and a loop unfolds to `if`.
    Skip,
    /// A finished statement is `skip`, and a loop tests directly.
    SkipDirect,
}

impl RuleSet {
    pub(crate) const ALL: [Self; 4] = [Self::Nielson, Self::Direct, Self::Skip, Self::SkipDirect];

    /// The name that `--rules` uses.
    pub fn id(self) -> &'static str {
        match self {
            Self::Nielson => "nielson",
            Self::Direct => "direct",
            Self::Skip => "skip",
            Self::SkipDirect => "skip-direct",
        }
    }

    pub(crate) fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rules| rules.id() == id)
    }

    pub(crate) fn finishes_as_skip(self) -> bool {
        matches!(self, Self::Skip | Self::SkipDirect)
    }

    pub(crate) fn tests_directly(self) -> bool {
        matches!(self, Self::Direct | Self::SkipDirect)
    }
}

/// 0 lifts a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub steps: u64,
    pub digits: u64,
    pub depth: u64,
    /// How many nodes a rule file's term may have, beyond four times the program's.
    pub size: u64,
}

impl Limits {
    pub fn last_step(self) -> u64 {
        if self.steps == 0 { u64::MAX } else { self.steps }
    }

    pub fn allows_depth(self, active_calls: usize) -> bool {
        self.depth == 0 || active_calls as u64 <= self.depth
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 100_000_000, digits: 100_000, depth: 1_000_000, size: 1_000_000 }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub rules: RuleSet,
    pub fine: bool,
    /// The initial state. Of two values for one name, the later counts.
    pub initial: Vec<(String, Value)>,
    /// What an unbound variable reads as.
    pub default: Option<Value>,
    /// The input stream, if it was given beforehand.
    pub input: Option<Vec<Value>>,
    pub choices: super::Choices,
    pub limits: Limits,
}
