//! Finds the clauses that can fit a goal, by the form at the one place that tells them apart best.

use super::{Clause, ClauseId, Expr, ExprKind, Op};
use crate::rules::grammar::{FormId, Grammar, INTEGER, Kind, NAME, Sorts, Way, members, only};
use crate::rules::heap::{Heap, Term};

/// An input, and maybe one of its parts.
type Place = (usize, Option<usize>);

#[derive(Clone, Debug, Default)]
pub struct Index {
    place: Place,
    /// Which list is for integers, for names, and then for each form.
    list_of: Box<[u16]>,
    /// The first has every clause.
    pub lists: Vec<Box<[Candidate]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub clause: ClauseId,
    /// How many operations it begins with that the candidate before it begins with too, and so has done for it.
    pub shared: u32,
}

fn candidates(ids: impl Iterator<Item = ClauseId>, compiled: &[Clause]) -> Box<[Candidate]> {
    let mut before: &[Op] = &[];
    let candidate = |clause: ClauseId| {
        let own = &*compiled[clause as usize].ops;
        let pairs = own.iter().zip(std::mem::replace(&mut before, own));
        let is_once = |op: &Op| !matches!(op, Op::Prove { .. } | Op::Split { .. } | Op::Return { .. });
        Candidate {
            clause,
            shared: pairs.take_while(|(one, other)| one == other && is_once(one)).count() as u32,
        }
    };
    ids.map(candidate).collect()
}

/// Whether a pattern can match a term of this form, or else an atom, which has some of these sorts.
fn may_fit(pattern: &Expr, form: Option<FormId>, sorts: Sorts, grammar: &Grammar) -> bool {
    match &pattern.kind {
        ExprKind::Form(own, Kind::Term) => Some(*own) == form,
        ExprKind::Form(_, Kind::Plug) if pattern.parts[0].info.is & grammar.tables.contexts != 0 => {
            let contexts = members(pattern.parts[0].info.is & grammar.tables.contexts);
            contexts.flat_map(|sort| &grammar.tables.ways[sort]).any(|way| match way {
                Way::Hole => may_fit(&pattern.parts[1], form, sorts, grammar),
                Way::Inside { form: outermost, .. } => Some(*outermost) == form,
            })
        }
        ExprKind::Variable(_, sort) => sorts & only(*sort) != 0,
        ExprKind::Integer(_) | ExprKind::Name(_) => form.is_none(),
        _ => true,
    }
}

impl Index {
    pub fn new(clauses: &[(ClauseId, Vec<Expr>)], compiled: &[Clause], grammar: &Grammar) -> Self {
        let is_term = |pattern: &Expr| pattern.role() == Some(Kind::Term);
        let at = |inputs: &'_ [Expr], (input, part): Place| match part {
            None => Some(inputs[input].clone()),
            Some(part) => inputs[input].parts.get(part).filter(|_| is_term(&inputs[input])).cloned(),
        };
        let inputs = clauses.first().map_or(0, |(_, inputs)| inputs.len());
        let places = (0..inputs)
            .flat_map(|input| [None, Some(0), Some(1), Some(2), Some(3)].map(|part| (input, part)));
        let variety = |place: &Place| {
            let forms = clauses.iter().filter_map(|(_, inputs)| at(inputs, *place).filter(is_term)?.form());
            forms.collect::<rustc_hash::FxHashSet<_>>().len()
        };
        let mut index = Self {
            lists: vec![candidates(clauses.iter().map(|(clause, _)| *clause), compiled)],
            ..Self::default()
        };
        let Some(place) = places.rev().max_by_key(variety) else { return index };
        let patterns: Vec<Option<Expr>> = clauses.iter().map(|(_, inputs)| at(inputs, place)).collect();
        let atoms = [INTEGER, NAME].map(|sort| (None, grammar.tables.overlapping[sort]));
        let forms = grammar
            .numbered_forms()
            .map(|(id, form)| (Some(id), if form.kind == Kind::Term { grammar.may_give(id) } else { 0 }));
        let lists = atoms.into_iter().chain(forms).map(|(form, sorts)| {
            let fits = |pattern: &Expr| may_fit(pattern, form, sorts, grammar);
            let fitting = clauses.iter().zip(&patterns).filter(|(_, it)| it.as_ref().is_none_or(fits));
            let list = candidates(fitting.map(|((clause, _), _)| *clause), compiled);
            index.lists.iter().position(|known| *known == list).unwrap_or_else(|| {
                index.lists.push(list);
                index.lists.len() - 1
            }) as u16
        });
        index.list_of = lists.collect();
        Self { place, ..index }
    }

    #[inline(always)]
    pub fn find(&self, inputs: &[Term], heap: &Heap) -> usize {
        let Some(&input) = inputs.get(self.place.0) else { return 0 };
        let Some(term) = self.place.1.map_or(Some(input), |part| heap.part_if_any(input, part)) else {
            return 0;
        };
        let class = match term.form() {
            Some(form) => form as usize + 2,
            None if term.as_name().is_some() => 1,
            None if term.is_integer() => 0,
            None => return 0,
        };
        self.list_of.get(class).map_or(0, |list| *list as usize)
    }

    #[inline(always)]
    pub fn list(&self, list: usize) -> &[Candidate] {
        self.lists.get(list).map_or(&[], |list| list)
    }
}
