//! One Pratt grammar for expressions of every sort. Sorts are checked afterwards.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::build::Built;
use super::grammar::{Matched, Rule, Wanted, build, extent, name, nesting, or_hole, token};
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::{BinaryOp, Node, UnaryOp};
use crate::syntax::value::Value;

const NOT: u16 = 3;
const NEGATE: u16 = 7;

fn precedence(op: BinaryOp) -> u16 {
    match op {
        BinaryOp::Or => 1,
        BinaryOp::And => 2,
        BinaryOp::Add | BinaryOp::Subtract => 5,
        _ if op.is_arithmetic() => 6,
        _ => 4,
    }
}

pub fn expression<'a>() -> Rule<'a> {
    recursive(|expression| operators(operand(expression.boxed()))).boxed()
}

/// A constant, a variable or a bracketed `expression`.
pub fn operand(expression: Rule<'_>) -> Rule<'_> {
    let numeral = token(Kind::Number).map_with(|span, matched: &mut Matched| matched.state().numeral(span));
    let truth = select! { Token { kind: Kind::Truth(truth), span, .. } => (truth, span) }
        .map_with(|(truth, span), matched: &mut Matched| matched.state().truth(truth, span));
    let und = token(Kind::Und).to(Node::Const(Value::Und));
    let close = token(Kind::CLOSE)
        .to(true)
        .labelled(Wanted::ClosingBracket)
        .recover_with(via_parser(empty().to(false)));
    let bracketed =
        nesting(Kind::OPEN).then(expression).then(close).map_with(|((_, inside), is_closed), matched| {
            matched.state().leave();
            if is_closed { Built { extent: extent(matched), ..inside } } else { build(Node::Empty, matched) }
        });
    choice((name().map(Node::Var).or(und).map_with(build), numeral, truth, bracketed)).boxed()
}

/// Operands joined by the operators that the languages share.
pub fn operators(operand: Rule<'_>) -> Rule<'_> {
    let binary = |level| {
        let symbol = select! { Token { kind: Kind::Binary(op), .. } if precedence(op) == level => op };
        infix(left(level), symbol, |first, op, second, matched: &mut Matched| {
            matched.state().binary(first, op, second)
        })
    };
    let unary = |level, kind, op| {
        prefix(level, nesting(kind), move |sign, operand: Built, matched: &mut Matched| {
            matched.state().leave();
            let span = extent(matched).join(sign);
            matched.state().unary(op, operand, span)
        })
    };
    // A failed operand would be tried again at each level of precedence, which takes exponential time.
    or_hole(operand.labelled(Wanted::Expression))
        .pratt((
            unary(NOT, Kind::Not, UnaryOp::Not),
            unary(NEGATE, Kind::MINUS, UnaryOp::Negate),
            binary(precedence(BinaryOp::Or)),
            binary(precedence(BinaryOp::And)),
            binary(precedence(BinaryOp::Equal)),
            binary(precedence(BinaryOp::Add)),
            binary(precedence(BinaryOp::Multiply)),
        ))
        .boxed()
}
