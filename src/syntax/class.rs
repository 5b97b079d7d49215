//! The kinds of text that are coloured differently.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    Comment,
}
