//! Runs the user's editor, as git does.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

const USUAL_EDITORS: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };
const KEYBOARD: &str = if cfg!(windows) { "CONIN$" } else { "/dev/tty" };
/// The shell's exit code for a command that does not exist.
const NOT_FOUND: i32 = 127;

/// Waits for the editor to close. The error is a sentence for the user.
pub fn open(path: &Path) -> Result<(), String> {
    // A name that starts with `-` or `+` must not be taken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let chosen = ["VISUAL", "EDITOR"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|set| !set.trim().is_empty()));
    let Some(chosen) = chosen else {
        let opened =
            USUAL_EDITORS.iter().find_map(|name| Some(judge(name, run(Command::new(name), &path).ok()?)));
        return opened.unwrap_or_else(|| {
            Err("No editor was found. Set EDITOR, or save the file from any editor.".into())
        });
    };
    let command = if Path::new(&chosen).is_absolute() && Path::new(&chosen).is_file() {
        Command::new(&chosen)
    } else if cfg!(windows) {
        windows_command(&chosen, &std::env::var_os("PATH").unwrap_or_default())
    } else {
        shell_command(&chosen)
    };
    let status =
        run(command, &path).map_err(|error| format!("Could not start the editor {chosen}: {error}"))?;
    judge(&chosen, status)
}

fn run(mut command: Command, path: &Path) -> io::Result<ExitStatus> {
    if !io::stdin().is_terminal()
        && let Ok(keyboard) = File::options().read(true).write(true).open(KEYBOARD)
    {
        command.stdin(keyboard);
    }
    command.arg(path).status()
}

fn judge(editor: &str, status: ExitStatus) -> Result<(), String> {
    match status.code() {
        Some(0) => Ok(()),
        Some(NOT_FOUND) => Err(format!("The editor was not found: {editor}")),
        Some(code) => Err(format!("The editor failed with exit code {code}: {editor}")),
        None => Err(format!("The editor was ended by a signal: {editor}")),
    }
}

/// The file's name is an argument, so the shell never reads it as code.
fn shell_command(editor: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{} \"$@\"", editor.trim_end()), editor]);
    command
}

/// `Command` looks only for an `.exe`, but runs a `.cmd` safely once it is named in full.
fn windows_command(editor: &str, search_path: &OsStr) -> Command {
    let mut words = windows_words(editor).into_iter();
    let name = words.next().unwrap_or_default();
    let found = std::env::split_paths(search_path)
        .flat_map(|folder| ["exe", "cmd", "bat"].map(|extension| folder.join(format!("{name}.{extension}"))))
        .find(|program| program.is_absolute() && program.is_file());
    let mut command = Command::new(found.unwrap_or_else(|| PathBuf::from(name)));
    command.args(words);
    command
}

/// A backslash is part of a path, and so is an apostrophe inside a word.
fn windows_words(line: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for letter in line.chars() {
        match (quote, letter) {
            (Some(open), _) if letter == open => quote = None,
            (None, '"' | '\'') if letter == '"' || word.is_none() => {
                quote = Some(letter);
                word.get_or_insert_default();
            }
            (None, ' ' | '\t') => words.extend(word.take()),
            _ => word.get_or_insert_default().push(letter),
        }
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_windows_backslashes_are_paths() {
        assert_eq!(windows_words(r"C:\O'Neil\vim.exe  -n"), [r"C:\O'Neil\vim.exe", "-n"]);
        assert_eq!(
            windows_words(r#""C:\Program Files\e" -a="b c" """#),
            [r"C:\Program Files\e", "-a=b c", ""]
        );
        assert_eq!(windows_words(r"'\\host\my tools\e' -w"), [r"\\host\my tools\e", "-w"]);
    }

    #[test]
    fn on_windows_code_is_the_cmd_beside_the_shell_script() {
        let folder = tempfile::tempdir().unwrap();
        ["code", "code.cmd"].iter().for_each(|name| std::fs::write(folder.path().join(name), "").unwrap());
        let command = windows_command("code --wait", folder.path().as_os_str());
        assert_eq!(command.get_program(), folder.path().join("code.cmd"));
        assert_eq!(Vec::from_iter(command.get_args()), ["--wait"]);
        assert_eq!(windows_command("notepad", folder.path().as_os_str()).get_program(), "notepad");
    }
}
