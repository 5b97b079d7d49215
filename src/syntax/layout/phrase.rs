//! Where a phrase ends. A phrase is a condition, or a statement that holds no other.

use crate::syntax::lex::{Bracket, Kind, Token};

/// How many of `tokens` make up the phrase that they start with.
pub fn length(tokens: &[Token], ends_at_comma: bool) -> usize {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        let previous = index.checked_sub(1).map(|before| tokens[before].kind);
        let is_complete = previous.is_some_and(|kind| {
            kind.ends_operand()
                || matches!(kind, Kind::Skip | Kind::Abort | Kind::WriteState | Kind::Throw | Kind::Callee)
        });
        let ends = match token.kind {
            Kind::CLOSE => depth == 0,
            Kind::Comma if ends_at_comma => true,
            Kind::Call => false,
            Kind::Callee if previous == Some(Kind::Invoke) => false,
            Kind::OPEN if previous == Some(Kind::Callee) && !token.starts_line => false,
            Kind::Read if previous == Some(Kind::Assign) => token.starts_line,
            kind if kind.is_command() => index > 0,
            kind if is_structure(kind) => true,
            // No statement starts with an operator, so one carries on from the line before.
            Kind::Binary(_) | Kind::Assign => false,
            _ if index == 0 => false,
            _ if token.starts_line && depth == 0 && (is_complete || is_mistake(previous)) => true,
            Kind::OPEN if !is_complete => false,
            _ => (is_complete || token.starts_line) && starts_statement(&tokens[index..]),
        };
        if ends {
            return index;
        }
        depth = depth + usize::from(token.kind == Kind::OPEN) - usize::from(token.kind == Kind::CLOSE);
    }
    tokens.len()
}

/// Whether the tokens are one expression rather than statements.
pub fn is_bare_expression(tokens: &[Token]) -> bool {
    length(tokens, false) + 1 == tokens.len()
        && !tokens.iter().any(|token| token.kind == Kind::Assign || token.kind.is_command())
}

fn is_mistake(kind: Option<Kind>) -> bool {
    matches!(kind, Some(Kind::Stray | Kind::Colon | Kind::Comma | Kind::Dot | Kind::Close(_)))
}

fn is_structure(kind: Kind) -> bool {
    super::ends_statements(kind)
        || kind.is_compound()
        || matches!(kind, Kind::Proc | Kind::Begin | Kind::Open(Bracket::Curly) | Kind::Semicolon)
}

fn starts_statement(tokens: &[Token]) -> bool {
    let mut kinds = tokens.iter().map(|token| token.kind).skip_while(|kind| *kind == Kind::OPEN);
    match kinds.next() {
        Some(Kind::Name) => matches!(
            [kinds.next(), kinds.next()],
            [Some(Kind::Assign), _] | [Some(Kind::Colon), Some(Kind::Call)]
        ),
        Some(kind) => kind.is_command() || kind.is_compound(),
        None => false,
    }
}
