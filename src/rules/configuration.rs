//! One configuration of a run, which can take the steps that follow; and the searches that start from one.

use std::sync::Arc;

use super::Wish;
use super::compile::ProcedureId;
use super::definition::Entry;
use super::heap::{Heap, Origin, Term};
use super::setup::{Setup, constant};
use super::solve::{Quickly, Record, Recording, Solution, Solver, Sought, Stop, World, values_read};
use crate::syntax::value::Value;

/// The goals of a step that are tried without frames.
const QUICK_GOALS: usize = 200;
const LONGEST_REST: u8 = 63;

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
    solver: Solver,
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
    fn with_world<T>(&mut self, feed: Feed, act: impl FnOnce(&mut Solver, &mut World) -> T) -> T {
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
