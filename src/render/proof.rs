//! A derivation tree of either kind, in the one shape that every format draws.

use crate::semantics::{Derivation, Machine, Outcome, Rule, StateView, Tree};
use crate::syntax::language::Language;
use crate::syntax::term::{NodeId, Terms};

pub struct Proof<'a> {
    pub terms: &'a Terms,
    pub language: Language,
    /// Which ⇛ step it derives. `None` if its judgements are → and ⇒.
    pub step: Option<u64>,
    /// Sentences on why the tree is unfinished.
    pub remarks: Vec<String>,
    /// The root comes first, and a conclusion before its premises.
    pub claims: Vec<Claim>,
}

pub struct Claim {
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// `None` if the run stopped before a rule was chosen.
    pub rule: Option<Rule>,
    pub term: NodeId,
    pub before: StateView,
    /// `None` if the run stopped inside it.
    pub after: Option<RightSide>,
    /// It has premises that are left out.
    pub is_cut: bool,
    /// The run stopped at this very judgement.
    pub fails: bool,
}

pub struct RightSide {
    /// What a ⇛ step leaves to run.
    pub term: Option<NodeId>,
    pub state: StateView,
    /// An expression's value, which is then all of the right side.
    pub value: Option<String>,
    /// The label of a `return to`, or `und`.
    pub abrupt: Option<String>,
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

impl<'a> Proof<'a> {
    pub fn of_run(tree: &'a Tree) -> Self {
        let claims = tree.judgements.iter().cloned().map(|judgement| Claim {
            parent: judgement.parent,
            premises: judgement.premises,
            rule: judgement.rule,
            term: judgement.term,
            before: judgement.before,
            after: judgement.after.map(|after| RightSide {
                term: None,
                state: after.state,
                value: after.value,
                abrupt: after.abrupt,
            }),
            is_cut: judgement.is_cut,
            fails: judgement.fails,
        });
        let explanation = tree.with_explainer(|explainer| explainer.explain(&tree.halt));
        let remarks = explanation.into_iter().flat_map(|it| {
            let premise = it
                .premise
                .filter(|_| tree.halt.outcome() == Outcome::Stuck)
                .map(|premise| format!("The premise that fails: {premise}."));
            [verdict(Some(tree.halt.outcome()), &it.reason)].into_iter().chain(premise)
        });
        Self {
            terms: tree.terms(),
            language: tree.language(),
            step: None,
            remarks: remarks.collect(),
            claims: claims.collect(),
        }
    }

    /// The step that `before` takes.
    pub fn of_step(before: &Machine, derivation: &'a Derivation) -> Self {
        let (language, count) = (before.code.language, derivation.inferences.len());
        let is_expression = derivation.terms.is_expression(derivation.redex);
        let mut inner = before.outer_state(None);
        let claims = derivation.inferences.iter().enumerate().map(|(index, inference)| {
            let state = inner.clone();
            if let Some((name, value)) = derivation.binding_of(inference) {
                inner.bind(derivation.terms.name(name), value.spell(language));
            }
            let after = RightSide {
                term: inference.after,
                state: if is_expression { state.clone() } else { derivation.next.outer_state(None) },
                value: derivation.next.value().map(|value| value.spell(language)),
                abrupt: None,
            };
            Claim {
                parent: index.checked_sub(1),
                premises: (index + 1..count).take(1).collect(),
                rule: Some(inference.rule),
                term: inference.before,
                before: state,
                after: Some(after),
                is_cut: false,
                fails: false,
            }
        });
        Self {
            terms: &derivation.terms,
            language,
            step: Some(derivation.next.steps()),
            remarks: Vec::new(),
            claims: claims.collect(),
        }
    }
}
