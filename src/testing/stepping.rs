//! The machine and the timeline against the rewriter.

use std::collections::HashMap;
use std::sync::Arc;

use proptest::prelude::*;

use super::generate::{program, seeded, start};
use super::parsed;
use super::rewriter::{Course, World, value};
use super::tree::{Expr, Term};
use crate::run::Halt;
use crate::semantics::{Code, Limits, Machine, Outcome, Reach, RuleSet, Settings};
use crate::syntax::value::Value;
use crate::timeline::{End, Timeline};

const MOST_STEPS: u64 = 150;
/// A loop that squares would soon outgrow any machine.
const MOST_DIGITS: u64 = 200;

const COURSES: [(RuleSet, bool, bool); 4] = [
    (RuleSet::Nielson, false, false),
    (RuleSet::Direct, false, true),
    (RuleSet::Skip, true, false),
    (RuleSet::SkipDirect, true, true),
];

/// The program under each rule set, plain and fine.
fn variants(term: &Term, world: &World) -> Vec<(Course, Arc<Code>)> {
    let program = parsed(&term.source());
    let variant = |(rules, finishes_as_skip, tests_directly), fine| {
        let settings = Settings {
            rules,
            fine,
            initial: world.state.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect(),
            default: world.default.clone().map(Value::from),
            input: Some(world.input.iter().cloned().map(Value::from).collect()),
            limits: Limits { steps: MOST_STEPS, digits: MOST_DIGITS, ..Limits::default() },
        };
        (Course { finishes_as_skip, tests_directly, fine }, Code::compile(&program, &settings))
    };
    COURSES.into_iter().flat_map(|course| [variant(course, false), variant(course, true)]).collect()
}

/// A configuration, in a form that both sides can give.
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

    fn by_rewriter(term: Option<&Term>, world: &World) -> Self {
        Self {
            term: term.cloned(),
            state: world.state.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect(),
            unread: world.input.iter().cloned().map(Value::from).collect(),
        }
    }
}

fn step_together(course: Course, mut machine: Machine, term: Term, mut world: World) {
    let mut term = Some(term);
    assert_eq!(Seen::by_machine(&machine), Seen::by_rewriter(term.as_ref(), &world), "{course:?}");
    while machine.steps() < MOST_STEPS {
        let place = format!("after step {} under {course:?}", machine.steps());
        let derived = machine.derive(Reach::Whole).map_err(|halt| halt.outcome());
        let Some(before) = term.filter(|term| !course.is_terminal(Some(term))) else {
            return assert_eq!(derived.err(), Some(Outcome::Terminal), "{place}");
        };
        let Some((rules, after)) = course.step(&before, &mut world) else {
            return assert!(matches!(derived, Err(Outcome::Stuck | Outcome::Limit)), "{place}");
        };
        let derivation = match derived {
            Err(Outcome::Limit) => return,
            derived => derived.expect(&place),
        };
        assert_eq!(derivation.rules().iter().map(|rule| rule.id()).collect::<Vec<_>>(), rules, "{place}");
        let conclusion = derivation.inferences[0];
        let tree = |id| Term::from_arena(&derivation.terms, id);
        assert_eq!((&tree(conclusion.before), &conclusion.after.map(tree)), (&before, &after), "{place}");
        let written = world.output.pop().map(Value::from);
        assert_eq!(derivation.event.value_written(), written.as_ref(), "{place}");

        machine = derivation.next;
        assert_eq!(Seen::by_machine(&machine), Seen::by_rewriter(after.as_ref(), &world), "{place}");
        if let (Term::Bare(expr), None) = (&before, &after) {
            assert_eq!(machine.value().map(Expr::from_value), value(expr, &world), "{place}");
        }
        term = after;
    }
}

/// Remembers every configuration, and stops at the first that it has seen before.
fn first_repeat(course: Course, mut term: Term, mut world: World, last_step: u64) -> Option<End> {
    let mut seen = HashMap::new();
    for again in 0..=last_step {
        if let Some(first) = seen.insert(Seen::by_rewriter(Some(&term), &world), again) {
            return Some(End { step: again, halt: Halt::Loops { first, again } });
        }
        term = course.step(&term, &mut world)?.1?;
    }
    None
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_machine_takes_the_rewriters_steps(term in program(), world in start()) {
        for (course, code) in variants(&term, &world) {
            step_together(course, Machine::new(&code), term.clone(), world.clone());
        }
    }

    #[test]
    fn a_loop_is_reported_at_the_first_repeated_configuration(term in program(), world in start()) {
        for (course, code) in variants(&term, &world) {
            let mut timeline = Timeline::new(&code);
            timeline.reach(u64::MAX);
            let reported = timeline.end().filter(|end| end.halt.outcome() == Outcome::Loops).cloned();
            let expected = first_repeat(course, term.clone(), world.clone(), timeline.reached());
            prop_assert_eq!(reported, expected, "{:?}", course);
        }
    }

    #[test]
    fn rewinding_finds_the_step_that_was_passed(term in program(), world in start(), spacing in 1..20u64) {
        for (_, code) in variants(&term, &world) {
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
