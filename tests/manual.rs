//! Runs the manual's examples, so that none goes stale.
//!
//! In a `console` block, `$ cat FILE` makes that file of the lines under it, and `$ whilst …` must print the lines
//! under it. A line `…` stands for any lines.
#![allow(clippy::unwrap_used, clippy::panic)]

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let read = |page: PathBuf| (page.clone(), fs::read_to_string(page).unwrap().replace("\r\n", "\n"));
    docs.chain([root.join("README.md")]).map(read).collect()
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn every_example_prints_what_the_manual_says() {
    let mut commands = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            match shlex::split(command).unwrap().split_first().unwrap() {
                (program, [file]) if program == "cat" => {
                    fs::write(folder.path().join(file), expected).unwrap()
                }
                (program, arguments) if program == "whilst" => {
                    let ran = Command::new(env!("CARGO_BIN_EXE_whilst"))
                        .args(arguments)
                        .current_dir(&folder)
                        .output()
                        .unwrap();
                    let printed = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
                    let [expected, lines] = [expected, &printed]
                        .map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
                    assert!(matches(&expected, &lines), "{}: {command} prints\n{printed}", page.display());
                    commands += 1;
                }
                _ => panic!("{}: cannot run {command}", page.display()),
            }
        }
    }
    assert!(commands >= 8, "only {commands} examples were found");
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
                    && line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-") == anchor
            };
            assert!(
                anchor.is_empty() || String::from_utf8_lossy(&linked).lines().any(is_heading),
                "{}: {target}",
                page.display()
            );
        }
    }
}
