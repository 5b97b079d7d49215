//! What every grammar is made from: tokens in, terms out, and one small kind of error.

use chumsky::error::{Error, LabelError};
use chumsky::extra::{Full, SimpleState};
use chumsky::input::MapExtra;
use chumsky::prelude::*;
use chumsky::util::MaybeRef;
use chumsky::{Boxed, DefaultExpected};

use super::build::{Builder, Built};
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::{Name, Node, Span};

pub type Tokens<'a> = &'a [Token];
pub type Extra<'a> = Full<Failure, SimpleState<Builder<'a>>, ()>;
pub type Rule<'a, T = Built> = Boxed<'a, 'a, Tokens<'a>, T, Extra<'a>>;
/// What a rule has just matched, and the builder.
pub type Matched<'a, 'b> = MapExtra<'a, 'b, Tokens<'a>, Extra<'a>>;

/// What a grammar was looking for, in a student's terms. Rules give it with `labelled`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Statement,
    Expression,
    Variable,
    Assign,
    OpeningBracket,
    ClosingBracket,
    EndOfCondition,
    EndOfStatement,
    EndOfExpression,
    /// Anything else, as a message would name it.
    Word(&'static str),
}

/// The place of the token at which a grammar could not go on.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub at: usize,
    pub wanted: Option<Wanted>,
}

impl<'a> Error<'a, Tokens<'a>> for Failure {
    fn merge(self, later: Self) -> Self {
        if later.wanted.is_some() { later } else { self }
    }
}

impl<'a> LabelError<'a, Tokens<'a>, DefaultExpected<'a, Token>> for Failure {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'a, Token>>, span: SimpleSpan) -> Self {
        Self { at: span.start, wanted: None }
    }
}

impl<'a> LabelError<'a, Tokens<'a>, Wanted> for Failure {
    fn expected_found<E: IntoIterator<Item = Wanted>>(
        wanted: E,
        _: Option<MaybeRef<'a, Token>>,
        span: SimpleSpan,
    ) -> Self {
        Self { at: span.start, wanted: wanted.into_iter().next() }
    }

    fn label_with(&mut self, wanted: Wanted) {
        self.wanted = Some(wanted);
    }
}

/// The bytes that the matched tokens cover.
pub fn extent(matched: &mut Matched<'_, '_>) -> Span {
    let tokens = matched.slice();
    tokens.first().zip(tokens.last()).map_or_else(Span::default, |(first, last)| first.span.join(last.span))
}

/// Adds a node that covers the matched tokens.
pub fn build(node: Node, matched: &mut Matched<'_, '_>) -> Built {
    let span = extent(matched);
    matched.state().add(node, span)
}

pub fn token<'a>(kind: Kind) -> impl Parser<'a, Tokens<'a>, Span, Extra<'a>> + Copy {
    select! { Token { kind: found, span, .. } if found == kind => span }
}

pub fn word<'a>(kind: Kind, wanted: &'static str) -> impl Parser<'a, Tokens<'a>, Span, Extra<'a>> + Copy {
    token(kind).labelled(Wanted::Word(wanted))
}

/// As [`word`], but if it is missing the grammar reports that and goes on.
pub fn word_or_not<'a>(
    kind: Kind,
    wanted: &'static str,
) -> impl Parser<'a, Tokens<'a>, (), Extra<'a>> + Clone {
    word(kind, wanted).ignored().recover_with(via_parser(empty()))
}

pub fn name<'a>() -> impl Parser<'a, Tokens<'a>, Name, Extra<'a>> + Copy {
    token(Kind::Name)
        .labelled(Wanted::Variable)
        .map_with(|span, matched: &mut Matched| matched.state().name(span))
}

/// A token after which the grammar recurses. The rule must call [`Builder::leave`] when it is done.
pub fn nesting<'a>(kind: Kind) -> impl Parser<'a, Tokens<'a>, Span, Extra<'a>> + Clone {
    token(kind).try_map_with(|span, matched: &mut Matched| {
        let failure = Failure { at: matched.span().start, wanted: None };
        if matched.state().enter(span) { Ok(span) } else { Err(failure) }
    })
}

/// Reports a failure of `rule`, and carries on as if it had matched nothing.
pub fn or_hole<'a>(rule: impl Parser<'a, Tokens<'a>, Built, Extra<'a>> + 'a) -> Rule<'a> {
    rule.recover_with(via_parser(empty().map_with(|(), matched| build(Node::Empty, matched)))).boxed()
}

/// `rule`, up to the `Stop` that ends its phrase. It never fails, so one error hides no later one.
pub fn phrase<'a>(rule: Rule<'a>, end: Wanted) -> Rule<'a> {
    let rest = select! { Token { kind, .. } if kind != Kind::Stop => () }.repeated().then(token(Kind::Stop));
    let stop = token(Kind::Stop).to(true).labelled(end).recover_with(via_parser(rest.to(false)));
    (or_hole(rule).then(stop))
        .map_with(|(built, is_whole), matched| if is_whole { built } else { build(Node::Empty, matched) })
        .boxed()
}
