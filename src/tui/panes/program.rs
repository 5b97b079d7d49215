//! The source as it was typed, with the current statement marked and those of other possible steps underlined.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span as Text};
use unicode_width::UnicodeWidthStr;

use super::{Page, Room};
use crate::syntax::Class;
use crate::syntax::term::Span;
use crate::tui::breakpoints::Breakpoints;
use crate::tui::session::Session;
use crate::tui::theme::{self, ACCENT, BAD, FAINT, MARK, PLAIN, STRONG, Theme};
use crate::tui::wrap::scroll_to;

/// One row of the screen: a line of the source, or part of a long one.
struct Row {
    line: usize,
    bytes: Range<usize>,
    is_continued: bool,
}

#[derive(Default)]
pub struct ProgramView {
    colours: Vec<(Span, Class)>,
    rows: Vec<Row>,
    width: usize,
    top: usize,
    cursor: usize,
    /// The cursor has been moved away from the current statement.
    pub is_detached: bool,
}

/// About how many rows the whole program needs in a window this wide.
pub fn rows_wanted(session: &Session, window_width: u16) -> usize {
    let width = usize::from(window_width) * 3 / 5 - 10;
    session
        .loaded
        .source
        .text
        .trim_end()
        .lines()
        .take(200)
        .map(|line| 1 + line.chars().take(9999).count() / width)
        .sum()
}

fn shown(letter: char, theme: Theme) -> String {
    if letter == '\t' { "    ".into() } else { theme.text(letter.encode_utf8(&mut [0; 4])) }
}

impl ProgramView {
    pub fn follow(&mut self) {
        self.is_detached = false;
    }

    pub fn move_cursor(&mut self, rows: i64) {
        self.cursor = self.cursor.saturating_add_signed(rows as isize).min(self.rows.len().saturating_sub(1));
        self.is_detached = true;
    }

    pub fn cursor_line(&self) -> usize {
        self.rows.get(self.cursor).map_or(1, |row| row.line)
    }

    pub fn click(&mut self, row: usize) {
        self.cursor = self.top;
        self.move_cursor(row as i64);
    }

    pub(super) fn page(&mut self, session: &Session, breakpoints: &Breakpoints, room: Room) -> Page {
        let source = &session.loaded.source;
        let digits = source.line_count().to_string().len();
        let width = room.width.saturating_sub(digits + 4).max(4);
        if self.rows.is_empty() {
            self.colours = session.loaded.semantics.highlight(source);
        }
        if self.width != width {
            (self.width, self.rows) = (width, break_into_rows(&source.text, width, room.theme));
        }
        let marks = session
            .here
            .spans()
            .filter(|_| !session.lacks_chosen_step())
            .map(|(statement, detail)| (statement, if room.hides_future { statement } else { detail }));
        let others = session.fork().filter(|_| !room.hides_future).into_iter().flat_map(|fork| {
            fork.branches
                .iter()
                .filter(|it| Some(it.number) != fork.choice.taken)
                .filter_map(|it| it.step.span)
        });
        let others: Vec<Span> = others.collect();
        let row_of =
            |byte: u32| self.rows.partition_point(|row| row.bytes.start <= byte as usize).saturating_sub(1);
        let current = marks.map(|(_, detail)| row_of(detail.start));
        self.cursor = current.filter(|_| !self.is_detached).unwrap_or(self.cursor).min(self.rows.len() - 1);
        self.top = scroll_to(self.top, self.cursor, room.height, self.rows.len());

        let visible = self.rows.iter().enumerate().skip(self.top).take(room.height);
        let lines = visible.map(|(index, row)| {
            let is_in_statement = marks.is_some_and(|(statement, _)| {
                (statement.start as usize) < row.bytes.end && row.bytes.start < statement.end as usize
            });
            let pointer = match current == Some(index) {
                true => room.theme.pointer(),
                false if others.iter().any(|other| row_of(other.start) == index) => {
                    room.theme.other_pointer()
                }
                false if is_in_statement => room.theme.pick("│", "|"),
                false => " ",
            };
            let number = if row.is_continued { String::new() } else { row.line.to_string() };
            let has_cursor = index == self.cursor && self.is_detached;
            let mut spans = vec![
                match breakpoints.on_line(row.line).filter(|_| !row.is_continued) {
                    Some(false) => Text::styled(room.theme.pick("●", "*"), BAD),
                    Some(true) => Text::styled(room.theme.pick("◆", "?"), BAD),
                    None => Text::raw(" "),
                },
                Text::styled(pointer, ACCENT),
                Text::styled(format!(" {number:>digits$} "), if has_cursor { MARK } else { FAINT }),
            ];
            spans.extend(self.text_of(row, &source.text, marks, &others, room.theme));
            Line::from(spans)
        });
        Page {
            lines: lines.collect(),
            has_more_above: self.top > 0,
            has_more_below: self.top + room.height < self.rows.len(),
        }
    }

    fn text_of(
        &self,
        row: &Row,
        text: &str,
        marks: Option<(Span, Span)>,
        others: &[Span],
        theme: Theme,
    ) -> Vec<Text<'static>> {
        let row_text = &text[row.bytes.clone()];
        let indent_end = row.bytes.end - row_text.trim_start().len();
        let mut spans: Vec<Text> = Vec::new();
        for (offset, letter) in row_text.char_indices() {
            let byte = row.bytes.start + offset;
            let style = self.style_at(byte, marks.filter(|_| byte >= indent_end));
            let is_in_other = byte >= indent_end && others.iter().any(|other| other.range().contains(&byte));
            let style = if is_in_other && style != MARK { style.underlined() } else { style };
            match spans.last_mut() {
                Some(last) if last.style == style => last.content.to_mut().push_str(&shown(letter, theme)),
                _ => spans.push(Text::styled(shown(letter, theme), style)),
            }
        }
        spans
    }

    fn style_at(&self, byte: usize, marks: Option<(Span, Span)>) -> Style {
        let token = self.colours.get(self.colours.partition_point(|(span, _)| span.end as usize <= byte));
        let class = token.filter(|(span, _)| span.range().contains(&byte)).map(|(_, class)| *class);
        let colour = class.map_or(PLAIN, theme::of_class);
        match marks {
            Some((_, detail)) if detail.range().contains(&byte) => MARK,
            Some((statement, _)) if statement.range().contains(&byte) => colour.patch(STRONG),
            _ => colour,
        }
    }
}

/// Breaks long lines after a space where there is one. There is always at least one row.
fn break_into_rows(text: &str, width: usize, theme: Theme) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut line_start = 0;
    for (index, line) in text.trim_end().split('\n').enumerate() {
        let (mut start, mut used, mut space) = (line_start, 0, None);
        for (offset, letter) in line.char_indices() {
            let byte = line_start + offset;
            let columns =
                if letter.is_ascii_graphic() || letter == ' ' { 1 } else { shown(letter, theme).width() };
            if used + columns > width && byte > start && letter != ' ' {
                let (end, used_before) = space.take().unwrap_or((byte, used));
                rows.push(Row { line: index + 1, bytes: start..end, is_continued: start > line_start });
                (start, used) = (end, used - used_before);
            }
            used += columns;
            if letter == ' ' && used > width / 2 {
                space = Some((byte + 1, used));
            }
        }
        rows.push(Row {
            line: index + 1,
            bytes: start..line_start + line.len(),
            is_continued: start > line_start,
        });
        line_start += line.len() + 1;
    }
    rows
}
