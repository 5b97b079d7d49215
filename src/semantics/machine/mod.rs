//! The reduction machine: a point, a store, and stacks for calls and scopes.

mod anchor;
mod edit;
mod evaluate;
mod event;
mod rules;
mod sieve;
mod snapshot;

use std::sync::Arc;

pub use anchor::Anchor;
pub use evaluate::Exact;
pub use event::{Change, Event};
pub use sieve::Sieve;
pub use snapshot::{Location, RecentOutput, Snapshot};

use super::code::{Action, Code, Frame, Place, PointId, Slot};
use super::halt::Halt;
use super::outside::Outside;
use crate::syntax::term::Name;
use crate::syntax::value::Value;
use evaluate::Quickly;
use event::Observer;
use rules::fire_common;

/// One configuration of a run, which can take the steps that follow.
#[derive(Clone, Debug)]
pub struct Machine {
    pub code: Arc<Code>,
    pub outside: Outside,
    pub now: Snapshot,
}

impl Machine {
    /// The configuration at step 0.
    pub fn new(code: &Arc<Code>) -> Self {
        let mut machine =
            Self { code: Arc::clone(code), outside: Outside::new(&code.settings), now: Snapshot::new(code) };
        // Only bookkeeping runs, which cannot fail.
        _ = machine.run(0);
        machine
    }

    pub fn steps(&self) -> u64 {
        self.now.steps
    }

    /// Takes one step. If there is none, the machine stays as it is.
    pub fn step(&mut self) -> Result<Event, Halt> {
        let mut event = Event::default();
        self.step_into(&mut event).map(|()| event)
    }

    /// As [`Machine::step`], without allocating a new event.
    pub fn step_into(&mut self, event: &mut Event) -> Result<(), Halt> {
        event.begin(self.now.point);
        self.drive(1, event)
    }

    /// Takes up to `effort` steps: fewer if they are costly, but at least one.
    pub fn run(&mut self, effort: u64) -> Result<(), Halt> {
        self.drive(effort, &mut ())
    }

    /// As [`Machine::run`], but also stops on coming back to the anchor, and collects what is written.
    pub fn run_watching(
        &mut self,
        effort: u64,
        anchor: &mut Anchor,
        output: &mut Vec<Value>,
    ) -> Result<(), Halt> {
        self.drive(effort, &mut anchor.watcher(output))
    }

    /// As [`Machine::run`], but also stops wherever the sieve does.
    pub fn run_through(&mut self, effort: u64, mut sieve: &Sieve) -> Result<(), Halt> {
        self.drive(effort, &mut sieve)
    }

    fn drive(&mut self, mut effort: u64, observer: &mut impl Observer) -> Result<(), Halt> {
        let steps = self.now.steps;
        if let Some(edit) = self.outside.next_edit(steps) {
            if edit.step == steps && effort > 0 {
                let assignments = self.assignments(edit);
                self.now.apply(&assignments, observer);
                return Ok(());
            }
            effort = effort.min(edit.step - steps);
        }
        let (code, input, now) = (&*self.code, &*self.outside.input, &mut self.now);
        let points = code.points.as_slice();
        let burnt_before = now.burnt;
        let mut at = now.point;
        now.fuel = effort;
        let result = loop {
            let point = &points[at as usize];
            if let Action::Silent(silent) = &point.action {
                at = now.keep_books(silent, point, code, observer);
            } else if now.fuel == 0 {
                break Ok(());
            } else if let Some(next) = sprint(now, at, code, observer) {
                at = next;
            } else {
                match now.fire(at, point, code, input, observer) {
                    Ok(next) => at = next,
                    Err(halt) => break Err(*halt),
                }
                now.fuel -= 1;
            }
            if observer.stops_at(at, now) {
                break Ok(());
            }
        };
        now.point = at;
        now.steps += effort - now.fuel - (now.burnt - burnt_before);
        result
    }

    /// What surrounds the focus, innermost first, out through every active call.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Frame> {
        let sites = self.now.calls.top_down().map(|call| self.code.sites[call.site as usize].context);
        std::iter::once(self.place().context).chain(sites).flat_map(|context| self.code.context(context))
    }

    /// The slot that a name means here.
    pub(super) fn slot_named(&self, name: Name) -> Slot {
        self.code.slot_named(name, self.place().scope)
    }

    pub(super) fn place(&self) -> &Place {
        &self.code.places[self.now.point as usize]
    }
}

/// Takes steps for as long as machine integers are enough, and gives the point reached if it took any.
#[inline(always)]
fn sprint(now: &mut Snapshot, at: PointId, code: &Code, observer: &mut impl Observer) -> Option<PointId> {
    if !matches!(code.points[at as usize].action, Action::Assign(..) | Action::Rewrite(_) | Action::Test(..))
    {
        return None;
    }
    let evaluator = Quickly { store: &mut now.store, locations: &now.locations };
    let (at, fuel) = run_quickly(evaluator, at, now.fuel, code, observer);
    (std::mem::replace(&mut now.fuel, fuel) > fuel).then_some(at)
}

/// A function of its own, so that all it needs stays in registers.
#[inline(never)]
fn run_quickly(
    mut evaluator: Quickly,
    mut at: PointId,
    mut fuel: u64,
    code: &Code,
    observer: &mut impl Observer,
) -> (PointId, u64) {
    let points = code.points.as_slice();
    while let Some(point) = points.get(at as usize)
        && let Ok(Some(next)) = fire_common(point, &mut evaluator, code, observer)
    {
        (at, fuel) = (next, fuel - 1);
        if fuel == 0 || observer.may_stop_at(at, evaluator.store) {
            break;
        }
    }
    (at, fuel)
}
