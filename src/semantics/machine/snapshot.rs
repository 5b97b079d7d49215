//! All that changes as the machine runs.

use std::collections::VecDeque;
use std::mem::replace;
use std::sync::Arc;

use super::event::{Change, Observer};
use crate::semantics::code::{Code, PointId, Slot};
use crate::semantics::halt::Cause;
use crate::semantics::operators::words;
use crate::semantics::stack::Stack;
use crate::syntax::term::NodeId;
use crate::syntax::value::Value;

/// Nothing reads the output, so only its end is kept, to be shown.
#[derive(Clone, Debug, Default)]
pub struct RecentOutput(pub VecDeque<Value>);

impl RecentOutput {
    pub fn push(&mut self, value: Value) {
        if self.0.len() == 64 {
            self.0.pop_front();
        }
        self.0.push_back(value);
    }
}

/// Tells the instances of one declaration apart: its position among the bindings in force, from 1. 0 is the state.
pub type Location = u32;

/// What a slot held before the binding that now hides it.
#[derive(Clone, Debug, PartialEq)]
pub struct Hidden {
    pub slot: Slot,
    pub location: Location,
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ActiveCall {
    pub site: u32,
    /// How many bindings were in force before its parameters.
    pub bindings: u32,
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub(in crate::semantics) point: PointId,
    pub(in crate::semantics) store: Box<[Value]>,
    /// By slot. It grows with the first bindings, so a language that has none pays nothing.
    pub(in crate::semantics) locations: Vec<Location>,
    pub(in crate::semantics) hidden: Stack<Hidden>,
    pub(in crate::semantics) operands: Stack<Value>,
    pub(in crate::semantics) calls: Stack<ActiveCall>,
    /// The `return to` or `und` on its way out, and the statement that it came from.
    pub(in crate::semantics) escaping: Option<(Cause, NodeId)>,
    pub(in crate::semantics) recent_output: RecentOutput,
    pub steps: u64,
    /// The `var` and `op` steps among them.
    pub expression_steps: u64,
    pub read: usize,
    pub written: usize,
    /// The effort left in the present run.
    pub(super) fuel: u64,
    /// The effort spent so far beyond one for each step.
    pub(super) burnt: u64,
}

impl Snapshot {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            point: 0,
            store: code.initial_store.as_slice().into(),
            locations: Vec::new(),
            hidden: Stack::default(),
            operands: Stack::default(),
            calls: Stack::default(),
            escaping: None,
            recent_output: RecentOutput::default(),
            steps: 0,
            expression_steps: 0,
            read: 0,
            written: 0,
            fuel: 0,
            burnt: 0,
        }
    }

    /// The work done so far, in plain steps.
    pub fn effort(&self) -> u64 {
        self.steps + self.burnt
    }

    /// Whether the variables and the unread input are the same.
    pub fn same_state(&self, other: &Self) -> bool {
        self.read == other.read && self.store == other.store && self.hidden == other.hidden
    }

    /// Whether what remains to be run is the same piece of the program.
    pub fn same_control(&self, other: &Self) -> bool {
        self.point == other.point && self.same_stacks(other)
    }

    pub(super) fn same_stacks(&self, other: &Self) -> bool {
        self.escaping == other.escaping && self.calls == other.calls && self.operands == other.operands
    }

    /// The memory that this snapshot holds and does not share with `other`.
    pub fn bytes_beyond(&self, other: Option<&Self>) -> usize {
        let on_heap = |value: &Value| 8 * words(value);
        let is_shared = |slot: usize, value: &Value| match (value, other.map(|other| &other.store[slot])) {
            (Value::Big(mine), Some(Value::Big(theirs))) => Arc::ptr_eq(mine, theirs),
            _ => false,
        };
        let own_values = self.store.iter().enumerate().filter(|(slot, value)| !is_shared(*slot, value));
        size_of::<Self>()
            + size_of_val(&*self.store)
            + size_of_val(self.locations.as_slice())
            + own_values.map(|(_, value)| on_heap(value)).sum::<usize>()
            + self.recent_output.0.iter().map(|value| size_of::<Value>() + on_heap(value)).sum::<usize>()
            + self.hidden.bytes_beyond(other.map(|other| &other.hidden), |hidden| on_heap(&hidden.value))
            + self.operands.bytes_beyond(other.map(|other| &other.operands), on_heap)
            + self.calls.bytes_beyond(other.map(|other| &other.calls), |_| 0)
    }

    /// A size for each slot that holds a number: the number itself, but growing with its length beyond 64 bits.
    pub fn magnitudes(&self) -> Box<[f64]> {
        self.store.iter().map(Value::magnitude).collect()
    }

    pub fn slot_count(&self) -> usize {
        self.store.len()
    }

    pub fn location(&self, slot: Slot) -> Location {
        self.locations.get(slot as usize).copied().unwrap_or(0)
    }

    /// Counts costly work against the present run, leaving enough to finish the step.
    pub(super) fn burn(&mut self, effort: u64) {
        let effort = effort.min(self.fuel.saturating_sub(1));
        self.fuel -= effort;
        self.burnt += effort;
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, slot: Slot, value: Value, observer: &mut impl Observer) {
        let old = replace(&mut self.store[slot as usize], value);
        observer.changed(|| self.change(slot, old, true));
    }

    pub(super) fn bind(&mut self, slot: Slot, value: Value, observer: &mut impl Observer) {
        if self.locations.is_empty() {
            self.locations.resize(self.store.len(), 0);
        }
        let location = replace(&mut self.locations[slot as usize], self.hidden.len() as Location + 1);
        self.hidden.push(Hidden { slot, location, value: self.store[slot as usize].clone() });
        self.assign(slot, value, observer);
    }

    pub(super) fn unbind(&mut self, bindings: u32, observer: &mut impl Observer) {
        for _ in 0..bindings {
            let Some(Hidden { slot, location, value }) = self.hidden.pop() else { return };
            self.locations[slot as usize] = location;
            let old = replace(&mut self.store[slot as usize], value);
            observer.changed(|| self.change(slot, old, false));
        }
    }

    fn change(&self, slot: Slot, old: Value, is_given: bool) -> Change {
        Change { slot, location: self.location(slot), old, new: self.store[slot as usize].clone(), is_given }
    }

    pub(super) fn write(&mut self, value: Value) {
        self.recent_output.push(value);
        self.written += 1;
    }

    pub(super) fn operand(&self, depth: usize) -> &Value {
        self.operands.peek(depth).unwrap_or(&Value::Unbound)
    }

    /// Puts `result` in place of the top `count` operands.
    pub(super) fn replace_operands(&mut self, count: usize, result: Value) {
        (0..count).for_each(|_| _ = self.operands.pop());
        self.operands.push(result);
    }
}
