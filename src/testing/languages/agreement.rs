//! The two semantics agree, and every view of a run tells the same story.

use super::{Run, for_each_language, rule_sets, samples};
use crate::semantics::{Evaluation, Halt, Machine, Outcome, Reach, Rule, Settings, StateView};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::value::Value;
use crate::testing::{machine, stepper};
use crate::timeline::{Repeat, Timeline};

for_each_language!(
    natural_agrees_with_reduction,
    rule_sets_and_fine_steps_agree,
    fine_without_var_and_op_is_plain,
    a_conclusion_joins_two_configurations,
    rewinding_equals_going_forward,
    a_reported_loop_is_real
);

/// All that a run means.
#[derive(Debug, PartialEq)]
struct Meaning {
    outcome: Outcome,
    reason: Option<String>,
    state: Vec<(String, Value)>,
    value: Option<Value>,
    output: Vec<Value>,
    unread: Vec<Value>,
}

impl Meaning {
    fn by_reduction(run: &Run) -> Self {
        let machine = run.last();
        Self {
            outcome: run.halt.outcome(),
            reason: machine.explain(&run.halt).map(|it| it.reason),
            state: machine.result(),
            value: machine.value().cloned(),
            output: run.events.iter().filter_map(|event| event.value_written().cloned()).collect(),
            unread: machine.unread_input().cloned().collect(),
        }
    }

    fn by_natural(evaluation: &mut Evaluation) -> Self {
        let mut output = Vec::new();
        let halt = evaluation.run(u64::MAX, &mut output).unwrap();
        Self {
            outcome: halt.outcome(),
            reason: evaluation.with_explainer(|it| it.explain(&halt)).map(|it| it.reason),
            state: evaluation.result(),
            value: evaluation.value().cloned(),
            output,
            unread: evaluation.unread_input().cloned().collect(),
        }
    }
}

fn natural_agrees_with_reduction(language: Language) {
    for sample in samples(language) {
        for settings in sample.variants() {
            let run = Run::of(&sample.compile(&settings));
            let mut evaluation = Evaluation::new(&sample.program, &settings);
            let mut natural = (Meaning::by_natural(&mut evaluation), evaluation.steps());
            let reduction = (Meaning::by_reduction(&run), run.last().steps());
            if language == Language::Expr4 && run.halt == Halt::TooManySteps {
                // Cut short at the end of a `let`, the redex is inside its scope and the judgement outside.
                natural.0.state.clone_from(&reduction.0.state);
            }
            assert_eq!(natural, reduction, "{}", sample.describe(&settings));
        }
    }
}

fn rule_sets_and_fine_steps_agree(language: Language) {
    for sample in samples(language) {
        let usual = Run::of(&sample.compile(&sample.settings));
        for settings in sample.variants().filter(|_| usual.halt != Halt::TooManySteps) {
            let run = Run::of(&sample.compile(&settings));
            if run.halt != Halt::TooManySteps {
                let [found, wanted] = [&run, &usual].map(Meaning::by_reduction);
                assert_eq!(found, wanted, "{}", sample.describe(&settings));
            }
        }
    }
}

/// A configuration as a student sees it.
fn shown(machine: &Machine) -> (Option<String>, StateView) {
    let configuration = machine.configuration(Reach::Whole);
    let printer = Printer::new(&configuration.terms, machine.code.language);
    (configuration.term.map(|term| printer.text(term)), machine.state(None))
}

fn fine_without_var_and_op_is_plain(language: Language) {
    for sample in samples(language).step_by(3) {
        for rules in rule_sets(language) {
            let settings = Settings { rules, ..sample.settings.clone() };
            let [plain, fine] = [false, true].map(|fine| {
                let run = Run::of(&sample.compile(&Settings { fine, ..settings.clone() }));
                let steps = run.events.iter().map(|event| event.rule).zip(&run.machines[1..]);
                let kept = steps.filter(|(rule, _)| !matches!(rule, Rule::Var | Rule::Op));
                (kept.take(40).map(|(rule, after)| (rule, shown(after))).collect::<Vec<_>>(), run.halt)
            });
            let length = if fine.1 == Halt::TooManySteps { fine.0.len() } else { plain.0.len() };
            assert_eq!(fine.0, plain.0[..length], "{}", sample.describe(&settings));
        }
    }
}

fn a_conclusion_joins_two_configurations(language: Language) {
    for (index, sample) in samples(language).enumerate() {
        if let Some(settings) = sample.variants().nth(index % sample.variants().count()) {
            for pair in Run::of(&sample.compile(&settings)).machines.windows(2).take(30) {
                let derivation = pair[0].derive(Reach::Whole).unwrap();
                let conclusion = derivation.inferences[0];
                for (side, machine) in [Some(conclusion.before), conclusion.after].into_iter().zip(pair) {
                    let configuration = machine.configuration(Reach::Whole);
                    let is_same = match (side, configuration.term) {
                        (Some(side), Some(term)) => derivation.terms.same(side, &configuration.terms, term),
                        (side, term) => side == term,
                    };
                    assert!(
                        is_same,
                        "{:?} derives\n{:?}\nbut step {} is\n{:?}{}",
                        derivation.rules(),
                        side.map(|side| Printer::new(&derivation.terms, language).text(side)),
                        machine.steps(),
                        shown(machine).0,
                        sample.describe(&settings)
                    );
                }
            }
        }
    }
}

fn rewinding_equals_going_forward(language: Language) {
    for (index, sample) in samples(language).enumerate().step_by(3) {
        let settings = Settings { fine: index % 2 == 0, ..sample.settings.clone() };
        let code = sample.compile(&settings);
        // So little room that checkpoints are thinned on the way.
        let mut timeline = Timeline::with_budget(&code, 4096, 1 + index as u64 % 11).ignoring_loops();
        timeline.reach(u64::MAX);
        let run = Run::of(&code);
        let halt = stepper(&timeline.at(u64::MAX)).explained(run.halt.clone());
        assert_eq!(timeline.end().map(|end| &end.halt), Some(&halt), "{}", sample.describe(&settings));
        let observe = |machine: &Machine| (machine.steps(), shown(machine), machine.clone().step());
        for passed in run.machines.iter().rev().step_by(1 + run.machines.len() / 30) {
            let rewound = timeline.at(passed.steps());
            assert_eq!(observe(machine(&rewound)), observe(passed), "{}", sample.describe(&settings));
        }
    }
}

fn a_reported_loop_is_real(language: Language) {
    for sample in samples(language) {
        let code = sample.compile(&sample.settings);
        let mut timeline = Timeline::new(&code);
        timeline.reach(u64::MAX);
        let (run, halt) = (Run::of(&code), timeline.end().unwrap().halt.clone());
        let Some(Repeat { first, again }) = timeline.repeat() else {
            let expected = stepper(&timeline.at(u64::MAX)).explained(run.halt);
            assert_eq!(halt, expected, "{}", sample.describe(&sample.settings));
            continue;
        };
        let [first, again] = [first, again].map(|step| {
            let machine = &run.machines[step as usize];
            let (term, state) = shown(machine);
            (term, state.bindings, machine.now.read)
        });
        assert_eq!((first, run.halt), (again, Halt::TooManySteps), "{}", sample.describe(&sample.settings));
    }
}
