//! Terms to steps. Knows nothing of history, files or screens.

mod code;
mod compile;
mod dialect;
mod halt;
mod machine;
mod natural;
mod operators;
mod rule;
mod settings;
mod stack;
mod table;
mod view;

pub use code::Code;
pub use dialect::Dialect;
pub use halt::{Cause, Explainer, Halt, Outcome};
pub use machine::{Anchor, Change, Event, Input, Machine, Snapshot};
pub use natural::Evaluation;
pub use rule::Rule;
pub use settings::{Limits, RuleSet, Settings};
pub use table::{Schema, Table};
pub use view::{Configuration, Derivation, Inference, Reach, StateView, Variable};
