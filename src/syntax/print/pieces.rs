//! A laid-out document as lines of classified text.

use pretty::{Arena, DocBuilder, Render, RenderAnnotated};

use crate::syntax::class::Class;

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a, Tag>, Tag>;

#[derive(Clone, Copy)]
pub(super) enum Tag {
    Class(Class),
    Marked,
}

/// A run of text in one style. Spaces count as punctuation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: String,
    pub class: Class,
    pub marked: bool,
}

pub(super) fn lay_out(doc: Doc<'_>, width: usize) -> Vec<Vec<Piece>> {
    let mut page = Page::default();
    // A page takes any text, and the printer builds no document that can fail.
    let _ = doc.render_raw(width, &mut page);
    page.lines.push(page.line);
    page.lines
}

pub(super) fn join(lines: &[Vec<Piece>]) -> String {
    let text_of = |line: &Vec<Piece>| line.iter().map(|piece| piece.text.as_str()).collect::<String>();
    lines.iter().map(text_of).collect::<Vec<_>>().join("\n")
}

#[derive(Default)]
struct Page {
    lines: Vec<Vec<Piece>>,
    line: Vec<Piece>,
    /// Never more than the mark and one class.
    open: Vec<Tag>,
}

impl Page {
    fn add(&mut self, text: &str) {
        let class = match self.open.last() {
            Some(Tag::Class(class)) => *class,
            _ => Class::Punctuation,
        };
        let is_indent = text.starts_with(' ') && self.line.iter().all(|piece| piece.text.trim().is_empty());
        let marked = matches!(self.open.first(), Some(Tag::Marked)) && !is_indent;
        match self.line.last_mut() {
            Some(last) if last.class == class && last.marked == marked => last.text.push_str(text),
            _ => self.line.push(Piece { text: text.into(), class, marked }),
        }
    }
}

impl Render for Page {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        match text {
            "\n" => self.lines.push(std::mem::take(&mut self.line)),
            _ => self.add(text),
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Self::Error {}
}

impl RenderAnnotated<'_, Tag> for Page {
    fn push_annotation(&mut self, tag: &Tag) -> Result<(), ()> {
        self.open.push(*tag);
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.open.pop();
        Ok(())
    }
}
