//! One step of the machine in words: a line for a list of steps, and what its side conditions share with that.

use std::collections::HashSet;

use crate::run::step::listed;
use crate::semantics::{Change, Code, Event, Inference, Rule};
use crate::syntax::Printer;
use crate::syntax::term::{Name, Node, NodeId, Terms};
use crate::syntax::text::numbered;
use crate::syntax::value::Value;

/// How many nodes of a term are worth a place in one line.
const NODES_IN_A_LINE: usize = 40;

/// ρ₁ is ρ with the outermost `let`'s binding, ρ₂ with the next one's too, and so on.
pub fn inside_lets(letter: &str, outer: &[Inference]) -> String {
    match outer.iter().filter(|inference| inference.rule == Rule::LetBody).count() {
        0 => letter.to_owned(),
        lets => numbered(letter, lets),
    }
}

pub fn brief(terms: &Terms, code: &Code, id: NodeId) -> String {
    Printer::new(terms, code.language).budget(NODES_IN_A_LINE).text(id)
}

/// A truth value as the rules write it, and any other value as the language does.
pub fn semantic(value: &Value, code: &Code) -> String {
    match value {
        Value::Truth(truth) if code.dialect.short_circuits => if *truth { "tt" } else { "ff" }.into(),
        _ => value.abridged(code.language),
    }
}

/// Where the `skip` that this step is about came from, if nobody typed it.
pub fn origin_of_skip(code: &Code, event: &Event) -> Option<&'static str> {
    let redex = event.source_node(code)?;
    match (event.rule, &code.terms[redex]) {
        (Rule::CompSkip, &Node::Seq(skip, _)) if !code.is_written(skip) => Some("left by the statement"),
        (Rule::Skip, _) if code.is_written(redex) => None,
        (Rule::Skip, _) if code.ordinals().loops.contains(&event.span(code)) => Some("the end of the loop"),
        (Rule::Skip, _) => Some("the missing else of the if"),
        _ => None,
    }
}

/// The bindings that the step makes, but for any that a later one hides at once.
pub fn given(code: &Code, event: &Event) -> String {
    let callee = match event.source_node(code).map(|node| &code.terms[node]) {
        Some(&Node::Call { procedure, .. }) if event.rule == Rule::Call => Some(procedure),
        _ => None,
    };
    let mut names: HashSet<Name> = callee.into_iter().collect();
    let latest_first = event.changes.iter().rev().filter(|change| change.is_given);
    let visible: Vec<&Change> =
        latest_first.filter(|change| names.insert(code.name_of(change.slot))).collect();
    let binding =
        |change: &Change| format!("{} ↦ {}", code.slot_name(change.slot), change.new.abridged(code.language));
    listed(visible.into_iter().rev().map(binding), ", ")
}

fn ended(code: &Code, changes: &[Change]) -> String {
    listed(
        changes
            .iter()
            .rev()
            .filter(|change| !change.is_given)
            .map(|change| code.slot_name(change.slot).to_owned()),
        ", ",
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
        (Rule::Skip, _) if origin_of_skip(code, event).is_some() => format!("implied by line {line}"),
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
    let (given, ended) = (given(code, event), ended(code, &event.changes));
    let effect = match event.rule {
        Rule::Write | Rule::Print => format!("out {value}"),
        _ if ended.is_empty() => given,
        _ if given.is_empty() => format!("{ended} ends"),
        _ => format!("{ended} ends, {given}"),
    };
    (subject, effect)
}
