//! Runs written out. `sequence` and `summary` say what there is to show, and each format has a file of its own.

mod format;
mod json;
pub mod judgement;
mod proof;
mod sequence;
pub mod step;
mod summary;
pub mod text;

pub use format::{Document, Format};
pub use proof::Proof;
pub use sequence::{Row, Sequence};
pub use summary::{Remains, Summary};
