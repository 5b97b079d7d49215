//! The one table of keys. The help and the footer are made from it.

use super::action::Action;
use super::input::{KeyCode, KeyEvent};
use super::theme::Host;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Code(KeyCode),
}

pub struct Binding {
    pub action: Action,
    pub keys: &'static [Key],
    /// The word for it in the footer.
    pub hint: &'static str,
    pub help: &'static str,
}

const fn bind(action: Action, keys: &'static [Key], hint: &'static str, help: &'static str) -> Binding {
    Binding { action, keys, hint, help }
}

use crate::timeline::Direction::{Backward as Behind, Forward as Ahead};
use Action::*;
use Key::{Char, Code, Ctrl};

#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Binding])] = &[
    ("Move through the run", &[
        bind(Forward, &[Code(KeyCode::Right), Char('l'), Char(' ')], "step", "One step forward. A count repeats a motion: 50l"),
        bind(Back, &[Code(KeyCode::Left), Char('h')], "back", "One step back"),
        bind(First, &[Char('g'), Code(KeyCode::Home)], "start", "First configuration"),
        bind(Last, &[Char('G'), Code(KeyCode::End)], "end", "Last configuration, or the first repeat"),
        bind(Over(Ahead), &[Char('n')], "over", "Over the current statement: a whole loop or call"),
        bind(Over(Behind), &[Char('N')], "back over", "Back over the statement before"),
        bind(Out(Ahead), &[Char('o')], "out", "Out of the current loop body, block or call"),
        bind(Out(Behind), &[Char('O')], "back out", "Back to just before it began"),
        bind(Change(Ahead), &[Char(']')], "next change", "Next step that changes the state"),
        bind(Change(Behind), &[Char('[')], "last change", "Previous step that changed the state"),
        bind(Continue(Ahead), &[Char('c')], "continue", "Continue to a breakpoint or watchpoint"),
        bind(Continue(Behind), &[Char('C')], "continue back", "Continue backward to one"),
        bind(ToCursor(Ahead), &[Char('r')], "run to line", "Run to the line under the cursor"),
        bind(ToCursor(Behind), &[Char('R')], "back to line", "Run backward to that line"),
        bind(Play, &[Char('p')], "play", "Play or pause"),
        bind(Faster, &[Char('+'), Char('=')], "faster", "Play faster"),
        bind(Slower, &[Char('-')], "slower", "Play slower"),
    ]),
    ("Where there are several possible steps", &[
        bind(Select(Ahead), &[Char('s')], "other step", "Select the next possible step. 3s selects #3"),
        bind(Select(Behind), &[Char('S')], "other step", "Select the previous one"),
        bind(Explore, &[Char('x')], "all ends", "Explore every run and list the ends. Enter follows one"),
    ]),
    ("Look closer", &[
        bind(Break, &[Char('b')], "break", "Breakpoint on the cursor's line. In State, watch the variable"),
        bind(Why, &[Char('w')], "why", "Go to the step that gave the selected variable its value"),
        bind(Tree, &[Char('t')], "tree", "The big-step tree. Right and Left fold it, and Enter goes to a step"),
        bind(Sequence, &[Char('d')], "sequence", "The derivation sequence, as text to select and copy"),
        bind(Quiz, &[Char('z')], "quiz", "Quiz: predict each step before it is shown"),
        bind(Fine, &[Char('f')], "fine", "Expression steps on or off"),
        bind(Formal, &[Char('v')], "formal", "The state as the rules write it, or as a list"),
        bind(Edit, &[Char('e')], "edit", "Edit the program, then reload it"),
    ]),
    ("Panes", &[
        bind(NextPane, &[Code(KeyCode::Tab)], "pane", "Focus the next pane"),
        bind(PreviousPane, &[Code(KeyCode::BackTab)], "pane", "Focus the previous pane"),
        bind(Up, &[Code(KeyCode::Up), Char('k')], "up", "Move up in the pane"),
        bind(Down, &[Code(KeyCode::Down), Char('j')], "down", "Move down in the pane"),
        bind(PageUp, &[Code(KeyCode::PageUp)], "page up", "Move up a page"),
        bind(PageDown, &[Code(KeyCode::PageDown)], "page down", "Move down a page"),
        bind(Open, &[Code(KeyCode::Enter)], "open", "Go to the selected step, or open the selected value"),
        bind(Maximise, &[Char('m')], "maximise", "Maximise the pane, or restore it"),
    ]),
    ("Everywhere", &[
        bind(Command, &[Char(':')], "command", "Type a command. Tab completes, Up recalls"),
        bind(Help, &[Char('?')], "help", "This help"),
        bind(Cancel, &[Code(KeyCode::Esc)], "cancel", "Cancel, or stop a long motion where it is"),
        bind(Interrupt, &[Ctrl('c')], "stop", "Stop a long motion, and otherwise quit"),
        bind(Suspend, &[Ctrl('z')], "suspend", "Suspend to the shell"),
        bind(Quit, &[Char('q')], "quit", "Quit"),
    ]),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|(_, bindings)| *bindings)
}

pub fn action_of(event: KeyEvent) -> Option<Action> {
    let key = match event.code {
        KeyCode::Char(letter) if event.has_control => Ctrl(letter),
        KeyCode::Char(letter) => Char(letter),
        code => Code(code),
    };
    bindings().find(|binding| binding.keys.contains(&key)).map(|binding| binding.action)
}

impl Binding {
    pub fn works_in(&self, host: Host) -> bool {
        host == Host::Terminal || !matches!(self.action, Quit | Suspend | Interrupt)
    }
}

pub fn binding_of(action: Action) -> Option<&'static Binding> {
    bindings().find(|binding| binding.action == action)
}

impl Key {
    pub fn label(self, ascii: bool) -> String {
        let named = |symbol: &str, word: &str| if ascii { word } else { symbol }.to_owned();
        match self {
            Char(' ') => "Space".into(),
            Char(letter) => letter.into(),
            Ctrl(letter) => format!("Ctrl-{}", letter.to_ascii_uppercase()),
            Code(KeyCode::Right) => named("→", "Right"),
            Code(KeyCode::Left) => named("←", "Left"),
            Code(KeyCode::Up) => named("↑", "Up"),
            Code(KeyCode::Down) => named("↓", "Down"),
            Code(KeyCode::BackTab) => "Shift-Tab".into(),
            Code(KeyCode::PageUp) => "PgUp".into(),
            Code(KeyCode::PageDown) => "PgDn".into(),
            Code(code) => format!("{code:?}"),
        }
    }
}
