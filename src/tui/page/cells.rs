//! A frame as rows of styled text, which the page shows as text.

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Cell;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::tui::app::App;

const MODIFIERS: [(Modifier, &str); 5] = [
    (Modifier::BOLD, "bold"),
    (Modifier::DIM, "dim"),
    (Modifier::ITALIC, "italic"),
    (Modifier::UNDERLINED, "underlined"),
    (Modifier::REVERSED, "reversed"),
];

#[derive(Debug, Serialize)]
pub struct Run {
    pub text: String,
    pub classes: String,
    /// The columns to hold it to, since a font may lack it and borrow from a wider one. 0 for ASCII.
    pub width: usize,
}

pub fn rows(app: &mut App, window: Rect) -> Vec<Vec<Run>> {
    app.prepare(window);
    let Ok(mut terminal) = Terminal::new(TestBackend::new(window.width, window.height));
    let Ok(frame) = terminal.draw(|frame| app.draw(frame));
    let buffer = frame.buffer.clone();
    let Ok(cursor) = terminal.get_cursor_position();
    let cursor = app.debugger.as_ref().filter(|debugger| debugger.line.is_some()).map(|_| cursor);
    let row = |y: u16| {
        let (mut runs, mut x) = (Vec::<Run>::new(), 0);
        while let Some(cell) = buffer.cell((x, y)) {
            let (text, classes) = (cell.symbol(), classes(cell, cursor == Some(Position::new(x, y))));
            let width = if text.is_ascii() { 0 } else { text.width() };
            let joins = |last: &&mut Run| {
                last.classes == classes
                    && (last.width + width == 0 || last.text.ends_with(text) && is_line(text))
            };
            match runs.last_mut().filter(joins) {
                Some(last) => {
                    last.text += text;
                    last.width += width;
                }
                None => runs.push(Run { text: text.into(), classes, width }),
            }
            x += width.max(1) as u16;
        }
        runs
    };
    (0..window.height).map(row).collect()
}

/// Every fixed-width font has these.
fn is_line(text: &str) -> bool {
    ["─", "━"].contains(&text)
}

fn classes(cell: &Cell, has_cursor: bool) -> String {
    let colour = (cell.fg != Color::Reset).then(|| cell.fg.to_string().to_lowercase());
    let modifiers = MODIFIERS.iter().filter(|(modifier, _)| cell.modifier.contains(*modifier)).map(|it| it.1);
    colour
        .as_deref()
        .into_iter()
        .chain(modifiers)
        .chain(has_cursor.then_some("cursor"))
        .collect::<Vec<_>>()
        .join(" ")
}
