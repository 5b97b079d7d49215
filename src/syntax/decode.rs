//! Bytes to text, in whatever encoding an editor saved them.

use std::fmt;

use chardetng::EncodingDetector;
use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::language::Language;
use super::lex::{Kind, lex};
use super::notation::Notation;
use super::parse::parse;
use super::source::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Set when the bytes did not say what they were, which the user should be told.
    pub guessed_encoding: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// A known kind of document, by name.
    Document(&'static str),
    Binary,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Document(kind) => {
                write!(out, "this is {kind}, not plain text; copy its text into a text file")
            }
            Self::Binary => write!(out, "this is a binary file, not plain text"),
        }
    }
}

impl std::error::Error for DecodeError {}

const SIGNATURES: [(&[u8], &str); 4] = [
    (b"%PDF-", "a PDF"),
    (b"{\\rtf", "a rich text (RTF) document"),
    (b"PK\x03\x04", "a Word document or a zip archive"),
    (b"\xD0\xCF\x11\xE0\xA1\xB1", "a Word document"),
];

pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(DecodeError::Document(kind));
    }
    let (encoding, guessed) = match (Encoding::for_bom(bytes), unmarked_utf16(bytes)) {
        (Some((marked, _)), _) => (marked, false),
        (None, Some(wide)) => (wide, true),
        _ if bytes.contains(&0) => return Err(DecodeError::Binary),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, false),
        _ => (legacy_encoding(bytes), true),
    };
    let text = encoding.decode_with_bom_removal(bytes).0.into_owned();
    let controls = text.chars().filter(|character| character.is_control() && !character.is_whitespace());
    if text.contains('\0') || (guessed && controls.count() * 20 > text.len()) {
        return Err(DecodeError::Binary);
    }
    Ok(Decoded { text, guessed_encoding: guessed.then(|| encoding.name()) })
}

/// Programs are mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_ascii_at = |low: usize| {
        let ascii = bytes.chunks_exact(2).filter(|pair| pair[1 - low] == 0 && (9..127).contains(&pair[low]));
        ascii.count() * 4 > bytes.len()
    };
    let order = [(0, UTF_16LE), (1, UTF_16BE)].into_iter().find(|(low, _)| is_ascii_at(*low));
    order.filter(|_| bytes.len().is_multiple_of(2)).map(|(_, encoding)| encoding)
}

/// The detector misreads short files, so its guess has to compete on how well the result lexes.
fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let has_utf8 =
        bytes.utf8_chunks().any(|chunk| chunk.valid().contains(['¬', '·', '≤', '≥', '≠', '∧', '∨']));
    if has_utf8 && foreign_tokens(UTF_8, bytes).iter().all(|kind| *kind != Kind::Stray) {
        return UTF_8;
    }
    let spells_operators = |encoding| {
        let kinds = foreign_tokens(encoding, bytes);
        !kinds.is_empty() && kinds.iter().all(|kind| matches!(kind, Kind::Not | Kind::Binary(_)))
    };
    if spells_operators(WINDOWS_1252) {
        return WINDOWS_1252;
    }
    // These pages disagree on which operator a pair of bytes is, so the result must also be a While program.
    let mut eastern =
        [GBK, EUC_KR, SHIFT_JIS, BIG5].into_iter().filter(|encoding| spells_operators(encoding));
    if let Some(encoding) =
        eastern.find(|encoding| parse(&read_as(encoding, bytes), Some(Notation::While)).program.is_some())
    {
        return encoding;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    let strays = |encoding: &&'static Encoding| {
        foreign_tokens(encoding, bytes).into_iter().filter(|kind| *kind == Kind::Stray).count()
    };
    let candidates = [detector.guess(None, false), WINDOWS_1252, WINDOWS_1251, WINDOWS_1250];
    candidates.into_iter().min_by_key(strays).unwrap_or(WINDOWS_1252)
}

fn read_as(encoding: &'static Encoding, bytes: &[u8]) -> Source {
    Source::new("", encoding.decode_without_bom_handling(bytes).0)
}

/// The tokens that are not ASCII, if the bytes are in `encoding`.
fn foreign_tokens(encoding: &'static Encoding, bytes: &[u8]) -> Vec<Kind> {
    let source = read_as(encoding, bytes);
    let tokens = lex(&source, Language::While).tokens.into_iter();
    tokens.filter(|token| !source.slice(token.span).is_ascii()).map(|token| token.kind).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legacy_code_pages_are_guessed_and_announced() {
        for (encoding, text) in [
            (WINDOWS_1252, "¬x=0"),
            (GBK, "while a ≠ b do skip"),
            (EUC_KR, "while a ≠ b do skip"),
            (WINDOWS_1252, "y:=x×x·2 – 1"),
            (WINDOWS_1251, "// сумма чисел от одного до трёх\nx := 1"),
            (WINDOWS_1251, "сумма := 1; while ¬(сумма = 3) do сумма := сумма + 1"),
            (WINDOWS_1250, "// součet čísel od jedné do tří\nx := 1"),
        ] {
            let expected = Decoded { text: text.into(), guessed_encoding: Some(encoding.name()) };
            assert_eq!(decode(&encoding.encode(text).0), Ok(expected));
        }
    }

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        for text in ["\u{FEFF}¬(x ≤ 1)", "¬(x ≤ 1)"] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).map(|decoded| decoded.text), Ok("¬(x ≤ 1)".into()));
            }
        }
    }

    #[test]
    fn other_files_are_refused() {
        assert_eq!(decode(b"%PDF-1.7\n"), Err(DecodeError::Document("a PDF")));
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), Err(DecodeError::Binary));
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\x01\x02"), Err(DecodeError::Binary));
    }
}
