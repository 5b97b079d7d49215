//! What a remark says that could be right or wrong.

use super::extent;
use super::notation::Notation;
use super::text::{ANGLE_OPENERS, group, is_surely_state, skip_blanks, state_length};
use crate::syntax::scan_word;

/// Of a longer remark nothing is made out.
const LONGEST: usize = 4_000;
const WORDS_OF_RESULTS: [&str; 5] = ["final", "finally", "result", "ends", "terminates"];

#[derive(Debug, PartialEq)]
pub enum Mention<'a> {
    /// A state or a configuration.
    Place(&'a str),
    /// `x ↦ 1`, on its own.
    Binding(&'a str),
    /// `ℬ⟦x > 0⟧s = tt`.
    Condition(&'a str),
    Rule(&'a str),
    /// An arrow between things that are no configurations, or whatever else cannot be made out.
    Other(&'a str),
}

pub fn mentions<'a>(remark: &'a str, notation: &Notation) -> Vec<Mention<'a>> {
    if remark.len() > LONGEST || remark.contains("is not read") {
        return vec![Mention::Other(remark)];
    }
    let is_about_result = is_about_end(remark) || remark.contains("state");
    let (mut found, mut rest) = (Vec::new(), remark);
    while let Some(first) = rest.chars().next() {
        let mention = first_mention(rest, is_about_result, notation);
        let length = match &mention {
            Some(
                Mention::Place(it)
                | Mention::Binding(it)
                | Mention::Condition(it)
                | Mention::Rule(it)
                | Mention::Other(it),
            ) => it.len(),
            None => scan_word(rest).map_or(first.len_utf8(), str::len),
        };
        found.extend(mention);
        rest = &rest[length..];
    }
    found
}

pub fn is_about_end(remark: &str) -> bool {
    remark.split(|it: char| !it.is_alphabetic()).any(|word| WORDS_OF_RESULTS.contains(&&*word.to_lowercase()))
}

fn first_mention<'a>(text: &'a str, is_about_result: bool, notation: &Notation) -> Option<Mention<'a>> {
    let word = scan_word(text);
    let after_word = &text[word.map_or(0, str::len)..];
    if after_word.starts_with('⟦') || after_word.starts_with("[[") {
        return Some(Mention::Condition(clause(text)));
    }
    let angled = text.starts_with(ANGLE_OPENERS).then(|| extent::angled(text, notation)).flatten();
    let round = group(text).filter(|it| extent::is_round_pair(it, notation)).map(str::len);
    if let Some(length) = angled.filter(|length| text[..*length].contains(',')).or(round) {
        return Some(Mention::Place(&text[..length]));
    }
    if notation.after_arrow(text).is_some() {
        return Some(Mention::Other(text));
    }
    let token = text.split([' ', ',', ')', ']', ':']).next().unwrap_or_default().trim_end_matches('.');
    let is_marked = word.is_some() && token.contains(|it: char| !it.is_ascii_alphabetic());
    let name = group(text)
        .filter(|it| notation.rules.is_naming(it))
        .or(is_marked.then_some(token).filter(|it| notation.rules.knows(it)));
    if let Some(name) = name {
        return Some(Mention::Rule(name));
    }
    let state = state_length(text).map(|length| &text[..length]);
    // In "the state [x ↦ 1]" a word and a state only stand side by side.
    let is_whole = |state: &&str| {
        word.is_none_or(|word| state.len() > word.len() && !state[word.len()..].starts_with(' '))
    };
    if let Some(state) =
        state.filter(is_whole).filter(|it| is_surely_state(it) && !["[]", "{}", "<>"].contains(it))
    {
        return Some(Mention::Place(state));
    }
    notation.terms.find_name(word?)?;
    let signs: &[&str] =
        if is_about_result { &["↦", "|->", "->", "→", "="] } else { &["↦", "|->", "->", "→"] };
    let value = skip_blanks(signs.iter().find_map(|sign| skip_blanks(after_word).strip_prefix(sign))?);
    let digits = value.strip_prefix(['-', '−']).unwrap_or(value);
    let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    (after.len() < digits.len()).then(|| Mention::Binding(&text[..text.len() - after.len()]))
}

/// Up to the punctuation or the word that ends it.
fn clause(text: &str) -> &str {
    let is_end = |(at, it): &(usize, char)| {
        let rest = &text[*at..];
        ",;:)".contains(*it)
            || *it == '.'
            || [" and ", " so ", " we ", " the ", " by ", "  "].iter().any(|it| rest.starts_with(it))
    };
    let has_equals = |end: usize| text[..end].contains('=');
    let ends = super::text::outermost(text).filter(is_end).map(|(at, _)| at);
    &text[..ends.into_iter().find(|end| has_equals(*end)).unwrap_or(text.len())]
}
