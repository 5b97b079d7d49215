//! The tree of one step.

use super::matching::Matching;
use super::{big, judgement};
use crate::run::{Claim, Halt, Reach};
use crate::teach::grade::answer::{Node, Written};
use crate::teach::grade::compare::Reader;
use crate::teach::grade::mark::Findings;
use crate::teach::grade::position::Position;
use crate::teach::grade::search::{WORK_OF_DERIVING, search_for};
use crate::teach::grade::{Mark, Verdict};

pub struct Step {
    pub findings: Findings,
    /// Where it starts, if that is in the run.
    pub origin: Option<Position>,
}

fn derivations(position: &Position, reader: &Reader) -> Vec<Vec<Claim>> {
    reader.exercise.spend(WORK_OF_DERIVING + position.here.size());
    let ways = position.ways().unwrap_or_default();
    ways.iter()
        .filter_map(|way| Some(way.from.derive(Reach::Whole).ok()?.claims()))
        .filter(|it| !it.is_empty())
        .collect()
}

/// Looks for it within so many steps of each position.
pub fn check(nodes: &[Node], root: usize, near: &[&Position], furthest: u64, reader: &mut Reader) -> Step {
    let (written, mut first) = (&nodes[root].written, None);
    let mut is_here = |position: &Position, reader: &mut Reader| {
        let all = derivations(position, reader);
        if !all.first().is_some_and(|claims| judgement::is_given(written, &claims[0], reader)) {
            return false;
        }
        let findings = best(nodes, root, &all, position, reader);
        // JSON does not show all of a configuration, and a doubtful fit may be a false one, so another may be meant.
        let is_found =
            findings.faults.is_empty() || written.fields.is_empty() && findings.unchecked.is_empty();
        if is_found || first.is_none() {
            first = Some(Step { findings, origin: Some(position.clone()) });
        }
        is_found
    };
    let _ = near.iter().any(|from| search_for(from, 0..=furthest, 0, false, &mut is_here, reader).is_ok());
    first.unwrap_or_else(|| {
        let own = judgement::given(written, reader)
            .and_then(|given| near[0].as_written(&Written::of(given), reader));
        let all = own.as_ref().map(|own| derivations(own, reader)).unwrap_or_default();
        let findings = own.filter(|_| !all.is_empty()).map(|own| best(nodes, root, &all, &own, reader));
        Step { findings: findings.unwrap_or_else(|| big::unchecked(nodes, root)), origin: None }
    })
}

/// Holds a tree that is no step of the run to the first.
pub fn as_first(nodes: &[Node], root: usize, reader: &mut Reader) -> Findings {
    let start = &reader.exercise.start;
    let mut findings = best(nodes, root, &derivations(start, reader), start, reader);
    let none =
        || Mark { line: Some(nodes[root].line), ..Mark::new(Verdict::Wrong, "The run has no such step.") };
    if findings.faults.is_empty() {
        findings.faults.push(none());
    }
    findings
}

fn best(
    nodes: &[Node],
    root: usize,
    derivations: &[Vec<Claim>],
    from: &Position,
    reader: &mut Reader,
) -> Findings {
    let step = from.steps + 1;
    let all = derivations.iter().map(|claims| {
        let mut matching = Matching::new(nodes, claims, &Halt::Terminal);
        matching.lay(root, 0, reader);
        let ending = matching
            .gap(reader)
            .unwrap_or_else(|| Mark::new(Verdict::Right, format!("the tree of step {step}")));
        let extras = std::mem::take(&mut matching.extras);
        let own = Findings { ending: Some(ending), ..matching.findings };
        let mut findings =
            extras.into_iter().fold(own, |findings, extra| findings.and(big::aside(nodes, extra, reader)));
        findings
            .faults
            .iter_mut()
            .filter(|it| it.verdict == Verdict::Wrong)
            .for_each(|fault| fault.step = Some(step));
        findings
    });
    all.min_by_key(|findings| findings.faults.len()).unwrap_or_default()
}
