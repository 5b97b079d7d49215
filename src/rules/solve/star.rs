//! `γ ⇛* γ'`: each configuration within zero or more steps once, nearest first. Its solutions are also its queue.

use rustc_hash::FxHashMap;

use super::{FrameId, NO_FRAME, Next, Reason, Solution, Solver, World, values_read};
use crate::rules::compile::ProcedureId;
use crate::rules::heap::Term;

/// The numbers of the solutions, by hash.
#[derive(Debug, Default)]
pub struct Seen(FxHashMap<u32, Vec<u32>>);

impl Solver {
    /// `candidate` counts the solutions whose steps have been followed, and `at` the steps taken from the next.
    #[inline(never)]
    pub(super) fn resume_star(
        &mut self,
        id: FrameId,
        relation: ProcedureId,
        world: &mut World,
    ) -> Result<Next, Reason> {
        let inputs = world.rules.procedures[relation as usize].inputs;
        let frame = &self.frames[id as usize];
        if frame.solutions.is_empty() {
            let start = Solution {
                result: frame.registers[inputs - 1],
                streams: frame.registers[inputs],
                proof: Term::NOTHING,
            };
            self.reach(id, start, world);
        }
        loop {
            let frame = &self.frames[id as usize];
            let Some(&from) = frame.solutions.get(frame.candidate as usize) else {
                return Ok(self.finish(id));
            };
            if frame.solutions.len() > self.allowance.depth {
                return Err(Reason::TooFar);
            }
            if frame.child == NO_FRAME {
                let goal: Vec<Term> = frame.registers[..inputs - 1]
                    .iter()
                    .copied()
                    .chain([from.result, from.streams])
                    .collect();
                self.frames[id as usize].child = self.spawn(relation, goal.into_iter(), world);
            }
            let frame = &self.frames[id as usize];
            let (child, is_recorded) = (frame.child, frame.notes.is_recorded);
            match self.frames[child as usize].solutions.get(frame.at as usize).copied() {
                Some(step) => {
                    let proof = if is_recorded {
                        world.heap.record(&[from.proof, step.proof])
                    } else {
                        Term::NOTHING
                    };
                    self.frames[id as usize].at += 1;
                    self.reach(id, Solution { proof, ..step }, world);
                }
                None if self.frames[child as usize].is_done => {
                    let failures = self.frames[child as usize].notes.failures;
                    let frame = &mut self.frames[id as usize];
                    // Why the last configuration has no step is why the path goes no further.
                    frame.notes.failures = if frame.at == 0 { failures } else { frame.notes.failures };
                    (frame.child, frame.candidate, frame.at) = (NO_FRAME, frame.candidate + 1, 0);
                    self.release(child);
                }
                None => return Ok(self.wait_for(id, child)),
            }
        }
    }

    fn reach(&mut self, id: FrameId, solution: Solution, world: &World) {
        let (frame, heap) = (&mut self.frames[id as usize], &*world.heap);
        let alike = frame.seen.get_or_insert_default().0.entry(heap.hash(solution.result)).or_default();
        let is_same = |other: &u32| {
            let other = frame.solutions[*other as usize];
            heap.equal(other.result, solution.result)
                && values_read(other.streams, heap) == values_read(solution.streams, heap)
        };
        if !alike.iter().any(is_same) {
            alike.push(frame.solutions.len() as u32);
            frame.solutions.push(solution);
        }
    }
}
