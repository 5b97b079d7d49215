//! Follows an evaluation up and down its tree.

use std::rc::Rc;

use super::{Evaluation, Move, World};
use crate::semantics::halt::Halt;

/// A judgement that is about to be derived.
#[derive(Clone, Debug)]
pub struct Start {
    evaluation: Evaluation,
    pub(super) depth: u64,
}

/// An evaluation that knows how deep in the tree it is.
#[derive(Clone, Debug)]
pub struct Walk {
    pub(super) evaluation: Evaluation,
    /// For each goal, the depth of the first judgement that stood in its place, and its own.
    pub(super) depths: Vec<(u64, u64)>,
}

impl Walk {
    pub(super) fn new(start: Start) -> Self {
        Self { evaluation: start.evaluation, depths: vec![(start.depth, start.depth)] }
    }

    pub(super) fn depth(&self) -> u64 {
        self.depths.last().map_or(0, |(_, depth)| *depth)
    }

    /// Gives the move, and the depths of the goal that made it.
    pub(super) fn advance(&mut self) -> Result<(Move, (u64, u64)), Box<Halt>> {
        let made = self.evaluation.advance()?;
        self.evaluation.world.fresh_output.clear();
        let (first, own) = self.depths.pop().unwrap_or_default();
        match made {
            Move::ToPremise => self.depths.extend([(first, own), (own + 1, own + 1)]),
            Move::ToLastPremise(_) => self.depths.push((first, own + 1)),
            Move::Concluded(..) => {}
        }
        Ok((made, (first, own)))
    }

    /// The innermost goal alone, which has just been entered.
    pub(super) fn start(&self) -> Start {
        let Evaluation { natural, world, goals, .. } = &self.evaluation;
        let world = World { is_whole_program: world.is_whole_program && goals.len() == 1, ..world.clone() };
        let goals = goals.last().cloned().into_iter().collect();
        Start {
            evaluation: Evaluation { natural: Rc::clone(natural), world, goals, ending: None },
            depth: self.depth(),
        }
    }
}

impl From<Evaluation> for Start {
    fn from(evaluation: Evaluation) -> Self {
        Self { evaluation, depth: 0 }
    }
}
