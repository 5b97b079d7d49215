//! What a search looks for, and how an engine looks for it.

use std::any::Any;
use std::sync::Arc;

use super::{Configuration, Extent, Key, Replay};
use crate::syntax::term::{Program, Span};
use crate::syntax::value::Value;

/// What the motions, breakpoints and questions of the debugger need.
pub trait Searchable {
    /// The statements and bodies that this configuration is inside of, innermost first. The last is the program.
    fn extents(&self) -> Box<dyn Iterator<Item = Extent> + '_>;
    fn is_within(&self, extent: &Extent) -> bool;
    /// The first byte of the source from this one on at which a breakpoint could stop any run of the program.
    fn first_step_from(&self, byte: u32) -> Option<u32>;
    /// Reads an expression, for use at any step. The error is a clause for the user.
    fn probe(&self, text: &str, program: &Program) -> Result<Probe, String>;
    /// Its value here, or why it has none.
    fn value_of(&self, probe: &Probe) -> Result<Value, String>;
    /// A [`Lookout`] for these targets, for use at any step.
    fn scanner(&self, targets: &[Target]) -> Box<dyn Scanner>;
}

/// An expression that someone asks about.
#[derive(Clone, Debug)]
pub struct Probe {
    pub text: String,
    /// Whether it is sure to give a number, in a language where a number is no condition.
    pub is_a_number: bool,
    pub(super) compiled: Arc<dyn Any + Send + Sync>,
}

#[derive(Clone, Debug)]
pub enum Target {
    Anywhere,
    Nowhere,
    /// Any configuration outside this statement or body.
    Outside(Extent),
    /// A configuration at which a statement on this line starts, and the condition holds.
    Line(Span, Option<Probe>),
    /// A condition that sticks does not hold: its variables may not exist yet.
    Holds(Probe),
    /// A configuration whose next step uses the rule with this id.
    Rule(String),
    /// A step that changed the state, the input or the output.
    Change,
    /// A step that gave a variable of this name another value.
    Watched(String),
    /// A step that gave this very variable a value, even the one that it had.
    Given(Key),
}

/// A step that meets the target with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    pub step: u64,
    pub target: usize,
}

/// An engine's side of one search. A target is given by its index.
pub trait Lookout {
    type Here: Replay;

    /// The first target that `here` meets, or that the last `step` did in leading there. No step leads to step 0.
    fn sees(&mut self, here: &Self::Here, has_next: bool) -> Option<usize>;
    /// Takes one step, and says whether there was one.
    fn step(&mut self, here: &mut Self::Here) -> bool;
    /// The first [`Target::Rule`] that the last `step` used, which `sees` need not foresee.
    fn has_used(&self) -> Option<usize>;
    /// The work that looking has taken beyond that of the steps, in plain steps.
    fn effort(&self) -> u64;
    /// Why a condition had no value, if it has had none anywhere.
    fn fault(&self) -> Option<String>;

    /// May take from 1 to `most` steps at once, if it passes over no hit, and says whether it did.
    fn pass(&mut self, _here: &mut Self::Here, _most: u64) -> bool {
        false
    }
}

/// The steps to look at in one slice of work.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// The run is known to reach it.
    pub until: u64,
    /// The step that no other follows.
    pub end: Option<u64>,
    pub effort: u64,
    pub stops_at_a_hit: bool,
}

/// A [`Lookout`] of any engine. The loop is here so that it makes no dynamic call.
pub trait Scanner {
    /// Takes the step that leads to the first configuration to look at.
    fn approach(&mut self, here: &mut dyn Configuration);
    /// Keeps the last hit in `latest`, and says whether it has looked at all of the stretch.
    fn scan(&mut self, here: &mut dyn Configuration, stretch: Stretch, latest: &mut Option<Hit>) -> bool;
    fn fault(&self) -> Option<String>;
}

impl<L: Lookout> Scanner for L {
    fn approach(&mut self, here: &mut dyn Configuration) {
        here.downcast_mut().into_iter().for_each(|here| _ = self.step(here));
    }

    fn scan(&mut self, here: &mut dyn Configuration, stretch: Stretch, latest: &mut Option<Hit>) -> bool {
        let Some(here) = here.downcast_mut::<L::Here>() else { return true };
        let pause = here.effort() + self.effort() + stretch.effort;
        while here.effort() + self.effort() < pause {
            let step = here.steps();
            let has_next = Some(step) != stretch.end;
            let hit = self.sees(here, has_next);
            if hit.is_none()
                && step < stretch.until
                && self.pass(here, (stretch.until - step).min(stretch.effort))
            {
                continue;
            }
            let has_moved = has_next && self.step(here);
            let hit = hit.or_else(|| self.has_used().filter(|_| has_moved));
            *latest = hit.map(|target| Hit { step, target }).or(*latest);
            if step >= stretch.until || !has_moved || (hit.is_some() && stretch.stops_at_a_hit) {
                return step >= stretch.until;
            }
        }
        false
    }

    fn fault(&self) -> Option<String> {
        Lookout::fault(self)
    }
}
