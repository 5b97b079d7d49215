//! Marks a hand-written derivation against the true one.
//!
//! `page` makes plain text of a file, `answer` takes that apart, and `compare` holds one piece of it to the run.

mod answer;
mod compare;
mod exercise;
mod mark;
mod page;
mod position;
mod remarks;
mod search;
mod sequence;
mod slips;
mod tree;
mod tuples;

use std::cmp::Reverse;

use answer::{Answer, Link, Unread, Written};
use compare::Reader;
pub use exercise::{Demands, Exercise};
use mark::Findings;
pub use mark::{Mark, Verdict};
use tree::Trees;

use crate::syntax::Source;

/// The part of an answer's work that each other set of rules gets.
const SHARE_OF_A_VARIANT: u64 = 20;

pub fn grade(exercise: &Exercise, answer: &Source) -> Mark {
    exercise.allow_work(answer.text.len(), 1);
    let mark = marked(exercise, &answer.text, &[]).unwrap_or_else(Mark::unreadable);
    let lacks_state = mark.verdict == Verdict::Unreadable
        && ["the state ", "is not a state", "gives no value"].iter().any(|it| mark.reason.contains(it));
    let mark = lacks_state.then(|| with_tuples(exercise, &answer.text)).flatten().unwrap_or(mark);
    mark.within(answer.text.lines().count().max(1))
}

/// The best mark that the answer gets if its states only list their values.
fn with_tuples(exercise: &Exercise, text: &str) -> Option<Mark> {
    let marks = tuples::orders(exercise).into_iter().filter_map(|order| {
        let mark = marked(exercise, text, &order).ok()?;
        let stop = if mark.verdict == Verdict::Right { "." } else { "" };
        let reason =
            format!("{}{stop} Its states are read as the values of {}.", mark.reason, order.join(", "));
        (mark.verdict != Verdict::Unreadable).then_some(Mark { reason, ..mark })
    });
    marks.min_by_key(|it| (it.verdict == Verdict::Wrong, it.slips.len(), Reverse((it.step, it.line))))
}

fn marked(exercise: &Exercise, text: &str, order: &[String]) -> Result<Mark, Unread> {
    let (drawn, page) = Answer::of_trees(text)?;
    // Which trees are steps of a sequence can only be told once the abbreviations are known.
    let outline = drawn.with_text(&page, |_| false, &exercise.notation)?;
    let mut reader = Reader::new(exercise, &outline.definitions);
    reader.order = order;
    let trees = Trees::sort(&outline, &mut reader);
    let reread =
        trees.has_sequence().then(|| drawn.with_text(&page, |root| trees.is_step(root), &exercise.notation));
    let reread = reread.transpose()?;
    let reread =
        reread.or_else(|| outline.with_lone_start(|text| exercise.start.is(&Written::of(text), &mut reader)));
    let answer = reread.as_ref().unwrap_or(&outline);

    let walked = sequence::check(answer, &mut reader);
    let mut findings = match trees.as_list(answer, &walked, &mut reader) {
        Some(listed) => listed,
        None => {
            let drawn = trees.check(&mut reader);
            // A claim of the result does not make up for a gap in the program's tree.
            let has_steps = answer.entries.iter().any(|entry| entry.link == Link::Steps(1));
            let gap = drawn.ending.clone().filter(|it| it.line.is_some() || it.verdict == Verdict::Right);
            let both = drawn.and(walked);
            Findings { ending: gap.filter(|_| !has_steps).or(both.ending), ..both }
        }
    };
    if let Some(contradiction) = reader.contradiction().filter(|_| findings.faults.is_empty()) {
        return Err(contradiction);
    }
    findings.unchecked.extend(remarks::doubts(answer, &findings.evidence, &mut reader));
    let mut mark = findings.into_mark();
    if answer.nodes.is_empty() {
        mark.reason += &other_rules(&mark, answer, exercise, text.len()).unwrap_or_default();
    }
    Ok(mark)
}

/// A sentence on the options under which a sequence would be right.
fn other_rules(mark: &Mark, answer: &Answer, exercise: &Exercise, bytes: usize) -> Option<String> {
    let stops_early = |mark: &Mark| mark.verdict == Verdict::Incomplete && mark.written.is_none();
    if mark.step.is_none_or(|step| step == 0) || mark.verdict != Verdict::Wrong && !stops_early(mark) {
        return None;
    }
    let marks = exercise.variants().iter().map(|variant| {
        variant.allow_work(bytes, SHARE_OF_A_VARIANT);
        let mut reader = Reader::new(variant, &answer.definitions);
        (Findings::into_mark(sequence::try_out(answer, &mut reader)), &variant.settings)
    });
    let marks: Vec<_> = marks.collect();
    let goes_further = || marks.iter().find(|it| stops_early(&it.0) && mark.verdict == Verdict::Wrong);
    let (other, settings) = marks.iter().find(|it| it.0.verdict == Verdict::Right).or_else(goes_further)?;
    let (rules, fine) = (settings.rules, settings.fine);
    let rules = (rules != exercise.settings.rules).then(|| format!("under --rules {}", rules.id()));
    let fine =
        (fine != exercise.settings.fine).then(|| format!("{} --fine", if fine { "with" } else { "without" }));
    let options = rules.into_iter().chain(fine).collect::<Vec<_>>().join(" ");
    let so_far = if other.verdict == Verdict::Right { "" } else { " as far as it goes" };
    Some(format!(" The answer would be right{so_far} {options}."))
}
