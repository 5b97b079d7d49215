//! How each language spells its operators, and how tightly they bind.

use crate::syntax::language::Language;
use crate::syntax::term::{BinaryOp, Node, UnaryOp};

/// Loosest first. A term is bracketed where its level is below the one that its place asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Sequence,
    /// Statements, and the expressions that reach as far right as they can.
    Open,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negative,
    Atom,
}

impl Level {
    pub fn of(node: &Node, language: Language) -> Self {
        match node {
            Node::Const(value) if value.is_negative() => Self::Negative,
            Node::Unary(UnaryOp::Negate, _) => Self::Negative,
            _ if is_bracketed(language) => Self::Atom,
            Node::Seq(..) => Self::Sequence,
            Node::If { .. } | Node::Let { .. } => Self::Open,
            Node::Unary(UnaryOp::Not, _) => Self::Not,
            Node::Binary(BinaryOp::Equal, ..) if language == Language::Expr4 => Self::Atom,
            Node::Binary(op, ..) => Self::around(*op).0,
            _ => Self::Atom,
        }
    }

    /// The level of an operator, and those that it asks of its left and right operands.
    pub fn around(op: BinaryOp) -> (Self, Self, Self) {
        match op {
            BinaryOp::Or => (Self::Or, Self::Or, Self::And),
            BinaryOp::And => (Self::And, Self::And, Self::Not),
            BinaryOp::Add | BinaryOp::Subtract => (Self::Sum, Self::Sum, Self::Product),
            _ if op.is_arithmetic() => (Self::Product, Self::Product, Self::Negative),
            _ => (Self::Comparison, Self::Sum, Self::Sum),
        }
    }
}

/// Whether every construct brings its own brackets.
pub(super) fn is_bracketed(language: Language) -> bool {
    matches!(language, Language::Mpl1 | Language::Mpl2)
}

pub fn binary(op: BinaryOp, language: Language, ascii: bool) -> &'static str {
    let symbolic = !ascii && matches!(language, Language::While | Language::Proc);
    let either = |symbol, plain| if symbolic { symbol } else { plain };
    match (op, language) {
        (BinaryOp::Add, _) => "+",
        (BinaryOp::Subtract, _) => "-",
        (BinaryOp::Multiply, _) => either("·", "*"),
        (BinaryOp::Divide, Language::While | Language::L) => "/",
        (BinaryOp::Divide, _) => "div",
        (BinaryOp::Remainder, Language::While | Language::L) => "%",
        (BinaryOp::Remainder, _) => "mod",
        (BinaryOp::Equal, Language::L) => "==",
        (BinaryOp::Equal, _) => "=",
        (BinaryOp::NotEqual, _) => either("≠", "!="),
        (BinaryOp::Less, _) => "<",
        (BinaryOp::LessOrEqual, _) => either("≤", "<="),
        (BinaryOp::Greater, _) => ">",
        (BinaryOp::GreaterOrEqual, _) => either("≥", ">="),
        (BinaryOp::And, Language::Expr4) => "And",
        (BinaryOp::And, Language::Mpl1 | Language::Mpl2) => "and",
        (BinaryOp::And, _) => either("∧", "&&"),
        (BinaryOp::Or, Language::Expr4) => "Or",
        (BinaryOp::Or, Language::Mpl1 | Language::Mpl2) => "or",
        (BinaryOp::Or, _) => either("∨", "||"),
    }
}
