//! A file that changes only once all of its new content is there.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::interruption::uninterrupted;
use super::origin::describe;

/// The content being written, and the file that will get it. Dropping it leaves that file as it was.
///
/// The content waits in a file with no name, so nothing stays behind however the process ends.
pub struct Replacement(Option<(File, PathBuf)>);

impl Replacement {
    /// `program` is the file that must not be written over.
    pub fn begin(path: &Path, program: Option<&Path>) -> io::Result<(File, Self)> {
        if program.is_some_and(|program| is_same_file(path, program)) {
            return Err(io::Error::other("it is the program itself"));
        }
        if names_open_stream(path) {
            return Ok((File::options().append(true).open(path)?, Self::NOTHING));
        }
        // Opening it refuses what may not be written, which a rename would not. A device or pipe is used as it is.
        let exists = match File::options().write(true).open(path) {
            Ok(file) if !file.metadata().is_ok_and(|it| it.is_file()) => return Ok((file, Self::NOTHING)),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            opened => opened.is_ok(),
        };
        let target = behind_links(path);
        let content = match tempfile::tempfile_in(folder_of(&target)) {
            Err(_) if exists => tempfile::tempfile()?,
            made => made?,
        };
        Ok((content.try_clone()?, Self(Some((content, target)))))
    }

    /// For a stream, which is written as it goes.
    pub const NOTHING: Self = Self(None);

    pub fn is_of_a_file(&self) -> bool {
        self.0.is_some()
    }

    pub fn overwrites(&self) -> bool {
        self.0.as_ref().is_some_and(|(_, target)| target.exists())
    }

    /// All of the content must have been flushed.
    pub fn finish(self) -> io::Result<()> {
        let Some((mut content, target)) = self.0 else { return Ok(()) };
        uninterrupted(|| match swap_in(&mut content, &target)? {
            true => Ok(()),
            false => write_through(&mut content, &target),
        })
    }
}

/// Renames a copy over the target, which cannot be left half done. Says whether that was possible.
fn swap_in(content: &mut File, target: &Path) -> io::Result<bool> {
    let old = fs::metadata(target).ok();
    let give_up = |error| if old.is_some() { Ok(false) } else { Err(error) };
    let copy =
        tempfile::Builder::new().prefix(".whilst").make_in(folder_of(target), |it| File::create_new(it));
    let mut copy = match copy {
        Ok(copy) => copy,
        Err(error) => return give_up(error),
    };
    if let Some(old) = &old {
        if !can_stand_for(&copy.as_file().metadata()?, old) {
            return Ok(false);
        }
        copy.as_file().set_permissions(old.permissions())?;
    }
    content.rewind()?;
    io::copy(content, copy.as_file_mut())?;
    copy.into_temp_path().persist(target).map_or_else(|failure| give_up(failure.error), |()| Ok(true))
}

/// A rename would cut off the old file's other names, and change its owner.
#[cfg(unix)]
fn can_stand_for(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && (new.uid(), new.gid()) == (old.uid(), old.gid())
}

/// Here a file's other names cannot be counted.
#[cfg(not(unix))]
fn can_stand_for(_: &Metadata, _: &Metadata) -> bool {
    false
}

/// Writes what lies past the old end first, so that a full disk shows before any old byte is touched.
fn write_through(content: &mut (impl Read + Seek), target: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let (old_length, new_length) = (file.seek(SeekFrom::End(0))?, content.seek(SeekFrom::End(0))?);
    content.seek(SeekFrom::Start(old_length))?;
    io::copy(content, &mut file).inspect_err(|_| _ = file.set_len(old_length))?;
    content.rewind()?;
    file.rewind()?;
    io::copy(&mut content.take(old_length), &mut file)?;
    file.set_len(new_length)
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether both names lead to one ordinary file, by any kind of link.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Content whose copying breaks off at its end, as on a full disk.
    struct Failing(io::Cursor<&'static str>);

    impl Read for Failing {
        fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
            Some(self.0.read(bytes)?).filter(|count| *count > 0).ok_or(ErrorKind::StorageFull.into())
        }
    }

    impl Seek for Failing {
        fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
            self.0.seek(to)
        }
    }

    #[test]
    fn a_file_that_cannot_grow_keeps_its_content() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "old").unwrap();
        assert!(write_through(&mut Failing(io::Cursor::new("new and longer")), file.path()).is_err());
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    }
}
