//! Equality and order of terms. Origins and brackets make no difference.

use std::cmp::Ordering;

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::{HEADER, Head, Heap, OWN, Term, length};
use crate::syntax::descend;
use crate::syntax::value::Value;

/// After so many nodes, those compared are remembered, since terms that share parts can be vast.
const FEW: usize = 256;
/// The levels that are compared on the processor's own stack, so that a usual term needs no allocation.
const SHALLOW: u32 = 24;

struct Comparison<'a> {
    heaps: [&'a Heap; 2],
    /// Marks the addresses that mean another node in each heap.
    apart: u32,
    visits: usize,
    seen: FxHashSet<(u32, u32)>,
    waiting: Vec<(Term, Term)>,
}

impl Comparison<'_> {
    /// Leaves what lies deeper than `levels` waiting.
    #[inline(always)]
    fn may_be_equal(&mut self, mine: Term, theirs: Term, levels: u32) -> bool {
        mine.head() == theirs.head()
            && if mine.is_node() {
                mine.high() == theirs.high() && mine.high() & self.apart == 0
                    || self.nodes_may_be_equal(mine, theirs, levels)
            } else {
                mine.as_small() == theirs.as_small()
            }
    }

    fn nodes_may_be_equal(&mut self, mine: Term, theirs: Term, levels: u32) -> bool {
        let (one, other) = (self.heaps[0].words(mine), self.heaps[1].words(theirs));
        let (one, other) = (&one[..length(one[2])], &other[..length(other[2])]);
        if one[1] != other[1] || mine.head() == Head::BIG {
            return one[1..] == other[1..];
        }
        self.visits += 1;
        if (levels == 0 || self.visits >= FEW) && self.is_put_off(mine, theirs, levels) {
            return true;
        }
        let mut parts = one[HEADER..].iter().zip(&other[HEADER..]);
        parts.all(|(mine, theirs)| self.may_be_equal(Term(*mine), Term(*theirs), levels - 1))
    }

    /// Whether they are left for later, or have been met before.
    #[cold]
    fn is_put_off(&mut self, mine: Term, theirs: Term, levels: u32) -> bool {
        self.waiting.extend((levels == 0).then_some((mine, theirs)));
        levels == 0 || !self.seen.insert((mine.high(), theirs.high()))
    }
}

impl Heap {
    #[inline(always)]
    pub fn equal(&self, one: Term, other: Term) -> bool {
        one == other
            || one.head() == other.head()
                && one.as_small().is_none()
                && (!one.is_node()
                    || self.measure(one) == self.measure(other) && self.equal_in(one, self, other))
    }

    /// Whether `mine` equals a term in another heap of the same run.
    pub fn equal_in(&self, mine: Term, heap: &Self, theirs: Term) -> bool {
        let apart = if std::ptr::eq(self, heap) { 0 } else { OWN };
        let (seen, waiting) = Default::default();
        let mut comparison = Comparison { heaps: [self, heap], apart, visits: 0, seen, waiting };
        let mut next = Some((mine, theirs));
        while let Some((mine, theirs)) = next {
            if !comparison.may_be_equal(mine, theirs, SHALLOW) {
                return false;
            }
            next = comparison.waiting.pop();
        }
        true
    }

    /// Integers by size come first. The order of the rest means nothing, but is the same in every heap of a run.
    #[inline(always)]
    pub fn order(&self, one: Term, other: Term) -> Ordering {
        match (one.as_name(), other.as_name()) {
            (Some(one), Some(other)) => one.cmp(&other),
            _ => self.order_of_any(one, other),
        }
    }

    fn order_of_any(&self, one: Term, other: Term) -> Ordering {
        if let (Some(one), Some(other)) = (one.as_small(), other.as_small()) {
            return one.cmp(&other);
        }
        let exact = |term| match self.as_integer(term) {
            Some(Value::Small(small)) => IBig::from(small),
            Some(Value::Big(big)) => IBig::clone(&big),
            _ => IBig::ZERO,
        };
        match (one.is_integer(), other.is_integer()) {
            (true, true) => exact(one).cmp(&exact(other)),
            (false, false) if self.equal(one, other) => Ordering::Equal,
            (false, false) => {
                (one.head(), self.hash(one)).cmp(&(other.head(), self.hash(other))).then_with(|| {
                    let count = length(self.words(one)[2]) - HEADER;
                    let mut orders = (0..count)
                        .map(|index| descend(|| self.order(self.part(one, index), self.part(other, index))));
                    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
                })
            }
            (is_first, _) => {
                if is_first {
                    Ordering::Less
                } else {
                    Ordering::Greater
                }
            }
        }
    }
}
