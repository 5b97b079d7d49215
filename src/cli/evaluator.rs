//! The two semantics, behind the one face that a session drives.

use crate::run::{Evaluation, Halt, Input, Part, Reach, Remains, Shown};
use crate::syntax::term::Span;
use crate::syntax::value::Value;
use crate::timeline::{SLICE, Timeline};

/// How much of the last configuration is shown beside a run's failure.
const NODES_SHOWN: usize = 24;
const VALUES_SHOWN: usize = 12;

pub trait Evaluator {
    /// Does one slice of work, and says whether it came to `target` or to a halt.
    fn work(&mut self, target: u64, output: &mut Vec<Value>) -> bool;
    fn steps_done(&self) -> u64;
    fn halt(&self) -> Option<&Halt>;
    /// How much of the output belongs to the run, if the work went past the run's end.
    fn output_kept(&mut self) -> Option<usize>;
    /// Adds to the input, and lets a run that was waiting for it go on.
    fn feed(&mut self, values: Vec<Value>);
    /// As `feed`, when no more will come.
    fn end_input(&mut self);
    fn remains(&mut self) -> Remains;
    /// The whole input stream, read and unread.
    fn input(&mut self) -> Input;
    /// How many choices the run has made.
    fn choice_count(&mut self) -> u64 {
        0
    }
    fn choices(&mut self) -> Vec<u32> {
        Vec::new()
    }
    /// Where the run stopped, short enough for a message.
    fn describe_stop(&mut self) -> String;
    /// The statement that it stopped at, if that is known.
    fn place(&mut self) -> Option<Span>;
}

impl Evaluator for Timeline {
    fn work(&mut self, target: u64, output: &mut Vec<Value>) -> bool {
        self.explore(target, output)
    }

    fn steps_done(&self) -> u64 {
        self.reached()
    }

    fn halt(&self) -> Option<&Halt> {
        self.end().map(|end| &end.halt)
    }

    fn output_kept(&mut self) -> Option<usize> {
        // A repeat is noticed late, and what was written after it is no part of the run.
        let &Halt::Loops { again, .. } = self.halt()? else { return None };
        Some(self.at(again).counts().written)
    }

    fn feed(&mut self, values: Vec<Value>) {
        self.supply_input(values);
    }

    fn end_input(&mut self) {
        self.close_input();
    }

    fn remains(&mut self) -> Remains {
        self.at(u64::MAX).remains()
    }

    fn input(&mut self) -> Input {
        self.at(0).outside().input.clone()
    }

    fn choice_count(&mut self) -> u64 {
        self.at(u64::MAX).counts().choices
    }

    fn choices(&mut self) -> Vec<u32> {
        self.choices_until(u64::MAX)
    }

    fn place(&mut self) -> Option<Span> {
        Some(self.at(u64::MAX).spans()?.0)
    }

    fn describe_stop(&mut self) -> String {
        let last = self.at(u64::MAX);
        let Shown { formula, redex, .. } = last.show(Reach::Frames(NODES_SHOWN), Some(VALUES_SHOWN));
        let printer = formula.printer().budget(NODES_SHOWN);
        let printer = redex.map_or(printer, |redex| printer.mark(redex));
        format!("at step {}: {}\n", last.steps(), Part::join(&formula.parts, printer))
    }
}

/// A big-step evaluation. It can only run to its end, so it has no use for a target.
pub struct BigStep {
    evaluation: Box<dyn Evaluation>,
    halt: Option<Halt>,
}

impl From<Box<dyn Evaluation>> for BigStep {
    fn from(evaluation: Box<dyn Evaluation>) -> Self {
        Self { evaluation, halt: None }
    }
}

impl Evaluator for BigStep {
    fn work(&mut self, _: u64, output: &mut Vec<Value>) -> bool {
        self.halt = self.halt.take().or_else(|| self.evaluation.run(SLICE, output));
        self.halt.is_some()
    }

    fn steps_done(&self) -> u64 {
        self.evaluation.steps()
    }

    fn halt(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    fn output_kept(&mut self) -> Option<usize> {
        None
    }

    fn feed(&mut self, values: Vec<Value>) {
        Input::make_mut(self.evaluation.input()).extend(values);
        self.halt.take_if(|halt| halt.wants_input());
    }

    fn end_input(&mut self) {
        self.evaluation.close_input();
        self.feed(Vec::new());
    }

    fn remains(&mut self) -> Remains {
        self.evaluation.remains()
    }

    fn input(&mut self) -> Input {
        self.evaluation.input().clone()
    }

    fn place(&mut self) -> Option<Span> {
        self.evaluation.place()
    }

    fn describe_stop(&mut self) -> String {
        format!("the derivation stops in {}\n", self.evaluation.whereabouts(VALUES_SHOWN))
    }
}
