//! The vertical syntax to a program. Each tag fixes what follows it, so it needs no grammar.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::lex::{Kind, comment_length, normal_name, scan_token};
use crate::syntax::limits::check_depth;
use crate::syntax::source::Source;
use crate::syntax::term::{Name, Node, NodeId, Program, Span, Terms};
use crate::syntax::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Statement,
    Expression,
}

use Part::{Expression, Statement};

/// A node whose subterms are still being read.
struct Open {
    node: Node,
    parts: &'static [Part],
    done: usize,
    span: Span,
}

struct Reader<'a> {
    source: &'a Source,
    at: usize,
    last: Span,
    terms: Terms,
}

type Read<T> = Result<T, Box<Diagnostic>>;

pub fn read(source: &Source) -> Read<Program> {
    let mut reader = Reader { source, at: 0, last: Span::default(), terms: Terms::default() };
    if reader.word().is_none() {
        return Err(source.lacks_a_program().into());
    }
    reader.at = 0;
    let root = reader.statement()?;
    if let Some(extra) = reader.word() {
        let error = Diagnostic::error("there is more after the end of the program")
            .at(extra, "the program was complete before this");
        return Err(error.help("two statements are joined by a `;` before the first of them").into());
    }
    if let Some(refusal) = check_depth(&reader.terms, root) {
        return Err(refusal.into());
    }
    Ok(Program::bare(Language::L, reader.terms, root))
}

impl Reader<'_> {
    fn statement(&mut self) -> Read<NodeId> {
        let blank = self.terms.add(Node::Empty, Span::default());
        let mut waiting = Vec::new();
        let mut open = self.tag(Statement, blank)?;
        loop {
            if let Some(part) = open.parts.get(open.done) {
                let inner = self.tag(*part, blank)?;
                waiting.push(std::mem::replace(&mut open, inner));
                continue;
            }
            let id = self.terms.add(open.node, open.span.join(self.last));
            let Some(outer) = waiting.pop() else { return Ok(id) };
            open = outer;
            *open.node.children_mut()[open.done] = id;
            open.done += 1;
        }
    }

    fn tag(&mut self, part: Part, blank: NodeId) -> Read<Open> {
        let wanted = match part {
            Statement => "a statement, which starts with one of `s = r w ; i l`",
            Expression => "an expression, which starts with `!`, `x` or `@`",
        };
        let span = self.word().ok_or_else(|| self.cut_short(wanted))?;
        let word = self.source.slice(span);
        let joined = Span { start: span.start + 1, ..span };
        let (node, parts): (Node, &[Part]) = match (part, word.as_bytes()) {
            (Statement, b"s") => (Node::Skip, &[]),
            (Statement, b"w") => (Node::Write(blank), &[Expression]),
            (Statement, b";") => (Node::Seq(blank, blank), &[Statement, Statement]),
            (Statement, b"i") => {
                (Node::If { test: blank, yes: blank, no: blank }, &[Expression, Statement, Statement])
            }
            (Statement, b"l") => (Node::While { test: blank, body: blank }, &[Expression, Statement]),
            (Statement, [b'=', ..]) => (Node::Assign(self.name(joined)?, blank), &[Expression]),
            (Statement, [b'r', ..]) => (Node::Read(self.name(joined)?), &[]),
            (Expression, [b'x', ..]) => (Node::Var(self.name(joined)?), &[]),
            (Expression, [b'!', ..]) => {
                (Node::Const(self.after_tag(joined, "a whole number", Value::from_typed_numeral)?), &[])
            }
            (Expression, [b'@', ..]) => {
                let operator =
                    |text: &str| if let Kind::Binary(op) = one_token(text)? { Some(op) } else { None };
                (
                    Node::Binary(self.after_tag(joined, "an operator", operator)?, blank, blank),
                    &[Expression, Expression],
                )
            }
            _ => return Err(self.unexpected(span, wanted)),
        };
        Ok(Open { node, parts, done: 0, span })
    }

    fn name(&mut self, joined: Span) -> Read<Name> {
        let is_word = |text: &str| {
            one_token(text).is_some() && text.starts_with(|first: char| first == '_' || first.is_alphabetic())
        };
        let name = self.after_tag(joined, "the name of a variable", |text| {
            is_word(text).then(|| normal_name(text).into_owned())
        })?;
        Ok(self.terms.intern(&name))
    }

    /// What a tag carries: the rest of its word, or else the next word.
    fn after_tag<T>(&mut self, joined: Span, wanted: &str, read: impl Fn(&str) -> Option<T>) -> Read<T> {
        let span = if joined.range().is_empty() {
            self.word().ok_or_else(|| self.cut_short(wanted))?
        } else {
            joined
        };
        read(self.source.slice(span)).ok_or_else(|| self.unexpected(span, wanted))
    }

    fn word(&mut self) -> Option<Span> {
        let text = &self.source.text;
        loop {
            self.at = text.len() - text[self.at..].trim_start().len();
            let Some(length) = comment_length(&text[self.at..]) else { break };
            self.at += length;
        }
        let length = text[self.at..].find(char::is_whitespace).unwrap_or(text.len() - self.at);
        (length > 0).then(|| {
            self.last = Span::new(self.at..self.at + length);
            self.at += length;
            self.last
        })
    }

    fn cut_short(&self, wanted: &str) -> Box<Diagnostic> {
        let error =
            Diagnostic::error("the program ends too soon").at(self.last, "something is missing after this");
        error.help(format!("next should come {wanted}")).into()
    }

    fn unexpected(&self, span: Span, wanted: &str) -> Box<Diagnostic> {
        Diagnostic::error(format!("expected {wanted}, but found {}", self.source.quote(span)))
            .at(span, "not expected here")
            .into()
    }
}

fn one_token(text: &str) -> Option<Kind> {
    let (kind, length) = scan_token(text, text.chars().next()?, Language::L);
    (length == text.len()).then_some(kind)
}
