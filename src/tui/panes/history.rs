//! A row for each step. Only the rows on the screen are computed.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Page, Room};
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, FAINT, GOOD, MARK, PLAIN, STRONG, Theme};
use crate::tui::wrap::{cell, scroll_to};

#[derive(Default)]
pub struct HistoryView {
    top: u64,
    rows_shown: usize,
    /// How far the selection lies from the current step.
    offset: i64,
}

struct Row {
    rule: String,
    /// Which of several possible steps it was, as in `#2 `.
    choice: String,
    subject: String,
    effect: String,
}

impl HistoryView {
    pub fn follow(&mut self) {
        self.offset = 0;
    }

    pub fn move_selection(&mut self, rows: i64) {
        self.offset = self.offset.saturating_add(rows);
    }

    pub fn selected(&self, session: &Session) -> u64 {
        session.step().saturating_add_signed(self.offset).min(session.visited)
    }

    pub fn step_at(&self, row: usize) -> Option<u64> {
        (row < self.rows_shown).then(|| self.top + row as u64)
    }

    pub(super) fn page(&mut self, session: &mut Session, room: Room) -> Page {
        let (current, selected, last) = (
            session.step(),
            self.selected(session),
            if room.hides_future { session.step() } else { session.visited },
        );
        self.offset = selected as i64 - current as i64;
        self.top = scroll_to(self.top as usize, selected as usize, room.height, last as usize + 1) as u64;
        self.rows_shown = room.height.min((last + 1 - self.top) as usize);
        let rows = self.rows(session, room);

        let theme = room.theme;
        let digits = last.to_string().len() + 1;
        let longest_rule = rows.iter().map(|row| row.rule.width()).max().unwrap_or(0);
        let choice_width = rows.iter().map(|row| row.choice.len()).max().unwrap_or(0);
        let lines = (self.top..).zip(rows).map(|(step, row)| {
            let styled = |text: String, style| Span::styled(text, if step > current { FAINT } else { style });
            // In a narrow pane one long name must not squeeze every row.
            let rule_width = if room.width < 44 { row.rule.width() } else { longest_rule }.max(6);
            let rest = room.width.saturating_sub(digits + rule_width + choice_width + 3);
            let [subject, effect] = subject_and_effect(&row.subject, &row.effect, rest, theme);
            let is_selected = step == selected && (room.is_focused || step != current);
            Line::from(vec![
                Span::styled(if step == current { theme.pointer() } else { " " }, ACCENT),
                Span::styled(format!("{step:>digits$}"), if is_selected { MARK } else { FAINT }),
                styled(format!(" {} ", cell(&row.rule, rule_width, "")), ACCENT),
                styled(cell(&row.choice, choice_width, ""), STRONG),
                styled(subject, if step == current { STRONG } else { PLAIN }),
                styled(effect, GOOD),
            ])
        });
        Page {
            lines: lines.collect(),
            has_more_above: self.top > 0,
            has_more_below: self.top + (room.height as u64) <= last,
        }
    }

    fn rows(&self, session: &mut Session, room: Room) -> Vec<Row> {
        let mut here = session.timeline.at(self.top.saturating_sub(1));
        let start = (self.top == 0).then(|| Row {
            rule: "start".into(),
            choice: String::new(),
            subject: String::new(),
            effect: String::new(),
        });
        let steps = std::iter::from_fn(|| {
            let step = here.step(&session.loaded.source).ok()?;
            let text = |text| room.theme.text(text);
            let rule = text(step.rule.spelled(room.theme.look.ascii));
            let choice = step.choice.map(|number| format!("#{number} ")).unwrap_or_default();
            Some(Row { rule, choice, subject: text(&step.subject), effect: text(&step.effect) })
        });
        start.into_iter().chain(steps).take(self.rows_shown).collect()
    }
}

/// Together they fill `width`, and the effect is the last to be cut.
pub(super) fn subject_and_effect(subject: &str, effect: &str, width: usize, theme: Theme) -> [String; 2] {
    let effect_width = effect.width().min(width.saturating_sub(1));
    let gap = " ".repeat(usize::from(effect_width > 0));
    [
        keeping_value(subject, " is ", width - effect_width - gap.len(), theme.ellipsis()),
        gap + &keeping_value(effect, &theme.text(" ↦ "), effect_width, theme.ellipsis()),
    ]
}

/// As [`cell`], but cuts the expression or name before `sign`, which the program shows too, and not its value.
fn keeping_value(text: &str, sign: &str, width: usize, ellipsis: &str) -> String {
    let only = text.find(sign).filter(|at| text.rfind(sign) == Some(*at));
    match only.map(|at| text.split_at(at)) {
        Some((subject, value)) if text.width() > width && value.width() + ellipsis.width() <= width => {
            cell(subject, width - value.width(), ellipsis) + value
        }
        _ => cell(text, width, ellipsis),
    }
}
