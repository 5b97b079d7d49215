//! What an answer is given, and what is gathered on the way to that.

use std::sync::Arc;

use super::position::Position;
use crate::run::{Formula, Halt, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    /// Right as far as it goes, or as far as it could be checked.
    Incomplete,
    Unreadable,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Right, Self::Wrong, Self::Incomplete, Self::Unreadable];

    pub fn id(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Incomplete => "incomplete",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub verdict: Verdict,
    pub reason: String,
    /// The first step of the run that is wrong or missing.
    pub step: Option<u64>,
    pub line: Option<usize>,
    /// The last configuration that was right.
    pub from: Option<String>,
    pub written: Option<String>,
    pub expected: Option<String>,
    /// The steps that do not follow from the answer's own line before them.
    pub slips: Vec<u64>,
    /// Each line that could not be checked, and why.
    pub unchecked: Vec<(usize, String)>,
}

impl Mark {
    pub fn new(verdict: Verdict, reason: impl Into<String>) -> Self {
        Self {
            verdict,
            reason: reason.into(),
            step: None,
            line: None,
            from: None,
            written: None,
            expected: None,
            slips: Vec::new(),
            unchecked: Vec::new(),
        }
    }

    /// What shares the last line with a tree in LaTeX is read as if it came after it.
    pub(super) fn within(mut self, lines: usize) -> Self {
        let named = self.line.iter_mut().chain(self.unchecked.iter_mut().map(|(line, _)| line));
        named.for_each(|line| *line = lines.min(*line));
        self.unchecked.dedup_by_key(|(line, _)| *line);
        self
    }

    pub(super) fn unreadable((line, reason): (usize, String)) -> Self {
        Self { line: Some(line), ..Self::new(Verdict::Unreadable, reason) }
    }

    pub(super) fn beyond_limit(why: &str) -> Self {
        let reason =
            format!("This could not be checked, as the run did not come to it within a limit: {why}.");
        Self::new(Verdict::Incomplete, reason)
    }
}

/// What checking a sequence or some trees has found.
#[derive(Default)]
pub struct Findings {
    /// What is false or cannot be read, in order.
    pub faults: Vec<Mark>,
    /// The mark if there is no fault.
    pub ending: Option<Mark>,
    pub unchecked: Vec<(usize, String)>,
    pub evidence: Evidence,
}

/// What the answer has shown, to which its remarks are then held.
#[derive(Default)]
pub struct Evidence {
    pub positions: Vec<Position>,
    pub judgements: Vec<Formula>,
    pub rules: Vec<Arc<Schema>>,
    /// The line and the rules of each step of a sequence.
    pub steps: Vec<(usize, Vec<Arc<Schema>>)>,
    /// Where the run ends, if the answer comes to that.
    pub result: Option<Formula>,
    /// Why it goes no further.
    pub halts: Vec<Halt>,
}

impl Evidence {
    pub fn add_rules(&mut self, rules: &[Arc<Schema>]) {
        for rule in rules {
            if !self.rules.iter().any(|known| known.id == rule.id) {
                self.rules.push(Arc::clone(rule));
            }
        }
    }
}

impl Findings {
    /// One whole derivation is enough, whatever else is begun.
    pub fn and(mut self, other: Self) -> Self {
        if !self.faults.is_empty() && !other.faults.is_empty() {
            self.faults.extend(other.faults);
            self.faults.sort_by_key(|fault| fault.line);
        } else {
            self.faults.extend(other.faults);
        }
        let is_whole = |ending: &Mark| ending.verdict == Verdict::Right;
        self.ending = other.ending.clone().filter(is_whole).or(self.ending).or(other.ending);
        self.unchecked.extend(other.unchecked);
        self.evidence.positions.extend(other.evidence.positions);
        self.evidence.judgements.extend(other.evidence.judgements);
        self.evidence.steps.extend(other.evidence.steps);
        self.evidence.halts.extend(other.evidence.halts);
        self.evidence.add_rules(&other.evidence.rules);
        self.evidence.result = self.evidence.result.or(other.evidence.result);
        self
    }

    pub fn into_mark(self) -> Mark {
        let Self { faults, ending, mut unchecked, .. } = self;
        let is_slip = |fault: &&Mark| fault.verdict == Verdict::Wrong;
        let mut slips: Vec<_> = faults.iter().filter(is_slip).filter_map(|fault| fault.step).collect();
        slips.sort_unstable();
        slips.dedup();
        let later = faults.iter().skip(1).filter(|fault| !is_slip(fault));
        unchecked.extend(later.filter_map(|fault| Some((fault.line?, fault.reason.clone()))));
        unchecked.sort_by_key(|(line, _)| *line);
        unchecked.dedup_by_key(|(line, _)| *line);
        let empty = || Mark::new(Verdict::Unreadable, "it holds no configuration such as ⟨x := 1, [x ↦ 0]⟩");
        Mark { slips, unchecked, ..faults.into_iter().next().or(ending).unwrap_or_else(empty) }
    }
}
