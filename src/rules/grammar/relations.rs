//! Declares functions and relations.

use super::declare::{Declared, Declarer, refuse, room_for_a_signature};
use super::{Alternative, FormId, Grammar, Kind, Signature, SortId};
use crate::rules::notation::Word;
use crate::syntax::term::{Item, Shape, Span};

impl Declarer<'_> {
    pub fn function(&mut self, line: Span) -> Declared<FormId> {
        let words = self.words(line)?;
        let example = "write it as in `function 𝒜⟦a⟧σ = n`, with the result's sort last";
        let [call @ .., equals, result] = words.as_slice() else {
            return refuse("this line declares no function", line, example);
        };
        let Some(result) = self.sort_of(result).filter(|_| equals.is("=")) else {
            return refuse("a function's declaration ends in `=` and a sort", result.span, example);
        };
        let (shape, places) = self.shape(call)?;
        if shape.items.len() == places.len() {
            return refuse(
                "this function has no name",
                line,
                "its call needs a token, and every word here is a sort's name",
            );
        }
        let form = self.form(shape, Kind::Function, line)?;
        self.sign(form, Signature { places, result }, line).map(|()| form)
    }

    /// Gives its form, and the sorts of its places.
    pub fn relation(&mut self, line: Span) -> Declared<(FormId, Vec<SortId>)> {
        let words = self.words(line)?;
        let (shape, places) = self.shape(&words)?;
        let (shape, places) = self.with_configurations(&words, line)?.unwrap_or((shape, places));
        let Some(&result) = places.last().filter(|_| shape.items.len() > places.len()) else {
            let help = "write it as in `⟨a, σ⟩ ⇓ n`, with an arrow, and sorts that `syntax` declares";
            return refuse("this line declares no relation", line, help);
        };
        let form = self.form(shape.clone(), Kind::Relation, line)?;
        self.sign(form, Signature { places: places.clone(), result }, line)?;
        if let Some(starred) = starred(shape) {
            let star = self.form(starred, Kind::Star(form), line)?;
            let mut sorts = places.clone();
            // After no steps at all, the result is what it started from.
            for end in [places[places.len() - 2], result] {
                sorts[places.len() - 1] = end;
                self.sign(star, Signature { places: sorts.clone(), result: end }, line)?;
            }
        }
        Ok((form, places))
    }

    /// In `⟨S, σ⟩ → ⟨S, σ⟩` each side is one configuration, though no sort says so.
    fn with_configurations(&mut self, words: &[Word], line: Span) -> Declared<Option<(Shape, Vec<SortId>)>> {
        let (left, rest) = words.split_at(words.len() / 2);
        let Some((arrow, right)) = rest.split_first().filter(|(_, right)| right.len() == left.len()) else {
            return Ok(None);
        };
        let ((shape, before), (other, after)) = (self.shape(left)?, self.shape(right)?);
        if before.len() < 2 || shape.key() != other.key() || self.sort_of(arrow).is_some() {
            return Ok(None);
        }
        let form = self.form(shape, Kind::Term, line)?;
        let places = [before, after].map(|places| self.unnamed_sort(Alternative::Form(form, places), line));
        let items = [None, Some(arrow.text.to_owned()), None].into_iter().enumerate();
        let items = items.map(|(index, token)| Item { token, is_spaced: index > 0 }).collect();
        Ok(Some((Shape::of(items), places.into_iter().collect::<Declared<_>>()?)))
    }

    fn sign(&mut self, form: FormId, signature: Signature, line: Span) -> Declared<()> {
        let signatures = &mut self.grammar.forms[form as usize].signatures;
        if !signatures.contains(&signature) {
            room_for_a_signature(signatures.len(), line)?;
            signatures.push(signature);
        }
        Ok(())
    }
}

impl Grammar {
    /// Whether a relation is the step, or has its arrow after what is a configuration of it.
    pub fn looks_like(&self, relation: FormId, step: FormId) -> bool {
        let arrow = |form: FormId| self.form(form).items.iter().rev().find_map(|item| *item);
        let items = &self.form(relation).items;
        let left = &items[..items.len().saturating_sub(2)];
        let mut forms =
            self.numbered_forms().filter(|(_, form)| form.kind == Kind::Term && form.items == left);
        relation == step
            || arrow(relation) == arrow(step)
                && forms.any(|(id, _)| self.may_give(id) & self.form(step).sorts_at(0) != 0)
    }
}

/// `_ ⇛* _`, for a relation that ends in an arrow between two places.
fn starred(mut shape: Shape) -> Option<Shape> {
    let (_, before) = shape.items.split_last().filter(|(last, _)| last.token.is_none())?;
    let arrow = &before[before.iter().rposition(|item| item.token.is_none())? + 1..];
    // `→_β` is two tokens and one arrow, but `⟩ ⇓` is the end of a configuration and then an arrow.
    let (first, rest) = arrow.split_first()?;
    if !rest.is_empty() && (!first.is_spaced || rest.iter().any(|item| item.is_spaced)) {
        return None;
    }
    shape.items.insert(shape.items.len() - 1, Item { token: Some("*".into()), is_spaced: false });
    Some(shape)
}
