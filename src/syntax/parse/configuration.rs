//! A program pasted as a whole configuration, `⟨S, [x ↦ 2]⟩`.

use crate::syntax::bindings::bindings;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::source::Source;
use crate::syntax::term::{BinaryOp, Span};
use crate::syntax::value::Value;

/// If `tokens` are a configuration, leaves only its term in them and gives its state.
pub fn take_state(tokens: &mut Vec<Token>, source: &Source) -> Result<Vec<(String, Value)>, Box<Diagnostic>> {
    let Some(open) = opening(tokens) else { return Ok(Vec::new()) };
    let malformed = |span, label: &str| {
        Diagnostic::error("this configuration is not complete")
            .at(span, label)
            .help("the form is `⟨x := x + 1, [x ↦ 2]⟩`")
    };
    let find_from = |start: usize, kind| (start..tokens.len()).find(|index| tokens[*index].kind == kind);
    let comma = find_from(open, Kind::Comma).filter(|comma| *comma > open + 1);
    let comma = comma
        .ok_or_else(|| malformed(tokens[open].span, "expected a program, a comma and a state after this"))?;
    let state_end = match tokens[comma + 1].kind {
        Kind::Open(bracket @ (Bracket::Square | Bracket::Curly)) => find_from(comma, Kind::Close(bracket)),
        Kind::Open(Bracket::Angle) | Kind::Binary(BinaryOp::Less) => {
            let error = Diagnostic::error("a configuration with input and output cannot be run as it is")
                .at(tokens[comma + 1].span, "expected a state in square brackets");
            return Err(error.help("give the statement alone, with --lang l, --set and --input").into());
        }
        _ => None,
    };
    let state_end = state_end
        .ok_or_else(|| malformed(tokens[comma].span, "expected a state in square brackets after this"))?;
    let close = tokens[state_end + 1];
    if !matches!(close.kind, Kind::Close(Bracket::Angle) | Kind::Binary(BinaryOp::Greater)) {
        return Err(malformed(tokens[state_end].span, "expected `⟩` after this").into());
    }
    // A trace may name the step's rules after the configuration.
    let is_program =
        |token: &&Token| token.kind != Kind::Finish && (token.starts_line || is_program_text(token.kind));
    if let Some(extra) = tokens[state_end + 2..].iter().find(is_program) {
        let error =
            Diagnostic::error("there is more after the configuration").at(extra.span, "not expected here");
        return Err(error.help("paste one configuration, and nothing after it").into());
    }
    let state = bindings(&tokens[comma + 1..=state_end], source)?;
    let end = Span { end: tokens[comma].span.start, ..tokens[comma].span };
    tokens[comma] = Token { kind: Kind::Finish, span: end, starts_line: true, ..tokens[comma] };
    tokens.truncate(comma + 1);
    tokens.drain(..=open);
    // Lines below the first line up with the term, not with its bracket.
    let (line, column) = (tokens[0].line, tokens[0].column);
    if tokens.iter().all(|token| token.indent >= column || token.line == line || token.kind == Kind::Finish) {
        tokens.iter_mut().take_while(|token| token.line == line).for_each(|token| token.indent = column);
    }
    Ok(state)
}

/// The place of the opening bracket, which a step's number and an arrow may precede.
fn opening(tokens: &[Token]) -> Option<usize> {
    let numbered = usize::from(tokens.first()?.kind == Kind::Number);
    let at = numbered + usize::from(matches!(tokens.get(numbered)?.kind, Kind::StepsTo | Kind::MapsTo));
    match tokens.get(at)?.kind {
        Kind::Open(Bracket::Angle) => Some(at),
        // `0 < x` is an expression.
        Kind::Binary(BinaryOp::Less) if at == 0 || tokens.iter().any(|token| token.kind == Kind::Comma) => {
            Some(at)
        }
        _ => None,
    }
}

fn is_program_text(kind: Kind) -> bool {
    matches!(kind, Kind::Assign | Kind::Semicolon | Kind::StepsTo | Kind::Open(Bracket::Angle))
}
