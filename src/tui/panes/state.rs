//! The variables by scope, the input and output, and the active calls.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::plot::plot;
use super::{Page, Reader, Room};
use crate::run::Variable;
use crate::syntax::language::Language;
use crate::syntax::text::counted;
use crate::syntax::value::Value;
use crate::tui::breakpoints::Breakpoints;
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, BAD, FAINT, GOOD, MARK, PLAIN, STRONG, Theme};
use crate::tui::wrap::{cell, scroll_to, wrap};

/// The deepest calls that are listed. The others are counted.
const MOST_CALLS: usize = 200;

enum Row<'a> {
    Variable(Variable),
    Input,
    Output,
    /// An expression, and its value here.
    Display(&'a str, String),
    Call(String),
    Remark(String),
}

impl Row<'_> {
    /// The label, behind a bar for each scope that it lies in.
    fn heading(&self, outermost: u32) -> String {
        let depth =
            if let Self::Variable(variable) = self { variable.level.saturating_sub(outermost) } else { 0 };
        format!("{}{}{}", "|".repeat(depth.min(4) as usize), if depth > 0 { " " } else { "" }, self.label())
    }

    fn label(&self) -> &str {
        match self {
            Self::Variable(variable) => &variable.name,
            Self::Display(expression, _) => expression,
            Self::Input => "input",
            Self::Output => "output",
            Self::Call(_) | Self::Remark(_) => "",
        }
    }
}

#[derive(Clone, Default)]
pub struct StateView {
    top: usize,
    /// The selection goes by name, so that it outlasts steps at which the variable does not exist.
    selected_name: Option<String>,
    selected_row: usize,
    /// The row that is selected in its place while that one is out of sight.
    stand_in: Option<usize>,
    is_moved: bool,
    is_following: bool,
}

fn rows(session: &Session) -> Vec<Row<'_>> {
    let mut rows: Vec<Row> = session.here.variables().into_iter().map(Row::Variable).collect();
    if rows.is_empty() {
        rows.push(Row::Remark("No variables".into()));
    }
    rows.extend(session.displays.iter().map(|display| {
        let value = session.here.value_of(display).map(|value| value.abridged(session.about().spelling));
        Row::Display(&display.text, value.unwrap_or_else(|_| "(stuck here)".into()))
    }));
    if session.here.uses_streams() {
        rows.extend([Row::Input, Row::Output]);
    }
    let (depth, calls) = session.here.active_calls(MOST_CALLS);
    rows.extend((depth > 0).then(|| Row::Remark(counted(depth, "active call"))));
    rows.extend(calls.into_iter().map(Row::Call));
    rows.extend((depth > MOST_CALLS).then(|| Row::Remark(format!("and {} more", depth - MOST_CALLS))));
    rows
}

impl StateView {
    pub fn follow(&mut self) {
        self.is_following = true;
    }

    pub fn move_selection(&mut self, rows: i64) {
        self.selected_row = self.selected_row.saturating_add_signed(rows as isize);
        (self.is_moved, self.is_following, self.stand_in) = (true, false, None);
    }

    pub fn click(&mut self, row: usize) {
        self.selected_row = self.top;
        self.move_selection(row as i64);
    }

    fn selection(&self, rows: &[Row]) -> usize {
        let is_it = |row: &Row| Some(row.label()) == self.selected_name.as_deref();
        match rows.get(self.selected_row) {
            Some(row) if self.is_moved || is_it(row) => self.selected_row,
            _ => rows
                .iter()
                .rposition(is_it)
                .filter(|_| !self.is_moved)
                .unwrap_or(self.selected_row.min(rows.len() - 1)),
        }
    }

    pub fn selected_variable(&self, session: &Session) -> Option<Variable> {
        let rows = rows(session);
        let row = rows.get(self.stand_in.unwrap_or_else(|| self.selection(&rows)))?;
        if let Row::Variable(variable) = row { Some(variable.clone()) } else { None }
    }

    /// The selected value in full.
    pub fn open(&self, session: &Session, theme: Theme) -> Option<Reader> {
        let (rows, here) = (rows(session), &session.here);
        let row = &rows[self.selection(&rows)];
        let spell = |value: &Value| value.spell(session.about().spelling);
        let (title, text) = match row {
            Row::Variable(Variable { name, value: value @ Value::Big(_), .. }) => {
                let text = spell(value);
                (format!("{name}, {} digits", text.trim_start_matches('-').len()), text)
            }
            Row::Variable(variable) => (variable.name.to_owned(), spell(&variable.value)),
            Row::Input => (
                "Unread input".into(),
                here.unread_input().take(10_000).map(spell).collect::<Vec<_>>().join(" "),
            ),
            Row::Output => {
                let title =
                    format!("Output, the last {} of {}", here.recent_output().len(), here.counts().written);
                (title, here.recent_output().iter().map(spell).collect::<Vec<_>>().join(" "))
            }
            Row::Display(expression, value) => (expression.to_string(), value.clone()),
            Row::Call(call) => ("Active call".into(), call.clone()),
            Row::Remark(_) => return None,
        };
        Some(Reader::text(title, &text, theme))
    }

    pub(super) fn page(&mut self, session: &Session, breakpoints: &Breakpoints, room: Room) -> Page {
        let rows = rows(session);
        if let Some(row) = self.stand_in.filter(|_| room.is_focused) {
            (self.selected_row, self.is_moved) = (row, true);
        }
        self.selected_row = self.selection(&rows);
        if std::mem::take(&mut self.is_moved) || self.selected_name.is_none() {
            self.selected_name =
                Some(rows[self.selected_row].label().to_owned()).filter(|name| !name.is_empty());
        }
        let changed = rows
            .iter()
            .position(|row| matches!(row, Row::Variable(found) if old_value(session, found).is_some()));
        let anchor = if self.is_following && !room.is_focused { changed } else { Some(self.selected_row) };
        self.top = anchor.map_or(self.top, |row| scroll_to(self.top, row, room.height, rows.len()));
        self.top = self.top.min(rows.len().saturating_sub(room.height));
        let is_in_sight = (self.top..self.top + room.height).contains(&self.selected_row);
        self.stand_in = (!is_in_sight).then(|| anchor.unwrap_or(self.top));
        let selected = self.stand_in.unwrap_or(self.selected_row);

        let outermost = if let Row::Variable(first) = &rows[0] { first.level } else { 0 };
        let visible = &rows[self.top..rows.len().min(self.top + room.height)];
        let name_width = visible
            .iter()
            .map(|row| room.theme.text(&row.heading(outermost)).width())
            .max()
            .unwrap_or(0)
            .min(room.width * 2 / 3);
        let lines = (self.top..).zip(visible).map(|(index, row)| {
            let style = match row {
                _ if index == selected && room.is_focused => MARK,
                Row::Variable(variable) if variable.is_shadowed => FAINT,
                Row::Variable(_) if index == selected => STRONG.underlined(),
                Row::Variable(_) => STRONG,
                _ => ACCENT,
            };
            let name = Span::styled(
                cell(&room.theme.text(&row.heading(outermost)), name_width, room.theme.ellipsis()),
                style,
            );
            let rest = Room { width: room.width.saturating_sub(name_width), ..room };
            match row {
                Row::Variable(variable) => {
                    let mut line = Line::from([vec![name], value_of(session, variable, rest)].concat());
                    if breakpoints.watches(&variable.name) {
                        line.push_span(Span::styled(room.theme.pick(" ●", " *"), BAD));
                    }
                    let free = room.width.saturating_sub(line.width());
                    let plot_width = (room.width * 3 / 10).min(32).min(free.saturating_sub(1));
                    if plot_width >= 3 && !room.hides_future {
                        line.push_span(" ".repeat(free - plot_width));
                        line.extend(plot(session, variable.key, plot_width, room.theme));
                    }
                    line
                }
                Row::Display(_, value) => {
                    Line::from(vec![name, Span::styled(" is ", FAINT), room.theme.span(value, PLAIN)])
                }
                Row::Input | Row::Output => {
                    Line::from(vec![name, stream(session, matches!(row, Row::Output), rest)])
                }
                Row::Call(call) => {
                    let call = room.theme.text(call);
                    let call = cell(&call, call.width().min(room.width), room.theme.ellipsis());
                    Line::from(Span::styled(call, style.not_bold()))
                }
                Row::Remark(remark) => Line::styled(remark.clone(), FAINT),
            }
        });
        Page {
            lines: lines.collect(),
            has_more_above: self.top > 0,
            has_more_below: self.top + room.height < rows.len(),
        }
    }
}

pub(super) fn formal_lines(session: &Session, room: Room, top: usize) -> Vec<Line<'static>> {
    let entries =
        session.here.formal_state((top + room.height).saturating_mul(4).min(2_000), room.theme.look.ascii);
    entries.iter().flat_map(|entry| wrap(vec![room.theme.span(entry, PLAIN)], room.width, 2)).collect()
}

/// What the variable held before, if the last step gave it its value.
fn old_value<'a>(session: &'a Session, variable: &Variable) -> Option<&'a Value> {
    let changes = &session.arrival.as_ref()?.changes;
    changes.iter().find(|change| change.key.series == variable.key.series).map(|change| &change.old)
}

/// A number with its middle left out, to fit `width`.
fn squeezed(value: &Value, language: Language, width: usize, theme: Theme) -> String {
    let text = value.spell_ends(language, width);
    let kept = width.saturating_sub(theme.ellipsis().width());
    if text.len() <= width.max(4) || !text.is_ascii() {
        return text;
    }
    format!("{}{}{}", &text[..kept.div_ceil(2)], theme.ellipsis(), &text[text.len() - kept / 2..])
}

fn value_of(session: &Session, variable: &Variable, room: Room) -> Vec<Span<'static>> {
    let theme = room.theme;
    let spell = |value: &Value, width| squeezed(value, session.about().spelling, width, theme);
    let arrow = theme.text(" ↦ ");
    let width = room.width.saturating_sub(arrow.width());
    let old = old_value(session, variable);
    let value = spell(&variable.value, if old.is_some() { width * 3 / 5 } else { width });
    let (style, remark) = match old {
        _ if variable.is_shadowed => (FAINT, "  shadowed".to_owned()),
        Some(Value::Unbound) => (GOOD, "  new".to_owned()),
        Some(old) => (GOOD, format!("  was {}", spell(old, width.saturating_sub(value.width() + 6)))),
        None => (
            PLAIN,
            variable.declared_type.map(|declared| format!("  {}", declared.keyword())).unwrap_or_default(),
        ),
    };
    vec![Span::styled(arrow, FAINT), Span::styled(value, style), Span::styled(remark, FAINT)]
}

/// The input from its front, or the output up to its end.
fn stream(session: &Session, is_output: bool, room: Room) -> Span<'static> {
    let (here, theme) = (&session.here, room.theme);
    let (values, total): (Vec<Value>, usize) = if is_output {
        (here.recent_output().into_iter().rev().collect(), here.counts().written)
    } else {
        (
            here.unread_input().take(room.width).cloned().collect(),
            here.outside().input.len() - here.counts().read,
        )
    };
    let mut left = room.width.saturating_sub(3 + theme.ellipsis().width());
    let texts = values.iter().map(|value| squeezed(value, session.about().spelling, room.width / 2, theme));
    let mut shown: Vec<String> = texts
        .take_while(|text| left.checked_sub(text.width() + 1).map(|rest| left = rest).is_some())
        .collect();
    shown.extend((shown.len() < total).then(|| theme.ellipsis().to_owned()));
    if is_output {
        shown.reverse();
    }
    let is_fresh = is_output && session.arrival.as_ref().is_some_and(|step| !step.transfers.wrote.is_empty());
    match total {
        0 => Span::styled("  empty", FAINT),
        _ => Span::styled(format!("  {}", shown.join(" ")), if is_fresh { GOOD } else { PLAIN }),
    }
}
