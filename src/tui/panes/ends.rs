//! The ends of all the runs, and more about the selected one. Only the rows on the screen are computed.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::header::outcome_in_words;
use super::{Page, Room};
use crate::run::{Outcome, Part, Reach, Reached};
use crate::syntax::text::counted;
use crate::tui::ends::Ends;
use crate::tui::theme::{ACCENT, FAINT, GOOD, MARK, PLAIN, STRONG};
use crate::tui::wrap::{cell, scroll_to, wrap};

/// Of an end's variables, of its output, and of its choices.
const MOST_VALUES: usize = 60;

pub(super) fn list(ends: &mut Ends, room: Room) -> Page {
    let theme = room.theme;
    let mut lines = wrap(vec![theme.span(&ends.summary, STRONG)], room.width, 0);
    lines.extend((room.height > lines.len() + 4).then(Line::default));
    let (count, height) = (ends.exploration.end_count(), room.height.saturating_sub(lines.len()).max(1));
    (ends.heading_rows, ends.top) = (lines.len(), scroll_to(ends.top, ends.selected, height, count));
    let shown: Vec<Reached> =
        (ends.top..count).take(height).map(|index| ends.exploration.end(index)).collect();
    let outcome =
        |end: &Reached| outcome_in_words(end.halt.as_ref().map_or(Outcome::Limit, |it| it.outcome()));
    let steps = |end: &Reached| counted(end.here.steps(), "step");
    let outcome_width = shown.iter().map(|end| outcome(end).0.len()).max().unwrap_or(0);
    let steps_width = shown.iter().map(|end| steps(end).len()).max().unwrap_or(0);
    let rest = room.width.saturating_sub(outcome_width + steps_width + 6);
    lines.extend((ends.top..).zip(&shown).map(|(index, end)| {
        let (is_selected, (word, style)) = (index == ends.selected, outcome(end));
        let fit = |text: String, width: usize| cell(&text, text.width().min(width), theme.ellipsis());
        let state = theme.text(&state_of(end));
        let output =
            output_of(end).map(|values| theme.text(&format!("  output {values}"))).unwrap_or_default();
        let state = fit(state, rest - output.width().min(rest / 2));
        let output = fit(output, rest - state.width());
        Line::from(vec![
            Span::styled(format!("{} ", if is_selected { theme.pointer() } else { " " }), ACCENT),
            Span::styled(format!("{word:outcome_width$}"), style),
            Span::styled(format!("  {:>steps_width$}  ", steps(end)), FAINT),
            Span::styled(state, if is_selected { MARK } else { PLAIN }),
            Span::styled(output, GOOD),
        ])
    }));
    Page { lines, has_more_above: ends.top > 0, has_more_below: ends.top + height < count }
}

pub(super) fn selected(ends: &Ends, room: Room) -> Page {
    if ends.exploration.end_count() == 0 {
        return Page::default();
    }
    let end = ends.exploration.end(ends.selected);
    let choices = listed(end.choices.iter().map(u32::to_string), ",");
    let facts = [
        ("Why", end.halt.as_ref().and_then(|halt| halt.explain()).map(|why| why.reason)),
        ("Ends in", Some(state_of(&end))),
        ("Output", output_of(&end)),
        (
            "Shortest run",
            Some(if choices.is_empty() {
                "it makes no choice".into()
            } else {
                format!("--choose {choices}")
            }),
        ),
    ];
    let lines = facts.into_iter().flat_map(|(label, text)| {
        let spans = |text| vec![Span::styled(format!("{label}: "), STRONG), room.theme.span(text, PLAIN)];
        text.map(|text| wrap(spans(text), room.width, 2)).unwrap_or_default()
    });
    Page::scrolled(lines.collect(), &mut 0, room.height)
}

fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items: Vec<String> = items.take(MOST_VALUES + 1).collect();
    items.iter_mut().skip(MOST_VALUES).for_each(|last| *last = "…".into());
    items.join(separator)
}

/// The whole configuration, if its variables may not be all that it has come to.
fn state_of(end: &Reached) -> String {
    let about = end.here.about();
    if about.has_free_forms || end.here.value().is_some() {
        let formula = end.here.show(Reach::Frames(4), Some(MOST_VALUES)).formula;
        return Part::join(&formula.parts, formula.printer().budget(32));
    }
    let bindings = end.here.result().into_iter();
    let bindings = bindings.map(|(name, value)| format!("{name} ↦ {}", value.abridged(about.spelling)));
    format!("[{}]", listed(bindings, ", "))
}

fn output_of(end: &Reached) -> Option<String> {
    let values = end.output.iter().map(|value| value.abridged(end.here.about().spelling));
    (!end.output.is_empty()).then(|| listed(values, " "))
}
