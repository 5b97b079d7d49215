//! The one shape of every error and warning.

mod excerpt;
mod render;

pub use render::{Look, render_diagnostics};

use super::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    /// What to say under `span`.
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        let (message, label) = (message.into(), String::new());
        Self { severity: Severity::Error, message, span: None, label, related: Vec::new(), help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn at(self, span: Span, label: impl Into<String>) -> Self {
        Self { span: Some(span), label: label.into(), ..self }
    }

    /// Points at a second place too.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        Self { help: Some(text.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The candidate that `word` is most likely a slip for: one in another case, or a keystroke or two away.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing costs the product of the lengths.
    const LONGEST: usize = 64;
    let lower = word.to_lowercase();
    let slips_allowed = match word.chars().count() {
        0..=2 => 0,
        3..=6 => 1,
        7..=LONGEST => 2,
        _ => return None,
    };
    (candidates.into_iter())
        .filter(|candidate| *candidate != word && candidate.len() <= 4 * LONGEST)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(slips, _)| *slips <= slips_allowed)
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_misses_are_suggested() {
        let suggest = |word| did_you_mean(word, ["x", "count", "total"]);
        assert_eq!(["X", "cuont", "Totl"].map(suggest), [Some("x"), Some("count"), Some("total")]);
        assert_eq!(["y", "x", "cost"].map(suggest), [None; 3]);
    }
}
