//! Terms, states and sentences as tokens, each of which knows what it is and so how it is set.

use std::ops::Add;

use unicode_width::UnicodeWidthStr;

use crate::run::StateView;
use crate::syntax::Class;
use crate::syntax::print::Piece;
use crate::syntax::text::{is_subscript, printable, to_ascii};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyword,
    /// A name from the program.
    Name,
    /// One letter of the mathematics, with any subscript and primes: σ₂, S₁′.
    Letter,
    /// The A or B of A⟦a⟧σ.
    Function,
    /// Numerals, operators, brackets and spaces.
    Symbols,
    Prose,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub role: Role,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Phrase(pub Vec<Token>);

impl Add for Phrase {
    type Output = Self;

    fn add(mut self, mut more: Self) -> Self {
        self.0.append(&mut more.0);
        self
    }
}

impl Add<&str> for Phrase {
    type Output = Self;

    fn add(self, symbols: &str) -> Self {
        self + Self::of(Role::Symbols, symbols)
    }
}

impl Phrase {
    pub fn of(role: Role, text: impl AsRef<str>) -> Self {
        let text = printable(text.as_ref()).into_owned();
        Self(if text.is_empty() { Vec::new() } else { vec![Token { role, text }] })
    }

    pub fn of_pieces(pieces: &[Piece]) -> Self {
        let role = |piece: &Piece| match piece.class {
            Class::Keyword => Role::Keyword,
            // The lexer brings a program's own subscripts onto the line, so this is an abbreviation.
            Class::Name if piece.text.ends_with(is_subscript) => Role::Letter,
            Class::Name => Role::Name,
            _ if piece.text.chars().all(char::is_alphabetic) => Role::Keyword,
            _ => Role::Symbols,
        };
        pieces.iter().fold(Self::default(), |phrase, piece| phrase + Self::of(role(piece), &piece.text))
    }

    pub fn value(spelled: &str) -> Self {
        Self::of(
            if spelled.starts_with(char::is_alphabetic) { Role::Keyword } else { Role::Symbols },
            spelled,
        )
    }

    pub fn state(state: &StateView) -> Self {
        let binding =
            |(name, value): &(String, String)| Self::of(Role::Name, name) + " ↦ " + Self::value(value);
        let more = state.has_more_bindings.then(|| Self::value("…"));
        let bindings = Self::list("[", state.bindings.iter().map(binding).chain(more), "]");
        let Some(streams) = &state.streams else { return bindings };
        let streams =
            streams.iter().map(|stream| Self::list("[", stream.iter().map(|it| Self::value(it)), "]"));
        Self::list("⟨", [bindings].into_iter().chain(streams), "⟩")
    }

    pub fn list(open: &str, items: impl IntoIterator<Item = Self>, close: &str) -> Self {
        let items = items.into_iter().reduce(|list, item| list + ", " + item);
        Self::default() + open + items.unwrap_or_default() + close
    }

    /// A sentence, in which backquotes hold a part of the program.
    pub fn prose(text: &str) -> Self {
        let parts = text.split('`').zip([Role::Prose, Role::Name].into_iter().cycle());
        parts.fold(Self::default(), |phrase, (part, role)| phrase + Self::of(role, part))
    }

    /// A premise or conclusion from the table of rules.
    pub fn formula(text: &str) -> Self {
        Self::schematic(text, Role::Keyword)
    }

    /// A sentence from the table of rules, with letters of the mathematics in it.
    pub fn remark(text: &str) -> Self {
        Self::schematic(text, Role::Prose)
    }

    fn schematic(mut text: &str, words: Role) -> Self {
        let is_in_word = |it: char| it.is_alphabetic() || is_subscript(it) || "′″'".contains(it);
        let mut phrase = Self::default();
        while let Some(first) = text.chars().next() {
            let end = text.find(|it| is_in_word(it) != is_in_word(first)).unwrap_or(text.len());
            let (word, rest) = text.split_at(end);
            let role = match word {
                _ if !is_in_word(first) => {
                    if word.contains('-') {
                        words
                    } else {
                        Role::Symbols
                    }
                }
                "A" | "B" if rest.starts_with('⟦') => Role::Function,
                "a" if words == Role::Prose && rest.starts_with(' ') => Role::Prose,
                "op" | "bop" | "rel" => Role::Name,
                "tt" | "ff" | "und" | "T" | "F" => Role::Keyword,
                _ if word.chars().filter(|it| it.is_alphabetic()).count() == 1 => Role::Letter,
                _ => words,
            };
            phrase = phrase + Self::of(role, word);
            text = rest;
        }
        phrase
    }

    /// The line's indentation, and the rest of it.
    pub fn unindented(mut self) -> (usize, Self) {
        let Some(first) = self.0.first_mut() else { return (0, self) };
        let indent = first.text.len() - first.text.trim_start_matches(' ').len();
        first.text.drain(..indent);
        (indent, self)
    }

    pub fn text(&self, ascii: bool) -> String {
        let text: String = self.0.iter().map(|token| token.text.as_str()).collect();
        if ascii { to_ascii(&text).into_owned() } else { text }
    }

    pub fn width(&self, ascii: bool) -> usize {
        self.text(ascii).width()
    }
}
