//! Text to a checked program: lex, settle the layout, run the grammar, then check depth and sorts.

mod build;
mod causes;
mod configuration;
mod explain;
mod expression;
mod grammar;
mod sorts;
mod statement;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::Arc;

use chumsky::Parser;
use chumsky::extra::SimpleState;

use self::build::Builder;
use self::grammar::{Wanted, phrase};
use super::diagnostic::Diagnostic;
use super::language::Language;
use super::layout::{self, Settled};
use super::lex::{Kind, Lexed, Token, lex};
use super::limits::{check_depth, too_deep};
use super::notation::Notation;
use super::source::{MAX_SOURCE_BYTES, Source};
use super::term::{NodeId, Program, Terms};

#[derive(Clone, Debug)]
pub struct Parsed {
    /// `None` if there is any error.
    pub program: Option<Program>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a program. With no notation given, it is read as While.
pub fn parse(source: &Source, notation: Option<Notation>) -> Parsed {
    let parsed = match notation.unwrap_or(Notation::While) {
        _ if source.text.len() > MAX_SOURCE_BYTES => {
            Err(Diagnostic::error("this program is too large: the limit is 4 MiB").into())
        }
        Notation::While => parse_while(source),
        other => {
            Err(Diagnostic::error(format!("whilst cannot read {} programs", other.language().title())).into())
        }
    };
    parsed.unwrap_or_else(|refusal| Parsed { program: None, diagnostics: vec![*refusal] })
}

/// Fails with an error after which there is nothing more worth saying.
fn parse_while(source: &Source) -> Result<Parsed, Box<Diagnostic>> {
    let Lexed { mut tokens, comments, unclosed_comment } = lex(source, Language::While);
    if tokens.len() == 1 {
        let why = if comments.is_empty() { "it is empty" } else { "it holds only comments" };
        return Err(unclosed_comment
            .unwrap_or_else(|| Diagnostic::error(format!("there is no program in {}: {why}", source.name)))
            .into());
    }
    let state = configuration::take_state(&mut tokens, source)?;
    let (terms, root, mut diagnostics) = read_term(&tokens, source)?;
    diagnostics.extend(root.iter().flat_map(|root| sorts::check_sorts(&terms, *root, source)));
    diagnostics.extend(causes::doubtful_dashes(&tokens, source));

    let has_error = diagnostics.iter().any(Diagnostic::is_error);
    let cause = has_error.then(|| causes::root_cause(&tokens, &comments, source)).flatten();
    if let Some(cause) = cause.or(unclosed_comment) {
        let line = |diagnostic: &Diagnostic| diagnostic.span.map(|span| source.line_of(span.start as usize));
        diagnostics.retain(|earlier| line(earlier) < line(&cause) && earlier.related.is_empty());
        diagnostics.push(cause);
    }
    let root = root.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    // How a broken program was laid out is guesswork, so its warnings would mislead.
    diagnostics.retain(|diagnostic| root.is_some() || diagnostic.is_error());
    diagnostics.sort_by_key(start);
    let program = root.map(|root| Program {
        language: Language::While,
        terms: Arc::new(terms),
        root,
        functions: Vec::new(),
        title: None,
        state,
    });
    Ok(Parsed { program, diagnostics })
}

fn read_term(
    tokens: &[Token],
    source: &Source,
) -> Result<(Terms, Option<NodeId>, Vec<Diagnostic>), Box<Diagnostic>> {
    let is_expression = layout::is_bare_expression(tokens);
    let Settled { tokens: settled, diagnostics: of_layout } = if is_expression {
        layout::settle_expression(tokens, source)
    } else {
        layout::settle(tokens, source)?
    };
    let grammar = if is_expression {
        phrase(expression::expression(), Wanted::EndOfExpression)
    } else {
        statement::statements()
    };
    let mut builder = SimpleState(Builder::new(source));
    let (built, failures) = grammar.parse_with_state(&settled, &mut builder).into_output_errors();
    let Builder { terms, errors, too_deep: overflow, .. } = builder.0;
    let root = built.map(|built| built.id);
    if let Some(refusal) = overflow.map(too_deep).or_else(|| check_depth(&terms, root?)) {
        return Err(refusal.into());
    }
    let mut diagnostics = explain::explain(&failures, &settled, tokens, source);
    diagnostics.extend(errors.into_iter().chain(of_layout));
    Ok((terms, root, without_echoes(diagnostics, tokens)))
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
