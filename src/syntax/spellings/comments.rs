//! What the lexer must know: which further comments a file has, and where `#` and `--` start none.

use std::collections::HashSet;

use super::file::{HORIZON, OPEN_BRACE};
use super::places::may_start_statement;
use crate::syntax::language::Language;
use crate::syntax::lex::{Kind, Token, lex_in, scan_token, scan_word};
use crate::syntax::source::Source;
use crate::syntax::term::BinaryOp;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comments {
    /// `% …`, to the end of the line.
    pub per_cent: bool,
    /// `{ … }`, so that braces group nothing.
    pub braces: bool,
}

impl Comments {
    pub fn of(source: &Source, language: Language) -> Self {
        let mut comments = Self::default();
        if language != Language::While {
            return comments;
        }
        if source.text.lines().any(|line| line.trim_start().starts_with('%')) {
            comments.per_cent = has_per_cent_comment(&lex_in(source, language, comments).tokens, source);
        }
        if source.text.contains('{') {
            let first = lex_in(source, language, comments).tokens[0];
            let inside = source.text[first.span.end as usize..].split_once('}');
            comments.braces = first.kind == OPEN_BRACE && inside.is_some_and(|(inside, _)| is_remark(inside));
        }
        comments
    }
}

/// Whether some line starts with a `%` that does not carry on the arithmetic of the line before.
fn has_per_cent_comment(tokens: &[Token], source: &Source) -> bool {
    let is_leading = |token: &Token| token.starts_line && source.slice(token.span) == "%";
    let mut is_remark = false;
    let in_program = tokens.iter().filter(|token| {
        is_remark = is_leading(token) || is_remark && !token.starts_line;
        !is_remark && token.kind == Kind::Name
    });
    let given = source.given_names.iter().map(String::as_str);
    let names: HashSet<&str> = in_program.map(|token| source.slice(token.span)).chain(given).collect();
    let carries_on = |at: usize| {
        let line = tokens[at + 1..].iter().take_while(|token| !token.starts_line);
        let operand: Vec<&Token> = line
            .take_while(|it| {
                it.kind.starts_operand() || it.kind.ends_operand() || matches!(it.kind, Kind::Binary(_))
            })
            .collect();
        let after = tokens[at + 1 + operand.len()];
        at > 0
            && tokens[at - 1].kind.ends_operand()
            && operand.first().is_some_and(|it| it.kind.starts_operand() || it.kind == Kind::MINUS)
            && operand.iter().all(|it| it.kind != Kind::Name || names.contains(source.slice(it.span)))
            && !operand.windows(2).any(|pair| pair[0].kind.ends_operand() && pair[1].kind.starts_operand())
            && (after.starts_line
                || !matches!(after.kind, Kind::Assign | Kind::Colon | Kind::Dot | Kind::Comma | Kind::Stray))
    };
    (0..tokens.len()).any(|at| is_leading(&tokens[at]) && !carries_on(at))
}

/// Whether the text between two braces is neither statements nor a condition.
pub fn is_remark(inside: &str) -> bool {
    let source = Source::new("", inside);
    let tokens = lex_in(&source, Language::While, Comments::default()).tokens;
    let has = |test: fn(Kind) -> bool| tokens.iter().any(|token| test(token.kind));
    let is_keyword = |token: &Token| {
        let words = "int var let output input writeln println print_state call proc procedure try throw raise \
                     assert assume protect for inv invariant";
        words.split(' ').any(|word| source.slice(token.span).eq_ignore_ascii_case(word))
    };
    let has_prose = tokens.windows(2).any(|pair| {
        let is_word = |token: &Token| token.kind == Kind::Name && !is_keyword(token);
        is_word(&pair[0]) && is_word(&pair[1]) && !pair[1].starts_line
    });
    let [first, second, ..] = tokens[..] else { return false };
    let is_formula =
        has(|kind| matches!(kind, Kind::Binary(op) if op.is_comparison()) || matches!(kind, Kind::Truth(_)));
    let leads_statement = matches!(first.kind, Kind::If | Kind::While | Kind::Repeat | Kind::Begin);
    let holds_statement = has(|kind| kind.is_command() || matches!(kind, Kind::Assign | Kind::EQUALS))
        || ["++", "--"].iter().any(|sign| inside.contains(sign))
        || tokens[1..].iter().any(is_keyword);
    let is_program = match first.kind {
        _ if has(|kind| kind == OPEN_BRACE) || second.kind == Kind::Assign => true,
        _ if has_prose => {
            has(|kind| kind == Kind::Assign)
                && has(|kind| kind == Kind::Semicolon)
                && (leads_statement || first.kind.is_command() || is_keyword(&first))
        }
        _ if source.is_word(first.span, &["for", "try", "proc", "procedure", "protect", "let"]) => {
            holds_statement
        }
        _ if source.is_word(first.span, &["throw", "raise"]) && second.kind == Kind::Name => holds_statement,
        _ if leads_statement => has(|kind| matches!(kind, Kind::Do | Kind::Then | Kind::Until | Kind::End)),
        Kind::Open(_) => is_formula || has(|kind| kind == Kind::Assign || kind.is_command()),
        _ if has(|kind| kind == Kind::Colon) && !has(|kind| kind == Kind::Assign) => false,
        kind => {
            kind.is_command()
                || is_keyword(&first)
                || is_formula
                || inside.contains("++")
                || second.kind == Kind::MINUS && source.text[second.span.start as usize..].starts_with("--")
        }
    };
    !is_program
}

/// The token that `rest` starts with, where the start of a comment is in fact an operator.
pub fn operator(rest: &str, before: &[Token], line: u32, source: &Source) -> Option<Kind> {
    let (last, earlier) = before.split_last().filter(|(last, _)| last.line == line)?;
    if let Some(after) = rest.strip_prefix('#') {
        let is_between = last.kind.ends_operand() && awaits_comparison(before, source) && is_operand(after);
        return is_between.then_some(Kind::Binary(BinaryOp::NotEqual));
    }
    let is_glued = last.span.end as usize + rest.len() == source.text.len();
    let is_decrement = rest.starts_with("--")
        && !rest.starts_with("---")
        && is_glued
        && last.kind == Kind::Name
        && !(last.starts_line
            && earlier.last().is_some_and(|it| matches!(it.kind, Kind::Read | Kind::Write)))
        && may_start_statement(earlier, *last, source);
    is_decrement.then_some(Kind::MINUS)
}

/// Whether the tokens end inside a condition, in arithmetic that nothing has compared yet.
fn awaits_comparison(tokens: &[Token], source: &Source) -> bool {
    let mut is_in_last_operand = true;
    for (at, token) in tokens.iter().enumerate().rev().take(HORIZON) {
        let word = source.slice(token.span);
        let opens = matches!(token.kind, Kind::If | Kind::Elif | Kind::While | Kind::Until)
            || source.is_word(token.span, &["assert", "assume"]);
        match token.kind {
            _ if opens => {
                return token.kind.is_reserved(word) || may_start_statement(&tokens[..at], *token, source);
            }
            OPEN_BRACE => return tokens[at + 1..].iter().all(|it| it.line == token.line),
            Kind::Binary(op) if op.is_logical() => is_in_last_operand = false,
            Kind::Binary(op) if op.is_comparison() && is_in_last_operand => return false,
            Kind::Truth(_) if is_in_last_operand => return false,
            // A bracket may close around a whole condition.
            Kind::Binary(_) | Kind::Truth(_) | Kind::Not | Kind::OPEN | Kind::CLOSE | Kind::Number => {}
            Kind::Name if at == 0 || !tokens[at - 1].kind.ends_operand() || !token.starts_line => {}
            _ => return false,
        }
    }
    false
}

/// Whether what follows a `#` starts with an operand, and is no remark in the middle of a longer condition.
fn is_operand(after: &str) -> bool {
    let (line, below) = after.split_once('\n').unwrap_or((after, ""));
    let first_of = |text: &str| Some(scan_token(text, text.chars().next()?, Language::While).0);
    let (line, below) = (line.trim_start(), below.trim_start());
    let goes_on = matches!(first_of(below), Some(Kind::Binary(op)) if !op.is_logical())
        && !["//", "/*", "--", "%"].iter().any(|opener| below.starts_with(opener));
    let second = scan_word(line).and_then(|word| first_of(line[word.len()..].trim_start()));
    matches!(first_of(line), Some(Kind::Name | Kind::Number | Kind::OPEN | Kind::MINUS))
        && second != Some(Kind::Name)
        && !goes_on
}
