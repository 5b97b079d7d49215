//! A program with its rules and settings: all that stays the same during a run.

use std::sync::Arc;

use super::Definition;
use super::definition::Entry;
use super::grammar::{Kind, only};
use super::heap::{Head, Heap, Origin, Term};
use super::solve::Allowance;
use crate::semantics::{Logic, Operators, Settings};
use crate::syntax::descend;
use crate::syntax::term::{Node, NodeId, Program, Terms};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;

/// The work that one step may always take, however low `--max-steps` is.
const LEAST_WORK: u64 = 2_000_000;

#[derive(Debug)]
pub struct Setup {
    pub definition: Arc<Definition>,
    pub program: Program,
    pub settings: Settings,
    pub(super) operators: Operators,
    pub(super) admits_every_small: bool,
    /// Holds the program, the first state and the default, and nothing else.
    pub(super) heap: Heap,
    pub term: Term,
    pub(super) state: Term,
    pub(super) default: Option<Term>,
}

impl Setup {
    /// The error is a sentence about a first value that the rules have no place for.
    pub fn new(
        definition: &Arc<Definition>,
        program: &Program,
        settings: &Settings,
    ) -> Result<Arc<Self>, String> {
        let (setup, objection) = Self::as_far_as_fits(definition, program, settings);
        objection.map_or(Ok(setup), Err)
    }

    /// Leaves out what the rules have no place for, and says what that is.
    pub fn as_far_as_fits(
        definition: &Arc<Definition>,
        program: &Program,
        settings: &Settings,
    ) -> (Arc<Self>, Option<String>) {
        let mut names = definition.names.clone();
        let own: Vec<u32> = program.terms.names().map(|name| names.intern(name)).collect();
        let given: Vec<u32> = settings.initial.iter().map(|(name, _)| names.intern(name)).collect();
        let mut heap = Heap::new(&definition.grammar, names, u32::MAX);
        let term = lower(&mut heap, &program.terms, program.root, &own);
        let mut objection = term.is_none().then(|| "the program is of no sort of the rule file".to_owned());
        let term = term.unwrap_or(Term::count(0));
        let state_sort = entry_for(definition.entries(), &heap, term).and_then(|entry| entry.state.as_ref());
        let mut state = Term::EMPTY_MAP;
        for ((name, value), key) in settings.initial.iter().zip(given) {
            let updated = constant(&mut heap, value)
                .and_then(|value| heap.update(state, Term::name(key, Origin::default()), value));
            let (name, value) = (quoted(name), value.abridged(program.language));
            match (updated, state_sort) {
                (Some(updated), Some((_, sort))) if heap.sorts(updated) & only(*sort) != 0 => state = updated,
                (_, Some((letter, _))) => {
                    objection =
                        Some(format!("{name} cannot start as {value}: the state {letter} cannot hold that"))
                }
                (_, None) => {
                    objection = Some(format!("{name} can have no first value: these rules have no state"))
                }
            }
        }
        let default = settings.default.as_ref().and_then(|value| heap.integer(value));
        let all = heap.record(&[term, state, default.unwrap_or(Term::NOTHING)]);
        let all = heap.seal(all);
        let [term, state, sealed_default] = [0, 1, 2].map(|index| heap.part(all, index));
        let most_size = match settings.limits.size {
            0 => u32::MAX,
            size => u32::try_from(size.saturating_add(4 * heap.size(term) as u64)).unwrap_or(u32::MAX),
        };
        Arc::make_mut(&mut heap.fixed).most_size = most_size;
        let operators = Operators::new(Logic::Sorted, settings.limits.digits);
        let setup = Self {
            definition: Arc::clone(definition),
            program: program.clone(),
            settings: settings.clone(),
            admits_every_small: operators.admits_every_small(),
            operators,
            heap,
            term,
            state,
            default: default.map(|_| sealed_default),
        };
        (Arc::new(setup), objection)
    }

    /// Whether `--set` can give this name a number.
    pub fn can_start_with(&self, name: &str) -> bool {
        let settings = Settings { initial: vec![(name.into(), Value::Small(1))], ..Settings::default() };
        Self::new(&self.definition, &self.program, &settings).is_ok()
    }

    /// The first token of a statement of the program that a step's conclusion has, and no other rule's.
    pub fn form_with_only_steps(&self) -> Option<&str> {
        let (definition, terms) = (&self.definition, &self.program.terms);
        let is_ruled = |form, is_wanted: &dyn Fn(super::FormId) -> bool| {
            let rules = definition.named_rules().filter(|(_, clause, _)| is_wanted(clause.owner));
            let mut parts =
                rules.flat_map(|(_, clause, _)| clause.written.head.sides().0).flat_map(|it| it.all());
            parts.any(|part| part.form().is_some_and(|(own, _)| own == form))
        };
        let is_step = |relation| Some(relation) == definition.step;
        let is_big = |relation| !is_step(relation) && self.gives_a_state(relation);
        let forms = self
            .program
            .nodes()
            .filter_map(|node| if let Node::Form(form, _) = node { Some(*form) } else { None });
        let forms: std::collections::BTreeSet<_> =
            forms.filter(|form| terms.shape_of(*form).is_statement).collect();
        let form = forms.into_iter().find(|form| is_ruled(*form, &is_step) && !is_ruled(*form, &is_big))?;
        terms.shape_of(form).items.iter().find_map(|item| item.token.as_deref())
    }

    fn gives_a_state(&self, relation: super::FormId) -> bool {
        let grammar = &self.definition.grammar;
        grammar.tables.all_overlapping(grammar.form(relation).results()) & grammar.tables.only_maps != 0
            || self.natural().is_some_and(|entry| entry.relation == relation)
    }

    pub fn is_of_the_programs_sort(&self, form: super::FormId) -> bool {
        let sort = self.start().or(self.natural()).map_or(0, |entry| only(entry.program));
        self.definition.grammar.may_give(form) & sort != 0
    }

    pub fn start(&self) -> Option<&Entry> {
        entry_for(&self.definition.starts, &self.heap, self.term)
    }

    pub fn natural(&self) -> Option<&Entry> {
        entry_for(&self.definition.naturals, &self.heap, self.term)
    }

    pub fn most_size(&self) -> usize {
        self.heap.fixed.most_size as usize
    }

    /// A big step may set as many goals as a run may take steps. One small step gets a share of that.
    pub fn allowance(&self, is_big_step: bool) -> Allowance {
        let limits = self.settings.limits;
        let depth =
            if limits.depth == 0 { usize::MAX } else { usize::try_from(limits.depth).unwrap_or(usize::MAX) };
        match limits.last_step() {
            steps if is_big_step => {
                Allowance { depth, goals: steps, work: steps.saturating_mul(50).max(LEAST_WORK) }
            }
            u64::MAX => Allowance { depth, goals: u64::MAX, work: u64::MAX },
            steps => Allowance { depth, goals: u64::MAX, work: (steps / 5).max(LEAST_WORK) },
        }
    }
}

fn entry_for<'a>(entries: &'a [Entry], heap: &Heap, program: Term) -> Option<&'a Entry> {
    entries.iter().find(|entry| heap.sorts(program) & only(entry.program) != 0)
}

/// An integer, or the form that spells a truth value or `und`.
pub(super) fn constant(heap: &mut Heap, value: &Value) -> Option<Term> {
    let spellings: &[&str] = match value {
        Value::Truth(true) => &["true", "tt", "T"],
        Value::Truth(false) => &["false", "ff", "F"],
        Value::Und => &["und"],
        _ => return heap.integer(value),
    };
    let grammar = heap.grammar();
    let values = grammar.tables.maps.iter().fold(0, |sorts, map| sorts | only(map.values));
    let mut forms = spellings.iter().filter_map(|token| grammar.find_form(Kind::Term, token));
    forms
        .find(|form| grammar.may_give(*form) & values != 0)
        .map(|form| Term::leaf(Head::of(form, 0), Origin::default()))
}

/// `names` gives the heap's number for each name of `terms`.
pub(super) fn lower(heap: &mut Heap, terms: &Terms, id: NodeId, names: &[u32]) -> Option<Term> {
    let mut all = |parts: &[NodeId]| {
        parts.iter().map(|part| descend(|| lower(heap, terms, *part, names))).collect::<Option<Vec<_>>>()
    };
    match &terms[id] {
        Node::Const(value) => heap.integer(value),
        Node::Var(name) => Some(Term::name(names[name.0 as usize], Origin::of(id))),
        Node::Bracketed(inside) => Some(all(&[*inside])?[0].bracketed(true)),
        Node::Form(form, parts) => {
            let parts = all(parts)?;
            heap.build(*form, &parts, Origin::of(id))
        }
        Node::Map(parts) => all(parts)?
            .chunks_exact(2)
            .try_fold(Term::EMPTY_MAP, |map, entry| heap.update(map, entry[0], entry[1])),
        _ => None,
    }
}
