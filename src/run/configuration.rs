//! One configuration of a run: how it is run and replayed, and what can be seen in it.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use super::{
    About, Choice, Derivation, Exploration, Formula, Halt, Outside, Probe, Question, Reach, Searchable,
    StateView, Step,
};
use crate::syntax::Source;
use crate::syntax::term::{NodeId, Span, Type};
use crate::syntax::value::Value;

/// A configuration of any engine.
pub type Here = Box<dyn Configuration>;

/// A remembered configuration, in whatever form its engine can cheaply watch for.
pub type Anchor = Box<dyn Any + Send + Sync>;

pub trait Configuration: Replay + View + Searchable {
    /// Takes one step, and says what it did. If there is none, nothing changes.
    fn step(&mut self, source: &Source) -> Result<Step, Halt>;
    /// Derives the coming step, or says why there is none.
    fn derive(&self, reach: Reach) -> Result<Box<dyn Derivation + '_>, Halt>;
    /// What the quiz asks about the coming step. Nothing where the run has ended but is not stuck.
    fn questions(&self, ascii: bool) -> Vec<Question>;
    /// Why the rule with this id does or does not apply here. `None` from an engine that does not try rules.
    fn why_not(&self, _rule: &str) -> Option<Vec<String>> {
        None
    }
    /// `None` unless there are several steps from here.
    fn choice(&self) -> Option<Choice> {
        None
    }
    /// This configuration, about to take the step with this number whatever the run's choices are.
    fn taking(&self, _number: u32) -> Here {
        self.duplicate()
    }
    /// Every run from here, as far as `most` configurations or one at which `condition` holds. `None` from an engine
    /// that knows no choices. No more input is waited for.
    fn explore(&self, _most: usize, _condition: Option<&Probe>) -> Option<Box<dyn Exploration>> {
        None
    }
    /// Why an edit here cannot give the variable this value, as a sentence.
    fn objection_to(&self, name: &str, value: &Value) -> Option<String>;
}

/// What the timeline needs.
pub trait Replay: Any + Debug + Send + Sync {
    fn duplicate(&self) -> Here;
    fn counts(&self) -> Counts;
    /// The last step that the settings allow. The timeline enforces it.
    fn step_limit(&self) -> u64;
    fn outside(&self) -> &Outside;
    fn outside_mut(&mut self) -> &mut Outside;
    /// Takes up to `effort` steps: fewer if they are costly, but at least one. An edit is a step.
    fn run(&mut self, effort: u64) -> Result<(), Halt>;
    /// Remembers this configuration for `run_watching`.
    fn anchor(&self) -> Anchor;
    /// As `run`, but collects what is written, and stops with `true` on coming back to the anchor.
    fn run_watching(
        &mut self,
        effort: u64,
        anchor: Option<&mut Anchor>,
        output: &mut Vec<Value>,
    ) -> Result<bool, Halt>;
    /// Whether two configurations of one run are the same, but for what has been written.
    fn is_same(&self, other: &dyn Configuration) -> bool;
    /// The memory that it holds and does not share with `other`.
    fn bytes_beyond(&self, other: Option<&dyn Configuration>) -> usize;
    /// About how many values a duplicate has to copy.
    fn size(&self) -> usize;
    /// What a plot shows of each variable, by [`Key::series`]. NaN where there is no number.
    fn magnitudes(&self) -> Box<[f64]>;

    fn steps(&self) -> u64 {
        self.counts().steps
    }

    fn effort(&self) -> u64 {
        self.counts().effort
    }
}

/// What the renderers and panes need. `values` bounds the values shown of each kind, and has long ones shortened.
pub trait View {
    fn about(&self) -> &Arc<About>;
    /// The configuration as the rules write it.
    fn show(&self, reach: Reach, values: Option<usize>) -> Shown;
    /// The variables that are visible at the redex, which are the `state` of JSON.
    fn state(&self) -> StateView;
    /// The state that counts as the run's result, if it were to end here.
    fn result(&self) -> Vec<(String, Value)>;
    /// What the program has come to, if that is no state.
    fn value(&self) -> Option<Value>;
    /// The current statement in the source, and the part of it that the next step is about.
    fn spans(&self) -> Option<(Span, Span)>;
    /// Every variable in scope, outermost first.
    fn variables(&self) -> Vec<Variable>;
    /// Every name that a variable may have at any step, in the order that a state lists them.
    fn names(&self) -> Vec<&str>;
    /// The rows that listing the state may take. It is the same at every step, so that no pane jumps.
    fn most_variables(&self) -> usize;
    /// The state as the rules write it, a line for each part.
    fn formal_state(&self, values: usize, ascii: bool) -> Vec<String>;
    /// Whether the program reads or writes.
    fn uses_streams(&self) -> bool;
    /// The last values written, oldest first.
    fn recent_output(&self) -> Vec<Value>;

    /// The one state in what `show` gives, from an engine that has it much sooner than the rest.
    fn shown_state(&self) -> Option<StateView> {
        None
    }

    /// How many nodes it prints beyond a few times the program's.
    fn growth(&self) -> usize {
        0
    }

    /// How many calls are active, and the innermost `most` of them.
    fn active_calls(&self, _most: usize) -> (usize, Vec<String>) {
        (0, Vec::new())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Counts {
    pub steps: u64,
    /// Those among them that only `--fine` takes.
    pub expression_steps: u64,
    /// The work done so far, in plain steps.
    pub effort: u64,
    pub read: usize,
    pub written: usize,
    /// How many of the steps were chosen among several, and the number of the last such.
    pub choices: u64,
    pub last_choice: u32,
}

pub struct Shown {
    pub formula: Formula,
    /// The `term` of JSON.
    pub term: Option<NodeId>,
    /// A node that stands once in the formula, so that it can be marked.
    pub redex: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub value: Value,
    pub key: Key,
    /// How many blocks and procedures lie around its declaration.
    pub level: u32,
    pub declared_type: Option<Type>,
    pub is_shadowed: bool,
}

/// Tells a variable from every other in the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// The same for all the variables that share a plot.
    pub series: u32,
    pub instance: u32,
}

/// What a run has come to.
pub struct Remains {
    /// `None` under the natural semantics, which has no steps.
    pub steps: Option<u64>,
    pub state: Vec<(String, Value)>,
    pub value: Option<Value>,
    pub unread: Vec<Value>,
    /// Only under [`About::has_free_forms`].
    pub configuration: Option<Formula>,
}

impl Clone for Here {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

impl dyn Configuration {
    /// For an engine that is handed one of its own configurations.
    pub fn downcast<T: Replay>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }

    pub(super) fn downcast_mut<T: Replay>(&mut self) -> Option<&mut T> {
        (self as &mut dyn Any).downcast_mut()
    }

    /// Why there is no next step, if there is none.
    pub fn halt(&self) -> Option<Halt> {
        self.duplicate().run(1).err()
    }

    pub fn unread_input(&self) -> impl Iterator<Item = &Value> {
        let input = &self.outside().input;
        (self.counts().read..input.len()).filter_map(|index| input.get(index))
    }

    pub fn remains(&self) -> Remains {
        Remains {
            steps: Some(self.steps()),
            state: self.result(),
            value: self.value(),
            unread: self.unread_input().cloned().collect(),
            configuration: self.about().has_free_forms.then(|| self.show(Reach::Whole, None).formula),
        }
    }
}
