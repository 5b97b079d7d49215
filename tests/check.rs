//! `whilst check` on rule files, as their author meets it.
#![cfg(test)]

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::{TempDir, tempdir};

/// The exit code, and all that was written.
fn whilst(folder: &Path, args: &[&str]) -> (i32, String) {
    let ran = cargo_bin_cmd!("whilst").current_dir(folder).args(args).write_stdin("").output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap())
}

fn course(rules: &str) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("while.rules"), include_str!("rules/while.rules")).unwrap();
    fs::write(folder.path().join("course.rules"), format!("extends \"while.rules\"\n{rules}")).unwrap();
    folder
}

#[test]
fn a_sound_file_passes_in_silence() {
    let folder = course("");
    for args in [&["check", "course.rules", "while.rules"][..], &["check", "--rules", "course.rules"]] {
        assert_eq!(whilst(folder.path(), args), (0, String::new()));
    }
}

#[test]
fn a_mistake_is_shown_in_its_file() {
    for rules in
        ["[stop] ⟨skpi, σ⟩ ⇛ σ", "when --fine\n[stop] ⟨skpi, σ⟩ ⇛ σ", "when uses par\n[stop] ⟨skpi, σ⟩ ⇛ σ"]
    {
        let (exit, said) = whilst(course(rules).path(), &["check", "course.rules", "--random", "5"]);
        assert_eq!(exit, 1);
        assert!(said.contains("course.rules:") && said.contains("did you mean `skip`?"), "{said}");
    }
}

#[test]
fn random_needs_rules_and_a_count() {
    let folder = course("");
    assert_eq!(whilst(folder.path(), &["check", "-e", "skip", "--random", "5"]).0, 2);
    assert_eq!(whilst(folder.path(), &["check", "course.rules", "--random", "0"]).0, 2);
}

#[test]
fn only_a_disagreement_fails_the_check() {
    let folder = course("[never] ⟨x := n, σ⟩ ⇛ σ\n where n < n");
    let (exit, said) = whilst(folder.path(), &["check", "course.rules", "--random", "100"]);
    assert_eq!(exit, 0, "{said}");
    for part in ["tried 100 random programs", "never fired: [never]", "gets stuck", "has a choice:\n  skip "]
    {
        assert!(said.contains(part), "{said}");
    }
}

#[test]
fn the_commands_in_the_report_show_the_disagreement() {
    let folder = course(
        "[assign-ns] ⟨x := a, σ⟩ → σ[x ↦ 𝒜⟦a⟧σ]\n where x ∉ σ\n[keep-ns] ⟨x := a, σ⟩ → σ\n where 𝒜⟦a⟧σ ≥ 0",
    );
    let (exit, said) = whilst(folder.path(), &["check", "course.rules", "--random", "60"]);
    assert_eq!(exit, 5, "{said}");
    let (_, finding) = said.split_once("no run reaches").unwrap();
    let results = finding.lines().filter_map(|line| line.strip_prefix("  whilst ")).map(|command| {
        let words = shlex::split(command).unwrap();
        let (exit, result) = whilst(folder.path(), &words.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(exit, 0, "{result}");
        result.lines().next().unwrap().to_owned()
    });
    let [small, big] = <[String; 2]>::try_from(results.collect::<Vec<_>>()).unwrap();
    assert_ne!(small, big);
    assert!(
        finding.contains(&format!("natural gives {big}")) && finding.contains(&format!("ends in {small}")),
        "{said}"
    );
}

#[test]
fn bundled_rules_are_tried_by_name() {
    for name in ["nielson", "skip-direct", "l", "expr4", "proc", "mpl1", "mpl2"] {
        let (exit, said) = whilst(Path::new("."), &["check", "--rules", name, "--random", "40"]);
        assert!(exit == 0 && said.contains("A run reaches what natural gives"), "{said}");
    }
}
