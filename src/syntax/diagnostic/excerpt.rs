//! The lines that a diagnostic points at, cut to a window and made safe to show.

use std::ops::Range;

use super::render::Look;
use crate::syntax::source::Source;
use crate::syntax::term::Span;

/// Lines up to this many characters are shown whole.
const LONGEST_LINE: usize = 100;
const LONGEST_MARK: usize = 40;
const MARGIN: usize = 20;

pub struct Excerpt {
    /// Lines that hold no mark are left empty, so that the others keep their numbers.
    pub text: String,
    /// Where each span is in `text`, in the order they were given.
    pub marks: Vec<Range<usize>>,
}

impl Excerpt {
    pub fn new(source: &Source, spans: &[Span], look: Look) -> Self {
        let marks: Vec<_> = spans.iter().map(|span| first_line_of(source, *span)).collect();
        let mut lines: Vec<_> = marks.iter().map(|mark| source.line_of(mark.start)).collect();
        lines.sort_unstable();
        lines.dedup();
        let mut excerpt = Self { text: String::new(), marks: vec![0..0; marks.len()] };
        let mut reached = 1;
        for line in lines {
            excerpt.text.push_str(&"\n".repeat(line - reached));
            excerpt.add_line(source, source.line_span(line).range(), &marks, look);
            reached = line;
        }
        excerpt
    }

    fn add_line(&mut self, source: &Source, line: Range<usize>, marks: &[Range<usize>], look: Look) {
        let text = &source.text[line.clone()];
        let is_long = text.chars().nth(LONGEST_LINE).is_some();
        let here = marks.iter().filter(|mark| (line.start..=line.end).contains(&mark.start));
        let windows: Vec<_> = here.map(|mark| window(&source.text, mark)).collect();
        let mut is_cutting = false;
        // The space after the line gives a mark at its end something to stand under.
        for (offset, character) in text.char_indices().chain([(text.len(), ' ')]) {
            let byte = line.start + offset;
            if is_long && !windows.iter().any(|window| window.contains(&byte)) {
                if !std::mem::replace(&mut is_cutting, true) && byte < line.end {
                    self.text.push_str(&look.show("…"));
                }
                continue;
            }
            is_cutting = false;
            let start = self.text.len();
            match character {
                '\t' => self.text.push('\t'),
                _ => self.text.push_str(&look.show(character.encode_utf8(&mut [0; 4]))),
            }
            for (mark, shown) in marks.iter().zip(&mut self.marks) {
                if mark.start == byte {
                    *shown = start..self.text.len();
                } else if mark.contains(&byte) {
                    shown.end = self.text.len();
                }
            }
        }
    }
}

/// The part of `span` that is on its first line, on whole characters.
fn first_line_of(source: &Source, span: Span) -> Range<usize> {
    let line = source.line_span(source.line_of(span.start as usize));
    let on_line = |byte: u32| source.text.floor_char_boundary(byte.min(line.end) as usize);
    on_line(span.start)..on_line(span.end.max(span.start))
}

fn window(text: &str, mark: &Range<usize>) -> Range<usize> {
    let start = text[..mark.start].char_indices().nth_back(MARGIN).map_or(0, |(at, _)| at);
    let length = text[mark.clone()].chars().take(LONGEST_MARK).count() + MARGIN;
    let end = text[mark.start..].char_indices().nth(length).map_or(text.len() + 1, |(at, _)| mark.start + at);
    start..end
}
