//! Follows a derivation sequence along the run, and after a slip along the run from what is written.

mod arrows;
mod ending;
mod restarts;
mod route;
mod summary;

use std::collections::HashMap;
use std::sync::Arc;

use route::{Arrow, Route, START};

use super::answer::labels::{self, Label};
use super::answer::text::{DOTS, on_one_line};
use super::answer::{Answer, Entry, Link};
use super::compare::{Fit, Reader, text_of};
use super::exercise::WORK_OF_A_FAULT;
use super::mark::Findings;
use super::position::Position;
use super::{Mark, Verdict};
use crate::run::Schema;

struct Walk<'w, 'a> {
    reader: &'w mut Reader<'a>,
    route: Route,
    /// The last configuration written, and the last one outside any side derivation.
    at: usize,
    main: usize,
    /// Names that were given before their step.
    waiting: Vec<Label>,
    /// The arrow that most steps are written with.
    usual_arrow: String,
    /// No arrow led to the last configuration.
    is_fresh: bool,
    /// Nobody will ask what a fault is.
    is_trial: bool,
    faults: Vec<Fault>,
    findings: Findings,
}

struct Fault {
    mark: Mark,
    /// It is none if this turns out to be a side derivation.
    aside: Option<Aside>,
}

struct Aside {
    place: usize,
    arrows_before: usize,
    /// The place at which it breaks off the main sequence, unless it is a later part of that or a premise.
    leaves: Option<usize>,
    /// It has the term of that place, and so only another state.
    is_miscopied: bool,
}

pub fn check(answer: &Answer, reader: &mut Reader) -> Findings {
    follow(answer, reader, false)
}

/// Only says whether there is a fault, and not what it is.
pub fn try_out(answer: &Answer, reader: &mut Reader) -> Findings {
    follow(answer, reader, true)
}

fn follow(answer: &Answer, reader: &mut Reader, is_trial: bool) -> Findings {
    let (exercise, entries) = (reader.exercise, &answer.entries[..]);
    if entries.is_empty() {
        return Findings::default();
    }
    let mut walk = Walk {
        reader,
        route: Route::new(exercise.start.clone()),
        at: START,
        main: START,
        waiting: Vec::new(),
        usual_arrow: usual_arrow(entries),
        is_fresh: true,
        is_trial,
        faults: Vec::new(),
        findings: Findings::default(),
    };
    let mut index = 0;
    while let Some(entry) = entries.get(index) {
        if !exercise.spend(1) {
            walk.fault(entry, Mark::beyond_limit("the answer takes too much work"));
            entries[index..]
                .iter()
                .for_each(|entry| walk.doubt(entry.line, "marking stopped before this line"));
            break;
        }
        let known = walk.faults.len();
        index += walk.take(entry, index == 0, entries.get(index + 1));
        walk.is_fresh = !entries[index - 1].has_arrow();
        if let Some(fault) = walk.faults[known..].iter().find(|fault| is_trial && fault.aside.is_none()) {
            return Findings { faults: vec![fault.mark.clone()], ..Findings::default() };
        }
    }
    walk.drop_waiting();
    entries.iter().flat_map(|entry| &entry.labels_after).for_each(|label| walk.doubt(label.line, NO_STEP));
    walk.finish(answer)
}

const NO_STEP: &str = "a rule is named where there is no step";

fn usual_arrow(entries: &[Entry]) -> String {
    let mut counts: HashMap<&str, (usize, usize)> = HashMap::new();
    for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| entry.link == Link::Steps(1)) {
        let count = counts.entry(&entry.arrow).or_default();
        *count = (count.0 + 1, index);
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(arrow, _)| arrow.to_owned()).unwrap_or_default()
}

impl Walk<'_, '_> {
    /// Says how many entries it took.
    fn take(&mut self, entry: &Entry, is_first: bool, next: Option<&Entry>) -> usize {
        self.waiting.extend(entry.labels.iter().cloned());
        let has_dots = entry.written.text.contains(DOTS) || entry.written.text.contains("...");
        self.reader.before = has_dots.then(|| self.here().formula());
        match (entry.link, entry.number) {
            (Link::Nothing | Link::Equals, _) if self.is_at(self.at, entry) => {}
            (Link::Nothing, _) => {
                return self.arrowless(entry, is_first, next.filter(|next| next.has_arrow()));
            }
            (Link::Equals, _) => self.restated(entry),
            (_, _) if let Some(next) = next.filter(|next| self.works_out(entry, next)) => {
                self.doubt(entry.line, "a substitution is checked only by its result");
                let worked_out = Entry { written: next.written.clone(), labels: Vec::new(), ..entry.clone() };
                return 1 + self.take(&worked_out, is_first, None);
            }
            // Some put an arrow before the start too.
            (Link::Steps(1), None | Some(0)) if is_first && self.is_at(START, entry) => {}
            // As `trace --from` prints it.
            (Link::Steps(1), Some(step @ 2..)) if is_first => self.several(entry, Link::Steps(step)),
            (Link::Steps(1), _) => self.single(entry),
            (link, _) => self.several(entry, link),
        }
        1
    }

    /// As in `(y + 1)[y := 2] = 2 + 1`.
    fn works_out(&self, entry: &Entry, next: &Entry) -> bool {
        let notation = &self.reader.exercise.notation;
        next.link == Link::Equals
            && notation.parts_at_equals()
            && entry.written.text.contains('[')
            && !text_of(&self.here().formula()).contains('[')
    }

    fn here(&self) -> &Position {
        self.route.position(self.at)
    }

    fn is_at(&mut self, place: usize, entry: &Entry) -> bool {
        let fit = self.route.position(place).fit(&entry.written, self.reader);
        self.note(entry, &fit);
        fit.holds()
    }

    fn note(&mut self, entry: &Entry, fit: &Fit) {
        if let Fit::Unsure(why) = fit {
            self.doubt(entry.line, why);
        }
    }

    fn doubt(&mut self, line: usize, why: &str) {
        self.findings.unchecked.push((line, why.into()));
    }

    fn drop_waiting(&mut self) {
        for label in std::mem::take(&mut self.waiting) {
            self.doubt(label.line, NO_STEP);
        }
    }

    /// Takes the names given for a step that uses these rules.
    fn take_labels(&mut self, rules: &[Arc<Schema>]) -> Vec<Label> {
        self.findings.unchecked.extend(labels::unknown(&self.waiting, rules));
        self.findings.evidence.add_rules(rules);
        std::mem::take(&mut self.waiting)
    }

    /// Follows the entry's arrow from one place to another.
    fn go(&mut self, from: usize, to: usize, entry: &Entry) {
        if from != to {
            let is_single = matches!(entry.link, Link::Nothing | Link::Steps(1));
            let is_single = is_single && self.route.position(to).steps == self.route.position(from).steps + 1;
            self.route.arrows.push(Arrow { from, to, line: entry.line, is_single });
        }
        if from == self.main {
            self.main = to;
        }
        self.at = to;
    }

    fn shown(&mut self, position: &Position) -> String {
        self.reader.abbreviated(&position.formula())
    }

    /// A wrong step from here.
    fn wrong_step(&mut self, reason: String, expected: Option<String>) -> Mark {
        let here = self.here().clone();
        let (step, from) = (Some(here.steps + 1), Some(self.shown(&here)));
        Mark { step, from, expected, ..Mark::new(Verdict::Wrong, reason) }
    }

    fn fault(&mut self, entry: &Entry, mark: Mark) {
        self.fault_unless_aside(entry, mark, None);
    }

    fn fault_unless_aside(&mut self, entry: &Entry, mark: Mark, aside: Option<Aside>) {
        if self.route.places[self.at].is_guessed && aside.is_none() {
            return self.doubt(entry.line, "no run can go on from the line before");
        }
        if aside.is_none() {
            self.reader.exercise.spend(WORK_OF_A_FAULT);
        }
        let written = (mark.verdict != Verdict::Unreadable).then(|| on_one_line(&entry.written.text));
        self.faults.push(Fault { mark: Mark { line: Some(entry.line), written, ..mark }, aside });
    }

    /// The place from which to go on after a wrong entry, for which `guess` is the truth.
    fn as_written(&mut self, entry: &Entry, guess: Position) -> usize {
        match guess.as_written(&entry.written, self.reader) {
            Some(position) => self.route.begin(position, false),
            None => self.route.begin(guess, true),
        }
    }
}
