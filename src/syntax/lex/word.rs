//! Names, and which words are keywords in a given file.

use std::borrow::Cow;
use std::collections::HashSet;

use super::token::{Bracket, Kind, Token};
use crate::syntax::language::Language;
use crate::syntax::source::Source;
use crate::syntax::term::BinaryOp;

/// The word that `text` starts with.
pub fn scan(text: &str) -> Option<&str> {
    let continues = |character: char| {
        let character = plain(character);
        // Unicode counts the multiplication dot and the stroke of ≠ as parts of a name.
        character == '\''
            || (unicode_ident::is_xid_continue(character) && !matches!(character, '·' | '\u{338}'))
    };
    text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
        .then(|| &text[..text.find(|character| !continues(character)).unwrap_or(text.len())])
}

/// The one spelling of a name: `x₁′` is `x1'`.
pub fn normal_name(word: &str) -> Cow<'_, str> {
    if word.is_ascii() { word.into() } else { word.replace('″', "''").chars().map(plain).collect() }
}

fn plain(character: char) -> char {
    match character {
        '₀'..='₉' => char::from_digit(character as u32 - '₀' as u32, 10).unwrap_or(character),
        '′' | '″' | '’' => '\'',
        _ => character,
    }
}

/// Settles the words that their place makes a keyword or a name.
pub fn settle_by_position(tokens: &mut [Token], source: &Source) {
    let kind_at = |tokens: &[Token], index: usize| tokens.get(index).map(|token| token.kind);
    for index in 0..tokens.len() {
        let word = source.slice(tokens[index].span);
        let is_label =
            kind_at(tokens, index + 1) == Some(Kind::Colon) && kind_at(tokens, index + 2) == Some(Kind::Call);
        let is_title = index == 2 && tokens[1].kind == Kind::Program;
        tokens[index].kind = match index.checked_sub(1).and_then(|before| kind_at(tokens, before)) {
            Some(Kind::Return) if word.eq_ignore_ascii_case("to") => Kind::To,
            previous if (is_label || is_title || previous == Some(Kind::To)) && scan(word).is_some() => {
                Kind::Name
            }
            _ => continue,
        };
    }
}

/// Makes a name of every unreserved keyword to which the file or the initial state gives a value.
pub fn free_assigned_keywords(tokens: &mut [Token], source: &Source, language: Language) {
    let is_bound = |index| is_given_a_value(tokens, index) || is_declared(tokens, index, language);
    // A first value makes no variable of a word that stands only where an operand cannot.
    let operands: HashSet<&str> = (0..tokens.len())
        .filter(|index| tokens[*index].kind != Kind::Name && could_be_operand(tokens, *index))
        .map(|index| source.slice(tokens[index].span))
        .collect();
    let assigned: HashSet<&str> = (0..tokens.len())
        .filter(|index| tokens[*index].kind != Kind::Name && is_bound(*index))
        .map(|index| (tokens[index].kind, source.slice(tokens[index].span)))
        .filter(|(kind, text)| scan(text).is_some() && !kind.is_reserved(text))
        .map(|(_, word)| word)
        .chain(source.given_names.iter().map(String::as_str).filter(|name| operands.contains(name)))
        .collect();
    if !assigned.is_empty() {
        let freed = tokens
            .iter_mut()
            .filter(|token| token.kind != Kind::To && assigned.contains(source.slice(token.span)));
        freed.for_each(|token| token.kind = Kind::Name);
    }
}

fn could_be_operand(tokens: &[Token], index: usize) -> bool {
    let follows_a_whole = index.checked_sub(1).map(|earlier| tokens[earlier].kind).is_some_and(|kind| {
        kind.ends_operand() || kind.is_closer() || matches!(kind, Kind::Skip | Kind::Abort | Kind::Semicolon)
    });
    !follows_a_whole || tokens.get(index + 1).is_some_and(|next| matches!(next.kind, Kind::Binary(_)))
}

fn is_declared(tokens: &[Token], index: usize, language: Language) -> bool {
    let before = |distance: usize| index.checked_sub(distance).map(|earlier| tokens[earlier].kind);
    let next = tokens.get(index + 1).map(|next| next.kind);
    match before(1) {
        Some(Kind::Var | Kind::Let | Kind::Proc) => {
            matches!(next, Some(Kind::EQUALS | Kind::OPEN | Kind::Type(_)))
        }
        Some(Kind::OPEN) if before(3) == Some(Kind::Proc) => true,
        // `F(x)` is a call, since nothing applies a truth value.
        _ => {
            language == Language::Expr4
                && matches!(tokens[index].kind, Kind::Truth(_))
                && next == Some(Kind::OPEN)
                && !tokens[index + 1].starts_line
        }
    }
}

fn is_in_state(tokens: &[Token], index: usize) -> bool {
    let is_configuration = tokens
        .iter()
        .take(3)
        .any(|it| matches!(it.kind, Kind::Open(Bracket::Angle) | Kind::Binary(BinaryOp::Less)));
    let before = index.checked_sub(1).map(|earlier| tokens[earlier].kind);
    is_configuration && matches!(before, Some(Kind::Comma | Kind::Open(Bracket::Square)))
}

fn is_given_a_value(tokens: &[Token], index: usize) -> bool {
    let before = |distance: usize| index.checked_sub(distance).map(|earlier| tokens[earlier].kind);
    // After an operator, `read` is itself a variable.
    let reads_from = |distance: usize| {
        before(distance) == Some(Kind::Read)
            && !matches!(
                before(distance + 1),
                Some(Kind::Assign | Kind::Binary(_) | Kind::Read | Kind::Write)
            )
    };
    match tokens.get(index + 1).map(|next| next.kind) {
        Some(Kind::Assign | Kind::MapsTo) => true,
        // A pasted state may be written `[done = 1]`.
        Some(Kind::EQUALS) if is_in_state(tokens, index) => true,
        Some(Kind::CLOSE) if before(1) == Some(Kind::OPEN) => reads_from(2),
        _ => reads_from(1) && !tokens[index].starts_line,
    }
}
