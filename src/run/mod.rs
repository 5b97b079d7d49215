//! The seam: all that the layers below see of a run, whichever engine and language is behind it.
//!
//! An engine implements [`Semantics`], and what that hands out, in a folder of its own.

mod about;
mod configuration;
mod exploration;
mod formula;
mod halt;
pub mod machine;
mod question;
pub mod rule_names;
pub mod rules;
mod search;
mod sheet;
mod step;
mod tree;

use std::fmt::Debug;
use std::sync::Arc;

pub use about::{About, Letter};
pub use configuration::{Anchor, Configuration, Counts, Here, Key, Remains, Replay, Shown, Variable, View};
pub use exploration::{Choice, Edge, Exploration, Graph, Reached};
pub use formula::{Formula, Part};
pub use halt::{FAILING_PREMISE, Fault, Halt, Need, verdict};
pub use question::{Expected, Question};
pub use search::{Hit, Lookout, Probe, Scanner, Searchable, Stretch, Target};
pub use sheet::{Schema, Section, Sheet, Word, Words};
pub use step::{Change, Derivation, Inference, Step, Transfers};
pub use tree::{Around, Claim, Conclusion, Evaluation, Goal, Recording, Tree};

pub use crate::rules::view::Used;
pub use crate::semantics::{
    Choices, Edit, Explanation, Extent, Input, Limits, Ordinals, Outcome, Outside, Reach, RuleSet, Settings,
    StateView, Window,
};
use crate::syntax::term::{Program, ShapeId, Span};
use crate::syntax::value::Value;
use crate::syntax::{Class, Parsed, Source};

/// A language with its rules.
pub trait Semantics: Debug + Send + Sync {
    fn about(&self) -> &Arc<About>;
    /// Why the program cannot start under these settings.
    fn objection(&self, _program: &Program, _settings: &Settings) -> Option<String> {
        None
    }
    /// The configuration at step 0. Under rules with no small steps, it takes none.
    fn start(&self, program: &Program, settings: &Settings) -> Here;
    /// The big-step derivation, not yet begun. `None` if there are no rules for one.
    fn evaluation(&self, program: &Program, settings: &Settings) -> Option<Box<dyn Evaluation>>;
    /// With `ascii`, in letters that stay apart when they are spelled in ASCII.
    fn sheet(&self, settings: &Settings, ascii: bool) -> Sheet;
    /// As `sheet`, with only these rules and what they mention.
    fn sheet_of_run(&self, settings: &Settings, ascii: bool, used: &Used) -> Sheet;
    /// Reads a term that may stand in a run of this program.
    fn read_term(&self, text: &str, program: &Program) -> Parsed;
    /// Each place of a form that holds a bound name, with a place in which it binds.
    fn binders(&self, _form: ShapeId) -> &[(usize, usize)] {
        &[]
    }
    /// The class of each token and comment, in order.
    fn highlight(&self, source: &Source) -> Vec<(Span, Class)>;
    /// Whether a run of the program may ask for input.
    fn reads_input(&self, program: &Program) -> bool;
    /// Whether a variable can start with this value.
    fn can_store(&self, value: &Value) -> bool;
}
