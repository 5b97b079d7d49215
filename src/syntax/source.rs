//! The text of a program, and where its lines are.

use super::term::Span;
use super::text::quoted;

pub const MAX_SOURCE_BYTES: usize = 4 * 1024 * 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The variables that get a value from outside the text, and so are not keywords in it.
    pub given_names: Vec<String>,
    line_starts: Vec<u32>,
}

impl Source {
    /// Every line end becomes `\n`, and characters of no width are dropped: a program means what it shows.
    pub fn new(name: impl Into<String>, text: impl AsRef<str>) -> Self {
        let text: String = (text.as_ref().replace("\r\n", "\n").chars())
            .filter(|character| !is_invisible(*character))
            .map(|character| if is_line_end(character) { '\n' } else { character })
            .collect();
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1).filter(|start| *start < text.len());
        let line_starts = std::iter::once(0).chain(after_breaks).map(|start| start as u32).collect();
        Self { name: name.into(), text, given_names: Vec::new(), line_starts }
    }

    /// The line that holds `byte`, counting from 1.
    pub fn line_of(&self, byte: usize) -> usize {
        self.line_starts.partition_point(|start| *start as usize <= byte)
    }

    pub fn lacks_a_program(&self) -> super::Diagnostic {
        let why = if self.text.trim().is_empty() { "it is empty" } else { "it holds only comments" };
        super::Diagnostic::error(format!("there is no program in {}: {why}", self.name))
    }

    /// A final line break starts no new line.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// A line without its line break. One past the end is empty.
    pub fn line_span(&self, line: usize) -> Span {
        let start_of =
            |index: usize| self.line_starts.get(index).map_or(self.text.len(), |start| *start as usize);
        let (start, next) = (start_of(line.saturating_sub(1)), start_of(line.max(1)));
        Span::new(start..next - usize::from(self.text[start..next].ends_with('\n')))
    }

    /// The text at `span`, or nothing if the span is not of this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Whether the text at `span` is one of these words, in any case.
    pub fn is_word(&self, span: Span, words: &[&str]) -> bool {
        words.iter().any(|word| self.slice(span).eq_ignore_ascii_case(word))
    }

    /// The text at `span`, ready to stand in a message.
    pub fn quote(&self, span: Span) -> String {
        quoted(self.slice(span))
    }
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}')
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_found_whatever_ends_them() {
        let source = Source::new("", "\u{FEFF}a\r\nb\u{200B}c\r\rd\n");
        let lines: Vec<_> = (1..=5).map(|line| source.slice(source.line_span(line))).collect();
        assert_eq!(lines, ["a", "bc", "", "d", ""]);
        assert_eq!(source.line_count(), 4);
        assert_eq!([0, 1, 2, 5, 6, 99].map(|byte| source.line_of(byte)), [1, 1, 2, 3, 4, 4]);
    }
}
