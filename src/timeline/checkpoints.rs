//! Snapshots to replay from: evenly spread in effort over the whole run, and dense where someone has just looked.

use crate::run::{Configuration, Here, Outside};

pub const BUDGET: usize = 6 << 20;
pub const SPACING: u64 = 1 << 15;
const MOST_NEAR: usize = 12;
/// However large they are, so many are kept: without them each step back would replay a whole gap.
const FEWEST_NEAR: usize = 4;

#[derive(Debug)]
pub struct Checkpoints {
    start: Here,
    spread: Vec<Here>,
    near: Vec<Here>,
    /// What a snapshot holds in place of its own, which would keep every version of the input alive.
    blank: Outside,
    bytes: usize,
    budget: usize,
    /// The size of a whole snapshot, at its largest. Thinning cannot save what all of them share.
    largest: usize,
    base_spacing: u64,
    spacing: u64,
    due: u64,
}

impl Checkpoints {
    pub fn new(start: &dyn Configuration, budget: usize, spacing: u64) -> Self {
        Self {
            start: start.duplicate(),
            blank: Outside::default(),
            spread: Vec::new(),
            near: Vec::new(),
            bytes: 0,
            budget,
            largest: 0,
            base_spacing: spacing,
            spacing,
            due: spacing,
        }
    }

    pub fn effort_until_next(&self, now: &dyn Configuration) -> u64 {
        self.due.saturating_sub(now.effort()).max(1)
    }

    /// Keeps the frontier's snapshot if one is due.
    pub fn offer(&mut self, now: &dyn Configuration) {
        if now.effort() < self.due {
            return;
        }
        self.bytes += now.bytes_beyond(self.spread.last().map(Box::as_ref));
        self.spread.push(self.snapshot(now));
        if self.bytes > self.budget + 2 * self.largest {
            self.largest = self.largest.max(now.bytes_beyond(None));
            if self.bytes > self.budget + 2 * self.largest {
                self.thin();
            }
        }
        // Copying a large store often would cost more than the steps between.
        self.due = now.effort() + self.spacing.max(64 * now.size() as u64 * self.base_spacing / SPACING);
    }

    fn snapshot(&self, now: &dyn Configuration) -> Here {
        let mut snapshot = now.duplicate();
        snapshot.outside_mut().clone_from(&self.blank);
        snapshot
    }

    fn thin(&mut self) {
        let span = self.spread.last().map_or(0, |last| last.effort());
        self.spacing = (2 * span / self.spread.len() as u64).max(self.spacing);
        self.spread = std::mem::take(&mut self.spread).into_iter().skip(1).step_by(2).collect();
        self.recount();
    }

    fn recount(&mut self) {
        let earlier = std::iter::once(None).chain(self.spread.iter().map(|earlier| Some(&**earlier)));
        self.bytes =
            self.spread.iter().zip(earlier).map(|(later, earlier)| later.bytes_beyond(earlier)).sum();
    }

    /// Keeps a snapshot that took `effort` to replay to, if that is worth saving, in place of the farthest.
    pub fn offer_near(&mut self, now: &dyn Configuration, effort: u64) {
        if effort < self.base_spacing / 8 {
            return;
        }
        let affordable = self.budget / now.bytes_beyond(Some(self.nearest(now.steps())));
        self.near.push(self.snapshot(now));
        self.near.sort_by_key(|near| near.steps().abs_diff(now.steps()));
        self.near.truncate(affordable.clamp(FEWEST_NEAR, MOST_NEAR));
    }

    /// Forgets the steps after this one.
    pub fn truncate(&mut self, step: u64) {
        self.spread.retain(|snapshot| snapshot.steps() <= step);
        self.near.retain(|snapshot| snapshot.steps() <= step);
        self.recount();
        (self.spacing, self.due) = (self.base_spacing, 0);
    }

    /// The latest snapshot at or before `step`.
    pub fn nearest(&self, step: u64) -> &dyn Configuration {
        let before = &self.spread[..self.spread.partition_point(|snapshot| snapshot.steps() <= step)];
        let near = self.near.iter().filter(|snapshot| snapshot.steps() <= step);
        near.chain(before.last()).max_by_key(|snapshot| snapshot.steps()).unwrap_or(&self.start).as_ref()
    }
}
