//! Where a statement may start, told while the keywords of the further constructs are still names.

use super::file::HORIZON;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::source::Source;
use crate::syntax::term::BinaryOp;

const BEFORE_A_CONDITION: &[&str] = &["assert", "assume", "invariant", "inv"];
const BEFORE_A_STATEMENT: &[&str] = &["par", "try", "catch", "protect", "is", "in"];

/// Whether a bracket after this token opens a statement, rather than arguments or an index.
pub fn leads_statement(token: Token, source: &Source) -> bool {
    source.is_word(token.span, BEFORE_A_STATEMENT)
}

/// Whether this is an "or" in a spelling that may also join statements.
pub fn could_join(token: Token, source: &Source) -> bool {
    token.kind == Kind::Binary(BinaryOp::Or) && !matches!(source.slice(token.span), "∨" | "\\/")
}

/// Whether `token`, after those `before` it, is no part of an expression or of a statement that has begun.
pub fn may_start_statement(before: &[Token], token: Token, source: &Source) -> bool {
    let brackets = before.iter().rev().take(HORIZON).take_while(|it| it.kind == Kind::OPEN).count();
    let (before, brackets) = before.split_at(before.len() - brackets);
    let Some((&last, earlier)) = before.split_last() else { return true };
    let is_in_line = !brackets.first().unwrap_or(&token).starts_line;
    let follows_doubled_sign = matches!(before, [.., name, one, other]
        if name.kind == Kind::Name && matches!(source.slice(one.span.join(other.span)), "++" | "--"));
    match last.kind {
        _ if follows_doubled_sign => !is_in_line,
        _ if could_join(last, source) => !ends_in_condition(earlier, source),
        Kind::Binary(_) | Kind::Not | Kind::Assign | Kind::Comma | Kind::MapsTo | Kind::OPEN => false,
        Kind::If | Kind::Elif | Kind::While | Kind::Until | Kind::Assert => false,
        Kind::Read | Kind::Write => !is_in_line,
        kind => {
            let is_applied = kind.ends_operand() && !brackets.is_empty() && !leads_statement(last, source);
            !(is_in_line && (is_applied || source.is_word(last.span, BEFORE_A_CONDITION)))
        }
    }
}

/// Whether the expression that the tokens end with stands where a condition may. If in doubt, it does.
fn ends_in_condition(tokens: &[Token], source: &Source) -> bool {
    let (mut has_test, mut operand_follows) = (false, false);
    for token in tokens.iter().rev().take(HORIZON) {
        match token.kind {
            Kind::If | Kind::Elif | Kind::While | Kind::Until | Kind::Assert => return true,
            _ if source.is_word(token.span, BEFORE_A_CONDITION) => return true,
            Kind::Write | Kind::Comma | Kind::Also => return has_test,
            kind if kind.ends_operand() && operand_follows => {
                return has_test && source.is_word(token.span, &["output", "writeln", "println"]);
            }
            Kind::Binary(op) => has_test |= op.is_comparison(),
            Kind::Truth(_) => has_test = true,
            kind if kind.starts_operand() || kind.ends_operand() => {}
            _ => return false,
        }
        operand_follows = token.kind.starts_operand();
    }
    tokens.len() > HORIZON
}
