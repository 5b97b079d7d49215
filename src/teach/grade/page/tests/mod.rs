//! Each sample is a `#### name`, a file, and after `~~~~` what is read, unless the file must stay as it is.

mod exports;
mod large;

use super::{Page, read};

/// The lines that say anything, and then the trees as an indented list.
fn shown(page: &Page) -> String {
    let lines = page.text.split('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let mut shown: Vec<_> = lines.map(|(line, number)| format!("{number}| {}", line.trim_end())).collect();
    let mut depths = Vec::new();
    for node in &page.nodes {
        let depth = node.parent.map_or(0, |parent| depths[parent] + 1);
        depths.push(depth);
        let label = node.label.as_ref().map(|it| format!(" «{it}»")).unwrap_or_default();
        let name = node.name.as_ref().map(|it| format!(" named {it}")).unwrap_or_default();
        shown.push(format!("{}{}: {}{label}{name}", "  ".repeat(depth), node.line, node.text));
    }
    shown.join("\n")
}

fn check(samples: &str) {
    let mut failures = Vec::new();
    for sample in samples.split("#### ").skip(1) {
        let (name, sample) = sample.split_once('\n').unwrap();
        let (file, expected) = match sample.split_once("~~~~\n") {
            Some((file, expected)) => (file, expected.trim_end().to_owned()),
            None => (sample, shown(&Page { text: sample.into(), nodes: Vec::new() })),
        };
        for file in [file.to_owned(), file.replace('\n', "\r\n")] {
            let found =
                read(&file).map_or_else(|(line, why)| format!("line {line}: {why}"), |page| shown(&page));
            if found != expected {
                failures.push(format!("{name}:\n{found}\n"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn trees_with_bars() {
    check(include_str!("bars.txt"));
}

#[test]
fn indented_trees() {
    check(include_str!("outlines.txt"));
}

#[test]
fn named_subtrees() {
    check(include_str!("names.txt"));
}

#[test]
fn homework_in_latex() {
    check(include_str!("latex.txt"));
}

#[test]
fn homework_in_markdown() {
    check(include_str!("markdown.txt"));
}

#[test]
fn other_formats_are_refused() {
    check(include_str!("refused.txt"));
}

#[test]
fn what_only_looks_like_a_tree_stays_as_it_is() {
    check(include_str!("no-trees.txt"));
}
