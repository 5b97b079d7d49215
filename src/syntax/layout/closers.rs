//! Which procedures, handlers and the like a file ends with a closer, where that is optional.

use std::collections::HashSet;

use super::body::is_opener;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::source::Source;

/// The places of the `proc`, `catch`, `protect` and `in` tokens whose bodies run to a closer.
pub type Closed = HashSet<usize>;

/// A keyword, and the first token of its body.
#[derive(Clone, Copy)]
struct Opener {
    at: usize,
    keyword: Token,
    start: Token,
}

impl Opener {
    /// A file treats all of one class alike, unless its indentation says otherwise.
    fn class(&self) -> (Kind, bool) {
        (self.keyword.kind, is_opener(self.start.kind))
    }

    /// The book's `protect` and `in` have an `end`, which a course that writes braces leaves out.
    fn is_usually_closed(&self) -> bool {
        matches!(self.keyword.kind, Kind::Protect | Kind::In) && self.start.kind != Kind::Open(Bracket::Curly)
    }

    fn is_indented(&self) -> bool {
        self.start.starts_line && self.start.indent > self.keyword.indent
    }
}

/// The readings that are worth trying, the likeliest first. There is at least one.
pub fn readings(tokens: &[Token]) -> Vec<Closed> {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let named = [(Kind::Catch, Kind::EndTry), (Kind::Proc, Kind::EndProc)];
    let named: Vec<_> = named.into_iter().filter(|(_, closer)| count(*closer) > 0).map(|it| it.0).collect();
    let (certain, optional): (Vec<_>, Vec<_>) = openers(tokens).partition(|opener| {
        named.contains(&opener.keyword.kind) || matches!(opener.class(), (Kind::Protect | Kind::In, false))
    });
    let certain: Closed = certain.iter().map(|opener| opener.at).collect();
    if optional.is_empty() || count(Kind::End) <= count(Kind::Begin) {
        return vec![certain];
    }
    let shown = &certain | &lined_up(tokens, &optional);
    let usual: Closed = optional.iter().filter(|it| it.is_usually_closed()).map(|it| it.at).collect();
    let mut readings = vec![&shown | &usual, shown];
    let mut classes = Vec::new();
    for class in optional.iter().map(Opener::class) {
        if !classes.contains(&class) {
            classes.push(class);
            let members = optional.iter().filter(|opener| opener.class() == class);
            let members: Closed = members.map(|opener| opener.at).collect();
            readings.extend(readings.iter().map(|reading| reading | &members).collect::<Vec<_>>());
        }
    }
    readings.push(certain);
    let is_new = |at: &usize| !readings[..*at].contains(&readings[*at]);
    (0..readings.len()).filter(is_new).map(|at| readings[at].clone()).collect()
}

fn openers(tokens: &[Token]) -> impl Iterator<Item = Opener> {
    tokens.iter().enumerate().filter_map(|(at, keyword)| {
        let rest = &tokens[at + 1..];
        let start = match keyword.kind {
            Kind::Catch | Kind::Protect | Kind::In => rest.first(),
            Kind::Proc => {
                let head = super::phrase::length(rest, false);
                rest[head..].iter().find(|token| !matches!(token.kind, Kind::Is | Kind::Semicolon))
            }
            _ => None,
        };
        Some(Opener { at, keyword: *keyword, start: *start? })
    })
}

/// Those whose indented body is followed by an `end` in their own column.
fn lined_up(tokens: &[Token], openers: &[Opener]) -> Closed {
    let mut coming = openers.iter().filter(|opener| opener.is_indented()).peekable();
    let (mut open, mut closed) = (Vec::<&Opener>::new(), Closed::new());
    let mut in_margin = false;
    for (at, token) in tokens.iter().enumerate() {
        if token.starts_line {
            while let Some(opener) = open.pop_if(|opener| opener.keyword.indent >= token.indent) {
                let is_closed = token.kind == Kind::End && token.indent == opener.keyword.indent;
                closed.extend(is_closed.then_some(opener.at));
            }
            in_margin = true;
        }
        // An `end` below `begin proc p is` may as well be the block's.
        in_margin &= !matches!(token.kind, Kind::Begin | Kind::Do | Kind::Then | Kind::Else);
        open.extend(coming.next_if(|opener| opener.at == at).filter(|_| in_margin));
    }
    closed
}

/// A warning, if two readings that both fit differ over a body whose layout does not show its end.
pub fn doubt(tokens: &[Token], taken: &Closed, other: &Closed, source: &Source) -> Option<Diagnostic> {
    let ends = tokens.iter().filter(|token| token.kind == Kind::End);
    let lines_with_end: HashSet<u32> = ends.map(|end| end.line).collect();
    let opener = openers(tokens).find(|opener| {
        let is_unclear = match opener.start.starts_line {
            true => !opener.is_indented(),
            false => opener.is_usually_closed() || lines_with_end.contains(&opener.start.line),
        };
        let is_bracketed = is_opener(opener.start.kind) && !opener.is_usually_closed();
        taken.contains(&opener.at) != other.contains(&opener.at) && is_unclear && !is_bracketed
    })?;
    let keyword = source.quote(opener.keyword.span);
    let label =
        if taken.contains(&opener.at) { "read as closed by `end`" } else { "read as having no `end`" };
    let warning = Diagnostic::warning(format!("an `end` could close this {keyword} or something else"));
    Some(
        warning
            .at(opener.keyword.span, label)
            .help("close loops with `od` and conditionals with `fi`, or put this body in braces"),
    )
}
