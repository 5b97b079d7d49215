//! The engine's terms, derivations and failures, made fit to show. None of it is built until someone looks.

mod asked;
mod derivation;
mod instance;
mod legend;
mod needs;
mod remark;
mod sheet;
mod stop;
mod terms;
mod why;

pub use asked::{Asked, test_of};
pub use derivation::{Inference, has_a_step_as_premise, inferences, main_chain, path_to_subject, subject};
pub use instance::BRIEF;
pub use needs::Used;
pub use remark::remark_on_abrupt;
pub use sheet::{Mark, Marked, RuleSheet, Stated};
pub use stop::explain_stop;
pub use terms::View;
pub use why::{Failure, Weights};
