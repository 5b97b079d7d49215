//! The small pieces of an answer's text: comments, words, brackets and arrows.

use std::collections::HashMap;

use crate::semantics::Rule;
use crate::syntax::value::Value;
use crate::syntax::{comment_length, scan_word};

pub const ANGLE_OPENERS: [char; 5] = ['⟨', '<', '\u{2329}', '\u{3008}', '‹'];
pub const ANGLE_CLOSERS: [char; 5] = ['⟩', '>', '\u{232A}', '\u{3009}', '›'];
pub const SHAFT: [char; 5] = ['-', '=', '─', '—', '–'];
/// Opens the comment that shows how far a loop's test has been evaluated, which is part of the term.
pub const NOW: &str = "/* now ";

/// A `// read 3` or `// wrote 3`.
pub type Transfer = (Rule, Value);

/// The text without its comments, line for line, and the transfers that they noted on each line.
pub fn without_comments(text: &str) -> (String, HashMap<usize, Transfer>) {
    let (mut kept, mut transfers, mut line, mut rest) = (String::new(), HashMap::new(), 1, text);
    let mut may_close = true;
    while let Some(first) = rest.chars().next() {
        let is_block = rest.starts_with("/*") || rest.starts_with("(*");
        let is_kept = rest.starts_with(NOW) || is_block && !may_close;
        let comment = if is_kept { None } else { comment_length(rest) };
        may_close &= is_kept || !is_block || comment.is_some();
        let is_arrow = |length: &usize| first == '-' && rest[..*length].contains("-->");
        let (passed, after) = match comment.filter(|length| !is_arrow(length)) {
            Some(length) => {
                transfers.extend(transfer(&rest[..length]).map(|transfer| (line, transfer)));
                kept.push(' ');
                kept.extend(rest[..length].matches('\n'));
                rest.split_at(length)
            }
            None => {
                kept.push(first);
                rest.split_at(first.len_utf8())
            }
        };
        line += passed.matches('\n').count();
        rest = after;
    }
    (kept, transfers)
}

fn transfer(comment: &str) -> Option<Transfer> {
    let (verb, number) = comment.strip_prefix("//")?.trim().split_once(' ')?;
    let rule = [("read", Rule::Read), ("wrote", Rule::Write)].into_iter().find(|(word, _)| *word == verb)?.1;
    Some((rule, Value::from_numeral(number)?))
}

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

/// Splits at the commas that no bracket encloses. `<` counts as a bracket only where it starts a part.
pub fn parts(text: &str) -> Vec<&str> {
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if ANGLE_OPENERS.contains(&first) && text[start..at].trim().is_empty() {
            break;
        } else if first == ',' {
            parts.push(text[start..at].trim());
            start = at + 1;
        }
        at += group(rest).map_or(first.len_utf8(), str::len);
    }
    parts.push(text[start..].trim());
    parts
}

/// Whether a bracketed group is a state, and not a list of rules or a remark.
pub fn is_state(group: &str) -> bool {
    let content = inside(group);
    let binds = |word: &str| {
        let after = content[word.len()..].trim_start();
        ["↦", "→", "⟼", "->", "|->", "=", ":"].iter().any(|sign| after.starts_with(sign))
            && !(after.starts_with(':') && Rule::from_typed(word).is_some())
    };
    !group.starts_with('(') && (content.is_empty() || scan_word(content).is_some_and(binds))
}

/// What follows the arrow that the text starts with.
pub fn after_arrow(text: &str) -> Option<&str> {
    let head = text.trim_start_matches(SHAFT);
    let plain = head.strip_prefix('>').filter(|_| head.len() < text.len());
    plain.or_else(|| head.strip_prefix(['⇛', '⇒', '→', '⟹', '⟶', '⇨', '➔']))
}
