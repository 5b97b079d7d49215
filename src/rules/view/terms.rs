//! The engine's terms as nodes that the printer knows. What a run has not changed is the program's own node.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::rules::grammar::{Form, Kind, members, placed};
use crate::rules::{Heap, Setup, Term};
use crate::syntax::term::{Node, NodeId, Span, Terms};
use crate::syntax::text::listing_order;
use crate::syntax::value::Value;
use crate::syntax::{Printer, descend};

pub struct View<'a> {
    pub setup: &'a Setup,
    pub heap: &'a Heap,
    pub terms: Terms,
    /// Terms that are shown by a name, such as σ.
    pub letters: Vec<(Term, String)>,
    /// Some part was too large, and `…` stands for it.
    pub is_cut: bool,
    /// Each node that has been converted, and how large it prints.
    made: FxHashMap<u32, (NodeId, usize)>,
    /// How many more nodes the present term may have, and how many each may.
    room: usize,
    most: usize,
}

impl<'a> View<'a> {
    /// `most` bounds the nodes of each term, beyond those of the program.
    pub fn new(setup: &'a Setup, heap: &'a Heap, most: Option<usize>) -> Self {
        let most = most.map_or(setup.most_size(), |most| most + 2 * heap.size(setup.term));
        let terms = Terms::over(&setup.program.terms);
        Self {
            setup,
            heap,
            terms,
            letters: Vec::new(),
            is_cut: false,
            made: FxHashMap::default(),
            room: most,
            most,
        }
    }

    pub fn span(&self, term: Term) -> Option<Span> {
        self.heap.origin(term).node().map(|origin| self.setup.program.terms.span(origin))
    }

    /// Whether it is a form that only holds a configuration together.
    pub fn is_frame(&self, term: Term) -> bool {
        let form = term.form().filter(|_| term.is_node()).map(|form| self.heap.grammar().form(form));
        // A pair may have the form of one that programs hold, with parts of other sorts.
        let sorts = |form: &Form| {
            if form.is_closed() { form.results() & self.heap.sorts(term) } else { form.results() }
        };
        form.is_some_and(|form| sorts(form) & self.setup.definition.program_sorts == 0)
    }

    /// The name of the narrowest sort that the term has.
    pub fn sort_name(&self, term: Term) -> Option<String> {
        let grammar = self.heap.grammar();
        let sort =
            members(self.heap.sorts(term)).max_by_key(|sort| grammar.tables.above[*sort].count_ones())?;
        Some(grammar.sort_name(sort))
    }

    pub fn term(&mut self, term: Term) -> NodeId {
        self.room = self.most;
        self.convert(term)
    }

    /// As [`View::term`], with a node of its own at the end of this path, which is given too. `hole` replaces that.
    pub fn along(&mut self, term: Term, path: &[usize], hole: Option<NodeId>) -> (NodeId, NodeId) {
        self.room = self.most;
        let mut around = vec![term];
        path.iter().for_each(|place| around.push(self.heap.part(around[around.len() - 1], *place)));
        let last = around.pop().unwrap_or(term);
        let marked = hole.unwrap_or_else(|| {
            let shared = self.convert(last);
            self.terms.add(self.terms[shared].clone(), self.terms.span(shared))
        });
        let outward = around.into_iter().zip(path).rev();
        (outward.fold(marked, |inner, (outer, place)| self.compound(outer, Some((*place, inner)))), marked)
    }

    pub fn leaf(&mut self, name: &str) -> NodeId {
        let name = self.terms.intern(name);
        self.terms.add(Node::Var(name), Span::default())
    }

    pub fn hole(&mut self) -> NodeId {
        let form = self.heap.grammar().find_form(Kind::Term, "□").unwrap_or_default();
        self.terms.add(Node::Form(form, Box::default()), Span::default())
    }

    pub fn letter_of(&self, term: Term) -> Option<&str> {
        self.letters
            .iter()
            .find(|(named, _)| self.heap.equal(*named, term))
            .map(|(_, letter)| letter.as_str())
    }

    /// An empty map inside a term is not the state, however alike they are.
    fn convert(&mut self, term: Term) -> NodeId {
        let span = self.span(term).unwrap_or_default();
        if let Some(letter) = self.letter_of(term).filter(|_| term.is_node()).map(str::to_owned) {
            return self.leaf(&letter);
        }
        if let Some(value) = self.heap.as_integer(term) {
            return self.terms.add(Node::Const(value), span);
        }
        if let Some(name) = term.as_name() {
            let name = self.terms.intern(&self.heap.names.spell(name));
            return self.terms.add(Node::Var(name), span);
        }
        let own = self
            .heap
            .origin(term)
            .node()
            .filter(|_| self.heap.is_in_program(term))
            .map(|id| (id, self.heap.size(term)));
        match own.or_else(|| self.made.get(&term.address()?).copied()) {
            _ if self.room == 0 => self.ellipsis(span),
            Some((id, size)) if size <= self.room => {
                self.room -= size;
                id
            }
            _ => {
                let before = self.room;
                self.room -= 1;
                let id = descend(|| if term.is_map() { self.map(term) } else { self.compound(term, None) });
                let whole = term.address().filter(|_| self.room > 0);
                self.made.extend(whole.map(|address| (address, (id, before - self.room))));
                id
            }
        }
    }

    fn ellipsis(&mut self, span: Span) -> NodeId {
        self.is_cut = true;
        let nothing = self.terms.add(Node::Empty, span);
        self.terms.add(Node::Cut(nothing), span)
    }

    /// A configuration's parts stand alone in it, and so keep no brackets.
    fn compound(&mut self, term: Term, given: Option<(usize, NodeId)>) -> NodeId {
        let (heap, keeps_brackets) = (self.heap, !self.is_frame(term));
        let part = |(place, part): (usize, Term)| match given {
            Some((own, id)) if own == place => (id, keeps_brackets && part.is_bracketed()),
            _ => (self.convert(part), keeps_brackets && part.is_bracketed()),
        };
        let parts: Vec<(NodeId, bool)> = heap.parts(term).enumerate().map(part).collect();
        let span = self.span(term).unwrap_or_default();
        placed(heap.grammar(), &mut self.terms, term.form().unwrap_or_default(), &parts, span)
    }

    fn map(&mut self, map: Term) -> NodeId {
        let mut parts = Vec::new();
        for (key, value) in self.entries(map) {
            let is_last = self.room == 0;
            self.room = self.room.saturating_sub(1);
            parts.extend(
                [key, value]
                    .map(|part| if is_last { self.ellipsis(Span::default()) } else { self.convert(part) }),
            );
            if is_last {
                break;
            }
        }
        self.terms.add(Node::Map(parts.into()), Span::default())
    }

    /// Sorted by key: integers by size, and then the others as a state lists its names.
    pub fn entries(&self, map: Term) -> Vec<(Term, Term)> {
        let mut entries: Vec<(Term, Term)> = self.heap.entries(map).collect();
        let others = entries.partition_point(|(key, _)| key.is_integer());
        entries[others..].sort_by_cached_key(|(key, _)| listing_order(&self.spell(*key, Some(50))));
        entries
    }

    /// On one line, with about `budget` nodes at most.
    pub fn spell(&self, term: Term, budget: Option<usize>) -> String {
        let language = self.setup.program.language;
        match (term.as_name(), self.heap.as_integer(term)) {
            (Some(name), _) => self.heap.names.spell(name),
            (_, Some(value)) if budget.is_some() => value.abridged(language),
            (_, Some(value)) => value.spell(language),
            _ => {
                let mut own = Self::new(self.setup, self.heap, budget);
                let id = own.term(term);
                own.text(id, budget)
            }
        }
    }

    pub fn text(&self, id: NodeId, budget: Option<usize>) -> String {
        let printer = Printer::new(&self.terms, self.setup.program.language);
        budget.map_or(printer, |budget| printer.budget(budget)).text(id)
    }

    pub fn value(&self, term: Term, budget: Option<usize>) -> Value {
        self.heap.as_integer(term).unwrap_or_else(|| Value::Text(Arc::new(self.spell(term, budget))))
    }
}
