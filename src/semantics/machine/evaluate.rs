//! 𝒜⟦a⟧σ and ℬ⟦b⟧σ: first on machine integers, and exactly if that is not enough.

use super::event::{Change, Observer};
use super::rules::Fired;
use super::snapshot::{Location, Snapshot};
use crate::semantics::code::{Code, Operand, Quick, Slot};
use crate::semantics::dialect::Logic;
use crate::semantics::halt::{Cause, Halt};
use crate::semantics::operators::{Operators, effort, on_small};
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Terms};
use crate::syntax::value::Value;

/// What the exact way costs for each node, in plain steps.
const EFFORT_OF_A_NODE: u64 = 8;

pub(super) trait Evaluator {
    type Failure;

    fn assign(
        &mut self,
        slot: Slot,
        operand: &Operand,
        observer: &mut impl Observer,
    ) -> Result<(), Self::Failure>;
    fn holds(
        &mut self,
        test: &Operand,
        code: &Code,
        observer: &mut impl Observer,
    ) -> Result<bool, Self::Failure>;
}

/// Works on machine integers alone, and fails, changing nothing, when they are not enough.
pub(super) struct Quickly<'a> {
    pub store: &'a mut [Value],
    pub locations: &'a [Location],
}

impl Evaluator for Quickly<'_> {
    type Failure = ();

    #[inline(always)]
    fn assign(&mut self, slot: Slot, operand: &Operand, observer: &mut impl Observer) -> Result<(), ()> {
        let new = quickly(self.store, &operand.quick).ok_or(())?;
        let Some(Value::Small(held)) = self.store.get_mut(slot as usize) else { return Err(()) };
        let old = std::mem::replace(held, new);
        observer.gave(|| Value::Small(new));
        observer.changed(|| {
            let location = self.locations.get(slot as usize).copied().unwrap_or(0);
            Change { slot, location, old: Value::Small(old), new: Value::Small(new), is_given: true }
        });
        Ok(())
    }

    #[inline(always)]
    fn holds(&mut self, test: &Operand, code: &Code, observer: &mut impl Observer) -> Result<bool, ()> {
        let small = quickly(self.store, &test.quick).ok_or(())?;
        observer.gave(|| match code.dialect.logic {
            Logic::Numeric => Value::Small(small),
            Logic::Sorted | Logic::Undefined => code.operators.truth(small != 0),
        });
        Ok(small != 0)
    }
}

#[inline(always)]
pub(super) fn small(store: &[Value], slot: Slot) -> Option<i64> {
    if let Some(Value::Small(small)) = store.get(slot as usize) { Some(*small) } else { None }
}

#[inline(always)]
pub(super) fn quickly(store: &[Value], quick: &Quick) -> Option<i64> {
    let small = |slot: &Slot| small(store, *slot);
    match quick {
        Quick::VarVar(op, left, right) => on_small(*op, small(left)?, small(right)?),
        Quick::VarConst(op, left, right) => on_small(*op, small(left)?, *right),
        _ => nested(store, quick),
    }
}

#[inline(never)]
fn nested(store: &[Value], quick: &Quick) -> Option<i64> {
    match quick {
        Quick::Const(small) => Some(*small),
        Quick::Var(slot) => small(store, *slot),
        Quick::Tree(op, operands) => {
            on_small(*op, nested(store, &operands[0])?, nested(store, &operands[1])?)
        }
        Quick::VarVar(..) | Quick::VarConst(..) => quickly(store, quick),
        Quick::Never => None,
    }
}

pub(super) struct Exactly<'a> {
    pub now: &'a mut Snapshot,
    pub code: &'a Code,
}

impl Evaluator for Exactly<'_> {
    type Failure = Box<Halt>;

    fn assign(&mut self, slot: Slot, operand: &Operand, observer: &mut impl Observer) -> Fired<()> {
        let value = self.now.value_of(operand, self.code)?;
        observer.gave(|| value.clone());
        self.now.assign(slot, value, observer);
        Ok(())
    }

    fn holds(&mut self, test: &Operand, code: &Code, observer: &mut impl Observer) -> Fired<bool> {
        let value = self.now.exactly(test, code)?;
        observer.gave(|| value.clone());
        code.operators.holds(&value).map_err(|cause| cause.at(test.node))
    }
}

impl Snapshot {
    pub(super) fn value_of(&mut self, operand: &Operand, code: &Code) -> Fired<Value> {
        quickly(&self.store, &operand.quick)
            .map_or_else(|| self.exactly(operand, code), |small| Ok(Value::Small(small)))
    }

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
                let right = descend(|| self.evaluate(right))?;
                self.effort += effort(op, &left, &right);
                operators.binary(op, &left, &right)
            }
            _ => Err(Cause::Abort),
        };
        result.map_err(|cause| cause.at(id))
    }
}
