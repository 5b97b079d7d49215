//! What `grade` and `equiv` share: they read several files, and report in text or JSON, or `grade` in CSV.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::exit::Failure;
use super::output::Output;
use crate::load::is_same_file;
use crate::render::{self, text};
use crate::syntax::Look;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

/// Takes CSV out of what `--format` accepts and offers.
pub fn without_csv(format: clap::Arg) -> clap::Arg {
    format.value_parser(
        PossibleValuesParser::new(["text", "json"]).try_map(|name| Format::from_str(&name, true)),
    )
}

// Not a `Destination`, whose help and completions offer the formats of documents too.
#[derive(clap::Args)]
pub struct Report {
    /// How to write the result [default: by the extension of -o, or else text]
    #[arg(long, ignore_case = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl Report {
    pub fn is_json(&self) -> bool {
        let is_named_so =
            self.output.as_deref().and_then(render::Format::from_path) == Some(render::Format::Json);
        self.format.map_or(is_named_so, |format| format == Format::Json)
    }

    pub fn is_csv(&self) -> bool {
        let is_named_so =
            self.output().and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        self.format.map_or(is_named_so, |format| format == Format::Csv)
    }

    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Refuses to write over any of the files being read.
    pub fn open(&self, files: &[PathBuf], console: &Console) -> Result<Output, Failure> {
        match files.iter().find(|file| self.output.as_ref().is_some_and(|output| is_same_file(output, file)))
        {
            Some(file) => {
                Err(Failure::file(format!("cannot write {}: it is one of the files to read", file.display())))
            }
            None => Output::open(self.output.as_deref(), Some(Path::new("/dev/stdin")), console),
        }
    }
}

pub fn write_lines(out: &mut dyn Write, lines: &[String], look: Look) -> io::Result<()> {
    lines.iter().try_for_each(|line| text::write_line(out, line, look))
}
