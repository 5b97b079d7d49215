//! Terms to steps. Knows nothing of history, files or screens.

mod code;
mod compile;
mod dialect;
mod halt;
mod machine;
mod operators;
mod rule;
mod settings;
mod stack;
mod view;

pub use code::Code;
pub use halt::{Cause, Halt, Outcome};
pub use machine::{Anchor, Change, Event, Input, Machine, Snapshot};
pub use rule::Rule;
pub use settings::{Limits, RuleSet, Settings};
pub use view::{Configuration, Derivation, Reach, StateView, Variable};
