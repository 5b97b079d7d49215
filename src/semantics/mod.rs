//! Terms to steps. Knows nothing of history, files or screens.

mod code;
mod compile;
mod dialect;
mod halt;
mod letters;
mod machine;
mod natural;
mod operators;
mod probe;
mod rule;
mod settings;
mod stack;
mod table;
mod view;

pub use code::{Code, PointId, Slot};
pub use dialect::{Declarations, Dialect, Logic};
pub use halt::{Cause, Explainer, Halt, Outcome};
pub use letters::Letters;
pub use machine::{Anchor, Change, Edit, Edits, Event, Location, Machine, Sieve, Snapshot};
pub use natural::{Evaluation, Judgement, Locator, Recorder, Start, Tree, Window};
pub use probe::Probe;
pub use rule::Rule;
pub use settings::{Limits, RuleSet, Settings};
pub use table::{Schema, Table};
pub use view::{Configuration, Derivation, Extent, Inference, Reach, StateView, Variable};
