//! Questions about the engine's coming step.

use std::sync::Arc;

use super::derivation::Derived;
use super::{Stepper, why_not};
use crate::rules::view::{View, has_a_step_as_premise};
use crate::run::{Configuration, Derivation, Expected, Outcome, Question, Schema};

/// The rule that does the work, the one that carries it, and the effect, as far as the step has them.
pub fn questions(here: &Stepper) -> Vec<Question> {
    const FIRST: &str = "Which rule does the work of the next step?";
    let derived = match Derived::new(here) {
        _ if here.edit().is_some() => return Vec::new(),
        Ok(derived) => derived,
        Err(halt) => {
            let why = halt.explain().filter(|_| halt.outcome() == Outcome::Stuck);
            let why = why.map(|why| format!("It is stuck: {}.", why.reason));
            return why.into_iter().map(|why| rule_question(here, FIRST, false, None, why)).collect();
        }
    };
    let chain = here.coming().chain();
    let ask = |text, carries, record| {
        let answer = here.shared.stated(record);
        rule_question(here, text, carries, Some(Arc::clone(&answer)), answer.meaning.clone())
    };
    let carrier =
        chain.iter().rev().nth(1).map(|rule| ask("Which rule has that step as its premise?", true, *rule));
    let has_a_choice = |question: &Question| matches!(&question.expected, Expected::Rule { choices, .. } if choices.len() > 1);
    let effect = effect_question(here, &derived).filter(|question| !has_another_answer(here, question));
    [Some(ask(FIRST, false, derived.axiom())), carrier.filter(has_a_choice), effect]
        .into_iter()
        .flatten()
        .collect()
}

/// Any other rule that applies too is not offered, so that no right answer is marked wrong.
fn rule_question(
    here: &Stepper,
    text: &str,
    carries: bool,
    answer: Option<Arc<Schema>>,
    why: String,
) -> Question {
    let (definition, schemas) = (&here.shared.setup.definition, here.shared.schemas());
    let mut choices: Vec<(Arc<Schema>, String)> = Vec::new();
    for (id, clause, name) in definition.named_rules() {
        let Some(schema) = &schemas[id as usize] else { continue };
        if answer.as_ref().is_some_and(|answer| answer.id == schema.id) {
            // A rule for several operators is a clause for each.
            let is_new = choices.iter().all(|(other, _)| other != schema);
            let answer = answer.clone().filter(|answer| answer == schema && is_new);
            choices.extend(answer.map(|answer| (answer, String::new())));
        } else if !name.is_quiet
            && has_a_step_as_premise(clause, definition) == Some(carries)
            && choices.iter().all(|(other, _)| other.id != schema.id)
            && let verdict = why_not::verdict(here, &schema.id)
            && !verdict.may_apply
        {
            let objection = verdict.lines.first().map(|line| format!("{}.", line.trim_end_matches('.')));
            choices.push((Arc::clone(schema), objection.unwrap_or_default()));
        }
    }
    Question { text: text.into(), expected: Expected::Rule { choices, may_stick: !carries, answer, why } }
}

/// Whether another possible step may answer it otherwise.
fn has_another_answer(here: &Stepper, question: &Question) -> bool {
    const MOST_COMPARED: u32 = 50;
    let answer = |it: &Question| match &it.expected {
        Expected::Value { answer, .. } => Some(answer.clone()),
        Expected::Rule { .. } => None,
    };
    let differs = |number| {
        let taking = here.taking(number);
        let other = taking.downcast::<Stepper>().and_then(|it| effect_question(it, &Derived::new(it).ok()?));
        other.is_some_and(|other| other.text == question.text && answer(&other) != answer(question))
    };
    here.choice().is_some_and(|choice| choice.count > MOST_COMPARED || (1..=choice.count).any(differs))
}

fn effect_question(here: &Stepper, derived: &Derived) -> Option<Question> {
    let view = View::new(&here.shared.setup, here.coming().heap(), None);
    let given = here.coming().differences().into_iter().find_map(|(key, _, new)| {
        Some((
            format!("What value does {} have afterwards?", view.spell(key, None)),
            view.heap.as_integer(new?)?,
        ))
    });
    let written = <[_; 1]>::try_from(derived.transfers().wrote).ok().filter(|[value]| value.is_integer());
    let (text, answer) = given.or(written.map(|[value]| ("What value is written?".into(), value)))?;
    Some(Question {
        text,
        expected: Expected::Value { spelled: answer.abridged(here.shared.about.spelling), answer },
    })
}
