//! Terms to steps. Knows nothing of history, files or screens.

mod code;
mod compile;
mod dialect;
mod halt;
mod letters;
mod machine;
mod natural;
mod operators;
mod outside;
mod probe;
mod rule;
mod settings;
mod stack;
mod view;

pub use code::{Code, PointId};
pub use dialect::{Declarations, Dialect, Logic};
pub use halt::{Cause, Explainer, Explanation, Halt, Outcome};
pub use letters::Letters;
pub use machine::{Anchor, Change, Event, Machine, RecentOutput, Sieve};
pub use natural::{Conclusion, Evaluation, Judgement, Locator, Recorder, Start, Tree, Window};
pub use operators::{Operators, effort, on_small};
pub use outside::{Choices, Edit, Input, Outside};
pub use probe::Probe;
pub use rule::Rule;
pub use settings::{Limits, RuleSet, Settings};
pub use view::{Configuration, Derivation, Extent, Inference, Ordinals, Reach, StateView, Variable, spell};
