//! Looks along every run from a position for a configuration that an answer writes.

use std::collections::{HashSet, VecDeque};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::answer::Written;
use super::compare::{Reader, constant, text_of};
use super::position::{Position, Way};
use crate::run::{Halt, Outcome, Schema};

const WORK_OF_A_STEP: usize = 8;
pub const WORK_OF_DERIVING: usize = 400;
/// No search that only looks around a line goes so many steps.
const FAR: u64 = 100_000;

/// A position, and each rule that the way to it uses.
pub type Arrival = (Position, Vec<Arc<Schema>>);

pub enum Miss {
    /// Every run ends, and the first to do so ends here.
    Ends(Position, Halt),
    /// Some run goes round a cycle, or no end was met.
    Cycles,
    /// The steps that were allowed lead here, among other places.
    Elsewhere(Position),
    /// With a clause that names the limit.
    Limit(String),
}

/// The nearest that lies a number of `steps` away. The rules are only gathered if they are `wanted`.
pub fn search(
    from: &Position,
    steps: RangeInclusive<u64>,
    written: &Written,
    are_rules_wanted: bool,
    reader: &mut Reader,
) -> Result<Arrival, Miss> {
    let exercise = reader.exercise;
    // Most configurations are told from the answer's by their state alone, which is much sooner had.
    let is_plain = written.fields.is_empty() && exercise.notation.is_built_in;
    let state = is_plain.then(|| reader.taken_apart(&written.text).1).flatten();
    let is_value = is_plain && constant(&written.text).is_some();
    let mut is_it = |position: &Position, reader: &mut Reader| {
        let may_fit = match (position.here.shown_state(), &state) {
            (Some(shown), Some(state)) => reader.hastily(|reader| reader.fit_state(state, &shown)),
            (shown, _) => !is_value || shown.is_none(),
        };
        may_fit && position.is(written, reader)
    };
    search_for(from, steps, written.text.len(), are_rules_wanted, &mut is_it, reader)
}

/// What is looked for shows at most `most_output` values written.
pub fn search_for(
    from: &Position,
    steps: RangeInclusive<u64>,
    most_output: usize,
    are_rules_wanted: bool,
    is_it: &mut dyn FnMut(&Position, &mut Reader) -> bool,
    reader: &mut Reader,
) -> Result<Arrival, Miss> {
    let (exercise, is_endless) = (reader.exercise, *steps.end() == u64::MAX);
    let (mut waiting, mut seen) = (VecDeque::from([(from.clone(), Vec::new())]), HashSet::new());
    let (mut anchor, mut has_choices, mut miss) = (from.clone(), false, None);
    while let Some((position, rules)) = waiting.pop_front() {
        let taken = position.steps - from.steps;
        if steps.contains(&taken) && is_it(&position, reader) {
            return Ok((position, rules));
        }
        // Output that is part of the configuration tells one round of a cycle from the next.
        let awaits_output = exercise.about().means_its_streams
            && (anchor.output.len() + 1..most_output).contains(&position.output.len());
        if !has_choices && is_endless && taken > 0 && !awaits_output && position.here.is_same(&*anchor.here) {
            return Err(Miss::Cycles);
        } else if taken.is_power_of_two() {
            anchor = position.clone();
        }
        if taken >= *steps.end() {
            miss = miss
                .filter(|it| matches!(it, Miss::Limit(_) | Miss::Elsewhere(_)))
                .or(Some(Miss::Elsewhere(position)));
            continue;
        }
        let ways = match position.ways() {
            Ok(ways) => ways,
            Err(halt) if halt.outcome() == Outcome::Limit => {
                miss = Some(Miss::Limit(halt.explain().map(|it| it.reason).unwrap_or_default()));
                continue;
            }
            Err(halt) => {
                miss.get_or_insert(Miss::Ends(position, halt));
                continue;
            }
        };
        has_choices |= ways.len() > 1;
        for way in ways {
            let effort = way.to.here.effort().saturating_sub(position.here.effort()) as usize;
            let mut work = WORK_OF_A_STEP + effort + position.here.size() / 8;
            let rules = if are_rules_wanted { with_rules(&rules, &way, &mut work) } else { Vec::new() };
            let is_new = !has_choices || {
                let text = text_of(&way.to.formula());
                work += text.len() + way.to.here.size() * 8;
                let counts = way.to.here.counts();
                seen.insert((text, counts.read, (taken + 1).min(*steps.start()), rules.len()))
            };
            if !exercise.spend(work) {
                return Err(Miss::Limit("there are too many configurations to look through".into()));
            }
            waiting.extend(is_new.then_some((way.to, rules)));
        }
    }
    if matches!(miss, Some(Miss::Limit(_))) && *steps.end() > FAR {
        exercise.meet_limit();
    }
    Err(miss.unwrap_or(Miss::Cycles))
}

fn with_rules(earlier: &[Arc<Schema>], way: &Way, work: &mut usize) -> Vec<Arc<Schema>> {
    *work += WORK_OF_DERIVING;
    let mut rules = earlier.to_vec();
    for rule in way.rules() {
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules
}
