//! What a search notes for those who look: its derivations, and how far each rule got that did not apply.

use super::{FrameId, Rules, Solver, World};
use crate::rules::compile::{Clause, ClauseId, Op, Premise, Register, premise};
use crate::rules::heap::{Heap, Term};
use crate::rules::read::Expr;

/// The parts of a record before the clause's registers.
const CLAUSE: usize = 0;
const AT: usize = 1;
const CAUSE: usize = 2;
const IS_CUT: usize = 3;
const REGISTERS: usize = 4;
const MOST_SIGHTINGS: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Recording {
    /// How many more goals keep their premises' derivations, and how far from the root they may be.
    pub goals: usize,
    pub depth: usize,
    /// The clauses whose every use and failure is kept in `sightings`.
    pub watched: Vec<ClauseId>,
    pub sightings: Vec<Term>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Notes {
    pub is_recorded: bool,
    /// The record of the furthest that the present clause has got.
    attempt: Term,
    /// A list of those of the clauses that did not apply.
    pub failures: Term,
}

impl Notes {
    pub const NONE: Self = Self { is_recorded: false, attempt: Term::NOTHING, failures: Term::NOTHING };

    pub fn terms(&mut self) -> [&mut Term; 2] {
        [&mut self.attempt, &mut self.failures]
    }
}

impl Recording {
    pub fn within(goals: usize, depth: usize) -> Self {
        Self { goals, depth, ..Self::default() }
    }

    pub(super) fn notes(&mut self, is_judgement: bool, depth: usize) -> Notes {
        let is_recorded = is_judgement && self.goals > 0 && depth <= self.depth;
        self.goals -= usize::from(is_recorded);
        Notes { is_recorded, ..Notes::NONE }
    }
}

/// One use of a clause: a derivation, or an attempt that stopped at some operation.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub term: Term,
    pub heap: &'a Heap,
    pub rules: &'a Rules,
}

impl<'a> Record<'a> {
    pub fn clause_id(self) -> ClauseId {
        self.heap.part(self.term, CLAUSE).as_count() as ClauseId
    }

    pub fn clause(self) -> &'a Clause {
        &self.rules.clauses[self.clause_id() as usize]
    }

    /// The operation that failed, or the count of them.
    pub fn at(self) -> usize {
        self.heap.part(self.term, AT).as_count()
    }

    pub fn is_proof(self) -> bool {
        self.at() == self.clause().ops.len()
    }

    pub fn failed(self) -> Option<&'a Op> {
        self.clause().ops.get(self.at())
    }

    pub fn premises_passed(self) -> usize {
        self.clause().premises.iter().filter(|premise| premise.taken < self.at()).count()
    }

    pub fn is_quiet(self) -> bool {
        self.clause().rule.as_ref().is_some_and(|rule| rule.is_quiet)
    }

    /// Its premises' derivations were not kept.
    pub fn is_cut(self) -> bool {
        self.heap.part(self.term, IS_CUT) != Term::NOTHING
    }

    pub fn register(self, register: Register) -> Term {
        self.heap.part(self.term, REGISTERS + register as usize)
    }

    pub fn value_of(self, expr: &Expr) -> Option<Term> {
        self.clause().register_of(expr, self.at()).map(|register| self.register(register))
    }

    /// The term that its rule is named after.
    pub fn namesake(self) -> Option<Term> {
        self.value_of(self.clause().rule.as_ref()?.after.as_ref()?)
    }

    /// The inputs of its goal, and then the streams if it is a rule's.
    pub fn goal(self) -> Vec<Term> {
        let count = self.rules.procedures[self.clause().owner as usize].inputs
            + usize::from(self.clause().rule.is_some());
        (0..count).map(|register| self.register(register as Register)).collect()
    }

    pub fn result(self) -> Option<Term> {
        self.is_proof().then(|| self.register(self.clause().result))
    }

    pub fn all_in(self, list: Term) -> Vec<Self> {
        self.heap.list(list).into_iter().map(|term| Self { term, ..self }).collect()
    }

    /// The attempts at the premise or call that failed.
    pub fn causes(self) -> Vec<Self> {
        self.all_in(self.heap.part(self.term, CAUSE))
    }

    /// The derivations of a premise that holds: one, or the steps of a path.
    pub fn proofs_of(self, premise: &Premise) -> Vec<Self> {
        let term = self.register(premise.at + premise::PROOF as Register);
        match premise.is_star {
            _ if premise.taken >= self.at() || !term.is_node() => Vec::new(),
            true => self.all_in(term),
            false => vec![Self { term, ..self }],
        }
    }

    /// As written.
    pub fn premises(self) -> Vec<Self> {
        self.clause().premises.iter().flat_map(|premise| self.proofs_of(premise)).collect()
    }
}

impl Solver {
    /// The attempts at the goal that gave no solution, as a list.
    pub fn failures(&self) -> Term {
        self.root.map_or(Term::NOTHING, |root| self.frames[root as usize].notes.failures)
    }

    fn record(
        &self,
        id: FrameId,
        clause: ClauseId,
        at: usize,
        cause: Term,
        registers: &[Term],
        world: &mut World,
    ) -> Term {
        let own = &world.rules.clauses[clause as usize];
        let is_cut = !self.frames[id as usize].notes.is_recorded && !own.premises.is_empty();
        let header = [
            Term::count(clause as usize),
            Term::count(at),
            cause,
            if is_cut { Term::count(1) } else { Term::NOTHING },
        ];
        let mut parts = [&header, &registers[..own.width]].concat();
        for premise in own.premises.iter().filter(|_| is_cut) {
            parts[REGISTERS + premise.at as usize + premise::PROOF] = Term::NOTHING;
        }
        world.heap.record(&parts)
    }

    #[cold]
    pub(super) fn record_proof(
        &mut self,
        id: FrameId,
        clause: ClauseId,
        registers: &[Term],
        world: &mut World,
    ) -> Term {
        let proof = self.record(
            id,
            clause,
            world.rules.clauses[clause as usize].ops.len(),
            Term::NOTHING,
            registers,
            world,
        );
        self.frames[id as usize].notes.attempt = proof;
        proof
    }

    #[cold]
    pub(super) fn record_failure(
        &mut self,
        id: FrameId,
        clause: ClauseId,
        at: usize,
        cause: Term,
        registers: &[Term],
        world: &mut World,
    ) {
        let (own, attempt) = (&world.rules.clauses[clause as usize], self.frames[id as usize].notes.attempt);
        let furthest = attempt.is_node().then(|| world.heap.part(attempt, AT).as_count());
        let is_further = at >= own.fitted && furthest.is_none_or(|furthest| at > furthest);
        // A path that ends in a stuck configuration says more than its first configuration, which is just no result.
        let ends_a_path = cause.is_node()
            && furthest.is_some_and(|furthest| furthest < own.ops.len())
            && own.premises.iter().any(|it| it.is_star && it.taken == at);
        if is_further || ends_a_path {
            self.frames[id as usize].notes.attempt = self.record(id, clause, at, cause, registers, world);
        }
    }

    #[cold]
    pub(super) fn record_end_of_clause(&mut self, id: FrameId, clause: ClauseId, world: &mut World) {
        let notes = &mut self.frames[id as usize].notes;
        let term = std::mem::replace(&mut notes.attempt, Term::NOTHING);
        if !term.is_node() {
            return;
        }
        if !(Record { term, heap: world.heap, rules: world.rules }).is_proof() {
            notes.failures = world.heap.record(&[notes.failures, term]);
        }
        let recording = self
            .recording
            .as_mut()
            .filter(|it| it.watched.contains(&clause) && it.sightings.len() < MOST_SIGHTINGS);
        recording.into_iter().for_each(|recording| recording.sightings.push(term));
    }

    /// Makes attempts of the goals that were under way when the search was given up.
    pub(super) fn record_open_frames(&mut self, world: &mut World) {
        let recorded =
            self.stack.iter().take_while(|id| self.frames[**id as usize].notes.is_recorded).count();
        let mut cause = Term::NOTHING;
        for &id in
            self.stack[..self.stack.len().min(recorded + 1)].iter().rev().filter(|_| self.recording.is_some())
        {
            let frame = &self.frames[id as usize];
            let clause = self
                .clause_of(id, world.rules)
                .filter(|clause| frame.at as usize >= world.rules.clauses[*clause as usize].fitted);
            if let Some(clause) = clause {
                let attempt = self.record(id, clause, frame.at as usize, cause, &frame.registers, world);
                cause = world.heap.record(&[Term::NOTHING, attempt]);
            }
            self.frames[id as usize].notes.failures = cause;
        }
    }
}
