//! Terms that are kept for good, each once however many configurations hold it.

use hashbrown::HashTable;

use super::{HEADER, Heap, MIX, OWN, Term, length};
use crate::syntax::descend;

/// A term with no more nodes than this is fetched as a tree, with no look for what it shares.
const FEW_NODES: u32 = 100;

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
        if !is_own(term) {
            return term;
        }
        let hash = spread(from.hash(term));
        if let Some(known) = self.nodes.find(hash, |known| self.heap.equal_in(*known, from, term)) {
            return term.at(known.high());
        }
        let kept = self.keep_new(from, term);
        self.nodes.insert_unique(hash, kept, |known| spread(self.heap.hash(*known)));
        kept
    }

    /// As [`Store::keep`], for a term that the caller has its own table of. Only its parts are shared.
    pub fn keep_new(&mut self, from: &Heap, term: Term) -> Term {
        if !is_own(term) {
            return term;
        }
        let copy = self.heap.add_copy(from, term);
        for (index, part) in from.parts(term).enumerate().filter(|(_, part)| is_own(*part)) {
            let kept = descend(|| self.keep(from, part));
            self.heap.set_part(copy, index, kept);
        }
        copy
    }
}

fn is_own(term: Term) -> bool {
    term.is_node() && term.high() & OWN != 0
}

impl Heap {
    /// A node of another heap. The caller must replace the parts that are that heap's own.
    #[inline(always)]
    fn add_copy(&mut self, from: &Self, node: Term) -> Term {
        let (copy, words) = (node.at(self.own.len() as u32 | OWN), from.words(node));
        self.own.extend_from_slice(&words[..length(words[2])]);
        copy
    }

    #[inline(always)]
    fn set_part(&mut self, copy: Term, index: usize, part: Term) {
        self.own[(copy.high() & !OWN) as usize + HEADER + index] = part.0;
    }

    /// `None` if it has more nodes than there is room for.
    fn add_tree(&mut self, from: &Self, node: Term, room: &mut u32) -> Option<Term> {
        *room = room.checked_sub(1)?;
        let copy = self.add_copy(from, node);
        for (index, part) in from.parts(node).enumerate().filter(|(_, part)| is_own(*part)) {
            let part = self.add_tree(from, part, room)?;
            self.set_part(copy, index, part);
        }
        Some(copy)
    }

    /// Copies a term from another heap of the same run, and keeps what a large one shares shared.
    pub fn fetch(&mut self, from: &Self, term: Term) -> Term {
        if !is_own(term) {
            return term;
        }
        let (offset, mut room, mut roots) = (self.own.len(), FEW_NODES, [term]);
        if let Some(copy) = self.add_tree(from, term, &mut room) {
            return copy;
        }
        self.own.truncate(offset);
        let mut copy = from.copy_of(&mut roots);
        let moved = |term: Term| if is_own(term) { term.at(term.high() + offset as u32) } else { term };
        super::collect::scan(&mut copy.own, |words| words, |_, part| *part = moved(*part));
        self.own.append(&mut copy.own);
        moved(roots[0])
    }
}
