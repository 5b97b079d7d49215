//! A rule file's `natural` as an evaluation, and windows of its tree.

use std::rc::Rc;
use std::sync::Arc;

use super::claims::{Root, claims};
use super::formula::Setter;
use super::{EFFORT_OF_A_GOAL, Shared, halt, with_feed};
use crate::rules::view::{BRIEF, View, Weights};
use crate::rules::{self, Configuration, End, FormId, Heap, Record, Search, Solution, Term};
use crate::run::{Around, Evaluation, Goal, Halt, Input, Outside, Part, Recording, Remains, Tree, Window};
use crate::syntax::value::Value;

/// Goals that fail, and quiet rules, take up a recording and are not shown.
const GOALS_OF_A_JUDGEMENT: usize = 8;
const LEVELS_OF_A_JUDGEMENT: usize = 3;
/// How many goals are recorded to say why there is no derivation.
const GOALS_EXPLAINED: usize = 200_000;

/// A judgement that is about to be derived.
#[derive(Clone)]
pub struct Pending {
    shared: Arc<Shared>,
    outside: Outside,
    heap: Heap,
    relation: FormId,
    /// The inputs, and then the streams.
    goal: Vec<Term>,
    /// Which of its derivations is meant, where a rule has used one.
    result: Option<Term>,
    depth: u64,
    key: u64,
}

pub fn evaluation(shared: Arc<Shared>) -> Option<Box<dyn Evaluation>> {
    let (entry, mut search) = (shared.setup.natural()?, Search::new(&shared.setup));
    let goal = search.enter(entry).ok()?.into_iter().chain([Term::count(0)]).collect();
    let (outside, relation) = (Outside::new(&shared.setup.settings), entry.relation);
    let pending =
        Pending { shared, outside, heap: search.heap, relation, goal, result: None, depth: 0, key: 0 };
    Some(Box::new(BigStep {
        search: pending.begin(None),
        pending,
        solution: None,
        stuck_in: Vec::new(),
        has_starved: false,
    }))
}

impl Pending {
    pub fn of(shared: &Arc<Shared>, outside: &Outside, record: Record, depth: u64, key: u64) -> Self {
        let (mut goal, result) = (record.goal(), record.result());
        goal.extend(result);
        let heap = record.heap.copy_of(&mut goal);
        let (result, relation) = (result.and_then(|_| goal.pop()), record.clause().owner);
        Self {
            shared: Arc::clone(shared),
            outside: outside.clone(),
            heap,
            relation,
            goal,
            result,
            depth,
            key,
        }
    }

    /// The search keeps the goal, and then the result that is meant.
    fn begin(&self, recording: Option<rules::Recording>) -> Search {
        let mut search = Search::on(&self.shared.setup, self.heap.clone());
        search.kept().extend(self.goal.iter().chain(&self.result));
        search.begin_big_step(self.relation, &self.goal, recording);
        search
    }

    fn inputs(&self) -> &[Term] {
        &self.goal[..self.goal.len() - 1]
    }

    fn spell(&self, values: usize) -> String {
        let mut setter = Setter::new(View::new(&self.shared.setup, &self.heap, BRIEF), Some(values));
        let parts = setter.judgement(self.relation, self.inputs(), None, None);
        let formula = setter.finish()(parts);
        Part::join(&formula.parts, formula.printer().budget(2 * values))
    }

    /// A result as a configuration, which a file's `abrupt` and `variables` speak of too.
    fn as_configuration(&self, search: &Search, result: Term) -> Configuration {
        let mut kept = vec![result];
        let mut own = Configuration::unstarted(&self.shared.setup);
        own.search.heap = search.heap.copy_of(&mut kept);
        *own.search.kept() = kept;
        own
    }

    fn variables(&self, search: &Search, result: Term) -> Vec<(String, Value)> {
        let (mut last, setup) = (self.as_configuration(search, result), &self.shared.setup);
        let has_variables =
            result.is_map() || setup.definition.variables.is_some() || !self.shared.about.has_free_forms;
        let map = last.variables_of(last.term()).filter(|_| has_variables);
        let view = View::new(setup, last.heap(), None);
        let entries = map.map(|map| view.entries(map)).unwrap_or_default();
        entries.into_iter().map(|(key, value)| (view.spell(key, None), view.value(value, None))).collect()
    }

    /// The state of the innermost judgement that failed. Where a file has `variables`, that need not be what is in scope.
    fn stuck_in(&self, recorded: &Search) -> Option<Vec<(String, Value)>> {
        let setup = &self.shared.setup;
        let entry = setup.natural().filter(|_| setup.definition.variables.is_none())?;
        let attempts = Weights::default().chain(&recorded.failures());
        let innermost = attempts.iter().rfind(|attempt| attempt.clause().owner == entry.relation)?;
        let state = recorded.term_and_state(Some(entry), &innermost.goal()).1.filter(|it| it.is_map())?;
        Some(self.variables(recorded, state))
    }

    fn ending(&self, search: &Search, result: Term) -> Halt {
        let last = self.as_configuration(search, result);
        match last.settle(End::Stuck { has_starved: false }) {
            End::Abrupt if self.depth == 0 => halt::of_step(End::Abrupt, &self.shared, &last),
            _ => Halt::Terminal,
        }
    }

    /// The search must have recorded.
    fn halt(&self, end: End, search: &Search) -> Halt {
        let mut halt = halt::of_search(end, &self.shared, search, &self.spell(12));
        if let Halt::Fault(fault) = &mut halt
            && fault.explanation.reason.starts_with("no rule's conclusion fits")
            && let Some(word) = self.shared.setup.form_with_only_steps()
        {
            let explanation = &mut Arc::make_mut(fault).explanation;
            explanation.reason = format!("{word} has no natural rule, so {}", explanation.reason);
            explanation.mend = Some("whilst trace and whilst explore follow its small steps".into());
        }
        halt
    }
}

struct BigStep {
    pending: Pending,
    search: Search,
    solution: Option<Solution>,
    stuck_in: Vec<(String, Value)>,
    /// The search was given up for want of input, and starts again when it goes on.
    has_starved: bool,
}

impl Evaluation for BigStep {
    fn run(&mut self, effort: u64, output: &mut Vec<Value>) -> Option<Halt> {
        let pending = &self.pending;
        if std::mem::take(&mut self.has_starved) {
            self.search = pending.begin(None);
        }
        let halt = match with_feed(&pending.outside, |feed| {
            self.search.seek(0, effort / EFFORT_OF_A_GOAL, feed)
        })? {
            // A rule that does not apply undoes its writing, so nothing is sure before the end.
            Ok(solution) => {
                let view = View::new(&pending.shared.setup, &self.search.heap, None);
                output.extend(
                    self.search.transfers(solution.streams).1.into_iter().map(|it| view.value(it, None)),
                );
                self.solution = Some(solution);
                pending.ending(&self.search, solution.result)
            }
            Err(end @ End::Stuck { .. }) => {
                let mut recorded = pending.begin(Some(rules::Recording::within(GOALS_EXPLAINED, usize::MAX)));
                _ = with_feed(&pending.outside, |feed| recorded.solve(0, feed));
                self.stuck_in = pending.stuck_in(&recorded).unwrap_or_default();
                pending.halt(end, &recorded)
            }
            Err(end) => pending.halt(end, &self.search),
        };
        self.has_starved = halt.wants_input();
        Some(halt)
    }

    fn steps(&self) -> u64 {
        self.search.spent().0
    }

    fn input(&mut self) -> &mut Input {
        &mut self.pending.outside.input
    }

    fn close_input(&mut self) {
        self.pending.outside.input_is_open = false;
    }

    fn remains(&self) -> Remains {
        let mut setter = Setter::new(View::new(&self.pending.shared.setup, &self.search.heap, None), None);
        let (result, input) = (self.solution.map(|it| it.result), &self.pending.outside.input);
        let read = self.solution.map_or(0, |solution| self.search.transfers(solution.streams).0);
        let value = result.filter(|result| !result.is_map()).map(|result| setter.view.value(result, None));
        let is_a_value =
            |result: &Term| self.pending.shared.about.has_free_forms || !setter.view.is_frame(*result);
        let value = value.filter(|_| result.as_ref().is_some_and(is_a_value));
        let state = result
            .map_or_else(|| self.stuck_in.clone(), |result| self.pending.variables(&self.search, result));
        let parts = result
            .filter(|_| self.pending.shared.about.has_free_forms)
            .map(|it| setter.configuration(it, None));
        Remains {
            steps: None,
            state,
            value,
            unread: (read..input.len()).filter_map(|index| input.get(index).cloned()).collect(),
            configuration: parts.map(setter.finish()),
        }
    }

    fn whereabouts(&self, values: usize) -> String {
        self.pending.spell(values)
    }

    fn into_goal(mut self: Box<Self>) -> Rc<dyn Goal> {
        self.close_input();
        Rc::new(self.pending)
    }
}

impl Goal for Pending {
    fn record(&self, _: Around, window: Window) -> Box<dyn Recording> {
        self.work(0, window)
    }

    fn record_other(&self, passed: usize, window: Window) -> Option<Box<dyn Recording>> {
        Some(self.work(passed, window))
    }
}

impl Pending {
    fn work(&self, number: usize, window: Window) -> Box<dyn Recording> {
        let levels = usize::try_from(window.levels).unwrap_or(usize::MAX);
        let recording = rules::Recording::within(
            window.judgements.saturating_mul(GOALS_OF_A_JUDGEMENT),
            levels.saturating_add(1).saturating_mul(LEVELS_OF_A_JUDGEMENT),
        );
        Box::new(Work { search: self.begin(Some(recording)), pending: self.clone(), window, number })
    }
}

struct Work {
    pending: Pending,
    search: Search,
    window: Window,
    /// Of the derivation that is being looked for.
    number: usize,
}

impl Recording for Work {
    fn advance(&mut self, effort: u64) -> Option<Tree> {
        let Self { pending, search, window, number } = self;
        let sought =
            with_feed(&pending.outside, |feed| search.seek(*number, effort / EFFORT_OF_A_GOAL, feed))?;
        let kept = search.kept().clone();
        let (goal, wanted) = kept.split_at(pending.goal.len());
        if sought.is_ok_and(|found| wanted.iter().any(|wanted| !search.heap.equal(*wanted, found.result))) {
            *number += 1;
            return None;
        }
        let (attempt, halt) = match sought {
            Ok(solution) => (Some(search.record(solution.proof)), pending.ending(search, solution.result)),
            Err(end) => (Weights::default().best(&search.failures()), pending.halt(end, search)),
        };
        let asked = Some((pending.relation, goal[..goal.len() - 1].to_vec()));
        let root = Root { attempt, asked, depth: pending.depth, key: pending.key, halts: sought.is_err() };
        let (claims, is_full) = claims(&pending.shared, &pending.outside, search, root, *window);
        Some(Tree { claims, halt, is_full })
    }

    fn steps(&self) -> u64 {
        self.search.spent().0
    }

    fn preview(&self) -> Option<Tree> {
        None
    }
}
