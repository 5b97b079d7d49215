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
        _ => (likeliest_encoding(bytes), true),
    };
    let mut text = encoding.decode_with_bom_removal(bytes).0.into_owned();
    // DOS editors and the Windows console end a text with Ctrl-Z.
    if let Some(before) = text.trim_end().strip_suffix('\u{1A}') {
        text.truncate(before.trim_end_matches('\u{1A}').len());
    }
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

/// The detector misreads short files, so its guess has to compete on how well the result lexes and parses.
fn likeliest_encoding(bytes: &[u8]) -> &'static Encoding {
    let reading = |encoding| Reading { encoding, foreign: foreign_tokens(encoding, bytes) };
    let parses = |it: &Reading, notation| parse(&read_as(it.encoding, bytes), notation).program.is_some();
    if is_nearly_utf8(bytes, &reading(UTF_8)) {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new();
    detector.feed(bytes, true);
    let mut guesses = [detector.guess(None, false), WINDOWS_1252, WINDOWS_1251, WINDOWS_1250].map(reading);
    guesses.sort_by_key(|it| (it.encoding != WINDOWS_1252 || !it.spells_operators(), it.strays()));
    if !guesses[0].spells_operators() {
        // These pages disagree on which operator a pair of bytes is, so the result must also be a While program.
        let mut eastern = [GBK, EUC_KR, SHIFT_JIS, BIG5].into_iter().map(reading);
        if let Some(found) = eastern.find(|it| it.spells_operators() && parses(it, Some(Notation::While))) {
            return found.encoding;
        }
    }
    // One byte is `÷` in one page and `ч` in another. Only guesses that differ so are worth parsing.
    let mut rivals: Vec<_> = guesses.iter().filter(|it| it.strays() == 0).collect();
    rivals.dedup_by_key(|it| &it.foreign);
    let parsing = rivals.iter().find(|it| rivals.len() > 1 && parses(it, None));
    parsing.map_or(guesses[0].encoding, |it| it.encoding)
}

/// What an encoding makes of the bytes.
struct Reading {
    encoding: &'static Encoding,
    foreign: Vec<Kind>,
}

impl Reading {
    fn strays(&self) -> usize {
        self.foreign.iter().filter(|kind| **kind == Kind::Stray).count()
    }

    fn spells_operators(&self) -> bool {
        !self.foreign.is_empty()
            && self.foreign.iter().all(|kind| matches!(kind, Kind::Not | Kind::Binary(_)))
    }
}

/// Text in a code page is seldom UTF-8 by chance. Less evidence will do if the damage is all in comments.
fn is_nearly_utf8(bytes: &[u8], as_utf8: &Reading) -> bool {
    let good = || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii());
    let bad = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let has_evidence =
        good().count() >= bad && !as_utf8.foreign.is_empty() || good().any(|it| "¬·≤≥≠∧∨".contains(it));
    good().count() >= 4 * bad || has_evidence && as_utf8.strays() == 0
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
            (WINDOWS_1251, "ч := 2"),
            (WINDOWS_1251, "Ч := 2; y := Ч - 1"),
            (WINDOWS_1252, "y := 6 ÷ 2"),
            (WINDOWS_1250, "// součet čísel od jedné do tří\nx := 1"),
        ] {
            let expected = Decoded { text: text.into(), guessed_encoding: Some(encoding.name()) };
            assert_eq!(decode(&encoding.encode(text).0), Ok(expected));
        }
    }

    #[test]
    fn one_bad_byte_leaves_the_rest_utf8() {
        for text in ["ч := 2 // ", "сумма := 1 // итог ", "x := 1 // итог ", "сумма := "] {
            for bad in [b"\xFF", b"\xD1", b"\x96"] {
                let expected = Decoded { text: format!("{text}\u{FFFD}"), guessed_encoding: Some("UTF-8") };
                assert_eq!(decode(&[text.as_bytes(), bad].concat()), Ok(expected));
            }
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
