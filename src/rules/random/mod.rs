//! Seeded random programs of a rule file, and a trial of its rules on them.

mod agreement;
mod examination;
mod generator;
mod production;
mod runs;
mod sample;
mod shrink;
mod trial;
mod typable;

pub use generator::Generator;
pub use sample::Sample;
#[cfg(test)]
pub use sample::Tree;
pub use trial::{Fault, Finding, Report, Trial};
