//! Holds the source to the table of layers in `docs/architecture.md`.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// In the order of the table.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .take_while(|line| !line.starts_with("## "))
        .filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
    rows.map(|(layer, _)| layer.to_owned()).collect()
}

/// Each file of a folder, without its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| {
        if path.is_dir() {
            return sources(&path);
        }
        let text = fs::read_to_string(&path).unwrap();
        vec![(path, text.split("mod tests {").next().unwrap().to_owned())]
    };
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.file_stem().unwrap() != "tests").flat_map(read).collect()
}

fn forbid(layer: &str, pattern: &str) {
    let (pattern, sources) =
        (Regex::new(pattern).unwrap(), sources(&Path::new(ROOT).join("src").join(layer)));
    assert!(!sources.is_empty(), "{layer} has no source");
    for (path, text) in sources {
        assert_eq!(pattern.find(&text).map(|found| found.as_str()), None, "in {}", path.display());
    }
}

#[test]
fn the_table_lists_every_layer() {
    let entries = fs::read_dir(Path::new(ROOT).join("src")).unwrap().map(Result::unwrap);
    let folders = entries.filter(|entry| entry.path().is_dir() && entry.file_name() != "testing");
    let mut folders: Vec<_> = folders.map(|folder| folder.file_name().into_string().unwrap()).collect();
    let mut layers = layers();
    folders.sort();
    layers.sort();
    assert_eq!(layers, folders);
}

#[test]
fn each_layer_uses_only_those_above_it() {
    let layers = layers();
    for (index, layer) in layers.iter().enumerate() {
        // `crate::{…}` could hide a layer from this test.
        forbid(layer, r"crate::\{");
        layers[index + 1..]
            .iter()
            .for_each(|below| forbid(layer, &format!(r"\b(crate|super::super)::{below}\b")));
    }
}

#[test]
fn history_formats_and_panes_name_no_language() {
    ["timeline", "render", "tui"]
        .into_iter()
        .for_each(|layer| forbid(layer, r"\b(Language|Notation)::[A-Z*{]"));
}

#[test]
fn history_formats_and_panes_see_a_run_only_through_the_seam() {
    // `Code`, `Event` and `Rule` also name keys, clicks and blocks, so those are barred by their path.
    let inner = r"\b(Machine|Stepper|Snapshot|Slot|PointId|Dialect|Cause)\b";
    for layer in ["timeline", "render", "tui"] {
        forbid(layer, inner);
        forbid(
            layer,
            r"\b(crate|super)::(semantics|rules)\b|\bmachine::|\brun::\{[^;]*\bmachine\b|\brun::machine\b",
        );
        forbid(layer, r"\bspelling\.(id|title)\(|\blanguage\.(id|title)\(|\bdowncast(_mut)?(::|\()");
    }
    let seam = Path::new(ROOT).join("src/run");
    let hidden = Regex::new(&format!(r"{inner}|\b(Code|Event)\b|use [^;]*(\bRule\b|\*)")).unwrap();
    for (path, text) in sources(&seam).iter().filter(|(path, _)| path.parent() == Some(&seam)) {
        assert_eq!(hidden.find(text).map(|found| found.as_str()), None, "in {}", path.display());
    }
}

#[test]
fn only_the_outer_layers_touch_files_the_terminal_or_the_clock() {
    for layer in layers().iter().filter(|layer| !["load", "tui", "cli"].contains(&layer.as_str())) {
        forbid(
            layer,
            r"std::(fs|env|time|process|thread)|\bstd(in|out|err)\(|\be?print(ln)?!|crossterm|ratatui",
        );
    }
}
