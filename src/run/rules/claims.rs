//! A recorded derivation, or the attempt that came nearest to one, as the claims of a tree.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::Shared;
use super::formula::Setter;
use super::natural::Pending;
use super::view::NODES_OF_A_FRAME;
use crate::rules::view::{View, Weights};
use crate::rules::{FormId, Record, Search, Term};
use crate::run::{Claim, Conclusion, Formula, Goal, Outside, Part, StateView, Window};

/// A judgement that is still to be listed.
pub struct Root<'a> {
    /// `None` if no rule's conclusion fits it.
    pub attempt: Option<Record<'a>>,
    /// Its relation and inputs, in that case.
    pub asked: Option<(FormId, Vec<Term>)>,
    pub depth: u64,
    pub key: u64,
    /// The search ended inside it.
    pub halts: bool,
}

impl<'a> Root<'a> {
    /// With a quiet rule's own premises in its place.
    fn premises(&self, weights: &mut Weights) -> Vec<Self> {
        let (mut listed, mut waiting) = (Vec::new(), self.direct_premises(weights));
        while let Some(premise) = waiting.pop() {
            match premise.attempt.filter(|attempt| attempt.is_quiet() && !attempt.is_cut()) {
                Some(_) => waiting.extend(premise.direct_premises(weights)),
                None => listed.push(premise),
            }
        }
        listed.reverse();
        for (index, premise) in listed.iter_mut().enumerate() {
            premise.key = FxBuildHasher.hash_one((self.key, index));
            premise.depth = self.depth + 1;
        }
        listed
    }

    fn direct_premises(&self, weights: &mut Weights) -> Vec<Self> {
        let Some(record) = self.attempt.filter(|record| !record.is_cut()) else { return Vec::new() };
        let above = |attempt, asked, halts| Self { attempt, asked, halts, depth: 0, key: 0 };
        let mut premises: Vec<Self> =
            record.premises().into_iter().map(|proof| above(Some(proof), None, false)).collect();
        if let Some(failed) = record.asked().into_iter().find(|asked| asked.premise.taken == record.at()) {
            premises.push(above(
                weights.best(&record.causes()),
                Some((failed.relation, failed.inputs)),
                true,
            ));
        }
        premises
    }
}

/// Also says whether judgements within the window were left out.
pub fn claims(
    shared: &Arc<Shared>,
    outside: &Outside,
    search: &Search,
    root: Root,
    window: Window,
) -> (Vec<Claim>, bool) {
    let most = window.values.map(|values| values * NODES_OF_A_FRAME);
    let mut setter = Setter::new(View::new(&shared.setup, &search.heap, most), window.values);
    let (edge, mut weights) = (root.depth.saturating_add(window.levels), Weights::default());
    let blank = Setter::new(View::new(&shared.setup, &search.heap, most), None).finish()(Vec::new());
    let (mut claims, mut is_full, mut waiting) = (Vec::<Claim>::new(), false, vec![(root, None)]);
    while let Some((own, parent)) = waiting.pop() {
        let index = claims.len();
        if let Some(parent) = parent.map(|parent: usize| &mut claims[parent]) {
            if index >= window.judgements {
                (parent.is_cut, is_full) = (true, true);
                continue;
            }
            parent.premises.push(index);
        }
        let known = own.attempt.map(|record| (record.clause().owner, record.inputs()));
        let Some((relation, inputs)) = known.or(own.asked.clone()) else { continue };
        let result = own.attempt.and_then(Record::result);
        let premises = own.premises(&mut weights);
        let was_not_kept = own.attempt.is_some_and(Record::is_cut);
        let is_cut = was_not_kept || own.depth >= edge && !premises.is_empty();
        is_full |= was_not_kept && own.depth < edge && !window.can_expand;

        let parts = setter.judgement(relation, &inputs, result, None);
        let given =
            &parts[..parts.iter().position(|part| matches!(part, Part::Arrow(_))).unwrap_or(parts.len())];
        let before = state_in(given, &setter).unwrap_or_default();
        let goal = own.attempt.filter(|_| is_cut && window.can_expand).map(|record| -> Rc<dyn Goal> {
            Rc::new(Pending::of(shared, outside, record, own.depth, own.key))
        });
        let conditions =
            own.attempt.filter(|_| window.values.is_none()).map(|record| setter.conditions(record));
        let unset = |parts| Formula { parts, ..blank.clone() };
        claims.push(Claim {
            parent,
            premises: Vec::new(),
            depth: own.depth,
            key: (own.key, 0),
            rule: own.attempt.map(|record| shared.schema(record)),
            term: given.iter().find_map(Part::term),
            after: result.map(|result| conclusion(&mut setter, relation, result, &before, window)),
            before,
            judgement: unset(parts),
            conditions: conditions.into_iter().flatten().map(unset).collect(),
            first_step: None,
            is_cut,
            fails: own.halts && !is_cut && !premises.iter().any(|premise| premise.halts),
            goal,
        });
        waiting.extend(premises.into_iter().rev().filter(|_| !is_cut).map(|premise| (premise, Some(index))));
    }
    let formula = setter.finish();
    for unset in claims.iter_mut().flat_map(|claim| claim.conditions.iter_mut().chain([&mut claim.judgement]))
    {
        *unset = formula(std::mem::take(&mut unset.parts));
    }
    (claims, is_full)
}

/// Where a file works its variables out from several maps, none of them is the state.
fn state_in(parts: &[Part], setter: &Setter) -> Option<Rc<StateView>> {
    let mut maps = parts.iter().filter_map(|part| if let Part::State(map) = part { Some(map) } else { None });
    maps.next().filter(|_| setter.view.setup.definition.variables.is_none() || maps.next().is_none()).cloned()
}

/// A result with no state of its own leaves the state as it was.
fn conclusion(
    setter: &mut Setter,
    relation: FormId,
    result: Term,
    before: &Rc<StateView>,
    window: Window,
) -> Conclusion {
    let parts = setter.configuration(result, None);
    let is_a_step = Some(relation) == setter.view.setup.definition.step;
    let budget = window.values.map(|values| values * NODES_OF_A_FRAME);
    Conclusion {
        term: parts.iter().find_map(Part::term).filter(|_| is_a_step),
        state: state_in(&parts, setter).unwrap_or_else(|| Rc::clone(before)),
        value: (!is_a_step && !result.is_map()).then(|| setter.view.spell(result, budget)),
        abrupt: None,
        last_step: None,
    }
}
