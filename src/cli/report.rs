//! What `grade` and `equiv` share: they read several files, and report in text or JSON.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use super::console::Console;
use super::output::Output;
use crate::load::Origin;
use crate::syntax::{Look, printable, to_ascii};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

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
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        let is_named_so = ["json", "jsonl", "ndjson"].iter().any(|it| extension.eq_ignore_ascii_case(it));
        self.format.map_or(is_named_so, |format| format == Format::Json)
    }

    /// Refuses to write over any of the files being read.
    pub fn open(&self, files: &[PathBuf], console: &Console) -> Result<Output, Failure> {
        let target =
            self.output.as_ref().and_then(|path| path.canonicalize().ok()).filter(|path| path.is_file());
        match files.iter().find(|file| target.is_some() && file.canonicalize().ok() == target) {
            Some(file) => {
                Err(Failure::file(format!("cannot write {}: it is one of the files to read", file.display())))
            }
            None => Output::open(self.output.as_deref(), Some(Path::new("/dev/stdin")), console),
        }
    }
}

/// `-` is standard input.
pub fn origin(file: &Path, console: &Console) -> Result<Origin, String> {
    if file != Path::new("-") {
        return Ok(Origin::File(file.into()));
    }
    let (origin, announcement) = Origin::standard_input()?;
    announcement.into_iter().for_each(|warning| console.note(warning));
    Ok(origin)
}

pub fn write_lines(out: &mut dyn Write, lines: &[String], look: Look) -> io::Result<()> {
    lines.iter().map(|line| printable(line)).try_for_each(|line| match look.ascii {
        true => writeln!(out, "{}", to_ascii(&line)),
        false => writeln!(out, "{line}"),
    })
}
