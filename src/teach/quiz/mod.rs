//! Questions about the coming step, and the marking of their answers.

mod objection;

use self::objection::Objector;
use crate::semantics::{Change, Derivation, Machine, Outcome, Reach, Rule, Schema, Table};
use crate::syntax::value::Value;
use crate::syntax::{parse_bindings, parse_value};

/// What is typed for a configuration that takes no step.
const NO_RULE: &str = "stuck";

#[derive(Clone, Debug)]
pub struct Question {
    pub text: String,
    expected: Expected,
}

#[derive(Clone, Debug)]
enum Expected {
    /// `None` if no rule applies.
    Rule {
        /// Each with what speaks against it, were it wrong.
        choices: Vec<(Rule, String)>,
        may_stick: bool,
        answer: Option<Rule>,
        why: String,
    },
    Value {
        answer: Value,
        spelled: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub is_right: bool,
    pub reason: String,
}

/// The axiom, the rule that carries it through a sequence, and the effect, as far as the step has them.
///
/// There are none where the run has ended for any reason but being stuck.
pub fn questions(machine: &Machine, ascii: bool) -> Vec<Question> {
    let code = &machine.code;
    let mut table = Table::of(code.language, code.settings.rules).reduction;
    let derived = machine.derive(Reach::Frames(8));
    let is_expression = machine.code.terms.is_expression(code.root);
    table.retain(|schema| match schema.rule {
        Rule::Var | Rule::Op => code.settings.fine || is_expression,
        Rule::Num => is_expression,
        _ => true,
    });
    let (axioms, others): (Vec<_>, Vec<_>) = table.into_iter().partition(|schema| schema.premises.is_empty());
    let axiom = |answer, why, failing_premise| {
        let objector = Objector::new(machine, failing_premise, ascii);
        let choices = axioms.iter().map(|schema| (schema.rule, objector.against(schema))).collect();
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
    let first = (rule != Rule::Edit).then(|| axiom(Some(rule), derivation.meaning().into(), None));
    [first, sequence_question(&derivation, others, ascii), effect_question(&derivation)]
        .into_iter()
        .flatten()
        .collect()
}

fn sequence_question(derivation: &Derivation, mut choices: Vec<Schema>, ascii: bool) -> Option<Question> {
    let is_of_sequences = |rule: Rule| matches!(rule, Rule::Comp1 | Rule::Comp2);
    choices.retain(|schema| is_of_sequences(schema.rule));
    let answer =
        derivation.rules().into_iter().rfind(|rule| is_of_sequences(*rule)).filter(|_| choices.len() > 1)?;
    let letters = derivation.next.code.letters(ascii);
    let objection = |schema: &Schema| {
        let premise = letters.respell(&schema.premises.concat());
        format!("{} needs {premise}, which fails here.", schema.rule.spelled(ascii))
    };
    let choices = choices.iter().map(|schema| (schema.rule, objection(schema))).collect();
    Some(Question {
        text: "Which rule carries it through the innermost sequence?".into(),
        expected: Expected::Rule {
            choices,
            may_stick: false,
            answer: Some(answer),
            why: answer.meaning().into(),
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

impl Question {
    /// The answers to choose from, by name or by number from 1. Empty if the answer is a value.
    pub fn choices(&self, ascii: bool) -> Vec<&'static str> {
        let Expected::Rule { choices, may_stick, .. } = &self.expected else { return Vec::new() };
        choices.iter().map(|(rule, _)| rule.spelled(ascii)).chain(may_stick.then_some(NO_RULE)).collect()
    }

    /// The error is for something that is no answer at all, and costs no mark.
    pub fn mark(&self, typed: &str) -> Result<Mark, String> {
        let typed = typed.trim();
        match &self.expected {
            Expected::Value { answer, spelled } => {
                let value = match parse_bindings(typed) {
                    Ok(mut bindings) => bindings.pop().map(|(_, value)| value),
                    Err(_) => parse_value(typed),
                };
                let value = value.ok_or("Type a value, such as 3.")?;
                Ok(Mark { is_right: value == *answer, reason: format!("The value is {spelled}.") })
            }
            Expected::Rule { choices, answer, why, .. } => {
                let names = self.choices(true);
                let by_name = || {
                    names.iter().position(|name| {
                        *name == typed || Some(*name) == Rule::from_typed(typed).map(Rule::id)
                    })
                };
                let by_number = typed.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
                let chosen = by_number.filter(|index| *index < names.len()).or_else(by_name);
                let chosen = choices.get(chosen.ok_or("Type the number or the name of one of the choices.")?);
                let right =
                    answer.map_or_else(|| why.clone(), |rule| format!("The rule is {}. {why}", rule.name()));
                Ok(match chosen {
                    _ if chosen.map(|(rule, _)| *rule) == *answer => Mark { is_right: true, reason: right },
                    Some((_, objection)) => Mark { is_right: false, reason: format!("{objection} {right}") },
                    None => Mark { is_right: false, reason: right },
                })
            }
        }
    }
}
