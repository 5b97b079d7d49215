//! Comparing what is written in two places, whatever its brackets, spaces and spelling.

use regex::Regex;

use super::run::State;

pub fn captures<'a, const N: usize>(pattern: &Regex, text: &'a str) -> Option<[&'a str; N]> {
    let found = pattern.captures(text)?;
    Some(std::array::from_fn(|index| found.get(index + 1).map_or("", |part| part.as_str())))
}

pub fn tokens(text: &str) -> Vec<&str> {
    let all = regex!(r"[\w₀-₉]+|:=|[<>!=]=|&&|\|\||[^\s(){},;]").find_iter(text);
    all.map(|token| match token.as_str() {
        "·" => "*",
        "≠" => "!=",
        "≤" | "⇐" => "<=",
        "≥" => ">=",
        "∧" => "&&",
        "∨" => "||",
        other => other,
    })
    .collect()
}

/// Whether `shown` may stand for the term, or with `is_part` for a stretch of it. `…` and W₁ stand for anything.
pub fn abbreviates(shown: &str, term: &str, is_part: bool) -> bool {
    // A word that is cut short is no token of the term.
    let shown = regex!(r"[^\s()]*…$").replace(shown, " …");
    // Proc's `d in S` is `d; S` out of its block, and MPL's branches are blocks without saying so.
    let [shown, term] = [&*shown, term].map(tokens).map(|mut tokens| {
        tokens.retain(|token| !matches!(*token, "in" | "block"));
        tokens
    });
    let pieces: Vec<&[&str]> = shown.split(|token| regex!("…|^[WS][₀-₉]*$").is_match(token)).collect();
    let are_ends_right = term.starts_with(pieces[0]) && term.ends_with(pieces[pieces.len() - 1]);
    let mut rest = term.as_slice();
    let are_all_found = pieces.iter().all(|piece| {
        let found = (0..=rest.len()).find(|at| rest[*at..].starts_with(piece));
        found.map(|at| rest = &rest[at + piece.len()..]).is_some()
    });
    are_all_found && (is_part || are_ends_right && (pieces.len() > 1 || shown == term))
}

/// The statement that runs next and all after it: the term without the blocks and calls that it is inside of.
pub fn front(term: &str) -> Vec<&str> {
    tokens(&term[regex!(r"^(\(|\s|begin\b|scope\s|\w+: ⟦)*").find(term).unwrap().end()..])
}

pub fn bindings(text: &str) -> State {
    let all = regex!(r"(\w+) ↦ ([^\s,\])]+)").captures_iter(text);
    all.map(|found| (found[1].to_owned(), found[2].to_owned())).collect()
}

/// A value on the screen against one in the trace.
pub fn is_value(shown: &str, value: Option<&str>) -> bool {
    value.is_some_and(|value| match (shown, shown.split_once('…')) {
        (_, Some((start, end))) => value.starts_with(start) && value.ends_with(end),
        ("tt", _) => value == "true",
        ("ff", _) => value == "false",
        _ => shown == value,
    })
}

pub fn holds(value: &str, language: &str) -> bool {
    !matches!((value, language), ("false" | "F" | "und", _) | ("0", "l"))
}

/// A rule's name as JSON spells it.
pub fn rule_id(name: &str) -> String {
    name.replace('¹', "1")
        .replace('²', "2")
        .replace('³', "3")
        .replace('⁴', "4")
        .replace("ᵗᵗ", "-tt")
        .replace("ᶠᶠ", "-ff")
}
