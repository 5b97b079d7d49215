//! The real binary in a pseudo-terminal.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::panic)]

#[path = "support/pty.rs"]
mod pty;

use std::process::Command;

use portable_pty::PtySize;
use pty::Pty;

struct Terminal {
    pty: Pty,
    first_settings: String,
}

impl Terminal {
    fn start(arguments: &[&str], editor: &str) -> Self {
        let pair = pty::open(24, 80).unwrap();
        let first_settings = format!("{:?}", pair.master.get_termios().unwrap());
        Self { pty: Pty::start(pair, arguments, editor).unwrap(), first_settings }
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
        self.wait_until("the terminal restored", |screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        });
        let status = self.pty.child.wait().unwrap();
        assert_eq!(format!("{:?}", self.pty.master.get_termios().unwrap()), self.first_settings);
        status.exit_code()
    }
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
