//! A search for the derivations of one goal, and the ways in which it can end.

use std::sync::Arc;

use super::compile::ProcedureId;
use super::definition::Entry;
use super::heap::{Heap, Term};
use super::setup::Setup;
use super::solve::{Record, Recording, Solution, Solver, Sought, Stop, World, values_read};
use crate::syntax::value::Value;

/// The input stream.
#[derive(Clone, Copy)]
pub struct Feed<'a> {
    pub value_at: &'a dyn Fn(usize) -> Option<Value>,
    pub may_grow: bool,
}

impl Feed<'_> {
    pub const EMPTY: Feed<'static> = Feed { value_at: &|_| None, may_grow: false };
}

/// Why there is no step, or no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Final,
    Abrupt,
    Stuck {
        has_starved: bool,
    },
    Stopped(Stop),
    /// There are several steps, but not as many as the number that was wished for.
    NoSuchStep,
}

/// A heap and a solver at work on it.
#[derive(Debug)]
pub struct Search {
    pub setup: Arc<Setup>,
    pub heap: Heap,
    pub(super) solver: Solver,
    has_starved: bool,
}

impl Search {
    pub fn new(setup: &Arc<Setup>) -> Self {
        Self::on(setup, setup.heap.clone())
    }

    pub fn on(setup: &Arc<Setup>, heap: Heap) -> Self {
        let mut solver = Solver::default();
        solver.allowance = setup.allowance(false);
        Self { setup: Arc::clone(setup), heap, solver, has_starved: false }
    }

    #[inline(always)]
    pub(super) fn with_world<T>(&mut self, feed: Feed, act: impl FnOnce(&mut Solver, &mut World) -> T) -> T {
        let Self { setup, heap, solver, has_starved } = self;
        let mut world = World {
            rules: &setup.definition.rules,
            heap,
            operators: &setup.operators,
            admits_every_small: setup.admits_every_small,
            default: setup.default,
            program: setup.term,
            input: feed.value_at,
            may_get_input: feed.may_grow,
            has_starved: false,
            fuel: 0,
        };
        let result = act(solver, &mut world);
        *has_starved |= world.has_starved;
        result
    }

    /// Terms that outlast a collection. Any others are invalid after [`Search::seek`].
    pub fn kept(&mut self) -> &mut Vec<Term> {
        &mut self.solver.kept
    }

    /// A relation's goal ends in the streams, which at first are a count of the values read.
    #[inline(always)]
    pub fn begin(&mut self, procedure: ProcedureId, goal: &[Term], recording: Option<Recording>) {
        (self.solver.recording, self.has_starved) = (recording, false);
        self.with_world(Feed::EMPTY, |solver, world| solver.begin(procedure, goal, world));
    }

    pub fn begin_big_step(&mut self, relation: ProcedureId, goal: &[Term], recording: Option<Recording>) {
        self.solver.allowance = self.setup.allowance(true);
        self.begin(relation, goal, recording);
    }

    /// The solution with this number, or `None` if `work` more did not settle it.
    #[inline(always)]
    pub fn seek(&mut self, number: usize, work: u64, feed: Feed) -> Option<Result<Solution, End>> {
        Some(
            match self.with_world(feed, |solver, world| {
                solver.seek(number, solver.work.saturating_add(work), world)
            }) {
                Ok(Sought::Found(solution)) => Ok(solution),
                Ok(Sought::NoMore) => Err(End::Stuck { has_starved: self.has_starved }),
                Ok(Sought::Paused) => return None,
                Err(stop) => Err(End::Stopped(stop)),
            },
        )
    }

    #[inline(always)]
    pub fn solve(&mut self, number: usize, feed: Feed) -> Result<Solution, End> {
        self.seek(number, u64::MAX, feed).unwrap_or(Err(End::Stuck { has_starved: false }))
    }

    pub fn solutions(&self) -> &[Solution] {
        self.solver.solutions()
    }

    /// The goals that the present search has set, and the work that it has taken.
    pub fn spent(&self) -> (u64, u64) {
        (self.solver.goals, self.solver.work)
    }

    pub fn call(&mut self, function: ProcedureId, inputs: &[Term]) -> Result<Term, End> {
        self.begin(function, inputs, None);
        self.solve(0, Feed::EMPTY).map(|solution| solution.result)
    }

    /// The inputs of the first goal.
    pub fn enter(&mut self, entry: &Entry) -> Result<Vec<Term>, End> {
        let maps =
            std::iter::once(self.setup.state).chain(std::iter::repeat(Term::EMPTY_MAP)).take(entry.maps);
        let given: Vec<Term> = std::iter::once(self.setup.term).chain(maps).collect();
        let before = self.kept().len();
        for function in &entry.inputs {
            let input = self.call(*function, &given)?;
            self.kept().push(input);
        }
        Ok(self.kept().split_off(before))
    }

    pub fn record(&self, term: Term) -> Record<'_> {
        Record { term, heap: &self.heap, rules: &self.setup.definition.rules }
    }

    /// The rules that fit the goal and did not apply, if the search recorded.
    pub fn failures(&self) -> Vec<Record<'_>> {
        self.record(Term::NOTHING).all_in(self.solver.failures())
    }

    pub fn sightings(&self) -> Vec<Record<'_>> {
        self.solver.recording.iter().flat_map(|it| &it.sightings).map(|term| self.record(*term)).collect()
    }

    /// How many values have been read, and those written.
    #[inline(always)]
    pub fn transfers(&self, streams: Term) -> (usize, Vec<Term>) {
        if !streams.is_node() {
            return (streams.as_count(), Vec::new());
        }
        let mut written = self.heap.list(streams);
        written.retain(|value| *value != Term::NOTHING);
        (values_read(streams, &self.heap), written)
    }

    /// What stands in the places of the term and the state. One that is only a map is the state.
    pub fn term_and_state(&self, entry: Option<&Entry>, inputs: &[Term]) -> (Option<Term>, Option<Term>) {
        let [term, state] =
            [entry.and_then(|it| it.term_at.as_ref()), entry.and_then(|it| it.state_at.as_ref())]
                .map(|position| position?.find(inputs, &self.heap));
        match inputs {
            [map] if map.is_map() => (None, Some(*map)),
            _ => (term, state),
        }
    }
}
