//! What printing any node involves: brackets, the mark, abbreviations and the budget.

use std::borrow::Cow;
use std::collections::HashSet;

use pretty::{Arena, DocAllocator};

use super::Printer;
use super::notation::{self, Level};
use super::pieces::{Doc, Tag};
use crate::syntax::class::Class;
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Terms};
use crate::syntax::text::to_ascii;

const LEAST_FOR_MARK: usize = 4;
const INDENT: usize = 2;
const LEAST_ROOM_TO_INDENT: usize = 16;

pub(super) struct Walk<'a> {
    pub printer: &'a Printer<'a>,
    pub terms: &'a Terms,
    arena: &'a Arena<'a, Tag>,
    /// The mark, until it has been printed.
    mark: Option<NodeId>,
    /// The terms around the mark, which are printed whatever the budget.
    around_mark: HashSet<NodeId>,
    nodes_left: usize,
    /// The share of the budget that nothing before the mark may use.
    kept_for_mark: usize,
    indent: usize,
    /// The next negative term that would stand straight after an arithmetic operator.
    pub after_operator: Option<NodeId>,
}

impl<'a> Walk<'a> {
    pub fn new(printer: &'a Printer<'a>, arena: &'a Arena<'a, Tag>) -> Self {
        Self {
            printer,
            terms: printer.terms,
            arena,
            mark: None,
            around_mark: HashSet::new(),
            nodes_left: usize::MAX,
            kept_for_mark: 0,
            indent: 0,
            after_operator: None,
        }
    }

    pub fn root(&mut self, id: NodeId) -> Doc<'a> {
        let mut path = self.printer.mark.map(|mark| path_to(self.terms, id, mark)).unwrap_or_default();
        self.mark = path.pop();
        let mut shown = id;
        if let Some(budget) = self.printer.budget
            && self.terms.subterms(id).nth(budget).is_some()
        {
            self.nodes_left = budget.max(1);
            if let Some(mark) = self.mark {
                self.kept_for_mark = self.nodes_left.div_ceil(2);
                path.drain(..path.len().saturating_sub(budget / 4));
                shown = path.first().copied().unwrap_or(mark);
            }
        }
        self.around_mark = path.into_iter().collect();
        if shown == id { self.term(id, Level::Sequence) } else { self.cut(shown) }.group()
    }

    /// The term, in brackets if it binds more loosely than its place asks.
    pub fn term(&mut self, id: NodeId, place: Level) -> Doc<'a> {
        let level = Level::of(&self.terms[id], self.printer.language);
        let place = self.after_operator.take_if(|negative| *negative == id).map_or(place, |_| Level::Atom);
        if level >= place || self.stand_in(id).is_some() {
            return self.visit(id, |walk| walk.node(id));
        }
        let inside = |walk: &mut Self| walk.visit(id, |walk| walk.node(id));
        if level == Level::Sequence {
            let inside = self.indented(|walk| walk.arena.line_() + inside(walk));
            self.punctuation("(") + inside + self.arena.line_() + self.punctuation(")")
        } else {
            self.punctuation("(") + inside(self) + self.punctuation(")")
        }
    }

    /// Counts and marks a node that `print` prints, unless something stands in for it.
    pub fn visit(&mut self, id: NodeId, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let stand_in = self.stand_in(id);
        let marked = self.mark.take_if(|mark| *mark == id).is_some();
        if marked {
            self.nodes_left =
                self.nodes_left.max(std::mem::take(&mut self.kept_for_mark)).max(LEAST_FOR_MARK);
        }
        self.nodes_left = self.nodes_left.saturating_sub(1);
        let doc = stand_in.unwrap_or_else(|| descend(|| print(self)));
        if marked { doc.annotate(Tag::Marked) } else { doc }
    }

    /// The abbreviation or `…` that is printed in place of this term.
    pub fn stand_in(&self, id: NodeId) -> Option<Doc<'a>> {
        if self.surrounds_mark(id) {
            return None;
        }
        match self.printer.names.and_then(|names| names(id)) {
            Some(name) => Some(self.piece(name, Class::Name)),
            // A leaf costs no more than the `…` would.
            None if matches!(self.terms[id], Node::Const(_) | Node::Var(_)) => None,
            None => self.is_beyond_budget(id).then(|| self.ellipsis()),
        }
    }

    /// The statements of a sequence, or with `flatten` of the sequences on its left too.
    pub fn statements(&mut self, sequence: NodeId, flatten: bool) -> Vec<Doc<'a>> {
        let mut items = Items::default();
        let mut rest = sequence;
        while let Node::Seq(first, second) = self.terms[rest]
            && (rest == sequence || self.mark != Some(rest) && self.stand_in(rest).is_none())
        {
            self.nodes_left = self.nodes_left.saturating_sub(1);
            items.add(self, first, if flatten { Level::Sequence } else { Level::Open });
            rest = second;
        }
        items.add(self, rest, Level::Sequence);
        items.docs
    }

    /// The terms of a list, with one `…` for each stretch beyond the budget.
    pub fn list(&mut self, ids: &[NodeId]) -> Vec<Doc<'a>> {
        let mut items = Items::default();
        for id in ids {
            if items.ends_in_ellipsis && self.mark.is_none() {
                break;
            }
            items.add(self, *id, Level::Open);
        }
        items.docs
    }

    /// Indents the lines that `print` breaks. Past half the width it stops, or output would be quadratic.
    pub fn indented(&mut self, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let has_room = self.indent < (self.printer.width / 2).max(LEAST_ROOM_TO_INDENT);
        let by = if has_room { INDENT } else { 0 };
        self.indent += by;
        let doc = print(self);
        self.indent -= by;
        doc.nest(by as isize)
    }

    /// A term after a space, or indented on a line of its own.
    pub fn below(&mut self, id: NodeId) -> Doc<'a> {
        match self.terms[id] {
            Node::Empty => self.nothing(),
            _ => self.indented(|walk| walk.line() + walk.term(id, Level::Sequence)),
        }
    }

    pub fn cut(&mut self, inside: NodeId) -> Doc<'a> {
        match self.terms[inside] {
            Node::Empty => self.ellipsis(),
            _ => self.ellipsis() + " " + self.term(inside, Level::Sequence) + " " + self.ellipsis(),
        }
    }

    pub fn separated(&self, docs: Vec<Doc<'a>>, separator: &'static str) -> Doc<'a> {
        self.arena.intersperse(docs, self.punctuation(separator) + self.line())
    }

    pub fn piece(&self, text: impl Into<Cow<'a, str>>, class: Class) -> Doc<'a> {
        let text = text.into();
        let text =
            if self.printer.ascii && !text.is_ascii() { to_ascii(&text).to_string().into() } else { text };
        self.arena.text(text).annotate(Tag::Class(class))
    }

    pub fn keyword(&self, word: &'static str) -> Doc<'a> {
        self.piece(self.unlike_any_name(word), Class::Keyword)
    }

    pub fn operator(&self, symbol: &'static str) -> Doc<'a> {
        self.piece(self.unlike_any_name(symbol), Class::Operator)
    }

    /// A program may use a keyword as a name. Case matters only in names, so another case is the keyword again.
    pub fn unlike_any_name(&self, keyword: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
        let keyword = keyword.into();
        let is_free = |text: &str| text.split(' ').all(|word| self.terms.find_name(word).is_none());
        if !keyword.starts_with(char::is_alphabetic) || is_free(&keyword) {
            return keyword;
        }
        let word = match &*keyword {
            "T" => "true",
            "F" => "false",
            word => word,
        };
        let with_capitals = |mask: u32| -> String {
            let cased = |(index, letter): (usize, char)| {
                if mask >> index & 1 == 1 { letter.to_ascii_uppercase() } else { letter }
            };
            word.to_lowercase().chars().enumerate().map(cased).collect()
        };
        (0..1 << word.len()).map(with_capitals).find(|text| is_free(text)).map_or(keyword, Cow::Owned)
    }

    pub fn punctuation(&self, symbol: &'static str) -> Doc<'a> {
        self.piece(symbol, Class::Punctuation)
    }

    pub fn name(&self, name: Name) -> Doc<'a> {
        self.piece(self.terms.name(name), Class::Name)
    }

    /// A space, or a line break if the group around it does not fit.
    pub fn line(&self) -> Doc<'a> {
        self.arena.line()
    }

    /// Nothing, or a line break if the group around it does not fit.
    pub fn gap(&self) -> Doc<'a> {
        self.arena.line_()
    }

    pub fn nothing(&self) -> Doc<'a> {
        self.arena.nil()
    }

    fn ellipsis(&self) -> Doc<'a> {
        self.punctuation("…")
    }

    fn node(&mut self, id: NodeId) -> Doc<'a> {
        let bracketed = notation::is_bracketed(self.printer.language).then(|| self.bracketed(id));
        bracketed.flatten().unwrap_or_else(|| self.statement(id))
    }

    fn surrounds_mark(&self, id: NodeId) -> bool {
        self.mark.is_some() && self.around_mark.contains(&id)
    }

    pub fn is_beyond_budget(&self, id: NodeId) -> bool {
        self.nodes_left <= self.kept_for_mark && self.mark != Some(id) && !self.surrounds_mark(id)
    }
}

#[derive(Default)]
struct Items<'a> {
    docs: Vec<Doc<'a>>,
    ends_in_ellipsis: bool,
}

impl<'a> Items<'a> {
    fn add(&mut self, walk: &mut Walk<'a>, id: NodeId, place: Level) {
        if walk.terms[id] == Node::Empty {
            return;
        }
        if !walk.is_beyond_budget(id) {
            let doc = walk.term(id, place);
            self.docs.push(if place == Level::Sequence { doc } else { doc.group() });
            self.ends_in_ellipsis = false;
        } else if !std::mem::replace(&mut self.ends_in_ellipsis, true) {
            self.docs.push(walk.ellipsis());
        }
    }
}

/// The terms from `root` down to the first occurrence of `mark`, or none if it does not occur.
fn path_to(terms: &Terms, root: NodeId, mark: NodeId) -> Vec<NodeId> {
    let mut path = Vec::new();
    let mut waiting = vec![(root, 0)];
    while let Some((id, depth)) = waiting.pop() {
        path.truncate(depth);
        path.push(id);
        if id == mark {
            return path;
        }
        let children = match terms[id] {
            Node::Testing { now, body, .. } => vec![now, body],
            ref node => node.children(),
        };
        waiting.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    Vec::new()
}
