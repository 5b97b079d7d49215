//! Finds the nearest step that meets a target, in either direction, a slice of work at a time.
//!
//! A run only goes forward, so a search backward scans ever earlier windows and keeps the last hit in each.

use std::ops::RangeInclusive;

use super::{SLICE, Timeline};
use crate::run::{Here, Hit, Outcome, Scanner, Stretch, Target};

const FIRST_WINDOW: u64 = 64;
const WIDEST_WINDOW: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Searched {
    Unfinished,
    Found(Hit),
    Nothing,
    /// Nothing up to this step, where a limit stops a run that would go on.
    NothingWithin(u64),
}

pub struct Search {
    targets: Vec<Target>,
    pub direction: Direction,
    window: RangeInclusive<u64>,
    /// At the next step to look at. `None` until the window is begun.
    here: Option<Here>,
    scanner: Option<Box<dyn Scanner>>,
    latest: Option<Hit>,
}

impl Search {
    /// Looks at the steps after `from`, or at those before it.
    pub fn new(from: u64, direction: Direction, targets: Vec<Target>) -> Self {
        let window = match direction {
            Direction::Forward => from + 1..=u64::MAX,
            Direction::Backward => window_before(from, FIRST_WINDOW),
        };
        Self { targets, direction, window, here: None, scanner: None, latest: None }
    }

    /// The step up to which, or back to which, nothing has been found.
    pub fn position(&self) -> u64 {
        match (self.direction, &self.here) {
            (Direction::Forward, Some(here)) => here.steps(),
            (Direction::Forward, None) => self.window.start() - 1,
            (Direction::Backward, _) => self.window.end() + 1,
        }
    }

    /// Why a condition had no value, if it had none anywhere.
    pub fn fault(&self) -> Option<String> {
        self.scanner.as_ref()?.fault()
    }

    pub fn advance(&mut self, timeline: &mut Timeline) -> Searched {
        let (first, last) = (*self.window.start(), *self.window.end());
        let next = self.here.as_ref().map_or(first, |here| here.steps());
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
        self.here = None;
        if first == 0 { Searched::Nothing } else { Searched::Unfinished }
    }

    /// Looks at steps for one slice of work, and says whether it has looked at `until`.
    fn scan(&mut self, timeline: &mut Timeline, until: u64) -> bool {
        let scanner = self.scanner.get_or_insert_with(|| timeline.frontier.scanner(&self.targets));
        let here = self.here.get_or_insert_with(|| {
            let first = timeline.reached().min(*self.window.start());
            let mut here = timeline.at(first.saturating_sub(1));
            if first > 0 {
                scanner.approach(&mut *here);
            }
            here
        });
        here.outside_mut().input = timeline.frontier.outside().input.clone();
        let stretch = Stretch {
            until,
            end: timeline.stop().map(|end| end.step),
            effort: SLICE,
            stops_at_a_hit: self.direction == Direction::Forward,
        };
        scanner.scan(&mut **here, stretch, &mut self.latest)
    }
}

/// Empty if `step` is 0.
fn window_before(step: u64, width: u64) -> RangeInclusive<u64> {
    step.checked_sub(1).map_or(RangeInclusive::new(1, 0), |last| step.saturating_sub(width)..=last)
}
