//! What a sheet of rules must hold, so that everything on it is defined there.

use rustc_hash::FxHashSet;

use crate::rules::compile::Clause;
use crate::rules::grammar::{Alternative, FormId, Kind, SortId};
use crate::rules::read::{Expr, Written};
use crate::rules::{ClauseId, Definition};

/// The rules that a run used.
#[derive(Clone, Debug, Default)]
pub struct Used {
    /// Whether they are those of its big-step tree.
    pub is_natural: bool,
    pub ids: FxHashSet<String>,
}

pub struct Needs {
    /// Rules, equations, and the patterns of `final` and `abrupt`, in the files' order.
    pub clauses: Vec<ClauseId>,
    pub functions: FxHashSet<FormId>,
    pub sorts: FxHashSet<SortId>,
}

/// Every piece of every line.
pub fn pieces(clause: &Clause) -> impl Iterator<Item = &Expr> {
    let Written { head, premises, conditions, .. } = &clause.written;
    [head].into_iter().chain(premises).chain(conditions).flat_map(Expr::all)
}

fn premise_relations(clause: &Clause) -> impl Iterator<Item = FormId> {
    let forms = clause.premises.iter().filter_map(|it| it.judgement.form());
    forms.map(|(form, kind)| if let Kind::Star(relation) = kind { relation } else { form })
}

/// The relations that the steps need, and those that the big steps do, each with the nearest first.
pub fn relations(definition: &Definition) -> [Vec<FormId>; 2] {
    let naturals = definition.naturals.iter().map(|entry| entry.relation);
    [Vec::from_iter(definition.step), naturals.collect()].map(|mut relations| {
        let mut next = 0;
        while let Some(&relation) = relations.get(next) {
            let clauses = definition.named_rules().filter(|(_, clause, _)| clause.owner == relation);
            for form in clauses.flat_map(|(_, clause, _)| premise_relations(clause)) {
                relations.extend((!relations.contains(&form)).then_some(form));
            }
            next += 1;
        }
        relations
    })
}

impl Needs {
    /// All but the inherited functions that nothing calls any more.
    pub fn of_all(definition: &Definition) -> Self {
        let is_root = |clause: &Clause| {
            clause.written.file == 0 || definition.functions.iter().all(|(form, _)| *form != clause.owner)
        };
        let roots = (0..).zip(&definition.rules.clauses).filter(|(_, clause)| is_root(clause));
        let needs = Self::from(definition, roots.map(|(id, _)| id).collect());
        Self { sorts: (0..definition.grammar.sorts.len()).collect(), ..needs }
    }

    /// No derivation names a quiet rule, so each is kept that a premise of the others could call on.
    pub fn of_run(definition: &Definition, used: &Used) -> Self {
        let within = &relations(definition)[usize::from(used.is_natural)];
        let rules = || definition.named_rules().filter(|(_, clause, _)| within.contains(&clause.owner));
        let mut kept: Vec<_> = rules().filter(|(.., name)| used.ids.contains(&name.id)).collect();
        let mut next = 0;
        while let Some(&(_, user, _)) = kept.get(next) {
            for rule in rules().filter(|(.., name)| name.is_quiet) {
                let is_asked = premise_relations(user).any(|relation| relation == rule.1.owner);
                kept.extend((is_asked && kept.iter().all(|it| it.0 != rule.0)).then_some(rule));
            }
            next += 1;
        }
        let ends = [definition.is_final, definition.is_abrupt].into_iter().filter(|_| !used.is_natural);
        let ends = ends.flat_map(|patterns| &definition.rules.procedures[patterns as usize].clauses);
        let mut needs = Self::from(definition, kept.iter().map(|it| it.0).chain(ends.copied()).collect());
        needs.find_sorts(definition);
        needs
    }

    /// These clauses, and the equations of every function that they call.
    fn from(definition: &Definition, mut clauses: Vec<ClauseId>) -> Self {
        let (mut functions, mut next) = (FxHashSet::default(), 0);
        while let Some(&clause) = clauses.get(next) {
            for (form, kind) in pieces(&definition.rules.clauses[clause as usize]).filter_map(Expr::form) {
                if kind == Kind::Function && functions.insert(form) {
                    clauses.extend(&definition.rules.procedures[form as usize].clauses);
                }
            }
            next += 1;
        }
        clauses.sort_unstable();
        clauses.dedup();
        Self { clauses, functions, sorts: FxHashSet::default() }
    }

    fn find_sorts(&mut self, definition: &Definition) {
        let grammar = &definition.grammar;
        let clauses = self.clauses.iter().map(|clause| &definition.rules.clauses[*clause as usize]);
        let pieces: Vec<&Expr> = clauses.flat_map(pieces).collect();
        for piece in &pieces {
            let declared = piece.form().filter(|(_, kind)| matches!(kind, Kind::Function | Kind::Relation));
            let signature = declared.and_then(|(form, _)| grammar.form(form).signatures.first());
            let places = signature.into_iter().flat_map(|it| it.places.iter().copied());
            places
                .chain(piece.variable().map(|(_, sort)| sort))
                .for_each(|sort| self.add_sort(definition, sort));
        }
        for (form, _) in pieces.iter().filter_map(|it| it.form()).filter(|(_, kind)| *kind == Kind::Term) {
            let mut homes = grammar.form(form).signatures.iter().map(|it| it.result);
            if let Some(first) = homes.clone().next().filter(|_| !homes.any(|it| self.sorts.contains(&it))) {
                self.add_sort(definition, first);
            }
        }
    }

    /// With the sorts that its alternatives mention.
    fn add_sort(&mut self, definition: &Definition, sort: SortId) {
        let mut waiting = vec![sort];
        while let Some(sort) = waiting.pop() {
            let is_new = self.sorts.insert(sort);
            for alternative in definition.grammar.sorts[sort].alternatives.iter().filter(|_| is_new) {
                match alternative {
                    Alternative::Sort(inner) => waiting.push(*inner),
                    Alternative::Map(keys, values) => waiting.extend([keys, values]),
                    Alternative::Form(_, places) => waiting.extend(places),
                    Alternative::Integers | Alternative::Names | Alternative::Integer(_) => {}
                }
            }
        }
    }
}
