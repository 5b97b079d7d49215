//! A remembered configuration, which a run can cheaply watch for.

use super::evaluate::small;
use super::event::Observer;
use super::snapshot::Snapshot;
use crate::semantics::code::{PointId, Slot};
use crate::syntax::value::Value;

#[derive(Clone, Debug, Default)]
pub struct Anchor {
    snapshot: Option<Snapshot>,
    /// The slot that differed last time. It nearly always differs again, so one comparison settles most visits.
    witness: usize,
    has_returned: bool,
}

impl Anchor {
    pub fn at(snapshot: &Snapshot) -> Self {
        Self { snapshot: Some(snapshot.clone()), ..Self::default() }
    }

    /// Whether the run has just come back to the configuration.
    pub fn has_returned(&self) -> bool {
        self.has_returned
    }

    pub(super) fn watcher<'a>(&'a mut self, output: &'a mut Vec<Value>) -> Watcher<'a> {
        let point = self.snapshot.as_ref().map_or(PointId::MAX, |snapshot| snapshot.point);
        Watcher { point, hint: self.hint(), anchor: self, output }
    }

    fn hint(&self) -> (usize, Value) {
        let value = self.snapshot.as_ref().and_then(|snapshot| snapshot.store.get(self.witness));
        (self.witness, value.cloned().unwrap_or_default())
    }

    fn compare(&mut self, now: &Snapshot) {
        let Some(then) = &self.snapshot else { return };
        if then.read != now.read || then.calls.len() != now.calls.len() {
            return;
        }
        match then.store.iter().zip(&now.store).position(|(then, now)| then != now) {
            Some(slot) => self.witness = slot,
            None => self.has_returned = then.hidden == now.hidden && then.same_stacks(now),
        }
    }
}

pub(super) struct Watcher<'a> {
    point: PointId,
    hint: (usize, Value),
    anchor: &'a mut Anchor,
    output: &'a mut Vec<Value>,
}

impl Observer for Watcher<'_> {
    fn wrote(&mut self, value: &Value) {
        self.output.push(value.clone());
    }

    #[inline(always)]
    fn may_stop_at(&self, point: PointId, store: &[Value]) -> bool {
        point == self.point
            && !matches!((small(store, self.hint.0 as Slot), &self.hint.1), (Some(now), Value::Small(then)) if now != *then)
    }

    fn stops_at(&mut self, point: PointId, now: &Snapshot) -> bool {
        if point != self.point || now.store.get(self.hint.0).is_some_and(|value| *value != self.hint.1) {
            return false;
        }
        self.anchor.compare(now);
        self.hint = self.anchor.hint();
        self.anchor.has_returned
    }
}
