//! A derivation tree of either kind, in the one shape that every format draws.

use crate::run::{Claim, Derivation, Outcome, Tree};

pub struct Proof {
    /// Which step it derives. `None` for a big-step tree.
    pub step: Option<u64>,
    /// Sentences on why the tree is unfinished.
    pub remarks: Vec<String>,
    /// The root comes first, and a conclusion before its premises.
    pub claims: Vec<Claim>,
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

impl Proof {
    pub fn of_run(tree: Tree) -> Self {
        let outcome = tree.halt.outcome();
        let remarks = tree.halt.explain().into_iter().flat_map(|it| {
            let premise = it.premise.filter(|_| outcome == Outcome::Stuck);
            let premise = premise.map(|premise| format!("The premise that fails: {premise}."));
            [verdict(Some(outcome), &it.reason)].into_iter().chain(premise)
        });
        Self { step: None, remarks: remarks.collect(), claims: tree.claims }
    }

    /// The sentences that stand under it.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        let has_gaps = self.claims.iter().any(|claim| claim.is_cut);
        let gaps = has_gaps.then_some("⋮ stands for premises that are left out.");
        self.remarks.iter().map(String::as_str).chain(gaps)
    }

    pub fn of_step(step: u64, derivation: &dyn Derivation) -> Self {
        Self { step: Some(step), remarks: Vec::new(), claims: derivation.claims() }
    }
}
