//! The timeline against a run that remembers every configuration.

use std::collections::HashMap;
use std::sync::Arc;

use proptest::prelude::*;

use super::generate::{program, seeded, start};
use super::parsed;
use super::tree::Term;
use crate::run::Halt;
use crate::semantics::{Code, Limits, Machine, Outcome, Reach, RuleSet, Settings};
use crate::syntax::value::Value;
use crate::timeline::{End, Timeline};

const MOST_STEPS: u64 = 150;
/// A loop that squares would soon outgrow any machine.
const MOST_DIGITS: u64 = 200;

/// The program under each rule set, plain and fine.
fn variants(term: &Term, start: &Settings) -> Vec<Arc<Code>> {
    let program = parsed(&term.source());
    let limits = Limits { steps: MOST_STEPS, digits: MOST_DIGITS, ..Limits::default() };
    let variant = |rules, fine| Code::compile(&program, &Settings { rules, fine, limits, ..start.clone() });
    RuleSet::ALL.into_iter().flat_map(|rules| [variant(rules, false), variant(rules, true)]).collect()
}

/// A configuration, as the textbook has it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Seen {
    term: Option<Term>,
    state: Vec<(String, Value)>,
    unread: Vec<Value>,
}

impl Seen {
    fn by_machine(machine: &Machine) -> Self {
        let configuration = machine.configuration(Reach::Whole);
        Self {
            term: configuration.term.map(|term| Term::from_arena(&configuration.terms, term)),
            state: machine
                .variables()
                .map(|variable| (variable.name.into(), variable.value.clone()))
                .collect(),
            unread: machine.unread_input().cloned().collect(),
        }
    }
}

/// Remembers every configuration, and stops at the first that it has seen before.
fn first_repeat(mut machine: Machine, last_step: u64) -> Option<End> {
    let mut seen = HashMap::new();
    for again in 0..=last_step {
        if let Some(first) = seen.insert(Seen::by_machine(&machine), again) {
            return Some(End { step: again, halt: Halt::Loops { first, again, has_choices: false } });
        }
        machine.step().ok()?;
    }
    None
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_loop_is_reported_at_the_first_repeated_configuration(term in program(), start in start()) {
        for code in variants(&term, &start) {
            let mut timeline = Timeline::new(&code);
            timeline.reach(u64::MAX);
            let reported = timeline.end().filter(|end| end.halt.outcome() == Outcome::Loops).cloned();
            let expected = first_repeat(Machine::new(&code), timeline.reached());
            prop_assert_eq!(reported, expected, "{:?}", code.settings);
        }
    }

    #[test]
    fn rewinding_finds_the_step_that_was_passed(term in program(), start in start(), spacing in 1..20u64) {
        for code in variants(&term, &start) {
            let observe = |machine: &Machine| {
                let output: Vec<_> = machine.recent_output().cloned().collect();
                (machine.steps(), Seen::by_machine(machine), output, machine.clone().step())
            };
            // So little room that checkpoints are thinned on the way.
            let mut timeline = Timeline::with_budget(&code, 2048, spacing).ignoring_loops();
            timeline.reach(u64::MAX);
            let mut machine = Machine::new(&code);
            let mut forward = vec![observe(&machine)];
            while machine.steps() < MOST_STEPS && machine.step().is_ok() {
                forward.push(observe(&machine));
            }
            prop_assert_eq!(timeline.reached(), machine.steps());
            for passed in forward.into_iter().rev() {
                prop_assert_eq!(observe(super::machine(&timeline.at(passed.0))), passed);
            }
        }
    }
}
