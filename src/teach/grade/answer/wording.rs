//! Abbreviations that are given in the course of a sentence, as in "Here s₁ = s[x ↦ 1]" or "Let W be the loop".

use super::definitions::{self, Definitions};
use super::notation::Notation;
use super::text::{is_state_name, is_surely_state, pieces, skip_blanks, state_length};
use crate::syntax::scan_word;

const VERBS: [&str; 7] = ["be", "is", "denote", "denotes", "for", "abbreviates", "stands"];
/// They may stand between the verb and the body.
const PADDING: [&str; 15] = [
    "the",
    "an",
    "abbreviation",
    "short",
    "shorthand",
    "for",
    "statement",
    "command",
    "program",
    "term",
    "expression",
    "state",
    "store",
    "body",
    "whole",
];
const LOOPS: [&str; 3] = ["while loop", "while-loop", "loop"];
/// Of a longer remark nothing is made out.
const LONGEST: usize = 4_000;

/// Adds those that the remark gives, unless a line of their own has.
pub fn define(remark: &str, line: usize, known: &mut Definitions, notation: &Notation) {
    let mut rest = if remark.len() > LONGEST { "" } else { remark };
    while let Some(piece) = pieces(rest).next() {
        let is_new = scan_word(piece).is_some() && known.get(piece).is_none() && !is_start(piece);
        let body = is_new.then(|| body(piece, rest, known, notation)).flatten();
        if let Some(body) = body {
            known.add(piece, body, line);
        }
        rest = &rest[piece.len()..];
    }
}

/// What prose says of the start is checked, and does not replace it.
fn is_start(name: &str) -> bool {
    let key = definitions::key(name);
    ["s", "σ", "st", "ρ"].contains(&key.strip_suffix('0').unwrap_or(&key))
}

/// What the text goes on to give as the meaning of the name that it starts with.
fn body<'a>(name: &str, text: &'a str, known: &Definitions, notation: &'a Notation) -> Option<&'a str> {
    let after = skip_blanks(&text[name.len()..]);
    let mut rest = match definitions::head(text, notation) {
        Some((defined, body)) if defined == name && !after.starts_with(":=") => skip_blanks(body),
        _ if is_short_name(name) && notation.terms.find_name(name).is_none() => after_any(after, &VERBS)?,
        _ => return None,
    };
    while let Some(after) = after_any(rest, &PADDING) {
        rest = after;
    }
    let state = state_length(rest).map(|length| &rest[..length]);
    if let Some(state) = state.filter(|it| is_surely_state(it) && it.ends_with([']', '}', ')'])) {
        return Some(state);
    }
    let after_loop = after_any(rest, &LOOPS);
    let term = term(after_loop.unwrap_or(rest), known, notation).filter(|_| !is_state_name(name));
    term.or(after_loop.and(notation.only_loop.as_deref()))
}

/// `W`, `S₁`, `IF` or `σ'`, and no word of a sentence.
fn is_short_name(word: &str) -> bool {
    is_state_name(word) || !word.chars().skip(1).any(char::is_lowercase) && word.chars().count() <= 6
}

fn after_any<'a>(text: &'a str, phrases: &[&str]) -> Option<&'a str> {
    let mut afters = phrases.iter().filter_map(|phrase| text.strip_prefix(phrase));
    afters.find(|after| !after.starts_with(char::is_alphanumeric)).map(skip_blanks)
}

/// The statement or function that the text starts with: as far as it has only the program's words and abbreviations.
fn term<'a>(text: &'a str, known: &Definitions, notation: &Notation) -> Option<&'a str> {
    let text = text.trim_start_matches([' ', ':', '"', '“', '`']);
    let (mut length, mut depth) = (0, 0);
    for piece in pieces(text) {
        depth += i32::from("([{".contains(piece)) - i32::from(")]}".contains(piece));
        let belongs = match scan_word(piece) {
            Some(word) => {
                notation.has_word(word)
                    || ["if", "then", "else", "skip", "true", "false", "not"].contains(&word)
                    || known.get(word).is_some()
                    || word.starts_with(char::is_uppercase) && is_short_name(word)
            }
            None => {
                !"\"”`".contains(piece) && (depth > 0 || !",.".contains(piece) || notation.is_in_terms(piece))
            }
        };
        if !belongs || depth < 0 {
            break;
        }
        length += piece.len();
    }
    let term = text[..length].trim_end_matches([' ', ',', '.', '(']);
    [":=", ";", "λ", "\\", " do ", " then "].iter().any(|sign| term.contains(sign)).then_some(term)
}
