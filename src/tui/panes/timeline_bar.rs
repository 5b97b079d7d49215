//! The bar that shows where this step lies in the run.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::tui::debugger::Debugger;
use crate::tui::theme::{ACCENT, FAINT};

/// The column of the last step. A margin is left on each side, and room for the sign of an open end.
fn last_column(area: Rect) -> u64 {
    u64::from(area.width.saturating_sub(4).max(1))
}

pub fn step_on_bar(area: Rect, x: u16, extent: u64) -> u64 {
    let (column, last) = (u64::from(x.saturating_sub(area.x + 1)), last_column(area));
    ((u128::from(column.min(last)) * u128::from(extent) + u128::from(last / 2)) / u128::from(last)) as u64
}

pub fn line(debugger: &Debugger) -> Line<'static> {
    let (session, theme) = (&debugger.session, debugger.theme);
    let step = debugger.job.as_ref().map_or(session.step(), |job| job.position(session));
    let last = last_column(debugger.areas.timeline);
    let column =
        (u128::from(step) * u128::from(last) / u128::from(session.extent().max(step).max(1))) as usize;
    let is_open = session.timeline.end().is_none() || session.timeline.repeat().is_some();
    let open_end = if is_open { theme.pick("…", "?") } else { "" };
    Line::from(vec![
        Span::styled(format!(" {}{}", theme.pick("━", "=").repeat(column), theme.pick("●", "O")), ACCENT),
        Span::styled(format!("{}{open_end}", theme.pick("─", "-").repeat(last as usize - column)), FAINT),
    ])
}
