//! One configuration of a run, which can take the steps that follow.

use std::sync::Arc;

use super::Wish;
use super::compile::ProcedureId;
use super::heap::{Heap, Origin, Term};
use super::search::{End, Feed, Search};
use super::setup::{Setup, constant};
use super::solve::{Quickly, Recording, Solution};
use crate::syntax::value::Value;

/// The goals of a step that are tried without frames.
const QUICK_GOALS: usize = 200;
const LONGEST_REST: u8 = 63;

#[derive(Debug)]
pub struct Configuration {
    pub search: Search,
    pub read: usize,
    relation: Option<ProcedureId>,
    /// For how many steps the quick way is not tried, and for how many it will not be if it gives up again.
    rest: u8,
    misses: u8,
}

impl Clone for Configuration {
    fn clone(&self) -> Self {
        self.moved_to(self.term(), self.read)
    }
}

impl Configuration {
    /// The configuration at step 0. With no `step` relation it is the program alone.
    pub fn new(setup: &Arc<Setup>) -> Result<Self, End> {
        let mut search = Search::new(setup);
        let term =
            setup.start().map(|entry| search.enter(entry)).transpose()?.map_or(setup.term, |goal| goal[0]);
        search.kept().push(term);
        Ok(Self { search, read: 0, relation: setup.start().map(|entry| entry.relation), rest: 0, misses: 0 })
    }

    /// The program alone, which takes no step.
    pub fn unstarted(setup: &Arc<Setup>) -> Self {
        let mut search = Search::new(setup);
        search.kept().push(setup.term);
        Self { search, read: 0, relation: None, rest: 0, misses: 0 }
    }

    /// Another configuration, of a term in this one's heap.
    pub fn moved_to(&self, term: Term, read: usize) -> Self {
        let mut kept = vec![term];
        let mut search = Search::on(&self.search.setup, self.search.heap.copy_of(&mut kept));
        *search.kept() = kept;
        Self { search, read, relation: self.relation, rest: 0, misses: 0 }
    }

    #[inline(always)]
    pub fn term(&self) -> Term {
        self.search.solver.kept[0]
    }

    pub fn heap(&self) -> &Heap {
        &self.search.heap
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.search.setup
    }

    #[inline(always)]
    pub fn is_same(&self, other: &Self) -> bool {
        self.heap().hash(self.term()) == other.heap().hash(other.term())
            && self.read == other.read
            && self.heap().equal_in(self.term(), other.heap(), other.term())
    }

    /// Starts the search for its steps, which `search.solve` then numbers from 0.
    #[inline(always)]
    pub fn begin(&mut self, recording: Option<Recording>) -> Result<(), End> {
        let goal = [self.term(), Term::count(self.read)];
        self.search.begin(self.relation.ok_or(End::Stuck { has_starved: false })?, &goal, recording);
        Ok(())
    }

    /// Becomes what a step leads to, and gives the values written.
    #[inline(always)]
    pub fn take(&mut self, step: Solution) -> Vec<Term> {
        let written;
        (self.read, written) = self.search.transfers(step.streams);
        self.search.kept()[0] = step.result;
        written
    }

    /// Its step, if it has just one and that is quickly derived.
    #[inline(always)]
    fn only_step(&mut self) -> Option<Solution> {
        if self.rest > 0 {
            self.rest -= 1;
            return None;
        }
        let search = &mut self.search;
        search.solver.forget();
        if search.heap.is_due() {
            search.solver.collect(&mut search.heap);
        }
        search.heap.excess.map_or(Some(()), |_| None)?;
        let goal = [search.solver.kept[0], Term::count(self.read), Term::NOTHING, Term::NOTHING];
        let (relation, fuel) = (self.relation?, search.solver.allowance.depth.min(QUICK_GOALS) as u32);
        let quick = search.with_world(Feed::EMPTY, |solver, world| {
            world.fuel = fuel;
            let quick = world.quickly(relation, goal);
            solver.work = u64::from(fuel - world.fuel) / 2 + std::mem::take(&mut world.heap.work);
            quick
        });
        if let Quickly::Gives(result, streams) = quick {
            self.misses = 0;
            return Some(Solution { result, streams, proof: Term::NOTHING });
        }
        // A run of steps with choices would otherwise derive each of them twice.
        (search.heap.excess, self.rest, self.misses) =
            (None, self.misses, (2 * self.misses + 1).min(LONGEST_REST));
        None
    }

    /// Takes the first step. If there is none, it stays as it is.
    #[cfg(any(test, fuzzing))]
    pub fn step(&mut self, feed: Feed) -> Result<Vec<Term>, End> {
        self.step_by(|| Wish::Number(1), feed).map(|(written, _)| written)
    }

    /// Also gives the step's number, if there was a choice.
    #[inline(always)]
    pub fn step_by(
        &mut self,
        wish: impl FnOnce() -> Wish,
        feed: Feed,
    ) -> Result<(Vec<Term>, Option<u32>), End> {
        if let Some(step) = self.only_step() {
            return Ok((self.take(step), None));
        }
        self.begin(None)?;
        match self.search.choose(wish(), feed) {
            Ok((step, number)) => Ok((self.take(step), number)),
            Err(end) => Err(self.settle(end)),
        }
    }

    /// A configuration with no step is stuck unless it matches an `abrupt` or a `final`.
    #[cold]
    pub fn settle(&self, end: End) -> End {
        let definition = &self.setup().definition;
        let mut copy = self.clone();
        let mut holds = |pattern| {
            let term = copy.term();
            copy.search.call(pattern, &[term]).is_ok()
        };
        match end {
            End::Stuck { .. } if holds(definition.is_abrupt) => End::Abrupt,
            End::Stuck { .. } if holds(definition.is_final) => End::Final,
            end => end,
        }
    }

    pub fn term_and_state(&self) -> (Option<Term>, Option<Term>) {
        match self.setup().start() {
            None => (
                Some(self.term()),
                self.setup().natural().and_then(|entry| entry.state.as_ref()).map(|_| self.setup().state),
            ),
            entry => self.search.term_and_state(entry, &[self.term()]),
        }
    }

    /// The map of the variables, with the heap that holds it: the state, or what the file's `variables` make of it.
    pub fn variables(&self) -> (std::borrow::Cow<'_, Heap>, Option<Term>) {
        let Some(function) = self.setup().definition.variables.filter(|_| self.relation.is_some()) else {
            return (
                std::borrow::Cow::Borrowed(self.heap()),
                self.term_and_state().1.filter(|state| state.is_map()),
            );
        };
        let mut copy = self.clone();
        let term = copy.term();
        let shown = copy.search.call(function, &[term]).ok().filter(|shown| shown.is_map());
        (std::borrow::Cow::Owned(copy.search.heap), shown)
    }

    /// What the file's `value` gives, and the heap that holds it.
    pub fn value(&self) -> Option<(Heap, Term)> {
        let function = self.setup().definition.value.filter(|_| self.relation.is_some())?;
        let mut copy = self.clone();
        let term = copy.term();
        let value = copy.search.call(function, &[term]).ok()?;
        Some((copy.search.heap, value))
    }

    /// As [`Configuration::variables`], of another configuration in this heap. It may move every term that is not kept.
    pub fn variables_of(&mut self, whole: Term) -> Option<Term> {
        let setup = Arc::clone(self.setup());
        let variables = match setup.definition.variables {
            Some(function) => self.search.call(function, &[whole]).ok(),
            None if whole.is_map() => Some(whole),
            None => self.search.term_and_state(setup.start(), &[whole]).1,
        };
        variables.filter(|variables| variables.is_map())
    }

    /// Gives a variable of the state another value. `None` if the rules have no place for it.
    pub fn set(&mut self, name: &str, value: &Value) -> Option<()> {
        let setup = Arc::clone(self.setup());
        let (whole, state, entry) =
            (self.term(), self.term_and_state().1.filter(|it| it.is_map())?, setup.start()?);
        let heap = &mut self.search.heap;
        let (key, value) = (Term::name(heap.names.find(name)?, Origin::default()), constant(heap, value)?);
        let updated = heap.update(state, key, value).filter(|updated| {
            let sorts = entry.state.as_ref().map_or(0, |(_, sort)| super::grammar::only(*sort));
            heap.sorts(*updated) & sorts != 0
        })?;
        let path: Vec<usize> = entry
            .state_at
            .iter()
            .filter(|_| !whole.is_map())
            .flat_map(|it| &it.path)
            .map(|(_, place)| *place)
            .collect();
        self.search.kept()[0] = self.search.heap.replace_at(whole, &path, updated)?;
        Some(())
    }
}
