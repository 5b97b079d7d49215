//! Diagnostics as text for a terminal.

use std::borrow::Cow;

use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};

use super::excerpt::Excerpt;
use super::{Diagnostic, Severity};
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::source::Source;
use crate::syntax::term::Span;
use crate::syntax::text::{counted, printable, to_ascii};

const MOST_SHOWN: usize = 5;
/// Stands for the file in ariadne's output. No shown text holds a control character.
const FILE_MARK: &str = "\u{1}";
/// ariadne's greys come from the 256-colour palette. These follow the terminal's own theme.
const RECOLOURING: [(&str, &str); 3] =
    [("\x1b[38;5;246m", "\x1b[2m"), ("\x1b[38;5;240m", "\x1b[2m"), ("\x1b[38;5;249m", "\x1b[39m")];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    pub color: bool,
    pub ascii: bool,
}

impl Look {
    /// The text in the characters that may be used.
    pub fn spell(self, text: &str) -> Cow<'_, str> {
        if self.ascii { to_ascii(text) } else { text.into() }
    }

    pub(super) fn show(self, text: &str) -> String {
        self.spell(&printable(text)).into_owned()
    }

    fn heading(self, word: &str, color: Color, text: &str) -> String {
        use ariadne::Fmt;
        format!("{} {}\n", format!("{word}:").fg(self.color.then_some(color)), self.show(text))
    }
}

/// The first few diagnostics, errors before warnings, and a count of the rest. Every line ends in `\n`.
pub fn render_diagnostics(diagnostics: &[Diagnostic], source: &Source, look: Look) -> String {
    let mut ordered: Vec<_> = diagnostics.iter().collect();
    ordered.sort_by_key(|diagnostic| diagnostic.severity);
    let (shown, rest) = ordered.split_at(ordered.len().min(MOST_SHOWN));
    let mut parts: Vec<_> = shown.iter().map(|diagnostic| render(diagnostic, source, look)).collect();
    if let Some(next) = rest.first() {
        let errors = rest.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let (count, noun) =
            if next.is_error() { (errors, "more error") } else { (rest.len(), "more warning") };
        // The search gives up after `MOST_ERRORS`, of which many may have been dropped as echoes.
        let bound = if count >= MOST_ERRORS / 10 { "at least " } else { "" };
        parts.push(format!("and {bound}{}\n", counted(count, noun)));
    }
    parts.join("\n")
}

fn render(diagnostic: &Diagnostic, source: &Source, look: Look) -> String {
    let (word, color) = match diagnostic.severity {
        Severity::Error => ("error", Color::Red),
        Severity::Warning => ("warning", Color::Yellow),
    };
    let mut text = look.heading(word, color, &diagnostic.message);
    if let Some(span) = diagnostic.span {
        text += &snippet(diagnostic, span, color, source, look);
    }
    if let Some(help) = &diagnostic.help {
        text += &look.heading("  help", Color::Cyan, help);
    }
    text
}

fn snippet(diagnostic: &Diagnostic, span: Span, color: Color, source: &Source, look: Look) -> String {
    let related = diagnostic.related.iter().map(|(span, label)| (*span, label.as_str(), Color::Cyan));
    let label = if diagnostic.label.is_empty() { "here" } else { &diagnostic.label };
    let mut labels: Vec<_> = related.chain([(span, label, color)]).collect();
    labels.sort_by_key(|(span, ..)| span.start);
    let spans: Vec<_> = labels.iter().map(|(span, ..)| *span).collect();
    let Excerpt { text, marks } = Excerpt::new(source, &spans, look);

    let config = Config::new()
        .with_index_type(IndexType::Byte)
        .with_color(look.color)
        .with_char_set(if look.ascii { CharSet::Ascii } else { CharSet::Unicode });
    let labels = labels.iter().zip(marks).map(|((_, label, color), mark)| {
        Label::new((FILE_MARK, mark)).with_message(look.show(label)).with_color(*color)
    });
    let report = Report::build(ReportKind::Error, (FILE_MARK, 0..0)).with_config(config).with_labels(labels);
    let lines = ariadne::Source::from(text);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write((FILE_MARK, lines), &mut drawn);

    let mut snippet = String::new();
    // ariadne's own heading is left out, and its column would be that of the window.
    for line in String::from_utf8_lossy(&drawn).lines().skip(1) {
        match line.split_once(FILE_MARK) {
            Some((before, after)) => {
                let after = after.trim_start_matches(|part: char| part == ':' || part.is_ascii_digit());
                snippet.extend([before, &look.show(&location(source, span)), after]);
            }
            None => snippet.push_str(line.trim_end()),
        }
        snippet.push('\n');
    }
    RECOLOURING.iter().fold(snippet, |snippet, (grey, themed)| snippet.replace(grey, themed))
}

fn location(source: &Source, span: Span) -> String {
    let line = source.line_of(span.start as usize);
    let before = Span { end: span.start, ..source.line_span(line) };
    format!("{}:{line}:{}", source.name, source.slice(before).chars().count() + 1)
}
