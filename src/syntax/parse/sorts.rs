//! In While, numbers and truth values do not mix.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::source::Source;
use crate::syntax::term::{Node, NodeId, Terms, UnaryOp};
use crate::syntax::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Truth,
}

pub fn check_sorts(terms: &Terms, root: NodeId, source: &Source) -> Vec<Diagnostic> {
    let misfits = terms.subterms(root).filter_map(|parent| {
        let (wanted, operands) = demands(&terms[parent])?;
        let is_misfit = |operand: &NodeId| sort_of(&terms[*operand]).is_some_and(|sort| sort != wanted);
        Some((parent, wanted, operands.into_iter().find(is_misfit)?))
    });
    let errors = misfits.take(MOST_ERRORS).map(|(parent, wanted, operand)| match wanted {
        Sort::Truth => number_as_condition(terms, operand, source),
        Sort::Number => truth_as_number(terms, parent, operand, source),
    });
    errors.collect()
}

fn sort_of(node: &Node) -> Option<Sort> {
    match node {
        Node::Const(Value::Truth(_)) | Node::Unary(UnaryOp::Not, _) => Some(Sort::Truth),
        Node::Binary(op, ..) if !op.is_arithmetic() => Some(Sort::Truth),
        Node::Const(_) | Node::Var(_) | Node::Unary(..) | Node::Binary(..) => Some(Sort::Number),
        _ => None,
    }
}

/// The expressions directly inside a node, and the sort that they must have.
fn demands(node: &Node) -> Option<(Sort, [NodeId; 2])> {
    match *node {
        Node::If { test, .. } | Node::While { test, .. } | Node::Repeat { test, .. } => {
            Some((Sort::Truth, [test; 2]))
        }
        Node::Unary(UnaryOp::Not, only) => Some((Sort::Truth, [only; 2])),
        Node::Binary(op, left, right) if op.is_logical() => Some((Sort::Truth, [left, right])),
        Node::Binary(_, left, right) => Some((Sort::Number, [left, right])),
        Node::Unary(_, only) | Node::Assign(_, only) | Node::Write(only) => Some((Sort::Number, [only; 2])),
        _ => None,
    }
}

fn number_as_condition(terms: &Terms, number: NodeId, source: &Source) -> Diagnostic {
    let span = terms.span(number);
    let example = if span.range().len() > 30 { "x" } else { source.slice(span) };
    Diagnostic::error(format!("{} is a number, but a condition must be true or false", source.quote(span)))
        .at(span, "expected a condition")
        .help(format!(
            "compare it, as in `{example} != 0`, or use `--lang l`, where any number is a condition"
        ))
}

fn truth_as_number(terms: &Terms, parent: NodeId, truth: NodeId, source: &Source) -> Diagnostic {
    let span = terms.span(truth);
    let (rule, help) = match terms[parent] {
        Node::Assign(..) => {
            ("a variable holds only numbers", "use 1 and 0 instead, as in `if … then x := 1 else x := 0`")
        }
        Node::Write(_) => {
            ("only numbers can be written", "use 1 and 0 instead, as in `if … then write 1 else write 0`")
        }
        Node::Binary(op, ..) if !op.is_arithmetic() => {
            ("only numbers can be compared", "variables hold numbers, so compare with one, as in `x = 1`")
        }
        _ => ("arithmetic needs numbers", "to combine conditions, use `and`, `or` and `not`"),
    };
    Diagnostic::error(format!("{} is a truth value, but {rule}", source.quote(span)))
        .at(span, "expected a number")
        .help(help)
}
