//! The derivation sequence as `trace` prints it. It has no border and no marker, so all that is selected can be pasted.

use std::collections::BTreeMap;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::render::{Sequence, text};
use crate::run::{Reach, Schema};
use crate::syntax::Look;
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, FAINT, MARK, PLAIN, STRONG, Theme};
use crate::tui::wrap::{GLUE, wrap};

/// A configuration that has grown by more nodes is cut, since the screen waits while it is laid out.
const MOST_GROWTH: usize = 10_000;
const FRAMES_OF_A_CUT_ROW: usize = 8;

#[derive(Default)]
pub struct SequenceView {
    /// The step at the top, and how many of its lines are above the screen.
    top: u64,
    skipped: usize,
    /// The lines to scroll by before the next frame. `None` while the view has to find the current step.
    pending: Option<i64>,
    /// The lines of the steps on the screen, since a whole configuration can be slow to make.
    rows: BTreeMap<u64, Vec<Line<'static>>>,
    width: u16,
    lines: Vec<Line<'static>>,
}

impl SequenceView {
    pub fn follow(&mut self) {
        self.pending = None;
        self.rows.clear();
    }

    pub fn scroll(&mut self, lines: i64) {
        self.pending = Some(self.pending.unwrap_or(0).saturating_add(lines));
    }

    pub(super) fn prepare(&mut self, session: &mut Session, area: Rect, theme: Theme) {
        if std::mem::replace(&mut self.width, area.width) != area.width {
            self.rows.clear();
        }
        let (current, last, height) = (session.step(), session.last_known(), usize::from(area.height));
        let Self { top, skipped, pending, rows, .. } = self;
        let mut height_of = |step| rows.entry(step).or_insert_with(|| row(session, step, area, theme)).len();
        *top = (*top).min(last);
        match pending.replace(0) {
            None => {
                let (mut first, mut used) = (current, height_of(current));
                while first > *top && used + height_of(first - 1) <= height {
                    first -= 1;
                    used += height_of(first);
                }
                (*top, *skipped) = (first, 0);
            }
            // A long way is counted in steps, so that those on the way are never made.
            Some(lines) if lines.unsigned_abs() > 2 * height as u64 => {
                (*top, *skipped) = (top.saturating_add_signed(lines).min(last), 0);
            }
            Some(lines) => (*top, *skipped) = moved(*top, *skipped as i64 + lines, last, &mut height_of),
        }
        let (mut below, mut filled) = (*top, -(*skipped as i64));
        while below <= last && filled < height as i64 {
            filled += height_of(below) as i64;
            below += 1;
        }
        let spare = (height as i64 - filled).max(0);
        (*top, *skipped) = moved(*top, *skipped as i64 - spare, last, &mut height_of);
        rows.retain(|step, _| (*top..below).contains(step));
        self.lines = rows.values().flatten().skip(*skipped).take(height).cloned().collect();
    }

    pub(super) fn draw(&self, frame: &mut Frame, area: Rect) {
        self.lines.iter().zip(area.rows()).for_each(|(line, row)| frame.render_widget(line, row));
    }
}

/// The step and the line of it that lie so many lines below the first of `step`.
fn moved(mut step: u64, mut lines: i64, last: u64, mut height_of: impl FnMut(u64) -> usize) -> (u64, usize) {
    while lines < 0 && step > 0 {
        step -= 1;
        lines += height_of(step) as i64;
    }
    while step < last && lines >= height_of(step) as i64 {
        lines -= height_of(step) as i64;
        step += 1;
    }
    (step, (lines.max(0) as usize).min(height_of(step).saturating_sub(1)))
}

/// One configuration, and after the one that settles it, how the run comes out.
fn row(session: &mut Session, step: u64, area: Rect, theme: Theme) -> Vec<Line<'static>> {
    let Some(mut row) = Sequence::new(&mut session.timeline, step..=step).next() else { return Vec::new() };
    if row.about.has_free_forms
        && let here = session.timeline.at(step)
        && here.growth() > MOST_GROWTH
    {
        row.shown = here.show(Reach::Frames(FRAMES_OF_A_CUT_ROW), None);
    }
    let (rules, last) = (Schema::list(&row.rules, theme.look.ascii), session.last_known());
    let mut printed = Vec::new();
    // Writing to memory cannot fail.
    _ = text::write_rows(&mut printed, [row].into_iter(), last, Look { color: false, ..theme.look });
    let printed = theme.text(String::from_utf8_lossy(&printed).trim_end());
    let digits = last.to_string().len();
    let (number, rest) = printed.split_at_checked(digits).unwrap_or(("", &printed));
    let (configuration, remarks) =
        rest.split_at(rest.rfind(&rules).filter(|_| step > 0).unwrap_or(rest.len()));
    let maps_to = theme.text(" ↦ ");
    let is_current = step == session.step();
    let spans = vec![
        Span::styled(number.to_owned(), if is_current { MARK } else { FAINT }),
        Span::styled(
            configuration.replace(&maps_to, &maps_to.replace(' ', GLUE)),
            if is_current { STRONG } else { PLAIN },
        ),
        Span::styled(remarks.replace(' ', GLUE), ACCENT.not_bold()),
    ];
    let mut lines = wrap(spans, area.width.into(), digits + 4 + theme.text(&session.about().arrow).width());
    if let Some(end) = session.timeline.end().filter(|end| end.step == step)
        && let Some(why) = end.halt.explain()
    {
        let verdict = theme.span(format!("{}: {}", end.halt.outcome().id(), why.reason), FAINT);
        for mut line in wrap(vec![verdict], usize::from(area.width).saturating_sub(3), 0) {
            line.spans.insert(0, Span::styled("// ", FAINT));
            lines.push(line);
        }
    }
    lines
}
