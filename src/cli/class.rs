//! A class at once: the answers that folders hold, and a gradebook's rows.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::exit::Failure;
use crate::load::{Loaded, Origin, describe, is_rule_file, is_same_file};
use crate::syntax::Look;
use crate::syntax::text::printable;
use crate::teach::grade::{Mark, Verdict};

const COLUMNS: [&str; 7] = ["file", "verdict", "step", "line", "slips", "unchecked", "reason"];
/// Some spreadsheets take the wide forms for the plain ones.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub struct Answer {
    pub path: PathBuf,
    /// The mark of what must not, or cannot, be opened.
    pub refusal: Option<Mark>,
}

impl Answer {
    fn refused(path: PathBuf, why: String) -> Self {
        Self { path, refusal: Some(Mark::new(Verdict::Unreadable, why)) }
    }
}

/// Each folder gives way to the answers in it. Whatever else was named stays, even a pipe.
pub fn gather(
    named: &[PathBuf],
    program: &Origin,
    loaded: &Loaded,
    output: Option<&Path>,
) -> Result<Vec<Answer>, Failure> {
    let mut own: Vec<&Path> = loaded.rule_files.iter().map(PathBuf::as_path).chain(output).collect();
    // The shell may have sent the result into the folder.
    own.push(Path::new("/dev/stdout"));
    if let Origin::File(path) = program {
        own.push(path);
    }
    let mut answers = Vec::new();
    for path in named {
        if path == Path::new("-") || !path.is_dir() {
            answers.push(Answer { path: path.clone(), refusal: None });
            continue;
        }
        let found = in_folder(path, &own);
        if found.is_empty() {
            return Err(Failure::file(format!("the folder {} holds no answers", path.display())));
        }
        answers.extend(found);
    }
    Ok(answers)
}

fn in_folder(folder: &Path, own: &[&Path]) -> Vec<Answer> {
    let (mut answers, mut entered) = (Vec::new(), HashSet::new());
    let mut waiting = vec![folder.to_owned()];
    let root = fs::canonicalize(folder).unwrap_or_else(|_| folder.into());
    while let Some(path) = waiting.pop() {
        match fs::metadata(&path) {
            Ok(kind) if kind.is_dir() => match fs::canonicalize(&path) {
                // What a link within the folder leads to is listed under its own name, and what is above is no answer.
                Ok(real) if path != folder && path.is_symlink() && is_in_line(&real, &root) => {}
                Ok(real) if !entered.insert(real.clone()) => {}
                _ => match entries(&path) {
                    Ok(entries) => waiting.extend(entries.into_iter().rev()),
                    Err(error) => answers.push(Answer::refused(path, describe(&error))),
                },
            },
            Ok(kind) if kind.is_file() => {
                if !is_rule_file(&path) && !own.iter().any(|own| is_same_file(own, &path)) {
                    answers.push(Answer { path, refusal: None });
                }
            }
            // A pipe or a device might never end.
            Ok(_) => answers.push(Answer::refused(path, "it is not an ordinary file".into())),
            Err(error) => answers.push(Answer::refused(path, describe(&error))),
        }
    }
    answers
}

fn is_in_line(one: &Path, other: &Path) -> bool {
    one.starts_with(other) || other.starts_with(one)
}

/// Those that are not hidden, in natural order.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    names.sort_by_cached_key(|name| (natural_key(&name.to_string_lossy()), name.clone()));
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

/// Puts `a2` before `A10`: case does not count, and of two numbers the shorter is the smaller.
fn natural_key(name: &str) -> Vec<(char, usize, String)> {
    let letters: Vec<_> = name.to_lowercase().chars().collect();
    let piece = |piece: &[char]| match piece {
        [letter] if !letter.is_ascii_digit() => (*letter, 0, String::new()),
        digits => {
            let number: String = digits.iter().skip_while(|digit| **digit == '0').collect();
            ('0', number.len(), number)
        }
    };
    letters.chunk_by(|one, next| one.is_ascii_digit() && next.is_ascii_digit()).map(piece).collect()
}

pub fn write_header(out: &mut dyn Write) -> io::Result<()> {
    write_record(out, COLUMNS)
}

pub fn write_row(out: &mut dyn Write, file: &str, mark: &Mark, look: Look) -> io::Result<()> {
    let step = numbers(mark.step.filter(|_| mark.verdict == Verdict::Wrong));
    let (line, slips) = (numbers(mark.line), numbers(&mark.slips));
    let unchecked = numbers(mark.unchecked.iter().map(|(line, _)| line));
    write_record(out, [file, mark.verdict.id(), &step, &line, &slips, &unchecked, &look.spell(&mark.reason)])
}

fn numbers(numbers: impl IntoIterator<Item: ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(" ")
}

fn write_record(out: &mut dyn Write, cells: [&str; COLUMNS.len()]) -> io::Result<()> {
    write!(out, "{}\r\n", cells.map(cell).join(","))
}

fn cell(text: &str) -> String {
    // This spells out tabs and line ends too, so none starts a cell.
    let text = printable(text);
    let guard = if text.trim_start().starts_with(FORMULA_SIGNS) { "'" } else { "" };
    // In many countries a spreadsheet splits at semicolons.
    match text.contains([',', '"', ';']) {
        true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
        false => format!("{guard}{text}"),
    }
}
