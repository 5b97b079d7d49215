//! Tells a judgement from a name, a label or prose by its looks alone, in any language.

use std::ops::Range;

use crate::syntax::text::{is_subscript, to_ascii};

const SHAFT: [char; 9] = ['-', '=', '|', '~', '\\', '/', '─', '—', '–'];
/// How `--ascii` spells the arrows that have no `>`.
const HEADLESS: [&str; 5] = ["\\||/", "/||\\", "/!\\", "-o ", "-` "];
const TURNSTILES: [&str; 6] = ["⊢", "⊨", "⊩", "|- ", "|= ", "||- "];
const RAISED: &str = "*∗⋆+⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵏ";
pub const ANGLES: [char; 5] = ['⟨', '<', '\u{2329}', '\u{3008}', '‹'];

/// How far a character opens or closes brackets. `<` may compare, so it does neither.
pub fn nesting(sign: char) -> isize {
    isize::from("([{⟨⟦\u{2329}\u{3008}".contains(sign)) - isize::from(")]}⟩⟧\u{232A}\u{3009}".contains(sign))
}

/// The length of the arrow that the text starts with, with any star or index.
pub fn arrow_length(text: &str) -> Option<usize> {
    const LONGEST_SHAFT: usize = 8;
    let is_head =
        |it| matches!(it, '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿' | '➔'..='➾' | '▷' | '▹' | '▶' | '⊳' | '⊸');
    let shaft: usize =
        text.chars().take(LONGEST_SHAFT).take_while(|it| SHAFT.contains(it)).map(char::len_utf8).sum();
    let after = match text[shaft..].strip_prefix(is_head) {
        Some(after) => after,
        None if shaft > 0 && text[shaft..].starts_with('>') => text[shaft..].trim_start_matches('>'),
        None if shaft > 0 => &text[HEADLESS.iter().find(|it| text.starts_with(**it))?.trim_end().len()..],
        None => return None,
    };
    let mut after = after.trim_start_matches(|it| RAISED.contains(it) || is_subscript(it));
    if let Some(index) = after.strip_prefix(['^', '_']) {
        after = index.trim_start_matches(|it: char| it.is_alphanumeric() || "{}*+".contains(it));
    }
    Some(text.len() - after.len())
}

/// The arrows that no bracket encloses.
pub fn arrows(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut at, mut depth) = (0, 0);
    std::iter::from_fn(move || {
        while let Some(first) = text[at..].chars().next() {
            if depth == 0
                && let Some(length) = arrow_length(&text[at..])
            {
                at += length;
                return Some(at - length..at);
            }
            depth = (depth + nesting(first)).max(0);
            at += first.len_utf8();
        }
        None
    })
}

/// What stands before the first arrow and after the last.
pub fn sides(text: &str) -> Option<(&str, &str)> {
    let mut arrows = arrows(text);
    let first = arrows.next()?;
    Some((text[..first.start].trim(), text[arrows.last().unwrap_or(first).end..].trim()))
}

pub fn starts_with_arrow(text: &str) -> bool {
    arrow_length(text).is_some()
}

/// Whether it is `3 ⇒ ⟨S, σ⟩` or `Step 3: ⇒ σ`, and not `3 ⇒ 3`.
pub fn is_numbered_step(text: &str) -> bool {
    sides(text).is_some_and(|(before, after)| {
        let number = before
            .trim_start_matches("Step")
            .trim_start_matches("step")
            .trim_matches([' ', '(', ')', '.', ':']);
        number.parse::<u64>().is_ok()
            && (text[before.len()..].starts_with("  ") && !is_same(before, after)
                || after.split_whitespace().take(2).all(|word| word != before))
    })
}

pub fn is_judgement(text: &str) -> bool {
    match sides(text) {
        Some((before, after)) => !before.is_empty() && !after.is_empty(),
        None => TURNSTILES.iter().any(|it| text.split_once(it).is_some_and(|(_, after)| !after.is_empty())),
    }
}

/// Whether it goes on as `A ⇒ B ⇒ C` does. An arrow of another kind belongs to a term.
pub fn is_chain(text: &str) -> bool {
    let mut arrows = arrows(text).map(|arrow| (&text[arrow.clone()], text[..arrow.start].trim_end()));
    let mut between = arrows.by_ref().filter(|(_, before)| before.ends_with(['>', '⟩', ')', ']']));
    between.next().is_some_and(|(first, _)| between.any(|(arrow, _)| arrow == first))
}

/// Whether its arrow stands for several steps.
pub fn is_starred(text: &str) -> bool {
    arrows(text).any(|arrow| text[arrow].contains(|it| it == '^' || RAISED.contains(it)))
}

/// Whether the second judgement starts where the first ends, as in a sequence. `2 ⇒ 2` leads nowhere.
pub fn leads_to(first: &str, second: &str) -> bool {
    let Some(((from, end), (start, to))) = sides(first).zip(sides(second)) else { return false };
    is_same(end, start) && !is_same(from, end) && !is_same(start, to)
}

pub fn is_same(one: &str, other: &str) -> bool {
    one.chars().filter(|it| !it.is_whitespace()).eq(other.chars().filter(|it| !it.is_whitespace()))
}

pub fn is_dots(text: &str) -> bool {
    !text.is_empty() && text != "." && text.chars().all(|it| ".…⋯⋮︙".contains(it))
}

/// A tree's name in one spelling: `T₁`, `T_1` and `(T1)` give `T1`, and `(*)` gives `*`.
pub fn name(text: &str) -> Option<String> {
    const LONGEST: usize = 24;
    if text.len() > LONGEST {
        return None;
    }
    let enclosed = text.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let plain = to_ascii(&enclosed.unwrap_or(text).replace(['𝒟', '𝓓'], "D").replace('𝒯', "T"))
        .replace(['_', '{', '}', ' '], "");
    let stem = plain.trim_end_matches('\'').trim_end_matches(|it: char| it.is_ascii_digit());
    let is_letter = stem.len() == 1 && stem.starts_with(|it: char| it.is_ascii_uppercase());
    let is_word = ["Pi", "pi", "Delta", "nabla"].contains(&stem)
        || stem.len() < plain.len() && ["tree", "subtree", "t", "d"].contains(&&*stem.to_lowercase());
    let is_mark = stem.chars().all(|it| "*+#".contains(it))
        || stem.chars().all(|it| "iv".contains(it))
        || stem.len() == 1;
    (is_letter || is_word || enclosed.is_some() && is_mark && !plain.is_empty()).then_some(plain)
}

/// The name in `T₁ =`, `T1:` or `where T1 is the tree`.
pub fn title(text: &str) -> Option<&str> {
    const FILLERS: [&str; 16] = [
        "where",
        "and",
        "let",
        "with",
        "is",
        "be",
        "the",
        "tree",
        "subtree",
        "derivation",
        "proof",
        "of",
        "for",
        "following",
        "here",
        "then",
    ];
    let bare = text.trim_end_matches([':', '=', '≔', '≜', ' ']);
    if name(bare).is_some() {
        return (bare.len() < text.len()).then_some(bare);
    }
    let mut words =
        bare.split_whitespace().filter(|word| !FILLERS.iter().any(|it| it.eq_ignore_ascii_case(word)));
    words.next().filter(|word| name(word).is_some() && words.next().is_none())
}

/// The title that a judgement starts with, as in `T₁ = …` or `(1) …`, and the judgement.
pub fn split_title(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 24;
    let ends = text.char_indices().take(LONGEST).filter(|(_, it)| *it == ' ');
    let mut splits = ends.map(|(at, _)| (&text[..at], text[at..].trim_start()));
    splits.find(|(head, rest)| {
        let is_configuration = rest.starts_with(ANGLES);
        let is_title = head.ends_with([':', '='])
            && title(head).is_some()
            && (is_configuration || !head.ends_with(":="));
        let is_number =
            head.starts_with('(') && name(head).is_some() && (is_configuration || rest.contains('⊢'));
        (is_number || is_title && (is_configuration || head.starts_with(['T', 'D', '𝒟', '('])))
            && is_judgement(rest)
    })
}

/// Whether it looks like `[ass]`, `(if-tt)`, `by comp` or `-- skip`, and not like an update or a value.
pub fn is_label(text: &str) -> bool {
    if ["by ", "-- ", "// ", "rule ", "using "].iter().any(|it| text.starts_with(it)) {
        return true;
    }
    let close = if text.starts_with('[') { ']' } else { ')' };
    let Some((inside, after)) = text.strip_prefix(['[', '(']).and_then(|it| it.split_once(close)) else {
        return false;
    };
    inside.starts_with(char::is_alphabetic)
        && inside.chars().all(|it| it.is_alphanumeric() || " _^-,.{}'′".contains(it))
        && (close == ']' || name(text).is_none() && !is_stop(text))
        && (after.is_empty() || after.starts_with([' ', ',']) && !is_judgement(text))
}

/// One word that could only be a rule's name.
pub fn is_rule_word(text: &str) -> bool {
    text.chars().take_while(|it| it.is_alphabetic()).count() >= 2
        && text.chars().all(|it| it.is_alphanumeric() || "_^-.{}".contains(it))
        && name(text).is_none()
}

/// A judgement, and the label that follows it.
pub fn split_label(text: &str) -> (&str, Option<&str>) {
    const MOST_TRIED: usize = 64;
    let Some(arrow) = arrows(text).next() else { return (text, None) };
    let mut depth = 0;
    let spaces = text[arrow.end..].char_indices().filter(|(_, it)| {
        depth += nesting(*it);
        depth == 0 && *it == ' '
    });
    let splits =
        spaces.map(|(at, _)| text.split_at(arrow.end + at)).filter(|(before, _)| !before.ends_with(' '));
    let found = splits.take(MOST_TRIED).find(|(before, after)| {
        let (label, is_apart) = (after.trim_start(), after.starts_with("  "));
        let word = before.rsplit([' ', '>']).next().unwrap_or_default();
        let is_state =
            word.starts_with(['s', 'σ']) && word.chars().filter(|it| it.is_alphabetic()).count() == 1;
        let is_value = word.parse::<i128>().is_ok() || ["true", "false", "tt", "ff"].contains(&word);
        // `f (x)` is a term.
        let may_end = is_apart
            || !label.starts_with('(')
            || is_state
            || is_value
            || before.ends_with([']', '}', '>', '⟩']);
        let is_condition =
            is_apart && ["if ", "since ", "because ", "as "].iter().any(|it| label.starts_with(it));
        (may_end && is_label(label) || is_apart && is_rule_word(label) || is_condition)
            && is_judgement(before)
            && is_closed(before)
    });
    found.map_or((text, None), |(before, after)| (before.trim_end_matches(','), Some(after.trim())))
}

/// Whether a result that opens with `<` has its `>`.
pub fn is_closed(judgement: &str) -> bool {
    sides(judgement)
        .is_none_or(|(_, result)| !result.starts_with('<') || result.trim_end_matches(',').ends_with('>'))
}

pub fn is_stop(text: &str) -> bool {
    text == "(the run stops here)"
}

/// Whether it ends as `ℬ⟦x > 0⟧σ = tt` does.
pub fn is_test(text: &str) -> bool {
    let value = text.rsplit_once('=').map(|(_, value)| value.trim().trim_end_matches([',', ')']));
    value.is_some_and(|value| ["tt", "ff", "true", "false"].iter().any(|it| it.eq_ignore_ascii_case(value)))
}

/// Whether it gives a name its meaning, as `where W = …` and `s1 = [x ↦ 1]` do, and `x = 1` does not.
pub fn is_definition(text: &str) -> bool {
    let Some((head, body)) = text.split_once('=') else { return false };
    let mut words = head.split_whitespace().rev();
    let is_name = words.next().is_some_and(|word| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|it| it.is_alphanumeric() || "_'′″".contains(it))
    });
    let is_value = body.trim().parse::<i128>().is_ok() || is_test(text) && !body.contains('=');
    // `x = 1 / σ → 3 = 1` is a step of a test.
    let is_step = sides(body).is_some_and(|(before, _)| before.contains(" / "));
    is_name
        && !is_step
        && words.all(|word| ["where", "let", "and", "with"].contains(&&*word.to_lowercase()))
        && !body.starts_with(['>', '='])
        && !is_value
}

/// Whether it is a heading, a sentence or a comment.
pub fn is_prose(text: &str) -> bool {
    if text.ends_with(':') || ["//", "# ", "%", "-- "].iter().any(|it| text.starts_with(it)) {
        return true;
    }
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    let word = word.trim_end_matches([':', ',', '.']);
    let is_capitalised = word.len() > 1
        && word.starts_with(char::is_uppercase)
        && word.chars().skip(1).all(char::is_lowercase);
    if is_judgement(text) {
        let is_led_in =
            sides(text).is_some_and(|(before, _)| before.contains(ANGLES) && before.ends_with(['>', '⟩']));
        return is_capitalised && is_led_in && !rest.starts_with(['⊢', '|']);
    }
    is_capitalised || !text.contains(|it| "=<>≤≥≠∈∉¬([⟦⟨".contains(it))
}
