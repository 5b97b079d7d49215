//! The brackets that reading a term back needs.

use crate::rules::grammar::{Form, FormId, Grammar, Kind};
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
        if is_asked && is_compound || place.needs_brackets(part) {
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
            && self.grammar.form(self.parent).kind.class() == crate::rules::grammar::Class::Term
            && self.grammar.allows(id, item, self.parent)
            && self.grammar.may_give(self.parent) & form.sorts_at(form.place_at(item)) != 0
    }

    fn joins_what_is_before(&self, part: NodeId, before: Option<usize>, is_last: bool) -> bool {
        let is_glued = !self.grammar.form(self.parent).shape.items[self.item].is_spaced;
        let first = self.edge(part, true).last().unwrap_or(part);
        let starts_with = match &self.terms[first] {
            Node::Const(value) => {
                if value.is_negative() {
                    "-"
                } else {
                    "0"
                }
            }
            Node::Form(form, _) => self.grammar.form(*form).shape.items[0].token.as_deref().unwrap_or(""),
            _ => "",
        };
        let runs_together = match before.map(|token| self.grammar.tokens[token].as_str()) {
            // After a term, a token that can also stand between two would be read so.
            None => {
                starts_with == "-"
                    || self.grammar.forms.iter().any(|form| {
                        form.kind == Kind::Term
                            && form.items[0].is_none()
                            && form.shape.items[1].token.as_deref() == Some(starts_with)
                    })
            }
            Some("-") if is_glued && self.item == 1 && starts_with == "0" => true,
            Some("-") if is_glued && starts_with == "-" && self.grammar.brackets_negatives => true,
            Some(token) => {
                is_glued && !starts_with.is_empty() && {
                    let joined = format!("{token}{starts_with}");
                    let spellings = self.grammar.spellings.iter().map(|(spelling, _)| spelling);
                    joined.contains("//")
                        || self
                            .grammar
                            .tokens
                            .iter()
                            .chain(spellings)
                            .any(|other| other.len() > token.len() && joined.starts_with(other))
                }
            }
        };
        runs_together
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
            || self.any_on_edge(part, false, |id, form| {
                is_further(form)
                    || match (is_first, after) {
                        (true, _) => self.could_stand_in(id, form, form.items.len() - 1),
                        (false, None) => !form.is_closed(),
                        (false, token) => form.shape.starts_with_a_place() && form.items[1] == token,
                    }
            })
    }
}
