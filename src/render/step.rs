//! One ⇛ step in words and symbols: its derivation tree, its side condition, and a line for a list of steps.

use std::collections::HashMap;

use crate::semantics::{Change, Code, Derivation, Event, Inference, Machine, Rule};
use crate::syntax::Printer;
use crate::syntax::term::{Node, NodeId, Terms};
use crate::syntax::text::numbered;
use crate::syntax::value::Value;

/// How many nodes of a term are worth a place in one line.
const NODES_IN_A_LINE: usize = 40;

/// What a derivation gives short names to, in order to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Naming {
    Nothing,
    Loops,
    Statements,
}

/// `left ⇛ right`, by `rule`.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub rule: Rule,
    pub left: String,
    pub right: String,
    pub follows_gap: bool,
}

#[derive(Clone, Debug)]
pub struct StepTree {
    /// Axiom first, as it is drawn.
    pub judgements: Vec<Judgement>,
    pub names: Vec<(String, NodeId)>,
}

impl StepTree {
    /// `budget` bounds the nodes printed of each term.
    pub fn new(code: &Code, derivation: &Derivation, naming: Naming, budget: usize) -> Self {
        let terms = &derivation.terms;
        let names = choose_names(code, derivation, naming);
        let by_node: HashMap<NodeId, &String> = names.iter().map(|(name, id)| (*id, name)).collect();
        let name_of = |id| by_node.get(&id).map(|name| name.to_string());
        let printer = Printer::new(terms, code.language).names(&name_of).budget(budget);
        let before = code.dialect.state_letter;
        // A let carries its own binding, so an expression's surroundings never change.
        let is_changed = derivation.event.changes_state() || derivation.event.rule == Rule::Assign;
        let is_expression = terms.is_expression(derivation.redex) && derivation.event.rule != Rule::Edit;
        let after = if is_changed && !is_expression { format!("{before}′") } else { before.to_owned() };
        let innermost = derivation.inferences.len() - 1;
        let judgements = derivation.inferences.iter().enumerate().rev().map(|(index, inference)| {
            let inner = |letter: &str| inside_lets(letter, &derivation.inferences[..index]);
            let right = match (inference.after, &derivation.event.value) {
                (Some(term), _) => format!("⟨{}, {}⟩", printer.text(term), inner(&after)),
                (None, Some(value)) if index == innermost && is_expression => value.abridged(code.language),
                (None, _) => after.clone(),
            };
            let left =
                format!("⟨{}, {}⟩", printer.mark(derivation.redex).text(inference.before), inner(before));
            Judgement { rule: inference.rule, left, right, follows_gap: inference.follows_gap }
        });
        Self { judgements: judgements.collect(), names }
    }
}

/// ρ₁ is ρ with the outermost `let`'s binding, ρ₂ with the next one's too, and so on.
fn inside_lets(letter: &str, outer: &[Inference]) -> String {
    match outer.iter().filter(|inference| inference.rule == Rule::LetBody).count() {
        0 => letter.to_owned(),
        lets => numbered(letter, lets),
    }
}

/// Names the statements that the step carries along untouched.
fn choose_names(code: &Code, derivation: &Derivation, naming: Naming) -> Vec<(String, NodeId)> {
    let terms = &derivation.terms;

    let is_long = |id| Printer::new(terms, code.language).budget(12).text(id).chars().count() > 4;
    let (mut loops, mut others) = (Vec::new(), Vec::new());
    let conclusion = derivation.inferences.first().filter(|_| naming > Naming::Nothing);
    let mut waiting: Vec<NodeId> =
        conclusion.iter().flat_map(|line| [line.after, Some(line.before)]).flatten().collect();
    for _ in 0..10 * NODES_IN_A_LINE {
        let Some(id) = waiting.pop() else { break };
        let is_written = code.is_written(id) && !terms.is_expression(id);
        if is_written && terms[id].is_loop() {
            loops.extend(Some(id).filter(|id| !loops.contains(id)));
        } else if is_written && naming == Naming::Statements && is_long(id) && !is_on_the_way(derivation, id)
        {
            others.extend(Some(id).filter(|id| !others.contains(id)));
        } else {
            waiting.extend(terms[id].children().into_iter().rev());
        }
    }
    let name_all = |letter: &str, ids: Vec<NodeId>| -> Vec<(String, NodeId)> {
        let is_taken = |name: &str| terms.find_name(name).is_some();
        let is_alone = ids.len() == 1 && !is_taken(letter);
        let numbers = (1..).filter(|number| !is_taken(&format!("{letter}{number}")));
        numbers
            .zip(ids)
            .map(|(n, id)| (if is_alone { letter.to_owned() } else { numbered(letter, n) }, id))
            .collect()
    };
    [name_all("W", loops), name_all("S", others)].concat()
}

/// Whether the term is the redex itself, in the program's own copy.
fn is_on_the_way(derivation: &Derivation, id: NodeId) -> bool {
    derivation.terms.span(id) == derivation.terms.span(derivation.redex)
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
        rule if rule.is_test() && !terms.is_expression(*redex) => evaluation("B"),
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
        _ if given.is_empty() && !ended.is_empty() => format!("{ended} ends"),
        _ => given,
    };
    (subject, effect)
}
