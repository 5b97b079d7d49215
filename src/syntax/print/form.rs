//! The terms of a rule file, which are written as their declarations are.

use super::notation::Level;
use super::pieces::Doc;
use super::walk::Walk;
use crate::syntax::class::Class;
use crate::syntax::term::{Node, NodeId, Shape, ShapeId};

impl<'a> Walk<'a> {
    pub fn form(&mut self, shape: ShapeId, parts: &[NodeId]) -> Doc<'a> {
        let shape = self.terms.shape_of(shape);
        let mut showings = shape.showings.iter().filter(|it| !(it.hides && self.printer.is_whole));
        match showings.find_map(|showing| Some((&showing.shape, showing.of(parts, self.terms)?))) {
            Some((shape, parts)) => self.shaped(shape, &parts),
            None => self.shaped(shape, parts),
        }
    }

    fn shaped(&mut self, shape: &'a Shape, parts: &[NodeId]) -> Doc<'a> {
        let is_infix = shape.starts_with_a_place();
        // What follows a declaration's `;` must not be indented as though it were a procedure's body.
        let continues_sequence =
            matches!(&shape.items[..], [.., sign, _] if sign.token.as_deref() == Some(";"));
        let mut parts = parts.iter().copied();
        let (mut doc, mut follows_a_place) = (self.nothing(), false);
        for (index, item) in shape.items.iter().enumerate() {
            let gap = |walk: &Self| if item.is_spaced { walk.line() } else { walk.nothing() };
            let is_last = index + 1 == shape.items.len();
            doc += match (&item.token, item.token.is_none().then(|| parts.next()).flatten()) {
                // A closing word lines up with the opening one, and an operator ends its line.
                (Some(token), _) if is_last && follows_a_place => gap(self) + self.token(token),
                (Some(token), _) if token.eq_ignore_ascii_case("else") => gap(self) + self.token(token),
                (Some(token), _) => self.nothing() + item.is_spaced.then_some(" ") + self.token(token),
                (None, Some(part)) if index == 0 => self.term(part, Level::Sequence).group(),
                (None, Some(part)) if is_last && continues_sequence => {
                    let rest = self.term(part, Level::Sequence);
                    gap(self) + rest
                }
                (None, Some(part)) if is_infix && is_last => {
                    (gap(self) + self.term(part, Level::Sequence)).group()
                }
                (None, Some(part)) if matches!(self.terms[part], Node::Bracketed(_)) => {
                    self.nothing() + item.is_spaced.then_some(" ") + self.term(part, Level::Sequence)
                }
                (None, Some(part)) => {
                    self.indented(|walk| gap(walk) + walk.term(part, Level::Sequence).group()).group()
                }
                (None, None) => self.nothing(),
            };
            follows_a_place = item.token.is_none();
        }
        doc
    }

    /// Plainly, as a message quotes it. A program that has one is printed in its rule file's forms.
    pub fn construct(&mut self, key: &'a str, parts: &[NodeId]) -> Doc<'a> {
        let (mut parts, mut doc) = (parts.iter(), self.nothing());
        for (index, word) in key.split(' ').enumerate() {
            let part = (word == "_").then(|| parts.next()).flatten();
            let piece =
                part.map(|part| self.term(*part, Level::Sequence)).unwrap_or_else(|| self.token(word));
            doc = doc + (index > 0).then_some(" ") + piece;
        }
        doc
    }

    /// A name that stands for the term needs no brackets.
    pub fn grouped(&mut self, inside: NodeId) -> Doc<'a> {
        if self.stand_in(inside).is_some() {
            return self.term(inside, Level::Sequence);
        }
        let inside = self.indented(|walk| walk.gap() + walk.term(inside, Level::Sequence));
        (self.punctuation("(") + inside + self.gap() + self.punctuation(")")).group()
    }

    pub fn map(&mut self, entries: &[NodeId]) -> Doc<'a> {
        let arrow = if self.printer.ascii { " |-> " } else { " ↦ " };
        let list = self.indented(|walk| {
            let mut docs = Vec::new();
            for entry in entries.chunks(2) {
                let [key, value] = *entry else { break };
                if walk.is_beyond_budget(value) {
                    docs.push(walk.punctuation("…"));
                    break;
                }
                let key = walk.term(key, Level::Sequence) + walk.piece(arrow, Class::Operator);
                docs.push((key + walk.term(value, Level::Sequence)).group());
            }
            walk.separated(docs, ",")
        });
        (self.punctuation("[") + list + self.punctuation("]")).group()
    }

    fn token(&self, token: &'a str) -> Doc<'a> {
        let class = match token {
            _ if token.starts_with(char::is_alphabetic) => Class::Keyword,
            "(" | ")" | "[" | "]" | "{" | "}" | "⟨" | "⟩" | "⟦" | "⟧" | "," | ";" => {
                Class::Punctuation
            }
            _ => Class::Operator,
        };
        self.piece(token, class)
    }
}
