//! However a program or its input was saved, the result is the same, and text stays text.
#![cfg(test)]

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use serde_json::{Value, json};

const ONE_OF_EACH: [&str; 7] =
    ["gcd.while", "sum.l", "countdown.vl", "fact.expr4", "blocks.proc", "collected.mpl1", "shadow.mpl2"];
const ECHO: &str = "read a; read b; read c; write a; write b; write c";

/// The exit code, standard output and standard error.
fn whilst(args: &[&str], stdin: &[u8]) -> (i32, String, String) {
    let ran = cargo_bin_cmd!("whilst").args(args).write_stdin(stdin).output().unwrap();
    let [out, err] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (ran.status.code().unwrap(), out, err)
}

fn on_file(name: &str, bytes: &[u8], args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    whilst(&[args, &[path.to_str().unwrap()]].concat(), b"")
}

fn respaced(text: &str) -> [(&'static str, String); 8] {
    [
        ("CRLF", text.replace('\n', "\r\n")),
        ("CR", text.replace('\n', "\r")),
        ("tabs", text.replace(' ', "\t")),
        ("no-break spaces", text.replace(' ', "\u{A0}")),
        ("zero-width spaces", text.replace(' ', "\u{200B} ")),
        ("trailing spaces and blank lines", text.replace('\n', "  \n\n")),
        ("no final newline", text.trim_end().into()),
        ("a byte-order mark", format!("\u{FEFF}{text}")),
    ]
}

fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    let utf16 = [("UTF-16LE", wide(u16::to_le_bytes)), ("UTF-16BE", wide(u16::to_be_bytes))];
    respaced(text).into_iter().map(|(how, text)| (how, text.into_bytes())).chain(utf16).collect()
}

fn example(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/examples").join(name)).unwrap()
}

#[test]
fn a_program_of_each_language_survives_being_saved_again() {
    for name in ONE_OF_EACH {
        let text = example(name);
        let expected = on_file(name, text.as_bytes(), &["trace"]);
        assert_eq!(expected.0, 0, "{name}: {}", expected.2);
        for (how, bytes) in resaved(&text) {
            assert_eq!(on_file(name, &bytes, &["trace"]), expected, "{name} with {how}");
        }
    }
}

#[test]
fn a_guessed_encoding_gives_the_same_result_and_is_announced() {
    let comments: [(&'static Encoding, &str); 3] = [
        (WINDOWS_1250, "// součet čísel od jedné do tří\n"),
        (WINDOWS_1251, "(* сумма чисел от одного до трёх *)\n"),
        (WINDOWS_1252, "-- größter gemeinsamer Teiler\n"),
    ];
    for name in ONE_OF_EACH {
        let text = example(name);
        let expected = on_file(name, text.as_bytes(), &["run"]).1;
        let ascii = text.replace('¬', "!").replace('·', "*").replace('≠', "!=").replace('≤', "<=");
        let legacy = comments.map(|(page, comment)| page.encode(&format!("{comment}{ascii}")).0.to_vec());
        for bytes in legacy.into_iter().chain([text.encode_utf16().flat_map(u16::to_le_bytes).collect()]) {
            let (exit, out, err) = on_file(name, &bytes, &["run"]);
            assert_eq!((exit, &out), (0, &expected), "{name}: {err}");
            assert!(err.contains("is not UTF-8, so it was read as"), "{name}: {err}");
        }
    }
}

#[test]
fn standard_input_is_read_like_a_file() {
    for (how, bytes) in resaved("x := 2\nwhile ¬(x = 0) do\n x := x - 1\n") {
        assert_eq!(whilst(&["run", "-"], &bytes), (0, "[x ↦ 0]\n".into(), String::new()), "{how}");
    }
    for (how, bytes) in resaved("1, -2\n 3\n") {
        let (_, out, err) = whilst(&["run", "-e", ECHO, "--format", "json"], &bytes);
        assert_eq!(
            serde_json::from_str::<Value>(&out).unwrap()["output"],
            json!(["1", "-2", "3"]),
            "{how}: {err}"
        );
    }
}

#[test]
fn options_take_any_spacing() {
    for (option, value, program, expected) in [
        ("--set", "a = 1,\nb = -2\n", "c := a + b", "[a ↦ 1, b ↦ -2, c ↦ -1]\n"),
        ("--input", "1, -2\n 3\n", ECHO, "1\n-2\n3\n[a ↦ 1, b ↦ -2, c ↦ 3]\n"),
    ] {
        for (how, value) in respaced(value) {
            let (_, out, err) = whilst(&["run", "-e", program, option, &value], b"");
            assert_eq!((out.as_str(), err.as_str()), (expected, ""), "{option} with {how}");
        }
    }
}

#[test]
fn what_is_no_program_gets_one_sentence() {
    let folder = tempfile::tempdir().unwrap();
    for ((exit, out, err), says) in [
        (on_file("p.while", b"", &["run"]), "it is empty"),
        (on_file("p.vl", b"\xEF\xBB\xBF\r\n", &["run"]), "it is empty"),
        (on_file("p.pdf", b"%PDF-1.7\n%\xE2\xE3", &["run"]), "a PDF"),
        (on_file("p", b"\x7fELF\x02\x01\x01\0\0\0\0\0", &["run"]), "a binary file"),
        (
            whilst(&["run", folder.path().to_str().unwrap()], b""),
            if cfg!(unix) { "a folder" } else { "cannot read" },
        ),
    ] {
        assert!(exit != 0 && out.is_empty() && err.contains(says) && err.lines().count() == 1, "{err}");
    }
}

#[test]
fn control_characters_never_come_out_raw() {
    const RAW: &str = "\x1b[31m\x07\x08\u{9B}\x7f";
    let texts = [format!("x := 1 {RAW}"), format!("x := y // {RAW}"), format!("// whilst: --{RAW}\nskip")];
    let name = if cfg!(unix) { format!("{RAW}.while") } else { "p.while".into() };
    let mut runs = vec![whilst(&[RAW], b""), whilst(&["run", &format!("--{RAW}")], b"")];
    for command in [&["run"][..], &["trace"], &["run", "--format", "json"]] {
        runs.extend(texts.iter().map(|text| on_file(&name, text.as_bytes(), command)));
        runs.push(whilst(&[command, &["-e", ECHO]].concat(), RAW.as_bytes()));
    }
    for option in ["--set", "--input", "--default", "--lang", "--rules", "--max-steps", "--format"] {
        runs.push(whilst(&["run", "-e", "skip", option, RAW], b""));
    }
    runs.extend(["-e", "--example"].map(|option| whilst(&["run", option, RAW], b"")));
    for (exit, out, err) in runs {
        let shown = out + &err;
        assert!(exit != 0 && exit != 101 && !shown.is_empty(), "{shown:?}");
        assert!(!shown.contains(|it: char| it.is_control() && it != '\n'), "{shown:?}");
    }
}

#[test]
fn a_starting_value_makes_a_variable_of_a_keyword() {
    for args in [
        &["x := done + 1", "--set", "done=1"][..],
        &["// whilst: --set done=1\nx := done + 1"],
        &["⟨x := done + 1, [done ↦ 1]⟩"],
        &["<x := done + 1, [done = 1]>"],
    ] {
        let (_, out, err) = whilst(&[&["run", "-e"], args].concat(), b"");
        assert_eq!((out.as_str(), err.as_str()), ("[done ↦ 1, x ↦ 2]\n", ""), "{args:?}");
    }
}

#[test]
fn a_flood_of_errors_gives_a_few_and_a_true_count() {
    for (lines, count) in [(8, "and 3 more errors"), (50_000, "and at least 95 more errors")] {
        let (_, _, err) = on_file("p.while", "x == 1\n".repeat(lines).as_bytes(), &["check"]);
        assert_eq!((err.matches("error:").count(), err.lines().last()), (5, Some(count)));
    }
}

#[test]
fn primes_in_a_comment_are_no_quotation_marks() {
    let (_, out, _) = whilst(
        &["run", "-e", "// whilst: --set x=1, x'=2, x''=3, y'=4\nwrite x; write x'; write x''; write y'"],
        b"",
    );
    assert!(out.starts_with("1\n2\n3\n4\n"), "{out}");
}

#[test]
fn ctrl_z_ends_a_program_and_its_input() {
    for name in ONE_OF_EACH {
        let [plain, ended] =
            ["", "\x1a\r\n"].map(|end| on_file(name, (example(name) + end).as_bytes(), &["run"]));
        assert_eq!(plain, ended, "{name}");
    }
    assert_eq!(whilst(&["run", "-e", "read x"], b"7\x1a\r\n").1, "[x ↦ 7]\n");
}

#[test]
fn every_line_of_an_l_trace_runs_on_to_the_same_end() {
    let program = "read (n); for i := 0, i < n, i := i + 1 do read (x); write (x < 0 !! i) od";
    let start = ["-e", program, "--lang", "l", "--input", "2 -5 7 9"];
    let end = |args: &[&str]| {
        let (_, out, err) = whilst(&[&["run", "--format", "json"], args].concat(), b"");
        let end: Value = serde_json::from_str(&out).expect(&err);
        ["language", "outcome", "state", "input"].map(|key| end[key].clone())
    };
    let expected = end(&start);
    for look in ["--no-abbreviate", "--ascii"] {
        let trace = whilst(&[&["trace", look], &start[..]].concat(), b"").1;
        let lines: Vec<_> = trace.lines().filter(|line| line.contains("write (")).collect();
        assert!(lines.len() > 10, "{trace}");
        for line in lines {
            assert_eq!(end(&["-e", line]), expected, "{line}");
            assert_eq!(end(&["-e", &whilst(&["print", "-e", line], b"").1]), expected, "{line}");
        }
    }
    let pasted = "⟨read (x); write (x), ⟨[], [1], []⟩⟩";
    assert_eq!(whilst(&["run", "-e", pasted, "--input", "2"], b"").1, "2\n");
    assert_eq!(end(&["-e", &format!("⟨{program}, ⟨[], [2, -5, 7, 9], []⟩⟩")]), expected);
}
