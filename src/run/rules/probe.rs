//! Questions about the state: a key as the state shows it, or an expression of While over the names.

use super::Stepper;
use crate::run::View;
use crate::semantics::{Cause, Logic, Operators};
use crate::syntax::language::Language;
use crate::syntax::term::{BinaryOp, Node, NodeId, Program, Terms, UnaryOp};
use crate::syntax::value::Value;
use crate::syntax::{Printer, descend, did_you_mean, parse_expression};

#[derive(Clone, Debug)]
pub enum Probe {
    Key(String),
    Expression(Program),
}

/// A rule file spells its truth values as it likes.
fn as_truth(value: Value) -> Value {
    match &value {
        Value::Text(text) if ["true", "tt", "True", "T"].contains(&text.as_str()) => Value::Truth(true),
        Value::Text(text) if ["false", "ff", "False", "F"].contains(&text.as_str()) => Value::Truth(false),
        _ => value,
    }
}

impl Probe {
    pub fn new(text: &str, here: &Stepper) -> Result<Self, String> {
        let names = here.names();
        if !here.shared.has_state() {
            return Err("these rules have no state to ask about".into());
        } else if names.contains(&text) || here.state().bindings.iter().any(|(key, _)| key == text) {
            return Ok(Self::Key(text.into()));
        }
        let mut terms = Terms::default();
        let variables: Vec<NodeId> = (names.iter())
            .map(|name| {
                let name = terms.intern(name);
                terms.add(Node::Var(name), Default::default())
            })
            .collect();
        let root = terms.sequence(&variables, Default::default());
        let known = Program {
            language: Language::While,
            terms: terms.into(),
            root,
            ..here.shared.setup.program.clone()
        };
        let expression = parse_expression(text, &known).map_err(|error| error.message)?;
        let used =
            expression.terms.subterms(expression.root).filter_map(|id| expression.terms[id].variable());
        if let Some(unknown) = used.map(|name| expression.terms.name(name)).find(|name| !names.contains(name))
        {
            let near =
                did_you_mean(unknown, names.iter().copied()).map(|near| format!("; did you mean {near}?"));
            return Err(format!("the program has no variable {unknown}{}", near.unwrap_or_default()));
        }
        Ok(Self::Expression(expression))
    }

    pub fn is_a_number(&self) -> bool {
        let Self::Expression(Program { terms, root, .. }) = self else { return false };
        match &terms[*root] {
            Node::Const(value) => value.is_integer(),
            Node::Unary(op, _) => *op == UnaryOp::Negate,
            Node::Binary(op, ..) => op.is_arithmetic(),
            _ => false,
        }
    }

    pub fn value(&self, here: &Stepper) -> Result<Value, String> {
        match self {
            Self::Key(key) => here
                .value_named(key)
                .or_else(|| here.result().into_iter().find(|(own, _)| own == key).map(|(_, value)| value))
                .ok_or_else(|| format!("{key} has no value")),
            Self::Expression(Program { terms, root, .. }) => {
                let operators = Operators::new(Logic::Sorted, here.shared.setup.settings.limits.digits);
                Evaluator { terms, here, operators }.value(*root)
            }
        }
    }

    pub fn holds(&self, here: &Stepper) -> Result<bool, String> {
        match as_truth(self.value(here)?) {
            Value::Truth(truth) => Ok(truth),
            other => Err(format!("it gives {}, which is no truth value", other.abridged(Language::While))),
        }
    }
}

struct Evaluator<'a> {
    terms: &'a Terms,
    here: &'a Stepper,
    operators: Operators,
}

impl Evaluator<'_> {
    fn value(&self, id: NodeId) -> Result<Value, String> {
        let of = |operand| descend(|| self.value(operand));
        let text = || Printer::new(self.terms, Language::While).budget(20).text(id);
        let applied = match &self.terms[id] {
            Node::Const(value) => Ok(value.clone()),
            Node::Var(name) => {
                let held = self.here.value_named(self.terms.name(*name));
                let value = held.or_else(|| self.here.shared.setup.settings.default.clone());
                return value.map(as_truth).ok_or_else(|| format!("{} has no value", text()));
            }
            Node::Unary(op, operand) => self.operators.unary(*op, &of(*operand)?),
            &Node::Binary(op, left, right) => match of(left)? {
                left if Operators::decides(op, &left) => Ok(left),
                left if op == BinaryOp::Equal => Ok(Value::Truth(left == of(right)?)),
                left if op == BinaryOp::NotEqual => Ok(Value::Truth(left != of(right)?)),
                left => self.operators.binary(op, &left, &of(right)?),
            },
            _ => return Err(format!("{} is no expression", text())),
        };
        applied.map_err(|cause| match cause {
            Cause::DivisionByZero => format!("division by zero in {}", text()),
            Cause::TooManyDigits => format!("{} has too many digits", text()),
            _ => format!("an operand of {} is of the wrong sort", text()),
        })
    }
}
