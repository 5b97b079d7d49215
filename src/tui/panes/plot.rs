//! A variable over the whole run, in one row of bars.

use ratatui::text::Span;

use crate::run::Key;
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, FAINT, Theme};

/// What is still to come is faint.
pub(super) fn plot(session: &Session, variable: Key, width: usize, theme: Theme) -> Vec<Span<'static>> {
    let Some(samples) = session.timeline.samples() else { return Vec::new() };
    let last = session.last_known();
    let columns = (width as u64).min(last + 1).max(2);
    let steps =
        (0..columns).map(|column| (u128::from(last) * u128::from(column) / u128::from(columns - 1)) as u64);
    let points: Vec<(u64, Option<f64>)> =
        steps.map(|step| (step - step % samples.stride(), samples.at(step, variable))).collect();
    let sizes = || points.iter().filter_map(|(_, size)| *size);
    let (low, high) = (sizes().fold(0.0, f64::min), sizes().fold(0.0, f64::max));
    let bars: Vec<char> = theme.pick("▁▂▃▄▅▆▇", "_.-=+*#").chars().collect();
    let bar = |size: f64| {
        bars[if high > low {
            ((size - low) / (high - low) * (bars.len() - 1) as f64).round() as usize
        } else {
            0
        }]
    };
    let part = |is_past: bool| -> String {
        points
            .iter()
            .filter(|(step, _)| (*step <= session.step()) == is_past)
            .map(|(_, size)| size.map_or(' ', bar))
            .collect()
    };
    vec![Span::styled(part(true), ACCENT.not_bold()), Span::styled(part(false), FAINT)]
}
