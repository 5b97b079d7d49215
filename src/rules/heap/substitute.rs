//! Substitution for a free name, which renames a binder that would capture.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Excess, Heap, Names, Term};
use crate::rules::grammar::{Form, Grammar, only};
use crate::syntax::descend;

type NameSet = FxHashSet<u32>;

struct Substitution<'a> {
    heap: &'a mut Heap,
    grammar: &'a Grammar,
    name: u32,
    value: Term,
    /// The free names of the value, once a binder has asked for them.
    free: Option<NameSet>,
    /// The work after which the term counts as too large, which maps that share their values can make it.
    most_work: u64,
}

impl Heap {
    pub fn substitute(&mut self, term: Term, name: Term, value: Term) -> Option<Term> {
        let grammar = Arc::clone(&self.fixed.grammar);
        if name.as_name()? == value.as_name().unwrap_or(u32::MAX) {
            return Some(term);
        }
        self.substitution(&grammar, name, value)?.apply(term)
    }

    /// The name with the fewest primes that make it not free in the term.
    pub fn renamed(&mut self, name: Term, term: Term) -> Option<Term> {
        let grammar = Arc::clone(&self.fixed.grammar);
        let taken = self.substitution(&grammar, name, name)?.free_names(term)?;
        let mut primed = std::iter::successors(name.as_name(), |name| Names::primed(*name));
        let new = primed.find(|name| !taken.contains(name)).or_else(|| self.exceed(Excess::Primes))?;
        Some(Term::name(new, self.origin(name)))
    }

    fn substitution<'a>(
        &'a mut self,
        grammar: &'a Grammar,
        name: Term,
        value: Term,
    ) -> Option<Substitution<'a>> {
        let most_work = self.work + 16 * u64::from(self.fixed.most_size);
        Some(Substitution { heap: self, grammar, name: name.as_name()?, value, free: None, most_work })
    }
}

impl Substitution<'_> {
    fn apply(&mut self, term: Term) -> Option<Term> {
        if term.as_name() == Some(self.name) {
            return Some(self.value);
        }
        self.count()?;
        if term.is_map() {
            let entries: Vec<(Term, Term)> = self.heap.entries(term).collect();
            return entries.into_iter().try_fold(term, |map, (key, old)| {
                let new = descend(|| self.apply(old))?;
                if new == old { Some(map) } else { self.heap.update(map, key, new) }
            });
        }
        let Some(form) = term.form().filter(|_| term.is_node()).map(|form| self.grammar.form(form)) else {
            return Some(term);
        };
        let mut parts: Vec<Term> = self.heap.parts(term).collect();
        self.avoid_capture(form, &mut parts)?;
        for place in 0..parts.len() {
            let is_barred = form.binders.iter().any(|(binder, _)| *binder == place)
                || self.bound_in(form, &parts, place).contains(&self.name)
                || parts[place].as_name().is_some()
                    && self.value.as_name().is_none()
                    && self.takes_only_names(form, term, place);
            if !is_barred {
                let part = parts[place];
                parts[place] = descend(|| self.apply(part))?;
            }
        }
        if self.heap.parts(term).eq(parts.iter().copied()) {
            Some(term)
        } else {
            self.heap.rebuild(term, &parts)
        }
    }

    fn count(&mut self) -> Option<()> {
        self.heap.work += 1;
        if self.heap.work > self.most_work { self.heap.exceed(Excess::Size) } else { Some(()) }
    }

    fn takes_only_names(&self, form: &Form, term: Term, place: usize) -> bool {
        let holds = |places: &[usize]| {
            self.heap.parts(term).zip(places).all(|(part, sort)| self.heap.sorts(part) & only(*sort) != 0)
        };
        let mut fitting = form.signatures.iter().filter(|signature| holds(&signature.places));
        fitting.all(|signature| self.grammar.tables.only_names & only(signature.places[place]) != 0)
    }

    /// The names that the form binds in this place. A binder may be a list or a pattern of them.
    fn bound_in(&self, form: &Form, parts: &[Term], place: usize) -> Vec<u32> {
        let mut waiting: Vec<Term> = form
            .binders
            .iter()
            .filter(|(_, scope)| *scope == place)
            .map(|(binder, _)| parts[*binder])
            .collect();
        let mut names = Vec::new();
        while let Some(term) = waiting.pop() {
            names.extend(term.as_name());
            waiting.extend(self.heap.parts(term));
        }
        names
    }

    fn avoid_capture(&mut self, form: &Form, parts: &mut [Term]) -> Option<()> {
        for &(binder, scope) in &form.binders {
            let bound = self.bound_in(form, parts, scope);
            if bound.contains(&self.name) {
                continue;
            }
            let in_value = self.free.take().or_else(|| self.free_names(self.value))?;
            let in_binder = self.free_names(parts[binder])?;
            let capturing: Vec<u32> = bound
                .iter()
                .copied()
                .filter(|name| in_value.contains(name) && in_binder.contains(name))
                .collect();
            if !capturing.is_empty() && self.free_names(parts[scope])?.contains(&self.name) {
                capturing.into_iter().try_for_each(|old| self.rename(form, parts, binder, old, &in_value))?;
            }
            self.free = Some(in_value);
        }
        Some(())
    }

    fn rename(
        &mut self,
        form: &Form,
        parts: &mut [Term],
        binder: usize,
        old: u32,
        in_value: &NameSet,
    ) -> Option<()> {
        let scopes: Vec<usize> =
            form.binders.iter().filter(|it| it.0 == binder).map(|(_, scope)| *scope).collect();
        let mut taken = in_value.clone();
        for &scope in &scopes {
            taken.extend(self.free_names(parts[scope])?.into_iter().chain(self.bound_in(form, parts, scope)));
        }
        let mut primed = std::iter::successors(Names::primed(old), |name| Names::primed(*name));
        let new = primed.find(|name| !taken.contains(name)).or_else(|| self.heap.exceed(Excess::Primes))?;
        let (old, new) =
            (Term::name(old, Default::default()), Term::name(new, self.heap.origin(parts[binder])));
        for place in scopes.into_iter().chain([binder]) {
            parts[place] = self.heap.substitute(parts[place], old, new)?;
        }
        Some(())
    }

    fn free_names(&mut self, term: Term) -> Option<NameSet> {
        let mut free = NameSet::default();
        self.add_free(term, &mut Vec::new(), &mut free).map(|()| free)
    }

    fn add_free(&mut self, term: Term, bound: &mut Vec<u32>, free: &mut NameSet) -> Option<()> {
        self.count()?;
        free.extend(term.as_name().filter(|name| !bound.iter().rev().any(|other| other == name)));
        let parts: Vec<Term> = match term.is_map() {
            true => self.heap.entries(term).map(|(_, value)| value).collect(),
            false => self.heap.parts(term).collect(),
        };
        let form = term.form().map(|form| self.grammar.form(form));
        for (place, &part) in parts.iter().enumerate() {
            if form.is_none_or(|form| form.binders.iter().all(|(binder, _)| *binder != place)) {
                let outside = bound.len();
                bound.extend(form.into_iter().flat_map(|form| self.bound_in(form, &parts, place)));
                descend(|| self.add_free(part, bound, free))?;
                bound.truncate(outside);
            }
        }
        Some(())
    }
}
