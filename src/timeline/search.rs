//! Finds the nearest step that meets a target, in either direction, a slice of work at a time.
//!
//! A machine only runs forward, so a search backward scans ever earlier windows and keeps the last hit in each.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use super::target::{Notes, Target};
use super::{SLICE, Timeline};
use crate::semantics::{Event, Halt, Machine, Outcome, Sieve};

/// The effort after which a sieve is worth making.
const SHORT_SEARCH: u64 = 64;
const FIRST_WINDOW: u64 = 64;
const WIDEST_WINDOW: u64 = 1 << 20;
/// What looking at a step costs, in plain steps.
const EFFORT_OF_A_LOOK: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A step that meets the target with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    pub step: u64,
    pub target: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Searched {
    Unfinished,
    Found(Hit),
    Nothing,
    /// Nothing up to this step, where a limit stops a run that would go on.
    NothingWithin(u64),
}

#[derive(Debug)]
pub struct Search {
    pub targets: Vec<Target>,
    pub direction: Direction,
    window: RangeInclusive<u64>,
    /// At the next step to look at, with the event that led there. `None` until the window is begun.
    scanner: Option<(Machine, Option<Event>)>,
    /// Made once the search has turned out to be a long one.
    sieve: OnceCell<Option<Sieve>>,
    latest: Option<Hit>,
    notes: Notes,
}

impl Search {
    /// Looks at the steps after `from`, or at those before it.
    pub fn new(from: u64, direction: Direction, targets: Vec<Target>) -> Self {
        let window = match direction {
            Direction::Forward => from + 1..=u64::MAX,
            Direction::Backward => window_before(from, FIRST_WINDOW),
        };
        Self {
            targets,
            direction,
            window,
            scanner: None,
            sieve: OnceCell::new(),
            latest: None,
            notes: Notes::default(),
        }
    }

    /// The step up to which, or back to which, nothing has been found.
    pub fn position(&self) -> u64 {
        match (self.direction, &self.scanner) {
            (Direction::Forward, Some((machine, _))) => machine.steps(),
            (Direction::Forward, None) => self.window.start() - 1,
            (Direction::Backward, _) => self.window.end() + 1,
        }
    }

    /// Why a condition had no value, if it had none anywhere.
    pub fn fault(&self) -> Option<&Halt> {
        self.notes.fault.as_deref()
    }

    pub fn advance(&mut self, timeline: &mut Timeline) -> Searched {
        let (first, last) = (*self.window.start(), *self.window.end());
        let next = self.scanner.as_ref().map_or(first, |(machine, _)| machine.steps());
        // The scan keeps behind the frontier, and so knows where the run ends.
        let ahead = |last: u64| last.min(next.saturating_add(SLICE)).saturating_add(1);
        let is_explored = timeline.explore(ahead(last), &mut Vec::new());
        // What one lap of a cycle does not meet, no later one does.
        let last = match (self.direction, timeline.cycle) {
            (Direction::Forward, Some(cycle)) => cycle.lap_after(first - 1),
            _ => last,
        };
        let is_known = is_explored && timeline.go_on(ahead(last));
        let (reached, stop) = (timeline.reached(), timeline.stop());
        let has_ended = stop.is_some();
        let nothing = stop
            .filter(|stop| stop.step <= last && stop.halt.outcome() == Outcome::Limit)
            .filter(|_| self.direction == Direction::Forward)
            .map_or(Searched::Nothing, |stop| Searched::NothingWithin(stop.step));
        if self.window.is_empty() || next > last || (has_ended && next > reached) {
            return nothing;
        } else if !has_ended && next >= reached && !is_known {
            return Searched::Unfinished;
        }
        let until = last.min(if has_ended { reached } else { reached.saturating_sub(1) });
        match (self.scan(timeline, until), self.direction) {
            (_, Direction::Forward) if self.latest.is_some() => {
                self.latest.take().map_or(Searched::Nothing, Searched::Found)
            }
            (true, Direction::Forward) if has_ended || until == last => nothing,
            (true, Direction::Backward) if until == last => {
                self.latest.take().map_or_else(|| self.widen(), Searched::Found)
            }
            _ => Searched::Unfinished,
        }
    }

    fn widen(&mut self) -> Searched {
        let (first, last) = (*self.window.start(), *self.window.end());
        self.window = window_before(first, (2 * (last + 1 - first)).min(WIDEST_WINDOW));
        self.scanner = None;
        if first == 0 { Searched::Nothing } else { Searched::Unfinished }
    }

    /// Looks at steps for one slice of work, and says whether it has looked at `until`.
    fn scan(&mut self, timeline: &mut Timeline, until: u64) -> bool {
        let (end, first) = (timeline.stop().map(|end| end.step), *self.window.start());
        let (machine, arrival) = self.scanner.get_or_insert_with(|| timeline.arrival_at(first));
        machine.input = timeline.frontier.input.clone();
        let Self { targets, notes, latest, direction, sieve, .. } = self;
        let pause = machine.now.effort() + notes.extra_effort + SLICE;
        while machine.now.effort() + notes.extra_effort < pause {
            let step = machine.steps();
            let has_next = Some(step) != end;
            let mut hit = targets.iter_mut().position(|target| {
                arrival.as_ref().is_some_and(|event| target.is_after(event, machine))
                    || ((has_next || !matches!(target, Target::Rule(_))) && target.is_at(machine, notes))
            });
            if hit.is_none()
                && step < until
                && notes.extra_effort > SHORT_SEARCH
                && let Some(sieve) = sieve.get_or_init(|| Target::sieve(targets, &machine.code))
            {
                // The run reaches `until`, so this cannot halt.
                _ = machine.run_through((until - step).min(SLICE), sieve);
                if machine.steps() > step + 1 {
                    notes.found_a_value();
                }
                continue;
            }
            let has_moved = has_next && {
                let event = arrival.get_or_insert_default();
                let has_moved = machine.step_into(event).is_ok();
                hit = hit.or_else(|| targets.iter().position(|target| has_moved && target.is_before(event)));
                has_moved
            };
            notes.extra_effort += EFFORT_OF_A_LOOK;
            *latest = hit.map(|target| Hit { step, target }).or(*latest);
            if step >= until || !has_moved || (hit.is_some() && *direction == Direction::Forward) {
                return step >= until;
            }
        }
        false
    }
}

/// Empty if `step` is 0.
fn window_before(step: u64, width: u64) -> RangeInclusive<u64> {
    step.checked_sub(1).map_or(RangeInclusive::new(1, 0), |last| step.saturating_sub(width)..=last)
}
