//! How a form of a rule file is written, which is all that printing needs to know of it.

use super::{Node, NodeId, Terms};

/// A form's number in its grammar.
pub type ShapeId = u32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub items: Vec<Item>,
    pub is_statement: bool,
    /// The first that fits a term is printed in its place.
    pub showings: Vec<Showing>,
}

/// Another way to write those terms of a form whose parts fit these patterns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Showing {
    pub patterns: Vec<Pattern>,
    pub shape: Shape,
    /// For each place of the shape, which of the patterns' `Any`s stands there.
    pub places: Vec<usize>,
    /// Some part of the term is left out.
    pub hides: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Any,
    Form(ShapeId, Vec<Pattern>),
}

impl Showing {
    /// What stands in the places of its shape.
    pub fn of(&self, parts: &[NodeId], terms: &Terms) -> Option<Vec<NodeId>> {
        fn fit(patterns: &[Pattern], parts: &[NodeId], terms: &Terms, found: &mut Vec<NodeId>) -> bool {
            patterns.iter().zip(parts).all(|(pattern, part)| match (pattern, &terms[*part]) {
                (Pattern::Any, _) => {
                    found.push(*part);
                    true
                }
                (Pattern::Form(wanted, patterns), Node::Form(form, parts)) => {
                    wanted == form && fit(patterns, parts, terms, found)
                }
                _ => false,
            })
        }
        let mut found = Vec::new();
        fit(&self.patterns, parts, terms, &mut found)
            .then(|| self.places.iter().map(|it| found[*it]).collect())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// `None` for a place.
    pub token: Option<String>,
    /// Whether the declaration has a space before it.
    pub is_spaced: bool,
}

impl Shape {
    pub fn of(items: Vec<Item>) -> Self {
        Self { items, ..Self::default() }
    }

    pub fn is_sequence(&self) -> bool {
        let tokens: Vec<_> = self.items.iter().map(|item| item.token.as_deref()).collect();
        matches!(tokens[..], [None, Some(";" | "," | ";;"), None])
    }

    pub fn is_loop(&self) -> bool {
        let first = self.items.first().and_then(|item| item.token.as_deref()).unwrap_or_default();
        ["while", "repeat", "for", "do", "loop"].iter().any(|word| first.eq_ignore_ascii_case(word))
    }

    pub fn starts_with_a_place(&self) -> bool {
        self.items.first().is_some_and(|item| item.token.is_none())
    }

    pub fn ends_with_a_place(&self) -> bool {
        self.items.last().is_some_and(|item| item.token.is_none())
    }

    /// The tokens, with `_` for each place: `if _ then _`. Two forms are the same if this is.
    pub fn key(&self) -> String {
        let words = self.items.iter().map(|item| match item.token.as_deref() {
            Some("_") => "\"_\"",
            token => token.unwrap_or("_"),
        });
        words.collect::<Vec<_>>().join(" ")
    }
}
