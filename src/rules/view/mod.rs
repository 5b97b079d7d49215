//! The engine's terms, derivations and failures, made fit to show. None of it is built until someone looks.

mod brackets;
mod derivation;
mod instance;
mod sheet;
mod terms;
mod why;

pub use brackets::placed;
pub use derivation::{Inference, inferences, main_chain, path_to_subject, subject};
pub use sheet::{Mark, Marked, RuleSheet, Stated};
pub use terms::View;
pub use why::{Failure, Weights, explain_stop};
