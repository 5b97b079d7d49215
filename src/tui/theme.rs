//! Colours and glyphs. Of the terminal's first eight colours, only those that read on light and dark are used.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};
use ratatui::symbols::border;
use ratatui::text::Span;

use crate::syntax::text::plain_capitals;
use crate::syntax::{Class, Look, printable, to_ascii};

pub const PLAIN: Style = Style::new();
pub const FAINT: Style = Style::new().dim();
pub const STRONG: Style = Style::new().bold();
pub const ACCENT: Style = Style::new().fg(Color::Cyan).bold();
pub const GOOD: Style = Style::new().fg(Color::Green).bold();
pub const BAD: Style = Style::new().fg(Color::Red).bold();
pub const CAUTION: Style = Style::new().fg(Color::Yellow).bold();
pub const MARK: Style = Style::new().reversed();

pub fn of_class(class: Class) -> Style {
    match class {
        Class::Keyword => ACCENT,
        Class::Number => Style::new().fg(Color::Green),
        Class::Comment => FAINT,
        Class::Name | Class::Operator | Class::Punctuation => PLAIN,
    }
}

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// What the debugger runs in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Host {
    Terminal,
    /// It has editors of its own and no files, and cannot be left.
    Page,
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub look: Look,
    pub host: Host,
}

impl Theme {
    pub fn pick(self, glyph: &'static str, ascii: &'static str) -> &'static str {
        if self.look.ascii { ascii } else { glyph }
    }

    /// Any text, made fit for this screen.
    pub fn text(self, text: &str) -> String {
        let text = printable(text);
        if self.look.ascii { to_ascii(&text).into_owned() } else { plain_capitals(&text).into_owned() }
    }

    pub fn span(self, text: impl AsRef<str>, style: Style) -> Span<'static> {
        Span::styled(self.text(text.as_ref()), style)
    }

    pub fn pointer(self) -> &'static str {
        self.pick("▶", ">")
    }

    /// At a possible step that is not the selected one.
    pub fn other_pointer(self) -> &'static str {
        self.pick("▷", "+")
    }

    pub fn ellipsis(self) -> &'static str {
        self.pick("…", "...")
    }

    pub fn border(self, is_focused: bool) -> border::Set<'static> {
        match (self.look.ascii, is_focused) {
            (true, true) => border::Set { horizontal_top: "=", horizontal_bottom: "=", ..ASCII_BORDER },
            (true, false) => ASCII_BORDER,
            (false, true) => border::THICK,
            (false, false) => border::PLAIN,
        }
    }

    /// Takes the colour out of a finished frame, if none is wanted. Nothing is marked by colour alone.
    pub fn finish(self, buffer: &mut Buffer) {
        if !self.look.color {
            buffer.content.iter_mut().for_each(|cell| _ = cell.set_fg(Color::Reset));
        }
    }
}
