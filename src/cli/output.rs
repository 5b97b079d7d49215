//! Where results go: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Failure;
use super::console::Console;
use crate::load::describe;
use crate::syntax::Look;

pub struct Output {
    pub look: Look,
    pub is_terminal: bool,
    writer: BufWriter<Box<dyn Write>>,
    name: String,
    /// The file being written, and the one that it will replace.
    pending: Option<(TempPath, PathBuf)>,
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
            pending: None,
        }
    }

    /// `program` is the file that must not be written over.
    pub fn open(path: Option<&Path>, program: Option<&Path>, console: &Console) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::standard(console));
        };
        let name = path.display().to_string();
        // Through any link, so that the link survives.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if target.is_file()
            && program.and_then(|program| program.canonicalize().ok()).as_ref() == Some(&target)
        {
            return Err(Failure::file(format!("cannot write {name}: it is the program itself")));
        }
        let opened = if names_open_stream(path) {
            File::options().append(true).open(path).map(|file| (file, None))
        } else {
            create(target)
        };
        let (file, pending) = opened.map_err(|error| cannot_write(&name, &error))?;
        Ok(Self {
            look: console.look(false),
            is_terminal: false,
            writer: BufWriter::new(Box::new(file)),
            name,
            pending,
        })
    }

    pub fn is_file(&self) -> bool {
        self.pending.is_some()
    }

    /// Writes and flushes.
    pub fn write(
        &mut self,
        write: impl FnOnce(&mut dyn Write, Look) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let written = write(&mut self.writer, self.look).and_then(|()| self.writer.flush());
        written.map_err(|error| cannot_write(&self.name, &error))
    }

    pub fn finish(self) -> Result<(), Failure> {
        drop(self.writer);
        let Some((temporary, target)) = self.pending else { return Ok(()) };
        temporary.persist(target).map_err(|failure| cannot_write(&self.name, &failure.error))
    }
}

/// Such a name may lead to a file that the shell holds open, which a rename would cut off from its writers.
fn names_open_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|stream| path.starts_with(stream))
}

fn create(target: PathBuf) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(&target).ok();
    if let Some(existing) = &existing {
        // Opening it refuses what may not be written, which a rename would not. A device or pipe is used as it is.
        let file = File::options().write(true).open(&target)?;
        if !existing.is_file() {
            return Ok((file, None));
        }
    }
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary =
        tempfile::Builder::new().prefix(".whilst").make_in(folder, |path| File::create_new(path))?;
    let (file, temporary) = temporary.into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, Some((temporary, target))))
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::CLOSED_PIPE,
        ErrorKind::NotFound => Failure::file(format!("cannot write {name}: there is no such folder")),
        _ => Failure::file(format!("cannot write {name}: {}", describe(error))),
    }
}
