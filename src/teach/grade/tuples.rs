//! States that are written as their values alone, as `s_{3,1}`, `s₃₁` or `[3, 1]`.

use super::Exercise;
use super::answer::key;
use super::answer::text::{UNBOUND, group, inside, is_state_name};
use super::compare::constant;
use crate::syntax::scan_word;

/// Of so many variables every order is tried.
const MOST_PERMUTED: usize = 3;

/// The values that the text starts with, and its length that far.
pub fn values(text: &str, count: usize) -> Option<(Vec<String>, usize)> {
    let name = scan_word(text).unwrap_or_default();
    let list = group(&text[name.len()..]).filter(|_| name.is_empty() || name.ends_with('_'));
    let values: Vec<String> = match list {
        Some(list) => inside(list).split(',').map(|value| value.trim().into()).collect(),
        None if count == 1 && constant(text).is_some() => return Some((vec![text.into()], text.len())),
        // One digit only numbers a state.
        None if count > 1 && is_state_name(name) => {
            key(name).chars().filter(char::is_ascii_digit).map(String::from).collect()
        }
        None => return None,
    };
    let is_value = |value: &String| constant(value).is_some() || UNBOUND.contains(&value.as_str());
    (values.len() == count && values.iter().all(is_value))
        .then(|| (values, name.len() + list.map_or(0, str::len)))
}

/// The orders in which the variables may be meant, the likeliest first.
pub fn orders(exercise: &Exercise) -> Vec<Vec<String>> {
    let met = exercise.variables();
    let mut sorted = met.clone();
    sorted.sort();
    let mut orders = vec![sorted, met];
    if orders[0].len() <= MOST_PERMUTED {
        for turn in 0..orders[0].len() {
            let mut order = orders[0].clone();
            order.rotate_left(turn);
            orders.extend([order.iter().rev().cloned().collect(), order]);
        }
    }
    let firsts = orders.iter().enumerate().filter(|(at, order)| !orders[..*at].contains(order));
    firsts.map(|(_, order)| order.clone()).collect()
}
