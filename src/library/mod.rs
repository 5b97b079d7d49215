//! The public face. Whatever is here must keep working, so it is small and shows no inner type.

mod judgement;
mod names;
mod options;
mod program;
mod run;

pub use judgement::Judgement;
pub use names::State;
pub use options::Options;
pub use program::{ParseError, Program};
pub use run::Run;
