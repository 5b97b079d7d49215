//! Whether a sequence goes far enough, and which of its side derivations turn out to be slips.

use std::collections::HashSet;

use super::route::START;
use super::{Aside, Fault, Walk, summary};
use crate::run::{Limits, Outcome, Settings};
use crate::syntax::text::counted;
use crate::teach::grade::answer::Answer;
use crate::teach::grade::mark::Findings;
use crate::teach::grade::{Mark, Verdict};
use crate::timeline::{Repeat, Timeline};

/// Of an answer that tries many runs, only the furthest are looked at for an end.
const MOST_ENDS: usize = 50;

impl Walk<'_, '_> {
    pub(super) fn finish(mut self, answer: &Answer) -> Findings {
        let demands = self.reader.exercise.demands;
        let distances = self.route.distances(|_| true);
        let (last, ending) = self.ending(&distances);
        let is_whole = ending.verdict == Verdict::Right;
        let last_advance = self.route.arrows.iter().rposition(|arrow| distances[arrow.from].is_some());
        let stepped_from: HashSet<_> =
            self.route.arrows.iter().filter(|it| it.is_single).map(|it| it.from).collect();
        for Fault { mark, aside } in std::mem::take(&mut self.faults) {
            // Only a claim of several steps gets past the place that it leaves.
            let is_leapt =
                aside.as_ref().and_then(|it| it.leaves).is_some_and(|it| !stepped_from.contains(&it));
            let is_harmless = |aside: &Aside| {
                (is_whole || last_advance.is_some_and(|it| it >= aside.arrows_before))
                    && !(is_leapt && aside.is_miscopied)
            };
            let line = mark.line.unwrap_or_default();
            match (aside.filter(is_harmless), demands.steps) {
                (Some(aside), _) if self.route.places[aside.place].is_guessed => {
                    self.doubt(line, "this is no part of the run, and no run can start from it");
                }
                (Some(_), _) if is_leapt => self.doubt(line, "the run does not come to this"),
                (Some(_), _) => {}
                (_, Some(asked))
                    if mark.step.is_some_and(|step| step > asked)
                        || mark.step.is_none() && is_whole && self.follows(asked, line) =>
                {
                    self.doubt(
                        line,
                        &format!(
                            "this comes after the {} asked for: {}",
                            counted(asked, "step"),
                            mark.reason
                        ),
                    );
                }
                _ => self.findings.faults.push(mark),
            }
        }
        let position = self.route.position(last).clone();
        if let Some((line, written)) = answer.summary.as_ref().filter(|_| self.findings.faults.is_empty()) {
            let fault =
                summary::fault(written, &position, self.repeat(last, &distances).is_some(), self.reader);
            let mark = |reason| Mark {
                line: Some(*line),
                step: Some(position.steps),
                ..Mark::new(Verdict::Wrong, reason)
            };
            self.findings.faults.extend(fault.map(mark));
        }
        self.findings.ending =
            Some(if is_whole && demands.every_step { self.with_every_step(ending) } else { ending });
        self.findings.evidence.halts.extend(position.ways().err());
        self.findings.evidence.result = position.ways().is_err().then(|| position.formula());
        let places = self.route.places.into_iter().filter(|place| !place.is_guessed);
        self.findings.evidence.positions = places.map(|place| place.position).collect();
        self.findings
    }

    /// Whether so many steps are written before this line.
    fn follows(&self, steps: u64, line: usize) -> bool {
        self.route
            .arrows
            .iter()
            .any(|arrow| arrow.line < line && self.route.position(arrow.to).steps >= steps)
    }

    fn with_every_step(&mut self, whole: Mark) -> Mark {
        let distances = self.route.distances(|arrow| arrow.is_single);
        let (last, mark) = self.ending(&distances);
        let leap =
            self.route.arrows.iter().rev().find(|arrow| !arrow.is_single && distances[arrow.from].is_some());
        let reason = format!(
            "Every step is asked for, and those after step {} are not written out.",
            self.route.position(last).steps
        );
        if mark.verdict == Verdict::Right {
            whole
        } else {
            Mark { reason, line: leap.map(|arrow| arrow.line), ..mark }
        }
    }

    /// The place that goes furthest, and the mark for stopping there.
    fn ending(&mut self, distances: &[Option<u64>]) -> (usize, Mark) {
        let mut places: Vec<_> = (0..distances.len()).filter(|place| distances[*place].is_some()).collect();
        places.sort_by_key(|place| std::cmp::Reverse(self.route.position(*place).steps));
        let furthest = places.first().copied().unwrap_or(START);
        let ended = || places.iter().take(MOST_ENDS).find_map(|place| Some((*place, self.end_at(*place)?)));
        let steps = self.route.position(furthest).steps;
        let repeated = || {
            let Repeat { first, again } = self.repeat(furthest, distances)?;
            let run = if self.route.position(furthest).here.counts().choices > 0 { "this" } else { "the" };
            Some((furthest, format!("and step {again} repeats step {first}, so {run} run never ends")))
        };
        let asked = self.reader.exercise.demands.steps.filter(|asked| steps >= *asked);
        let enough = || asked.map(|asked| (furthest, format!("and {asked} asked for")));
        let Some((last, how)) = ended().or_else(repeated).or_else(enough) else {
            self.at = furthest;
            let way = self.here().ways().ok().and_then(|ways| ways.into_iter().next());
            let expected = way.map(|way| self.expected(&way.to, &way.rules()));
            let reason = format!("It is right so far, but the run goes on after step {steps}.");
            return (furthest, Mark { verdict: Verdict::Incomplete, ..self.wrong_step(reason, expected) });
        };
        let steps = self.route.position(last).steps;
        let hidden = match steps.saturating_sub(distances[last].unwrap_or_default()) {
            0 => String::new(),
            passed_over => format!(" ({passed_over} not written out)"),
        };
        (last, Mark::new(Verdict::Right, format!("{}{hidden}, {how}", counted(steps, "step"))))
    }

    fn end_at(&self, place: usize) -> Option<String> {
        let how = match self.route.position(place).ways().err()?.outcome() {
            Outcome::Terminal => "to the end",
            Outcome::Stuck | Outcome::Abrupt => "to where the run is stuck",
            _ if self.repeat(place, &[]).is_some() => return None,
            _ => "to where the run meets a limit",
        };
        Some(how.into())
    }

    /// A repeat within the steps that lead to this place.
    fn repeat(&self, place: usize, distances: &[Option<u64>]) -> Option<Repeat> {
        let (exercise, own) = (self.reader.exercise, &self.route.places[place]);
        let again = Some(own.position.steps).filter(|steps| *steps > 0)?;
        if own.run == START && own.position.here.counts().choices == 0 {
            let limits = Limits { steps: again, ..exercise.settings.limits };
            let settings = Settings { limits, ..exercise.settings.clone() };
            let mut timeline = Timeline::new(exercise.semantics.start(&exercise.program, &settings));
            timeline.reach(u64::MAX);
            return timeline.repeat();
        }
        let shown = self
            .route
            .places
            .iter()
            .zip(distances)
            .filter(|(it, distance)| distance.is_some() && it.run == own.run);
        let mut earlier = shown.map(|(it, _)| &it.position).filter(|it| it.steps < again);
        earlier
            .find(|it| it.here.is_same(&*own.position.here))
            .map(|first| Repeat { first: first.steps, again })
    }
}
