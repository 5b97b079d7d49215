//! What LaTeX and Typst both need of a phrase: places to break it, and names in letters that their fonts have.

use std::collections::HashMap;

use super::handout::{Phrase, Role, Room, Token};
use crate::syntax::text::to_ascii;

/// Of A4 paper with margins of 2 cm, in 10 point type. The templates shrink a tree that this misjudges.
pub const PAGE: Room = Room::of(104, false);
/// Deeper indentation would leave no room for the line.
pub const DEEPEST_INDENT: usize = 48;
const LONGEST_UNBROKEN: usize = 24;

pub enum Part {
    /// Holds no space.
    Word(Token),
    /// Stands for a word in letters that the fonts lack.
    Transliterated(Token),
    Space,
    /// A line may end here, inside a long numeral, name or run of brackets.
    Break,
}

pub struct Lettering {
    has_letter: fn(char) -> bool,
    /// The words that each transliteration stands for.
    originals: HashMap<String, Vec<String>>,
}

impl Lettering {
    pub fn new(has_letter: fn(char) -> bool) -> Self {
        Self { has_letter, originals: HashMap::new() }
    }

    /// What the reader must be told, if any word was transliterated.
    pub fn footnote(&self) -> Option<Phrase> {
        (!self.originals.is_empty()).then(|| Phrase::prose("Underlined names are transliterated."))
    }

    pub fn parts(&mut self, phrase: &Phrase) -> Vec<Part> {
        let (mut parts, mut unbroken) = (Vec::new(), 0);
        for &Token { role, ref text } in &phrase.0 {
            for (index, word) in text.split(' ').enumerate() {
                if index > 0 {
                    parts.push(Part::Space);
                    unbroken = 0;
                }
                let is_foreign = !word.chars().all(self.has_letter);
                let part = if is_foreign { Part::Transliterated } else { Part::Word };
                let word: Vec<char> = if is_foreign {
                    self.transliterate(word).chars().collect()
                } else {
                    word.chars().collect()
                };
                let is_long = word.len() > LONGEST_UNBROKEN && role != Role::Letter;
                for chunk in word.chunks(if is_long { LONGEST_UNBROKEN / 2 } else { word.len().max(1) }) {
                    if unbroken >= LONGEST_UNBROKEN / if is_long { 2 } else { 1 } {
                        parts.push(Part::Break);
                        unbroken = 0;
                    }
                    unbroken += chunk.len();
                    parts.push(part(Token { role, text: chunk.iter().collect() }));
                }
            }
        }
        parts
    }

    /// Two words that sound alike are told apart by a number.
    fn transliterate(&mut self, word: &str) -> String {
        let spell = |letter: char| match (self.has_letter)(letter) {
            true => letter.to_string(),
            false => deunicode::deunicode_char(letter).map_or_else(|| "?".into(), |it| it.replace(' ', "")),
        };
        let spelled: String = word.chars().map(spell).collect();
        let alike = self.originals.entry(spelled.clone()).or_default();
        let place = alike.iter().position(|other| other == word).unwrap_or_else(|| {
            alike.push(word.to_owned());
            alike.len() - 1
        });
        if place == 0 && !spelled.is_empty() { spelled } else { format!("{spelled}#{}", place + 1) }
    }
}

/// S₁′ gives `S`, `1` and `'`, and t_left gives `t` and `left`.
pub fn parse_letter(text: &str) -> (String, String, String) {
    let plain: String =
        text.chars().map(|it| if it.is_alphabetic() { it.into() } else { spelled(it) }).collect();
    let primes = plain.chars().filter(|it| *it == '\'').collect();
    let plain = plain.replace('\'', "");
    let (stem, suffix) = plain.split_once('_').unwrap_or((&plain, ""));
    let letters = stem.trim_end_matches(|it: char| it.is_ascii_digit());
    let below: Vec<&str> = [&stem[letters.len()..], suffix].into_iter().filter(|it| !it.is_empty()).collect();
    (letters.into(), below.join(","), primes)
}

/// A subscript or a prime in ASCII.
fn spelled(mark: char) -> String {
    to_ascii(&mark.to_string()).into_owned()
}

/// The word apart from its superscript, which only a rule's name has: ifᵗᵗ gives `if`, `tt` and what follows.
pub fn parse_superscript(word: &str) -> Option<(&str, &'static str, &str)> {
    [("¹", "1"), ("²", "2"), ("ᵗᵗ", "tt"), ("ᶠᶠ", "ff")]
        .into_iter()
        .find_map(|(raised, plain)| word.split_once(raised).map(|(before, after)| (before, plain, after)))
}
