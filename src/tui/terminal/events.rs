//! Waits for keys, clicks and resizes.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};

use super::screen::is_dead;
use super::windows_keys::WindowsKeys;
use crate::tui::input::{self, Gesture};

/// The keys of a paste come closer together than this, and those of a typist do not.
const PAUSE: Duration = Duration::from_millis(5);
const GLANCE: Duration = Duration::from_micros(100);

#[derive(Default)]
pub struct Events {
    windows_keys: WindowsKeys,
    waiting: VecDeque<Event>,
}

impl Events {
    pub fn next(&mut self, patience: Duration, is_typing: bool) -> io::Result<Option<input::Event>> {
        Ok(self.next_of_terminal(patience, is_typing)?.and_then(translated))
    }

    fn next_of_terminal(&mut self, patience: Duration, is_typing: bool) -> io::Result<Option<Event>> {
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

/// `None` for what the debugger makes nothing of.
fn translated(event: Event) -> Option<input::Event> {
    Some(match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => input::Event::Key(input::KeyEvent {
            code: code_of(key.code),
            has_control: key.modifiers.contains(KeyModifiers::CONTROL),
            has_alt: key.modifiers.intersects(KeyModifiers::ALT | KeyModifiers::META),
        }),
        Event::Mouse(mouse) => {
            let gesture = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => Gesture::Press,
                MouseEventKind::Drag(MouseButton::Left) => Gesture::Drag,
                MouseEventKind::ScrollUp => Gesture::ScrollUp,
                MouseEventKind::ScrollDown => Gesture::ScrollDown,
                _ => return None,
            };
            input::Event::Mouse(input::MouseEvent { gesture, column: mouse.column, row: mouse.row })
        }
        Event::Paste(text) => input::Event::Paste(text),
        Event::Resize(..) => input::Event::Resize,
        _ => return None,
    })
}

fn code_of(code: KeyCode) -> input::KeyCode {
    use input::KeyCode::*;
    match code {
        KeyCode::Char(letter) => Char(letter),
        KeyCode::Enter => Enter,
        KeyCode::Esc => Esc,
        KeyCode::Tab => Tab,
        KeyCode::BackTab => BackTab,
        KeyCode::Backspace => Backspace,
        KeyCode::Delete => Delete,
        KeyCode::Left => Left,
        KeyCode::Right => Right,
        KeyCode::Up => Up,
        KeyCode::Down => Down,
        KeyCode::Home => Home,
        KeyCode::End => End,
        KeyCode::PageUp => PageUp,
        KeyCode::PageDown => PageDown,
        _ => Other,
    }
}
