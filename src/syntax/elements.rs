//! CTSL's text as a tree of elements. What they mean is a rule file's to say.

use super::diagnostic::Diagnostic;
use super::limits::{MAX_TERM_DEPTH, too_deep};
use super::source::Source;
use super::term::Span;
use super::text::quoted;

type Read<T> = Result<T, Box<Diagnostic>>;

/// Each stands after its parts, which it names by their index.
pub struct Elements {
    pub all: Vec<(Element, Span)>,
    pub top: Vec<usize>,
}

pub enum Element {
    Integer,
    Atom,
    Compound(Vec<usize>),
    Tagged(usize, usize),
    Levelled(usize, usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Open,
    Close,
    Integer,
    Atom,
    /// `::`, between an element and its tag.
    Tag,
    /// `:`, after a level.
    Level,
    Comment,
}

fn is_gap(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, ',' | ';')
}

fn numeral_length(text: &str) -> usize {
    let sign = usize::from(text.starts_with('-'));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    if digits == 0 { 0 } else { sign + digits }
}

pub fn pieces(text: &str) -> Vec<(Piece, Span)> {
    let (mut pieces, mut at) = (Vec::<(Piece, Span)>::new(), 0);
    while let Some(start) = text[at..].find(|letter| !is_gap(letter)).map(|gap| at + gap) {
        let rest = &text[start..];
        let touched = pieces.last().filter(|(_, span)| span.end as usize == start).map(|(piece, _)| *piece);
        let goes_on = |length: usize| {
            let after = &rest[length..];
            after.starts_with(|next| !is_gap(next) && next != ')') && !after.starts_with("//")
        };
        let ends_word = |&(end, next): &(usize, char)| {
            let is_tag = end > 0 && rest[end..].starts_with("::") && goes_on(end + 2);
            is_gap(next) || matches!(next, '(' | ')') || is_tag || rest[end..].starts_with("//")
        };
        let digits = numeral_length(rest);
        let (piece, length) = match touched {
            _ if rest.starts_with("//") => (Piece::Comment, rest.find('\n').unwrap_or(rest.len())),
            _ if rest.starts_with('(') => (Piece::Open, 1),
            _ if rest.starts_with(')') => (Piece::Close, 1),
            // In `((0:x)::= 1)`, the sign is no tag.
            Some(Piece::Close) if rest.starts_with("::=") && !goes_on(3) => (Piece::Atom, 3),
            Some(Piece::Close | Piece::Integer | Piece::Atom) if rest.starts_with("::") && goes_on(2) => {
                (Piece::Tag, 2)
            }
            Some(Piece::Integer) if rest.starts_with(':') => (Piece::Level, 1),
            _ if digits > 0 && rest[digits..].starts_with(':') && goes_on(digits + 1) => {
                (Piece::Integer, digits)
            }
            _ => match rest.char_indices().find(ends_word).map_or(rest.len(), |(end, _)| end) {
                length if length == digits => (Piece::Integer, length),
                length => (Piece::Atom, length),
            },
        };
        at = start + length;
        let is_a_stop = &text[start..at] == "." && !matches!(touched, Some(Piece::Tag | Piece::Level));
        pieces.extend((!is_a_stop).then(|| (piece, Span::new(start..at))));
    }
    pieces
}

struct Reader {
    /// The next one last.
    pieces: Vec<(Piece, Span)>,
    all: Vec<(Element, Span)>,
}

pub fn read(source: &Source) -> Read<Elements> {
    let pieces = pieces(&source.text).into_iter().rev().filter(|(piece, _)| *piece != Piece::Comment);
    let mut reader = Reader { pieces: pieces.collect(), all: Vec::new() };
    let top = reader.list(0)?;
    if let Some((_, span)) = reader.pieces.pop() {
        let error = Diagnostic::error("unbalanced brackets: this `)` closes nothing").at(span, "here");
        return Err(error.help("remove it, or add the `(` that it is for").into());
    }
    let elements = Elements { all: reader.all, top };
    elements.top.iter().try_for_each(|element| elements.check_rule(*element, source))?;
    if elements.top.is_empty() { Err(source.lacks_a_program().into()) } else { Ok(elements) }
}

impl Reader {
    fn add(&mut self, element: Element, span: Span) -> usize {
        self.all.push((element, span));
        self.all.len() - 1
    }

    fn takes(&mut self, wanted: Piece) -> Option<Span> {
        self.pieces.pop_if(|(piece, _)| *piece == wanted).map(|(_, span)| span)
    }

    fn list(&mut self, depth: usize) -> Read<Vec<usize>> {
        let mut list = Vec::new();
        while self.pieces.last().is_some_and(|(piece, _)| *piece != Piece::Close) {
            list.push(super::descend(|| self.element(depth))?);
        }
        Ok(list)
    }

    /// A tag binds tighter than a level: `0:x::*` is `x::*` at level 0.
    fn element(&mut self, mut depth: usize) -> Read<usize> {
        let mut whole = self.plain(depth)?;
        loop {
            depth += 1;
            let (element, last) = if self.takes(Piece::Level).is_some() {
                let inside = super::descend(|| self.element(depth))?;
                (Element::Levelled(whole, inside), inside)
            } else if self.takes(Piece::Tag).is_some() {
                let tag = self.plain(depth)?;
                (Element::Tagged(whole, tag), tag)
            } else {
                return Ok(whole);
            };
            whole = self.add(element, self.all[whole].1.join(self.all[last].1));
        }
    }

    fn plain(&mut self, depth: usize) -> Read<usize> {
        let (piece, span) = self.pieces.pop().unwrap_or((Piece::Close, Span::default()));
        match piece {
            _ if depth > MAX_TERM_DEPTH => Err(too_deep(span).into()),
            Piece::Integer => Ok(self.add(Element::Integer, span)),
            Piece::Atom => Ok(self.add(Element::Atom, span)),
            Piece::Open => {
                let parts = self.list(depth + 1)?;
                let close = self.takes(Piece::Close).ok_or_else(|| {
                    let error = Diagnostic::error("unbalanced brackets: this `(` is never closed");
                    error.at(span, "here").help("a `)` is missing inside this element, or at its end")
                })?;
                Ok(self.add(Element::Compound(parts), span.join(close)))
            }
            _ => Err(Diagnostic::error("expected an element").at(span, "here").into()),
        }
    }
}

impl Elements {
    fn is_atom(&self, element: usize, words: &[&str], source: &Source) -> bool {
        matches!(self.all[element], (Element::Atom, span) if words.contains(&source.slice(span)))
    }

    /// What follows `rule`, if the element declares one.
    pub fn declaration(&self, element: usize, source: &Source) -> Option<&[usize]> {
        const BETWEEN_TWO: &[&str] =
            &["is", "and", "or", "+", "-", "*", "div", "mod", "=", "!=", "<", ">", "<=", ">="];
        let Element::Compound(parts) = &self.all[element].0 else { return None };
        let is_an_operand = parts.len() == 3 && self.is_atom(parts[1], BETWEEN_TWO, source);
        let (first, rest) = parts.split_first().filter(|_| !is_an_operand)?;
        self.is_atom(*first, &["rule"], source).then_some(rest)
    }

    /// A rule inside another element may be a template, so only a run can judge that one.
    fn check_rule(&self, element: usize, source: &Source) -> Read<()> {
        let refuse = |element: usize, why: String| {
            let error = Diagnostic::error(format!("malformed rule: {why}")).at(self.all[element].1, "here");
            let shape = "(rule PATTERN var (…) seq (…) val (…) abn where GUARD then ELEMENT …)";
            Err(error.help(format!("a rule is {shape}, and each clause is optional")).into())
        };
        let Some(parts) = self.declaration(element, source) else { return Ok(()) };
        let is_a_clause = |part| self.is_atom(part, &["var", "seq", "val", "abn", "where", "then"], source);
        let Some((_, mut rest)) = parts.split_first().filter(|(pattern, _)| !is_a_clause(**pattern)) else {
            return refuse(element, "it has no pattern".into());
        };
        let mut seen = Vec::new();
        while let Some((&first, after)) = rest.split_first() {
            let word = source.slice(self.all[first].1);
            let list = after.first().and_then(|next| match &self.all[*next].0 {
                Element::Compound(names) => Some(names),
                _ => None,
            });
            let taken = match (word, list) {
                _ if seen.contains(&word) => return refuse(first, format!("it has two `{word}` clauses")),
                ("then", _) => return Ok(()),
                ("abn" | "exc", Some(_)) => 1,
                ("abn", None) => 0,
                ("where", _) if after.first().is_some_and(|it| !self.is_atom(*it, &["then"], source)) => 1,
                ("where", _) => return refuse(first, "`where` needs a guard".into()),
                ("var" | "seq" | "val", Some(names)) => {
                    let is_a_name = |name: &&usize| {
                        matches!(self.all[**name].0, Element::Atom)
                            && !self.is_atom(**name, &["true", "und"], source)
                    };
                    match names.iter().find(|name| !is_a_name(name)) {
                        Some(odd) => return refuse(*odd, format!("`{word}` lists only names")),
                        None => 1,
                    }
                }
                ("var" | "seq" | "val" | "exc", None) => {
                    return refuse(first, format!("`{word}` needs its names in brackets"));
                }
                _ => return refuse(first, format!("{} starts no clause", quoted(word))),
            };
            seen.extend((!matches!(word, "abn" | "exc")).then_some(word));
            rest = &after[taken..];
        }
        Ok(())
    }
}
