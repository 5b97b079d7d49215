//! A derivation tree of either kind, in the one shape that every format draws.

use crate::run::{Claim, Derivation, Tree};

pub struct Proof {
    /// Which step it derives. `None` for a big-step tree.
    pub step: Option<u64>,
    /// Sentences on why the tree is unfinished.
    pub remarks: Vec<String>,
    /// The root comes first, and a conclusion before its premises.
    pub claims: Vec<Claim>,
}

impl Proof {
    pub fn of_run(tree: Tree) -> Self {
        Self { step: None, remarks: tree.halt.sentences(), claims: tree.claims }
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
