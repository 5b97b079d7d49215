//! Finds where a ⇛ step lies in the big-step tree.

use super::Move;
use super::walk::{Start, Walk};

/// A walk with more goals than this costs too much to copy.
const SHALLOW: usize = 1_000;

/// Finds the judgement some levels below the one that a ⇛ step belongs to.
#[derive(Debug)]
pub struct Locator {
    root: Start,
    walk: Walk,
    step: u64,
    levels: u64,
    /// The walk as it stood before each of the last two slices.
    lately: [Option<Walk>; 2],
    /// The depth wanted, and the latest judgement entered at it. `None` on the first pass, which finds that depth.
    wanted: Option<(u64, Start)>,
}

impl Locator {
    pub fn new(root: Start, step: u64, levels: u64) -> Self {
        Self { walk: Walk::new(root.clone()), root, step, levels, lately: [None, None], wanted: None }
    }

    /// Finds the judgement at this depth that the step belongs to.
    pub fn at_depth(root: Start, step: u64, depth: u64) -> Self {
        Self { wanted: Some((depth, root.clone())), ..Self::new(root, step, 0) }
    }

    /// Works for about `effort` plain steps, and gives the judgement once it is found.
    pub fn advance(&mut self, effort: u64) -> Option<Start> {
        if self.wanted.is_none()
            && self.walk.depths.len().max(self.walk.evaluation.world.store.len() / 20) < SHALLOW
        {
            self.lately = [Some(self.walk.clone()), self.lately[0].take()];
        }
        let pause = self.walk.evaluation.world.effort + effort;
        while self.walk.evaluation.world.effort < pause {
            let depth = self.walk.depth();
            let made = self.walk.advance();
            let has_arrived = made.is_err() || self.walk.evaluation.steps() > self.step;
            match (&mut self.wanted, made) {
                (Some((_, found)), _) if has_arrived => return Some(found.clone()),
                (None, _) if has_arrived && depth <= self.levels => return Some(self.root.clone()),
                (None, _) if has_arrived => {
                    // The judgement has not begun in a walk that is less deep, so the second pass can start there.
                    let wanted = depth - self.levels;
                    let resumed =
                        self.lately.iter_mut().find_map(|walk| walk.take_if(|walk| walk.depth() < wanted));
                    *self = Self::at_depth(self.root.clone(), self.step, wanted);
                    resumed.into_iter().for_each(|walk| self.walk = walk);
                    return None;
                }
                (Some((wanted, found)), Ok((Move::ToPremise | Move::ToLastPremise(_), _)))
                    if self.walk.depth() == *wanted =>
                {
                    *found = self.walk.start();
                }
                _ => {}
            }
        }
        None
    }
}
