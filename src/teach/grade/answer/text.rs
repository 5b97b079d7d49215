//! The small pieces of an answer's text: words, brackets, and what looks like a state.

use crate::syntax::scan_word;

pub const ANGLE_OPENERS: [char; 5] = ['⟨', '<', '\u{2329}', '\u{3008}', '‹'];
pub const ANGLE_CLOSERS: [char; 5] = ['⟩', '>', '\u{232A}', '\u{3009}', '›'];
pub const DOTS: [char; 3] = ['…', '⋯', '⋮'];
/// Between a key and its value. Where one starts another, the longer comes first. A ↦ copied from a PDF is `7→`.
pub const MAP_ARROWS: [&str; 10] = ["↦", " 7→", "⟼", "|-->", "|->", "!->", "-->", "->", "→", "←"];
pub const MAP_SIGNS: [&str; 3] = [":=", "=", ":"];
pub const EMPTY_STATES: [&str; 5] = ["∅", "<>", "empty", "empty_st", "Λ"];
/// What a variable is said to hold when it has no value.
pub const UNBOUND: [&str; 5] = ["⊥", "?", "_", "undef", "undefined"];

/// Undoes the `\u{44f}` with which `--ascii` spells a letter.
pub fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\u{");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let letter = part.split_once('}').and_then(|(digits, after)| {
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?).filter(|it| !it.is_control())?,
                after,
            ))
        });
        match letter {
            Some((letter, after)) => plain.extend([letter.to_string().as_str(), after]),
            None => plain.extend(["\\u{", part]),
        }
    }
    plain
}

pub fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// Passes white space, but no line break.
pub fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|it: char| it != '\n' && (it.is_whitespace() || it == '\u{1A}'))
}

/// What follows this word, if the text starts with it.
pub fn after_word<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    let word = scan_word(text).filter(|word| words.iter().any(|it| it.eq_ignore_ascii_case(word)))?;
    Some(&text[word.len()..])
}

/// The text as words, quoted texts and single other characters.
pub fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let quoted = text.strip_prefix('“').and_then(|_| text.split_inclusive('”').next());
        let length = quoted.or_else(|| scan_word(text)).map_or(text.chars().next()?.len_utf8(), str::len);
        let (piece, rest) = text.split_at(length);
        text = rest;
        Some(piece)
    })
}

/// The group in round, square or curly brackets that the text starts with, brackets and all.
pub fn group(text: &str) -> Option<&str> {
    let (open, close) = [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|it| text.starts_with(it.0))?;
    let mut depth = 0;
    let end = text.find(|it| {
        depth += i32::from(it == open) - i32::from(it == close);
        depth == 0
    })?;
    Some(&text[..=end])
}

/// Finding the end of every group costs the text's length times its depth, so the depth has a limit.
pub fn line_nested_too_deeply(text: &str) -> Option<usize> {
    const DEEPEST: usize = 4_000;
    let mut depth = 0_usize;
    let at = text.find(|it| {
        depth = (depth + usize::from("([{".contains(it))).saturating_sub(usize::from(")]}".contains(it)));
        depth > DEEPEST
    })?;
    Some(text[..at].matches('\n').count() + 1)
}

/// Without the first and last characters.
pub fn inside(group: &str) -> &str {
    let mut characters = group.chars();
    characters.next();
    characters.next_back();
    characters.as_str().trim()
}

/// The place of each character that no bracket encloses, opening brackets among them. `<` is no bracket here.
pub fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    text.char_indices().filter(move |(_, it)| {
        let is_outside = depth == 0;
        depth =
            (depth + usize::from("([{⟨⟦“".contains(*it))).saturating_sub(usize::from(")]}⟩⟧”".contains(*it)));
        is_outside
    })
}

/// Where one of the signs first stands outside brackets, and which.
pub fn find_outside<'a>(text: &str, signs: &[&'a str]) -> Option<(usize, &'a str)> {
    outermost(text).find_map(|(at, _)| Some((at, *signs.iter().find(|sign| text[at..].starts_with(**sign))?)))
}

/// Splits at the marks that no bracket encloses.
pub fn split_outside<'a>(text: &'a str, marks: &[char]) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, mark) in outermost(text).filter(|(_, it)| marks.contains(it)) {
        parts.push(&text[start..at]);
        start = at + mark.len_utf8();
    }
    parts.push(&text[start..]);
    parts
}

/// What stands in the round or angle brackets that enclose the whole text.
pub fn unwrapped(text: &str) -> Option<&str> {
    let is_angled = text.len() > 1 && text.starts_with(ANGLE_OPENERS) && text.ends_with(ANGLE_CLOSERS);
    (is_angled || text.starts_with('(') && group(text) == Some(text)).then(|| inside(text))
}

pub fn is_dots(text: &str) -> bool {
    let text = text.trim();
    !matches!(text, "" | ".") && text.chars().all(|it| DOTS.contains(&it) || ". :".contains(it))
}

/// Whether a bracketed group gives values to keys, and is no list of rules or remark.
pub fn is_bindings(group: &str) -> bool {
    let (content, is_round) = (inside(group), group.starts_with('('));
    let first =
        split_outside(content, &[',', ';']).into_iter().find(|part| !is_dots(part)).unwrap_or_default();
    let is_key = |key: &str| {
        let key = key.trim().trim_matches(['\'', '"']);
        let word = scan_word(key).unwrap_or_default();
        !key.is_empty() && (word.len() == key.len() || self::group(&key[word.len()..]).is_some())
            || !key.is_empty() && key.chars().all(|it| it.is_ascii_digit())
    };
    let is_substitution = || {
        let is_worked_out = |value: &str| scan_word(value.trim()) != Some(value.trim());
        first
            .rsplit_once('/')
            .is_some_and(|(value, key)| is_key(key) && is_worked_out(value) && !is_word_start(value))
    };
    match find_outside(first, &MAP_ARROWS) {
        Some((at, _)) => is_key(&first[..at]),
        None if group.starts_with('{')
            && let Some((key, _)) = pair(first) =>
        {
            is_key(key)
        }
        None if is_round => false,
        None => match find_outside(first, &MAP_SIGNS) {
            Some((at, sign)) => {
                let value = first[at + sign.len()..].trim();
                is_key(&first[..at]) && (sign != ":" || !value.contains(' '))
            }
            None => content.is_empty() || is_substitution(),
        },
    }
}

/// The two halves of `(x, 1)`.
pub fn pair(text: &str) -> Option<(&str, &str)> {
    let text = text.trim();
    inside(group(text).filter(|it| *it == text && it.starts_with('('))?).split_once(',')
}

/// Whether a bracketed group only lists numerals, as `[3, ⊥]` does.
pub fn is_values(group: &str) -> bool {
    inside(group).split(',').map(str::trim).all(|value| {
        let digits = value.trim_start_matches(['-', '−']);
        UNBOUND.contains(&value) || !digits.is_empty() && digits.chars().all(|it| it.is_ascii_digit())
    })
}

/// As a rule's name starts, and no value.
fn is_word_start(text: &str) -> bool {
    scan_word(text.trim_start()).is_some_and(|word| word.chars().count() > 1)
}

/// `σ`, `s1`, `st'` and their kin.
pub fn is_state_name(word: &str) -> bool {
    let stem = word.trim_end_matches(|it: char| it.is_numeric() || "_'′″".contains(it));
    ["σ", "s", "st", "sigma", "ρ", "rho", "state"].contains(&stem)
        || word.starts_with("σ_")
        || word.starts_with("s_")
}

/// The length of the state that the text starts with: a name or a group, and any updates.
pub fn state_length(text: &str) -> Option<usize> {
    let is_bracketed_state = |group: &str| {
        let content = inside(group);
        group.starts_with('(')
            && content.ends_with([']', '}', ')'])
            && crate::syntax::descend(|| state_length(content)) == Some(content.len())
    };
    let mut length = match (group(text), scan_word(text)) {
        (Some(group), _) => (is_bindings(group) || is_bracketed_state(group)).then_some(group.len())?,
        (_, Some(word)) => {
            let values = group(&text[word.len()..]).filter(|it| word.ends_with('_') && is_values(it));
            word.len() + values.map_or(0, str::len)
        }
        _ => EMPTY_STATES.iter().find(|it| text.starts_with(**it))?.len(),
    };
    loop {
        let next = skip_blanks(&text[length..]);
        let next = next.strip_prefix('+').map_or(next, skip_blanks);
        let is_touching = next.len() == text.len() - length;
        let is_update = |group: &&str| {
            is_bindings(group) && !inside(group).is_empty() || is_touching && group.contains(":=")
        };
        match group(next).filter(is_update) {
            Some(update) => length = text.len() - next.len() + update.len(),
            None => return Some(length),
        }
    }
}

/// Whether all of the text is a state, and could hardly be anything else.
pub fn is_surely_state(text: &str) -> bool {
    let text = text.trim();
    state_length(text) == Some(text.len()) && (scan_word(text) != Some(text) || is_state_name(text))
}

pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
