//! The real binary in a pseudo-terminal.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::panic)]

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a test that is going to fail waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    first_settings: String,
}

impl Terminal {
    fn start(arguments: &[&str], editor: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let first_settings = format!("{:?}", pair.master.get_termios().unwrap());
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_whilst"));
        command.args(arguments);
        command.env("VISUAL", editor);
        let child = pair.slave.spawn_command(command).unwrap();
        let mut reader = pair.master.try_clone_reader().unwrap();
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                _ = sender.send(bytes[..count].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        Self {
            master: pair.master,
            child,
            keyboard,
            output,
            screen: vt100::Parser::new(24, 80, 0),
            first_settings,
        }
    }

    fn wait_until(&mut self, what: &str, is_so: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !is_so(self.screen.screen()) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.screen.process(&bytes),
                Err(_) => panic!("never saw {what}:\n{}", self.screen.screen().contents()),
            }
        }
        self
    }

    fn sees(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn gets_signal(&mut self, signal: &str) -> &mut Self {
        let kill = format!("kill -{signal} {}", self.child.process_id().unwrap());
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
        let status = self.child.wait().unwrap();
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap()), self.first_settings);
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
    terminal.master.resize(PtySize { rows: 8, cols: 30, ..PtySize::default() }).unwrap();
    terminal.sees("too small").master.resize(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
    assert_eq!(terminal.sees("Configuration").types("q").is_restored(), 0);
}

#[test]
fn a_program_that_does_not_parse_never_opens() {
    assert_eq!(Terminal::start(&["-e", "x :="], "true").sees("rror").is_restored(), 1);
}
