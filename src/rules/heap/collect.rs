//! Copies what is still in use, and forgets the rest.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Excess, HEADER, Heap, MOST_WORDS, OWN, RAW, Term, length};

/// Small enough to stay in the processor's cache.
const NURSERY: usize = 1 << 14;
/// Stands in a node's header once it has been copied.
const MOVED: u64 = u64::MAX;

pub struct Collector<'a> {
    from: &'a mut [u64],
    to: Vec<u64>,
    roots: usize,
}

impl Collector<'_> {
    #[inline]
    pub fn keep(&mut self, term: &mut Term) {
        self.roots += 1;
        if !term.is_node() || term.high() & OWN == 0 {
            return;
        }
        let words = &mut self.from[(term.high() & !OWN) as usize..];
        if words[2] != MOVED {
            let address = self.to.len() as u64;
            self.to.extend_from_slice(&words[..length(words[2])]);
            (words[0], words[2]) = (address, MOVED);
        }
        *term = term.at(words[0] as u32 | OWN);
    }
}

/// Calls `visit` with each part of each node, also of those that it adds.
pub(super) fn scan<T>(
    holder: &mut T,
    words: impl Fn(&mut T) -> &mut Vec<u64>,
    mut visit: impl FnMut(&mut T, &mut Term),
) {
    let mut at = 0;
    while let Some(&last) = words(holder).get(at + HEADER - 1) {
        let end = at + length(last);
        for index in (at + HEADER..end).filter(|_| last & RAW == 0) {
            let mut part = Term(words(holder)[index]);
            visit(holder, &mut part);
            words(holder)[index] = part.0;
        }
        at = end;
    }
}

impl Heap {
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.own.len() > self.due + NURSERY
    }

    /// Beyond the program's, as of the last collection.
    pub fn words_in_use(&self) -> usize {
        self.due / 2
    }

    pub fn is_full(&self) -> bool {
        self.own.len() > 2 * MOST_WORDS
    }

    /// Keeps only what `roots` keeps. Any other term of this heap is invalid afterwards.
    pub fn collect(&mut self, roots: impl FnOnce(&mut Collector)) {
        let to = Vec::with_capacity((self.due + NURSERY + NURSERY / 8).min(self.own.len() + NURSERY));
        let mut collector = Collector { from: &mut self.own, to, roots: 0 };
        roots(&mut collector);
        scan(&mut collector, |collector| &mut collector.to, Collector::keep);
        let Collector { to, roots, .. } = collector;
        (self.due, self.own) = ((2 * to.len() + roots).min(to.len() + MOST_WORDS / 2), to);
        if self.own.len() > MOST_WORDS {
            self.excess = Some(Excess::Memory);
        }
    }

    /// A heap with only these terms, which are changed to refer to it.
    pub fn copy_of(&self, roots: &mut [Term]) -> Self {
        let mut copy = (Vec::new(), FxHashMap::default());
        let keep = |(words, moved): &mut (Vec<u64>, FxHashMap<u32, u32>), term: &mut Term| {
            if term.is_node() && term.high() & OWN != 0 {
                *term = term.at(*moved.entry(term.high()).or_insert_with(|| {
                    let (node, address) = (self.words(*term), words.len() as u32);
                    words.extend_from_slice(&node[..length(node[2])]);
                    address | OWN
                }));
            }
        };
        roots.iter_mut().for_each(|root| keep(&mut copy, root));
        scan(&mut copy, |(words, _)| words, keep);
        let Self { fixed, names, program, .. } = self;
        let (fixed, names, program) = (Arc::clone(fixed), Arc::clone(names), Arc::clone(program));
        Self { fixed, names, program, due: 2 * copy.0.len(), own: copy.0, excess: None, work: 0 }
    }

    /// Makes all that has been built the program's region, and gives `root` as it is there.
    pub fn seal(&mut self, root: Term) -> Term {
        let sealed = |term: Term| if term.is_node() { term.at(term.high() & !OWN) } else { term };
        scan(&mut self.own, |words| words, |_, part| *part = sealed(*part));
        self.program = std::mem::take(&mut self.own).into();
        sealed(root)
    }
}
