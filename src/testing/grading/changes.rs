//! Changes one value, term or rule name in a derivation, before it is exported.

use std::rc::Rc;
use std::sync::Arc;

use super::Dice;
use crate::render::{Format, Proof, Row};
use crate::run::{Formula, Part, Schema, StateView};
use crate::syntax::term::NodeId;

/// No run makes this of a small value.
fn other_value(value: &str) -> Option<String> {
    value.parse::<i64>().ok().map(|value| (value % 1_000 + 70_001).to_string())
}

fn in_state(state: &mut StateView, dice: &mut Dice) -> Option<()> {
    let place = dice.below(state.bindings.len().max(1));
    let (_, value) = state.bindings.get_mut(place)?;
    *value = other_value(value)?;
    Some(())
}

/// Puts a part of the term in its place.
fn other_term(term: NodeId, formula: &Formula, dice: &mut Dice) -> Option<NodeId> {
    let bare = |term| formula.printer().text(term).replace(['(', ')', '{', '}', ' '], "");
    let is_alike = |part: &NodeId| formula.terms.is_expression(*part) == formula.terms.is_expression(term);
    let parts: Vec<_> =
        formula.terms.subterms(term).filter(|part| is_alike(part) && bare(*part) != bare(term)).collect();
    dice.pick(&parts).copied()
}

fn in_formula(formula: &mut Formula, keeps_terms: bool, dice: &mut Dice) -> Option<()> {
    let places: Vec<_> = (0..formula.parts.len())
        .filter(|at| !matches!(formula.parts[*at], Part::Symbols(_) | Part::Arrow(_)))
        .collect();
    let (place, whole) = (*dice.pick(&places)?, formula.clone());
    match &mut formula.parts[place] {
        Part::State(state) => in_state(Rc::make_mut(state), dice)?,
        Part::Value(value) => *value = other_value(value)?,
        Part::Term(term) if !keeps_terms => *term = other_term(*term, &whole, dice)?,
        _ => return None,
    }
    Some(())
}

/// One that is used nowhere in the step, under this name or the like of it.
fn other_rule(used: &[Arc<Schema>], all: &[Arc<Schema>], dice: &mut Dice) -> Option<Arc<Schema>> {
    let stem = |rule: &Schema| {
        rule.id.to_lowercase().chars().filter(char::is_ascii_alphabetic).take(3).collect::<String>()
    };
    let is_akin = |rule: &Schema| {
        used.iter().any(|it| {
            it.id == rule.id || it.name == rule.name || stem(it) == stem(rule) && it.id.len() != rule.id.len()
        })
    };
    let others: Vec<_> = all.iter().filter(|rule| !is_akin(rule) && !rule.name.contains(' ')).collect();
    dice.pick(&others).map(|rule| Arc::clone(rule))
}

/// Gives the step that it has changed.
pub fn in_rows(
    rows: &mut [Row],
    rules: &[Arc<Schema>],
    format: Format,
    is_free: bool,
    dice: &mut Dice,
) -> Option<u64> {
    let row = &mut rows[dice.below(rows.len())];
    match dice.below(3) {
        0 if !row.rules.is_empty() && !is_free => {
            let place = dice.below(row.rules.len());
            row.rules[place] = other_rule(&row.rules, rules, dice)?;
        }
        1 if format == Format::Json && !is_free => {
            row.shown.term = Some(other_term(row.shown.term?, &row.shown.formula, dice)?)
        }
        _ if format == Format::Json => in_state(&mut row.state, dice)?,
        _ => in_formula(&mut row.shown.formula, is_free, dice)?,
    }
    Some(row.step)
}

/// Says whether it found something to change.
pub fn in_proof(
    proof: &mut Proof,
    rules: &[Arc<Schema>],
    format: Format,
    is_free: bool,
    dice: &mut Dice,
) -> bool {
    // A lone axiom with another term in it may be that of another step.
    let (place, keeps_terms) = (dice.below(proof.claims.len()), is_free || proof.claims.len() == 1);
    let claim = &mut proof.claims[place];
    let changed = match dice.below(4) {
        0 if claim.rule.is_some() && !is_free => {
            other_rule(claim.rule.as_slice(), rules, dice).map(|rule| claim.rule = Some(rule))
        }
        1 if !claim.conditions.is_empty() => in_formula(&mut claim.conditions[0], false, dice),
        _ if format == Format::Json => in_state(Rc::make_mut(&mut claim.before), dice),
        _ => in_formula(&mut claim.judgement, keeps_terms, dice),
    };
    changed.is_some()
}

/// Changes one digit of a plain trace, or leaves out one of its rows.
pub fn in_text(trace: &str, dice: &mut Dice) -> Option<String> {
    let mut rows: Vec<_> = trace.lines().map(String::from).collect();
    let step = dice.below(rows.len());
    let row = &rows[step];
    let start = row.len() - row.trim_start().trim_start_matches(char::is_numeric).len();
    let end = row.rfind("   [").filter(|_| step > 0).unwrap_or(row.len());
    let digits: Vec<_> = (start..end).filter(|at| row.as_bytes()[*at].is_ascii_digit()).collect();
    if step > 0 && step + 1 < rows.len() && dice.below(4) == 0 {
        rows.remove(step);
    } else {
        let at = *dice.pick(&digits)?;
        let other = (row.as_bytes()[at] - b'0' + 1) % 10;
        rows[step].replace_range(at..=at, &other.to_string());
    }
    Some(rows.join("\n"))
}
