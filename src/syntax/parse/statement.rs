//! The statements of While, L and Proc, over tokens whose layout has been settled.
//!
//! One grammar serves all three, because a language's lexer makes keywords only of the constructs that it has.

use chumsky::prelude::*;

use super::build::Built;
use super::expression::expression;
use super::grammar::{Matched, Rule, Wanted, build, extent, name, phrase, token};
use super::{constructs, proc};
use crate::syntax::language::Language;
use crate::syntax::lex::Kind;
use crate::syntax::term::{Node, Span};

pub fn statements<'a>(language: Language) -> Rule<'a> {
    let test = phrase(expression(), Wanted::EndOfCondition);
    let statements = recursive(|statements| {
        let group = (statements.delimited_by(token(Kind::Enter), token(Kind::Leave)))
            .map_with(|inside: Vec<Built>, matched: &mut Matched| {
                let has_brackets = matched.slice().first().is_some_and(|it| !it.span.range().is_empty());
                let brackets = has_brackets.then(|| extent(matched));
                let inside = matched.state().scope(inside, brackets);
                let terms = &matched.state().terms;
                // Empty braces are how this skip was typed.
                if terms[inside.id] == Node::Skip && terms.span(inside.id).range().is_empty() {
                    return build(Node::Skip, matched);
                }
                Built { extent: extent(matched), ..inside }
            })
            .boxed();
        let while_loop = (token(Kind::While).ignore_then(test.clone()).then(group.clone()))
            .map(|(test, body)| Node::While { test: test.id, body: body.id });
        let repeat = (token(Kind::Repeat)
            .ignore_then(group.clone())
            .then_ignore(token(Kind::Until))
            .then(test.clone()))
        .map(|(body, test)| Node::Repeat { body: body.id, test: test.id });
        let for_loop = (token(Kind::For)
            .ignore_then(group.clone())
            .then(test.clone())
            .then(group.clone())
            .then(group.clone()))
        .map_with(|(((start, test), advance), body), matched: &mut Matched| {
            let round = matched.state().sequence(vec![body, advance], body.extent);
            Node::Seq(start.id, build(Node::While { test: test.id, body: round.id }, matched).id)
        });
        let conditional = (token(Kind::If).ignore_then(test).then(group.clone()))
            .then(token(Kind::Else).ignore_then(group.clone()).or_not())
            .map_with(|((test, yes), no), matched: &mut Matched| {
                let unwritten = Span { start: yes.extent.end, ..yes.extent };
                let no = no.unwrap_or_else(|| matched.state().add(Node::Skip, unwritten));
                Node::If { test: test.id, yes: yes.id, no: no.id }
            });
        let (own_compound, own_simple) = match language {
            Language::While => {
                (constructs::compound_statement(group.clone()), constructs::simple_statement())
            }
            _ => (
                for_loop.map_with(build).or(proc::compound_statement(group.clone())).boxed(),
                proc::simple_statement(),
            ),
        };
        let compound = choice((while_loop, repeat, conditional)).map_with(build).or(own_compound).boxed();
        let simple = phrase(simple_statement(own_simple), Wanted::EndOfStatement);
        constructs::alternatives(choice((group, compound, simple)).boxed())
            .separated_by(token(Kind::Semicolon))
            .at_least(1)
            .collect()
    });
    statements.map_with(|statements, matched: &mut Matched| matched.state().top_level(statements)).boxed()
}

fn simple_statement(own: Rule<'_, Node>) -> Rule<'_> {
    let open = token(Kind::OPEN).labelled(Wanted::OpeningBracket);
    let close = token(Kind::CLOSE).labelled(Wanted::ClosingBracket);
    let input = token(Kind::Read).then(open).then(close);
    let assignment = (name().then_ignore(token(Kind::Assign).labelled(Wanted::Assign)))
        .then(input.to(None).or(expression().map(Some)))
        .map(|(name, value)| value.map_or(Node::Read(name), |value| Node::Assign(name, value.id)));
    let read = token(Kind::Read).ignore_then(name().delimited_by(open, close).or(name())).map(Node::Read);
    let text = token(Kind::Text).map_with(|span, matched: &mut Matched| matched.state().text(span));
    let items = text.or(expression()).separated_by(token(Kind::Also)).at_least(1).collect();
    let writes = token(Kind::Write).then(items).map_with(|(keyword, items), matched: &mut Matched| {
        let whole = extent(matched);
        matched.state().writes(items, keyword, whole)
    });
    let write = token(Kind::WriteState).to(Node::WriteState);
    let keyword = token(Kind::Skip).to(Node::Skip).or(token(Kind::Abort).to(Node::Abort));
    choice((own, assignment, keyword, read, write))
        .map_with(build)
        .or(writes)
        .labelled(Wanted::Statement)
        .boxed()
}
