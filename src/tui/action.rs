//! What a key asks for.

use std::path::PathBuf;

use crate::timeline::Direction;

/// The answer to whatever needs a step, under rules that have none.
pub const NO_STEPS: &str = "These rules have no small steps. Press t for the big-step tree.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Forward,
    Back,
    First,
    Last,
    Over(Direction),
    Out(Direction),
    Change(Direction),
    Continue(Direction),
    ToCursor(Direction),
    Select(Direction),
    Explore,
    Break,
    Why,
    Play,
    Faster,
    Slower,
    Fine,
    Formal,
    Tree,
    Sequence,
    Quiz,
    Edit,
    NextPane,
    PreviousPane,
    Up,
    Down,
    PageUp,
    PageDown,
    Open,
    Maximise,
    Command,
    Help,
    Cancel,
    Interrupt,
    Suspend,
    Quit,
}

/// What the event loop has to do about an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Nothing,
    Redraw,
    Edit(PathBuf),
    /// Only on the page.
    GoToEditor,
    Download {
        name: String,
        text: String,
    },
    Suspend,
    Quit,
}
