//! Runs written out. `sequence` and `summary` say what there is to show, and each format has a file of its own.

mod json;
pub mod judgement;
mod proof;
mod sequence;
pub mod step;
mod summary;
pub mod text;

use std::io::{self, Write};

pub use proof::Proof;
pub use sequence::{Row, Sequence};
pub use summary::{Remains, Summary};

use crate::syntax::Look;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

impl Format {
    /// Whether the summary lists everything that was written, which must then be kept until the end.
    pub fn lists_output(self) -> bool {
        self == Self::Json
    }

    pub fn write_result(self, out: &mut dyn Write, summary: &Summary, look: Look) -> io::Result<()> {
        match self {
            Self::Text => text::write_result(out, summary, look),
            Self::Json => json::write_summary(out, summary),
        }
    }

    pub fn write_proof(self, out: &mut dyn Write, proof: &Proof, look: Look) -> io::Result<()> {
        json::write_proof(out, proof, look)
    }

    pub fn write_trace(
        self,
        out: &mut dyn Write,
        rows: impl Iterator<Item = Row>,
        summary: &Summary,
        look: Look,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write_rows(out, rows, summary.last_step(), look),
            Self::Json => json::write_rows(out, rows, look).and_then(|()| json::write_summary(out, summary)),
        }
    }
}
