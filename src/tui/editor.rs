//! Runs the user's editor.

use std::path::Path;
use std::process::Command;

const USUAL_EDITORS: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };

/// Waits for the editor to close. The error is a sentence for the user.
pub fn open(path: &Path) -> Result<(), String> {
    // A name that starts with `-` or `+` must not be taken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let chosen = ["VISUAL", "EDITOR"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|set| !set.trim().is_empty()));
    let Some(chosen) = chosen else {
        let opened = USUAL_EDITORS.iter().any(|editor| Command::new(editor).arg(&path).status().is_ok());
        return if opened {
            Ok(())
        } else {
            Err("No editor was found. Set EDITOR, or save the file from any editor.".into())
        };
    };
    let words = if Path::new(&chosen).is_file() { None } else { shlex::split(&chosen) };
    let words = words.unwrap_or_else(|| vec![chosen.clone()]);
    let Some((program, arguments)) = words.split_first() else {
        return Err(format!("{chosen} names no editor."));
    };
    match Command::new(program).args(arguments).arg(&path).status() {
        Ok(_) => Ok(()),
        Err(error) => Err(format!("Could not start the editor {chosen}: {error}")),
    }
}
