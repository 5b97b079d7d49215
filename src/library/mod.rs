//! The public face. Whatever is here must keep working, so it is small and shows no inner type.

mod judgement;
mod options;
mod program;
mod run;

use std::collections::BTreeMap;

pub use judgement::Judgement;
pub use options::Options;
pub use program::{ParseError, Program};
pub use run::Run;

/// Variables and their values.
pub type State = BTreeMap<String, String>;
