//! Runs the manual's examples, so that none goes stale.
//!
//! In a `console` block, `$ cat FILE` makes that file of the lines under it, and `$ whilst …` must print the lines
//! under it. A line `…` stands for any lines, and a ` … ` within one for any text.
//!
//! A block marked `rules FILE` is added to the end of that file, and one
//! marked `diff FILE` changes it. A block marked `sh debugger` starts the debugger, and then each row of a "Press"
//! table is typed, and must bring its text to the screen.
#![allow(clippy::unwrap_used, clippy::panic)]

#[cfg(unix)]
#[allow(dead_code)]
#[path = "support/pty.rs"]
mod pty;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

const WHILST: &str = env!("CARGO_BIN_EXE_whilst");

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let read = |page: PathBuf| (page.clone(), fs::read_to_string(page).unwrap().replace("\r\n", "\n"));
    docs.chain([root.join("README.md")]).map(read).collect()
}

fn fits(expected: &str, line: &str) -> bool {
    match expected.split_once(" … ") {
        Some((start, end)) => line.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => line == expected,
    }
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => {
            printed.first().is_some_and(|first| fits(line, first)) && matches(rest, &printed[1..])
        }
    }
}

/// Gives how many commands it ran.
fn run_console(block: &str, folder: &Path, page: &Path) -> usize {
    let mut commands = 0;
    for example in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
        match shlex::split(command).unwrap().split_first().unwrap() {
            (program, [file]) if program == "cat" => fs::write(folder.join(file), expected).unwrap(),
            (program, arguments) if program == "whilst" => {
                let ran = Command::new(WHILST).args(arguments).current_dir(folder).output().unwrap();
                let printed = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
                let [expected, lines] = [expected, &printed]
                    .map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
                assert!(matches(&expected, &lines), "{}: {command} prints\n{printed}", page.display());
                commands += 1;
            }
            _ => panic!("{}: cannot run {command}", page.display()),
        }
    }
    commands
}

fn edit(file: &Path, change: impl FnOnce(String) -> String) {
    fs::write(file, change(fs::read_to_string(file).unwrap())).unwrap();
}

fn patched(text: &str, diff: &str) -> String {
    let side = |sign| diff.lines().filter_map(|line| line.strip_prefix(sign)).collect::<Vec<_>>().join("\n");
    assert_eq!(text.matches(&side('-')).count(), 1, "{diff}");
    text.replace(&side('-'), &side('+'))
}

#[cfg(unix)]
fn start_debugger(command: &str, folder: &Path) -> pty::Pty {
    let mut debugger = portable_pty::CommandBuilder::new(WHILST);
    debugger.args(&shlex::split(command).unwrap()[1..]);
    debugger.cwd(folder);
    let mut pty = pty::Pty::run(pty::open(24, 80).unwrap(), debugger).unwrap();
    pty.wait_until("the first step", |screen| screen.contents().contains("step 0")).unwrap();
    pty
}

/// Gives how many rows it followed.
#[cfg(unix)]
fn follow_tables(prose: &str, debugger: &mut pty::Pty) -> usize {
    let tables = prose.split("\n\n").filter(|paragraph| paragraph.trim_start().starts_with("| Press |"));
    let rows: Vec<&str> = tables.flat_map(|table| table.trim().lines().skip(2)).collect();
    for row in &rows {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        match cells[1].strip_prefix('`').map(|keys| keys.trim_end_matches('`')) {
            Some("→") => debugger.types("\x1b[C").unwrap(),
            Some(command) if command.starts_with(':') => debugger.types(&format!("{command}\r")).unwrap(),
            Some(keys) => debugger.types(keys).unwrap(),
            None => {}
        }
        let shown = cells[2].trim_matches('`');
        let seen = debugger.wait_until(shown, |screen| screen.contents().contains(shown));
        seen.unwrap_or_else(|problem| panic!("{problem}"));
    }
    rows.len()
}

#[test]
fn every_example_prints_what_the_manual_says() {
    let mut commands = 0;
    #[cfg(unix)]
    let mut rows = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        #[cfg(unix)]
        let mut debugger = None;
        for (index, piece) in text.split("```").enumerate() {
            let (label, block) = piece.split_once('\n').unwrap_or_default();
            match label.split_once(' ').unwrap_or((label, "")) {
                _ if index % 2 == 0 => {
                    #[cfg(unix)]
                    debugger.iter_mut().for_each(|debugger| rows += follow_tables(piece, debugger));
                }
                ("console", _) => commands += run_console(block, folder, &page),
                ("rules", file) => edit(&folder.join(file), |text| format!("{}\n\n{block}", text.trim_end())),
                ("diff", file) => edit(&folder.join(file), |text| patched(&text, block)),
                #[cfg(unix)]
                ("sh", "debugger") => debugger = Some(start_debugger(block, folder)),
                _ => {}
            }
        }
    }
    assert!(commands >= 20, "only {commands} examples were found");
    #[cfg(unix)]
    assert!(rows >= 4, "only {rows} rows of keys were found");
}

#[test]
fn every_link_leads_somewhere() {
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let linked = fs::read(&path).unwrap_or_else(|_| panic!("{}: {target}", page.display()));
            let is_heading = |line: &str| {
                line.starts_with('#')
                    && line
                        .trim_start_matches(['#', ' '])
                        .to_lowercase()
                        .replace([',', '\''], "")
                        .replace(' ', "-")
                        == anchor
            };
            assert!(
                anchor.is_empty() || String::from_utf8_lossy(&linked).lines().any(is_heading),
                "{}: {target}",
                page.display()
            );
        }
    }
}
