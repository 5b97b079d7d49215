//! The ways in which notes set a side condition, besides a `where` line of its own.

use super::is_word_letter;
use crate::syntax::term::Span;

fn part(text: &str, span: Span, from: usize, to: usize) -> Span {
    let piece = &text[span.range()][from..to];
    let start = span.start as usize + to - piece.trim_start().len();
    Span::new(start..start + piece.trim().len())
}

/// What follows `word`, if the span starts with it.
pub fn after_word(text: &str, span: Span, word: &str) -> Option<Span> {
    let rest = text[span.range()].strip_prefix(word)?;
    (!rest.starts_with(is_word_letter)).then(|| part(text, span, word.len(), span.range().len()))
}

/// For the line under a rule's premises, what stands beside it, which may be nothing.
pub fn beside_bar(text: &str, line: Span) -> Option<Span> {
    let whole = &text[line.range()];
    let rest = whole.trim_start_matches(['-', '─']);
    let length = whole.len() - rest.len();
    let beside = part(text, line, length, whole.len());
    let is_bar = whole[..length].chars().count() >= 3 && rest.chars().next().is_none_or(char::is_whitespace);
    is_bar.then(|| ["where", "if"].iter().find_map(|word| after_word(text, beside, word)).unwrap_or(beside))
}

/// What stands before the last `if` that has a space on each side, and what stands after it.
pub fn around_if(text: &str, span: Span) -> Option<(Span, Span)> {
    let at = text[span.range()].rfind(" if ")?;
    Some((part(text, span, 0, at), part(text, span, at + " if ".len(), span.range().len())))
}

/// The pieces between each `,` or `and` that no bracket encloses.
pub fn listed(text: &str, span: Span) -> Vec<Span> {
    let whole = &text[span.range()];
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, letter) in whole.char_indices() {
        depth = (depth + usize::from("([{⟨⟦".contains(letter)))
            .saturating_sub(usize::from(")]}⟩⟧".contains(letter)));
        let gap = [", and ", ",", " and "].into_iter().find(|gap| whole[at..].starts_with(gap));
        if let Some(gap) = gap.filter(|_| depth == 0 && at >= start) {
            pieces.push(part(text, span, start, at));
            start = at + gap.len();
        }
    }
    pieces.push(part(text, span, start, whole.len()));
    pieces
}
