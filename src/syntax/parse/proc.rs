//! What Proc adds to While's statements: blocks, declarations, calls and returns.

use chumsky::prelude::*;

use super::build::Built;
use super::expression::expression;
use super::grammar::{Matched, Rule, Wanted, build, extent, name, phrase, token, word};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::Kind;
use crate::syntax::term::{Name, Node, NodeId};

/// `var x = e`, `l: call p(e)` and `return to l`.
pub fn simple_statement<'a>() -> Rule<'a, Node> {
    let label = token(Kind::Name).or(token(Kind::Number)).labelled(Wanted::Word("a label"));
    let label = label.map_with(|span, matched: &mut Matched| matched.state().name(span));
    let gets = token(Kind::EQUALS).or(token(Kind::Assign)).labelled(Wanted::Word("`=` and a first value"));
    let declaration = (token(Kind::Var).ignore_then(name()).then_ignore(gets).then(expression()))
        .map(|(name, value)| Node::Declare(name, value.id));
    let callee = name().labelled(Wanted::Word("the name of a procedure"));
    let argument =
        expression().delimited_by(word(Kind::OPEN, "`(`"), word(Kind::CLOSE, "`)` after the one argument"));
    let call =
        (label.then_ignore(token(Kind::Colon)).then_ignore(token(Kind::Call)).then(callee).then(argument))
            .map(|((label, procedure), argument)| Node::Call { label, procedure, argument: argument.id });
    let jump = token(Kind::Return)
        .ignore_then(word(Kind::To, "`to` and a label"))
        .ignore_then(label)
        .map(Node::Return);
    choice((declaration, call, jump)).boxed()
}

/// Blocks and procedures, whose insides are `group`s.
pub fn compound_statement(group: Rule<'_>) -> Rule<'_> {
    let parameter =
        name().delimited_by(word(Kind::OPEN, "`(`"), word(Kind::CLOSE, "`)` after the one parameter"));
    // A phrase gives a term, so the head travels as a declaration of nothing.
    let head = (name().labelled(Wanted::Word("the name of the procedure")).then(parameter)).map_with(
        |(name, parameter): (Name, Name), matched: &mut Matched| {
            let body = build(Node::Empty, matched).id;
            build(Node::DeclareProcedure { name, parameter, body }, matched)
        },
    );
    let procedure = (token(Kind::Proc)
        .ignore_then(phrase(head.boxed(), Wanted::Word("`{`")))
        .then(group.clone()))
    .map_with(|(head, body): (Built, Built), matched: &mut Matched| match matched.state().terms[head.id] {
        Node::DeclareProcedure { name, parameter, .. } => {
            build(Node::DeclareProcedure { name, parameter, body: body.id }, matched)
        }
        _ => build(Node::Empty, matched),
    });
    let block =
        (token(Kind::Begin).ignore_then(group.clone()).then(token(Kind::In).ignore_then(group).or_not()))
            .map_with(|(first, instruction), matched| block(first, instruction, matched));
    procedure.or(block).boxed()
}

fn block(first: Built, instruction: Option<Built>, matched: &mut Matched) -> Built {
    let span = extent(matched);
    let builder = matched.state();
    let Some(instruction) = instruction else { return builder.add(Node::Block(first.id), span) };
    let mut parts: Vec<NodeId> = builder.terms.statements(first.id).collect();
    if let Some(stray) =
        parts.iter().find(|id| !builder.terms[**id].is_declaration() && builder.terms[**id] != Node::Empty)
    {
        let error = Diagnostic::error("only declarations can stand before `in`");
        let error =
            error.at(builder.terms.span(*stray), "this is an instruction").help("move it after the `in`");
        builder.report(error);
    }
    parts.push(instruction.id);
    let inside = builder.terms.sequence(&parts, span);
    builder.add(Node::Block(inside), span)
}
