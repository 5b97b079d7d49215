//! The commands, as a script or a student meets them.
#![cfg(test)]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use serde_json::{Value, json};

const BODY: &str = "x2 := x2 · 2; x1 := x1 - 1";
const DOUBLE: &str = "while ¬(x1 = 0) do (x2 := x2 · 2; x1 := x1 - 1)";
const COUNT_UP: &str = "x := 0; while true do x := x + 1";
const SEMANTICS: [&str; 2] = ["reduction", "natural"];
const ECHO: &str = "read (x); write (x)";

struct Ran {
    exit: i32,
    out: String,
    err: String,
}

impl Ran {
    fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn summary(&self) -> Value {
        self.objects().pop().unwrap()
    }

    #[track_caller]
    fn fails(&self, exit: i32, says: &str) {
        assert_eq!(self.exit, exit, "{}", self.err);
        assert!(self.err.contains(says), "{}", self.err);
    }
}

fn fed(stdin: impl Into<Vec<u8>>, args: &[&str]) -> Ran {
    let ran = cargo_bin_cmd!("whilst").args(args).write_stdin(stdin).output().unwrap();
    let [out, err] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { exit: ran.status.code().unwrap(), out, err }
}

fn whilst(args: &[&str]) -> Ran {
    fed("", args)
}

fn spawn(args: &[&str]) -> Child {
    let mut command = Command::new(cargo_bin!("whilst"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_doubling_loop_takes_the_textbooks_eleven_steps() {
    let unfolded = format!("if ¬(x1 = 0) then (({BODY}); {DOUBLE}) else skip");
    let (entered, halfway) = (format!("({BODY}); {DOUBLE}"), format!("x1 := x1 - 1; {DOUBLE}"));
    let steps: [(&[&str], Option<&str>, [&str; 2]); 12] = [
        (&[], Some(DOUBLE), ["2", "2"]),
        (&["while"], Some(&unfolded), ["2", "2"]),
        (&["if-tt"], Some(&entered), ["2", "2"]),
        (&["comp1", "comp2", "assign"], Some(&halfway), ["2", "4"]),
        (&["comp2", "assign"], Some(DOUBLE), ["1", "4"]),
        (&["while"], Some(&unfolded), ["1", "4"]),
        (&["if-tt"], Some(&entered), ["1", "4"]),
        (&["comp1", "comp2", "assign"], Some(&halfway), ["1", "8"]),
        (&["comp2", "assign"], Some(DOUBLE), ["0", "8"]),
        (&["while"], Some(&unfolded), ["0", "8"]),
        (&["if-ff"], Some("skip"), ["0", "8"]),
        (&["skip"], None, ["0", "8"]),
    ];
    let mut expected = String::new();
    for (step, (rules, term, [x1, x2])) in steps.into_iter().enumerate() {
        expected += &format!(
            "{}\n",
            json!({"step": step, "rules": rules, "term": term, "state": {"x1": x1, "x2": x2}})
        );
    }
    expected += r#"{"version":1,"language":"while","outcome":"terminal","steps":11,"#;
    expected += r#""state":{"x1":"0","x2":"8"},"output":[],"input":[]}"#;
    let ran = whilst(&["trace", "--example", "double", "--format", "json"]);
    assert_eq!((ran.exit, ran.out.trim_end(), ran.err.as_str()), (0, expected.as_str(), ""));
}

#[test]
fn a_trace_reads_like_a_slide() {
    let expected = "\
0    ⟨6 · (2 - x), [x ↦ 10]⟩
1  ⇛ ⟨6 · (2 - 10), [x ↦ 10]⟩   [var]
2  ⇛ ⟨6 · (-8), [x ↦ 10]⟩       [op]
3  ⇛ ⟨-48, [x ↦ 10]⟩            [op]
4  ⇛ -48                        [num]
";
    assert_eq!(whilst(&["trace", "--example", "expression"]).out, expected);
    assert_eq!(whilst(&["--example", "expression"]).out, expected);
}

#[test]
fn every_line_of_a_trace_can_be_pasted_and_run() {
    let program = "y := 1; while x > 1 do (y := y · x; write y; x := x - 1)";
    for look in ["--ascii", "--color=never"] {
        let trace = whilst(&["trace", "-e", program, "--set", "x=2", look]).out;
        assert_eq!(trace.is_ascii(), look == "--ascii");
        let last_step = trace.lines().count() - 1;
        for (step, line) in trace.lines().take(last_step).enumerate() {
            let ran = whilst(&["run", "-e", line, "--format", "json"]);
            assert_eq!(ran.err, "", "{line}");
            assert_eq!(ran.summary()["steps"], last_step - step, "{line}");
            assert_eq!(ran.summary()["state"], json!({"x": "1", "y": "2"}), "{line}");
        }
    }
}

#[test]
fn from_and_to_choose_the_steps() {
    let trace = |program, range: &[&str]| {
        let ran = whilst(&[&["trace", "-e", program, "--format", "json"], range].concat());
        let steps: Vec<_> = ran.objects().iter().filter_map(|row| row["step"].as_u64()).collect();
        (ran.exit, steps, ran.summary()["outcome"].as_str().unwrap().to_owned())
    };
    let (three, spin) = ("x := 1; x := 2; x := 3", "while true do skip");
    assert_eq!(trace(three, &["--from", "1", "--to", "2"]), (0, vec![1, 2], "running".into()));
    assert_eq!(trace(three, &["--from", "2", "--to", "3"]), (0, vec![2, 3], "terminal".into()));
    assert_eq!(trace(three, &["--from", "end"]), (0, vec![3], "terminal".into()));
    assert_eq!(trace(three, &["--from", "9"]), (0, vec![], "terminal".into()));
    assert_eq!(trace(three, &["--to", "2", "--max-steps", "2"]), (0, vec![0, 1, 2], "running".into()));
    assert_eq!(trace(three, &["--to", "3", "--max-steps", "2"]), (4, vec![0, 1, 2], "limit".into()));
    assert_eq!(trace(spin, &[]), (4, vec![0, 1, 2, 3], "loops".into()));
    assert_eq!(trace(spin, &["--to", "end"]), (4, vec![0, 1, 2, 3], "loops".into()));
    assert_eq!(trace(spin, &["--from", "99", "--to", "100"]), (0, vec![99, 100], "running".into()));
}

#[test]
fn a_trace_stops_after_ten_thousand_steps() {
    let ran = whilst(&["trace", "-e", COUNT_UP]);
    ran.fails(4, "--to");
    assert_eq!(ran.out.lines().count(), 10_001);
}

#[test]
fn exit_codes_tell_the_outcomes_apart() {
    assert_eq!(whilst(&["run", "-e", "-7 / 2"]).out, "-3\n");
    whilst(&["run", "no-such-file.while"]).fails(1, "no-such-file.while");
    whilst(&["run", "-e", "x := "]).fails(1, "expected");
    whilst(&["run"]).fails(2, "-e");
    whilst(&[]).fails(2, "-e");
    whilst(&["run", "-e", "x", "--set", "x"]).fails(2, "x=2");
    whilst(&["run", "-e", "x", "--set", "x=true"]).fails(2, "integer");
    whilst(&["run", "-e", "x", "--input", "1 two"]).fails(2, "two");
    whilst(&["--set", "x=1", "run", "-e", "x"]).fails(2, "after");
    whilst(&["trace", "-e", "skip", "--from", "2", "--to", "1"]).fails(2, "--from");
    whilst(&["examples", "factoral"]).fails(2, "factorial");
    whilst(&["run", "--example", "stuck"]).fails(3, "division by zero");
    whilst(&["run", "--example", "loops"]).fails(4, "never ends");
    whilst(&["run", "-e", COUNT_UP, "--max-steps", "50"]).fails(4, "--max-steps");
}

#[test]
fn the_command_line_wins_over_a_comment() {
    let program = "// whilst: --set x=5, y=1 --input 7 8\nread z; z := x + y + z";
    assert_eq!(fed(program, &["run", "-"]).out, "[x ↦ 5, y ↦ 1, z ↦ 13]\n");
    assert_eq!(
        fed(program, &["run", "-", "--set", "[x ↦ 0]", "--input", "-1"]).out,
        "[x ↦ 0, y ↦ 1, z ↦ 0]\n"
    );
    whilst(&["run", "-e", "skip // whilst: --max-steps 0"]).fails(1, "--max-steps");
    whilst(&["run", "-e", "count := 1", "--set", "cuont=2"]).fails(0, "did you mean `count`");
}

#[test]
fn input_is_read_and_output_written_as_the_run_goes() {
    for semantics in SEMANTICS {
        let mut child = spawn(&["run", "-e", "read x; write x + 1; read x", "--semantics", semantics]);
        let (mut stdin, mut stdout) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        writeln!(stdin, "41").unwrap();
        assert_eq!(stdout.next().unwrap().unwrap(), "42");
        writeln!(stdin, "-1").unwrap();
        assert_eq!(stdout.next().unwrap().unwrap(), "[x ↦ -1]");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn input_comes_in_any_encoding_and_a_bad_word_matters_only_when_reached() {
    let sum = ["run", "-e", "read x; read y; x := x + y"];
    let utf16: Vec<u8> = "\u{feff}1,\r\n−3".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(fed(utf16, &sum).out, "[x ↦ -2, y ↦ -3]\n");
    assert_eq!(fed("1 2 three", &sum).exit, 0);
    fed("1 two 3", &sum).fails(1, "two");
    fed("1", &sum).fails(3, "input");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = spawn(&["trace", "-e", COUNT_UP]);
    drop(child.stdout.take());
    let ran = child.wait_with_output().unwrap();
    assert_eq!((ran.status.code(), ran.stderr.as_slice()), (Some(0), &b""[..]));
}

#[test]
fn an_output_file_is_written_whole_and_never_over_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let [program, result] =
        ["p.while", "out.json"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&program, "read x").unwrap();
    assert_eq!(fed("1", &["run", &program, "-o", &result]).out, "");
    let written = fs::read_to_string(&result).unwrap();
    assert!(written.contains(r#""state":{"x":"1"}"#));

    fed("one", &["run", &program, "-o", &result]).fails(1, "one");
    whilst(&["print", &program, "-o", &program]).fails(1, "the program itself");
    assert_eq!(fs::read_to_string(&result).unwrap(), written);
    assert_eq!(fs::read_to_string(&program).unwrap(), "read x");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
#[cfg(unix)]
fn naming_standard_output_keeps_what_it_already_holds() {
    let mut log = tempfile::NamedTempFile::new().unwrap();
    writeln!(log, "earlier").unwrap();
    let mut command = Command::new(cargo_bin!("whilst"));
    command.args(["run", "-e", "1 + 1", "-o", "/dev/stdout"]).stdout(log.as_file().try_clone().unwrap());
    assert!(command.status().unwrap().success());
    assert_eq!(fs::read_to_string(log.path()).unwrap(), "earlier\n2\n");
}

#[test]
fn check_goes_on_past_a_bad_file() {
    let ran = fed("x == 1; skip", &["check", "missing.while", "-"]);
    ran.fails(1, "missing.while");
    ran.fails(1, "x == 1; skip");
}

#[test]
fn every_example_checks_and_prints_as_a_program_that_runs_alike() {
    let listing = whilst(&["examples"]).out;
    assert!(listing.starts_with("factorial"));
    for name in listing.lines().filter_map(|line| line.split(' ').next()) {
        let text = whilst(&["examples", name]).out;
        let checked = fed(text.clone(), &["check", "-"]);
        // `for` says how it reads its bound.
        assert_eq!((checked.exit, checked.err.is_empty()), (0, name != "for"), "{name}: {}", checked.err);
        let expected = whilst(&["run", "--format", "json", "--example", name]).out;
        assert_eq!(fed(text.clone(), &["run", "--format", "json", "-"]).out, expected, "{name}");
        // The vertical form prints as L, which its content alone may not tell from While.
        let language = if text.contains("--rules") { "while" } else { expected.split('"').nth(5).unwrap() };
        let printed = fed(text, &["print", "-"]).out;
        assert_eq!(
            fed(printed, &["run", "--format", "json", "--lang", language, "-"]).out,
            expected,
            "{name}"
        );
    }
}

#[test]
fn escapes_reach_the_terminal_only_as_colour_that_was_asked_for() {
    for args in [&["run", "\x1b[2J.while"][..], &["run", "-e", "x", "--set", "\x1b[2J"], &["--\x1b[2J"]] {
        assert!(!whilst(args).err.contains('\x1b'), "{args:?}");
    }
    assert!(whilst(&["trace", "-e", "skip", "--color", "always"]).out.contains('\x1b'));
}

#[test]
fn the_natural_semantics_has_no_steps_and_proves_no_loop() {
    let natural = |args: &[&str]| whilst(&[&["run", "--semantics", "natural"], args].concat());
    assert_eq!(
        natural(&["-e", DOUBLE, "--set", "x1=2, x2=2", "--format", "json"]).summary(),
        json!({"version": 1, "language": "while", "outcome": "terminal", "state": {"x1": "0", "x2": "8"},
               "output": [], "input": []})
    );
    natural(&["-e", "while true do skip", "--max-steps", "100"]).fails(4, "--max-steps");
    let stuck = natural(&["-e", "x := 1; x := y"]);
    stuck.fails(3, "y has no value");
    stuck.fails(3, "[x ↦ 1]");
}

#[test]
fn piped_input_that_l_leaves_unread_is_listed_and_warned_about() {
    for semantics in SEMANTICS {
        let args = ["run", "--lang", "l", "-e", ECHO, "--format", "json", "--semantics", semantics];
        let ran = fed("7 ".repeat(6000), &args);
        ran.fails(0, "5999 input values left unread");
        assert_eq!(ran.summary()["input"].as_array().unwrap().len(), 5999);
        assert_eq!(fed("7\n", &args).err, "");
    }
    let first = fed("1 2", &["trace", "--lang", "l", "-e", ECHO, "--to", "0"]);
    assert!(first.out.contains("⟨[], [1, 2], []⟩"), "{}", first.out);
}

#[test]
fn a_pipe_that_stays_open_does_not_hold_up_the_end() {
    let mut child = spawn(&["run", "--lang", "l", "-e", ECHO]);
    let mut stdin = child.stdin.take().unwrap();
    writeln!(stdin, "1 2").unwrap();
    let ran = child.wait_with_output().unwrap();
    assert_eq!(ran.stdout, b"1\n");
    assert!(String::from_utf8(ran.stderr).unwrap().contains("at least 1 input value left unread"));
}

#[test]
fn options_and_names_that_can_do_nothing_are_warned_about() {
    whilst(&["run", "-e", "let x = 1 in x", "--rules", "skip"]).fails(0, "--rules skip is ignored");
    whilst(&["run", "-e", "let x = y in x", "--set", "y=und"]).fails(2, "an integer, T or F");
    whilst(&["run", "-e", "(program p (block (var y int)))", "--set", "y=1"]).fails(0, "no top-level var");
    let program = "begin var x = 0 in x := y end";
    whilst(&["check", "-e", program]).fails(0, "`y` is not declared");
    assert_eq!(whilst(&["check", "-e", program, "--set", "y=1"]).err, "");
}

#[test]
fn l_converts_to_vertical_and_back() {
    let vertical = whilst(&["print", "--to", "vertical", "-e", "read (x); write (x + 1)"]).out;
    assert_eq!(vertical, ";\nr\nx\nw\n@\n+\nx\nx\n!\n1\n");
    let back = fed(vertical, &["print", "-", "--to", "l"]).out;
    assert_eq!(back.split_whitespace().collect::<Vec<_>>().join(" "), "read (x); write (x + 1)");
    whilst(&["print", "--to", "l", "-e", "let x = 1 in x"]).fails(1, "this is Expr4");
    whilst(&["print", "--to", "vertical", "-e", "x := 1; abort"]).fails(1, "abort");
}

#[test]
fn completions_and_the_manual_page_cover_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = whilst(&["completions", shell]);
        assert!(
            script.exit == 0 && script.out.contains("trace") && script.out.contains("max-steps"),
            "{shell}"
        );
    }
    let page = whilst(&["man"]).out;
    assert!(
        page.contains(".TH whilst 1") && page.contains("WHILST TRACE") && page.contains("semantics"),
        "{page}"
    );
    assert_eq!(whilst(&["--version"]).out.trim(), concat!("whilst ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_first_value_takes_a_keyword_only_if_it_stands_as_an_operand() {
    let run = |program| whilst(&["run", "-e", program, "--set", "x=2, end=1"]);
    let closed = run("while x > 0 do x := x - 1; y := x end");
    closed.fails(0, "`end`, which the program never uses");
    assert!(closed.out.contains("y ↦ 0"), "{}", closed.out);
    assert!(run("y := x + end").out.contains("y ↦ 3"));
    run("while x > end do x := x - 1 end").fails(1, "`end` is a variable here, so it closes nothing");
}

#[test]
fn other_languages_operators_are_not_misread_in_silence() {
    let check = |program| whilst(&["check", "-e", program]);
    for program in ["n := n // 2", "d := 2; n := (n + 1) // d;\nskip"] {
        check(program).fails(0, "it does not divide");
    }
    for program in ["n := n // 2 at most", "n := 2 // 2", "n := n; // 2", "n := m // copy", "x < -1"] {
        assert_eq!(check(program).err, "", "{program}");
    }
    check("x <- 1").fails(0, "it does not assign");
    check("(program p (var x int) (:= x (* 2 3)))").fails(1, "write `(x := …)`");
    check("(program p (var x int) (x := (+ x 1)))").fails(1, "write `(x + …)`");
    check("(program p (var x int) (x := (* x 2)))").fails(1, "this comment is never closed");
    check("⟨write (x), ⟨[x ↦ 1], [2, …], []⟩⟩").fails(1, "left some values out");
    check("⟨write (x), ⟨[x ↦ 1], [2]⟩⟩").fails(1, "not complete");
    check("⟨write (x), ⟨[x ↦ 1], [], […, 2]⟩⟩").fails(0, "not written again");
}

#[test]
fn equiv_declares_the_variables_that_it_supplies() {
    let ran = whilst(&["equiv", "--lang", "proc", "-e", "x := y", "-e", "x := y + 0"]);
    assert_eq!((ran.exit, ran.err.as_str()), (0, ""));
}

#[test]
fn text_is_not_written_under_the_name_of_a_pdf() {
    whilst(&["trace", "-e", "skip", "-o", "no-such-folder/slide.PDF"]).fails(2, "write a .tex or .typ file");
}

#[test]
fn no_step_leads_to_the_start() {
    whilst(&["tree", "-e", "skip", "--step", "0"]).fails(2, "numbered from 1");
}

#[test]
fn the_tree_of_a_program_with_many_variables_stops_sooner() {
    let program: String = (0..5_000).map(|index| format!("v{index} := 0;")).collect();
    let tree = fed(program, &["tree", "-", "--format", "json"]);
    assert!(tree.exit == 4 && tree.err.contains("--max-nodes"), "{}", tree.err);
    assert!((10..200).contains(&tree.out.lines().count()));
}

#[test]
fn asking_for_colour_beats_no_color() {
    for args in [&["trace", "-e", "skip"][..], &["check", "-e", "x :="], &["run", "--help"]] {
        let is_coloured = |when| {
            let ran =
                cargo_bin_cmd!("whilst").env("NO_COLOR", "1").args(["--color", when]).args(args).output();
            let ran = ran.unwrap();
            [ran.stdout, ran.stderr].concat().contains(&0x1b)
        };
        assert_eq!(["always", "auto", "never"].map(is_coloured), [true, false, false], "{args:?}");
    }
}

#[test]
fn a_pattern_that_the_shell_left_alone_is_expanded() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.txt", "b.txt"] {
        fs::write(folder.path().join(name), "<skip, []> => []").unwrap();
    }
    let pattern = folder.path().join("*.txt").display().to_string();
    assert!(whilst(&["grade", "-e", "skip", &pattern]).out.contains("2 answers: 2 right"));
    whilst(&["check", &pattern]).fails(1, "b.txt");
}
