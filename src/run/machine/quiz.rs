//! Questions about the machine's coming step.

use std::sync::Arc;

use super::Stepper;
use super::derivation::meaning;
use super::objection::Objector;
use crate::run::{Expected, Question, Schema};
use crate::semantics::{Change, Derivation, Outcome, Reach, Rule};

/// The axiom, the rule that carries it through a sequence, and the effect, as far as the step has them.
pub fn questions(here: &Stepper, ascii: bool) -> Vec<Question> {
    let (machine, code) = (&here.machine, &here.machine.code);
    let derived = machine.derive(Reach::Frames(8));
    let is_expression = machine.code.terms.is_expression(code.root);
    let is_offered = |rule: Rule| match rule {
        Rule::Var | Rule::Op => code.settings.fine || is_expression,
        Rule::Num => is_expression,
        Rule::Print => code.terms.subterms(code.root).any(|id| code.terms.is_print(&code.terms[id])),
        _ => !rule.has_a_step_as_premise(),
    };
    let axiom = |answer, why, failing_premise| {
        let objector = Objector::new(machine, failing_premise, ascii);
        let rules = here.rulebook().stated().chunk_by(|one, next| one.0 == next.0);
        let choices = rules.filter(|cases| is_offered(cases[0].0)).map(|cases| {
            let schemas: Vec<&Schema> = cases.iter().map(|(_, schema)| &**schema).collect();
            (Arc::clone(&cases[0].1), objector.against(cases[0].0, &schemas))
        });
        let choices = choices.collect();
        Question {
            text: "Which axiom takes the next step?".into(),
            expected: Expected::Rule { choices, may_stick: true, answer, why },
        }
    };
    let derivation = match derived {
        Ok(derivation) => derivation,
        Err(halt) if halt.outcome() == Outcome::Stuck => {
            let Some(why) = machine.explain(&halt) else { return Vec::new() };
            return vec![axiom(None, format!("It is stuck: {}.", why.reason), why.premise)];
        }
        Err(_) => return Vec::new(),
    };
    let rule = derivation.event.rule;
    let first =
        (rule != Rule::Edit).then(|| axiom(Some(here.schema(rule)), meaning(here, &derivation), None));
    [first, sequence_question(here, &derivation, ascii), effect_question(&derivation)]
        .into_iter()
        .flatten()
        .collect()
}

fn sequence_question(here: &Stepper, derivation: &Derivation, ascii: bool) -> Option<Question> {
    let is_of_sequences = |rule: Rule| matches!(rule, Rule::Comp1 | Rule::Comp2);
    let mut choices: Vec<_> = here.rulebook().stated().iter().filter(|it| is_of_sequences(it.0)).collect();
    choices.dedup_by_key(|it| it.0);
    let answer =
        derivation.rules().into_iter().rfind(|rule| is_of_sequences(*rule)).filter(|_| choices.len() > 1)?;
    let letters = derivation.next.code.letters(ascii);
    let objection = |schema: &Schema| {
        let premise = letters.respell(&schema.premises.join(" and "));
        format!("{} needs {premise}, which fails here.", schema.spelled(ascii))
    };
    let choices = choices.iter().map(|(_, schema)| (Arc::clone(schema), objection(schema))).collect();
    Some(Question {
        text: "Which rule carries it through the innermost sequence?".into(),
        expected: Expected::Rule {
            choices,
            may_stick: false,
            answer: Some(here.schema(answer)),
            why: here.schema(answer).meaning.clone(),
        },
    })
}

fn effect_question(derivation: &Derivation) -> Option<Question> {
    let (event, code) = (&derivation.event, &derivation.next.code);
    // A parameter may be hidden at once, and a `let` changes no state.
    let is_seen =
        |change: &&Change| derivation.next.value_named(code.name_of(change.slot)) == Some(&change.new);
    let given =
        event.changes.iter().filter(|change| change.is_given && derivation.has_new_state()).find(is_seen);
    let (text, answer) = match (event.rule, given) {
        (Rule::Edit, _) => return None,
        (Rule::Write, _) => ("What value is written?".into(), event.value.clone()?),
        (Rule::Var | Rule::Op, _) => ("What value does it give?".into(), event.value.clone()?),
        (_, Some(change)) => {
            (format!("What value does {} have afterwards?", code.slot_name(change.slot)), change.new.clone())
        }
        _ => return None,
    };
    Some(Question { text, expected: Expected::Value { spelled: answer.abridged(code.language), answer } })
}
