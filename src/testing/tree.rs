//! While programs as plain trees, which share nothing with the arena.

use crate::syntax::term::{BinaryOp, Node, NodeId, Terms, UnaryOp};
use crate::syntax::value::Value;

use dashu_int::IBig;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Number(IBig),
    Truth(bool),
    Var(String),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Bare(Expr),
    Skip,
    Abort,
    Assign(String, Expr),
    Read(String),
    Write(Expr),
    Seq(Box<Term>, Box<Term>),
    If(Expr, Box<Term>, Box<Term>),
    /// `now` differs from `test` only while a loop that tests directly takes fine steps.
    While {
        test: Expr,
        now: Expr,
        body: Box<Term>,
    },
    Repeat(Box<Term>, Expr),
}

impl Expr {
    pub fn from_arena(terms: &Terms, id: NodeId) -> Self {
        let inner = |id| Box::new(Self::from_arena(terms, id));
        match terms[id] {
            Node::Const(ref value) => Self::from_value(value),
            Node::Var(name) => Self::Var(terms.name(name).into()),
            Node::Unary(op, operand) => Self::Unary(op, inner(operand)),
            Node::Binary(op, left, right) => Self::Binary(op, inner(left), inner(right)),
            ref other => panic!("{other:?} is not an expression of While"),
        }
    }

    pub fn from_value(value: &Value) -> Self {
        match value {
            Value::Small(small) => Self::Number((*small).into()),
            Value::Big(big) => Self::Number(IBig::clone(big)),
            Value::Truth(truth) => Self::Truth(*truth),
            other => panic!("{other:?} is not a value of While"),
        }
    }

    /// With every bracket, so that reading it depends on no precedence.
    pub fn source(&self) -> String {
        match self {
            Self::Number(number) => format!("({number})"),
            Self::Truth(truth) => truth.to_string(),
            Self::Var(name) => name.clone(),
            Self::Unary(UnaryOp::Negate, operand) => format!("(-{})", operand.source()),
            Self::Unary(UnaryOp::Not, operand) => format!("(¬{})", operand.source()),
            Self::Binary(op, left, right) => {
                let (_, symbol) = OPERATORS.iter().find(|(known, _)| known == op).unwrap();
                format!("({} {symbol} {})", left.source(), right.source())
            }
        }
    }
}

pub const OPERATORS: [(BinaryOp, &str); 13] = [
    (BinaryOp::Add, "+"),
    (BinaryOp::Subtract, "-"),
    (BinaryOp::Multiply, "·"),
    (BinaryOp::Divide, "/"),
    (BinaryOp::Remainder, "%"),
    (BinaryOp::Equal, "="),
    (BinaryOp::NotEqual, "≠"),
    (BinaryOp::Less, "<"),
    (BinaryOp::LessOrEqual, "≤"),
    (BinaryOp::Greater, ">"),
    (BinaryOp::GreaterOrEqual, "≥"),
    (BinaryOp::And, "∧"),
    (BinaryOp::Or, "∨"),
];

impl Term {
    pub fn seq(first: Self, second: Self) -> Self {
        Self::Seq(first.into(), second.into())
    }

    pub fn while_loop(test: Expr, body: Self) -> Self {
        Self::While { now: test.clone(), test, body: body.into() }
    }

    pub fn from_arena(terms: &Terms, id: NodeId) -> Self {
        let expr = |id| Expr::from_arena(terms, id);
        let term = |id| Self::from_arena(terms, id);
        match terms[id] {
            Node::Skip => Self::Skip,
            Node::Abort => Self::Abort,
            Node::Assign(name, value) => Self::Assign(terms.name(name).into(), expr(value)),
            Node::Read(name) => Self::Read(terms.name(name).into()),
            Node::Write(value) => Self::Write(expr(value)),
            Node::Seq(first, second) => Self::seq(term(first), term(second)),
            Node::If { test, yes, no } => Self::If(expr(test), term(yes).into(), term(no).into()),
            Node::While { test, body } => Self::while_loop(expr(test), term(body)),
            Node::Testing { test, now, body } => {
                Self::While { test: expr(test), now: expr(now), body: term(body).into() }
            }
            Node::Repeat { body, test } => Self::Repeat(term(body).into(), expr(test)),
            _ => Self::Bare(expr(id)),
        }
    }

    pub fn source(&self) -> String {
        match self {
            Self::Bare(expr) => expr.source(),
            Self::Skip => "skip".into(),
            Self::Abort => "abort".into(),
            Self::Assign(name, value) => format!("{name} := {}", value.source()),
            Self::Read(name) => format!("read {name}"),
            Self::Write(value) => format!("write {}", value.source()),
            Self::Seq(first, second) => format!("({}); ({})", first.source(), second.source()),
            Self::If(test, yes, no) => {
                format!("if {} then ({}) else ({})", test.source(), yes.source(), no.source())
            }
            Self::While { test, body, .. } => format!("while {} do ({})", test.source(), body.source()),
            Self::Repeat(body, test) => format!("repeat ({}) until {}", body.source(), test.source()),
        }
    }
}
