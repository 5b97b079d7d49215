//! The letters of the mathematics, spelled so that none can be mistaken for a name in the program.

use super::dialect::Dialect;
use crate::syntax::language::Language;
use crate::syntax::term::Terms;
use crate::syntax::to_ascii;

#[derive(Clone, Copy)]
pub struct Letters<'a> {
    pub terms: &'a Terms,
    pub language: Language,
    pub ascii: bool,
}

impl Letters<'_> {
    /// The letter, or a word for it if the program has a name that looks like it, with or without primes and numbers.
    pub fn free(self, letter: &str, word: &str) -> String {
        if !self.is_taken(letter) {
            return letter.to_owned();
        }
        let mut word = word.to_owned();
        while self.is_taken(&word) {
            word.push('_');
        }
        word
    }

    /// What a term runs in: σ, or Expr4's ρ.
    pub fn state(self) -> String {
        let (letter, word) = Dialect::of(self.language).state_spellings(self.ascii);
        self.free(letter, word)
    }

    pub fn environment(self) -> String {
        self.free("ρ", "env")
    }

    /// A text from a rule file, which holds none of the program's names.
    pub fn respell(self, text: &str) -> String {
        let text = text.replace('ρ', &self.environment());
        if text.contains('σ') { text.replace('σ', &self.state()) } else { text }
    }

    fn is_taken(self, letter: &str) -> bool {
        let shown = |text| if self.ascii { to_ascii(text) } else { text.into() };
        let letter = shown(letter);
        let is_decoration = |it: char| it.is_ascii_digit() || it == '\'';
        self.terms.names().any(|name| shown(name).trim_end_matches(is_decoration) == letter)
    }
}
