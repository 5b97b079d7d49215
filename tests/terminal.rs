//! The real binary in a pseudo-terminal.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::panic)]

#[path = "support/pty.rs"]
mod pty;
// The binary has no way to panic on request, so this test binary takes the terminal in its place.
#[allow(dead_code)]
#[path = "../src/tui/terminal/screen.rs"]
mod terminal;

use std::process::Command;
use std::sync::mpsc::channel;

use portable_pty::{CommandBuilder, PtyPair, PtySize};
use pty::Pty;

struct Terminal {
    pty: Pty,
    first_settings: String,
}

impl Terminal {
    fn start(arguments: &[&str], editor: &str) -> Self {
        Self::open(|pair| Pty::start(pair, arguments, editor))
    }

    fn run(command: CommandBuilder) -> Self {
        Self::open(|pair| Pty::run(pair, command))
    }

    fn open(start: impl FnOnce(PtyPair) -> pty::Result<Pty>) -> Self {
        let pair = pty::open(24, 80).unwrap();
        let first_settings = format!("{:?}", pair.master.get_termios().unwrap());
        Self { pty: start(pair).unwrap(), first_settings }
    }

    fn wait_until(&mut self, what: &str, is_so: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.pty.wait_until(what, is_so).unwrap_or_else(|problem| panic!("{problem}"));
        self
    }

    fn sees(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.pty.types(keys).unwrap();
        self
    }

    fn is_resized(&mut self, rows: u16, cols: u16) -> &mut Self {
        self.pty.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    fn gets_signal(&mut self, signal: &str) -> &mut Self {
        let kill = format!("kill -{signal} {}", self.pty.child.process_id().unwrap());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    fn is_restored(&mut self) -> u32 {
        self.shows_the_shell();
        let status = self.pty.child.wait().unwrap();
        self.has_its_first_settings();
        status.exit_code()
    }

    fn has_its_first_settings(&mut self) -> &mut Self {
        assert_eq!(format!("{:?}", self.pty.master.get_termios().unwrap()), self.first_settings);
        self
    }

    fn shows_the_shell(&mut self) -> &mut Self {
        self.wait_until("the terminal restored", |screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        })
    }
}

/// In the script, `$0` is the binary.
fn shell(script: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_whilst")]);
    command.env("TERM", "xterm-256color");
    command
}

fn doubling() -> Terminal {
    let mut terminal = Terminal::start(&["--example", "double"], "true");
    terminal.sees("step 0 of 11");
    terminal
}

#[test]
fn steps_both_ways_and_quits_cleanly() {
    let mut terminal = doubling();
    terminal.types("\x1b[C\x1b[C\x1b[C").sees("step 3 of").sees("x2 ↦ 4").types("\x1b[D").sees("step 2 of");
    assert_eq!(terminal.types("G").sees("finished").types("q").is_restored(), 0);
}

#[test]
fn signals_and_ctrl_c_restore_the_terminal() {
    for signal in ["TERM", "HUP", "INT"] {
        assert_ne!(doubling().gets_signal(signal).is_restored(), 0);
    }
    assert_eq!(doubling().types("\x03").is_restored(), 0);
}

#[test]
fn esc_stops_an_endless_motion() {
    let mut terminal =
        Terminal::start(&["-e", "x := 0; while true do x := x + 1", "--max-steps", "0"], "true");
    terminal.sees("step 0").types("G").sees("running").types("\x1b").sees("Stopped at step");
    assert_eq!(terminal.types("q").is_restored(), 0);
}

#[test]
fn keys_pressed_during_a_long_motion_wait_for_it() {
    let mut terminal = Terminal::start(&["-e", "x := 0; while x < 1000000 do x := x + 1"], "true");
    terminal.sees("step 0").types("Ghh").sees("step 3000002 of 3000004");
    assert_eq!(terminal.types("q").is_restored(), 0);
}

#[test]
fn an_edit_or_a_save_reloads_the_program() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    std::fs::write(&file, "x := 1").unwrap();
    let mut terminal =
        Terminal::start(&[file.path().to_str().unwrap()], r#"sh -c 'echo "; y := 2" >> "$0"'"#);
    terminal.sees("step 0 of 1").types("l").sees("finished").types("e").sees("step 1 of 2");
    std::fs::write(&file, "x := 1; x := 2; x := 3").unwrap();
    assert_eq!(terminal.sees("step 1 of 3").types("q").is_restored(), 0);
}

/// The debugger on `x := 1`, with `folder` for its home and its temporary files.
fn at_home_in(folder: &tempfile::TempDir, variables: &[(&str, &str)]) -> Terminal {
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_whilst"));
    command.args(["-e", "x := 1"]);
    ["HOME", "TMPDIR"].iter().for_each(|name| command.env(name, folder.path()));
    variables.iter().for_each(|(name, value)| command.env(name, value));
    let mut terminal = Terminal::run(command);
    terminal.sees("step 0 of 1");
    terminal
}

#[test]
fn an_export_asks_before_it_replaces_a_file() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("run.txt");
    std::fs::write(&file, "mine").unwrap();
    let mut terminal = at_home_in(&home, &[]);
    for answer in ["n\r", "\r", "\x03"] {
        terminal.types(":export ~/run.txt\r").sees("(y/n)").types(answer);
        terminal.wait_until("no question", |screen| !screen.contents().contains("(y/n)"));
        assert_eq!(std::fs::read_to_string(&file).unwrap(), "mine");
    }
    terminal.types(":export ~/run.txt\r").sees("(y/n)").types("y\r").sees("Wrote the whole run");
    assert!(std::fs::read_to_string(&file).unwrap().contains("[x ↦ 1]"));
}

#[test]
fn the_copy_for_the_editor_stays_only_if_it_was_changed() {
    let appends = r#"sh -c 'echo "; y := 2" >> "$0"'"#;
    for (editor, is_killed) in [("true", false), ("true", true), (appends, false), (appends, true)] {
        let folder = tempfile::tempdir().unwrap();
        let copies = || std::fs::read_dir(&folder).unwrap().count();
        let mut terminal = at_home_in(&folder, &[("VISUAL", editor)]);
        terminal.types("e").sees("Reloaded");
        assert_eq!(copies(), 1);
        if is_killed { terminal.gets_signal("TERM") } else { terminal.types("q") }.is_restored();
        assert_eq!(copies(), usize::from(editor == appends));
        if editor == appends {
            terminal.sees(&format!("is kept in {}", folder.path().display()));
        }
    }
}

#[test]
fn a_dumb_terminal_gets_the_trace() {
    let mut terminal = Terminal::run(shell(concat!(
        "TERM=dumb '",
        env!("CARGO_BIN_EXE_whilst"),
        "' -e 'x := 1'; echo exit $?"
    )));
    assert!(terminal.sees("exit 0").pty.screen.screen().contents().contains("⇛ [x ↦ 1]"));
}

#[test]
fn a_small_window_asks_for_room() {
    let mut terminal = doubling();
    terminal.is_resized(8, 30).sees("too small").is_resized(24, 80);
    assert_eq!(terminal.sees("Configuration").types("q").is_restored(), 0);
}

#[test]
fn a_program_that_does_not_parse_never_opens() {
    assert_eq!(Terminal::start(&["-e", "x :="], "true").sees("rror").is_restored(), 1);
}

#[test]
fn a_panic_restores_the_terminal_and_can_be_read() {
    const IS_THE_CHILD: &str = "WHILST_TEST_PANICS";
    if std::env::var_os(IS_THE_CHILD).is_some() {
        let mut screen = terminal::Screen::open(|end| end()).unwrap();
        screen.terminal.draw(|frame| frame.render_widget("the screen is taken", frame.area())).unwrap();
        while !crossterm::event::read().unwrap().is_key() {}
        panic!("on purpose");
    }
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--exact", "a_panic_restores_the_terminal_and_can_be_read", "--nocapture"]);
    command.env(IS_THE_CHILD, "1");
    command.env("RUST_BACKTRACE", "0");
    let mut terminal = Terminal::run(command);
    terminal.sees("the screen is taken").types("x").sees("test result");
    assert_eq!(terminal.sees("on purpose").is_restored(), 101);
}

#[test]
fn ctrl_z_stops_a_wrapper_script_too_and_fg_resumes() {
    let script =
        r#"set -m; sh -c '"$0" --example double; exit 7' "$0"; echo the shell is back; read line; fg"#;
    let mut terminal = Terminal::run(shell(script));
    terminal.sees("step 0 of").types("l").sees("step 1 of").types("\x1a");
    terminal.sees("the shell is back").shows_the_shell().has_its_first_settings();
    terminal.types("\n").sees("step 1 of").types("l").sees("step 2 of");
    assert_eq!(terminal.types("q").is_restored(), 7);
}

#[test]
fn a_dead_terminal_ends_the_process_without_sighup() {
    for start in ["trap : HUP;", "trap '' HUP;", "trap : HUP; true |"] {
        let PtyPair { master, slave } = pty::open(24, 80).unwrap();
        let mut child =
            slave.spawn_command(shell(&format!(r#"{start} "$0" --example double; exit $?"#))).unwrap();
        let group = child.process_id().unwrap();
        let (sender, ended) = channel();
        std::thread::spawn(move || {
            let (mut reader, mut screen) = (master.try_clone_reader().unwrap(), vt100::Parser::default());
            let mut bytes = [0; 4096];
            // A frame ends by hiding the cursor, and then the debugger only waits.
            while !(screen.screen().contents().contains("quit") && screen.screen().hide_cursor()) {
                let count = reader.read(&mut bytes).unwrap();
                screen.process(&bytes[..count]);
            }
            drop((reader, master, slave));
            _ = sender.send(child.wait().unwrap().exit_code());
        });
        let exit_code = ended.recv_timeout(pty::PATIENCE);
        if exit_code.is_err() {
            Command::new("sh").args(["-c", &format!("kill -KILL -{group}")]).status().unwrap();
        }
        assert_eq!(exit_code, Ok(129), "after {start}");
    }
}

#[test]
fn a_burst_is_read_to_its_end() {
    let mut terminal = doubling();
    terminal.types(&format!("{}lll", "jk".repeat(1000))).sees("step 3 of");
    terminal.types(&format!(":\x1b[200~goto{}7\x1b[201~\r", " ".repeat(2000))).sees("step 7 of");
}

#[test]
fn an_unfinished_escape_sequence_blocks_nothing() {
    let mut terminal = doubling();
    terminal.types("l\x1b[").sees("step 1 of").types("1");
    terminal.is_resized(8, 30).sees("too small").is_resized(24, 80).sees("Configuration");
    terminal.types(";1C").sees("step 2 of").types("\x1b[");
    terminal.is_resized(8, 30).sees("too small").is_resized(24, 80).sees("Configuration");
}

#[test]
fn piped_input_leaves_the_keyboard_to_the_debugger_and_the_editor() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.l"), "read(x); write(x + 1)").unwrap();
    let mut command = shell(r#"echo 4241 | "$0" a.l"#);
    command.cwd(folder.path());
    command.env("VISUAL", r#"sh -c 'echo type here; read line; echo "$line" >> "$0"'"#);
    let mut terminal = Terminal::run(command);
    terminal.sees("step 0").types("G").sees("4242").types("e").sees("type here").types("; write(x + 2)\n");
    assert_eq!(terminal.sees("Reloaded").types("G").sees("4243").types("q").is_restored(), 0);
}

#[test]
fn the_shell_reads_the_editor_but_not_the_name_of_the_file() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("edit"), r#"echo "; y := $1" >> "$2""#).unwrap();
    std::fs::write(home.path().join("it's $a b.while"), "x := 1").unwrap();
    let mut command = shell(r#"exec "$0" ~/*.while"#);
    command.env("HOME", home.path());
    command.env("NUMBER", "77");
    command.env("VISUAL", "");
    command.env("EDITOR", "sh ~/edit $NUMBER");
    Terminal::run(command).sees("step 0 of 1").types("e").sees("y := 77");
}

#[test]
fn an_editor_that_fails_is_reported() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    std::fs::write(&file, "x := 1").unwrap();
    for (editor, report) in
        [("sh -c 'exit 3'", "failed with exit code 3"), ("no-such-editor", "was not found")]
    {
        Terminal::start(&[file.path().to_str().unwrap()], editor).sees("step 0").types("e").sees(report);
    }
}

#[test]
fn color_always_beats_no_color() {
    for (when, is_coloured) in [("always", true), ("auto", false)] {
        let mut terminal =
            Terminal::run(shell(&format!(r#"NO_COLOR=1 exec "$0" --example double --color {when}"#)));
        let screen = terminal.sees("quit").pty.screen.screen();
        let mut cells = (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
        assert_eq!(cells.any(|cell| cell.fgcolor() != vt100::Color::Default), is_coloured);
    }
}
