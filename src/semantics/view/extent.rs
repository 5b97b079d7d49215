//! Where a configuration lies among the statements, loops and calls of the program.

use std::ops::Range;

use crate::semantics::code::{Action, Code, Place, Point, PointId, Region};
use crate::semantics::machine::Machine;
use crate::syntax::term::Span;

/// One run of a statement or body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    /// Its points, or whatever else places it in the program, such as its bytes.
    pub range: Range<u32>,
    /// How many calls are active.
    pub depth: usize,
    pub is_body: bool,
}

impl Machine {
    pub fn point(&self) -> PointId {
        self.now.point
    }

    /// The point that the code at this depth of calls stands at, or has called from.
    fn point_at_depth(&self, depth: usize) -> Option<PointId> {
        match self.now.calls.get(depth) {
            Some(call) => Some(self.code.sites[call.site as usize].point),
            None => (depth == self.now.calls.len()).then_some(self.now.point),
        }
    }

    /// Everything that this configuration is inside of, innermost first. The last is the whole program.
    pub fn extents(&self) -> impl Iterator<Item = Extent> {
        let code = &self.code;
        let region = |index: u32| &code.regions[index as usize];
        (0..=self.now.calls.len()).rev().flat_map(move |depth| {
            let innermost =
                self.point_at_depth(depth).map(|point| region(code.places[point as usize].region));
            let outward = std::iter::successors(innermost, move |inner| inner.outer.map(region));
            outward.map(move |Region { points, is_body, .. }| Extent {
                range: points.clone(),
                depth,
                is_body: *is_body,
            })
        })
    }

    pub fn is_within(&self, extent: &Extent) -> bool {
        self.point_at_depth(extent.depth).is_some_and(|point| extent.range.contains(&point))
    }
}

impl Code {
    /// The points that take a step which stands somewhere in the source.
    fn written_steps(&self) -> impl Iterator<Item = (PointId, &Place)> {
        let is_step = |point: &Point| !matches!(point.action, Action::Silent(_) | Action::End);
        let all = (0..).zip(self.points.iter().zip(&self.places));
        all.filter(move |(_, (point, place))| is_step(point) && !place.detail.range().is_empty())
            .map(|(id, (_, place))| (id, place))
    }

    /// The first byte from this one on at which a step's statement or expression starts.
    pub fn first_step_from(&self, byte: u32) -> Option<u32> {
        let starts = self
            .written_steps()
            .flat_map(|(_, place)| [place.begins.then_some(place.statement.start), Some(place.detail.start)]);
        starts.flatten().filter(|start| *start >= byte).min()
    }

    /// Where a run stops for a breakpoint on this line, in order: before each statement that starts on it, or else
    /// before the first step that is about some part of it.
    pub fn stops_on(&self, line: Span) -> Vec<PointId> {
        let is_on_line = |span: Span| (line.start..line.end).contains(&span.start);
        let starts = self.written_steps().filter(|(_, place)| place.begins && is_on_line(place.statement));
        let mut stops: Vec<PointId> = starts.map(|(point, _)| point).collect();
        if stops.is_empty() {
            stops.extend(
                self.written_steps().find(|(_, place)| is_on_line(place.detail)).map(|(point, _)| point),
            );
        }
        stops
    }
}
