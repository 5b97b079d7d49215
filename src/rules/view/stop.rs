//! A limit that a search has met, in words.

use crate::rules::heap::Excess;
use crate::rules::{Reason, Setup, Stop};

/// Why a search was given up, and the flag that lifts the limit if one does.
pub fn explain_stop(stop: Stop, setup: &Setup) -> (String, Option<&'static str>) {
    let (definition, limits) = (&setup.definition, setup.settings.limits);
    let clause = stop.clause.map(|clause| &definition.rules.clauses[clause as usize]);
    let name = match clause.map(|clause| (&clause.rule, clause.owner)) {
        Some((Some(rule), _)) => format!("the rule [{}]", rule.id),
        Some((None, owner)) if (owner as usize) < definition.grammar.forms.len() => {
            format!("the function {}", definition.grammar.spell_first_signature(owner))
        }
        _ => "the rule file".into(),
    };
    match stop.reason {
        Reason::TooDeep => {
            (format!("{name} leads to a derivation more than {} deep", limits.depth), Some("depth"))
        }
        Reason::TooFar => (
            format!("a premise of {name} passes through more than {} configurations", limits.depth),
            Some("depth"),
        ),
        Reason::TooLong => (
            format!("{name} is still being derived after the work that {} steps allow", limits.steps),
            Some("steps"),
        ),
        Reason::Excess(Excess::Size) => {
            (format!("{name} builds a term that has grown by more than {} nodes", limits.size), Some("size"))
        }
        Reason::Excess(Excess::Digits) => {
            (format!("{name} makes an integer of more than {} digits", limits.digits), Some("digits"))
        }
        Reason::Excess(Excess::Memory) => (
            format!("{name} meets the limit on memory, which is 512 MiB of terms or 2,000,000 open choices"),
            None,
        ),
        Reason::Excess(Excess::Primes) => {
            (format!("{name} meets the limit of 127 primes on a renamed binder"), None)
        }
        Reason::NeedsInput => (format!("{name} finds no input left to read"), None),
    }
}
