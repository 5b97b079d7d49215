//! Runs written out. `sequence` and `summary` say what there is to show, and each format has a file of its own.

mod document;
mod format;
mod graph;
mod handout;
mod html;
mod json;
pub mod judgement;
mod latex;
mod lettering;
mod markdown;
mod plain;
mod proof;
mod sequence;
pub mod step;
mod summary;
mod survey;
pub mod text;
mod typst;

pub use document::Document;
pub use format::Format;
pub use graph::{Chart, Medium};
pub use json::VERSION as JSON_VERSION;
pub use proof::Proof;
pub use sequence::{Row, Sequence};
pub use summary::Summary;
pub use survey::{Survey, choose_option};
