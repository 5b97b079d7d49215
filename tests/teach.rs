//! `grade` and `equiv`, as a lecturer or a student meets them.
#![cfg(test)]

use std::fs;
use std::path::Path;

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use serde_json::{Value, json};

const LOOP: [&str; 4] = ["-e", "while x > 0 do (y := y * 2; x := x - 1)", "--set", "x=1, y=1"];

/// The exit code and standard output.
fn whilst(folder: &Path, stdin: &str, args: &[&str]) -> (i32, String) {
    let ran = cargo_bin_cmd!("whilst").current_dir(folder).args(args).write_stdin(stdin).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8(ran.stdout).unwrap())
}

fn object(stdin: &str, args: &[&str]) -> (i32, Value) {
    let (exit, out) = whilst(Path::new("."), stdin, &[args, &["--format", "json"]].concat());
    (exit, serde_json::from_str(&out).unwrap())
}

fn equiv(first: &str, second: &str, options: &[&str]) -> (i32, Value) {
    object("", &[&["equiv", "-e", first, "-e", second], options].concat())
}

#[test]
fn answers_get_their_verdicts() {
    let mut faults = Vec::new();
    let files = [include_str!("answers/sequences.txt"), include_str!("answers/trees.txt")];
    for case in files.iter().flat_map(|file| file.split("\n#### ").skip(1)) {
        let (heading, answer) = case.split_once('\n').unwrap();
        let [wanted, words, args] = heading.splitn(3, '|').map(str::trim).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let args = shlex::split(args).unwrap();
        let has_program = args.iter().any(|arg| arg == "-e" || arg == "--example");
        let args: Vec<_> =
            LOOP.into_iter().filter(|_| !has_program).chain(args.iter().map(String::as_str)).collect();
        let (exit, mark) = object(answer, &[&["grade", "-"], &args[..]].concat());
        let verdict = mark["verdict"].as_str().unwrap();
        let mut found = format!("{verdict} {}", mark.get("step").map_or("-".into(), Value::to_string));
        if wanted.contains("line") {
            found += &format!(" line {}", mark["line"]);
        }
        for (key, least) in [("slips", 2), ("unchecked", 1)] {
            if mark[key].as_array().unwrap().len() >= least {
                found += &format!(" {key} {}", mark[key].to_string().trim_matches(['[', ']']));
            }
        }
        if found != wanted || !format!("{} {}", mark["reason"], mark["doubts"]).contains(words) {
            faults.push(format!("{case}\n{mark}\n"));
        }
        assert_eq!(
            exit,
            [("right", 0), ("unreadable", 1)].iter().find(|it| it.0 == verdict).map_or(5, |it| it.1)
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_result_uses_the_answers_abbreviations_and_says_what_was_not_read() {
    let names = "B = y := y * 2; x := x - 1\nW = while x > 0 do B\ns1 = [x -> 1, y -> 1]\n";
    let answer = format!("{names}<W, s1> => <if x > 0 then (B; W) else skip, s1> => <skip, s1>");
    let (_, mark) = object(&answer, &[&["grade", "-"], &LOOP[..]].concat());
    assert_eq!(mark["expected"], "⟨B; W, s1⟩   [ifᵗᵗ]");
    let latex = "\\input{other}\n$\\langle x := 1, s\\rangle \\Rightarrow s[x \\mapsto 1]$";
    let (_, mark) = object(latex, &["grade", "-", "-e", "x := 1"]);
    assert_eq!(mark["doubts"][0], "\\input{other} is not read");
}

#[test]
fn long_streams_odd_names_and_excerpts_of_a_trace_are_right() {
    let input = (0..70).map(|it| format!("{it} ")).collect::<String>();
    let echo =
        ["-e", "n := 70; while n do read (x); write (x); n := n - 1 od", "--lang", "l", "--input", &input];
    let odd = ["-e", "W1 := 1; s0 := 2; σ := 3; я := σ; while W1 < s0 do W1 := (W1 + я)"];
    for program in [&echo[..], &odd, &LOOP] {
        for look in [&[][..], &["--ascii"], &["--ascii", "--abbreviate"], &["--from", "3"]] {
            let (_, trace) = whilst(Path::new("."), "", &[&["trace"], program, look].concat());
            let (exit, mark) = object(&trace, &[&["grade", "-"], program].concat());
            assert_eq!(exit, 0, "{mark}\n{trace}");
        }
    }
}

#[test]
fn a_class_is_marked_past_an_unreadable_file_and_no_answer_is_written_over() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("p.while", "x := 1"), ("a.pdf", "%PDF-1.4\0"), ("b", "=> [x->1]"), ("c", "=> [x->2]")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (exit, out) = whilst(folder.path(), "", &["grade", "p.while", "a.pdf", "b", "c", "missing"]);
    assert_eq!((exit, out.lines().last()), (1, Some("4 answers: 1 right, 1 wrong, 2 unreadable")));
    assert_eq!(whilst(folder.path(), "", &["grade", "p.while", "b", "c", "-o", "c"]).0, 1);
    assert_eq!(fs::read_to_string(folder.path().join("c")).unwrap(), "=> [x->2]");
}

#[test]
fn the_start_that_is_found_is_a_smallest() {
    let (exit, found) = equiv("if x > 4711 then y := 1 else y := 0", "y := 0", &[]);
    assert_eq!((exit, &found["state"]), (5, &json!({"x": "4712"})));
    let (_, found) = equiv("read (x); write (x * x)", "read (y); write (y)", &["--lang", "l"]);
    assert_eq!((&found["input"], &found["state"]), (&json!(["-1"]), &json!({})));
    let (_, found) = equiv("If b Then x Else 0", "x", &["--lang", "expr4"]);
    assert_eq!(found["state"], json!({"b": "F", "x": "1"}));
}

#[test]
fn ways_of_ending_differ_but_a_limit_is_unknown() {
    assert_eq!(equiv("y := x / x", "y := 1", &[]).1["runs"][0]["outcome"], "stuck");
    assert_eq!(equiv("while x = 3 do skip", "skip", &[]).1["runs"][0]["outcome"], "loops");
    let (exit, found) = equiv("while x ≠ 0 do x := x - 1", "x := 0", &["--max-steps", "100"]);
    assert_eq!((exit, &found["verdict"], &found["state"]), (4, &json!("inconclusive"), &json!({"x": "-1"})));
    assert!(found["unknown"].as_u64().unwrap() > 0);
}

#[test]
fn a_limit_on_one_side_or_on_every_start_is_inconclusive() {
    const AWAY: &str = "while x < 0 do x := x - 1";
    let outcomes = |first, second, options: &[&str]| {
        let (exit, found) = equiv(first, second, &[options, &["--max-steps", "60"]].concat());
        (exit, [0, 1].map(|side| found["runs"][side]["outcome"].as_str().unwrap_or("").to_owned()).join(" "))
    };
    assert_eq!(outcomes(AWAY, "skip", &[]), (4, "limit terminal".into()));
    assert_eq!(outcomes("skip", AWAY, &[]), (4, "terminal limit".into()));
    assert_eq!(outcomes(AWAY, AWAY, &["--set", "x=-1"]), (4, "limit limit".into()));
    assert_eq!(outcomes(AWAY, AWAY, &[]).0, 0);
    assert_eq!(outcomes(AWAY, "while x < 0 do skip", &[]).0, 0);
    assert_eq!(outcomes(AWAY, "if x = 77 then x := 0 else skip", &[]), (5, "terminal terminal".into()));

    let sets = ["equiv", "-e", "skip or (while true do x := x + 1)", "-e", "skip or skip"];
    let (exit, out) =
        whilst(Path::new("."), "", &[&sets[..], &["--set", "x=0", "--max-steps", "60"]].concat());
    assert_eq!(exit, 4);
    for words in
        ["Inconclusive: one program ends", "the first   meets a limit", "whilst explore -e 'skip or (w"]
    {
        assert!(out.contains(words), "{out}");
    }
}

fn folder_of(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The first cells of each row of a gradebook, for files with no comma in their names.
fn first_cells(csv: &str, count: usize) -> Vec<String> {
    csv.split_terminator("\r\n").map(|row| row.split(',').take(count).collect::<Vec<_>>().join(",")).collect()
}

#[test]
fn a_folder_is_marked_in_natural_order_without_what_is_no_answer() {
    let right = "=> [x->1]";
    let others =
        ["c/.hidden", "c/.git/a", "c/own.rules", "c/marks.csv", "none/.hidden"].map(|it| (it, right));
    let answers = [("c/A10", right), ("c/a2", "=> [x->2]"), ("c/a3/b", right), ("c/p.while", "x := 1")];
    let folder = folder_of(&[&others[..], &answers].concat());
    fs::File::create(folder.path().join("c/a4")).unwrap().set_len(1 << 28).unwrap();
    assert_eq!(whilst(folder.path(), "", &["grade", "c/p.while", "c", "-o", "c/marks.csv"]), (1, "".into()));
    let csv = fs::read_to_string(folder.path().join("c/marks.csv")).unwrap().replace('\\', "/");
    assert!(csv.starts_with("file,verdict,step,line,slips,unchecked,reason\r\n"), "{csv}");
    let rows = ["c/a2,wrong,1,1", "c/a3/b,right,,", "c/a4,unreadable,,", "c/A10,right,,"];
    assert_eq!(first_cells(&csv, 4)[1..], rows);

    let mut empty = cargo_bin_cmd!("whilst");
    let ran = empty.current_dir(folder.path()).args(["grade", "c/p.while", "none"]).output().unwrap();
    assert_eq!(ran.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("the folder none holds no answers"));
    assert_eq!(whilst(folder.path(), "", &["equiv", "-e", "1", "-e", "1", "--format", "csv"]).0, 2);
}

#[test]
#[cfg(unix)]
fn cycles_pipes_and_devices_in_a_folder_do_not_hang() {
    let folder = folder_of(&[("c/z/a", "=> [x->1]"), ("outside/b", "=> [x->1]")]);
    let links = [("..", "c/up"), ("z", "c/alias"), ("knot", "c/knot"), ("/dev/null", "c/device")];
    for (target, name) in links.into_iter().chain([("../outside", "c/out"), (".", "outside/again")]) {
        std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    }
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path().join("c/pipe")).status().unwrap().success()
    );
    let (_, csv) = whilst(folder.path(), "", &["grade", "-e", "x := 1", "c", "--format", "csv"]);
    let rows =
        ["c/device,unreadable", "c/knot,unreadable", "c/out/b,right", "c/pipe,unreadable", "c/z/a,right"];
    assert_eq!(first_cells(&csv, 2)[1..], rows);
}

#[test]
#[cfg(unix)]
fn no_cell_starts_a_formula() {
    for (name, cell) in [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1", "'-1"),
        ("  @a", "'  @a"),
        ("\t=1", r"\t=1"),
        ("\r\n=1\u{1b}", r"\r\n=1\u{1b}"),
        ("=a,\"b\"", r#""'=a,""b""""#),
        ("a;=1", r#""a;=1""#),
    ] {
        let folder = folder_of(&[(name, "=> [x->1]")]);
        let (_, csv) = whilst(folder.path(), "", &["grade", "-e", "x := 1", "--format", "csv", "--", name]);
        assert!(csv.lines().nth(1).unwrap().starts_with(&format!("{cell},right,")), "{csv}");
    }
}

#[test]
fn variables_can_be_fixed_or_left_out() {
    let swaps = ["t := x; x := y; y := t", "x := x + y; y := x - y; x := x - y"];
    assert_eq!(equiv(swaps[0], swaps[1], &[]).0, 5);
    assert_eq!(equiv(swaps[0], swaps[1], &["--only", "x,y"]).0, 0);
    assert_eq!(equiv("y := x / x", "y := 1", &["--set", "x=2"]).0, 0);
    assert_eq!(equiv("x := 1; write (x)", "y := 1; write (y)", &["--lang", "l"]).0, 0);
}

#[test]
#[cfg(unix)]
fn the_commands_open_the_runs_that_were_compared() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("-it's $a"), "// whilst: --set \"x'=9\"\nread y; x' := x' * y").unwrap();
    let args = ["equiv", "--format", "json", "-e", "read y;\nx' := x' * y * y", "--", "-it's $a"];
    let found: Value = serde_json::from_str(&whilst(folder.path(), "", &args).1).unwrap();
    for run in found["runs"].as_array().unwrap() {
        let mut shell = std::process::Command::new("/bin/sh");
        shell.current_dir(folder.path()).env("PATH", cargo_bin!("whilst").parent().unwrap());
        let ran = shell
            .arg("-c")
            .arg(format!("{} --format json", run["command"].as_str().unwrap()))
            .output()
            .unwrap();
        let summary: Value =
            serde_json::from_str(String::from_utf8(ran.stdout).unwrap().lines().last().unwrap()).unwrap();
        assert_eq!(summary["state"], run["state"]);
    }
}
