//! All the ways in which a program can end from one start, and the work of finding them.

use super::question::Ending;
use crate::run::{Halt, Need, Part, Reach, Reached, Semantics};
use crate::semantics::{Code, Outcome, Settings};
use crate::syntax::term::Program;
use crate::timeline::{SLICE, Timeline};

/// The work allowed, in plain steps, for each length of run and again for shrinking.
pub const WORK: u64 = 12_000_000;
/// What compiling one node of a program and reading back its result cost, in plain steps.
const SETUP: u64 = 20;
/// What each digit of a number that grew to the limit cost to multiply out.
const DIGIT: u64 = 10;
/// What visiting a configuration costs, and what the engine takes to start or to read back an end.
const VISIT: u64 = 60;
const START: u64 = 1_000;
/// An exploration may hold a configuration for so many of the steps that a run may take.
const STEPS_TO_A_CONFIGURATION: u64 = 10;
const FEWEST_CONFIGURATIONS: u64 = 500;
/// Of the runs to all the ends together, which can be the square of the configurations.
const MOST_RETRACED: u64 = 10_000_000;

/// The one run on the machine. `None` if it meets a limit.
pub fn by_running(program: &Program, settings: &Settings, spent: &mut u64) -> Option<Ending> {
    let code = Code::compile(program, settings);
    let (mut timeline, mut output, mut work) = (Timeline::new(&code), Vec::new(), 0);
    // Steps on huge numbers cost more than their count shows.
    while !timeline.explore(u64::MAX, &mut output) && work <= settings.limits.last_step().saturating_mul(4) {
        work += SLICE;
    }
    let last = timeline.at(timeline.reached());
    *spent += work.max(last.effort()) + SETUP * program.nodes().count() as u64;
    if timeline.end().is_some_and(|end| end.halt.need() == Some(&Need::MoreDigits)) {
        *spent += settings.limits.digits.saturating_mul(DIGIT).min(WORK);
    }
    let halt = &timeline.end().filter(|end| end.halt.outcome() != Outcome::Limit)?.halt;
    output.truncate(last.counts().written);
    let reason = halt.explain().map(|why| why.reason);
    Some(Ending { reason, state: last.result(), value: last.value(), output, ..Ending::bare(halt.outcome()) })
}

/// Every run on the engine, nearest end first, and then one ending for all that loop. `None` if any meets a limit.
pub fn by_exploring(
    semantics: &dyn Semantics,
    program: &Program,
    settings: &Settings,
    spent: &mut u64,
) -> Option<Vec<Ending>> {
    let most = (settings.limits.last_step() / STEPS_TO_A_CONFIGURATION).max(FEWEST_CONFIGURATIONS);
    let start = semantics.start(program, settings);
    let mut exploration = start.explore(most.try_into().unwrap_or(usize::MAX), None)?;
    let mut work = 0;
    // Once any run has met a limit, the others can settle nothing.
    while !exploration.advance(SLICE) && exploration.limit().is_none() {
        work += SLICE / STEPS_TO_A_CONFIGURATION;
    }
    let visits = VISIT * exploration.configurations() as u64;
    *spent += work.max(visits) + START + SETUP * program.nodes().count() as u64;
    let ends = 0..exploration.end_count();
    let retraced: u64 = ends.clone().map(|index| exploration.steps_to_end(index)).sum();
    if !exploration.is_complete() || retraced > MOST_RETRACED {
        return None;
    }
    *spent += retraced + START * ends.len() as u64;
    let reason = Some("it comes back to a configuration, and can do so for ever".into());
    let looping =
        exploration.loops().then(|| Ending { reason, choices: None, ..Ending::bare(Outcome::Loops) });
    Some(ends.filter_map(|index| ending(exploration.end(index))).chain(looping).collect())
}

fn ending(Reached { here, halt, output, choices }: Reached) -> Option<Ending> {
    let outcome = halt.as_ref().map(Halt::outcome)?;
    let configuration = here.about().has_free_forms.then(|| here.show(Reach::Whole, None));
    Some(Ending {
        outcome,
        reason: halt?.explain().map(|why| why.reason),
        state: here.result(),
        value: here.value(),
        output,
        configuration: configuration.map(|it| Part::join(&it.formula.parts, it.formula.printer())),
        choices: Some(choices),
    })
}
