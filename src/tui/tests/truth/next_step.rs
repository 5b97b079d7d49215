//! Next step: its rules, its judgements, the names in them, and its sentence on the axiom.

use std::collections::HashMap;

use super::mark::Mark;
use super::reading::{abbreviates, captures, is_value, rule_id, tokens};
use super::{Scene, conditions};

/// The pane's rows, by what they are.
#[derive(Default)]
struct Parts {
    /// Axiom first.
    rules: Vec<String>,
    judgements: Vec<String>,
    is_cut: bool,
    conditions: Vec<String>,
    legend: String,
    meaning: String,
}

fn read(scene: &Scene) -> Parts {
    let mut parts = Parts::default();
    for (index, row) in scene.screen.pane("Next step").iter().enumerate() {
        let whole = row.text();
        let text = whole.trim();
        if let Some([rule]) = captures(regex!(r"^─+ (\S+)$"), text) {
            parts.rules.push(rule_id(rule));
        } else if let Some(rules) = text.strip_prefix("then by ") {
            parts.rules.extend(rules.split(", ").map(rule_id));
            parts.is_cut = true;
        } else if text == "…" && whole.starts_with(' ') {
            parts.rules.push(text.into());
        } else if let Some((axiom, rule)) = text.rsplit_once(' ').filter(|_| index == 0) {
            parts.judgements.push(axiom.trim().into());
            parts.rules.push(rule_id(rule));
        } else if text.starts_with('⟨') {
            parts.judgements.push(text.into());
        } else if text.starts_with('⇛') {
            parts.judgements.last_mut().unwrap().extend([" ", text]);
        } else if row.is_faint() && text.ends_with('.') {
            parts.meaning = text.into();
        } else if row.is_faint() {
            parts.legend.extend([" ", text]);
        } else if whole.starts_with(' ') {
            parts.conditions.last_mut().unwrap().extend([" ", text]);
        } else if !text.is_empty() {
            let apart = regex!(", ([σρ]′|the output)").replace_all(text, "\n$1");
            parts.conditions.extend(apart.lines().map(str::to_owned));
        }
    }
    parts
}

/// `names` holds what each name has meant so far in this run.
pub fn check(scene: &Scene, mark: &Mark, names: &mut HashMap<String, String>) {
    let parts = read(scene);
    let rules: Vec<&str> = scene.next().rules.iter().rev().map(String::as_str).collect();
    let named = regex!(r"\S*…").replace_all(&parts.rules.join(" "), "…").into_owned();
    scene.claim("list of rules", abbreviates(&named, &rules.join(" "), named.contains('…')), &named);
    scene.claim("list of rules", parts.rules[0] == scene.axiom(), &named);

    for (index, judgement) in parts.judgements.iter().enumerate() {
        check_judgement(scene, judgement, index + 1 == parts.judgements.len() && !parts.is_cut);
    }
    let is_primed = parts.judgements[0].contains('′');
    let is_defined = parts.conditions.iter().any(|condition| condition.contains('′'));
    // An expression's own lets are in its term, and the trace lists them with the state.
    let is_same = scene.now().state == scene.next().state || scene.language() == "expr4";
    let is_told = is_primed == is_defined || parts.judgements[0].ends_with('…');
    scene.claim("prime", is_told && (is_defined || is_same), &parts.judgements[0]);

    parts.conditions.iter().for_each(|condition| conditions::check(scene, mark, condition));
    if scene.axiom() == "skip" {
        let is_explained = parts.conditions.iter().any(|condition| condition.starts_with("this skip"));
        scene.claim("marked statement", is_explained != (mark.text == "skip"), &mark.text);
    }
    check_legend(scene, &parts.legend, names);
    check_meaning(scene, &parts);
}

fn check_judgement(scene: &Scene, judgement: &str, is_conclusion: bool) {
    let Some((left, right)) = judgement.split_once(" ⇛ ") else { scene.fail("no judgement", judgement) };
    let is_side = |side: &str, term: Option<&str>| {
        let shown = side.strip_prefix('⟨').map(|side| regex!(", [σρ][₀-₉′]*⟩$").replace(side, ""));
        match (shown, term) {
            (Some(shown), Some(term)) => abbreviates(&shown, term, !is_conclusion),
            (Some(_), None) => false,
            (None, _) if regex!("^σ′?$").is_match(side) => term.is_none() || !is_conclusion,
            (None, _) => is_value(side, scene.next().value.as_deref()),
        }
    };
    let is_true = is_side(left, Some(scene.term())) && is_side(right, scene.next().term.as_deref());
    scene.claim("judgement", is_true, judgement);
}

fn check_legend(scene: &Scene, legend: &str, names: &mut HashMap<String, String>) {
    for entry in regex!(",? ([WS][₀-₉]* is )").replace_all(legend, "\n$1").lines().skip(1) {
        let (name, meaning) = entry.split_once(" is ").unwrap();
        let source = |line: &str| scene.run.text.lines().nth(line.parse::<usize>().unwrap() - 1).unwrap();
        let is_there = if let Some([line, column]) = captures(regex!(r"^the loop at (\d+):(\d+)$"), meaning) {
            let rest: String = source(line).chars().skip(column.parse::<usize>().unwrap() - 1).collect();
            matches!(tokens(&rest)[0], "while" | "repeat" | "for")
        } else if let Some([line]) = captures(regex!(r"^the loop on line (\d+)$"), meaning) {
            regex!(r"\b(while|repeat|for)\b").find_iter(source(line)).count() == 1
        } else {
            let is_in =
                |line: &super::Line| abbreviates(meaning, line.term.as_deref().unwrap_or_default(), true);
            regex!("^(on line|lines) ").is_match(meaning) || is_in(scene.now()) || is_in(scene.next())
        };
        let earlier = names.entry(name.into()).or_insert_with(|| meaning.into());
        scene.claim("name", is_there && earlier == meaning, entry);
    }
}

fn check_meaning(scene: &Scene, parts: &Parts) {
    let (meaning, axiom) = (parts.meaning.as_str(), scene.axiom());
    if meaning.starts_with("The test") {
        scene.claim("meaning", meaning.starts_with("The test holds") == axiom.ends_with("tt"), meaning);
    } else if axiom == "op" && !meaning.is_empty() {
        let is_decided = regex!("^(false ∧|true ∨)").is_match(&parts.conditions[0]);
        let kind = if is_decided { "short circuit" } else { "meaning" };
        scene.claim(kind, is_decided == meaning.contains("left operand decides"), meaning);
    }
}

pub fn check_stuck(scene: &Scene) {
    let said = scene.screen.prose("Next step");
    let reason = scene.run.ending.reason.as_deref().unwrap();
    scene.claim("reason for sticking", said.starts_with(&format!("Stuck: {reason}.")), &said);
    if let Some([divisor]) = captures(regex!(r"^division by zero in \S+ (?:/|%|div|mod) (\w+)$"), reason) {
        scene.claim_value("reason for sticking", divisor, "0");
        if scene.term().contains(&format!("{divisor} != 0 && ")) {
            scene.claim("advice", said.contains("evaluates both operands"), &said);
        }
    }
}
