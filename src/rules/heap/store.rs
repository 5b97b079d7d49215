//! Terms that are kept for good, each once however many configurations hold it.

use hashbrown::HashTable;

use super::{HEADER, Head, Heap, MIX, OWN, Term, length};
use crate::syntax::descend;

#[derive(Debug)]
pub struct Store {
    pub heap: Heap,
    nodes: HashTable<Term>,
}

/// A table wants all 64 bits to vary.
pub fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(MIX).rotate_left(20)
}

impl Store {
    /// For the terms of this heap's run.
    pub fn beside(heap: &Heap) -> Self {
        Self { heap: heap.copy_of(&mut []), nodes: HashTable::new() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.heap.own.as_slice()) + self.nodes.allocation_size()
    }

    /// The store's own copy of a term.
    pub fn keep(&mut self, from: &Heap, term: Term) -> Term {
        if !term.is_node() || from.is_in_program(term) {
            return term;
        }
        let hash = spread(from.hash(term));
        if let Some(known) = self.nodes.find(hash, |known| self.heap.equal_in(*known, from, term)) {
            return term.at(known.high());
        }
        let parts: Vec<Term> = from.parts(term).map(|part| descend(|| self.keep(from, part))).collect();
        let kept = self.heap.add_copy(from, term, &parts);
        self.nodes.insert_unique(hash, kept, |known| spread(self.heap.hash(*known)));
        kept
    }
}

impl Heap {
    /// A node of another heap, with these parts.
    fn add_copy(&mut self, from: &Self, node: Term, parts: &[Term]) -> Term {
        let (copy, words) = (node.at(self.own.len() as u32 | OWN), from.words(node));
        self.own
            .extend_from_slice(&words[..if node.head() == Head::BIG { length(words[2]) } else { HEADER }]);
        self.own.extend(parts.iter().map(|part| part.0));
        copy
    }

    /// Copies a term from another heap of the same run, and keeps what it shares shared.
    pub fn fetch(&mut self, from: &Self, term: Term) -> Term {
        let mut roots = [term];
        let (offset, mut copy) = (self.own.len() as u32, from.copy_of(&mut roots));
        let moved = |term: Term| {
            if term.is_node() && term.high() & OWN != 0 { term.at(term.high() + offset) } else { term }
        };
        super::collect::scan(&mut copy.own, |words| words, |_, part| *part = moved(*part));
        self.own.append(&mut copy.own);
        moved(roots[0])
    }
}
