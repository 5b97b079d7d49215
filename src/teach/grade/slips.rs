//! Says what is wrong with a configuration, in the terms of the usual slips.

use super::claim::{Claim, State};
use super::position::Position;
use super::term::Term;
use crate::run::machine::Rulebook;
use crate::semantics::{Halt, Rule};
use crate::syntax::term::Node;
use crate::syntax::text::counted;
use crate::syntax::value::Value;

/// How far ahead to look for a configuration that came too soon.
const LOOK_AHEAD: u64 = 40;
const BRACKETS: &str = "Only the brackets differ. `S1; S2; S3` means `S1; (S2; S3)`, which is not the same \
                        statement as `(S1; S2); S3`, and no rule regroups a sequence. A body or branch of \
                        several statements keeps its brackets.";

/// `rules` lead from `before` to `after`, which is not what was claimed.
pub fn in_step(
    before: &Position,
    rules: &[Rule],
    after: &Position,
    claim: &Claim,
    book: &Rulebook,
) -> String {
    let axiom = rules.last().copied().unwrap_or(Rule::Skip);
    let schema = book.schema(axiom);
    if let Some(state) = claim.state().filter(|_| after.has_term(claim)) {
        let opening = match before.has_state(state) {
            true => "The state is stale: it is the one from before this step.",
            false => "The statement is right, but the state is not.",
        };
        return format!("{opening} {}", in_state(after, state));
    }
    if before.is(claim) && after.term().is_some() {
        return "This is the same configuration again, but an arrow stands for one step.".into();
    }
    if let Some(steps) = steps_to(after, claim) {
        return match axiom {
            Rule::While => {
                "The unfolding is skipped. A loop first becomes `if b then (S; while b do S) else \
                            skip`, by the rule while, and its test comes a step later."
                    .into()
            }
            _ => format!(
                "This comes {} too soon: the step by {} is left out. An arrow is one step, and ⇛* is several.",
                counted(steps, "step"),
                schema.name
            ),
        };
    }
    let (Claim::Running(readings, _), Some(term)) = (claim, after.term()) else {
        return in_place(after, claim);
    };
    let Some(written) = readings.first() else { return in_place(after, claim) };
    let is_skip = |term: &Term, id| term.terms[id] == Node::Skip;
    let (theirs, right) = (written.flattened(written.root), term.flattened(term.root));
    let same_from = |theirs: &[_], right: &[_]| {
        theirs.len() == right.len()
            && theirs.iter().zip(right).all(|(a, b)| written.terms.same(*a, &term.terms, *b))
    };
    if rules.contains(&Rule::Comp2) && is_skip(written, theirs[0]) && same_from(&theirs[1..], &right) {
        return "The first statement finishes in this step, so the rule is comp², not comp¹, and no `skip` is \
                left in its place."
            .into();
    }
    let misuses_rule = match axiom {
        _ if axiom.is_test() => !same_from(&theirs[..1], &right[..1]),
        Rule::While => !written.same_top(theirs[0], &term, right[0]),
        _ => false,
    };
    if misuses_rule && !written.same_but_for_brackets(&term) {
        return format!("This step is by {}. {}", schema.name, schema.meaning);
    }
    in_place(after, claim)
}

fn steps_to(start: &Position, claim: &Claim) -> Option<u64> {
    let mut position = start.clone();
    (1..=LOOK_AHEAD).find(|_| position.step().is_ok() && position.is(claim))
}

/// How a claim differs from one configuration.
pub fn in_place(position: &Position, claim: &Claim) -> String {
    let language = position.machine.code.language;
    let value = position.machine.value();
    match (claim, position.term()) {
        (Claim::Running(_, state) | Claim::Finished(state), _) if position.has_term(claim) => {
            in_state(position, state)
        }
        (Claim::Running(readings, _), Some(term)) => {
            let Some(written) = readings.first() else { return String::new() };
            match (written.first_difference(&term), term.now) {
                _ if written.same_but_for_brackets(&term) => BRACKETS.into(),
                (Some((theirs, right)), _) => {
                    format!(
                        "It has {} where {} belongs.",
                        written.quote(theirs, language),
                        term.quote(right, language)
                    )
                }
                (None, Some(now)) => format!("The loop's test has come to {}.", term.quote(now, language)),
                (None, None) => "No loop's test is partly evaluated here.".into(),
            }
        }
        (_, Some(term)) if term.terms[term.root] == Node::Skip && position.machine.spans().is_none() => {
            "Under these rules a finished program is ⟨skip, σ⟩, and not a bare state.".into()
        }
        (_, Some(term)) => format!("The run has not finished: {} is left.", term.quote(term.root, language)),
        (_, None) => match value {
            Some(value) => format!("The result is the value {}, on its own.", value.abridged(language)),
            None => "The program has finished, so a state is left on its own, with no statement.".into(),
        },
    }
}

fn in_state(position: &Position, state: &State) -> String {
    let machine = &position.machine;
    let spell = |value: &Value| value.abridged(machine.code.language);
    let wrong = machine.variables().filter_map(|it| match state.variables.get(it.name) {
        Some(claimed) if claimed == it.value => None,
        Some(claimed) => {
            Some(format!("The value of {} is {}, not {}.", it.name, spell(it.value), spell(claimed)))
        }
        None => Some(format!("It lacks {} ↦ {}.", it.name, spell(it.value))),
    });
    let extra = state.variables.keys().filter(|name| machine.variables().all(|it| it.name != *name));
    let mut faults: Vec<_> =
        wrong.chain(extra.map(|name| format!("There is no value for {name} yet."))).take(3).collect();
    let [input, output] =
        machine.outer_state(None).streams.unwrap_or_default().map(|values| values.join(", "));
    match &state.streams {
        Some([claimed, _]) if !position.has_input(claimed) => {
            faults.push(format!("The input left is [{input}]."))
        }
        Some([_, claimed]) if !position.has_output(claimed) => {
            faults.push(format!("The output so far is [{output}]."))
        }
        None if position.needs_streams() => {
            faults.push("It needs the input and output too: ⟨state, input, output⟩.".into())
        }
        _ => {}
    }
    faults.join(" ")
}

pub fn at_start(start: &Position, claim: &Claim) -> String {
    if !start.has_term(claim) {
        return format!("The first configuration does not hold the program. {}", in_place(start, claim));
    }
    let has_other_input =
        claim.state().and_then(|it| it.streams.as_ref()).is_some_and(|it| !start.has_input(&it[0]));
    let option = if has_other_input { "--input" } else { "--set" };
    let given = start.machine.outer_state(None);
    format!(
        "The answer starts from another state than {given}. If it is meant to, give that start with {option}."
    )
}

/// Why no arrow leaves this configuration.
pub fn past_the_end(position: &Position, halt: &Halt) -> String {
    let machine = &position.machine;
    match machine.explain(halt).filter(|_| *halt != Halt::Terminal) {
        Some(why) if halt.wants_input() && machine.code.settings.input.is_none() => {
            format!("There is no such step: {}. Give the input with --input.", why.reason)
        }
        Some(why) => format!("There is no such step: the run is stuck, because {}.", why.reason),
        None => format!("There is no such step: the run has finished at step {}.", machine.steps()),
    }
}
