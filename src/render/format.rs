//! The formats, and which writer each of them uses.

use std::io::{self, Write};
use std::path::Path;

use super::document::Document;
use super::handout::{self, Typesetter};
use super::latex::{Fragment, Latex};
use super::markdown::Markdown;
use super::plain::Plain;
use super::proof::Proof;
use super::sequence::Row;
use super::summary::Summary;
use super::typst::Typst;
use super::{html, json, text};
use crate::run::Sheet;
use crate::syntax::Look;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "typ")]
    Typst,
    Html,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Self::Text,
            "json" | "jsonl" | "ndjson" => Self::Json,
            "md" | "markdown" => Self::Markdown,
            "tex" | "latex" => Self::Latex,
            "typ" | "typst" => Self::Typst,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }

    /// Whether it is set on pages, where abbreviations are the default.
    pub fn is_paged(self) -> bool {
        matches!(self, Self::Latex | Self::Typst)
    }

    pub fn has_fragments(self) -> bool {
        self.is_paged() || self == Self::Markdown
    }

    /// Whether a document of this many steps or judgements is more than anybody would read.
    pub fn is_too_long(self, items: u64) -> bool {
        const MOST_READ: u64 = 500;
        (self.is_paged() || self == Self::Markdown) && items > MOST_READ
    }

    /// Whether the summary lists everything that was written, which must then be kept until the end.
    pub fn lists_output(self) -> bool {
        self == Self::Json
    }

    /// A result is plain text in every format but JSON.
    pub fn write_result(self, out: &mut dyn Write, summary: &Summary, look: Look) -> io::Result<()> {
        match self {
            Self::Json => json::write_summary(out, summary, look),
            _ => text::write_result(out, summary, look),
        }
    }

    pub fn write_trace(
        self,
        out: &mut dyn Write,
        rows: impl Iterator<Item = Row>,
        summary: &Summary,
        document: &Document,
    ) -> io::Result<()> {
        let look = document.look;
        match self {
            Self::Text if document.abbreviate => text::write_abbreviated_rows(out, rows, summary, look),
            Self::Text => text::write_rows(out, rows, summary.last_step(), look),
            Self::Json => {
                json::write_rows(out, rows, look).and_then(|()| json::write_summary(out, summary, look))
            }
            Self::Markdown | Self::Latex | Self::Typst => {
                handout::set_trace(&mut *self.typesetter(out, document), rows, summary, document)
            }
            Self::Html => html::write_trace(out, rows, summary, document),
        }
    }

    pub fn write_proof(self, out: &mut dyn Write, proof: &Proof, document: &Document) -> io::Result<()> {
        match self {
            Self::Json => json::write_proof(out, proof, document),
            Self::Text | Self::Markdown | Self::Latex | Self::Typst => {
                handout::set_proof(&mut *self.typesetter(out, document), proof, document)
            }
            Self::Html => html::write_proof(out, proof, document),
        }
    }

    /// `sheet` is told whether its letters will be spelled in ASCII.
    pub fn write_rules(
        self,
        out: &mut dyn Write,
        sheet: impl FnOnce(bool) -> Sheet,
        document: &Document,
    ) -> io::Result<()> {
        let is_ascii = document.look.ascii && matches!(self, Self::Text | Self::Markdown | Self::Json);
        let sheet = &sheet(is_ascii);
        match self {
            Self::Json => json::write_rules(out, sheet, document.look),
            Self::Text | Self::Markdown | Self::Latex | Self::Typst => {
                handout::set_rules(&mut *self.typesetter(out, document), sheet, document)
            }
            Self::Html => html::write_rules(out, sheet, document),
        }
    }

    fn typesetter<'a>(self, out: &'a mut dyn Write, document: &Document) -> Box<dyn Typesetter + 'a> {
        let ascii = document.look.ascii;
        match self {
            Self::Latex if document.is_fragment => Box::new(Fragment::new(out)),
            Self::Latex => Box::new(Latex::new(out)),
            Self::Typst => Box::new(Typst::new(out, &document.about.arrow)),
            Self::Markdown => Box::new(Markdown { out, ascii, has_begun: false }),
            _ => Box::new(Plain { out, ascii, has_begun: false }),
        }
    }
}
