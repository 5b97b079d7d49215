//! Chooses a language by a program's content.

use super::{Parsed, configuration, expr4, parse, undeclared_names};
use crate::syntax::language::Language;
use crate::syntax::lex::{Kind, Token, lex};
use crate::syntax::notation::Notation;
use crate::syntax::source::Source;
use crate::syntax::spellings::comments::Comments;
use crate::syntax::spellings::respell;
use crate::syntax::term::Program;

/// While, if it is that. If not, the language that it shows signs of, so that errors are told in its terms.
pub fn by_content(source: &Source) -> Parsed {
    let as_while = parse(source, Some(Notation::While));
    // What another language has as its own, such as L's `write (x < 2)`, means what it does there.
    let is_respelled = as_while.program.as_ref().is_some_and(|it| is_in_other_spellings(it, source));
    if !is_respelled && as_while.program.as_ref().is_some_and(|program| !program.has_constructs()) {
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
        let other = parse(source, evident);
        let is_like_while = evident == Some(Notation::Proc) && has_whiles_blocks(&tokens(Language::While));
        let prefers_while = match &other.program {
            // Proc has no global variables, so it could not run a block that uses one.
            Some(program) => is_like_while && as_while.program.is_some() && uses_globals(program, source),
            None => is_like_while || as_while.program.is_some(),
        };
        return if prefers_while { as_while } else { other };
    }
    if as_while.program.as_ref().is_some_and(Program::has_constructs) {
        return as_while;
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

fn is_in_other_spellings(program: &Program, source: &Source) -> bool {
    let mut lexed = lex(source, Language::While);
    program.nodes().any(|node| program.terms.is_print(node))
        || Comments::of(source, Language::While) != Comments::default()
        || lexed.tokens.iter().any(|token| source.slice(token.span) == "#")
        || respell(&mut lexed, &[], source, Language::While).has_changed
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

/// While declares with `:=` and `is`, and its calls have no labels.
fn has_whiles_blocks(tokens: &[Token]) -> bool {
    use Kind::{Colon, Invoke, Name, Var};
    let is_procs = |run: &[Token]| {
        matches!((run[0].kind, run[1].kind, run[2].kind), (Var, Name, Kind::EQUALS) | (_, Colon, Invoke))
    };
    has(tokens, Kind::Is) || !(has(tokens, Kind::In) || tokens.windows(3).any(is_procs))
}

fn uses_globals(program: &Program, source: &Source) -> bool {
    let is_given = |name| source.given_names.iter().any(|given| given == program.terms.name(name));
    undeclared_names(program).into_iter().any(|(name, _)| !is_given(name))
}

fn is_expr4(tokens: &[Token]) -> bool {
    has(tokens, Kind::Let) || has(tokens, Kind::Equal) || expr4::head_length(tokens).is_some()
}
