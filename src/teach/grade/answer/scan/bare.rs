//! Configurations and results that have no brackets of their own.

use super::{FORM, Scanner, Seen};
use crate::syntax::scan_word;
use crate::syntax::text::quoted;
use crate::teach::grade::answer::notation::SHAFT;
use crate::teach::grade::answer::text::{
    ANGLE_CLOSERS, ANGLE_OPENERS, find_outside, first_line, group, is_dots, is_state_name, skip_blanks,
    state_length,
};
use crate::teach::grade::answer::{definitions, extent, labels};

const ENDINGS: [&str; 7] = ["stuck", "loops", "forever", "diverges", "etc", "error", "undefined"];

impl Scanner<'_> {
    /// The length of a configuration that has no brackets of its own. Only an arrow beside it shows that it is one.
    pub(super) fn bare_configuration(&mut self) -> Option<usize> {
        let (notation, rest) = (self.notation, self.rest);
        let is_angled = rest.starts_with(ANGLE_OPENERS);
        let is_restating = rest.starts_with('=') && notation.parts_at_equals();
        if is_restating
            || !self.awaits_entry() && (self.follows_entry() || self.seen == Seen::Step)
            || is_angled && notation.is_bracketed
        {
            return None;
        }
        let (stretch, is_before_arrow) = extent::stretch(rest, notation);
        self.looked_at += stretch.len();
        let text = extent::without_remarks(stretch, notation);
        let is_label = group(text).is_some_and(|it| {
            notation.rules.is_naming(it)
                && (it.starts_with('[') || it.len() < text.len() && notation.is_bracketed)
        });
        let is_beside_arrow = self.awaits_entry() || is_before_arrow || self.next.number == Some(0);
        let is_prose = text.ends_with(':') || has_prose_before_brackets(text);
        let is_lone_word = scan_word(text) == Some(text);
        let is_one = match notation.is_bracketed {
            _ if text.is_empty() || !is_beside_arrow || is_label || is_prose || is_dots(text) => false,
            _ if ENDINGS.contains(&text) && notation.is_built_in => false,
            true if !self.awaits_entry() && is_lone_word => {
                self.answer.definitions.get(text).is_some() || text.starts_with('γ')
            }
            true => {
                extent::is_bare_pair(text, notation)
                    && (!text.ends_with(ANGLE_CLOSERS) || text.contains(ANGLE_OPENERS))
                    || self.awaits_entry()
                        && !notation.is_built_in
                        && !text.starts_with(['[', '{'])
                        && find_outside(text, &[" = ", "⟨", "<"]).is_none()
                        && !notation.rules.is_naming(text)
            }
            false => true,
        };
        is_one.then_some(text.len())
    }

    /// The length of a value or a state's name that stands after an arrow.
    pub(super) fn bare_result(&self) -> Option<usize> {
        let unsigned = self.rest.strip_prefix(['-', '−']).unwrap_or(self.rest);
        let after = unsigned.trim_start_matches(|it: char| it.is_ascii_digit());
        let word = scan_word(self.rest);
        let length = match word {
            _ if !self.awaits_entry() => return None,
            None if self.rest.starts_with('∅') => return state_length(self.rest),
            None if self.rest.starts_with('“') => {
                return Some(self.rest.split_inclusive('”').next()?.len());
            }
            None => return (after.len() < unsigned.len()).then_some(self.rest.len() - after.len()),
            Some(word) if labels::is_filler(word) || labels::is_reason(word) || ENDINGS.contains(&word) => {
                return None;
            }
            Some(word) => word.len(),
        };
        let after = skip_blanks(&self.rest[length..]);
        let token = self.rest.split_whitespace().next().unwrap_or_default().trim_matches(SHAFT);
        let is_name = word.is_some_and(|it| {
            !is_state_name(it)
                && self.answer.definitions.get(it).is_none()
                && (self.notation.rules.knows(it) || self.notation.rules.knows(token))
        });
        (!is_name && !after.starts_with(ANGLE_OPENERS)).then(|| state_length(self.rest))?
    }

    /// In `⇒ σ₂ = σ₁[x ↦ 1]` the name is defined and used at once.
    pub(super) fn bare(&mut self, length: usize) -> Result<(), String> {
        let line = first_line(self.rest);
        if skip_blanks(&self.rest[length..]).starts_with([',', ';', ':'])
            && line.contains(":=")
            && !line.contains("where")
        {
            return Err(format!("{} lacks its opening bracket; {FORM}", quoted(line)));
        }
        let Some((name, body)) = definitions::head(self.rest, self.notation) else {
            self.entry(length);
            return Ok(());
        };
        self.go_to(body);
        if let Some(length) = extent::angled(self.rest, self.notation).or_else(|| state_length(self.rest)) {
            self.answer.definitions.add(name, &self.rest[..length], self.line);
            self.entry(length);
        }
        Ok(())
    }
}

/// As in "We show that ⟨S, s⟩" or "Claim: S / s".
fn has_prose_before_brackets(text: &str) -> bool {
    let end = text.find(|it: char| !it.is_alphabetic() && !" ,.'".contains(it)).unwrap_or(text.len());
    let (words, rest) = text.split_at(end);
    let is_capitalised =
        words.starts_with(char::is_uppercase) && words.chars().nth(1).is_some_and(char::is_lowercase);
    let is_before_pair = words.ends_with(' ')
        && (rest.starts_with(ANGLE_OPENERS) && text.ends_with(ANGLE_CLOSERS) && !rest.starts_with("< ")
            || rest.starts_with('⟨'))
        && !words.contains(',');
    !words.trim().is_empty() && (is_before_pair || is_capitalised && rest.starts_with(": "))
}
