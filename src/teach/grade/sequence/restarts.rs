//! A configuration that no arrow leads to: the next one, an earlier one over again, a side derivation or a slip.

use super::route::START;
use super::{Aside, Walk};
use crate::run::{Part, Reach};
use crate::teach::grade::answer::{Entry, Link, labels};
use crate::teach::grade::compare::{Difference, Fit, constant};
use crate::teach::grade::search::search;
use crate::teach::grade::{Mark, Verdict, slips};

/// How far back in the answer, and how far on in the run, it is looked for.
const FURTHEST: usize = 200;

impl Walk<'_, '_> {
    /// `next` is where an arrow leads from it. Says how many entries it took.
    pub(super) fn arrowless(&mut self, entry: &Entry, is_first: bool, next: Option<&Entry>) -> usize {
        if is_first && next.is_none() && self.is_given_state(entry)
            || entry.number != Some(0) && self.steps_from(self.at, entry)
        {
            return 1;
        }
        let has_ended = self.here().ways().is_err();
        if let Some(place) = self.shown_before(entry).filter(|_| next.is_some() || has_ended) {
            if self.route.distances(|_| true)[place].is_some() {
                self.main = place;
            }
            self.at = place;
            return 1;
        }
        if self.at != self.main && self.steps_from(self.main, entry) {
            return 1;
        }
        let main = self.route.position(self.main).clone();
        let later = search(&main, 1..=FURTHEST as u64, &entry.written, false, self.reader).ok();
        let later = later.map(|(position, _)| self.route.go_on(self.main, position));
        if next.is_none() && later.is_none() {
            self.stray(entry, is_first);
            return 1;
        }
        let mark =
            if next.is_none() && !is_first { self.misstep(entry).0 } else { self.misplaced(entry, is_first) };
        let here = self.here().clone();
        let (term, state) = self.reader.taken_apart(&entry.written.text);
        let exercise = self.reader.exercise;
        // A rule that is quoted has variables of its own, and is no claim about this program.
        let is_schema = exercise.notation.is_built_in
            && term.as_ref().is_some_and(|it| it.terms.names().any(|name| !exercise.is_variable(name)));
        let place = match later {
            Some(place) => place,
            None if is_schema => self.route.begin(here, true),
            None => self.as_written(entry, here),
        };
        if self.route.places[place].is_guessed && next.is_some_and(|next| self.is_premise(entry, next)) {
            return 2;
        }
        let formula = main.formula();
        let has_state = state.zip(formula.parts.iter().find_map(Part::state));
        let has_state = has_state.is_none_or(|(own, right)| self.reader.fit_state(&own, right).holds());
        let is_premise = has_state && term.is_some_and(|term| term.is_part_of(&formula));
        let aside = Aside {
            place,
            arrows_before: self.route.arrows.len(),
            leaves: (later.is_none() && !is_premise && main.ways().is_ok()).then_some(self.main),
            is_miscopied: matches!(
                main.fit(&entry.written, self.reader),
                Fit::Differs(Difference { term: None, state: Some(_), .. })
            ),
        };
        self.fault_unless_aside(entry, mark, Some(aside));
        self.at = place;
        1
    }

    /// The exercise's start, stated above the sequence.
    fn is_given_state(&mut self, entry: &Entry) -> bool {
        let (state, given) =
            (self.reader.state(&entry.written.text), self.reader.exercise.start_states.last());
        state.ok().zip(given).is_some_and(|(state, given)| self.reader.fit_state(&state, given).holds())
    }

    fn shown_before(&mut self, entry: &Entry) -> Option<usize> {
        let recent = (0..self.route.places.len()).rev().take(FURTHEST);
        let places = [self.main, START].into_iter().chain(recent);
        let mut places = places.filter(|place| !self.route.places[*place].is_guessed);
        places.find(|place| self.route.position(*place).is(&entry.written, self.reader))
    }

    /// A configuration on its own, which is nowhere in the run.
    fn stray(&mut self, entry: &Entry, is_first: bool) {
        if entry.is_in_prose {
            self.doubt(entry.line, "the run does not come to this");
        } else if is_first {
            let mark = self.misplaced(entry, is_first);
            self.go_on_from(entry, mark);
        } else {
            let (from, (mark, to)) = (self.at, self.misstep(entry));
            self.fault(entry, mark);
            self.waiting.clear();
            self.go(from, to, entry);
        }
    }

    /// An entry after `=` that is not the one before it.
    pub(super) fn restated(&mut self, entry: &Entry) {
        // Arithmetic is often written so: `3 + 4 = 7`.
        if constant(&entry.written.text).is_some() && self.steps_from(self.at, entry) {
            return;
        }
        let mark = self.misplaced(entry, false);
        self.go_on_from(entry, mark);
    }

    fn go_on_from(&mut self, entry: &Entry, mark: Mark) {
        self.fault(entry, mark);
        let (here, is_main) = (self.here().clone(), self.at == self.main);
        self.at = self.as_written(entry, here);
        if is_main {
            self.main = self.at;
        }
    }

    /// A fault in stating where the run is now.
    fn misplaced(&mut self, entry: &Entry, is_first: bool) -> Mark {
        let (exercise, here) = (self.reader.exercise, self.here().clone());
        let reason = match here.fit(&entry.written, self.reader) {
            Fit::Differs(difference) if is_first => slips::at_start(&difference, exercise),
            Fit::Differs(difference) => {
                let formula = here.formula();
                let why = slips::in_place(&difference, &formula.parts, &formula, exercise);
                format!("This is not the configuration that was reached just before. {why}")
            }
            Fit::Unreadable(why) => return Mark::new(Verdict::Unreadable, why),
            Fit::Same | Fit::Unsure(_) => String::new(),
        };
        Mark {
            step: Some(here.steps),
            expected: Some(self.shown(&here)),
            ..Mark::new(Verdict::Wrong, reason)
        }
    }

    /// Whether the two are a premise of the coming step or the last. That needs no run to start from the first.
    fn is_premise(&mut self, left: &Entry, right: &Entry) -> bool {
        let last = self
            .route
            .arrows
            .iter()
            .rev()
            .take(FURTHEST)
            .find(|arrow| arrow.to == self.main)
            .map(|arrow| arrow.from);
        let origins = [self.main].into_iter().chain(last).filter(|_| right.link == Link::Steps(1));
        let ways: Vec<_> =
            origins.filter_map(|place| self.route.position(place).ways().ok()).flatten().collect();
        let mut nearest = None;
        for way in ways {
            let claims =
                way.from.derive(Reach::Whole).map(|derivation| derivation.claims()).unwrap_or_default();
            for claim in claims.into_iter().skip(1) {
                let (formula, (given, result)) = (&claim.judgement, claim.judgement.sides());
                if result.is_empty() || !self.reader.fit(&left.written.text, given, formula).holds() {
                    continue;
                }
                self.waiting.extend(right.labels.iter().cloned());
                let (rules, fit) = (way.rules(), self.reader.fit(&right.written.text, &result[1..], formula));
                let reason = match &fit {
                    Fit::Differs(difference) => {
                        Some(slips::in_place(difference, &result[1..], formula, self.reader.exercise))
                    }
                    Fit::Unreadable(why) => Some(format!("It cannot be read: {why}.")),
                    _ => labels::fault_in_steps(&self.take_labels(&rules), &rules),
                };
                self.note(right, &fit);
                self.waiting.clear();
                let Some(reason) = reason else { return true };
                let (step, expected) = (Some(way.to.steps), Some(self.reader.abbreviated(formula)));
                nearest.get_or_insert(Mark {
                    step,
                    expected,
                    ..Mark::new(Verdict::Wrong, format!("This premise is wrong. {reason}"))
                });
            }
        }
        nearest.map(|mark| self.fault(right, mark)).is_some()
    }
}
