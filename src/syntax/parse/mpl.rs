//! MPL-1 and MPL-2, in which every statement stands in its own brackets.

use chumsky::prelude::*;

use super::build::Built;
use super::expression::expression;
use super::grammar::{Matched, Rule, Wanted, build, extent, name, phrase, token, word};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::layout::Settled;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::limits::{MAX_NESTING, too_deep};
use crate::syntax::term::{Node, Span, Type};

/// Checks that the brackets pair up, which recovery from an error relies on.
pub fn settle(tokens: &[Token]) -> Result<Settled, Box<Diagnostic>> {
    let mut open: Vec<&Token> = Vec::new();
    // A bracket that is still open when a line starts no further right than it probably lacks its closer.
    let mut suspect = None;
    for token in tokens {
        let is_outdented =
            |inner: &&&Token| token.starts_line && token.kind == Kind::OPEN && token.column <= inner.column;
        suspect = suspect.or(open.last().filter(is_outdented).filter(|_| open.len() > 1).copied());
        if token.kind == Kind::OPEN {
            open.push(token);
        } else if token.kind == Kind::CLOSE && open.pop().is_none() {
            let error = Diagnostic::error("this `)` closes nothing").at(token.span, "one too many");
            return Err(error.help("remove it, or look for a statement that lacks its `(`").into());
        }
        if open.len() > MAX_NESTING {
            return Err(too_deep(token.span).into());
        }
    }
    if let Some(last) = open.last() {
        let error =
            Diagnostic::error("this `(` is never closed").at(suspect.unwrap_or(last).span, "opened here");
        return Err(error.help("every statement, and the program itself, ends with its own `)`").into());
    }
    let mut settled = tokens.to_vec();
    let end = tokens.iter().rev().nth(1).map_or(0, |last| last.span.end);
    settled
        .last_mut()
        .into_iter()
        .for_each(|last| (last.kind, last.span) = (Kind::Stop, Span { start: end, end }));
    Ok(Settled { tokens: settled, diagnostics: Vec::new() })
}

pub fn program<'a>() -> Rule<'a> {
    const START: &str = "`(program` and a name";
    let title = name().labelled(Wanted::Word("the program's name"));

    let head = word(Kind::OPEN, START).then(word(Kind::Program, START)).ignore_then(title);
    let whole = head.then(statements()).then_ignore(word(Kind::CLOSE, STATEMENT)).map_with(
        |(title, body), matched: &mut Matched| {
            matched.state().title = Some(title);
            body
        },
    );
    phrase(whole.boxed(), Wanted::Word("nothing after the `)` that ends the program"))
}

const STATEMENT: &str = "a statement in brackets, such as `(x := 1)`";

fn statements<'a>() -> Rule<'a> {
    let list = recursive(|list| {
        let block =
            list.clone().map_with(|inside: Built, matched| build(Node::Block(inside.id), matched)).boxed();
        let declared_type = select! { Token { kind: Kind::Type(declared), .. } => declared };
        let declaration = (token(Kind::Var)
            .ignore_then(name())
            .then(declared_type.labelled(Wanted::Word("`int` or `element`"))))
        .map(|(name, declared): (_, Type)| Node::DeclareTyped(name, declared));
        let assignment =
            (name().then_ignore(token(Kind::Assign).labelled(Wanted::Assign)).then(expression()))
                .map(|(name, value)| Node::Assign(name, value.id));
        let conditional = (token(Kind::If).ignore_then(expression()).then_ignore(word(Kind::Then, "`then`")))
            .then(block.clone())
            .then(token(Kind::Else).ignore_then(block.clone()).or_not())
            .map_with(|((test, yes), no), matched: &mut Matched| {
                let no = no.unwrap_or_else(|| build(Node::Empty, matched));
                Node::If { test: test.id, yes: yes.id, no: no.id }
            });
        let while_loop =
            (token(Kind::While).ignore_then(expression()).then_ignore(word(Kind::Do, "`do`")).then(block))
                .map(|(test, body)| Node::While { test: test.id, body: body.id });
        let compound = choice((
            token(Kind::Block).ignore_then(list).map(|inside| Node::Block(inside.id)),
            conditional,
            while_loop,
        ));
        let simple = declaration.or(assignment).then_ignore(word(Kind::CLOSE, "`)`"));
        let inside = (simple.or(compound.then_ignore(word(Kind::CLOSE, STATEMENT))))
            .labelled(Wanted::Word("`var`, `block`, `if`, `while` or an assignment"))
            .recover_with(via_parser(rest_of_brackets().to(Node::Empty)));
        let separators = token(Kind::Comma).or(token(Kind::Semicolon)).repeated();
        let statement = token(Kind::OPEN).ignore_then(inside).map_with(build);
        separators.ignore_then(statement.then_ignore(separators).repeated().collect()).map_with(
            |statements, matched: &mut Matched| {
                let span = extent(matched);
                matched.state().sequence(statements, span)
            },
        )
    });
    list.boxed()
}

/// Passes over all up to and including the `)` of the bracket that is open.
fn rest_of_brackets<'a>() -> Rule<'a, ()> {
    let rest = custom(|input| {
        let mut depth = 1;
        while depth > 0
            && let Some(Token { kind, .. }) = input.next()
        {
            depth += i32::from(kind == Kind::OPEN) - i32::from(kind == Kind::CLOSE);
        }
        Ok(())
    });
    rest.boxed()
}
