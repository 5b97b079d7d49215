//! Says what is wrong with a configuration, in the terms of the usual slips.

use std::sync::Arc;

use super::Exercise;
use super::answer::Written;
use super::compare::{Contrast, Difference, Fit, Likeness, Reader, Term, brief, constant};
use super::position::Position;
use crate::run::{Formula, Halt, Part, Schema};
use crate::syntax::text::counted;

const BRACKETS: &str = "Only the brackets differ. `S1; S2; S3` means `S1; (S2; S3)`, which is not the same \
                        statement as `(S1; S2); S3`, and no rule regroups a sequence. A body or branch of \
                        several statements keeps its brackets.";

/// A step that an answer has wrong.
pub struct Slip<'a> {
    pub before: &'a Position,
    /// They lead from `before` to `after`.
    pub rules: &'a [Arc<Schema>],
    pub after: &'a Position,
    pub written: &'a Written,
    pub difference: &'a Difference,
    /// How many steps after that the run comes to what is written.
    pub too_soon: Option<u64>,
}

pub fn in_step(slip: &Slip, reader: &mut Reader) -> String {
    let (exercise, formula) = (reader.exercise, slip.after.formula());
    let plainly = in_place(slip.difference, &formula.parts, &formula, exercise);
    let Some(axiom) = slip.rules.last() else { return plainly };
    let is_built_in = exercise.notation.is_built_in;
    let as_before = slip.before.fit(slip.written, reader);
    if let (None, Some(state)) = (&slip.difference.term, &slip.difference.state) {
        let (was, own) = (slip.before.formula(), reader.taken_apart(&slip.written.text).1);
        let is_stale = own
            .zip(was.parts.iter().find_map(Part::state))
            .is_some_and(|(own, was)| reader.fit_state(&own, was).holds());
        return match (is_stale, is_built_in) {
            (true, _) => format!("The state is stale: it is the one from before this step. {state}"),
            (_, true) => format!("The statement is right, but the state is not. {state}"),
            _ => format!("Only the state is wrong. {state}"),
        };
    }
    if matches!(as_before, Fit::Same) && formula.parts.iter().any(|part| part.term().is_some()) {
        return "This is the same configuration again, but an arrow stands for one step.".into();
    }
    let unfolds = is_built_in && axiom.id == "while" && exercise.about().has_rule_sets;
    match slip.too_soon {
        Some(_) if unfolds => {
            return "The unfolding is skipped. A loop first becomes `if b then (S; while b do S) else skip`, by the \
                    rule while, and its test comes a step later."
                .into();
        }
        Some(steps) => {
            let (steps, arrow) = (counted(steps, "step"), &exercise.about().arrow);
            return format!(
                "This comes {steps} too soon: the step by {} is left out. An arrow is one step, and {arrow}* is several.",
                axiom.name
            );
        }
        None => {}
    }
    let Some((written, right)) = slip.difference.term.as_ref().and_then(|it| it.parsed.as_ref()) else {
        return plainly;
    };
    let likeness = exercise.likeness();
    let (own, theirs) = (written.flattened(written.root), right.flattened(right.root));
    let same_from = |own: &[_], theirs: &[_]| {
        own.len() == theirs.len()
            && own.iter().zip(theirs).all(|(a, b)| written.is_like_at(*a, right, *b, likeness))
    };
    let starts_with_skip = written.quote(own[0], formula.spelling) == "`skip`";
    if is_built_in
        && slip.rules.iter().any(|it| it.id == "comp2")
        && starts_with_skip
        && same_from(&own[1..], &theirs)
    {
        return "The first statement finishes in this step, so the rule is comp², not comp¹, and no `skip` is \
                left in its place."
            .into();
    }
    let misuses_rule = match axiom.id.rsplit_once('-') {
        Some((_, "tt" | "ff" | "true" | "false")) => !same_from(&own[..1], &theirs[..1]),
        _ => unfolds && !written.same_top(own[0], right, theirs[0]),
    };
    if misuses_rule && !axiom.meaning.is_empty() && !differ_in_brackets(written, right, likeness) {
        return format!("This step is by {}. {}", axiom.name, axiom.meaning);
    }
    plainly
}

fn differ_in_brackets(written: &Term, right: &Term, likeness: Likeness) -> bool {
    written.is_like(right, Likeness { is_loose: true, ..likeness })
}

/// How what is written differs from these parts of a formula.
pub fn in_place(difference: &Difference, parts: &[Part], formula: &Formula, exercise: &Exercise) -> String {
    let (language, likeness) = (formula.spelling, exercise.likeness());
    match &difference.term {
        Some(Contrast { parsed: Some((written, right)), .. }) => {
            match (written.first_difference(right, likeness), &right.now) {
                _ if differ_in_brackets(written, right, likeness) => BRACKETS.into(),
                (Some((own, theirs)), _) => {
                    format!(
                        "It has {} where {} belongs.",
                        written.quote(own, language),
                        right.quote(theirs, language)
                    )
                }
                (None, Some(now)) => {
                    format!("The loop's test has come to {}.", now.quote(now.root, language))
                }
                (None, None) => "No loop's test is partly evaluated here.".into(),
            }
        }
        Some(Contrast { written, right, .. }) => {
            format!("It has `{}` where `{}` belongs.", brief(written), brief(right))
        }
        None => difference
            .state
            .clone()
            .or(difference.value.clone())
            .unwrap_or_else(|| of_shape(parts, formula, exercise)),
    }
}

fn of_shape(parts: &[Part], formula: &Formula, exercise: &Exercise) -> String {
    let term = parts.iter().find_map(Part::term).map(|term| formula.printer().text(term));
    match (parts, term) {
        ([Part::Value(value)], _) => format!("The result is the value {}, on its own.", brief(value)),
        ([Part::State(_)], _) => {
            "The program has finished, so a state is left on its own, with no statement.".into()
        }
        (_, Some(term))
            if term == "skip"
                && exercise.notation.is_built_in
                && exercise.settings.rules.finishes_as_skip() =>
        {
            "Under these rules a finished program is ⟨skip, σ⟩, and not a bare state.".into()
        }
        (_, Some(term)) if exercise.notation.is_built_in && constant(&term).is_none() => {
            format!("The run has not finished: `{}` is left.", brief(&term))
        }
        _ => format!("It does not have the shape of {}.", brief(&Part::join(parts, formula.printer()))),
    }
}

pub fn at_start(difference: &Difference, exercise: &Exercise) -> String {
    let start = &exercise.start_formula;
    match (difference, exercise.start_states.last()) {
        (Difference { term: None, state: Some(fault), .. }, Some(given)) => {
            let option = if fault.contains("The input left") { "--input" } else { "--set" };
            format!(
                "The answer starts from another state than {given}. If it is meant to, give that start with {option}."
            )
        }
        _ => {
            let why = in_place(difference, start.sides().0, start, exercise);
            format!("The first configuration does not hold the program. {why}")
        }
    }
}

/// Why no arrow leaves this configuration.
pub fn past_the_end(position: &Position, halt: &Halt, exercise: &Exercise) -> String {
    match halt.explain() {
        Some(why) if halt.wants_input() && exercise.settings.input.is_none() => {
            format!("There is no such step: {}. Give the input with --input.", why.reason)
        }
        Some(why) => format!("There is no such step: the run is stuck, because {}.", why.reason),
        None => format!("There is no such step: the run has finished at step {}.", position.steps),
    }
}
