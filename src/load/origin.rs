//! Where a program's text comes from.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::examples::Example;
use super::lang::Lang;
use crate::syntax::{Decoded, Diagnostic, MAX_SOURCE_BYTES, Source, decode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    Example(&'static Example),
    Text { name: String, text: String },
}

impl Origin {
    /// A program given with `-e`.
    pub fn inline(text: &str) -> Self {
        Self::Text { name: "-e".into(), text: text.into() }
    }

    /// Reads standard input to its end, and warns if its encoding had to be guessed.
    pub fn standard_input() -> Result<(Self, Option<Diagnostic>), String> {
        let name = "standard input";
        let (text, announcement) = read_text(name, Ok(io::stdin().lock()))?;
        Ok((Self::Text { name: name.into(), text }, announcement))
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Example(example) => example.file.into(),
            Self::Text { name, .. } => name.clone(),
        }
    }

    /// The language that the extension stands for.
    pub(super) fn lang(&self) -> Option<Lang> {
        let path = match self {
            Self::File(path) => path,
            Self::Example(example) => Path::new(example.file),
            Self::Text { .. } => return None,
        };
        Lang::of_file(path)
    }

    pub fn read(&self) -> Result<(Source, Option<Diagnostic>), String> {
        let name = self.name();
        let (text, announcement) = match self {
            Self::File(path) => read_text(&name, File::open(path)).map_err(|why| with_hint(why, path))?,
            Self::Example(example) => (example.text.into(), None),
            Self::Text { text, .. } => (text.clone(), None),
        };
        Ok((Source::new(name, text), announcement))
    }
}

fn read_text(name: &str, opened: io::Result<impl Read>) -> Result<(String, Option<Diagnostic>), String> {
    let refuse = |why: String| format!("cannot read {name}: {why}");
    let mut bytes = Vec::new();
    let read = opened.and_then(|reader| reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| refuse(describe(&error)))? > MAX_SOURCE_BYTES {
        return Err(refuse(format!("it is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)));
    }
    let Decoded { text, guessed_encoding } = decode(&bytes).map_err(|error| refuse(error.to_string()))?;
    let announce = |encoding| {
        Diagnostic::warning(match encoding {
            "UTF-8" => format!("{name} was read as UTF-8, though some of its bytes are not"),
            _ => format!("{name} is not UTF-8, so it was read as {encoding}"),
        })
        .help("save it in the UTF-8 encoding to be sure")
    };
    Ok((text, guessed_encoding.map(announce)))
}

/// What a newcomer may have meant by the name of a file that is not there.
fn with_hint(why: String, path: &Path) -> String {
    match path.to_str().filter(|_| !path.exists()) {
        Some(name) if Example::named(name).is_ok() => {
            format!("{why} (for the example, use --example {name})")
        }
        Some(name) if name.contains(":=") => format!("{why} (to give the program itself, put -e before it)"),
        _ => why,
    }
}

/// Why a file could not be read or written, without the system's error number.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".into(),
        ErrorKind::Unsupported if cfg!(target_family = "wasm") => {
            "a page has no files; paste the rules into its editor".into()
        }
        ErrorKind::IsADirectory => "it is a folder".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
