//! Where terms live while rules run.
//!
//! A node is a few words in a vector: its sorts, its hash and size, its origin and length, and its parts. So a term is
//! copied for nothing and never dropped recursively. The program lies in a region that every configuration of a run
//! shares, and the rest is collected by copying what is still in use.

mod collect;
mod compare;
mod context;
mod map;
mod names;
mod store;
mod substitute;
mod term;

use std::sync::Arc;

use dashu_int::IBig;

pub use collect::Collector;
pub use names::Names;
pub use store::{Store, spread};
pub use term::{Head, Origin, Term};

use super::grammar::{FormId, Grammar, INTEGER, NAME, Sorts, only};
use crate::syntax::value::Value;

const HEADER: usize = 3;
/// Marks an address in a configuration's own region.
const OWN: u32 = 1 << 31;
/// Marks a length that counts plain bytes.
const RAW: u64 = 1 << 31;
/// The half of a measure that is the hash.
const HASH: u64 = !0 << 32;
const MIX: u64 = 0x9E37_79B9_7F4A_7C15;
/// 512 MiB. A collection may hold twice as much for a moment.
pub const MOST_WORDS: usize = 1 << 26;

/// A limit that building a term has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Size,
    Digits,
    Memory,
    Primes,
}

/// What all the configurations of a run have in common.
#[derive(Clone, Debug)]
pub struct Fixed {
    pub grammar: Arc<Grammar>,
    pub most_size: u32,
    /// For each form, the sorts that each signature wants in its places, and then those that it gives.
    signatures: Vec<Box<[Sorts]>>,
    leaves: Vec<Sorts>,
    /// `None` if some numeral is of a sort of its own.
    integers: Option<Sorts>,
    names: Sorts,
    maps: Sorts,
}

#[derive(Clone, Debug)]
pub struct Heap {
    pub fixed: Arc<Fixed>,
    pub names: Arc<Names>,
    program: Arc<[u64]>,
    own: Vec<u64>,
    /// The length at which a collection is due.
    due: usize,
    pub excess: Option<Excess>,
    /// The work done since this was last taken, in nodes.
    pub work: u64,
}

impl Heap {
    pub fn new(grammar: &Arc<Grammar>, names: Names, most_size: u32) -> Self {
        let tables = &grammar.tables;
        let rows = |form: &super::grammar::Form| {
            let row = |it: &super::grammar::Signature| {
                it.places
                    .iter()
                    .map(|place| only(*place))
                    .chain([tables.above[it.result]])
                    .collect::<Vec<_>>()
            };
            form.signatures.iter().flat_map(row).collect()
        };
        let fixed = Fixed {
            grammar: Arc::clone(grammar),
            most_size,
            signatures: grammar.forms.iter().map(rows).collect(),
            leaves: grammar.forms.iter().map(|form| tables.all_above(form.results())).collect(),
            integers: tables.literals.is_empty().then_some(tables.above[INTEGER]),
            names: tables.above[NAME],
            maps: tables.maps.iter().fold(0, |sorts, map| sorts | tables.above[map.sort]),
        };
        let (program, own) = (Arc::from([]), Vec::new());
        Self { fixed: Arc::new(fixed), names: Arc::new(names), program, own, due: 0, excess: None, work: 0 }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.fixed.grammar
    }

    #[inline(always)]
    fn words(&self, node: Term) -> &[u64] {
        let region: &[u64] = if node.high() & OWN == 0 { &self.program } else { &self.own };
        &region[(node.high() & !OWN) as usize..]
    }

    /// Whether it is the program's own node, just as it was read.
    pub fn is_in_program(&self, term: Term) -> bool {
        term.is_node() && term.high() & OWN == 0
    }

    #[inline(always)]
    pub fn part(&self, node: Term, index: usize) -> Term {
        Term(self.words(node)[HEADER + index])
    }

    #[inline(always)]
    pub fn copy_parts(&self, node: Term, to: &mut [Term]) {
        // A copy of unknown length is a call, which costs more than these few words.
        match (to, self.words(node)) {
            ([one], &[_, _, _, first, ..]) => *one = Term(first),
            ([one, two], &[_, _, _, first, second, ..]) => (*one, *two) = (Term(first), Term(second)),
            ([one, two, three], &[_, _, _, first, second, third, ..]) => {
                (*one, *two, *three) = (Term(first), Term(second), Term(third))
            }
            (to, words) => to.iter_mut().zip(&words[HEADER..]).for_each(|(part, word)| *part = Term(*word)),
        }
    }

    #[inline(always)]
    pub fn pair(&self, node: Term) -> [Term; 2] {
        let [.., one, two] = self.words(node).first_chunk::<{ HEADER + 2 }>().copied().unwrap_or_default();
        [Term(one), Term(two)]
    }

    #[inline(always)]
    pub fn part_if_any(&self, term: Term, index: usize) -> Option<Term> {
        let words = term.form().filter(|_| term.is_node()).map(|_| self.words(term))?;
        (index < words[2] as u32 as usize).then(|| Term(words[HEADER + index]))
    }

    /// None for an atom or a long integer.
    #[inline(always)]
    pub fn parts(&self, term: Term) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + Clone {
        let words = if term.is_node() && term.head() != Head::BIG { self.words(term) } else { &[0; HEADER] };
        words[HEADER..HEADER + words[2] as u32 as usize].iter().map(|word| Term(*word))
    }

    #[inline(always)]
    pub fn origin(&self, term: Term) -> Origin {
        match term.is_node() {
            true => Origin((self.words(term)[2] >> 32) as u32),
            false => Origin(if term.as_small().is_some() { 0 } else { term.high() }),
        }
    }

    #[inline(always)]
    pub fn sorts(&self, term: Term) -> Sorts {
        if term.is_node() {
            self.words(term)[0]
        } else if let Some(small) = term.as_small() {
            self.fixed.integers.unwrap_or_else(|| self.sorts_of_small(small))
        } else if term.as_name().is_some() {
            self.fixed.names
        } else {
            let other = if term == Term::EMPTY_MAP { self.fixed.maps } else { 0 };
            self.fixed.leaves.get(term.head().id() as usize).copied().unwrap_or(other)
        }
    }

    #[inline(never)]
    fn sorts_of_small(&self, small: i64) -> Sorts {
        self.grammar().tables.sorts_of_integer(&Value::Small(small))
    }

    /// Its hash in the high half, and in the low its size: its nodes and atoms, or a map's entries.
    #[inline(always)]
    fn measure(&self, term: Term) -> u64 {
        if term.is_node() {
            return self.words(term)[1];
        }
        let identity = if term.as_small().is_some() { term.0 } else { term.head().0.into() };
        (identity ^ identity >> 29).wrapping_mul(MIX) & HASH | u64::from(term != Term::EMPTY_MAP)
    }

    #[inline(always)]
    pub fn hash(&self, term: Term) -> u32 {
        (self.measure(term) >> 32) as u32
    }

    pub fn size(&self, term: Term) -> usize {
        self.measure(term) as u32 as usize
    }

    #[inline(always)]
    fn add(&mut self, head: Head, header: [u64; HEADER], parts: &[Term]) -> Term {
        let term = Term::leaf(head, Origin::default()).at(self.own.len() as u32 | OWN);
        let [sorts, measure, length] = header;
        match *parts {
            [one] => self.own.extend_from_slice(&[sorts, measure, length, one.0]),
            [one, two] => self.own.extend_from_slice(&[sorts, measure, length, one.0, two.0]),
            [one, two, three] => self.own.extend_from_slice(&[sorts, measure, length, one.0, two.0, three.0]),
            _ => {
                self.own.extend_from_slice(&header);
                self.own.extend(parts.iter().map(|part| part.0));
            }
        }
        term
    }

    #[cold]
    pub fn exceed<T>(&mut self, excess: Excess) -> Option<T> {
        self.excess = Some(excess);
        None
    }

    /// `None` if no sort holds it, or if it is too large.
    pub fn build(&mut self, form: FormId, parts: &[Term], origin: Origin) -> Option<Term> {
        self.build_as(form, parts, origin, self.sorts_of_form(form, parts)?)
    }

    #[inline(always)]
    pub fn sorts_of_form(&self, form: FormId, parts: &[Term]) -> Option<Sorts> {
        let mut sorts = 0;
        for row in self.fixed.signatures[form as usize].chunks_exact(parts.len() + 1) {
            if parts.iter().zip(row).all(|(part, wanted)| self.sorts(*part) & wanted != 0) {
                sorts |= row[parts.len()];
            }
        }
        (sorts != 0).then_some(sorts)
    }

    /// As [`Heap::build`], for a term whose sorts are known.
    #[inline(always)]
    pub fn build_as(&mut self, form: FormId, parts: &[Term], origin: Origin, sorts: Sorts) -> Option<Term> {
        let head = Head::of(form, parts.len());
        if parts.is_empty() {
            return Some(Term::leaf(head, origin));
        }
        let (mut hash, mut size) = (u64::from(head.0), 1);
        for part in parts {
            let measure = self.measure(*part);
            (hash, size) =
                ((hash.rotate_left(27) ^ measure >> 32).wrapping_mul(MIX), size + u64::from(measure as u32));
        }
        if size > self.fixed.most_size.into() {
            return self.exceed(Excess::Size);
        }
        Some(self.add(
            head,
            [sorts, hash & HASH | size, u64::from(origin.0) << 32 | parts.len() as u64],
            parts,
        ))
    }

    /// The node with other parts, and the same origin and brackets.
    pub fn rebuild(&mut self, node: Term, parts: &[Term]) -> Option<Term> {
        self.work += 1;
        Some(self.build(node.form()?, parts, self.origin(node))?.bracketed(node.is_bracketed()))
    }

    pub fn record(&mut self, parts: &[Term]) -> Term {
        self.add(Head::RECORD, [0, 0, parts.len() as u64], parts)
    }

    /// The items of a list of records, each of which has the rest first and then an item.
    pub fn list(&self, list: Term) -> Vec<Term> {
        let cells = std::iter::successors(Some(list), |cell| cell.is_node().then(|| self.part(*cell, 0)));
        let mut items: Vec<Term> =
            cells.filter(|cell| cell.is_node()).map(|cell| self.part(cell, 1)).collect();
        items.reverse();
        items
    }

    /// `None` for a value that is no integer.
    pub fn integer(&mut self, value: &Value) -> Option<Term> {
        let big = match value {
            Value::Small(small) => match Term::small(*small) {
                None => IBig::from(*small),
                small => return small,
            },
            Value::Big(big) => IBig::clone(big),
            _ => return None,
        };
        let bytes = big.to_le_bytes();
        let word = |chunk: &[u8]| Term(chunk.iter().rev().fold(0, |word, byte| word << 8 | u64::from(*byte)));
        let words: Vec<Term> = bytes.chunks(8).map(word).collect();
        let hash = words.iter().fold(0, |hash: u64, word| (hash.rotate_left(27) ^ word.0).wrapping_mul(MIX));
        let sorts = self.grammar().tables.sorts_of_integer(value);
        self.work += words.len() as u64 / 4;
        Some(self.add(Head::BIG, [sorts, hash & HASH | 1, RAW | bytes.len() as u64], &words))
    }

    pub fn as_integer(&self, term: Term) -> Option<Value> {
        if term.head() != Head::BIG {
            return term.as_small().map(Value::Small);
        }
        let words = self.words(term);
        let bytes =
            words[HEADER..].iter().flat_map(|word| word.to_le_bytes()).take((words[2] & (RAW - 1)) as usize);
        Some(IBig::from_le_bytes(&bytes.collect::<Vec<u8>>()).into())
    }
}

/// How many words a node takes, from the last word of its header.
fn length(word: u64) -> usize {
    let count = (word & (RAW - 1)) as usize;
    HEADER + if word & RAW == 0 { count } else { count.div_ceil(8) }
}
