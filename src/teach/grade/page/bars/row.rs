//! Cuts one line into bars and the texts between them, each with its columns.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::teach::grade::page::signs::{self, ANGLES};

const STROKES: [char; 11] = ['-', '─', '_', '=', '━', '═', '—', '–', '―', '‾', '¯'];
const SHORTEST_BAR: usize = 3;
/// Beside a judgement, a shorter one is a dash.
const SHORTEST_BESIDE_TEXT: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bar,
    Judgement,
    /// `T₁` or `(1)`.
    Name,
    /// `T₁ =`.
    Title,
    Dots,
    Label,
    Condition,
    /// Prose or a definition, which is no part of a tree.
    Aside,
    /// A part of a sequence.
    Sequel,
}

#[derive(Debug)]
pub struct Cell {
    pub kind: Kind,
    pub columns: Range<usize>,
    pub text: String,
}

pub fn kind_of(text: &str) -> Kind {
    match text {
        _ if signs::is_dots(text) || signs::is_stop(text) => Kind::Dots,
        _ if signs::name(text).is_some() => Kind::Name,
        _ if signs::title(text).is_some() => Kind::Title,
        _ if signs::is_label(text) => Kind::Label,
        _ if signs::starts_with_arrow(text) || signs::is_numbered_step(text) => Kind::Sequel,
        _ if signs::is_definition(text) || signs::is_prose(text) => Kind::Aside,
        _ if signs::is_judgement(text) => Kind::Judgement,
        _ => Kind::Condition,
    }
}

/// With a tab at least two spaces wide, so that it parts premises.
pub fn without_tabs(line: &str, tab: usize) -> String {
    let (mut spaced, mut column) = (String::new(), 0);
    for sign in line.chars() {
        let width = if sign == '\t' { (tab - column % tab).max(2) } else { sign.width().unwrap_or(0) };
        if sign.is_whitespace() {
            spaced.extend(std::iter::repeat_n(' ', width))
        } else {
            spaced.push(sign)
        }
        column += width;
    }
    spaced
}

/// Where the line has bars.
pub fn bars(line: &str) -> Vec<Range<usize>> {
    let (mut bars, mut at, mut depth) = (Vec::<Range<usize>>::new(), 0, 0);
    while let Some(first) = line[at..].chars().next() {
        let after = line[at..].trim_start_matches(STROKES);
        let run = at..line.len() - after.len();
        if run.is_empty() {
            depth = (depth + signs::nesting(first)).max(0);
            at += first.len_utf8();
            continue;
        }
        let (before, length) = (&line[..at], line[run.clone()].chars().count());
        at = run.end;
        // `--- assign --->` is one arrow.
        if length > 1
            && after.starts_with('>')
            && bars.last().is_some_and(|bar| line[bar.clone()].len() < SHORTEST_BESIDE_TEXT)
        {
            bars.pop();
        }
        let is_joined = after.starts_with(['>', '|', '+', ':', '→', '┼', '┬', '┐', '┘', '┤'])
            || before.ends_with(['<', '|', '+', ':', '├', '└', '┌', '┼', '`']);
        let is_dash = length < SHORTEST_BESIDE_TEXT && (depth > 0 || is_after_formula(before));
        if length >= SHORTEST_BAR && !is_joined && !is_dash {
            bars.push(run);
        }
    }
    bars
}

fn is_after_formula(before: &str) -> bool {
    const LOOKED_BACK: usize = 200;
    let near = before.chars().rev().take(LOOKED_BACK).take_while(|it| !"─━═".contains(*it));
    near.into_iter().any(|it| ">⟩→⇒⇛⊢".contains(it)) && !before.ends_with("   ")
}

pub fn cells(line: &str) -> Vec<Cell> {
    let (mut spans, mut at) = (Vec::new(), 0);
    for bar in bars(line) {
        spans.extend(texts(line, at..bar.start).into_iter().map(|span| (span, false)));
        at = bar.end;
        spans.push((bar, true));
    }
    spans.extend(texts(line, at..line.len()).into_iter().map(|span| (span, false)));
    let (mut measured, mut column) = (0, 0);
    let mut column_at = |at: usize| {
        column += line[measured..at].chars().filter_map(char::width).sum::<usize>();
        measured = at;
        column
    };
    let cell = |(span, is_bar): (Range<usize>, bool)| {
        let text = &line[span.clone()];
        let kind = if is_bar { Kind::Bar } else { kind_of(text) };
        Cell { kind, columns: column_at(span.start)..column_at(span.end), text: text.into() }
    };
    spans.into_iter().map(cell).collect()
}

fn texts(line: &str, within: Range<usize>) -> Vec<Range<usize>> {
    let parts = apart(&line[within]).into_iter().flat_map(side_by_side).flat_map(with_neighbours);
    let span = |part: &str| {
        let start = part.as_ptr().addr() - line.as_ptr().addr();
        start..start + part.len()
    };
    parts.filter(|part| !part.is_empty() && !["and", ",", "&", "∧"].contains(part)).map(span).collect()
}

/// Splits at two spaces, unless they only pad an arrow or stand in brackets.
fn apart(text: &str) -> Vec<&str> {
    let (mut parts, mut open) = (Vec::new(), None::<Range<usize>>);
    let (mut at, mut depth, mut has_arrow, mut goes_on, mut in_angles) = (0, 0, false, false, false);
    for piece in text.split_inclusive("  ") {
        let (start, word) = (at + piece.len() - piece.trim_start().len(), piece.trim());
        at += piece.len();
        if word.is_empty() {
            continue;
        }
        let continues = signs::starts_with_arrow(word)
            || word.starts_with([',', ';', '='])
            || word.starts_with(":=")
            || !has_arrow && (word.starts_with('⊢') || word.starts_with("|-"));
        if !(goes_on || continues)
            && let Some(part) = open.take()
        {
            parts.push(&text[part]);
            (depth, has_arrow, in_angles) = (0, false, false);
        }
        let last_arrow = signs::arrows(word).last().filter(|_| depth == 0);
        let tail = last_arrow.as_ref().map_or(word, |arrow| word[arrow.end..].trim_start());
        has_arrow |= last_arrow.is_some();
        depth = word.chars().fold(depth, |depth, it| (depth + signs::nesting(it)).max(0));
        in_angles = (tail.starts_with('<') || in_angles && last_arrow.is_none()) && !tail.contains('>');
        let is_title = open.is_none() && signs::title(word).is_some();
        let dangles = tail.is_empty() || word.ends_with([';', '=', '⊢']) || word.ends_with("|-");
        goes_on = depth > 0 || in_angles || dangles && !is_title;
        open = Some(open.map_or(start, |it| it.start)..start + word.len());
    }
    parts.extend(open.map(|part| &text[part]));
    parts
}

/// Splits where one space or a comma is all that stands before the next configuration.
fn side_by_side(text: &str) -> Vec<&str> {
    const MOST_TRIED: usize = 16;
    let last_arrow = signs::arrows(text).last().map_or(0, |arrow| arrow.start);
    let (mut parts, mut start, mut depth, mut tried) = (Vec::new(), 0, 0, 0);
    for (at, sign) in text[..last_arrow].char_indices() {
        let opens = ANGLES.contains(&sign) && !text[at..].starts_with("<=") && !text[at..].starts_with("< ");
        if opens && depth == 0 && tried < MOST_TRIED && text[start..at].ends_with([' ', ',']) {
            let before = text[start..at].trim_end_matches([' ', ',']);
            let before = before.strip_suffix(" and").unwrap_or(before);
            let (judgement, _) = signs::split_label(before);
            let has_result = signs::sides(judgement).is_some_and(|(_, result)| {
                // The `c` of `→c` is no result.
                judgement[..judgement.len() - result.len()].ends_with(' ')
                    || result.starts_with(['s', 'σ', '[', '<', '⟨'])
            });
            let is_whole = has_result && signs::is_judgement(judgement) && signs::is_closed(judgement);
            tried += 1;
            if is_whole || signs::is_test(before) || !before.starts_with('(') && signs::name(before).is_some()
            {
                parts.push(before);
                (start, tried) = (at, 0);
            }
        }
        depth = (depth + signs::nesting(sign)).max(0);
    }
    parts.push(&text[start..]);
    parts
}

/// Sets a title before a judgement and a label after it apart, and each of `T1, T2`.
fn with_neighbours(text: &str) -> Vec<&str> {
    let words = || text.split([' ', ',']).filter(|word| !word.is_empty());
    if words().all(|word| signs::name(word).is_some() || signs::is_dots(word)) {
        return words().collect();
    }
    let (title, text) = signs::split_title(text).unwrap_or((&text[..0], text));
    let (before, text) = match text.split_once(' ') {
        Some((label, rest)) if signs::is_label(label) && rest.starts_with(ANGLES) => (label, rest),
        _ => (&text[..0], text),
    };
    let (judgement, label) = signs::split_label(text);
    let judgement =
        if signs::is_judgement(judgement) { judgement.trim_end_matches([',', '.']) } else { judgement };
    let judgement = if signs::is_judgement(judgement) { judgement } else { text };
    [title, before, judgement].into_iter().chain(label.filter(|_| judgement.len() < text.len())).collect()
}
