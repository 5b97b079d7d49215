//! The words of a declaration, which are found before any token is known.

use crate::syntax::Diagnostic;
use crate::syntax::term::Span;

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// Without any quotation marks.
    pub text: &'a str,
    pub span: Span,
    pub is_quoted: bool,
    pub is_spaced: bool,
}

impl Word<'_> {
    /// Whether it is this word of the notation itself.
    pub fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text == text
    }

    pub fn cover(words: &[Word]) -> Span {
        words.iter().map(|word| word.span).reduce(Span::join).unwrap_or_default()
    }
}

fn stands_alone(letter: char) -> bool {
    "()[]{}⟨⟩⟦⟧,;λ□".contains(letter)
}

pub fn is_word_letter(letter: char) -> bool {
    match letter {
        'λ' | '·' | '\u{338}' => false,
        '\'' | '′' | '″' | '’' | '₀'..='₉' => true,
        _ => unicode_ident::is_xid_continue(letter),
    }
}

/// The bytes of the word that `text` starts with, or 0.
pub fn word_length(text: &str) -> usize {
    match text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
        true => text.find(|letter| !is_word_letter(letter)).unwrap_or(text.len()),
        false => 0,
    }
}

pub fn numeral_length(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

pub fn words(text: &str, span: Span) -> Result<Vec<Word<'_>>, Box<Diagnostic>> {
    let (mut at, end) = (span.start as usize, span.end as usize);
    let mut words = Vec::new();
    loop {
        let rest = text[at..end].trim_start();
        let start = end - rest.len();
        let Some(first) = rest.chars().next() else { return Ok(words) };
        let length = match first {
            '"' => quoted_length(rest, start)?,
            _ if stands_alone(first) => first.len_utf8(),
            _ if word_length(rest) + numeral_length(rest) > 0 => word_length(rest) + numeral_length(rest),
            _ => rest.char_indices().find(|(at, _)| ends_symbols(&rest[*at..])).map_or(rest.len(), |it| it.0),
        };
        let is_quoted = first == '"';
        words.push(Word {
            text: if is_quoted { &rest[1..length - 1] } else { &rest[..length] },
            span: Span::new(start..start + length),
            is_quoted,
            is_spaced: start > at && !words.is_empty(),
        });
        at = start + length;
    }
}

fn ends_symbols(rest: &str) -> bool {
    rest.starts_with(|next: char| next.is_whitespace() || next == '"' || stands_alone(next))
        || word_length(rest) + numeral_length(rest) > 0
}

fn quoted_length(rest: &str, start: usize) -> Result<usize, Box<Diagnostic>> {
    let refuse = |message, length: usize, help| {
        Err(Diagnostic::error(message).at(Span::new(start..start + length), "here").help(help).into())
    };
    match rest[1..].find(['"', '\n']).filter(|close| rest[1 + close..].starts_with('"')) {
        None => refuse("this quotation mark is not closed", 1, "a quoted token looks like \"|\""),
        Some(0) => refuse("a token cannot be empty", 2, "give the empty form a token, such as ε"),
        Some(close) => Ok(close + 2),
    }
}
