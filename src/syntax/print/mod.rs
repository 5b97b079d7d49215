//! Terms back to text, in each language's own notation. What is printed whole parses back to the same term.

mod bracketed;
mod expression;
mod form;
mod notation;
mod pieces;
mod statement;
#[cfg(test)]
mod tests;
mod walk;

use pretty::Arena;

pub use self::notation::binary as spell_operator;
pub use self::pieces::Piece;
use self::walk::Walk;
use super::language::Language;
use super::term::{NodeId, Program, Terms};

/// Wide enough for any term, and far from overflowing.
const ONE_LINE: usize = usize::MAX / 2;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    terms: &'a Terms,
    language: Language,
    ascii: bool,
    is_whole: bool,
    width: usize,
    mark: Option<NodeId>,
    budget: Option<usize>,
    names: Option<&'a dyn Fn(NodeId) -> Option<String>>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, language: Language) -> Self {
        Self {
            terms,
            language,
            ascii: false,
            is_whole: false,
            width: ONE_LINE,
            mark: None,
            budget: None,
            names: None,
        }
    }

    pub fn ascii(self, ascii: bool) -> Self {
        Self { ascii, ..self }
    }

    /// Prints also what a rule file's `shown` leaves out.
    pub fn whole(self) -> Self {
        Self { is_whole: true, ..self }
    }

    /// Breaks lines to fit `width` columns where it can. Without a width, a term takes one line.
    pub fn width(self, width: usize) -> Self {
        Self { width: width.min(ONE_LINE), ..self }
    }

    /// Marks the first occurrence of a subterm. Unfolding a loop copies its body, and the first copy runs.
    pub fn mark(self, id: NodeId) -> Self {
        Self { mark: Some(id), ..self }
    }

    /// Prints about this many nodes, the marked one among them, and `…` for the rest.
    pub fn budget(self, nodes: usize) -> Self {
        Self { budget: Some(nodes), ..self }
    }

    /// Prints a name in place of each subterm that has one, unless the mark is inside it.
    pub fn names(self, names: &'a dyn Fn(NodeId) -> Option<String>) -> Self {
        Self { names: Some(names), ..self }
    }

    /// There is always at least one line.
    pub fn lines(&self, id: NodeId) -> Vec<Vec<Piece>> {
        let arena = Arena::new();
        pieces::lay_out(Walk::new(self, &arena).root(id), self.width)
    }

    pub fn text(&self, id: NodeId) -> String {
        pieces::join(&self.lines(id))
    }

    /// The whole program, with Expr4's declarations and MPL's `(program name …)`.
    pub fn program(&self, program: &Program) -> String {
        pieces::join(&self.program_lines(program))
    }

    /// Expr4's declarations alone, each on a line.
    pub fn declarations(&self, program: &Program) -> String {
        let arena = Arena::new();
        let mut walk = Walk::new(self, &arena);
        program
            .functions
            .iter()
            .map(|function| pieces::join(&pieces::lay_out(walk.function(function), self.width)) + "\n")
            .collect()
    }

    pub fn program_lines(&self, program: &Program) -> Vec<Vec<Piece>> {
        let arena = Arena::new();
        let mut walk = Walk::new(self, &arena);
        let mut whole = walk.nothing();
        for function in &program.functions {
            whole += walk.function(function) + walk.line();
        }
        whole += match program.title {
            Some(title) => walk.titled(title, program.root),
            None => walk.root(program.root),
        };
        let one_line = self.width == ONE_LINE;
        pieces::lay_out(if one_line { whole.group() } else { whole }, self.width)
    }
}
