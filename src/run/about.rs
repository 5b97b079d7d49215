//! What holds of a semantics whatever the program.

use crate::semantics::Letters;
use crate::syntax::language::Language;
use crate::syntax::term::Terms;

#[derive(Clone, Debug)]
pub struct About {
    /// The `language` of JSON.
    pub id: String,
    /// The name that people use.
    pub title: String,
    /// How the printer spells terms and values. It says nothing of what they mean.
    pub spelling: Language,
    /// Between two configurations.
    pub arrow: String,
    pub state_letter: Letter,
    pub ascii_state_letter: Letter,
    /// Whether there is a relation to step.
    pub has_steps: bool,
    /// Whether a big-step derivation counts the same steps as the run, and so ends as the run does.
    pub trees_count_steps: bool,
    /// Whether `Settings::rules` makes a difference.
    pub has_rule_sets: bool,
    /// Whether `Settings::fine` does.
    pub has_fine_steps: bool,
    /// Whether the steps that it adds are counted apart, so that a place in the run can be kept when it changes.
    pub counts_fine_steps: bool,
    /// Whether a program means a function from input to output, whatever state it leaves.
    pub means_its_streams: bool,
    /// Whether JSON also gives each configuration and judgement whole, as its term and state may not be all of it.
    pub has_free_forms: bool,
}

/// A letter of the mathematics, and a word to stand in for it.
#[derive(Clone, Debug)]
pub struct Letter {
    sign: String,
    word: String,
}

impl Letter {
    pub fn new(sign: &str, word: &str) -> Self {
        Self { sign: sign.into(), word: word.into() }
    }

    /// Spelled so that it cannot be mistaken for a name in `terms`.
    pub fn among(&self, terms: &Terms, spelling: Language, ascii: bool) -> String {
        Letters { terms, language: spelling, ascii }.free(&self.sign, &self.word)
    }
}
