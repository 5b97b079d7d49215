//! A program to the vertical syntax.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::print::spell_operator;
use crate::syntax::term::{BinaryOp, Node, NodeId, Program, UnaryOp};

/// Writes an L program, a token to a line. What the form lacks is spelled with what it has.
pub fn to_vertical(program: &Program) -> Result<String, Box<Diagnostic>> {
    // A loop's body is written twice for each `repeat` around it.
    const LONGEST: usize = 64 << 20;
    enum Item {
        Term(NodeId),
        Text(&'static str),
    }
    use Item::{Term, Text};
    let terms = &program.terms;
    let refuse = |id, why: &str| Box::new(Diagnostic::error(why).at(terms.span(id), "cannot be converted"));
    if program.is_expression() {
        return Err(refuse(program.root, "the vertical syntax has no bare expressions"));
    }
    let mut text = String::new();
    let mut waiting = vec![Term(program.root)];
    while let Some(item) = waiting.pop() {
        let id = match item {
            Term(id) => id,
            Text(tokens) => {
                text.push_str(tokens);
                continue;
            }
        };
        let children = || terms[id].children().into_iter().map(Term).collect();
        let (head, rest): (String, Vec<Item>) = match terms[id] {
            _ if text.len() > LONGEST => {
                return Err(refuse(id, "the vertical form would take more than 64 MiB"));
            }
            Node::Const(ref value) => (format!("!\n{}", value.spell(Language::L)), children()),
            Node::Var(name) => (format!("x\n{}", terms.name(name)), children()),
            Node::Binary(op, ..) => (operator(op), children()),
            Node::Unary(UnaryOp::Negate, operand) => {
                (operator(BinaryOp::Subtract), vec![Text("!\n0\n"), Term(operand)])
            }
            Node::Unary(UnaryOp::Not, operand) => {
                (operator(BinaryOp::Equal), vec![Term(operand), Text("!\n0\n")])
            }
            Node::Skip => ("s".into(), children()),
            Node::Assign(name, _) => (format!("=\n{}", terms.name(name)), children()),
            Node::Read(name) => (format!("r\n{}", terms.name(name)), children()),
            Node::Write(_) => ("w".into(), children()),
            Node::Seq(..) => (";".into(), children()),
            Node::If { .. } => ("i".into(), children()),
            Node::While { .. } => ("l".into(), children()),
            Node::Repeat { body, test } => {
                (";".into(), vec![Term(body), Text("l\n@\n==\n"), Term(test), Text("!\n0\n"), Term(body)])
            }
            _ => return Err(refuse(id, "the vertical syntax has no form for this")),
        };
        text.extend([head.as_str(), "\n"]);
        waiting.extend(rest.into_iter().rev());
    }
    Ok(text)
}

fn operator(op: BinaryOp) -> String {
    format!("@\n{}", spell_operator(op, Language::L, true))
}
