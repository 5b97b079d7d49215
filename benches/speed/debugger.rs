//! Presses keys in the debugger, and times the frames that answer them.

use std::time::{Duration, Instant};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::Result;
use crate::process::peak_bytes;
use crate::pty::{self, Pty};

const ROWS: u16 = 40;
const COLUMNS: u16 = 120;

pub struct Debugger {
    pty: Pty,
    /// From the start of the process to its first frame.
    pub opening: Duration,
}

fn text_of_row(screen: &vt100::Screen, row: u16) -> String {
    screen.contents_between(row, 0, row, COLUMNS)
}

/// The step in the header, unless a motion is under way.
fn resting_step(screen: &vt100::Screen) -> Option<u64> {
    let header = text_of_row(screen, 0);
    let (_, position) = header.rsplit_once("step ").filter(|_| !header.contains("running"))?;
    position.split(' ').next()?.parse().ok()
}

impl Debugger {
    pub fn open(arguments: &[&str]) -> Result<Self> {
        let pair = pty::open(ROWS, COLUMNS)?;
        let start = Instant::now();
        let mut pty = Pty::start(pair, arguments, "true")?;
        let drawn =
            pty.wait_until("the first frame", |screen| text_of_row(screen, ROWS - 1).contains("quit"))?;
        Ok(Self { pty, opening: drawn - start })
    }

    pub fn step(&self) -> Result<u64> {
        Ok(resting_step(self.pty.screen.screen()).ok_or("the header shows no step")?)
    }

    pub fn peak_bytes(&self) -> Option<u64> {
        peak_bytes(self.pty.child.process_id()?)
    }

    fn press(&mut self, key: &str, what: &str, is_so: impl Fn(&vt100::Screen) -> bool) -> Result<Duration> {
        let start = Instant::now();
        self.pty.types(key)?;
        Ok(self.pty.wait_until(what, is_so)? - start)
    }

    fn press_for_step(&mut self, key: &str, step: u64) -> Result<Duration> {
        self.press(key, &format!("step {step}"), |screen| resting_step(screen) == Some(step))
    }

    /// Leaves only Enter to be pressed.
    fn type_command(&mut self, command: &str) -> Result<Duration> {
        self.press(command, command, |screen| text_of_row(screen, ROWS - 1).trim() == command)
    }

    pub fn command(&mut self, command: &str) -> Result<Duration> {
        self.type_command(command)?;
        self.press("\r", "the command line closed", |screen| text_of_row(screen, ROWS - 1).contains("quit"))
    }

    pub fn finish_with(&mut self, key: &str) -> Result<Duration> {
        self.press(key, "the end of the run", |screen| text_of_row(screen, 0).contains("finished"))
    }

    pub fn go_to(&mut self, step: u64) -> Result<Duration> {
        self.type_command(&format!(":goto {step}"))?;
        self.press_for_step("\r", step)
    }

    /// Jumps to random steps before this one, the same ones every time.
    pub fn jumps(&mut self, count: usize) -> Result<Vec<Duration>> {
        let (mut random, last) = (TestRng::deterministic_rng(RngAlgorithm::ChaCha), self.step()?);
        (0..count).map(|_| self.go_to(random.next_u64() % last)).collect()
    }

    pub fn steps_forward(&mut self, count: u64) -> Result<Vec<Duration>> {
        let from = self.step()?;
        (1..=count).map(|taken| self.press_for_step("l", from + taken)).collect()
    }

    pub fn steps_back(&mut self, count: u64) -> Result<Vec<Duration>> {
        let from = self.step()?;
        (1..=count).map(|taken| self.press_for_step("h", from - taken)).collect()
    }
}
