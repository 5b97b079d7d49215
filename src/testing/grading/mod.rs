//! Every export of a trace or a tree is marked right, and after any one change it is not.

mod changes;
mod tasks;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::exports::{EXPORTS, Export};
use crate::render::Format;
use crate::syntax::Source;
use crate::teach::grade::{Demands, Exercise, Mark, Verdict, grade};
use tasks::Task;

struct Dice(TestRng);

impl Dice {
    fn new() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::XorShift))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn pick<'a, T>(&mut self, all: &'a [T]) -> Option<&'a T> {
        all.get(self.below(all.len().max(1)))
    }

    fn export(&mut self) -> Export {
        Export { abbreviates: self.below(2) == 0, ..EXPORTS[self.below(EXPORTS.len())] }
    }
}

struct Class<'a> {
    task: &'a Task,
    exercise: Exercise,
    faults: &'a mut Vec<String>,
}

impl Class<'_> {
    fn expect(&mut self, answer: &str, wanted: &str, holds: impl Fn(&Mark) -> bool) {
        let mark = grade(&self.exercise, &Source::new("", answer));
        if !holds(&mark) {
            let answer = answer.rsplit("begin{document}").next().unwrap();
            self.faults.push(format!("==== {wanted}: {mark:?}\n{}\n{answer}", self.task.describe()));
        }
    }
}

/// `check` says how many answers it has marked.
fn for_each_task(tasks: Vec<Task>, least: usize, mut check: impl FnMut(&mut Class, &mut Dice) -> usize) {
    let (mut dice, mut faults, mut marked) = (Dice::new(), Vec::new(), 0);
    for task in &tasks {
        let exercise = Exercise::new(&task.semantics, &task.program, &task.settings, Demands::default());
        marked += check(&mut Class { task, exercise, faults: &mut faults }, &mut dice);
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} of {marked}:\n{}",
        faults.len(),
        faults[..faults.len().min(12)].join("\n")
    );
    assert!(marked >= least, "only {marked} answers were marked");
}

fn exports_are_right(tasks: Vec<Task>) {
    let least = tasks.len() * 3 / 2;
    for_each_task(tasks, least, |class, dice| {
        let (task, mut answers) = (class.task, Vec::new());
        if let Some((rows, summary)) = task.trace() {
            let export = dice.export();
            answers.push(export.trace(rows, &summary, task.document()));
        }
        answers.extend(task.proofs(dice).iter().map(|proof| dice.export().proof(proof, task.document())));
        for answer in &answers {
            class.expect(answer, "right", |mark| mark.verdict == Verdict::Right && mark.unchecked.is_empty());
        }
        answers.len()
    });
}

fn one_change_is_seen(tasks: Vec<Task>) {
    let least = tasks.len();
    for_each_task(tasks, least, |class, dice| {
        let (task, mut marked) = (class.task, 0);
        // One changed term or rule may make another legal run.
        let is_free = task.has_choices();
        if let Some((mut rows, summary)) = task.trace() {
            let export = dice.export();
            let step = changes::in_rows(&mut rows, &task.rules(), export.format, is_free, dice);
            let answer = export.trace(rows, &summary, task.document());
            if let Some(step) = step {
                // A changed start may read as the first step, which an answer is free to begin with.
                let is_found = |mark: &Mark| {
                    (mark.verdict, mark.step) == (Verdict::Wrong, Some(step))
                        || step == 0 && mark.verdict != Verdict::Right
                };
                class.expect(&answer, &format!("wrong at {step}"), is_found);
                marked += 1;
            }
        }
        for mut proof in task.proofs(dice) {
            let export = dice.export();
            if changes::in_proof(&mut proof, &task.rules(), export.format, is_free, dice) {
                class.expect(&export.proof(&proof, task.document()), "wrong", |mark| {
                    matches!(mark.verdict, Verdict::Wrong | Verdict::Incomplete)
                });
                marked += 1;
            }
        }
        if let Some((rows, summary)) = task.trace().filter(|_| !is_free) {
            let text =
                Export { format: Format::Text, is_fragment: false, abbreviates: false, ..dice.export() };
            if let Some(answer) = changes::in_text(&text.trace(rows, &summary, task.document()), dice) {
                class.expect(&answer, "not right", |mark| mark.verdict != Verdict::Right);
                marked += 1;
            }
        }
        marked
    });
}

macro_rules! on_each_kind_of_task {
    ($($name:ident: $tasks:expr;)*) => {$(
        mod $name {
            use super::tasks;

            #[test]
            fn every_export_is_right() {
                super::exports_are_right($tasks);
            }

            #[test]
            fn one_change_is_seen() {
                super::one_change_is_seen($tasks);
            }
        }
    )*};
}

on_each_kind_of_task! {
    in_while_and_l: tasks::built_in(&["while", "l"], 32);
    in_the_other_languages: tasks::built_in(&["expr4", "proc", "mpl1", "mpl2"], 10);
    with_further_constructs: tasks::with_constructs(24);
    under_rule_files: tasks::under_rule_files(12);
    on_the_examples: tasks::examples();
}
