//! One ⇛ step in words and symbols: its derivation tree, its side condition, and a line for a list of steps.

mod tree;

pub use tree::{Judgement, Naming, StepTree};

use crate::semantics::{Change, Code, Derivation, Event, Inference, Machine, Rule};
use crate::syntax::Printer;
use crate::syntax::term::{Node, NodeId, Terms};
use crate::syntax::text::numbered;
use crate::syntax::value::Value;

/// How many nodes of a term are worth a place in one line.
const NODES_IN_A_LINE: usize = 40;

/// ρ₁ is ρ with the outermost `let`'s binding, ρ₂ with the next one's too, and so on.
fn inside_lets(letter: &str, outer: &[Inference]) -> String {
    match outer.iter().filter(|inference| inference.rule == Rule::LetBody).count() {
        0 => letter.to_owned(),
        lets => numbered(letter, lets),
    }
}

fn brief(terms: &Terms, code: &Code, id: NodeId) -> String {
    Printer::new(terms, code.language).budget(NODES_IN_A_LINE).text(id)
}

/// A truth value as the rules write it, and any other value as the language does.
fn semantic(value: &Value, code: &Code) -> String {
    match value {
        Value::Truth(truth) if code.dialect.short_circuits => if *truth { "tt" } else { "ff" }.into(),
        _ => value.abridged(code.language),
    }
}

/// The side conditions of the step that `before` takes, worked out.
pub fn side_conditions(before: &Machine, derivation: &Derivation) -> Vec<String> {
    let Derivation { terms, event, redex, .. } = derivation;
    let (code, letter) = (&before.code, before.code.dialect.state_letter);
    let Some(value) = event.value.as_ref() else { return bindings_made(code, event).into_iter().collect() };
    let shown = semantic(value, code);
    let evaluation = |function: &str| {
        let expression = *terms[*redex].children().first()?;
        let (written, worked) = (brief(terms, code, expression), with_values(before, terms, expression));
        let is_plain = worked == written || matches!(terms[expression], Node::Var(_));
        Some(match (function, is_plain) {
            (_, true) => format!("{function}⟦{written}⟧{letter} = {shown}"),
            ("B", false) => format!("B⟦{written}⟧{letter} = {shown}, being {worked}"),
            (_, false) => format!("{function}⟦{written}⟧{letter} = {worked} = {shown}"),
        })
    };
    let reason = match event.rule {
        Rule::Var => {
            let inner = inside_lets(letter, &derivation.inferences);
            let given =
                if inner == letter { String::new() } else { format!(", as {inner} adds the lets around it") };
            Some(format!("{inner}({}) = {shown}{given}", brief(terms, code, *redex)))
        }
        Rule::Op => Some(format!("{} is {shown}", brief(terms, code, *redex))),
        rule if rule.is_test() && !terms.is_expression(*redex) => evaluation(code.dialect.test_function()),
        Rule::Read => Some(format!("{shown} leaves the front of the input")),
        Rule::Assign | Rule::AssignUnd | Rule::Write | Rule::Declare | Rule::Call => evaluation("A"),
        _ => None,
    };
    let update = bindings_made(code, event).filter(|_| !terms.is_expression(*redex));
    let output = event.value_written().map(|_| format!("{letter}′ has {shown} at the end of its output"));
    [reason, update, output].into_iter().flatten().collect()
}

fn bindings_made(code: &Code, event: &Event) -> Option<String> {
    let letter = code.dialect.state_letter;
    let (given, ended) = (given(code, &event.changes), ended(code, &event.changes));
    match (given.is_empty(), ended.is_empty()) {
        (false, _) => Some(format!("{letter}′ = {letter}[{given}]")),
        (true, false) => Some(format!("{letter}′ is {letter} without this {ended}")),
        (true, true) => None,
    }
}

/// The expression with each variable's value in its place.
fn with_values(machine: &Machine, terms: &Terms, expression: NodeId) -> String {
    let code = &machine.code;
    let value_of = |id| {
        let Node::Var(name) = terms[id] else { return None };
        let value = machine.value_named(name).or(code.settings.default.as_ref())?;
        let text = value.abridged(code.language);
        Some(if value.is_negative() { format!("({text})") } else { text })
    };
    Printer::new(terms, code.language).names(&value_of).budget(NODES_IN_A_LINE).text(expression)
}

fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(7).collect();
    if let Some(last) = items.get_mut(6) {
        *last = "…".into();
    }
    items.join(", ")
}

fn given(code: &Code, changes: &[Change]) -> String {
    let given = changes.iter().filter(|change| change.is_given);
    listed(
        given.map(|change| {
            format!("{} ↦ {}", code.slot_name(change.slot), change.new.abridged(code.language))
        }),
    )
}

fn ended(code: &Code, changes: &[Change]) -> String {
    listed(
        changes
            .iter()
            .rev()
            .filter(|change| !change.is_given)
            .map(|change| code.slot_name(change.slot).to_owned()),
    )
}

/// What a step was about, and what it did to the state. `line` is where it stands in the source.
pub fn summary(code: &Code, event: &Event, line: usize) -> (String, String) {
    let terms = &code.terms;
    let value = event.value.as_ref().map(|value| semantic(value, code)).unwrap_or_default();
    let subject = match (event.rule, event.source_node(code)) {
        (Rule::While | Rule::Repeat, _) => format!("unfold line {line}"),
        (Rule::Edit, _) => "by hand".into(),
        (Rule::CompSkip, _) => "drop the skip".into(),
        (Rule::Num, _) => format!("the value is {value}"),
        (Rule::LetExit, _) => format!("the body is {value}"),
        (Rule::BlockEnter, _) => format!("line {line}"),
        (Rule::CallExit | Rule::ReturnPass | Rule::ReturnCatch, _) => "leave the call".into(),
        (_, None) => "leave the block".into(),
        (rule, Some(node)) if rule.is_test() => {
            let test = terms[node].children().first().map(|test| brief(terms, code, *test));
            format!("{} is {value}", test.unwrap_or_default())
        }
        (Rule::Var | Rule::Op, Some(node)) => format!("{} is {value}", brief(terms, code, node)),
        (_, Some(node)) => brief(terms, code, node),
    };
    let (given, ended) = (given(code, &event.changes), ended(code, &event.changes));
    let effect = match event.rule {
        Rule::Write => format!("out {value}"),
        _ if ended.is_empty() => given,
        _ if given.is_empty() => format!("{ended} ends"),
        _ => format!("{ended} ends, {given}"),
    };
    (subject, effect)
}
