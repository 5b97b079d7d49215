//! Equality and order of terms. Origins and brackets make no difference.

use std::cmp::Ordering;

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::{HEADER, Head, Heap, OWN, Term, length};
use crate::syntax::descend;
use crate::syntax::value::Value;

/// After so many nodes, those compared are remembered, since terms that share parts can be vast.
const FEW: usize = 256;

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
        let shared = if std::ptr::eq(self, heap) { 0 } else { OWN };
        let (mut waiting, mut seen, mut visits) = (Vec::new(), FxHashSet::default(), 0);
        let mut next = Some((mine, theirs));
        while let Some((mine, theirs)) = next {
            if mine.head() != theirs.head() || mine.as_small() != theirs.as_small() {
                return false;
            }
            if mine.is_node() && (mine.high() != theirs.high() || mine.high() & shared != 0) {
                let (one, other) = (self.words(mine), heap.words(theirs));
                if one[1] != other[1]
                    || mine.head() == Head::BIG && one[2..length(one[2])] != other[2..length(other[2])]
                {
                    return false;
                }
                visits += 1;
                if visits < FEW || seen.insert((mine.high(), theirs.high())) {
                    let differing =
                        |(mine, theirs): &(Term, Term)| mine != theirs || mine.is_node() && shared != 0;
                    waiting.extend(self.parts(mine).zip(heap.parts(theirs)).filter(differing));
                }
            }
            next = waiting.pop();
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
