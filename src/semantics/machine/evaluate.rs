//! 𝒜⟦a⟧σ and ℬ⟦b⟧σ: first on machine integers, and exactly if that is not enough.

use super::rules::Fired;
use super::snapshot::Snapshot;
use crate::semantics::code::{Code, Operand, Quick, Slot};
use crate::semantics::halt::Cause;
use crate::semantics::operators::{Operators, effort, on_small};
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Terms};
use crate::syntax::value::Value;

/// What the exact way costs for each node, in plain steps.
const EFFORT_OF_A_NODE: u64 = 8;

impl Snapshot {
    #[inline(always)]
    pub(super) fn value_of(&mut self, operand: &Operand, code: &Code) -> Fired<Value> {
        match self.quickly(&operand.quick) {
            Some(small) => Ok(Value::Small(small)),
            None => self.exactly(operand, code),
        }
    }

    #[inline(always)]
    pub(super) fn holds(&mut self, test: &Operand, code: &Code) -> Fired<bool> {
        match self.quickly(&test.quick) {
            Some(small) => Ok(small != 0),
            None => self.holds_exactly(test, code),
        }
    }

    #[inline(always)]
    fn quickly(&self, quick: &Quick) -> Option<i64> {
        match quick {
            Quick::VarVar(op, left, right) => on_small(*op, self.small(*left)?, self.small(*right)?),
            Quick::VarConst(op, left, right) => on_small(*op, self.small(*left)?, *right),
            Quick::Const(small) => Some(*small),
            Quick::Var(slot) => self.small(*slot),
            Quick::Tree(op, operands) => {
                on_small(*op, self.nested(&operands[0])?, self.nested(&operands[1])?)
            }
            Quick::Never => None,
        }
    }

    #[inline(never)]
    fn nested(&self, quick: &Quick) -> Option<i64> {
        self.quickly(quick)
    }

    #[inline(always)]
    fn small(&self, slot: Slot) -> Option<i64> {
        if let Some(Value::Small(small)) = self.store.get(slot as usize) { Some(*small) } else { None }
    }

    #[cold]
    fn holds_exactly(&mut self, test: &Operand, code: &Code) -> Fired<bool> {
        let value = self.exactly(test, code)?;
        code.operators.holds(&value).map_err(|cause| cause.at(test.node))
    }

    #[cold]
    fn exactly(&mut self, operand: &Operand, code: &Code) -> Fired<Value> {
        let value =
            if operand.stepped { self.operand(0).clone() } else { self.evaluate(operand.node, code)? };
        let value = code.operators.admit(value).map_err(|cause| cause.at(operand.node))?;
        if operand.stepped {
            self.operands.pop();
        }
        Ok(value)
    }

    fn evaluate(&mut self, id: NodeId, code: &Code) -> Fired<Value> {
        let slot_of = |id: NodeId, _| code.slot_of[id.index()];
        let mut exact = Exact { code, terms: &code.terms, now: self, slot_of, effort: 0 };
        let (value, effort) = (exact.evaluate(id)?, exact.effort);
        self.burn(effort);
        Ok(value)
    }

    pub(super) fn variable(&self, slot: Slot, name: Name, code: &Code) -> Result<Value, Cause> {
        match &self.store[slot as usize] {
            Value::Unbound => code.unbound_value.clone().ok_or(Cause::Unbound(name)),
            Value::Procedure(_) => Err(Cause::ReadsProcedure(name)),
            value => Ok(value.clone()),
        }
    }
}

/// Evaluates constants, variables and operators on values of any kind and size.
pub struct Exact<'a, F> {
    pub code: &'a Code,
    pub terms: &'a Terms,
    pub now: &'a Snapshot,
    pub slot_of: F,
    pub effort: u64,
}

impl<F: Fn(NodeId, Name) -> Slot> Exact<'_, F> {
    pub fn evaluate(&mut self, id: NodeId) -> Fired<Value> {
        let Code { operators, dialect, .. } = self.code;
        self.effort += EFFORT_OF_A_NODE;
        let result = match self.terms[id] {
            Node::Const(ref value) => Ok(value.clone()),
            Node::Var(name) => self.now.variable((self.slot_of)(id, name), name, self.code),
            Node::Unary(op, operand) => operators.unary(op, &descend(|| self.evaluate(operand))?),
            Node::Binary(op, left, right) => {
                let left = descend(|| self.evaluate(left))?;
                if dialect.short_circuits && Operators::decides(op, &left) {
                    return Ok(left);
                }
                let right = self.evaluate(right)?;
                self.effort += effort(op, &left, &right);
                operators.binary(op, &left, &right)
            }
            _ => Err(Cause::Abort),
        };
        result.map_err(|cause| cause.at(id))
    }
}
