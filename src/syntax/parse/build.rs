//! Builds terms as a grammar recognises them.

use super::calls::Procedures;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::lex::{normal_name, quoted_text};
use crate::syntax::limits::{MAX_NESTING, MOST_ERRORS};
use crate::syntax::source::Source;
use crate::syntax::term::{BinaryOp, Function, Name, Node, NodeId, Span, Terms, UnaryOp};
use crate::syntax::text::printable;
use crate::syntax::value::Value;

/// A term, and its extent with any brackets around it.
#[derive(Clone, Copy, Debug)]
pub struct Built {
    pub id: NodeId,
    pub extent: Span,
}

pub struct Builder<'a> {
    pub source: &'a Source,
    language: Language,
    pub terms: Terms,
    pub functions: Vec<Function>,
    pub procedures: Procedures,
    pub title: Option<Name>,
    pub errors: Vec<Diagnostic>,
    pub too_deep: Option<Span>,
    nesting: usize,
}

impl<'a> Builder<'a> {
    pub fn new(source: &'a Source, language: Language) -> Self {
        Self {
            source,
            language,
            functions: Vec::new(),
            procedures: Procedures::default(),
            title: None,
            terms: Terms::default(),
            errors: Vec::new(),
            too_deep: None,
            nesting: 0,
        }
    }

    pub fn add(&mut self, node: Node, span: Span) -> Built {
        Built { id: self.terms.add(node, span), extent: span }
    }

    /// Stands where an error has been reported. It swallows the expression around it, so no other follows.
    pub fn hole(&mut self, span: Span) -> Built {
        self.add(Node::Empty, span)
    }

    pub fn name(&mut self, span: Span) -> Name {
        self.terms.intern(&normal_name(self.source.slice(span)))
    }

    pub fn numeral(&mut self, span: Span) -> Built {
        // The signs of `x++` and `x--` stand for its 1.
        let numeral = self.source.slice(span);
        let numeral = if numeral.starts_with(['+', '-', '−', '–']) { "1" } else { numeral };
        self.add(Value::from_numeral(numeral).map_or(Node::Empty, Node::Const), span)
    }

    /// Control characters become escapes here, so that no output or export meets one.
    pub fn text(&mut self, span: Span) -> Built {
        let text = printable(quoted_text(self.source.slice(span)).unwrap_or_default());
        self.add(Node::Const(Value::Text(text.into_owned().into())), span)
    }

    /// `print a, b` is two writes. The first starts at the `keyword`.
    pub fn writes(&mut self, items: Vec<Built>, keyword: Span, whole: Span) -> Built {
        let mut start = Some(keyword);
        let mut write = |item: Built| {
            self.add(Node::Write(item.id), start.take().unwrap_or(item.extent).join(item.extent))
        };
        let writes = items.into_iter().map(&mut write).collect();
        self.sequence(writes, whole)
    }

    /// `true` or `false`, as the language has them.
    pub fn truth(&mut self, truth: bool, span: Span) -> Built {
        let value = match self.language {
            Language::L => Value::Small(truth.into()),
            Language::Mpl1 | Language::Mpl2 if !truth => Value::Und,
            _ => Value::Truth(truth),
        };
        self.add(Node::Const(value), span)
    }

    pub fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    pub fn unary(&mut self, op: UnaryOp, operand: Built, span: Span) -> Built {
        let negative = (op == UnaryOp::Negate && matches!(self.terms[operand.id], Node::Const(_)))
            .then(|| Value::from_numeral(&format!("-{}", self.source.slice(operand.extent))));
        match negative.flatten() {
            Some(value) => self.add(Node::Const(value), span),
            None if self.is_hole(operand) => self.hole(span),
            None => self.add(Node::Unary(op, operand.id), span),
        }
    }

    pub fn binary(&mut self, left: Built, op: BinaryOp, right: Built) -> Built {
        let span = left.extent.join(right.extent);
        if self.is_hole(left) || self.is_hole(right) {
            return self.hole(span);
        }
        if let Node::Binary(first, _, middle) = self.terms[left.id]
            && first.is_comparison()
            && op.is_comparison()
            && left.extent == self.terms.span(left.id)
        {
            self.report(self.chained_comparison(left, middle, right));
            return self.hole(span);
        }
        self.add(Node::Binary(op, left.id, right.id), span)
    }

    /// Joins statements with `;`, grouping to the right.
    pub fn sequence(&mut self, statements: Vec<Built>, span: Span) -> Built {
        let join = |rest: Built, first: Built| {
            self.add(Node::Seq(first.id, rest.id), first.extent.join(rest.extent))
        };
        statements.into_iter().rev().reduce(join).unwrap_or_else(|| self.hole(span))
    }

    /// Counts one more level of recursion, if there is room. [`Builder::leave`] gives it back.
    pub fn enter(&mut self, span: Span) -> bool {
        if self.nesting >= MAX_NESTING {
            self.too_deep.get_or_insert(span);
        }
        self.nesting += 1;
        self.too_deep.is_none()
    }

    pub fn leave(&mut self) {
        self.nesting = self.nesting.saturating_sub(1);
    }

    fn is_hole(&self, built: Built) -> bool {
        self.terms[built.id] == Node::Empty
    }

    fn chained_comparison(&self, left: Built, middle: NodeId, right: Built) -> Diagnostic {
        const LONGEST_QUOTED: usize = 30;
        let middle = self.terms.span(middle);
        let [first, second] = [left.extent, middle.join(right.extent)].map(|span| self.source.slice(span));
        let can_quote = middle.end == left.extent.end
            && [first, second].iter().all(|text| text.len() <= LONGEST_QUOTED && !text.contains('\n'));
        let mended = if can_quote { format!("{first} && {second}") } else { "a < b && b < c".into() };
        Diagnostic::error("comparisons cannot be chained")
            .at(left.extent.join(right.extent), "this is two comparisons in one")
            .help(format!("join them with \"and\", as in `{mended}`"))
    }
}
