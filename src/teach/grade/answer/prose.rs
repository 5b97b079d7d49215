//! What a remark says that could be right or wrong.

use super::extent;
use super::notation::Notation;
use super::text::{
    ANGLE_OPENERS, group, is_state_name, is_surely_state, outermost, pieces, skip_blanks, state_length,
};
use crate::syntax::scan_word;

/// Of a longer remark nothing is made out.
const LONGEST: usize = 4_000;
const OPERATORS: [char; 6] = ['+', '-', '−', '*', '×', '·'];
const CONCLUSIONS: [&str; 3] = ["therefore", "hence", "thus"];
const WORDS_OF_RESULTS: [&str; 5] = ["final", "finally", "result", "ends", "terminates"];

/// Ends what the page says in place of another file or a picture.
pub const NOT_READ: &str = "is not read";

#[derive(Debug, PartialEq)]
pub enum Mention<'a> {
    /// A state or a configuration.
    Place(&'a str),
    /// `x ↦ 1` or `x = 1`, on its own.
    Binding(&'a str),
    /// `ℬ⟦x > 0⟧s = tt`, `s(x) = 1` or `1 + 2 = 3`.
    Condition(&'a str),
    Rule(&'a str),
    /// An arrow between things that are no configurations, or whatever else cannot be made out.
    Other(&'a str),
}

impl Mention<'_> {
    /// Whether it speaks of the same thing as an earlier one, so that a sentence on the result means this one.
    pub fn replaces(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Binding(own), Self::Binding(other)) => scan_word(own) == scan_word(other),
            (own, _) => matches!(own, Self::Place(_)),
        }
    }
}

pub fn mentions<'a>(remark: &'a str, notation: &Notation) -> Vec<Mention<'a>> {
    if remark.len() > LONGEST || remark.contains(NOT_READ) {
        return vec![Mention::Other(remark)];
    }
    let (mut found, mut rest) = (Vec::new(), remark);
    while let Some(first) = rest.chars().next() {
        let mention = first_mention(rest, notation);
        let length = match &mention {
            Some(
                Mention::Place(it)
                | Mention::Binding(it)
                | Mention::Condition(it)
                | Mention::Rule(it)
                | Mention::Other(it),
            ) => it.len(),
            // In `x - 1 + 2 = 5` no equation starts at a numeral.
            None if OPERATORS.contains(&first) || first.is_ascii_digit() => {
                let is_in_sum = |it: char| it.is_ascii_digit() || OPERATORS.contains(&it) || it == ' ';
                let after = rest.trim_start_matches(is_in_sum);
                let is_arrow = after.starts_with('>');
                if is_arrow { first.len_utf8() } else { rest.len() - after.len() }
            }
            None => scan_word(rest).map_or(first.len_utf8(), str::len),
        };
        found.extend(mention);
        rest = &rest[length..];
    }
    found
}

pub fn is_about_end(remark: &str, follows_all_steps: bool) -> bool {
    let mut words = remark.split(|it: char| !it.is_alphabetic()).map(str::to_lowercase);
    words.any(|word| WORDS_OF_RESULTS.contains(&&*word) || follows_all_steps && CONCLUSIONS.contains(&&*word))
}

fn first_mention<'a>(text: &'a str, notation: &Notation) -> Option<Mention<'a>> {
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
    let Some(word) = word else { return sum(text).map(Mention::Condition) };
    if notation.terms.find_name(word).is_some() {
        // `x = 0` may be the program's test, and no claim.
        return binding(text, notation).filter(|it| !notation.is_in_terms(&spaced(it))).map(Mention::Binding);
    }
    let argument = skip_blanks(after_word).trim_start_matches('(');
    let looked_up = binding(argument, notation).filter(|_| is_state_name(word))?;
    Some(Mention::Condition(&text[..text.len() - argument.len() + looked_up.len()]))
}

fn spaced(binding: &str) -> String {
    binding.replace(' ', "").replace('=', " = ")
}

/// The variable, sign and numeral that the text starts with, unless a sum goes on from them.
fn binding<'a>(text: &'a str, notation: &Notation) -> Option<&'a str> {
    let name = scan_word(text).filter(|word| notation.terms.find_name(word).is_some())?;
    let after = skip_blanks(text[name.len()..].trim_start_matches(')'));
    let value = skip_blanks(["↦", "|->", "->", "→", "="].iter().find_map(|sign| after.strip_prefix(sign))?);
    let digits = value.strip_prefix(['-', '−']).unwrap_or(value);
    let after = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    let is_whole = after.len() < digits.len() && !skip_blanks(after).starts_with(OPERATORS);
    is_whole.then(|| &text[..text.len() - after.len()])
}

/// The equation between numerals that the text starts with: `1 + 2 = 3`, or `3 is 1 + 2`.
fn sum(text: &str) -> Option<&str> {
    let belongs = |piece: &&str| {
        *piece == "is"
            || piece.chars().all(|it| it.is_ascii_digit() || OPERATORS.contains(&it) || " =".contains(it))
    };
    let length = pieces(text).take_while(belongs).map(str::len).sum();
    let sum = text[..length].trim_end();
    let is_closed = [sum.chars().next()?, sum.chars().last()?].iter().all(char::is_ascii_digit);
    (is_closed && sum.contains(OPERATORS) && (sum.contains('=') || sum.contains(" is "))).then_some(sum)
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
    let mut ends = outermost(text).filter(is_end).map(|(at, _)| at);
    &text[..ends.find(|end| has_equals(*end)).unwrap_or(text.len())]
}
