//! The copy that an editor gets of a program that has no file.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::interruption::uninterrupted;
use crate::syntax::text::printable_lines;

/// Each copy with the text that it started with. Global, because a signal may end the process from another thread.
static DRAFTS: Mutex<Vec<(PathBuf, String)>> = Mutex::new(Vec::new());

pub fn new_draft(text: &str, extension: &str) -> io::Result<PathBuf> {
    uninterrupted(|| {
        let mut file =
            tempfile::Builder::new().prefix("whilst-").suffix(&format!(".{extension}")).tempfile()?;
        file.write_all(text.as_bytes())?;
        let path = file.keep()?.1;
        DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).push((path.clone(), text.into()));
        Ok(path)
    })
}

/// Removes the copies that were not changed. The others are the user's work, so it says where they are.
pub fn leave_drafts() {
    for (path, text) in DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        if fs::read(&path).is_ok_and(|now| now == text.as_bytes()) {
            _ = fs::remove_file(path);
        } else if path.exists() {
            let name = printable_lines(&path.display().to_string()).to_string();
            _ = writeln!(io::stderr(), "Your edited program is kept in {name}");
        }
    }
}

/// For a signal: waits for a file that is being saved, leaves the copies, and then ends the process.
pub fn wind_up(end: &dyn Fn()) {
    uninterrupted(|| {
        leave_drafts();
        end();
    });
}
