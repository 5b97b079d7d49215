//! A program pasted as a whole configuration: `⟨S, [x ↦ 2]⟩`, or in L `⟨S, ⟨[x ↦ 2], [input], [output]⟩⟩`.

use crate::syntax::bindings::{bindings, parse_integers};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::source::Source;
use crate::syntax::term::{BinaryOp, Span};
use crate::syntax::value::Value;

const OPEN_LIST: Kind = Kind::Open(Bracket::Square);

/// What stood beside the term.
#[derive(Default)]
pub struct Pasted {
    pub state: Vec<(String, Value)>,
    pub input: Option<Vec<Value>>,
    pub warning: Option<Diagnostic>,
}

/// Whether `tokens` are a configuration with input and output.
pub fn has_streams(tokens: &[Token]) -> bool {
    opening(tokens).is_some() && streams_comma(tokens).is_some()
}

/// If `tokens` are a configuration, leaves only its term in them and gives the rest.
pub fn take_state(
    tokens: &mut Vec<Token>,
    source: &Source,
    language: Language,
) -> Result<Pasted, Box<Diagnostic>> {
    let Some(open) = opening(tokens).filter(|_| matches!(language, Language::While | Language::L)) else {
        return Ok(Pasted::default());
    };
    let malformed = |at: usize, label: &str| {
        Diagnostic::error("this configuration is not complete").at(tokens[at].span, label).help(
            match language {
                Language::L => "the form is `⟨read (x), ⟨[x ↦ 2], [5, 6], []⟩⟩`",
                _ => "the form is `⟨x := x + 1, [x ↦ 2]⟩`",
            },
        )
    };
    let find_from = |start: usize, kind| (start..tokens.len()).find(|index| tokens[*index].kind == kind);
    let list_after = |comma: usize| {
        let is_there = tokens[comma].kind == Kind::Comma && tokens[comma + 1].kind == OPEN_LIST;
        let end = find_from(comma, Kind::Close(Bracket::Square)).filter(|_| is_there);
        end.ok_or_else(|| malformed(comma - 1, "expected a comma and a list in square brackets after this"))
    };
    let closer_after = |at: usize| match tokens[at + 1].kind {
        Kind::Close(Bracket::Angle) | Kind::Binary(BinaryOp::Greater) => Ok(at + 1),
        _ => Err(Box::new(malformed(at, "expected `⟩` after this"))),
    };
    // A program may have commas of its own.
    let streams = streams_comma(tokens);
    let before_state =
        tokens.windows(2).position(|pair| [pair[0].kind, pair[1].kind] == [Kind::Comma, OPEN_LIST]);
    let comma = streams.or(before_state).or_else(|| find_from(open, Kind::Comma));
    let comma = (comma.filter(|comma| *comma > open + 1))
        .ok_or_else(|| malformed(open, "expected a program, a comma and a state after this"))?;
    let state_start = comma + 1 + usize::from(streams.is_some());
    let state_end = match tokens[state_start].kind {
        Kind::Open(bracket @ (Bracket::Square | Bracket::Curly)) => find_from(comma, Kind::Close(bracket)),
        _ => None,
    };
    let state_end =
        state_end.ok_or_else(|| malformed(comma, "expected a state in square brackets after this"))?;
    let (mut pasted, mut last) = (Pasted::default(), state_end);
    if streams.is_some() {
        if language != Language::L {
            let error = Diagnostic::error("a configuration with input and output belongs to L");
            return Err(error.at(tokens[comma + 1].span, "not expected in While").into());
        }
        let input_end = list_after(state_end + 1)?;
        let output_end = list_after(input_end + 1)?;
        let list = |start: usize, end: usize| tokens[start].span.join(tokens[end].span);
        pasted.input = Some(input(list(state_end + 2, input_end), source)?);
        pasted.warning = (output_end > input_end + 3).then(|| {
            Diagnostic::warning("the run starts with an empty output")
                .at(list(input_end + 2, output_end), "what was written earlier is not written again")
        });
        last = closer_after(output_end)?;
    }
    let close = closer_after(last)?;
    // A trace may name the step's rules after the configuration.
    let is_program =
        |token: &&Token| token.kind != Kind::Finish && (token.starts_line || is_program_text(token.kind));
    if let Some(extra) = tokens[close + 1..].iter().find(is_program) {
        let error =
            Diagnostic::error("there is more after the configuration").at(extra.span, "not expected here");
        return Err(error.help("paste one configuration, and nothing after it").into());
    }
    pasted.state = bindings(&tokens[state_start..=state_end], source)?;
    let end = Span { end: tokens[comma].span.start, ..tokens[comma].span };
    tokens[comma] = Token { kind: Kind::Finish, span: end, starts_line: true, ..tokens[comma] };
    tokens.truncate(comma + 1);
    tokens.drain(..=open);
    // Lines below the first line up with the term, not with its bracket.
    let (line, column) = (tokens[0].line, tokens[0].column);
    if tokens.iter().all(|token| token.indent >= column || token.line == line || token.kind == Kind::Finish) {
        tokens.iter_mut().take_while(|token| token.line == line).for_each(|token| token.indent = column);
    }
    Ok(pasted)
}

/// The place of the comma in `, ⟨[`.
fn streams_comma(tokens: &[Token]) -> Option<usize> {
    tokens.windows(3).position(|run| {
        let is_angle = matches!(run[1].kind, Kind::Open(Bracket::Angle) | Kind::Binary(BinaryOp::Less));
        run[0].kind == Kind::Comma && is_angle && run[2].kind == OPEN_LIST
    })
}

fn input(list: Span, source: &Source) -> Result<Vec<Value>, Box<Diagnostic>> {
    let text = source.slice(list);
    parse_integers(text).map_err(|fault| {
        let is_cut = text.contains('…') || text.contains("...");
        let label =
            if is_cut { "the trace left some values out; put them in place of the dots" } else { &fault };
        Diagnostic::error("cannot read the input of this configuration").at(list, label).into()
    })
}

/// The place of the opening bracket, which a step's number and an arrow may precede.
pub fn opening(tokens: &[Token]) -> Option<usize> {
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
