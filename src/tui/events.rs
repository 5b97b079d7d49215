//! Waits for keys, clicks and resizes.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crossterm::event::{self, Event};

use super::terminal::is_dead;
use super::windows_keys::WindowsKeys;

/// The keys of a paste come closer together than this, and those of a typist do not.
const PAUSE: Duration = Duration::from_millis(5);
const GLANCE: Duration = Duration::from_micros(100);

#[derive(Default)]
pub struct Events {
    windows_keys: WindowsKeys,
    waiting: VecDeque<Event>,
}

impl Events {
    pub fn next(&mut self, patience: Duration, is_typing: bool) -> io::Result<Option<Event>> {
        if !cfg!(windows) {
            return read(patience);
        }
        if self.waiting.is_empty() {
            let mut burst = Vec::from_iter(read(patience)?);
            while burst.last().is_some_and(Event::is_key)
                && let Some(event) = read(PAUSE)?
            {
                burst.push(event);
            }
            self.waiting.extend(self.windows_keys.translate(burst, is_typing));
        }
        Ok(self.waiting.pop_front())
    }
}

fn read(patience: Duration) -> io::Result<Option<Event>> {
    // crossterm reads nothing in no time. It sleeps for the whole milliseconds and spins for the rest,
    // so the rest is kept shorter than waking up takes.
    let timeout = Duration::from_millis(patience.as_millis() as u64) + GLANCE;
    if event::poll(timeout)? {
        event::read().map(Some)
    } else if is_dead() {
        Err(io::ErrorKind::BrokenPipe.into())
    } else {
        Ok(None)
    }
}
