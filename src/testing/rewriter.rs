//! The reduction rules of While as the tables give them: match from the root, rebuild the tree.

use std::collections::{BTreeMap, VecDeque};

use dashu_int::IBig;

use super::tree::{Expr, Term};
use crate::syntax::term::{BinaryOp, UnaryOp};

/// Everything in a configuration but its term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct World {
    pub state: BTreeMap<String, IBig>,
    pub input: VecDeque<IBig>,
    pub output: Vec<IBig>,
    pub default: Option<IBig>,
}

#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub finishes_as_skip: bool,
    pub tests_directly: bool,
    pub fine: bool,
}

/// The rules of a step, conclusion first, and the term that is left.
pub type Step = (Vec<&'static str>, Option<Term>);

impl Course {
    pub fn is_terminal(self, term: Option<&Term>) -> bool {
        term.is_none_or(|term| self.finishes_as_skip && *term == Term::Skip)
    }

    /// `None` when no rule applies.
    pub fn step(self, term: &Term, world: &mut World) -> Option<Step> {
        if let Some((expr, rebuild)) = self.expression_to_step(term) {
            let (rule, expr) = step_expression(expr, world)?;
            return Some((vec![rule], Some(rebuild(expr))));
        }
        let finished = self.finishes_as_skip.then_some(Term::Skip);
        let (rule, after) = match term.clone() {
            Term::Bare(_) => ("num", None),
            Term::Skip => ("skip", None),
            Term::Abort => return None,
            Term::Assign(name, value) => {
                world.state.insert(name, number(&value, world)?);
                ("assign", finished)
            }
            Term::Read(name) => {
                world.state.insert(name, world.input.pop_front()?);
                ("read", finished)
            }
            Term::Write(value) => {
                world.output.push(number(&value, world)?);
                ("write", finished)
            }
            Term::Seq(first, second) if self.is_terminal(Some(&first)) => ("comp-skip", Some(*second)),
            Term::Seq(first, second) => {
                let (premises, left) = self.step(&first, world)?;
                let (rule, after) = match left {
                    Some(left) => ("comp1", Term::seq(left, *second)),
                    None => ("comp2", *second),
                };
                return Some(([vec![rule], premises].concat(), Some(after)));
            }
            Term::If(test, yes, _) if holds(&test, world)? => ("if-tt", Some(*yes)),
            Term::If(_, _, no) => ("if-ff", Some(*no)),
            Term::While { test, body, .. } if !self.tests_directly => {
                ("while", Some(Term::If(test, Term::seq(*body, term.clone()).into(), Term::Skip.into())))
            }
            Term::While { test, now, body } if holds(&now, world)? => {
                ("while-tt", Some(Term::seq(*body.clone(), Term::while_loop(test, *body))))
            }
            Term::While { .. } => ("while-ff", finished),
            Term::Repeat(body, test) => {
                ("repeat", Some(Term::seq(*body, Term::If(test, Term::Skip.into(), term.clone().into()))))
            }
        };
        Some((vec![rule], after))
    }

    /// The expression that takes this step instead of its statement, and how to put it back.
    fn expression_to_step(self, term: &Term) -> Option<(&Expr, Rebuild<'_>)> {
        let (expr, rebuild): (_, Rebuild<'_>) = match term {
            Term::Bare(expr) => (expr, Box::new(Term::Bare)),
            _ if !self.fine => return None,
            Term::Assign(name, value) => (value, Box::new(|value| Term::Assign(name.clone(), value))),
            Term::Write(value) => (value, Box::new(Term::Write)),
            Term::If(test, yes, no) => (test, Box::new(|test| Term::If(test, yes.clone(), no.clone()))),
            Term::While { test, now, body } if self.tests_directly => {
                (now, Box::new(|now| Term::While { test: test.clone(), now, body: body.clone() }))
            }
            _ => return None,
        };
        (!is_constant(expr)).then_some((expr, rebuild))
    }
}

type Rebuild<'a> = Box<dyn Fn(Expr) -> Term + 'a>;

fn is_constant(expr: &Expr) -> bool {
    matches!(expr, Expr::Number(_) | Expr::Truth(_))
}

fn decides(op: BinaryOp, left: &Expr) -> bool {
    matches!((op, left), (BinaryOp::And, Expr::Truth(false)) | (BinaryOp::Or, Expr::Truth(true)))
}

fn step_expression(expr: &Expr, world: &World) -> Option<(&'static str, Expr)> {
    match expr {
        Expr::Var(_) => Some(("var", value(expr, world)?)),
        Expr::Unary(op, operand) if !is_constant(operand) => {
            step_expression(operand, world).map(|(rule, operand)| (rule, Expr::Unary(*op, operand.into())))
        }
        Expr::Binary(op, left, right) if !is_constant(left) => step_expression(left, world)
            .map(|(rule, left)| (rule, Expr::Binary(*op, left.into(), right.clone()))),
        Expr::Binary(op, left, right) if !decides(*op, left) && !is_constant(right) => {
            step_expression(right, world)
                .map(|(rule, right)| (rule, Expr::Binary(*op, left.clone(), right.into())))
        }
        _ => Some(("op", value(expr, world)?)),
    }
}

pub fn value(expr: &Expr, world: &World) -> Option<Expr> {
    Some(match expr {
        Expr::Number(_) | Expr::Truth(_) => expr.clone(),
        Expr::Var(name) => Expr::Number(world.state.get(name).or(world.default.as_ref())?.clone()),
        Expr::Unary(UnaryOp::Negate, operand) => Expr::Number(-number(operand, world)?),
        Expr::Unary(UnaryOp::Not, operand) => Expr::Truth(!holds(operand, world)?),
        Expr::Binary(BinaryOp::And, left, right) => Expr::Truth(holds(left, world)? && holds(right, world)?),
        Expr::Binary(BinaryOp::Or, left, right) => Expr::Truth(holds(left, world)? || holds(right, world)?),
        Expr::Binary(op, left, right) => {
            let (left, right) = (number(left, world)?, number(right, world)?);
            match op {
                BinaryOp::Add => Expr::Number(left + right),
                BinaryOp::Subtract => Expr::Number(left - right),
                BinaryOp::Multiply => Expr::Number(left * right),
                BinaryOp::Divide | BinaryOp::Remainder if right.is_zero() => return None,
                BinaryOp::Divide => Expr::Number(left / right),
                BinaryOp::Remainder => Expr::Number(left % right),
                BinaryOp::Equal => Expr::Truth(left == right),
                BinaryOp::NotEqual => Expr::Truth(left != right),
                BinaryOp::Less => Expr::Truth(left < right),
                BinaryOp::LessOrEqual => Expr::Truth(left <= right),
                BinaryOp::Greater => Expr::Truth(left > right),
                BinaryOp::GreaterOrEqual => Expr::Truth(left >= right),
                BinaryOp::And | BinaryOp::Or => unreachable!("matched above"),
            }
        }
    })
}

fn number(expr: &Expr, world: &World) -> Option<IBig> {
    match value(expr, world)? {
        Expr::Number(number) => Some(number),
        other => panic!("{other:?} is not a number"),
    }
}

fn holds(expr: &Expr, world: &World) -> Option<bool> {
    Some(value(expr, world)? == Expr::Truth(true))
}
