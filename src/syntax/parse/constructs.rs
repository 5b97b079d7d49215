//! The grammar of While's further constructs. Each becomes a [`Node::Construct`].

use chumsky::prelude::*;

use super::blocks::{Head, Parameter, construct};
use super::expression::expression;
use super::grammar::{Matched, Rule, Wanted, build, extent, name, phrase, token, word};
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::{Node, forms};
use crate::syntax::value::Value;

fn variable<'a>() -> Rule<'a> {
    name().map(Node::Var).map_with(build).boxed()
}

fn callee<'a>() -> Rule<'a> {
    token(Kind::Callee).map_with(|span, matched: &mut Matched| matched.state().procedure_name(span)).boxed()
}

/// `(a, b; c)`: the items before the `;`, and those after it if there is one.
fn lists<'a, T: 'a>(item: Rule<'a, T>) -> Rule<'a, (Vec<T>, Option<Vec<T>>)> {
    // An expression never fails, so an empty list is told by what ends it.
    let end = token(Kind::CLOSE).or(token(Kind::Results)).rewind().map(|_| Vec::new());
    let list = end.or(item.separated_by(token(Kind::Comma)).at_least(1).collect()).boxed();
    let inside = list.clone().then(token(Kind::Results).ignore_then(list).or_not());
    let brackets = token(Kind::OPEN).ignore_then(inside).then_ignore(word(Kind::CLOSE, "`,` or `)`"));
    brackets.or_not().map(|lists| lists.unwrap_or((Vec::new(), None))).boxed()
}

/// As [`phrase`], for a rule that gives no term.
fn whole<'a, T: Clone + 'a>(rule: Rule<'a, T>, end: &'static str) -> Rule<'a, Option<T>> {
    let rest = select! { Token { kind, .. } if kind != Kind::Stop => () }.repeated().then(token(Kind::Stop));
    rule.then_ignore(word(Kind::Stop, end)).map(Some).recover_with(via_parser(rest.to(None))).boxed()
}

/// `throw`, `assert b`, a call, and a declaration that does not yet hold the rest of its block.
pub fn simple_statement<'a>() -> Rule<'a, Node> {
    let throw = token(Kind::Throw)
        .then(word(Kind::Stop, "`;` (an exception has no name or value)").rewind())
        .to(construct(forms::THROW, &[]));
    let assert = token(Kind::Assert).ignore_then(expression()).map(|test| construct(forms::ASSERT, &[test]));
    let sort = token(Kind::Colon)
        .then(select! { Token { kind: Kind::Type(_), .. } => () }.labelled(Wanted::Word("`int`")));
    let value = token(Kind::Assign).or(token(Kind::EQUALS)).ignore_then(expression());
    let declaration = (token(Kind::Var)
        .ignore_then(variable())
        .then_ignore(sort.or_not())
        .then(value.or_not()))
    .map_with(|(name, value), matched: &mut Matched| {
        let value = value.unwrap_or_else(|| matched.state().add(Node::Const(Value::Small(0)), name.extent));
        construct(forms::VAR, &[name, value])
    });
    let call = (token(Kind::Invoke).or_not().ignore_then(callee()).then(lists(expression()))).map_with(
        |(name, (values, results)), matched: &mut Matched| {
            let span = extent(matched);
            matched.state().call(name, values, results, span)
        },
    );
    choice((throw, assert, declaration, call)).boxed()
}

/// The constructs whose insides are `group`s.
pub fn compound_statement(group: Rule<'_>) -> Rule<'_> {
    let protect =
        token(Kind::Protect).ignore_then(group.clone()).map(|body| construct(forms::PROTECT, &[body]));
    let attempt = (token(Kind::Try).ignore_then(group.clone()).then(group.clone()))
        .map(|(body, handler)| construct(forms::TRY, &[body, handler]));
    let gets = token(Kind::Assign).or(token(Kind::EQUALS)).labelled(Wanted::Word("`:=` and a first value"));
    let counting = (token(Kind::For)
        .ignore_then(whole(variable().then_ignore(gets).then(expression()).boxed(), "`to`"))
        .then(phrase(expression(), Wanted::Word("`do`"))))
    .then(group.clone())
    .map(|((start, last), body)| {
        start.map_or(Node::Empty, |(name, first)| construct(forms::FOR, &[name, first, last, body]))
    });

    let mode = select! {
        Token { kind: Kind::Val, .. } => forms::VAL,
        Token { kind: Kind::Res, .. } => forms::RES,
        Token { kind: Kind::Local, .. } => forms::LOCAL,
    };
    let parameter = mode.or_not().then(variable()).map(|(mode, name)| Parameter { mode, name });
    let head = whole(callee().then(lists(parameter.boxed())).boxed(), "`is` and the procedure's body");
    let procedure = (token(Kind::Proc).then(head).then(token(Kind::Is).or_not()).then(group)).map_with(
        |(((keyword, head), is), body), matched: &mut Matched| {
            let Some((name, (values, results))) = head else { return Node::Empty };
            matched.state().procedure(Head { keyword, name, values, results, has_is: is.is_some() }, body)
        },
    );
    choice((protect, attempt, counting, procedure)).map_with(build).boxed()
}

/// Statements joined by `or` and `par`, which group to the right.
pub fn alternatives(statement: Rule<'_>) -> Rule<'_> {
    let operator = token(Kind::Choice).to(forms::OR).or(token(Kind::Par).to(forms::PAR));
    (statement.clone().then(operator.then(statement).repeated().collect::<Vec<_>>()))
        .map_with(|(first, others), matched: &mut Matched| matched.state().alternatives(first, others))
        .boxed()
}
