//! Spells what was read from markup as whilst's text does.

use crate::syntax::text::numbered;

const TRANSFERS: [&str; 2] = [" read ", " wrote "];

/// `3  ⇛ ⟨S, σ⟩   [comp², write]  // wrote 3`. Any part may be empty.
pub fn row(number: &str, step: &str, reason: &str) -> String {
    let (rules, transfers) = reason.split_at(reason.rfind(']').map_or(0, |at| at + 1));
    let is_noted = !rules.is_empty() && TRANSFERS.iter().any(|verb| transfers.starts_with(verb));
    let note = |text: String, verb: &&str| text.replacen(verb, &format!("  //{verb}"), 1);
    let reason = if is_noted {
        rules.to_owned() + &TRANSFERS.iter().fold(transfers.into(), note)
    } else {
        reason.into()
    };
    let gap = if number.is_empty() { "" } else { "  " };
    format!("{number}{gap}{step}   {reason}").trim_end().into()
}

/// Whether it is the heading that stands between the program and its derivation.
pub fn is_heading(text: &str) -> bool {
    ["Derivation sequence", "Derivation tree"].contains(&text)
        || text.strip_prefix("Derivation of step ").is_some_and(|step| step.parse::<u64>().is_ok())
}

/// `1` gives `₁`, and `sos` gives `_sos`.
pub fn lowered(text: &str) -> String {
    match text.parse::<usize>() {
        Ok(number) if number.to_string() == text => numbered("", number),
        _ => format!("_{text}"),
    }
}

/// `2` gives `²` and `tt` gives `ᵗᵗ`. What has no such letters follows a `^`.
pub fn raised(text: &str) -> String {
    let shift =
        |sign| "0123456789tf*+".chars().zip("⁰¹²³⁴⁵⁶⁷⁸⁹ᵗᶠ*⁺".chars()).find(|it| it.0 == sign).map(|it| it.1);
    text.chars().map(shift).collect::<Option<_>>().unwrap_or_else(|| format!("^{text}"))
}
