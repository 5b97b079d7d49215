//! Puts an expression into the form that runs on machine integers, where that form means the same.

use crate::semantics::code::{Quick, Slot, Sort};
use crate::semantics::dialect::Logic;
use crate::semantics::operators::Operators;
use crate::syntax::term::{BinaryOp, Name, Node, NodeId, Terms, UnaryOp};
use crate::syntax::value::Value;

/// Larger expressions go the exact way, which counts its effort.
const MOST_NODES: usize = 64;

pub struct Quickener<'a> {
    pub terms: &'a Terms,
    pub operators: &'a Operators,
    pub logic: Logic,
    pub slot: &'a dyn Fn(Name) -> Slot,
}

impl Quickener<'_> {
    pub fn quick(&self, id: NodeId, sort: Sort) -> Quick {
        let is_fit = self.operators.admits_every_small() && self.terms.subterms(id).nth(MOST_NODES).is_none();
        is_fit.then(|| self.quick_form(id, sort)).flatten().unwrap_or(Quick::Never)
    }

    fn quick_form(&self, id: NodeId, sort: Sort) -> Option<Quick> {
        let gives = |given| sort == given || self.logic == Logic::Numeric;
        match self.terms[id] {
            Node::Const(Value::Small(small)) if gives(Sort::Number) => Some(Quick::Const(small)),
            Node::Const(Value::Truth(truth)) if gives(Sort::Truth) => Some(Quick::Const(truth.into())),
            Node::Var(name) if gives(Sort::Number) => Some(Quick::Var((self.slot)(name))),
            Node::Unary(UnaryOp::Negate, operand) if gives(Sort::Number) => {
                Some(combine(BinaryOp::Subtract, Quick::Const(0), self.quick_form(operand, Sort::Number)?))
            }
            Node::Unary(UnaryOp::Not, operand) if gives(Sort::Truth) => {
                Some(negate(self.quick_form(operand, Sort::Truth)?))
            }
            Node::Binary(op, left, right)
                if gives(if op.is_arithmetic() { Sort::Number } else { Sort::Truth }) =>
            {
                let operands = if op.is_logical() { Sort::Truth } else { Sort::Number };
                Some(combine(op, self.quick_form(left, operands)?, self.quick_form(right, operands)?))
            }
            _ => None,
        }
    }
}

fn combine(op: BinaryOp, left: Quick, right: Quick) -> Quick {
    match (left, right) {
        (Quick::Var(left), Quick::Var(right)) => Quick::VarVar(op, left, right),
        (Quick::Var(left), Quick::Const(right)) => Quick::VarConst(op, left, right),
        (left, right) => Quick::Tree(op, Box::new([left, right])),
    }
}

fn negate(mut test: Quick) -> Quick {
    if let Quick::VarVar(op, ..) | Quick::VarConst(op, ..) | Quick::Tree(op, _) = &mut test
        && let Some(opposite) = opposite(*op)
    {
        *op = opposite;
        return test;
    }
    combine(BinaryOp::Equal, test, Quick::Const(0))
}

fn opposite(comparison: BinaryOp) -> Option<BinaryOp> {
    use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    [(Equal, NotEqual), (Less, GreaterOrEqual), (Greater, LessOrEqual)]
        .into_iter()
        .flat_map(|(one, other)| [(one, other), (other, one)])
        .find_map(|(one, other)| (one == comparison).then_some(other))
}
