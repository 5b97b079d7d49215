//! Chooses a language by a program's content.

use super::{Parsed, configuration, expr4, parse};
use crate::syntax::language::Language;
use crate::syntax::lex::{Kind, Token, lex};
use crate::syntax::notation::Notation;
use crate::syntax::source::Source;

/// While, if it is that. If not, the language that it shows signs of, so that errors are told in its terms.
pub fn by_content(source: &Source) -> Parsed {
    let as_while = parse(source, Some(Notation::While));
    if as_while.program.is_some() {
        return as_while;
    }
    let tokens = |language| lex(source, language).tokens;
    let as_l = tokens(Language::L);
    let assigns = has(&as_l, Kind::Assign);
    let evident =
        if tokens(Language::Mpl2).iter().map(|token| token.kind).take(2).eq([Kind::OPEN, Kind::Program]) {
            Some(Notation::Mpl2)
        } else if configuration::has_streams(&as_l) {
            Some(Notation::L)
        } else if is_proc(&tokens(Language::Proc)) {
            Some(Notation::Proc)
        } else if !assigns
            && !as_l.iter().any(|token| token.kind.is_command())
            && is_expr4(&tokens(Language::Expr4))
        {
            Some(Notation::Expr4)
        } else {
            (has(&as_l, Kind::For) && has(&as_l, Kind::Comma)).then_some(Notation::L)
        };
    if evident.is_some() {
        return parse(source, evident);
    }
    // `x := true` is a mistake in While, and no sign of a language that has no truth values.
    let could_be_l = !as_l.iter().any(|token| matches!(token.kind, Kind::Truth(_)));
    let possible = [(Notation::L, could_be_l), (Notation::Vertical, !assigns), (Notation::Expr4, !assigns)];
    let mut readings = possible
        .into_iter()
        .filter(|(_, could_be)| *could_be)
        .map(|(notation, _)| parse(source, Some(notation)));
    readings.find(|parsed| parsed.program.is_some()).unwrap_or(as_while)
}

fn has(tokens: &[Token], kind: Kind) -> bool {
    tokens.iter().any(|token| token.kind == kind)
}

fn is_proc(tokens: &[Token]) -> bool {
    use Kind::{Begin, Call, Colon, Proc, Return, To, Var};
    tokens.windows(2).any(|pair| {
        matches!((pair[0].kind, pair[1].kind), (Begin, Var | Proc) | (Colon, Call) | (Return, To))
    })
}

fn is_expr4(tokens: &[Token]) -> bool {
    has(tokens, Kind::Let) || has(tokens, Kind::Equal) || expr4::head_length(tokens).is_some()
}
