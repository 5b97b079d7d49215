//! Where results go: standard output, or a file that appears whole or not at all.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::console::Console;
use super::exit::Failure;
use crate::load::{Replacement, cannot_write, is_same_file};
use crate::syntax::Look;

pub struct Output {
    pub look: Look,
    pub is_terminal: bool,
    writer: BufWriter<Box<dyn Write>>,
    name: String,
    pending: Replacement,
}

impl Output {
    pub fn standard(console: &Console) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let writer = BufWriter::new(Box::new(io::stdout().lock()) as _);
        Self {
            look: console.look(is_terminal),
            is_terminal,
            writer,
            name: "standard output".into(),
            pending: Replacement::NOTHING,
        }
    }

    /// `program` is the file that must not be written over.
    pub fn open(path: Option<&Path>, program: Option<&Path>, console: &Console) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::standard(console));
        };
        let name = path.display().to_string();
        let is_binary =
            |it: &str| ["pdf", "png", "jpg", "svg", "docx", "pptx"].contains(&it.to_lowercase().as_str());
        if path.extension().and_then(|it| it.to_str()).is_some_and(is_binary) {
            let mend = "whilst writes only text; for a PDF, write a .tex or .typ file and compile it";
            return Err(Failure::usage(format!("cannot write {name}: {mend}")));
        }
        let (file, pending) = Replacement::begin(path, program).map_err(|error| failure(&name, &error))?;
        Ok(Self {
            look: console.look(false),
            is_terminal: false,
            writer: BufWriter::new(Box::new(file)),
            name,
            pending,
        })
    }

    pub fn is_file(&self) -> bool {
        self.pending.is_of_a_file()
    }

    /// Writes and flushes.
    pub fn write(
        &mut self,
        write: impl FnOnce(&mut dyn Write, Look) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let written = write(&mut self.writer, self.look).and_then(|()| self.writer.flush());
        written.map_err(|error| failure(&self.name, &error))
    }

    pub fn finish(self) -> Result<(), Failure> {
        drop(self.writer);
        self.pending.finish().map_err(|error| failure(&self.name, &error))
    }
}

pub fn spare_rule_files(path: Option<&Path>, rule_files: &[PathBuf]) -> Result<(), Failure> {
    match path.filter(|path| rule_files.iter().any(|file| is_same_file(path, file))) {
        Some(path) => {
            Err(Failure::file(format!("cannot write {}: the rules are read from it", path.display())))
        }
        None => Ok(()),
    }
}

fn failure(name: &str, error: &io::Error) -> Failure {
    if error.kind() == ErrorKind::BrokenPipe {
        Failure::CLOSED_PIPE
    } else {
        Failure::file(cannot_write(name, error))
    }
}
