//! The textbook's view of the machine, read back only when someone looks.

mod configuration;
mod derivation;
mod extent;
mod formal;
mod ordinals;
mod spelled;
mod state;

pub use configuration::{Configuration, Reach};
pub use derivation::{Derivation, Inference};
pub use extent::Extent;
pub use ordinals::Ordinals;
pub use spelled::{StateView, Streams, spell};
pub use state::Variable;

use super::code::{Code, Focus};
use super::halt::{Explainer, Explanation, Halt};
use super::machine::{Event, Machine};
use crate::syntax::term::{Node, NodeId, Span};

impl Machine {
    /// The current statement in the source, and the part of it that the next step is about. `None` at the end.
    pub fn spans(&self) -> Option<(Span, Span)> {
        let place = self.place();
        (!matches!(place.focus, Focus::End(_))).then_some((place.statement, place.detail))
    }

    /// The terms of the program that the redex lies inside of, innermost first.
    pub fn surroundings(&self) -> impl Iterator<Item = &Node> {
        self.frames().map(|frame| &self.code.terms[frame.node])
    }

    pub fn explain(&self, halt: &Halt) -> Option<Explanation> {
        self.with_explainer(|explainer| explainer.explain(halt))
    }

    pub fn with_explainer<T>(&self, act: impl FnOnce(Explainer) -> T) -> T {
        let bound: Vec<String> = self.variables().map(|variable| variable.name.to_owned()).collect();
        let code = &self.code;
        act(Explainer {
            terms: &code.terms,
            language: code.language,
            limits: code.settings.limits,
            bound: &bound,
        })
    }
}

impl Event {
    /// The redex as the program has it, if the step had one of its own.
    pub fn source_node(&self, code: &Code) -> Option<NodeId> {
        if let Focus::Redex(node, _) = code.places[self.point as usize].focus { Some(node) } else { None }
    }

    /// The part of the source that the step was about.
    pub fn span(&self, code: &Code) -> Span {
        code.places[self.point as usize].detail
    }
}
