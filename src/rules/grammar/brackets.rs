//! The brackets that reading a term back needs.

use super::{Class, Form, FormId, Grammar, Kind};
use crate::rules::notation::{is_word_letter, word_length};
use crate::syntax::term::{Node, NodeId, Span, Terms};

/// An edge of a term that is longer than this gets brackets unseen.
const LONGEST_EDGE: usize = 200;

/// Adds a form, with brackets around each part that asks for them or needs them.
pub fn placed(
    grammar: &Grammar,
    terms: &mut Terms,
    form: FormId,
    parts: &[(NodeId, bool)],
    span: Span,
) -> NodeId {
    let places = grammar.form(form).items.iter().enumerate().filter(|(_, item)| item.is_none());
    let parts = places.zip(parts).map(|((item, _), &(part, is_asked))| {
        let is_compound = matches!(&terms[part], Node::Form(_, parts) if !parts.is_empty());
        let place = Place { grammar, terms, parent: form, item };
        if grammar.is_of_elements {
            part
        } else if is_asked && is_compound || place.needs_brackets(part) {
            terms.add(Node::Bracketed(part), terms.span(part))
        } else if grammar.brackets_negatives && item > 0 && is_arithmetic(grammar.form(form)) {
            with_negative_bracketed(grammar, terms, part, LONGEST_EDGE).unwrap_or(part)
        } else {
            part
        }
    });
    let parts = parts.collect();
    terms.add(Node::Form(form, parts), span)
}

/// A form as a program wrote it, with brackets where its spaces kept tokens apart and the declaration has none.
pub fn kept_apart(grammar: &Grammar, terms: &mut Terms, form: FormId, parts: &[NodeId]) -> Node {
    let places = grammar.form(form).items.iter().enumerate().filter(|(_, item)| item.is_none());
    let parts = places.zip(parts).map(|((item, _), &part)| {
        // The brackets around an atom are not kept, though `f (-1)` needs them.
        let (place, is_atom) =
            (Place { grammar, terms, parent: form, item }, terms[part].children().is_empty());
        match place.runs_together(part) || is_atom && place.needs_brackets(part) {
            true => terms.add(Node::Bracketed(part), terms.span(part)),
            false => part,
        }
    });
    Node::Form(form, parts.collect())
}

fn is_arithmetic(form: &Form) -> bool {
    let [first, operator, last] = &form.shape.items[..] else { return false };
    matches!(
        (&first.token, operator.token.as_deref(), &last.token),
        (None, Some("+" | "-" | "*" | "·" | "/" | "%" | "div" | "mod"), None)
    )
}

/// The operand, with brackets around the negative term that it starts with. `None` if there is none.
fn with_negative_bracketed(grammar: &Grammar, terms: &mut Terms, id: NodeId, depth: usize) -> Option<NodeId> {
    let node = match terms[id].clone() {
        Node::Const(value) if value.is_negative() => Node::Bracketed(id),
        Node::Form(form, _) if grammar.form(form).shape.key() == "- _" => Node::Bracketed(id),
        Node::Form(form, mut parts) if is_arithmetic(grammar.form(form)) => {
            parts[0] = with_negative_bracketed(grammar, terms, parts[0], depth.checked_sub(1)?)?;
            Node::Form(form, parts)
        }
        _ => return None,
    };
    Some(terms.add(node, terms.span(id)))
}

struct Place<'a> {
    grammar: &'a Grammar,
    terms: &'a Terms,
    parent: FormId,
    item: usize,
}

impl Place<'_> {
    fn needs_brackets(&self, part: NodeId) -> bool {
        let items = &self.grammar.form(self.parent).items;
        let (before, after) =
            (self.item.checked_sub(1).map(|item| items[item]), items.get(self.item + 1).copied());
        let is_bare = !matches!(self.terms[part], Node::Form(form, _) if !self.grammar.allows(self.parent, self.item, form));
        !is_bare
            || self.runs_together(part)
            || before.is_some_and(|before| self.joins_what_is_before(part, before, after.is_none()))
            || after.is_some_and(|after| self.joins_what_follows(part, after, before.is_none()))
    }

    /// The terms along one edge, from the outside in.
    fn edge(&self, part: NodeId, is_left: bool) -> impl Iterator<Item = NodeId> {
        let inner = move |id: &NodeId| {
            let Node::Form(form, parts) = &self.terms[*id] else { return None };
            let shape = &self.grammar.form(*form).shape;
            if is_left {
                parts.first().filter(|_| shape.starts_with_a_place())
            } else {
                parts.last().filter(|_| shape.ends_with_a_place())
            }
            .copied()
        };
        std::iter::successors(Some(part), inner).take(LONGEST_EDGE + 1)
    }

    fn any_on_edge(&self, part: NodeId, is_left: bool, test: impl Fn(FormId, &Form) -> bool) -> bool {
        self.edge(part, is_left)
            .any(|id| matches!(self.terms[id], Node::Form(form, _) if test(form, self.grammar.form(form))))
    }

    /// Whether the parent could be read as standing at this item of a form inside it.
    fn could_stand_in(&self, id: FormId, form: &Form, item: usize) -> bool {
        form.items[item].is_none()
            && form.kind == Kind::Term
            && self.grammar.form(self.parent).kind.class() == Class::Term
            && self.grammar.allows(id, item, self.parent)
            && self.grammar.may_give(self.parent) & form.sorts_at(form.place_at(item)) != 0
    }

    /// The token at one end of a term, or something that is read as its name or numeral is.
    fn end_of(&self, part: NodeId, is_left: bool) -> &str {
        match &self.terms[self.edge(part, is_left).last().unwrap_or(part)] {
            Node::Const(value) if value.is_negative() && is_left => "-",
            Node::Const(_) => "0",
            Node::Var(name) => self.terms.name(*name),
            Node::Form(form, _) => {
                let items = &self.grammar.form(*form).shape.items;
                if is_left { items.first() } else { items.last() }
                    .and_then(|it| it.token.as_deref())
                    .unwrap_or("")
            }
            _ => "",
        }
    }

    /// Whether it and a token beside it, with no space between them, would be read as other tokens.
    fn runs_together(&self, part: NodeId) -> bool {
        let (grammar, form) = (self.grammar, self.grammar.form(self.parent));
        let items = &form.shape.items;
        let before = items[..self.item].last().filter(|_| !items[self.item].is_spaced);
        let after = items.get(self.item + 1).filter(|after| !after.is_spaced);
        let merge = |left: &str, right: &str| {
            let is_longer = |other: &&String| {
                let rest = other.strip_prefix(left).filter(|rest| !rest.is_empty());
                rest.is_some_and(|rest| right.starts_with(rest))
            };
            let mut tokens =
                grammar.tokens.iter().chain(grammar.spellings.iter().map(|(spelling, _)| spelling));
            !left.is_empty()
                && (left.ends_with('/') && right.starts_with('/') || tokens.any(|other| is_longer(&other)))
        };
        let is_one_word = |left: &str, right: &str| {
            form.kind == Kind::Term
                && word_length(left) == left.len().max(1)
                && right.starts_with(is_word_letter)
        };
        before.and_then(|before| before.token.as_deref()).is_some_and(|token| {
            match (token, self.end_of(part, true)) {
                ("-", "0") if self.item == 1 => true,
                ("-", "-") if grammar.brackets_negatives => true,
                (token, first) => merge(token, first) || token.is_ascii() && is_one_word(token, first),
            }
        }) || after.and_then(|after| after.token.as_deref()).is_some_and(|token| {
            let last = self.end_of(part, false);
            merge(last, token) || is_one_word(last, token)
        })
    }

    /// After a term, a token that can also stand between two would be read so.
    fn looks_infix(&self, part: NodeId) -> bool {
        let (grammar, parent) = (self.grammar, self.grammar.form(self.parent));
        let is_operator = |place| {
            !parent.signatures.is_empty() && parent.sorts_at(place) & !grammar.tables.only_tokens == 0
        };
        let (place, first) = (parent.place_at(self.item), self.end_of(part, true));
        let is_infix = |form: &Form| {
            form.kind == Kind::Term
                && form.items[0].is_none()
                && form.shape.items[1].token.as_deref() == Some(first)
        };
        !is_operator(place) && !is_operator(place - 1) && (first == "-" || grammar.forms.iter().any(is_infix))
    }

    fn joins_what_is_before(&self, part: NodeId, before: Option<usize>, is_last: bool) -> bool {
        before.is_none() && self.looks_infix(part)
            || self.any_on_edge(part, true, |id, form| match (is_last, before) {
                (true, _) => self.could_stand_in(id, form, 0) && self.parent_takes_first_part_of(form),
                (false, None) => form.shape.starts_with_a_place(),
                (false, token) => form.shape.starts_with_a_place() && form.items[1] == token,
            })
    }

    fn parent_takes_first_part_of(&self, form: &Form) -> bool {
        let (parent, tables) = (self.grammar.form(self.parent), &self.grammar.tables);
        tables.all_overlapping(form.sorts_at(0))
            & self.grammar.wanted(self.parent, parent.place_at(self.item)).1
            != 0
    }

    fn joins_what_follows(&self, part: NodeId, after: Option<usize>, is_first: bool) -> bool {
        let is_further =
            |form: &Form| {
                let longer = |other: &Form| {
                    other.items.starts_with(&form.items) && other.items.get(form.items.len()) == Some(&after)
                };
                after.is_some()
                    && self.grammar.forms.iter().any(|other| {
                        other.kind == Kind::Term && !other.signatures.is_empty() && longer(other)
                    })
            };
        self.edge(part, false).count() > LONGEST_EDGE && is_first
            || self.any_unenclosed(part, is_further)
            || self.any_on_edge(part, false, |id, form| match (is_first, after) {
                (true, _) => self.could_stand_in(id, form, form.items.len() - 1),
                (false, None) => !form.is_closed(),
                (false, token) => form.shape.starts_with_a_place() && form.items[1] == token,
            })
    }

    /// In `if a then b; c`, an `else` after `c` could still be that `if`'s.
    fn any_unenclosed(&self, part: NodeId, test: impl Fn(&Form) -> bool) -> bool {
        let mut waiting = vec![part];
        for _ in 0..=LONGEST_EDGE {
            let Some(id) = waiting.pop() else { break };
            let Node::Form(form, parts) = &self.terms[id] else { continue };
            let form = self.grammar.form(*form);
            if test(form) {
                return true;
            }
            waiting.extend(parts.first().filter(|_| form.shape.starts_with_a_place()));
            waiting.extend(parts.last().filter(|_| form.shape.ends_with_a_place()));
        }
        false
    }
}
