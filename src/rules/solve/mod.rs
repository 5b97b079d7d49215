//! Searches for derivations, depth first, in the order of the rules.
//!
//! Each goal has a frame on the heap, which finds its results one at a time and keeps them. So a derivation may be a
//! million deep, a search can pause, and sibling rules that ask for the same goal share its frame. A frame that has a
//! result goes on for as long as that needs no other frame to run, which lets most of them finish and be reused.

mod perform;
mod quick;
mod record;
mod resume;
mod star;

pub use perform::values_read;
pub use quick::Quickly;
pub use record::{Record, Recording};

use super::compile::{Clause, ClauseId, Procedure, ProcedureId, Role};
use super::heap::{Collector, Excess, Heap, Term};
use crate::semantics::Operators;
use crate::syntax::value::Value;

type FrameId = u32;

const NO_FRAME: FrameId = FrameId::MAX;
/// The frames that a search may hold beyond those of its deepest derivation.
const MOST_SPARE_FRAMES: usize = 2_000_000;

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub procedures: Vec<Procedure>,
    pub clauses: Vec<Clause>,
}

/// What a search works on.
pub struct World<'a> {
    pub rules: &'a Rules,
    pub heap: &'a mut Heap,
    pub operators: &'a Operators,
    pub admits_every_small: bool,
    /// What a key that a map lacks reads as. It must be no node of the heap's own.
    pub default: Option<Term>,
    pub program: Term,
    pub input: &'a dyn Fn(usize) -> Option<Value>,
    /// More input may come, so a `read` that finds none must wait, and cannot just fail.
    pub may_get_input: bool,
    pub has_starved: bool,
    /// How many more goals may be solved without a frame.
    pub fuel: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Allowance {
    pub depth: usize,
    pub goals: u64,
    pub work: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    TooDeep,
    /// A `⇛*` has met more configurations than the depth allows.
    TooFar,
    TooLong,
    Excess(Excess),
    NeedsInput,
}

/// Why a search was given up, and the rule or equation to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    pub reason: Reason,
    pub clause: Option<ClauseId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Solution {
    pub result: Term,
    pub streams: Term,
    /// A [`Record`], if the search records.
    pub proof: Term,
}

pub enum Sought {
    Found(Solution),
    NoMore,
    Paused,
}

#[derive(Debug)]
struct Frame {
    procedure: ProcedureId,
    list: u32,
    candidate: u32,
    at: u32,
    /// How many solutions its parent is waiting for.
    wanted: u32,
    /// Its latest child, and the one before it among its parent's.
    child: FrameId,
    sibling: FrameId,
    /// The child that it is waiting for in a call or a `⇛*`.
    awaited: FrameId,
    is_done: bool,
    registers: Vec<Term>,
    solutions: Vec<Solution>,
    notes: record::Notes,
    seen: Option<Box<star::Seen>>,
}

enum Next {
    Run(FrameId),
    Yield,
}

#[derive(Debug, Default)]
pub struct Solver {
    frames: Vec<Frame>,
    free: Vec<FrameId>,
    /// The frames that are running, the root first.
    stack: Vec<FrameId>,
    root: Option<FrameId>,
    pub allowance: Allowance,
    pub recording: Option<Recording>,
    pub goals: u64,
    pub work: u64,
    /// Terms of the caller's that a collection must keep, and changes.
    pub kept: Vec<Term>,
}

impl Solver {
    /// Sets a new goal. For a relation the last input is the streams.
    #[inline(always)]
    pub fn begin(&mut self, procedure: ProcedureId, inputs: &[Term], world: &World) {
        self.forget();
        self.root = Some(self.spawn(procedure, inputs.iter().copied(), world));
    }

    /// Those that have been found so far.
    pub fn solutions(&self) -> &[Solution] {
        self.root.map_or(&[], |root| &self.frames[root as usize].solutions)
    }

    /// Drops the last goal.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.stack.clear();
        self.root.take().into_iter().for_each(|root| self.release(root));
        (self.goals, self.work) = (0, 0);
    }

    /// Looks for the goal's solution with this number, until the work done reaches `pause`.
    pub fn seek(&mut self, number: usize, pause: u64, world: &mut World) -> Result<Sought, Stop> {
        let Some(root) = self.root else { return Ok(Sought::NoMore) };
        loop {
            let Some(&id) = self.stack.last() else {
                let frame = &mut self.frames[root as usize];
                match frame.solutions.get(number) {
                    Some(solution) => return Ok(Sought::Found(*solution)),
                    None if frame.is_done => return Ok(Sought::NoMore),
                    None => frame.wanted = number as u32 + 1,
                }
                self.stack.push(root);
                continue;
            };
            self.work += std::mem::take(&mut world.heap.work);
            if self.work >= pause {
                return Ok(Sought::Paused);
            }
            if world.heap.is_due() {
                self.collect(world.heap);
            }
            match self.check(world).and_then(|()| self.resume(id, world)) {
                Ok(Next::Run(child)) => self.stack.push(child),
                Ok(Next::Yield) => _ = self.stack.pop(),
                Err(reason) => return Err(self.stop(reason, world)),
            }
        }
    }

    #[inline(always)]
    fn check(&self, world: &World) -> Result<(), Reason> {
        if self.stack.len() > self.allowance.depth {
            Err(Reason::TooDeep)
        } else if self.goals > self.allowance.goals || self.work > self.allowance.work {
            Err(Reason::TooLong)
        } else if self.frames.len() > self.allowance.depth.saturating_add(MOST_SPARE_FRAMES) {
            Err(Reason::Excess(Excess::Memory))
        } else {
            world.heap.excess.map_or(Ok(()), |excess| Err(Reason::Excess(excess)))
        }
    }

    fn clause_of(&self, id: FrameId, rules: &Rules) -> Option<ClauseId> {
        let frame = &self.frames[id as usize];
        rules.procedures[frame.procedure as usize]
            .index
            .list(frame.list as usize)
            .get(frame.candidate as usize)
            .map(|candidate| candidate.clause)
    }

    /// A search that goes too deep or too long is blamed on the clause that is open most often.
    #[cold]
    fn stop(&mut self, reason: Reason, world: &mut World) -> Stop {
        let has_begun =
            |id: &&FrameId| self.frames[**id as usize].at > 0 || matches!(reason, Reason::Excess(_));
        let open = self.stack.iter().rev().filter(has_begun);
        let open: Vec<ClauseId> = open.take(200).filter_map(|id| self.clause_of(*id, world.rules)).collect();
        let often = |clause: &&ClauseId| open.iter().filter(|other| other == clause).count();
        let clause = if matches!(reason, Reason::TooDeep | Reason::TooLong) {
            open.iter().rev().max_by_key(often)
        } else {
            open.first()
        };
        world.heap.excess = None;
        self.record_open_frames(world);
        Stop { reason, clause: clause.copied() }
    }

    #[inline(always)]
    fn spawn(
        &mut self,
        procedure: ProcedureId,
        inputs: impl Iterator<Item = Term>,
        world: &World,
    ) -> FrameId {
        let id = self.free.pop().unwrap_or_else(|| self.new_frame());
        let (frame, own) = (&mut self.frames[id as usize], &world.rules.procedures[procedure as usize]);
        if frame.registers.len() < own.width {
            frame.registers.resize(own.width, Term::NOTHING);
        }
        frame.registers.iter_mut().zip(inputs).for_each(|(register, input)| *register = input);
        frame.list = own.index.find(&frame.registers, world.heap) as u32;
        (frame.procedure, frame.candidate, frame.at, frame.is_done) = (procedure, 0, 0, false);
        (frame.child, frame.sibling, frame.awaited) = (NO_FRAME, NO_FRAME, NO_FRAME);
        (self.goals, self.work) = (self.goals + 1, self.work + 1);
        if let Some(recording) = &mut self.recording {
            frame.notes = recording.notes(own.role != Role::Function, self.stack.len());
        }
        id
    }

    #[cold]
    fn new_frame(&mut self) -> FrameId {
        self.frames.push(Frame {
            procedure: 0,
            list: 0,
            candidate: 0,
            at: 0,
            wanted: 0,
            child: NO_FRAME,
            sibling: NO_FRAME,
            awaited: NO_FRAME,
            is_done: true,
            registers: Vec::new(),
            solutions: Vec::with_capacity(1),
            notes: record::Notes::NONE,
            seen: None,
        });
        self.frames.len() as FrameId - 1
    }

    /// Frees a frame, the siblings before it, and all their children.
    #[inline(always)]
    fn release(&mut self, first: FrameId) {
        if first == NO_FRAME {
            return;
        }
        let mut next = self.free.len();
        self.free.push(first);
        while let Some(&id) = self.free.get(next) {
            let frame = &mut self.frames[id as usize];
            frame.solutions.clear();
            frame.notes = record::Notes::NONE;
            if frame.seen.is_some() {
                frame.seen = None;
            }
            for other in [frame.child, frame.sibling] {
                if other != NO_FRAME {
                    self.free.push(other);
                }
            }
            next += 1;
        }
    }

    #[inline(always)]
    fn finish(&mut self, id: FrameId) -> Next {
        let frame = &mut self.frames[id as usize];
        frame.is_done = true;
        let child = std::mem::replace(&mut frame.child, NO_FRAME);
        self.release(child);
        Next::Yield
    }

    #[inline(never)]
    pub fn collect(&mut self, heap: &mut Heap) {
        // A free frame keeps its registers for its next use, and they must not outlive what they refer to.
        self.free.iter().for_each(|id| self.frames[*id as usize].registers.clear());
        // The frames that one deep step needed would slow every later collection.
        while self.frames.len() > 1_000 && self.free.len() > 3 * self.frames.len() / 4 && self.shrink() {}
        heap.collect(|collector: &mut Collector| {
            let recorded = self.recording.iter_mut().flat_map(|recording| &mut recording.sightings);
            self.kept.iter_mut().chain(recorded).for_each(|term| collector.keep(term));
            for frame in &mut self.frames {
                let solved = frame
                    .solutions
                    .iter_mut()
                    .flat_map(|it| [&mut it.result, &mut it.streams, &mut it.proof]);
                frame
                    .registers
                    .iter_mut()
                    .chain(solved)
                    .chain(frame.notes.terms())
                    .for_each(|term| collector.keep(term));
            }
        });
    }

    /// Drops the free frames at the end, and says whether there were any.
    fn shrink(&mut self) -> bool {
        self.free.sort_unstable();
        let count = self.frames.len();
        while self.free.pop_if(|id| *id as usize + 1 == self.frames.len()).is_some() {
            self.frames.pop();
        }
        self.free.reverse();
        self.frames.len() < count
    }
}
