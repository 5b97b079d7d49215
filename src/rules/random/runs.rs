//! Every run of one program, and its big step, within bounds.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rules::view::View;
use crate::rules::{ClauseId, Configuration, End, Feed, Record, Recording, Search, Setup, Term};
use crate::semantics::Limits;

pub const LIMITS: Limits = Limits { steps: 2_000, digits: 60, depth: 200, size: 400 };
const MOST_CONFIGURATIONS: usize = 250;
const MOST_CHOICES: usize = 32;
/// The work that all the runs of a program may take, and that its big step may.
const WORK: u64 = 20_000;

/// The rules that no derivation has used yet.
pub type Unfired = FxHashSet<ClauseId>;

#[derive(Clone)]
pub struct Moment {
    pub step: usize,
    pub at: Configuration,
    pub written: Vec<String>,
}

#[derive(Default)]
pub struct Runs {
    /// These two are on the run that takes the first step each time, as `whilst run` does.
    pub stuck: Option<Moment>,
    pub choice: Option<Moment>,
    pub ends: Vec<(End, Moment)>,
    /// No bound was met, so there are no other ends.
    pub is_complete: bool,
}

pub struct BigStep {
    pub search: Search,
    /// With what it writes.
    pub result: Result<(Term, Vec<String>), End>,
}

/// Input that runs out stops a search, as a bound does. It says nothing about the rules.
pub fn with_feed<T>(setup: &Setup, act: impl FnOnce(Feed) -> T) -> T {
    act(Feed { value_at: &|index| setup.settings.input.as_ref()?.get(index).cloned(), may_grow: true })
}

pub fn whole_recording() -> Option<Recording> {
    Some(Recording::within(usize::MAX, usize::MAX))
}

impl Runs {
    pub fn of(setup: &Arc<Setup>, unfired: &mut Unfired) -> Self {
        let Ok(at) = Configuration::new(setup) else { return Self::default() };
        let mut runs = Self { is_complete: true, ..Self::default() };
        let mut seen: FxHashMap<u32, Vec<Moment>> = FxHashMap::default();
        let mut waiting = vec![(Moment { step: 0, at, written: Vec::new() }, true)];
        let (mut visited, mut work) = (0, 0);
        while let Some((mut moment, is_first_run)) = waiting.pop() {
            let alike = seen.entry(moment.at.heap().hash(moment.at.term())).or_default();
            if alike.iter().any(|other| other.at.is_same(&moment.at) && other.written == moment.written) {
                continue;
            }
            if visited == MOST_CONFIGURATIONS || work >= WORK {
                return Self { is_complete: false, ..runs };
            }
            alike.push(moment.clone());
            let (next, are_all) = moment.successors(WORK - work, unfired);
            (visited, work) = (visited + 1, work + moment.at.search.spent().1);
            runs.is_complete &= are_all;
            if next.len() > 1 && is_first_run && runs.choice.is_none() {
                runs.choice = Some(moment);
            } else if next.is_empty() && are_all {
                let end = moment.at.settle(End::Stuck { has_starved: false });
                if is_first_run && matches!(end, End::Stuck { .. }) {
                    runs.stuck = Some(moment.clone());
                }
                runs.ends.push((end, moment));
            }
            waiting.extend(
                next.into_iter().enumerate().rev().map(|(number, it)| (it, is_first_run && number == 0)),
            );
        }
        runs
    }
}

impl Moment {
    /// Also says whether they are all.
    fn successors(&mut self, work: u64, unfired: &mut Unfired) -> (Vec<Self>, bool) {
        let (setup, mut next) = (Arc::clone(self.at.setup()), Vec::new());
        let has_begun = self.at.begin(whole_recording().filter(|_| !unfired.is_empty())).is_ok();
        while has_begun && next.len() < MOST_CHOICES {
            let left = work.saturating_sub(self.at.search.spent().1);
            let step = match with_feed(&setup, |feed| self.at.search.seek(next.len(), left, feed)) {
                Some(Ok(step)) => step,
                Some(Err(End::Stuck { .. })) => return (next, true),
                _ => break,
            };
            strike_off(self.at.search.record(step.proof), unfired);
            let (read, written) = transfers(&self.at.search, step.streams);
            let written = self.written.iter().cloned().chain(written).collect();
            next.push(Self { step: self.step + 1, at: self.at.moved_to(step.result, read), written });
        }
        (next, false)
    }
}

impl BigStep {
    /// `None` if there is no `natural` for the program, or if it meets a bound.
    pub fn of(setup: &Arc<Setup>, is_recorded: bool, unfired: &mut Unfired) -> Option<Self> {
        let (entry, mut search) = (setup.natural()?, Search::new(setup));
        let goal = [search.enter(entry).ok()?, vec![Term::count(0)]].concat();
        search.begin_big_step(entry.relation, &goal, whole_recording().filter(|_| is_recorded));
        let result = match with_feed(setup, |feed| search.seek(0, WORK, feed))? {
            Err(End::Stopped(_)) => return None,
            found => found.map(|solution| {
                strike_off(search.record(solution.proof), unfired);
                (solution.result, transfers(&search, solution.streams).1)
            }),
        };
        Some(Self { search, result })
    }
}

fn transfers(search: &Search, streams: Term) -> (usize, Vec<String>) {
    let (read, written) = search.transfers(streams);
    let spell = |value| View::new(&search.setup, &search.heap, None).spell(value, None);
    (read, written.into_iter().map(spell).collect())
}

/// Premises can share a derivation, so each is visited once.
fn strike_off(proof: Record, unfired: &mut Unfired) {
    let (mut waiting, mut seen) = (vec![proof], FxHashSet::default());
    while let Some(record) = waiting.pop() {
        if record.term.address().is_some_and(|address| seen.insert(address)) {
            unfired.remove(&record.clause_id());
            waiting.extend(record.premises());
        }
    }
}
