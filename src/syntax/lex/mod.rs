//! Text to tokens, for every language. Lexing never fails: what is not understood becomes a stray token.

mod comment;
mod constructs;
mod token;
mod word;

use unicode_width::UnicodeWidthChar;

pub use comment::comment_options;
pub use constructs::joining_sign;
pub use token::{Bracket, Kind, Token, keywords};
pub use word::{free_assigned_keywords, normal_name, scan as scan_word};

use super::class::Class;
use super::diagnostic::Diagnostic;
use super::language::Language;
use super::source::Source;
use super::spellings::comments::{self, Comments};
use super::term::Span;

const TAB_WIDTH: u32 = 4;

#[derive(Debug, Default)]
pub struct Lexed {
    /// Ends with [`Kind::Finish`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub unclosed_comment: Option<Diagnostic>,
}

pub fn lex(source: &Source, language: Language) -> Lexed {
    let mut lexed = lex_in(source, language, Comments::of(source, language));
    lexed.find_constructs(source, language);
    lexed
}

impl Lexed {
    pub fn find_constructs(&mut self, source: &Source, language: Language) {
        if language == Language::While {
            constructs::find_constructs(&mut self.tokens, source);
        }
    }
}

/// `further` are the comments that only some files have. The keywords of While's further constructs are still names.
pub fn lex_in(source: &Source, language: Language, further: Comments) -> Lexed {
    let mut lexed = Lexed::default();
    let mut place = Place { line: 1, in_margin: true, ..Place::default() };
    while let Some(first) = source.text[place.byte..].chars().next() {
        let rest = &source.text[place.byte..];
        // DOS editors end a file with Ctrl-Z.
        let length = if first.is_whitespace() || rest == "\u{1A}" {
            first.len_utf8()
        } else if language == Language::While
            && let Some(kind) = comments::operator(rest, &lexed.tokens, place.line, source)
        {
            lexed.tokens.push(place.token(kind, 1, lexed.tokens.last()));
            1
        } else if let Some(comment) = comment::scan(rest, language, further) {
            lexed.comments.push(place.span(comment.length));
            lexed.unclosed_comment =
                comment.awaits.map(|closer| comment::unclosed(place.span(closer.len()), closer));
            comment.length
        } else {
            let (kind, length) = scan_token(rest, first, language);
            lexed.tokens.push(place.token(kind, length, lexed.tokens.last()));
            length
        };
        rest[..length].chars().for_each(|character| place.pass(character));
    }
    lexed.tokens.push(Token { starts_line: true, ..place.token(Kind::Finish, 0, None) });
    word::settle_by_position(&mut lexed.tokens, source);
    word::free_assigned_keywords(&mut lexed.tokens, source, language);
    lexed
}

/// How to colour a source as it was typed, in order. White space has no entry.
pub fn highlight(source: &Source, language: Language) -> Vec<(Span, Class)> {
    let Lexed { tokens, comments, .. } = lex(source, language);
    let tokens = tokens.iter().filter(|token| token.kind != Kind::Finish);
    let mut classes: Vec<_> = tokens.map(|token| (token.span, token.kind.class())).collect();
    classes.extend(comments.into_iter().map(|span| (span, Class::Comment)));
    classes.sort_by_key(|(span, _)| span.start);
    classes
}

/// The length of the comment that `text` starts with, if it is closed.
pub fn comment_length(text: &str) -> Option<usize> {
    comment::scan(text, Language::While, Comments::default())
        .filter(|comment| comment.awaits.is_none())
        .map(|comment| comment.length)
}

pub fn scan_token(text: &str, first: char, language: Language) -> (Kind, usize) {
    let digits_from = |start: usize| start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    if first.is_ascii_digit() {
        let whole = digits_from(0);
        let has_fraction = text[whole..].starts_with('.') && digits_from(whole + 1) > whole + 1;
        if has_fraction { (Kind::Decimal, digits_from(whole + 1)) } else { (Kind::Number, whole) }
    } else if let Some(word) = word::scan(text) {
        (token::word_kind(word, language), word.len())
    } else if let Some(length) = string_length(text, first) {
        (Kind::String, length)
    } else {
        token::symbol(text, first, language)
    }
}

/// A string runs to its closing quote, or else to the end of the line.
fn string_length(text: &str, first: char) -> Option<usize> {
    let closer = match first {
        '"' | '\'' => first,
        '“' => '”',
        _ => return None,
    };
    // Curly marks nest, so that the printer can put any text between them.
    let mut depth = 1;
    let end = text.char_indices().skip(1).find(|&(_, character)| {
        depth += if character == closer { -1 } else { i32::from(character == first) };
        depth == 0 || character == '\n'
    });
    Some(end.map_or(text.len(), |(at, last)| if last == closer { at + closer.len_utf8() } else { at }))
}

/// What stands between the marks of a string, if it is closed.
pub fn quoted_text(string: &str) -> Option<&str> {
    let marks = [('"', '"'), ('\'', '\''), ('“', '”')];
    marks.into_iter().find_map(|(opener, closer)| string.strip_prefix(opener)?.strip_suffix(closer))
}

#[derive(Default)]
struct Place {
    byte: usize,
    line: u32,
    column: u32,
    indent: u32,
    in_margin: bool,
}

impl Place {
    fn pass(&mut self, character: char) {
        self.byte += character.len_utf8();
        match character {
            '\n' => (self.line, self.column, self.in_margin) = (self.line + 1, 0, true),
            '\t' => self.column += TAB_WIDTH - self.column % TAB_WIDTH,
            _ => self.column += character.width().unwrap_or(0) as u32,
        }
        self.in_margin &= character.is_whitespace();
        if self.in_margin {
            self.indent = self.column;
        }
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.byte..self.byte + length)
    }

    fn token(&self, kind: Kind, length: usize, previous: Option<&Token>) -> Token {
        let Self { line, column, indent, .. } = *self;
        let starts_line = previous.is_none_or(|previous| previous.line != line);
        Token { kind, span: self.span(length), line, column, indent, starts_line }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn highlighting_follows_the_text_as_typed() {
        let source = Source::new("", "done ≔ 09; (* a (* b *) *) SKIP");
        let classes = highlight(&source, Language::While);
        let pieces: Vec<_> = classes.into_iter().map(|(span, class)| (source.slice(span), class)).collect();
        let expected = [
            ("done", Class::Name),
            ("≔", Class::Operator),
            ("09", Class::Number),
            (";", Class::Punctuation),
            ("(* a (* b *) *)", Class::Comment),
            ("SKIP", Class::Keyword),
        ];
        assert_eq!(pieces, expected);
    }
}
