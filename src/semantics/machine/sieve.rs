//! Lets a search pass at full speed over the configurations that cannot be the one it wants.

use std::sync::Arc;

use super::evaluate::quickly;
use super::event::Observer;
use super::snapshot::Snapshot;
use crate::semantics::code::{Action, Code, PointId, Quick};
use crate::semantics::probe::Probe;
use crate::syntax::value::Value;

#[derive(Debug)]
pub struct Sieve {
    /// For each point, the tests that all have to be surely false for a run to pass it.
    tests: Vec<Vec<Arc<Quick>>>,
}

impl Sieve {
    pub fn new(code: &Code) -> Self {
        Self { tests: vec![Vec::new(); code.points.len()] }
    }

    /// Stops at these points, or at all if none are given, wherever the condition may hold.
    pub fn stop_at(&mut self, points: Option<&[PointId]>, mut condition: Option<&mut Probe>, code: &Code) {
        let points = points.map_or_else(|| (0..code.points.len() as PointId).collect(), <[_]>::to_vec);
        for point in points
            .into_iter()
            .filter(|point| !matches!(code.points[*point as usize].action, Action::Silent(_)))
        {
            let test = condition
                .as_mut()
                .map(|condition| condition.quick_test(code.places[point as usize].scope, code));
            self.tests[point as usize].push(test.unwrap_or_else(|| Arc::new(Quick::Never)));
        }
    }
}

impl Observer for &Sieve {
    #[inline(always)]
    fn may_stop_at(&self, point: PointId, store: &[Value]) -> bool {
        self.tests[point as usize].iter().any(|test| quickly(store, test) != Some(0))
    }

    fn stops_at(&mut self, point: PointId, now: &Snapshot) -> bool {
        self.may_stop_at(point, &now.store)
    }
}
