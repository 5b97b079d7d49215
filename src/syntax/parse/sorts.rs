//! In While, Proc and Expr4, numbers and truth values do not mix.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::source::Source;
use crate::syntax::term::{Node, NodeId, Program, Terms, UnaryOp, forms};
use crate::syntax::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Number,
    Truth,
}

pub fn check_sorts(program: &Program, source: &Source) -> Vec<Diagnostic> {
    let Program { terms, language, .. } = program;
    if !matches!(language, Language::While | Language::Proc | Language::Expr4) {
        return Vec::new();
    }
    let is_misfit = |(operand, wanted): &(NodeId, Sort)| {
        sort_of(&terms[*operand], *language).is_some_and(|sort| sort != *wanted)
    };
    let bodies = program.functions.iter().map(|function| (function.body, Sort::Number)).filter(is_misfit);
    let inner = program.roots().flat_map(|root| terms.subterms(root));
    let misfits = (bodies.map(|misfit| (None, misfit))).chain(
        inner.filter_map(|parent| Some((Some(&terms[parent]), demands(terms, parent).find(is_misfit)?))),
    );
    let errors = misfits.take(MOST_ERRORS).map(|(parent, (operand, wanted))| match wanted {
        Sort::Truth => number_as_condition(terms, operand, source, *language),
        Sort::Number => truth_as_number(terms, parent, operand, source),
    });
    errors.collect()
}

/// `None` for a statement, and for a variable of Expr4, which may hold either sort.
fn sort_of(node: &Node, language: Language) -> Option<Sort> {
    match node {
        Node::Const(Value::Truth(_)) | Node::Unary(UnaryOp::Not, _) => Some(Sort::Truth),
        Node::Binary(op, ..) if !op.is_arithmetic() => Some(Sort::Truth),
        Node::Var(_) => (language != Language::Expr4).then_some(Sort::Number),
        Node::If { .. } => (language == Language::Expr4).then_some(Sort::Number),
        Node::Const(_) | Node::Unary(..) | Node::Binary(..) | Node::Let { .. } | Node::Apply { .. } => {
            Some(Sort::Number)
        }
        _ => None,
    }
}

/// The terms directly inside a node, each with the sort that it must have if it is an expression.
fn demands(terms: &Terms, id: NodeId) -> impl Iterator<Item = (NodeId, Sort)> {
    // Either sort can be written.
    let children = if matches!(terms[id], Node::Write(_)) { Vec::new() } else { terms[id].children() };
    children.into_iter().map(move |child| match terms[id] {
        Node::If { test, .. } | Node::While { test, .. } | Node::Repeat { test, .. } if child == test => {
            (child, Sort::Truth)
        }
        Node::Unary(UnaryOp::Not, _) | Node::Construct(forms::ASSERT, _) => (child, Sort::Truth),
        Node::Binary(op, ..) if op.is_logical() => (child, Sort::Truth),
        _ => (child, Sort::Number),
    })
}

fn number_as_condition(terms: &Terms, number: NodeId, source: &Source, language: Language) -> Diagnostic {
    let span = terms.span(number);
    let example = if span.range().len() > 30 { "x" } else { source.slice(span) };
    Diagnostic::error(format!("{} is a number, but a condition must be true or false", source.quote(span)))
        .at(span, "expected a condition")
        .help(match language {
            Language::Expr4 => format!("compare it, as in `Equal({example}, 0)`"),
            _ => format!("compare it, as in `{example} != 0`"),
        })
}

fn truth_as_number(terms: &Terms, parent: Option<&Node>, truth: NodeId, source: &Source) -> Diagnostic {
    let span = terms.span(truth);
    let (rule, help) = match parent {
        None | Some(Node::Let { .. } | Node::If { .. } | Node::Apply { .. }) => (
            "functions, `let` and `If` deal only in numbers",
            "use 1 and 0 instead, as in `If … Then 1 Else 0`",
        ),
        Some(Node::Assign(..) | Node::Declare(..) | Node::Call { .. } | Node::Construct(..)) => {
            ("a variable holds only numbers", "use 1 and 0 instead, as in `if … then x := 1 else x := 0`")
        }
        Some(Node::Binary(op, ..)) if !op.is_arithmetic() => {
            ("only numbers can be compared", "variables hold numbers, so compare with one, as in `x = 1`")
        }
        _ => ("arithmetic needs numbers", "to combine conditions, use `and`, `or` and `not`"),
    };
    Diagnostic::error(format!("{} is a truth value, but {rule}", source.quote(span)))
        .at(span, "expected a number")
        .help(help)
}
