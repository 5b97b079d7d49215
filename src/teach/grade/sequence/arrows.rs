//! A configuration that an arrow leads to, in one step or in several.

use std::sync::Arc;

use super::Walk;
use crate::run::{Halt, Outcome, Part, Schema};
use crate::syntax::text::counted;
use crate::teach::grade::answer::{Entry, Link, labels};
use crate::teach::grade::compare::{Fit, brief, constant, text_of, ungrouped};
use crate::teach::grade::position::{Position, Way};
use crate::teach::grade::search::{Miss, search};
use crate::teach::grade::slips::{self, Slip};
use crate::teach::grade::{Mark, Verdict};

/// How far ahead a wrong step is looked for.
const MOST_LEFT_OUT: u64 = 12;

/// The step that is nearest to what an entry writes.
pub struct Attempt {
    way: Way,
    rules: Vec<Arc<Schema>>,
    pub fit: Fit,
    /// What is wrong beside a right configuration.
    flaw: Option<String>,
}

impl Walk<'_, '_> {
    pub(super) fn attempt(&mut self, from: usize, entry: &Entry) -> Result<Attempt, Halt> {
        let mut best: Option<Attempt> = None;
        let cost = |it: &Attempt| (it.fit.distance(), it.flaw.is_some());
        for way in self.route.position(from).ways()? {
            let (fit, rules) = (way.to.fit(&entry.written, self.reader), way.rules());
            let flaw = wrong_note(entry, &way).or_else(|| labels::fault_in_step(&self.waiting, &rules));
            let attempt = Attempt { flaw: flaw.filter(|_| fit.holds()), way, rules, fit };
            best = best.filter(|best| cost(best) <= cost(&attempt)).or(Some(attempt));
            if best.as_ref().is_some_and(|best| cost(best) == (0, false)) {
                break;
            }
        }
        best.ok_or(Halt::Terminal)
    }

    /// Takes the step from this place, if the entry is one.
    pub(super) fn steps_from(&mut self, from: usize, entry: &Entry) -> bool {
        let Some(attempt) = self.attempt(from, entry).ok().filter(|it| it.fit.holds()) else { return false };
        self.at = from;
        self.note(entry, &attempt.fit);
        self.take_labels(&attempt.rules);
        self.findings.evidence.steps.push((entry.line, attempt.rules.clone()));
        if let Some(flaw) = &attempt.flaw {
            let expected = self.expected(&attempt.way.to, &attempt.rules);
            let mark = self.wrong_step(flaw.clone(), Some(expected));
            self.fault(entry, mark);
        }
        let to = self.route.go_on(from, attempt.way.to);
        self.go(from, to, entry);
        true
    }

    /// After a side derivation, an arrow at the head of a line may go on with the main one.
    fn may_return(&self, entry: &Entry) -> bool {
        let has_stepped = self.route.arrows.last().is_some_and(|arrow| arrow.to == self.at);
        entry.arrow_leads && self.at != self.main && has_stepped
    }

    pub(super) fn single(&mut self, entry: &Entry) {
        if self.steps_from(self.at, entry) || self.may_return(entry) && self.steps_from(self.main, entry) {
            return;
        }
        // Beside a sequence in ⇒, a claim in → is of the natural semantics.
        if entry.arrow != self.usual_arrow
            && !entry.arrow_leads
            && self.is_fresh
            && self.arrives(self.at, entry, Link::Result).is_ok()
        {
            return;
        }
        if self.is_trial {
            return self.fault(entry, Mark::new(Verdict::Wrong, ""));
        }
        self.leave_ended_aside(entry);
        let (from, (mark, to)) = (self.at, self.misstep(entry));
        self.fault(entry, mark);
        self.waiting.clear();
        self.go(from, to, entry);
    }

    fn leave_ended_aside(&mut self, entry: &Entry) {
        if self.may_return(entry) && self.here().ways().is_err() {
            self.at = self.main;
        }
    }

    /// What is wrong with an entry that is no step from here, and the place to go on from.
    pub(super) fn misstep(&mut self, entry: &Entry) -> (Mark, usize) {
        let before = self.here().clone();
        let steps = before.steps + 1;
        let Attempt { way, rules, fit, .. } = match self.attempt(self.at, entry) {
            Ok(attempt) => attempt,
            Err(halt) => {
                return (
                    self.halted(&before, &halt, entry),
                    self.as_written(entry, Position { steps, ..before }),
                );
            }
        };
        let Fit::Differs(difference) = &fit else {
            let why = if let Fit::Unreadable(why) = fit { why } else { String::new() };
            return (Mark::new(Verdict::Unreadable, why), self.route.begin(way.to, true));
        };
        let later =
            search(&before, 2..=MOST_LEFT_OUT, &entry.written, false, self.reader).ok().map(|it| it.0);
        let too_soon = later.as_ref().map(|later| later.steps - steps);
        let slip = Slip {
            before: &before,
            rules: &rules,
            after: &way.to,
            written: &entry.written,
            difference,
            too_soon,
        };
        let (reason, expected) = (slips::in_step(&slip, self.reader), self.expected(&way.to, &rules));
        let to = match later.or_else(|| before.is(&entry.written, self.reader).then_some(before)) {
            Some(position) => self.route.begin(Position { steps, ..position }, false),
            None => self.as_written(entry, way.to),
        };
        (self.wrong_step(reason, Some(expected)), to)
    }

    pub(super) fn expected(&mut self, position: &Position, rules: &[Arc<Schema>]) -> String {
        format!("{}   {}", self.shown(position), Schema::list(rules, false))
    }

    fn halted(&mut self, position: &Position, halt: &Halt, entry: &Entry) -> Mark {
        if let Fit::Unreadable(why) = position.fit(&entry.written, self.reader) {
            return Mark::new(Verdict::Unreadable, why);
        }
        match halt.explain().filter(|_| halt.outcome() == Outcome::Limit) {
            Some(why) => self.beyond_limit(&why.reason),
            None => self.wrong_step(slips::past_the_end(position, halt, self.reader.exercise), None),
        }
    }

    fn beyond_limit(&mut self, why: &str) -> Mark {
        let Mark { verdict, reason, .. } = Mark::beyond_limit(why);
        Mark { verdict, ..self.wrong_step(reason, None) }
    }

    pub(super) fn several(&mut self, entry: &Entry, link: Link) {
        // What cannot be read is not worth a search.
        let (from, here) = (self.at, self.here().clone());
        let steps =
            here.steps + if let Link::Steps(count) = link { count.clamp(1, u32::MAX.into()) } else { 1 };
        let unread =
            if let Fit::Unreadable(why) = here.fit(&entry.written, self.reader) { Some(why) } else { None };
        let unread =
            unread.filter(|_| self.reader.exercise.notation.is_built_in && !here.here.about().has_free_forms);
        let miss = match (self.arrives(from, entry, link), unread) {
            (Ok(()), _) => return,
            _ if self.may_return(entry) && self.arrives(self.main, entry, link).is_ok() => return,
            (Err(_), Some(why)) => Err(why),
            (Err(miss), None) => Ok(miss),
        };
        let mark = match miss {
            Ok(miss) => self.missed(miss, entry, link),
            Err(why) => Mark::new(Verdict::Unreadable, why),
        };
        self.fault(entry, mark);
        self.waiting.clear();
        let to = self.as_written(entry, Position { steps, ..here });
        self.go(from, to, entry);
    }

    fn arrives(&mut self, from: usize, entry: &Entry, link: Link) -> Result<(), Miss> {
        let (origin, has_names) = (self.route.position(from).clone(), !self.waiting.is_empty());
        let steps = match link {
            Link::Steps(count) => count..=count,
            Link::AtLeast(least) => least.max(1)..=u64::MAX,
            _ => 1..=u64::MAX,
        };
        let may_stay = matches!(link, Link::AtLeast(0) | Link::Result);
        let (position, rules) = match search(&origin, steps, &entry.written, has_names, self.reader) {
            Ok((position, _)) if link == Link::Result && position.ways().is_ok() => {
                return Err(Miss::Elsewhere(position));
            }
            Ok(arrival) => arrival,
            Err(Miss::Ends(end, Halt::Terminal)) if link == Link::Result && self.is_result(&end, entry) => {
                (end, Vec::new())
            }
            Err(_) if may_stay && link != Link::Result && origin.is(&entry.written, self.reader) => {
                (origin, Vec::new())
            }
            Err(miss) => return Err(miss),
        };
        self.at = from;
        let fit = position.fit(&entry.written, self.reader);
        self.note(entry, &fit);
        if link == Link::Result {
            self.drop_waiting();
        }
        if let Some(reason) = labels::fault_in_steps(&self.take_labels(&rules), &rules) {
            let mark = self.wrong_step(reason, None);
            self.fault(entry, mark);
        }
        let to = self.route.go_on(from, position);
        self.go(from, to, entry);
        Ok(())
    }

    /// A big step gives a state or a value, even where the run ends in `⟨skip, σ⟩`.
    fn is_result(&mut self, end: &Position, entry: &Entry) -> bool {
        let (formula, text) = (end.formula(), &entry.written.text);
        let state =
            formula.parts.iter().filter(|part| matches!(part, Part::State(_))).cloned().collect::<Vec<_>>();
        match end.here.value() {
            Some(value) => constant(text) == Some(value),
            None => state.len() == 1 && self.reader.fit_as_shaped(text, &state, &formula).holds(),
        }
    }

    fn missed(&mut self, miss: Miss, entry: &Entry, link: Link) -> Mark {
        const NEVER: &str = "The run never comes to this from here.";
        let (opening, position) = match (miss, link) {
            (Miss::Limit(why), _) => return self.beyond_limit(&why),
            (Miss::Cycles, _) => {
                return self.wrong_step(format!("{NEVER} It goes round a cycle for ever."), None);
            }
            (Miss::Ends(end, halt), Link::Steps(_)) => return self.halted(&end, &halt, entry),
            (Miss::Elsewhere(position), Link::Steps(count)) => {
                (format!("The run is somewhere else after {} from here.", counted(count, "step")), position)
            }
            (Miss::Elsewhere(_), _) => {
                return self.wrong_step("This is no result: the run goes on from it.".into(), None);
            }
            (Miss::Ends(end, _), _) => (NEVER.into(), end),
        };
        let formula = position.formula();
        match position.fit(&entry.written, self.reader) {
            Fit::Differs(it) if matches!(link, Link::Steps(_)) || it.term.is_none() && !it.is_of_shape() => {
                let why = slips::in_place(&it, &formula.parts, &formula, self.reader.exercise);
                let expected = self.shown(&position);
                self.wrong_step(format!("{opening} {why}"), Some(expected))
            }
            _ => {
                let which = if position.here.counts().choices > 0 { "One run" } else { "It" };
                let end = brief(&text_of(&formula));
                self.wrong_step(
                    format!("{opening} {which} stops at step {}, in {end}.", position.steps),
                    None,
                )
            }
        }
    }
}

/// What is wrong with the `read` or `wrote` that is noted beside an entry.
fn wrong_note(entry: &Entry, way: &Way) -> Option<String> {
    let transfers = (!entry.transfers.is_empty()).then(|| way.transfers())?;
    let spelling = way.from.about().spelling;
    let done = [("read", "reads", &transfers.read), ("wrote", "writes", &transfers.wrote)].map(
        |(noted, verb, values)| {
            (noted, verb, values.iter().map(|value| value.spell(spelling)).collect::<Vec<_>>().join(", "))
        },
    );
    let is_done = |(noted, values): &(&str, String)| {
        done.iter().any(|it| it.0 == *noted && ungrouped(&it.2) == ungrouped(values))
    };
    let said = done
        .iter()
        .filter(|it| !it.2.is_empty())
        .map(|(_, verb, values)| format!("{verb} {}", brief(values)));
    let said = Some(said.collect::<Vec<_>>().join(" and ")).filter(|it| !it.is_empty());
    let said = said.unwrap_or_else(|| "reads and writes nothing".into());
    (!entry.transfers.iter().all(is_done))
        .then(|| format!("The configuration is right, but the note beside it is not: this step {said}."))
}
