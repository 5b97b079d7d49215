//! Marks the answers to questions about the coming step.

use crate::run::{Expected, Question, Schema};
use crate::syntax::{parse_bindings, parse_value};

/// What is typed for a configuration that takes no step.
const NO_RULE: &str = "stuck";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub is_right: bool,
    pub reason: String,
}

/// The answers to choose from, by name or by number from 1. Empty if the answer is a value.
pub fn choices(question: &Question, ascii: bool) -> Vec<&str> {
    let Expected::Rule { choices, may_stick, .. } = &question.expected else { return Vec::new() };
    choices.iter().map(|(rule, _)| rule.spelled(ascii)).chain(may_stick.then_some(NO_RULE)).collect()
}

/// The error is for something that is no answer at all, and costs no mark.
pub fn mark(question: &Question, typed: &str) -> Result<Mark, String> {
    let typed = typed.trim();
    match &question.expected {
        Expected::Value { answer, spelled } => {
            let value = match parse_bindings(typed) {
                Ok(mut bindings) => bindings.pop().map(|(_, value)| value),
                Err(_) => parse_value(typed),
            };
            let value = value.ok_or("Type a value, such as 3.")?;
            Ok(Mark { is_right: value == *answer, reason: format!("The value is {spelled}.") })
        }
        Expected::Rule { choices, may_stick, answer, why } => {
            let count = choices.len() + usize::from(*may_stick);
            let by_number = typed.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            // A rule may be called 2, or stuck.
            let is_named =
                |(rule, _): &(_, _)| answer.as_ref().is_some_and(|it| it == rule && it.id == typed);
            let chosen = (choices.iter().position(is_named))
                .or(by_number.filter(|index| *index < count))
                .or_else(|| (*may_stick && typed == NO_RULE).then_some(choices.len()))
                .or_else(|| Schema::find(choices.iter().map(|(rule, _)| rule), typed));
            let chosen = choices.get(chosen.ok_or("Type the number or the name of one of the choices.")?);
            let right = answer
                .as_ref()
                .map_or_else(|| why.clone(), |rule| format!("The rule is {}. {why}", rule.name));
            Ok(match chosen {
                _ if chosen.map(|(rule, _)| rule) == answer.as_ref() => {
                    Mark { is_right: true, reason: right }
                }
                Some((_, objection)) => Mark { is_right: false, reason: format!("{objection} {right}") },
                None => Mark { is_right: false, reason: right },
            })
        }
    }
}
