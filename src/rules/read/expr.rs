//! A line of a rule, or a part of one.

use std::sync::Arc;

use super::{AtomKind, PhraseKind, Phrases};
use crate::rules::grammar::{FormId, Grammar, Info, Kind, SortId};
use crate::syntax::term::Span;
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, normal_name};

/// So that walks over a rule may recurse freely.
const MOST_PHRASES: usize = 250;

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Integer(Value),
    Name(Arc<str>),
    Variable(Arc<str>, SortId),
    Form(FormId, Kind),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub parts: Arc<[Expr]>,
    pub span: Span,
    pub info: Info,
    pub is_bracketed: bool,
}

impl Expr {
    pub fn of(phrases: &Phrases, text: &str, grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        if let Some(last) = phrases.last().filter(|_| phrases.len() > MOST_PHRASES) {
            let error =
                Diagnostic::error(format!("this line is too long: the limit is {MOST_PHRASES} terms"));
            return Err(error
                .at(last.span, "here")
                .help("give a part of it a name in a `where` line")
                .into());
        }
        let mut exprs: Vec<Self> = Vec::new();
        for phrase in phrases {
            let word = &text[phrase.span.range()];
            let kind = match phrase.kind {
                PhraseKind::Atom(AtomKind::Integer) => {
                    ExprKind::Integer(Value::from_typed_numeral(word).unwrap_or_default())
                }
                PhraseKind::Atom(AtomKind::Name) => {
                    ExprKind::Name(normal_name(word.trim_matches('"')).into())
                }
                PhraseKind::Atom(AtomKind::Variable(sort)) => {
                    ExprKind::Variable(normal_name(word).into(), sort)
                }
                PhraseKind::Form(form) => ExprKind::Form(form, grammar.form(form).kind),
            };
            let parts: Arc<[Self]> = phrase.parts.iter().map(|part| exprs[*part].clone()).collect();
            exprs.push(match kind {
                ExprKind::Form(_, Kind::Group) => Self { is_bracketed: true, ..parts[0].clone() },
                _ => Self { kind, parts, span: phrase.span, info: phrase.info, is_bracketed: false },
            });
        }
        exprs.pop().ok_or_else(|| Diagnostic::error("there is nothing to read").into())
    }

    pub fn form(&self) -> Option<(FormId, Kind)> {
        if let ExprKind::Form(form, kind) = self.kind { Some((form, kind)) } else { None }
    }

    pub fn role(&self) -> Option<Kind> {
        self.form().map(|(_, kind)| kind)
    }

    pub fn variable(&self) -> Option<(&str, SortId)> {
        if let ExprKind::Variable(name, sort) = &self.kind { Some((name, *sort)) } else { None }
    }

    /// Whether the two are written alike, but for brackets.
    pub fn is_same(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.parts.iter().zip(other.parts.iter()).all(|(mine, theirs)| mine.is_same(theirs))
    }

    /// Itself and all inside it, in the order written.
    pub fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.parts.iter().flat_map(Self::all)).collect()
    }

    pub fn variables(&self) -> impl Iterator<Item = &Self> {
        self.all().into_iter().filter(|expr| expr.variable().is_some())
    }

    /// The inputs of a judgement, and its result.
    pub fn sides(&self) -> (&[Self], &Self) {
        self.parts.split_last().map_or((&[], self), |(result, inputs)| (inputs, result))
    }
}
