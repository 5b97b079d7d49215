//! Keys, clicks and pastes, as a terminal or a browser hands them over.

use serde::Deserialize;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub enum Event {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Paste(String),
    Resize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct KeyEvent {
    pub code: KeyCode,
    pub has_control: bool,
    pub has_alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum KeyCode {
    Char(char),
    Enter,
    Esc,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub struct MouseEvent {
    pub gesture: Gesture,
    pub column: u16,
    pub row: u16,
}

/// Of the left button, or the wheel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Gesture {
    Press,
    Drag,
    ScrollUp,
    ScrollDown,
}

impl From<KeyCode> for KeyEvent {
    fn from(code: KeyCode) -> Self {
        Self { code, has_control: false, has_alt: false }
    }
}
