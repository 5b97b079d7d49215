//! Holds what an answer says beside its derivation to what that has shown.

use std::sync::Arc;

use super::answer::prose::{Mention, NOT_READ, is_about_end, mentions};
use super::answer::text::{is_surely_state, on_one_line};
use super::answer::{Answer, Written, key};
use super::compare::{Reader, State, brief, ungrouped};
use super::mark::Evidence;
use super::search::search;
use crate::run::{Formula, Halt, Part, Schema, StateView};

/// How far the run is looked through for what the answer has not shown.
const FURTHEST: u64 = 2_000;
/// Each may cost a look through the run.
const MOST_DOUBTS: usize = 100;
/// Among the steps, a remark may name a rule of the last one or of the next so many.
const STEPS_AHEAD: usize = 3;

/// Each line with something that may be false, and a clause on it.
pub fn doubts(answer: &Answer, evidence: &Evidence, reader: &mut Reader) -> Vec<(usize, String)> {
    let (exercise, mut doubts) = (reader.exercise, Vec::new());
    let mut checker = Checker { evidence, reader, formulas: None };
    let truths: Vec<_> =
        evidence.halts.iter().flat_map(Halt::sentences).map(|it| ungrouped(&it).concat()).collect();
    let verdicts =
        answer.verdicts.iter().filter(|(_, sentence)| !truths.contains(&ungrouped(sentence).concat()));
    for (line, remark) in answer.remarks.iter().chain(verdicts) {
        let found = mentions(remark, &exercise.notation);
        let follows_all_steps = answer.entries.last().is_some_and(|last| last.last_line < *line);
        let is_about_end = is_about_end(remark, follows_all_steps);
        let is_result = |index: usize| {
            is_about_end && !found[index + 1..].iter().any(|later| later.replaces(&found[index]))
        };
        let doubt = found.iter().enumerate().find_map(|(index, mention)| match doubts.len() {
            MOST_DOUBTS.. => Some("too much before it is in doubt".into()),
            _ => checker.doubt(mention, *line, is_result(index)),
        });
        doubts.extend(doubt.map(|doubt| (*line, doubt)));
    }
    for definition in &answer.definitions.all {
        let is_idle = !checker.reader.used.contains(&key(&definition.name));
        if is_idle
            && doubts.len() < MOST_DOUBTS
            && is_surely_state(&definition.body)
            && checker.reader.state(&definition.body).is_ok()
            && !checker.is_reached(&definition.body)
        {
            doubts.push((
                definition.line,
                format!("{} is not used, and the run never comes to it", definition.name),
            ));
        }
    }
    doubts
}

struct Checker<'c, 'a> {
    evidence: &'c Evidence,
    reader: &'c mut Reader<'a>,
    formulas: Option<Vec<Formula>>,
}

impl Checker<'_, '_> {
    fn doubt(&mut self, mention: &Mention, line: usize, is_result: bool) -> Option<String> {
        let (text, why) = match *mention {
            Mention::Place(text) if !self.is_reached(text) => (text, "the run never comes to"),
            Mention::Place(text)
                if is_result
                    && self.evidence.result.as_ref().is_some_and(|it| !shows(it, text, self.reader)) =>
            {
                (text, "the run does not end in")
            }
            Mention::Binding(text) if !self.is_bound(text, false) => (text, "no state in the derivation has"),
            Mention::Binding(text) if is_result && !self.is_bound(text, true) => {
                (text, "the run does not end with")
            }
            Mention::Condition(text) => match self.reader.equation(&text.replace(" is ", " = ")) {
                Some(true) => return None,
                Some(false) => (text, "it is not true that"),
                None => (text, "cannot work out"),
            },
            Mention::Rule(text) => {
                let labels = self.reader.exercise.notation.rules.read(text, line).labels;
                let (near, why) = self.rules_near(line);
                let is_used = labels.iter().all(|label| near.iter().any(|rule| label.fits(rule)));
                (!is_used).then_some((text, why))?
            }
            Mention::Other(text) if text.contains(NOT_READ) => return Some(brief(&on_one_line(text))),
            Mention::Other(text) => (text, "cannot make out"),
            Mention::Place(_) | Mention::Binding(_) => return None,
        };
        Some(format!("{why} `{}`", brief(&on_one_line(text))))
    }

    /// The rules that a remark on this line may name, and what to say of another.
    fn rules_near(&self, line: usize) -> (Vec<Arc<Schema>>, &'static str) {
        let steps = &self.evidence.steps;
        let next = steps.partition_point(|(own, _)| *own < line);
        if next == 0 || next == steps.len() {
            return (self.evidence.rules.clone(), "no step that was checked uses");
        }
        let near = steps[next - 1..].iter().take(1 + STEPS_AHEAD);
        (near.flat_map(|(_, rules)| rules.clone()).collect(), "no step near this line uses")
    }

    fn any_shown(&mut self, mut holds: impl FnMut(&Formula, &mut Reader) -> bool) -> bool {
        let (evidence, exercise) = (self.evidence, self.reader.exercise);
        let formulas = self.formulas.get_or_insert_with(|| {
            let configurations = evidence.positions.iter().map(|position| position.formula());
            configurations
                .chain(evidence.judgements.iter().cloned())
                .chain([exercise.start_formula.clone()])
                .collect()
        });
        formulas.iter().rev().take_while(|_| exercise.spend(20)).any(|formula| holds(formula, self.reader))
    }

    fn is_reached(&mut self, text: &str) -> bool {
        let start = &self.reader.exercise.start;
        self.any_shown(|formula, reader| shows(formula, text, reader))
            || search(start, 1..=FURTHEST, &Written::of(text), false, self.reader).is_ok()
    }

    fn is_bound(&mut self, binding: &str, at_end: bool) -> bool {
        let Ok(own) = self.reader.state(&format!("[{binding}]")) else { return false };
        let own = own.constants();
        let binds = |formula: &Formula| {
            let mut states =
                formula.parts.iter().filter_map(Part::state).map(|state| State::of(state).constants());
            states.any(|state| own.iter().all(|binding| state.contains(binding)))
        };
        match at_end {
            true => self.evidence.result.as_ref().is_none_or(binds),
            false => self.any_shown(|formula, _| binds(formula)),
        }
    }
}

/// Whether the text is a state in the formula, or what stands before its arrow.
fn shows(formula: &Formula, text: &str, reader: &mut Reader) -> bool {
    match reader.state(text) {
        Ok(state) => formula.parts.iter().filter_map(Part::state).any(|right| {
            let streams = state.streams.as_ref().and(right.streams.clone());
            reader.hastily(|reader| reader.fit_state(&state, &StateView { streams, ..right.clone() }))
        }),
        Err(_) => reader.hastily(|reader| reader.fit(text, formula.sides().0, formula)),
    }
}
