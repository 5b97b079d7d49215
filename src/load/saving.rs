//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::describe;

/// The file being written, and the one that it will replace. Dropping it leaves that one as it was.
pub struct Replacement(Option<(TempPath, PathBuf)>);

impl Replacement {
    /// `program` is the file that must not be written over.
    pub fn begin(path: &Path, program: Option<&Path>) -> io::Result<(File, Self)> {
        // Through any link, so that the link survives.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if target.is_file()
            && program.and_then(|program| program.canonicalize().ok()).as_ref() == Some(&target)
        {
            return Err(io::Error::other("it is the program itself"));
        }
        if names_open_stream(path) {
            return Ok((File::options().append(true).open(path)?, Self::NOTHING));
        }
        let existing = fs::metadata(&target).ok();
        if let Some(existing) = &existing {
            // Opening it refuses what may not be written, which a rename would not. A device or pipe is used as it is.
            let file = File::options().write(true).open(&target)?;
            if !existing.is_file() {
                return Ok((file, Self::NOTHING));
            }
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let temporary =
            tempfile::Builder::new().prefix(".whilst").make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = temporary.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok((file, Self(Some((temporary, target)))))
    }

    /// For a stream, which is written as it goes.
    pub const NOTHING: Self = Self(None);

    pub fn is_of_a_file(&self) -> bool {
        self.0.is_some()
    }

    /// The file must have been closed.
    pub fn finish(self) -> io::Result<()> {
        self.0
            .map_or(Ok(()), |(temporary, target)| temporary.persist(target).map_err(|failure| failure.error))
    }
}

/// Such a name may lead to a file that the shell holds open, which a rename would cut off from its writers.
fn names_open_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|stream| path.starts_with(stream))
}

pub fn cannot_write(name: &str, error: &io::Error) -> String {
    let why =
        if error.kind() == ErrorKind::NotFound { "there is no such folder".into() } else { describe(error) };
    format!("cannot write {name}: {why}")
}
