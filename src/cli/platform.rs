//! What differs between the shells and consoles of Unix and Windows.

use std::path::PathBuf;

use glob::{MatchOptions, glob_with};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    Unix,
    Windows,
}

impl Platform {
    pub const HERE: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    /// The keys that end typed input.
    pub fn end_of_input(self) -> &'static str {
        match self {
            Self::Unix => "Ctrl-D",
            Self::Windows => "Ctrl-Z and Enter",
        }
    }

    /// One argument of a command that is to be pasted into a shell.
    pub fn quote(self, word: &str) -> String {
        match self {
            Self::Unix => {
                shlex::Quoter::new().allow_nul(true).quote(word).map_or_else(|_| word.into(), Into::into)
            }
            Self::Windows => double_quoted(word),
        }
    }

    /// Windows shells leave `*.txt` to the program. A file's own name, or a pattern that matches nothing, stays.
    pub fn expand_wildcards(self, files: Vec<PathBuf>) -> Vec<PathBuf> {
        let options = MatchOptions { case_sensitive: self == Self::Unix, ..MatchOptions::new() };
        let expand = |file: PathBuf| {
            let pattern = file.to_str().filter(|name| name.contains(['*', '?']) && !file.exists());
            // Brackets are ordinary letters in a Windows name.
            let found = pattern.and_then(|pattern| glob_with(&pattern.replace('[', "[[]"), options).ok());
            let found: Vec<_> = found.into_iter().flatten().flatten().collect();
            if found.is_empty() { vec![file] } else { found }
        };
        files.into_iter().flat_map(expand).collect()
    }
}

/// Double quotes are what cmd and PowerShell share. Backslashes are special only before one.
fn double_quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || r"-_./\:".contains(it)) {
        return word.into();
    }
    let guarded = |piece: &str| format!("{piece}{}", &piece[piece.trim_end_matches('\\').len()..]);
    format!("\"{}\"", word.split('"').map(guarded).collect::<Vec<_>>().join("\"\""))
}

/// Asks the old Windows console to obey escape sequences, and says whether the terminal does.
pub fn enable_ansi() -> bool {
    #[cfg(windows)]
    return crossterm::ansi_support::supports_ansi();
    #[cfg(not(windows))]
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_quoted_for_each_shell() {
        assert_eq!(Platform::Unix.quote("x=1, y=2"), "'x=1, y=2'");
        for (word, quoted) in [
            ("x'=1, y=2", r#""x'=1, y=2""#),
            ("a<b", r#""a<b""#),
            ("", r#""""#),
            (r"C:\work\a.while", r"C:\work\a.while"),
            (r"my work\", r#""my work\\""#),
            (r#"skip // "a" < b"#, r#""skip // ""a"" < b""#),
        ] {
            assert_eq!(Platform::Windows.quote(word), quoted);
        }
    }

    #[test]
    fn wildcards_match_as_on_windows() {
        let folder = tempfile::Builder::new().prefix("group [1]").tempdir().unwrap();
        let paths = |names: &[&str]| names.iter().map(|name| folder.path().join(name)).collect::<Vec<_>>();
        paths(&["b.TXT", "a.txt", "p.while"]).iter().for_each(|path| std::fs::write(path, "").unwrap());
        assert_eq!(
            Platform::Windows.expand_wildcards(paths(&["?.while", "*.txt", "*.md"])),
            paths(&["p.while", "a.txt", "b.TXT", "*.md"])
        );
    }
}
