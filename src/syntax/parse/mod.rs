//! Text to a checked program: lex, settle the layout, run the grammar, then check depth, sorts and names.

mod blocks;
mod build;
mod calls;
mod causes;
mod configuration;
mod constructs;
mod detect;
mod explain;
mod expr4;
mod expression;
mod grammar;
mod hints;
mod mpl;
mod names;
mod proc;
mod sorts;
mod statement;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use chumsky::Parser;
use chumsky::extra::SimpleState;

pub use self::calls::assumes_static_procedures;
pub use self::hints::suggest_language;
pub use self::names::undeclared_names;

use self::build::Builder;
use self::grammar::{Rule, Wanted, phrase};
use super::diagnostic::Diagnostic;
use super::language::Language;
use super::layout::{self, Settled};
use super::lex::{Kind, Lexed, Token, lex, lex_in};
use super::limits::{check_depth, too_deep};
use super::notation::Notation;
use super::print::Printer;
use super::source::{MAX_SOURCE_BYTES, Source};
use super::spellings::{self, comments::Comments};
use super::term::Program;
use super::vertical;

#[derive(Clone, Debug)]
pub struct Parsed {
    /// `None` if there is any error.
    pub program: Option<Program>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a program. With no notation given, its content decides, While first.
pub fn parse(source: &Source, notation: Option<Notation>) -> Parsed {
    let parsed = match notation {
        _ if source.text.len() > MAX_SOURCE_BYTES => {
            Err(Diagnostic::error("this program is too large: the limit is 4 MiB").into())
        }
        None => Ok(detect::by_content(source)),
        Some(Notation::Vertical) => {
            vertical::read(source).map(|program| Parsed { program: Some(program), diagnostics: Vec::new() })
        }
        Some(notation) => parse_as(source, notation.language()),
    };
    parsed.unwrap_or_else(|refusal| Parsed { program: None, diagnostics: vec![*refusal] })
}

/// Reads one expression in the language of `program`, whose functions it may call.
pub fn parse_expression(text: &str, program: &Program) -> Result<Program, Box<Diagnostic>> {
    let printer = Printer::new(&program.terms, program.language);
    let mut source = Source::new("", printer.declarations(program) + text);
    let variables = program.terms.subterms(program.root).filter_map(|id| program.terms[id].variable());
    source.given_names = variables.map(|name| program.terms.name(name).to_owned()).collect();
    let tokens = lex(&source, program.language).tokens;
    if lex(&Source::new("", text), program.language).tokens.len() == 1 {
        return Err(Diagnostic::error("expected an expression, such as `x + 1`").into());
    }
    let (expression, mut errors) = read_program(&tokens, &source, program.language, true)?;
    errors.extend(expression.iter().flat_map(|expression| {
        [sorts::check_sorts(expression, &source), names::check_names(expression)].concat()
    }));
    let is_whole = program.language == Language::Expr4 || layout::is_bare_expression(&tokens);
    match (errors.into_iter().find(Diagnostic::is_error), expression.filter(|_| is_whole)) {
        (None, Some(expression)) => Ok(expression),
        (error, _) => Err(error
            .unwrap_or_else(|| Diagnostic::error("expected one expression, and no statement"))
            .into()),
    }
}

/// Fails with an error after which there is nothing more worth saying.
fn parse_as(source: &Source, language: Language) -> Result<Parsed, Box<Diagnostic>> {
    let mut lexed = lex_in(source, language, Comments::of(source, language));
    if lexed.tokens.len() == 1 {
        return Err(lexed.unclosed_comment.unwrap_or_else(|| source.lacks_a_program()).into());
    }
    spellings::unwrap_program(&mut lexed.tokens, source, language);
    // A construct is known by what stands around it, so the spellings come first. A pasted term needs few.
    let is_pasted = configuration::opening(&lexed.tokens).is_some();
    if is_pasted {
        lexed.find_constructs(source, language);
    }
    let configuration::Pasted { state, input, warning } =
        configuration::take_state(&mut lexed.tokens, source, language)?;
    let pasted: Vec<&str> = state.iter().map(|(name, _)| name.as_str()).collect();
    let doubts = spellings::respell(&mut lexed, &pasted, source, language).diagnostics;
    if !is_pasted {
        lexed.find_constructs(source, language);
    }
    let Lexed { tokens, comments, unclosed_comment } = lexed;
    let is_expression =
        matches!(language, Language::While | Language::L) && layout::is_bare_expression(&tokens);
    // A comment that runs to the end takes closing brackets with it.
    let (program, mut diagnostics) = match read_program(&tokens, source, language, is_expression) {
        Err(_) if unclosed_comment.is_some() => (None, Vec::new()),
        read => read?,
    };
    if let Some(program) = &program {
        diagnostics.extend(sorts::check_sorts(program, source));
        diagnostics.extend(names::check_names(program));
    }
    diagnostics.extend(warning.into_iter().chain(doubts));

    let has_error = program.is_none() || diagnostics.iter().any(Diagnostic::is_error);
    let cause = has_error.then(|| causes::root_cause(&tokens, &comments, source, language)).flatten();
    if let Some(cause) = cause.or(unclosed_comment) {
        let line = |diagnostic: &Diagnostic| diagnostic.span.map(|span| source.line_of(span.start as usize));
        diagnostics.retain(|earlier| line(earlier) < line(&cause) && earlier.related.is_empty());
        diagnostics.push(cause);
    }
    let program = program.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    // How a broken program was laid out is guesswork, so its warnings would mislead.
    diagnostics.retain(|diagnostic| program.is_some() || diagnostic.is_error());
    diagnostics.sort_by_key(start);
    let finished =
        |program| Program { state, input, loose_loops: hints::loose_loops(&program, source), ..program };
    Ok(Parsed { program: program.map(finished), diagnostics })
}

fn read_program(
    tokens: &[Token],
    source: &Source,
    language: Language,
    is_expression: bool,
) -> Result<(Option<Program>, Vec<Diagnostic>), Box<Diagnostic>> {
    let Settled { tokens: settled, diagnostics: of_layout } = match language {
        Language::Expr4 => expr4::settle(tokens),
        _ if is_expression => layout::settle_expression(tokens, source),
        Language::Mpl1 | Language::Mpl2 => mpl::settle(tokens)?,
        _ => layout::settle(tokens, source, language)?,
    };
    let grammar: Rule = match language {
        Language::Expr4 => expr4::program(),
        _ if is_expression => phrase(expression::expression(), Wanted::EndOfExpression),
        Language::Mpl1 | Language::Mpl2 => mpl::program(),
        _ => statement::statements(language),
    };
    let mut builder = SimpleState(Builder::new(source, language));
    builder.procedures = calls::Procedures::of(tokens, source);
    let (built, failures) = grammar.parse_with_state(&settled, &mut builder).into_output_errors();
    let Builder { terms, errors, too_deep: overflow, functions, title, .. } = builder.0;
    let program = built.map(|built| Program { functions, title, ..Program::bare(language, terms, built.id) });
    let deepest = |program: &Program| program.roots().find_map(|root| check_depth(&program.terms, root));
    if let Some(refusal) = overflow.map(too_deep).or_else(|| deepest(program.as_ref()?)) {
        return Err(refusal.into());
    }
    let mut diagnostics = explain::explain(&failures, &settled, tokens, source);
    diagnostics.extend(errors.into_iter().chain(of_layout));
    Ok((program, without_echoes(diagnostics, tokens)))
}

/// Keeps one error from each stretch between semicolons and line breaks: the others follow from it.
fn without_echoes(mut diagnostics: Vec<Diagnostic>, tokens: &[Token]) -> Vec<Diagnostic> {
    let breaks = tokens.iter().filter(|token| token.starts_line || token.kind == Kind::Semicolon);
    let breaks: Vec<_> = breaks.map(|token| Some(token.span.start)).collect();
    let mut spoiled = HashSet::new();
    diagnostics.sort_by_key(start);
    diagnostics.retain(|diagnostic| {
        !diagnostic.is_error() || spoiled.insert(breaks.partition_point(|at| *at <= start(diagnostic)))
    });
    diagnostics
}

fn start(diagnostic: &Diagnostic) -> Option<u32> {
    diagnostic.span.map(|span| span.start)
}
