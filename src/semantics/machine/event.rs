//! What one step did, for those who look. A run that nobody observes pays nothing for it.

use super::snapshot::{Location, Snapshot};
use crate::semantics::code::{PointId, Slot};
use crate::semantics::rule::Rule;
use crate::syntax::value::Value;

pub trait Observer {
    fn fired(&mut self, _rule: Rule) {}
    /// The value that the step computed, read or wrote.
    fn gave(&mut self, _value: impl FnOnce() -> Value) {}
    fn changed(&mut self, _change: impl FnOnce() -> Change) {}
    fn wrote(&mut self, _value: &Value) {}
    /// A test that is cheap enough for every step, and is true whenever `stops_at` would be.
    fn may_stop_at(&self, _point: PointId, _store: &[Value]) -> bool {
        false
    }
    fn stops_at(&mut self, _point: PointId, _now: &Snapshot) -> bool {
        false
    }
}

impl Observer for () {}

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub slot: Slot,
    pub location: Location,
    pub old: Value,
    pub new: Value,
    /// The step gave the variable this value, and did not just uncover it by ending a scope.
    pub is_given: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// The axiom at the top of the step's derivation.
    pub rule: Rule,
    pub point: PointId,
    pub value: Option<Value>,
    pub changes: Vec<Change>,
}

impl Default for Event {
    fn default() -> Self {
        Self { rule: Rule::Skip, point: 0, value: None, changes: Vec::new() }
    }
}

impl Event {
    pub(super) fn begin(&mut self, point: PointId) {
        self.point = point;
        self.value = None;
        self.changes.clear();
    }

    pub fn value_read(&self) -> Option<&Value> {
        self.value.as_ref().filter(|_| self.rule == Rule::Read)
    }

    pub fn value_written(&self) -> Option<&Value> {
        self.value.as_ref().filter(|_| matches!(self.rule, Rule::Write | Rule::Print))
    }

    pub fn changes_state(&self) -> bool {
        matches!(self.rule, Rule::Read | Rule::Write | Rule::Print)
            || self.changes.iter().any(|change| change.old != change.new)
    }
}

impl Observer for Event {
    fn fired(&mut self, rule: Rule) {
        self.rule = rule;
    }

    fn gave(&mut self, value: impl FnOnce() -> Value) {
        self.value = Some(value());
    }

    fn changed(&mut self, change: impl FnOnce() -> Change) {
        self.changes.push(change());
    }
}
