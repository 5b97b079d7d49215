//! A count of steps on the terminal, once a command has taken more than a second.

use std::fmt::Display;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn start() -> Self {
        Self { started: Instant::now(), bar: None }
    }

    pub fn show(&mut self, doing: &str, step: u64) {
        self.count(format_args!("{doing} step"), step);
    }

    /// Draws nothing unless standard error is a terminal.
    pub fn count(&mut self, what: impl Display, number: u64) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        let style = || ProgressStyle::default_spinner().tick_chars("|/-\\ ");
        let bar = self.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
        bar.set_message(format!("{what} {} (Ctrl-C stops)", HumanCount(number)));
        bar.tick();
    }

    /// Makes way for other text, and stays away for another second.
    pub fn clear(&mut self) {
        *self = Self::start();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
