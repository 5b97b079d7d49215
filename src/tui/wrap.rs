//! Fits styled text to a width.

use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// A space at which [`wrap`] does not break.
pub const GLUE: &str = "\u{a0}";

/// No line starts with one of these.
const CLINGING: [&str; 3] = [",", ";", ":="];

/// The longest start of `text` that fits `width` columns.
pub fn fitting(text: &str, width: usize) -> &str {
    let mut used = 0;
    let is_over = |letter: char| {
        used += letter.width().unwrap_or(0);
        used > width
    };
    text.find(is_over).map_or(text, |end| &text[..end])
}

/// The text cut or padded to exactly `width` columns.
pub fn cell(text: &str, width: usize, ellipsis: &str) -> String {
    let kept = if text.width() <= width {
        text.to_owned()
    } else {
        format!("{}{}", fitting(text, width.saturating_sub(ellipsis.width())), fitting(ellipsis, width))
    };
    format!("{kept}{}", " ".repeat(width.saturating_sub(kept.width())))
}

/// Breaks a line at spaces, and inside a word only if it has to. Later lines are indented by `hang`.
pub fn wrap(spans: Vec<Span<'static>>, width: usize, hang: usize) -> Vec<Line<'static>> {
    let hang = hang.min(width / 2);
    let mut lines = vec![Line::default()];
    let mut used = 0;
    let words =
        spans.iter().flat_map(|span| span.content.split_inclusive(' ').map(|word| (word, span.style)));
    let words: Vec<_> = words.collect();
    let belongs = |before: &str, word: &str| {
        !before.ends_with(' ') || CLINGING.iter().any(|sign| word.starts_with(sign))
    };
    for run in words.chunk_by(|(before, _), (word, _)| belongs(before, word)) {
        let needed = run.iter().map(|(word, _)| *word).collect::<String>().trim_end().width();
        if needed > 0 && used + needed > width && needed <= width - hang {
            lines.push(Line::from(" ".repeat(hang)));
            used = hang;
        }
        for &(mut word, style) in run {
            while !word.is_empty() {
                let needed = word.trim_end().width();
                let is_better_below = needed <= width - hang || used >= width;
                if needed > 0 && used + needed > width && is_better_below {
                    lines.push(Line::from(" ".repeat(hang)));
                    used = hang;
                }
                let first_letter = word.chars().next().map_or(0, char::len_utf8);
                let taken =
                    if used + needed <= width { word } else { fitting(word, width.saturating_sub(used)) };
                let (taken, rest) = word.split_at(taken.len().max(first_letter));
                lines
                    .last_mut()
                    .into_iter()
                    .for_each(|line| line.push_span(Span::styled(taken.replace(GLUE, " "), style)));
                (used, word) = (used + taken.width(), rest);
            }
        }
    }
    lines
}

/// Scrolls as little as it can to show `row`, with a margin where there is room.
pub fn scroll_to(top: usize, row: usize, height: usize, rows: usize) -> usize {
    let margin = (height.saturating_sub(1) / 2).min(2);
    top.min(row.saturating_sub(margin))
        .max((row + margin + 1).saturating_sub(height))
        .min(rows.saturating_sub(height))
}
