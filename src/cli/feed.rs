//! Numbers from standard input, taken only when a run asks for one.

use std::io::{self, BufRead, IsTerminal, Read};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::console::Console;
use super::exit::Failure;
use super::platform::Platform;
use crate::load::{Loaded, describe, uninterrupted};
use crate::syntax::value::Value;
use crate::syntax::{decode, parse_integers};

/// The most bytes that are held while waiting for a number to end.
const MOST_HELD: usize = 4 << 20;
/// A pipe may never end, or never close, so input that no `read` asked for is taken only so far.
const MOST_UNREAD: usize = 100_000;
const PATIENCE: Duration = Duration::from_secs(1);

/// The input that was left when a run ended.
pub struct Rest {
    pub values: Vec<Value>,
    pub is_whole: bool,
}

#[derive(Default)]
pub struct Feed {
    /// The start of a word whose end has not arrived.
    held: Vec<u8>,
    /// What is wrong with the next word. It matters only if the run gets that far.
    fault: Option<String>,
    has_ended: bool,
}

impl Feed {
    pub fn prompts(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// At least one number, or none if the input has ended.
    pub fn next(&mut self, prompt: &str, console: &Console) -> Result<Vec<Value>, Failure> {
        let is_terminal = self.prompts();
        loop {
            match self.fault.take() {
                Some(fault) if is_terminal => console
                    .say(&format!("{fault}; try again, or end with {}\n", Platform::HERE.end_of_input())),
                Some(fault) => return Err(unreadable(&fault)),
                None if self.has_ended => return Ok(Vec::new()),
                None => {}
            }
            if is_terminal {
                console.say(prompt);
            }
            let numbers = self.numbers()?;
            if is_terminal && self.has_ended {
                console.say("\n");
            }
            if !numbers.is_empty() {
                return Ok(numbers);
            }
        }
    }

    /// The numbers that are left in a pipe or a file, as far as they come promptly.
    pub fn rest(mut self) -> Rest {
        let (sender, receiver) = mpsc::sync_channel(0);
        // On a thread of its own, because a read cannot be given a deadline.
        let read = move || {
            while self.fault.is_none() && !self.has_ended {
                let Ok(numbers) = self.numbers() else { return false };
                if sender.send(numbers).is_err() {
                    return false;
                }
            }
            self.fault.is_none()
        };
        // It may outlive this call, and must not take a signal while a file is being saved.
        let reader = uninterrupted(|| thread::Builder::new().spawn(read));
        let (deadline, mut values) = (Instant::now() + PATIENCE, Vec::new());
        while values.len() <= MOST_UNREAD
            && let Some(wait) = deadline.checked_duration_since(Instant::now())
        {
            match receiver.recv_timeout(wait) {
                Ok(numbers) => values.extend(numbers),
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => {
                    let is_whole = reader.is_ok_and(|reader| reader.join().unwrap_or(false));
                    return Rest { values, is_whole };
                }
            }
        }
        Rest { values, is_whole: false }
    }

    /// Waits for more bytes, and gives the numbers among them, up to the first word that is none.
    fn numbers(&mut self) -> Result<Vec<Value>, Failure> {
        let text = self.whole_words()?;
        let number = |word| parse_integers(word).map_err(|fault| self.fault = Some(fault)).ok();
        Ok(text.split(is_separator).map_while(number).flatten().collect())
    }

    /// Waits for more bytes, and gives the text up to the last separator among them.
    fn whole_words(&mut self) -> Result<String, Failure> {
        self.receive().map_err(|error| unreadable(&describe(&error)))?;
        let last_separator =
            self.held.iter().rposition(|byte| byte.is_ascii() && is_separator(*byte as char));
        let whole = if self.has_ended { self.held.len() } else { last_separator.map_or(0, |at| at + 1) };
        if self.held.len() > MOST_HELD {
            return Err(unreadable("it holds more than 4 MiB with no separator between numbers"));
        }
        let bytes: Vec<u8> = self.held.drain(..whole).collect();
        decode(&bytes).map(|decoded| decoded.text).map_err(|error| unreadable(&error.to_string()))
    }

    fn receive(&mut self) -> io::Result<()> {
        let mut stdin = io::stdin().lock();
        let arrived = stdin.fill_buf()?;
        let count = arrived.len();
        // UTF-16 cannot be cut at a byte, and comes from files, which end.
        let is_wide =
            arrived.contains(&0) || arrived.starts_with(b"\xff\xfe") || arrived.starts_with(b"\xfe\xff");
        let ends_with_ctrl_z = arrived.trim_ascii_end().ends_with(b"\x1a");
        self.held.extend(arrived);
        stdin.consume(count);
        if is_wide {
            stdin.take(MOST_HELD as u64).read_to_end(&mut self.held)?;
        }
        self.has_ended = count == 0 || is_wide || ends_with_ctrl_z;
        Ok(())
    }
}

/// All of a piped standard input, for a program that reads and was given no other.
pub fn piped_input(loaded: &Loaded, console: &Console) -> Result<Option<Vec<Value>>, Failure> {
    let mut feed = Feed::default();
    if !loaded.reads_input() || loaded.settings.input.is_some() || feed.prompts() {
        return Ok(None);
    }
    let mut input = Vec::new();
    while input.len() <= MOST_HELD {
        match feed.next("", console)? {
            values if values.is_empty() => return Ok(Some(input)),
            values => input.extend(values),
        }
    }
    Err(unreadable(&format!("it holds more than {MOST_HELD} numbers")))
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | '[' | ']')
}

fn unreadable(why: &str) -> Failure {
    Failure::file(format!("cannot read standard input: {why}"))
}
