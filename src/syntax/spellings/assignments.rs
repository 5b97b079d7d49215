//! Assignments and signs as C and its kin write them.

use super::file::{File, HORIZON, PLUS, dropped};
use super::{Edit, is_while};
use crate::syntax::lex::{Kind, Token, scan_word};
use crate::syntax::term::BinaryOp;

/// `x ::= a`.
pub fn long_sign(file: &File, at: usize) -> Option<Vec<Edit>> {
    (file.kind(at) == Kind::Colon && file.text(at + 1) == ":=" && file.is_glued(at + 1))
        .then(|| vec![file.merged(at..at + 2, Kind::Assign)])
}

/// Whether the token is a word that could be assigned to, and stands where a statement or a thread may start.
fn is_target(file: &File, at: usize) -> bool {
    let word = file.text(at);
    scan_word(word).is_some()
        && !file.kind(at).is_reserved(word)
        && (file.starts_statement(at) || file.before(at) == Some(Kind::Binary(BinaryOp::Or)))
}

/// `x := x op`, for a name and the two signs after it.
fn updating(file: &File, at: usize) -> Edit {
    let name = file.as_kind(at, Kind::Name);
    let sign = file.merged(at + 1..at + 3, Kind::Assign).tokens[0];
    Edit { range: at..at + 3, tokens: vec![name, sign, name, file.token(at + 1)] }
}

/// `x += a` is `x := x + (a)`.
pub fn compound(file: &File, at: usize) -> Option<Vec<Edit>> {
    let is_spelled = matches!(file.kind(at + 1), Kind::Binary(op) if op.is_arithmetic())
        && file.text(at + 2) == "="
        && file.is_glued(at + 2)
        && is_target(file, at);
    let end = is_spelled.then(|| file.end_of_expression(at + 3, BinaryOp::is_arithmetic))?;
    let mut head = updating(file, at);
    if end <= at + 4 {
        return Some(vec![head]);
    }
    head.tokens.push(file.implied_after(at + 2, Kind::OPEN));
    Some(vec![head, Edit { range: end..end, tokens: vec![file.implied_after(end - 1, Kind::CLOSE)] }])
}

/// `x++` and `x--`, as whole statements.
pub fn by_one(file: &File, at: usize) -> Option<Vec<Edit>> {
    let sign = file.kind(at + 1);
    let is_spelled = matches!(sign, PLUS | Kind::MINUS)
        && file.kind(at + 2) == sign
        && file.is_glued(at + 2)
        && is_target(file, at)
        && file.ends_statement(at + 3);
    // In `x--y` and `a or x--y > 0`, an operand follows.
    let next = file.token(at + 3);
    let has_operand = next.kind.starts_operand()
        && !file.follows_statement(at + 3)
        && (!next.starts_line || file.is_expression() && file.kind(at + 4) == Kind::Finish);
    (is_spelled && !has_operand).then(|| {
        let mut edit = updating(file, at);
        edit.tokens.push(Token { kind: Kind::Number, ..edit.tokens[1] });
        vec![edit]
    })
}

/// A lone `x = 1` is a condition.
pub fn assigns_by_equals(file: &File) -> bool {
    is_while(file) && !file.has_assign_sign && !file.is_expression()
}

pub fn equals(file: &File, at: usize) -> Option<Vec<Edit>> {
    let could_assign = |at: usize| {
        file.text(at + 1) == "="
            && file.kind(at + 1) == Kind::EQUALS
            && is_target(file, at)
            && file.starts_statement(at)
    };
    let follows_write = |at| file.before(at) == Some(Kind::Write);
    let assigns_elsewhere = || (0..file.tokens.len()).any(|at| could_assign(at) && !follows_write(at));
    // `print` takes its operand from the next line, if that has nothing else to be.
    let is_operand = || {
        follows_write(at)
            && !(file.is_word(at - 1, &["print"])
                && *file.known.assigns_elsewhere.get_or_init(assigns_elsewhere))
    };
    (could_assign(at) && !is_operand()).then(|| vec![file.merged(at + 1..at + 2, Kind::Assign)])
}

pub fn unary_plus(file: &File, at: usize) -> Option<Vec<Edit>> {
    let follows_an_operator = match file.before(at) {
        Some(Kind::Binary(_) | Kind::Not | Kind::Assign | Kind::OPEN | Kind::Write | Kind::Also) => true,
        Some(Kind::Name) => {
            file.is_word(at - 1, &["to"])
                && file.before(at - 1).is_some_and(Kind::ends_operand)
                && (at.saturating_sub(HORIZON)..at).any(|earlier| file.is_word(earlier, &["for"]))
                && !file.binds(file.text(at - 1))
        }
        before => matches!(before, Some(Kind::If | Kind::Elif | Kind::While | Kind::Until | Kind::Comma)),
    };
    let has_operand =
        matches!(file.kind(at + 1), Kind::Name | Kind::Number | Kind::OPEN | Kind::MINUS | PLUS)
            && !file.token(at + 1).starts_line;
    (file.kind(at) == PLUS && follows_an_operator && has_operand).then(|| vec![dropped(at..at + 1)])
}
