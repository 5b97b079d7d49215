//! How the machine takes an edit.

use super::Machine;
use super::event::Observer;
use super::snapshot::Snapshot;
use crate::semantics::code::{Focus, Slot};
use crate::semantics::outside::Edit;
use crate::semantics::rule::Rule;
use crate::syntax::term::{Node, Type};
use crate::syntax::value::Value;

pub(super) struct Assignment {
    slot: Slot,
    value: Value,
    /// Where the term keeps its own copy of a `let`'s value.
    operand: Option<usize>,
}

impl Machine {
    /// Why no edit here can give `name` this value.
    pub fn objection_to(&self, name: &str, value: &Value) -> Option<String> {
        self.assignment(name, value.clone()).err()
    }

    #[cold]
    pub(super) fn assignments(&self, edit: &Edit) -> Vec<Assignment> {
        edit.bindings.iter().filter_map(|(name, value)| self.assignment(name, value.clone()).ok()).collect()
    }

    fn assignment(&self, name: &str, value: Value) -> Result<Assignment, String> {
        let code = &self.code;
        let known =
            code.terms.find_name(name).ok_or_else(|| format!("The program has no variable {name}."))?;
        let slot = self.slot_named(known);
        let (held, declared_type) = (&self.now.store[slot as usize], code.slots[slot as usize].declared_type);
        let mut height = self.now.operands.len()
            - if let Focus::Redex(_, values) = self.place().focus { values as usize } else { 0 };
        let is_its_let = |node| matches!(code.terms[node], Node::Let { name, .. } if name == known);
        let operand = match self.place().focus {
            Focus::Redex(node, 2) if is_its_let(node) => Some(height),
            _ => self.frames().find_map(|frame| {
                height -= frame.hole as usize;
                (frame.hole == 1 && is_its_let(frame.node)).then_some(height)
            }),
        };
        if *held == Value::Unbound && code.dialect.collects_declarations() {
            return Err(format!("{name} is not declared here."));
        }
        let needs_integer = declared_type == Some(Type::Int) || operand.is_some();
        if !code.dialect.can_store(&value) || (needs_integer && !value.is_integer()) {
            return Err(format!("{name} cannot hold {}.", value.abridged(code.language)));
        }
        Ok(Assignment { slot, value, operand })
    }
}

impl Snapshot {
    pub(super) fn apply(&mut self, assignments: &[Assignment], observer: &mut impl Observer) {
        observer.fired(Rule::Edit);
        for Assignment { slot, value, operand } in assignments {
            self.assign(*slot, value.clone(), observer);
            if let Some(index) = operand {
                self.operands.set(*index, value.clone());
            }
        }
        self.steps += 1;
    }
}
