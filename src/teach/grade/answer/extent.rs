//! Where a configuration ends, with brackets around it or with none.

use super::definitions;
use super::labels::{is_filler, is_reason};
use super::notation::Notation;
use super::text::{
    ANGLE_CLOSERS, ANGLE_OPENERS, group, inside, is_dots, is_surely_state, outermost, skip_blanks,
    split_outside, state_length,
};
use crate::syntax::scan_word;

/// The length of what stands in the angle brackets that the text starts with, if they are closed before the next step.
pub fn angled(text: &str, notation: &Notation) -> Option<usize> {
    let opener = text.chars().next().filter(|it| ANGLE_OPENERS.contains(it))?;
    // Where the last part starts, and whether a comma came before it.
    let (mut at, mut part, mut has_comma) = (opener.len_utf8(), opener.len_utf8(), false);
    let mut open = vec![opener];
    while !open.is_empty() {
        let (before, rest) = text.split_at(at);
        let first = rest.chars().next()?;
        let (last_part, after) = (before[part..].trim_start(), &rest[first.len_utf8()..]);
        let arrow = notation.after_arrow(rest).map(|after| &rest[..rest.len() - after.len()]);
        let quoted = (first == '“').then(|| rest.split_inclusive('”').next()).flatten();
        let whole = group(rest).or(quoted).or_else(|| scan_word(rest)).or(arrow);
        let is_maplet = has_comma && matches!(arrow, Some("->" | "→")) && !is_surely_state(last_part);
        let opens = match first {
            '<' if last_part.is_empty() => true,
            '<' => {
                !notation.is_built_in
                    && before.ends_with(' ')
                    && !after.starts_with([' ', '=', '-', '>', '|'])
            }
            _ => ANGLE_OPENERS.contains(&first),
        };
        let closes = match first {
            '>' if before.ends_with(['|', '~']) && !notation.is_built_in => false,
            '>' => {
                let is_past_term =
                    has_comma || open.len() > 1 || !notation.is_built_in || is_surely_state(last_part);
                is_past_term && !compares(before, last_part, after)
            }
            _ => ANGLE_CLOSERS.contains(&first),
        };
        if arrow.is_some()
            && !is_maplet
            && notation.is_at_step(text, at)
            && (open[0] == '<' || notation.is_built_in)
        {
            return None;
        }
        at += whole.map_or(first.len_utf8(), str::len);
        match first {
            ',' => (part, has_comma) = (at, true),
            '|' if before.ends_with(' ') && after.starts_with(' ') && notation.is_built_in => {
                (part, has_comma) = (at, true)
            }
            _ if whole.is_some() => {}
            _ if opens => {
                open.push(first);
                part = at;
            }
            _ if closes && (first != '>' || open.last() == Some(&'<') || notation.is_built_in) => {
                _ = open.pop()
            }
            _ => {}
        }
    }
    Some(at)
}

/// Whether a `>` stands between two operands.
fn compares(before: &str, last_part: &str, after: &str) -> bool {
    let next = after.strip_prefix(' ').unwrap_or(after);
    let starts_operand = |text: &str| {
        text.trim_start_matches(['-', '−', '+', '!', '¬'])
            .starts_with(|it: char| it.is_alphanumeric() || it == '(')
    };
    let is_even = before.ends_with(' ') == after.starts_with(' ');
    let is_or_equal = after.starts_with('=') && starts_operand(skip_blanks(&after[1..]));
    let is_state = is_surely_state(last_part)
        && (last_part.trim_end().ends_with([']', '}']) && !is_element(last_part)
            || !is_even
            || next.starts_with('('));
    is_or_equal || is_even && starts_operand(next) && !is_state
}

/// `A[0]`, and not `s[x ↦ 0]`.
fn is_element(text: &str) -> bool {
    state_length(text.trim()) != Some(text.trim().len())
}

/// The text up to the next arrow or the end of the line, and whether an arrow comes next. Brackets carry a line on.
pub fn stretch<'a>(text: &'a str, notation: &Notation) -> (&'a str, bool) {
    let mut depth = 0_usize;
    for (at, first) in text.char_indices() {
        if first == '\n' {
            let next = skip_blanks(&text[at + 1..]);
            let is_at_arrow = starts_with_arrow(&text[at..], notation);
            let goes_on = depth > 0 || text[..at].trim_end().ends_with([';', '/']) || next.starts_with("/ ");
            if is_at_arrow || !goes_on || next.starts_with('\n') {
                return (&text[..at], is_at_arrow);
            }
        } else if depth == 0 && notation.is_at_step(text, at) {
            return (&text[..at], true);
        }
        depth = (depth + usize::from("([{⟨⟦“".contains(first)))
            .saturating_sub(usize::from(")]}⟩⟧”".contains(first)));
    }
    (text, false)
}

/// Whether the next thing that is no space or step number is an arrow.
pub fn starts_with_arrow(text: &str, notation: &Notation) -> bool {
    let next =
        text.trim_start_matches(|it: char| it.is_whitespace() || it.is_ascii_digit() || ".:".contains(it));
    notation.after_arrow(next).is_some()
}

/// The stretch without the names and remarks at its end.
pub fn without_remarks<'a>(stretch: &'a str, notation: &Notation) -> &'a str {
    let starts_remark = |at: &usize| {
        let (before, rest) = stretch.split_at(*at);
        let is_apart = before.ends_with("  ") && !before.trim_end().ends_with([',', '/', ';']);
        match (group(rest), scan_word(rest)) {
            _ if rest.starts_with("= ") && notation.parts_at_equals() => true,
            // The start of `--beta-->`.
            _ if rest.starts_with('-') && !notation.is_bracketed => {
                let name = rest.trim_start_matches('-');
                name.len() > 2 && scan_word(name) == Some(name) && notation.terms.find_name(name).is_none()
            }
            (Some(group), _) => {
                is_apart && group.starts_with('[')
                    || notation.rules.is_naming(group) && (is_apart || rest.trim_end() == group)
            }
            (_, Some(word)) if word == "where" => {
                definitions::head(rest, notation).is_some() || rest.trim_end() == word
            }
            (_, Some(word)) => {
                let is_variable = notation.terms.find_name(word).is_some();
                !is_variable
                    && (word == "by"
                        || is_reason(word) && !notation.is_in_terms(word)
                        || is_apart && (is_filler(word) || notation.rules.is_naming(rest)))
            }
            _ => false,
        }
    };
    let starts = outermost(stretch).filter(|(at, it)| *it != ' ' && stretch[..*at].ends_with(' '));
    let end = starts.map(|(at, _)| at).find(starts_remark).unwrap_or(stretch.len());
    let kept = stretch[..end].trim_end().trim_end_matches(',');
    if kept.ends_with("..") { kept } else { kept.trim_end_matches(['.', '∎', '□']).trim_end() }
}

/// Whether this is a term and a state with no brackets around them, or a judgement's `σ ⊢ e`.
pub fn is_bare_pair(text: &str, notation: &Notation) -> bool {
    let parts = split_outside(text, &[',', '/']);
    let is_state = |part: &str| is_surely_state(part) || is_dots(part);
    let has_turnstile = outermost(text).any(|(at, it)| it == '⊢' || text[at..].starts_with("|- "));
    has_turnstile
        || match parts[..] {
            [first, .., last] if is_state(last) => !first.trim().is_empty() && !is_surely_state(first),
            [first, _, ..] => {
                is_surely_state(first)
                    && (notation.has_state_first || text.contains(":="))
                    && !text.contains(" where ")
            }
            _ => false,
        }
}

/// Whether a group in round brackets is a configuration.
pub fn is_round_pair(whole: &str, notation: &Notation) -> bool {
    let parts = split_outside(inside(whole), &[',']);
    let is_state = |part: &&str| {
        let part = part.trim();
        let is_defined_name = part.starts_with(['s', 'σ']) && state_length(part) == Some(part.len());
        (is_defined_name || is_surely_state(part) || is_dots(part) || part.starts_with(['[', '{', '<', '⟨']))
            && !notation.rules.knows(part)
    };
    whole.starts_with('(')
        && parts.len() > 1
        && (parts.last().is_some_and(is_state) || parts.first().is_some_and(|it| is_surely_state(it)))
}
