//! The two semantics, behind the one face that a session drives.

use crate::render::Remains;
use crate::semantics::{Evaluation, Explainer, Halt, Reach, StateView};
use crate::syntax::Printer;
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
    fn remains(&mut self) -> Remains;
    fn with_explainer<T>(&mut self, act: impl FnOnce(Explainer) -> T) -> T;
    /// Where the run stopped, short enough for a message.
    fn describe_stop(&mut self) -> String;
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
        Some(self.at(again).now.written)
    }

    fn feed(&mut self, values: Vec<Value>) {
        self.supply_input(values);
    }

    fn remains(&mut self) -> Remains {
        Remains::of(&self.at(u64::MAX))
    }

    fn with_explainer<T>(&mut self, act: impl FnOnce(Explainer) -> T) -> T {
        self.at(u64::MAX).with_explainer(act)
    }

    fn describe_stop(&mut self) -> String {
        let machine = self.at(u64::MAX);
        let configuration = machine.configuration(Reach::Frames(NODES_SHOWN));
        let printer = Printer::new(&configuration.terms, machine.code.language).budget(NODES_SHOWN);
        let printer = configuration.redex.map_or(printer, |redex| printer.mark(redex));
        let term = configuration.term.map(|term| printer.text(term)).unwrap_or_default();
        format!("at step {}: ⟨{term}, {}⟩\n", machine.steps(), machine.outer_state(Some(VALUES_SHOWN)))
    }
}

/// A big-step evaluation. It can only run to its end, so it has no use for a target.
pub struct BigStep {
    evaluation: Evaluation,
    halt: Option<Halt>,
}

impl From<Evaluation> for BigStep {
    fn from(evaluation: Evaluation) -> Self {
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
        self.evaluation.supply_input(values);
        self.halt.take_if(|halt| halt.wants_input());
    }

    fn remains(&mut self) -> Remains {
        Remains {
            steps: None,
            state: self.evaluation.result(),
            value: self.evaluation.value().cloned(),
            unread: self.evaluation.unread_input().cloned().collect(),
        }
    }

    fn with_explainer<T>(&mut self, act: impl FnOnce(Explainer) -> T) -> T {
        self.evaluation.with_explainer(act)
    }

    fn describe_stop(&mut self) -> String {
        let language = self.evaluation.language();
        let mut variables = self.evaluation.variables().into_iter();
        let shown =
            variables.by_ref().take(VALUES_SHOWN).map(|(name, value)| (name, value.abridged(language)));
        let bindings = shown.collect();
        let state =
            StateView { bindings, has_more_bindings: variables.next().is_some(), ..StateView::default() };
        format!("the derivation stops in {state}\n")
    }
}
