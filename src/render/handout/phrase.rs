//! Terms, states and sentences as tokens, each of which knows what it is and so how it is set.

use std::ops::Add;

use unicode_width::UnicodeWidthStr;

use crate::run::{StateView, Word, Words};
use crate::syntax::Class;
use crate::syntax::print::Piece;
use crate::syntax::symbols::command;
use crate::syntax::term::Terms;
use crate::syntax::text::{is_subscript, printable, to_ascii};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyword,
    /// A name from the program.
    Name,
    /// A letter of the mathematics, or a word in its place, with any subscript and primes: σ₂, S₁′, env′.
    Letter,
    /// The A or B of A⟦a⟧σ.
    Function,
    /// Numerals, operators, brackets and spaces.
    Symbols,
    Prose,
}

/// No word of a sheet that is longer is looked for.
const LONGEST_WORD: usize = 40;

/// Such as λ, 𝒜 or the ᴮ of ⇒ᴮ, which are letters only to Unicode.
fn is_a_sign(letter: char) -> bool {
    command(letter).is_some()
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || "_'′″".contains(letter)
}

/// The word that the text starts with, if it starts with one.
fn first_word(text: &str) -> Option<&str> {
    let word = &text[..text.find(|it| !is_in_word(it)).unwrap_or(text.len())];
    word.starts_with(char::is_alphabetic).then_some(word)
}

/// The longest word of the sheet that the text starts with. λx is two words, and `done` does not start with `do`.
fn known_word<'a>(text: &'a str, words: &Words) -> Option<(&'a str, Word)> {
    let ends = text.char_indices().map(|(at, letter)| at + letter.len_utf8()).take(LONGEST_WORD);
    let whole = ends.map(|end| text.split_at(end)).filter(|(word, rest)| {
        !word.ends_with(is_in_word) || !rest.starts_with(is_in_word) || word.chars().all(is_a_sign)
    });
    whole.filter_map(|(word, _)| Some((word, *words.get(word)?))).last()
}

fn is_a_capital(word: &str) -> bool {
    word.len() == 1 && word.starts_with(|it: char| it.is_ascii_uppercase())
}

/// One letter, with any digits and primes.
fn is_a_letter(word: &str) -> bool {
    word.chars().filter(|it| it.is_alphabetic()).count() == 1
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
            Class::Keyword if piece.text.chars().all(is_a_sign) => Role::Symbols,
            Class::Keyword => Role::Keyword,
            // The lexer brings a program's own subscripts onto the line, so this is an abbreviation.
            Class::Name if piece.text.ends_with(is_subscript) => Role::Letter,
            Class::Name => Role::Name,
            _ if piece.text.chars().all(char::is_alphabetic) => Role::Keyword,
            _ => Role::Symbols,
        };
        pieces.iter().fold(Self::default(), |phrase, piece| phrase + Self::of(role(piece), &piece.text))
    }

    /// A term that is already text. Its words are taken for keywords.
    pub fn value(spelled: &str) -> Self {
        Self::cut(spelled, Role::Symbols, |rest| {
            first_word(rest).filter(|word| !word.starts_with(is_a_sign)).map(|word| (word, Role::Keyword))
        })
    }

    /// What stands between the terms and states of a formula.
    pub fn symbols(text: &str) -> Self {
        let mut tokens = Self::value(text).0;
        for index in 1..tokens.len() {
            if tokens[index].text.starts_with('⟦') && is_a_capital(&tokens[index - 1].text) {
                tokens[index - 1].role = Role::Function;
            }
        }
        Self(tokens)
    }

    /// With the words that are names of this program set as names.
    pub fn among(mut self, terms: &Terms) -> Self {
        for token in self.0.iter_mut().filter(|token| token.role == Role::Keyword) {
            if terms.find_name(token.text.trim_end_matches(['\'', '′'])).is_some() {
                token.role = Role::Name;
            }
        }
        self
    }

    /// `word` says what the rest of the text starts with. All that lies between words has the role `between`.
    fn cut<'a>(text: &'a str, between: Role, word: impl Fn(&'a str) -> Option<(&'a str, Role)>) -> Self {
        let (mut phrase, mut start, mut at) = (Self::default(), 0, 0);
        while let Some(letter) = text[at..].chars().next() {
            let Some((word, role)) = word(&text[at..]) else {
                at += letter.len_utf8();
                continue;
            };
            phrase = phrase + Self::of(between, &text[start..at]) + Self::of(role, word);
            at += word.len();
            start = at;
        }
        phrase + Self::of(between, &text[start..])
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

    /// A sentence, in which pairs of backquotes hold a part of the program.
    pub fn prose(text: &str) -> Self {
        if text.matches('`').count() % 2 == 1 {
            return Self::of(Role::Prose, text);
        }
        let parts = text.split('`').zip([Role::Prose, Role::Name].into_iter().cycle());
        parts.fold(Self::default(), |phrase, (part, role)| phrase + Self::of(role, part))
    }

    /// A line of a sheet of rules.
    pub fn formula(text: &str, words: &Words) -> Self {
        Self::cut(text, Role::Symbols, |rest| {
            let known = known_word(rest, words).map(|(word, kind)| (word, Some(kind)));
            let (word, kind) = known.or_else(|| Some((first_word(rest)?, None)))?;
            let role = match kind {
                Some(Word::Metavariable) => Role::Letter,
                _ if is_a_capital(word) && rest[1..].starts_with('⟦') => Role::Function,
                Some(Word::Keyword) if word.chars().all(is_a_sign) => Role::Symbols,
                Some(Word::Keyword) => Role::Keyword,
                Some(Word::Name) => Role::Name,
                None if is_a_letter(word) => Role::Letter,
                None => Role::Prose,
            };
            Some((word, role))
        })
    }

    /// A sentence about a sheet of rules, with its letters in it. Its keywords may be English too, and stay plain.
    pub fn remark(text: &str, words: &Words) -> Self {
        let mut tokens = Self::formula(text, words).0;
        for index in 0..tokens.len() {
            let starts_a_phrase = tokens.get(index + 1).is_some_and(|next| next.text == " ");
            let token = &mut tokens[index];
            let is_english = starts_a_phrase && ["a", "A", "I"].contains(&token.text.as_str());
            if is_english || !matches!(token.role, Role::Letter | Role::Function) {
                token.role = Role::Prose;
            }
        }
        Self(tokens)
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
