//! Runs one frame's clauses, until it needs another frame or has what its parent wants.

use super::quick::Quickly;
use super::{FrameId, NO_FRAME, Next, Reason, Solution, Solver, World};
use crate::rules::compile::{Candidate, MOST_INPUTS, Op, ProcedureId, Register, Role, premise};
use crate::rules::heap::{Excess, Term};

/// The calls that a function may make without a frame.
const QUICK_CALLS: u32 = 64;
/// How many of a frame's latest children are looked through for the same goal.
const MOST_COMPARED: usize = 32;

enum Done {
    Holds,
    /// With the failures of the child that is the cause, if one is.
    Fails(Term),
    Waits(Next),
}

/// The candidate to try after one has failed at an operation, and where to start in it. Those that begin with that
/// very operation would fail there too.
#[inline(always)]
fn next_candidate(candidates: &[Candidate], mut failed: usize, at: usize) -> (usize, usize) {
    loop {
        failed += 1;
        match candidates.get(failed) {
            Some(next) if next.shared as usize > at => {}
            next => return (failed, next.map_or(0, |next| next.shared as usize)),
        }
    }
}

impl Solver {
    #[inline(always)]
    pub(super) fn resume(&mut self, id: FrameId, world: &mut World) -> Result<Next, Reason> {
        let frame = &mut self.frames[id as usize];
        if let Role::Star(relation) = world.rules.procedures[frame.procedure as usize].role {
            return self.resume_star(id, relation, world);
        }
        let mut registers = std::mem::take(&mut frame.registers);
        let mut place = (frame.candidate as usize, frame.at as usize);
        let next = self.run_clauses(id, &mut place, &mut registers, world);
        let frame = &mut self.frames[id as usize];
        (frame.candidate, frame.at, frame.registers) = (place.0 as u32, place.1 as u32, registers);
        next
    }

    #[inline(always)]
    fn run_clauses(
        &mut self,
        id: FrameId,
        (candidate, at): &mut (usize, usize),
        registers: &mut [Term],
        world: &mut World,
    ) -> Result<Next, Reason> {
        let (rules, frame) = (world.rules, &self.frames[id as usize]);
        let procedure = &rules.procedures[frame.procedure as usize];
        let candidates = procedure.index.list(frame.list as usize);
        while let Some(clause_id) = candidates.get(*candidate).map(|candidate| candidate.clause) {
            let clause = &rules.clauses[clause_id as usize];
            let ops = &*clause.ops;
            loop {
                let op = &ops[*at];
                let holds = world.perform(op, registers);
                if holds == Some(true) {
                    *at += 1;
                    continue;
                }
                let done = match op {
                    _ if holds.is_some() => Done::Fails(Term::NOTHING),
                    Op::Call { to, procedure, inputs } => {
                        self.call(id, *to, *procedure, inputs, registers, world)
                    }
                    Op::Prove { to, procedure, inputs } => {
                        let child = self.child_for(id, *procedure, inputs, registers, world);
                        registers[*to as usize + premise::FRAME] = Term::count(child as usize);
                        registers[*to as usize + premise::TAKEN] = Term::count(0);
                        Done::Holds
                    }
                    Op::Take { to } => self.take(id, &mut registers[*to as usize..][..premise::WIDTH]),
                    Op::Return { from, streams } => {
                        let proof = if self.recording.is_some() {
                            self.record_proof(id, clause_id, registers, world)
                        } else {
                            Term::NOTHING
                        };
                        let solution = Solution {
                            result: registers[*from as usize],
                            streams: registers[*streams as usize],
                            proof,
                        };
                        self.frames[id as usize].solutions.push(solution);
                        if procedure.role == Role::Function {
                            return Ok(self.finish(id));
                        }
                        Done::Fails(Term::NOTHING)
                    }
                    _ => Done::Fails(Term::NOTHING),
                };
                let cause = match done {
                    Done::Holds => {
                        *at += 1;
                        continue;
                    }
                    Done::Waits(next) => return Ok(next),
                    Done::Fails(cause) => cause,
                };
                if world.heap.excess.is_some() || world.has_starved && world.may_get_input {
                    return Err(world.heap.excess.map_or(Reason::NeedsInput, Reason::Excess));
                }
                if self.recording.is_some() {
                    self.record_failure(id, clause_id, *at, cause, registers, world);
                }
                let Some(retry) = clause.retry[*at] else { break };
                *at = retry.into();
                // Splits can multiply without any goal being set, so the limits are looked at here too.
                self.work += 1 + std::mem::take(&mut world.heap.work);
                if self.work > self.allowance.work || world.heap.is_full() {
                    return Err(if world.heap.is_full() {
                        Reason::Excess(Excess::Memory)
                    } else {
                        Reason::TooLong
                    });
                }
            }
            if self.recording.is_some() {
                self.record_end_of_clause(id, clause_id, world);
                (*candidate, *at) = (*candidate + 1, 0);
            } else {
                (*candidate, *at) = next_candidate(candidates, *candidate, *at);
            }
        }
        Ok(self.finish(id))
    }

    /// The child for this goal: one that a sibling rule has asked for, or else a new one.
    #[inline(always)]
    fn child_for(
        &mut self,
        id: FrameId,
        procedure: ProcedureId,
        inputs: &[Register],
        registers: &[Term],
        world: &World,
    ) -> FrameId {
        let inputs = || inputs.iter().map(|input| registers[*input as usize]);
        let mut other = self.frames[id as usize].child;
        for _ in 0..MOST_COMPARED {
            let Some(frame) = self.frames.get(other as usize) else { break };
            let is_same = |(mine, theirs): (Term, &Term)| {
                mine == *theirs
                    || mine.head() != crate::rules::heap::Head::RECORD && world.heap.equal(mine, *theirs)
            };
            if frame.procedure == procedure && inputs().zip(&frame.registers).all(is_same) {
                return other;
            }
            other = frame.sibling;
        }
        let child = self.spawn(procedure, inputs(), world);
        self.frames[child as usize].sibling = std::mem::replace(&mut self.frames[id as usize].child, child);
        child
    }

    /// Lets a child run, unless this frame has what is wanted of it already.
    #[inline(always)]
    pub(super) fn wait_for(&mut self, id: FrameId, child: FrameId) -> Next {
        let frame = &self.frames[id as usize];
        if frame.solutions.len() >= frame.wanted as usize {
            return Next::Yield;
        }
        let frame = &mut self.frames[child as usize];
        frame.wanted = frame.solutions.len() as u32 + 1;
        Next::Run(child)
    }

    #[inline(always)]
    fn take(&mut self, id: FrameId, registers: &mut [Term]) -> Done {
        let (child, taken) = (registers[premise::FRAME].as_count(), registers[premise::TAKEN].as_count());
        let frame = &self.frames[child];
        match frame.solutions.get(taken) {
            Some(solution) => {
                registers[premise::RESULT] = solution.result;
                registers[premise::STREAMS] = solution.streams;
                registers[premise::PROOF] = solution.proof;
                registers[premise::TAKEN] = Term::count(taken + 1);
                Done::Holds
            }
            None if frame.is_done => Done::Fails(frame.notes.failures),
            None => Done::Waits(self.wait_for(id, child as FrameId)),
        }
    }

    #[inline(always)]
    fn call(
        &mut self,
        id: FrameId,
        to: Register,
        function: ProcedureId,
        inputs: &[Register],
        registers: &mut [Term],
        world: &mut World,
    ) -> Done {
        let mut child = std::mem::replace(&mut self.frames[id as usize].awaited, NO_FRAME);
        if child == NO_FRAME {
            world.fuel = if inputs.len() <= MOST_INPUTS { QUICK_CALLS } else { 0 };
            let input =
                |index| inputs.get(index).map_or(Term::NOTHING, |it: &Register| registers[*it as usize]);
            let quick = world.quickly(function, [input(0), input(1), input(2), input(3)]);
            self.work += u64::from(QUICK_CALLS - world.fuel) / 2;
            match quick {
                Quickly::Gives(result, _) => {
                    registers[to as usize] = result;
                    return Done::Holds;
                }
                Quickly::Fails if self.recording.is_none() => return Done::Fails(Term::NOTHING),
                _ => child = self.child_for(id, function, inputs, registers, world),
            }
        }
        let frame = &self.frames[child as usize];
        match frame.solutions.first() {
            Some(solution) => {
                registers[to as usize] = solution.result;
                Done::Holds
            }
            None if frame.is_done => Done::Fails(frame.notes.failures),
            None => {
                (self.frames[id as usize].awaited, self.frames[child as usize].wanted) = (child, 1);
                Done::Waits(Next::Run(child))
            }
        }
    }
}
