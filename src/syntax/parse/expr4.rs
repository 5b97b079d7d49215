//! Expr4: declarations of functions, then one expression.

use chumsky::prelude::*;

use super::build::Built;
use super::expression::{operand, operators};
use super::grammar::{Matched, Rule, Wanted, build, extent, name, nesting, phrase, token, word_or_not};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::layout::Settled;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::{BinaryOp, Function, Node, Span};

/// How many tokens the head `f(x, y) <=` takes, if the tokens start with one.
pub fn head_length(tokens: &[Token]) -> Option<usize> {
    let mut kinds = tokens.iter().map(|token| token.kind).enumerate();
    let mut next = || kinds.next().unwrap_or((0, Kind::Finish));
    if (next().1, next().1) != (Kind::Name, Kind::OPEN) {
        return None;
    }
    let mut last = next().1;
    while last == Kind::Name {
        last = match next().1 {
            Kind::Comma => Some(next().1).filter(|kind| *kind == Kind::Name)?,
            other => Some(other).filter(|kind| *kind == Kind::CLOSE)?,
        };
    }
    let (index, arrow) = next();
    (last == Kind::CLOSE && matches!(arrow, Kind::EQUALS | Kind::Binary(BinaryOp::LessOrEqual)))
        .then_some(index + 1)
}

/// Puts `Enter` before each declaration and `Stop` after each expression, since the dots between them are optional.
pub fn settle(mut tokens: &[Token]) -> Settled {
    let mut settled = Settled { tokens: Vec::new(), diagnostics: Vec::new() };
    let mark = |kind, at: u32, like: &Token| Token { kind, span: Span { start: at, end: at }, ..*like };
    let is_separator = |token: &Token| matches!(token.kind, Kind::Dot | Kind::Semicolon);
    loop {
        let head = head_length(tokens);
        let length = match head {
            Some(head) => head + body_length(&tokens[head..]),
            None => {
                tokens.len() - 1 - tokens.iter().rev().skip(1).take_while(|token| is_separator(token)).count()
            }
        };
        let Some(last) = tokens[..length].last() else {
            let end = settled.tokens.last().copied().unwrap_or(tokens[0]);
            let place = Span { start: end.span.start.saturating_sub(1), ..end.span };
            let error =
                Diagnostic::error("there is no expression to evaluate").at(place, "expected one after this");
            settled
                .diagnostics
                .push(error.help("a program is its declarations and then one expression, such as `f(3)`"));
            settled.tokens.extend([Kind::Truth(true), Kind::Stop].map(|kind| mark(kind, end.span.end, &end)));
            return settled;
        };
        settled.tokens.extend(head.map(|_| mark(Kind::Enter, tokens[0].span.start, &tokens[0])));
        settled.tokens.extend(&tokens[..length]);
        settled.tokens.push(mark(Kind::Stop, last.span.end, last));
        if head.is_none() {
            return settled;
        }
        tokens = &tokens[length + tokens[length..].iter().take_while(|token| is_separator(token)).count()..];
    }
}

/// A body ends at a dot, or where something starts that cannot continue it.
fn body_length(tokens: &[Token]) -> usize {
    let mut depth = 0_usize;
    let mut previous = Kind::Comma;
    let end = tokens.iter().position(|token| {
        let is_call = previous == Kind::Name && token.kind == Kind::OPEN && !token.starts_line;
        let starts = token.kind.starts_operand() || matches!(token.kind, Kind::Let | Kind::If | Kind::Equal);
        let starts_anew = depth == 0 && previous.ends_operand() && starts && !is_call;
        depth = (depth + usize::from(matches!(token.kind, Kind::OPEN | Kind::Let | Kind::If)))
            .saturating_sub(usize::from(matches!(token.kind, Kind::CLOSE | Kind::In | Kind::Else)));
        previous = token.kind;
        starts_anew || matches!(token.kind, Kind::Dot | Kind::Semicolon | Kind::Finish)
    });
    end.unwrap_or(tokens.len())
}

pub fn program<'a>() -> Rule<'a> {
    let body = phrase(expression(), Wanted::EndOfExpression);
    let parameters =
        name().separated_by(token(Kind::Comma)).collect().delimited_by(token(Kind::OPEN), token(Kind::CLOSE));
    let declaration =
        (token(Kind::Enter).ignore_then(name()).then(parameters).then_ignore(any()).then(body.clone()))
            .map_with(|((name, parameters), body), matched: &mut Matched| {
                let span = extent(matched);
                matched.state().functions.push(Function { name, parameters, body: body.id, span });
            });
    // `ignore_then` would only check the declarations, and not build them.
    declaration.repeated().collect::<Vec<()>>().then(body).map(|(_, body)| body).boxed()
}

fn expression<'a>() -> Rule<'a> {
    let whole = recursive(|expression| {
        let expression: Rule = expression.boxed();
        let after = |kind, wanted| word_or_not(kind, wanted).ignore_then(expression.clone());
        let gets = token(Kind::EQUALS).or(token(Kind::Assign)).labelled(Wanted::Word("`=`"));
        let binding = (nesting(Kind::Let).ignore_then(name()).then_ignore(gets).then(expression.clone()))
            .then(after(Kind::In, "`in` and the body of the `let`"))
            .map(|((name, value), body)| Node::Let { name, value: value.id, body: body.id });
        let conditional =
            (nesting(Kind::If).ignore_then(expression.clone()).then(after(Kind::Then, "`Then`")))
                .then(after(Kind::Else, "`Else` and the other branch"))
                .map(|((test, yes), no)| Node::If { test: test.id, yes: yes.id, no: no.id });
        let equal = (nesting(Kind::Equal).ignore_then(after(Kind::OPEN, "`(`")))
            .then(after(Kind::Comma, "`,` and a second number to compare"))
            .then_ignore(word_or_not(Kind::CLOSE, "`)`"))
            .map(|(left, right)| Node::Binary(BinaryOp::Equal, left.id, right.id));
        let arguments =
            expression.clone().map(|argument| argument.id).separated_by(token(Kind::Comma)).at_least(1);
        let arguments = token(Kind::CLOSE).rewind().to(Vec::new()).or(arguments.collect());
        let call = (name()
            .then_ignore(nesting(Kind::OPEN))
            .then(arguments)
            .then_ignore(word_or_not(Kind::CLOSE, "`)`")))
        .map(|(function, arguments)| Node::Apply { function, arguments: arguments.into() });
        let own =
            choice((binding, conditional, equal, call)).map_with(|node, matched: &mut Matched| -> Built {
                matched.state().leave();
                build(node, matched)
            });
        operators(own.or(operand(expression.clone())).boxed())
    });
    whole.boxed()
}
