//! A rule file as text: its declarations, and the files that it extends. Knows nothing of its grammar.

pub mod conditions;
mod layers;
mod outline;
mod words;

pub use layers::{File, Files, Resolver, Switches};
pub use outline::{ClauseText, Layer};
pub use words::{Word, is_word_letter, numeral_length, word_length, words};
