//! The commands under a rule file: where it is looked for, what is spared, and where they stop.
#![cfg(test)]

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

const COUNT: &str = "syntax\n  n ::= integer\n  t ::= sum n | done n\nstep t -> t\nstart t\nfinal done n\n\
    [more] sum n -> sum n2\n  where read n1\n  where n2 = n + n1\n[end] sum n -> done n\n";
const DOUBLING: &str = "syntax\n  t ::= o | p(t, t)\nstep t -> t\nstart t\n[double] t -> p(t, t)\n";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The exit code, standard output and standard error.
fn whilst(folder: &TempDir, line: &str, stdin: &str) -> (i32, String, String) {
    let mut command = cargo_bin_cmd!("whilst");
    let ran =
        command.current_dir(folder).args(shlex::split(line).unwrap()).write_stdin(stdin).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
}

#[test]
fn a_comment_names_a_rule_file_beside_the_program() {
    let program = "// whilst: --rules x.rules\nsum 4";
    let folder = folder(&[("course/p.txt", program), ("course/x.rules", COUNT), ("x.rules", DOUBLING)]);
    assert_eq!(whilst(&folder, "run course/p.txt", ""), (0, "done 4\n".into(), String::new()));
    assert_eq!(whilst(&folder, "run course/p.txt --rules x.rules", "").0, 1);
}

#[test]
fn output_never_replaces_a_rule_file() {
    let top = "extends \"base.rules\"\n";
    let folder = folder(&[("top.rules", top), ("base.rules", COUNT)]);
    for command in [
        "grade -e 'sum 0' answer.txt",
        "run -e 'sum 0'",
        "trace -e 'sum 0'",
        "tree --step 1 -e 'sum 0'",
        "print -e 'sum 0'",
        "rules",
    ] {
        for (file, text) in [("top.rules", top), ("./base.rules", COUNT)] {
            let (exit, _, err) = whilst(&folder, &format!("{command} --rules top.rules -o {file}"), "");
            assert!(exit == 1 && err.contains("the rules are read from it"), "{command}: {err}");
            assert_eq!(fs::read_to_string(folder.path().join(file)).unwrap(), text);
        }
    }
}

#[test]
fn a_cycle_of_extends_is_refused_however_it_is_spelled() {
    let folder =
        folder(&[("a.rules", "extends \"in/b.rules\"\n"), ("in/b.rules", "extends \"../a.rules\"\n")]);
    let (exit, _, err) = whilst(&folder, "run -e skip --rules a.rules", "");
    assert!(
        exit == 1 && err.contains("b.rules") && (err.contains("cycle") || err.contains("itself")),
        "{err}"
    );
}

#[test]
fn at_the_end_of_the_input_another_rule_applies() {
    let folder = folder(&[("x.rules", COUNT)]);
    assert_eq!(whilst(&folder, "run -e 'sum 0' --rules x.rules", "1 2\n3").1, "done 6\n");
    assert_eq!(whilst(&folder, "run -e 'sum 0' --rules x.rules --input '4 5'", "").1, "done 9\n");
    assert!(whilst(&folder, "trace -e 'sum 0' --rules x.rules", "7").1.trim_end().ends_with("[end]"));
}

#[test]
fn a_term_that_doubles_ends_the_trace_at_a_named_limit() {
    let folder = folder(&[("x.rules", DOUBLING)]);
    let (exit, _, err) = whilst(&folder, "trace -e o --rules x.rules --max-size 100", "");
    assert!(exit == 4 && err.contains("--max-size"), "{err}");
    let (exit, out, err) = whilst(&folder, "trace -e o --rules x.rules --max-size 0 --format json", "");
    assert!(exit == 4 && err.contains("200000 nodes") && err.contains("--to"), "{err}");
    assert!(out.lines().count() == 17 && out.contains(r#""outcome":"limit""#) && !out.contains('…'));
}
