//! Maps, as treaps. A key's hash decides its height, so equal maps have one shape, and compare as any terms do.

use std::cmp::Ordering;

use super::{Excess, HASH, HEADER, Head, Heap, MIX, OWN, Origin, Term};
use crate::rules::grammar::only;

const KEY: usize = 0;
const VALUE: usize = 1;
const LEFT: usize = 2;
const RIGHT: usize = 3;

type Entry = [Term; 4];

impl Heap {
    #[inline(always)]
    fn entry(&self, map: Term) -> Entry {
        let [.., key, value, left, right] = self.node_of(map);
        [Term(key), Term(value), Term(left), Term(right)]
    }

    #[inline(always)]
    fn node_of(&self, map: Term) -> [u64; HEADER + 4] {
        self.words(map).first_chunk().copied().unwrap_or_default()
    }

    /// A map's hash is the sum of these, so one entry can change without a look at the others.
    #[inline(always)]
    fn share_of_hash(&self, key: Term, value: Term) -> u64 {
        let mixed = (u64::from(self.hash(key)) << 32 | u64::from(self.hash(value))).wrapping_mul(MIX);
        (mixed ^ mixed >> 32).wrapping_mul(MIX) & HASH
    }

    /// The usual update, of a key that has a value of the same sorts. Also gives what the hash has gained.
    fn replace(&mut self, map: Term, key: Term, value: Term) -> Option<(Term, u64)> {
        if !map.is_node() {
            return None;
        }
        let mut node = self.node_of(map);
        let part = |place: usize| Term(node[HEADER + place]);
        let (place, (new, gain)) = match self.order(key, part(KEY)) {
            Ordering::Equal if self.sorts(value) != self.sorts(part(VALUE)) => return None,
            Ordering::Equal => {
                let gain = self.share_of_hash(key, value).wrapping_sub(self.share_of_hash(key, part(VALUE)));
                (VALUE, (value, gain))
            }
            Ordering::Less => (LEFT, self.replace(part(LEFT), key, value)?),
            Ordering::Greater => (RIGHT, self.replace(part(RIGHT), key, value)?),
        };
        (node[HEADER + place], node[1]) = (new.0, node[1].wrapping_add(gain));
        let copy = map.at(self.own.len() as u32 | OWN);
        self.own.extend_from_slice(&node);
        Some((copy, gain))
    }

    /// `None` also if `map` is none.
    #[inline(always)]
    pub fn get(&self, mut map: Term, key: Term) -> Option<Term> {
        while map.head() == Head::MAP {
            let entry = self.entry(map);
            map = match self.order(key, entry[KEY]) {
                Ordering::Equal => return Some(entry[VALUE]),
                Ordering::Less => entry[LEFT],
                Ordering::Greater => entry[RIGHT],
            };
        }
        None
    }

    /// `None` if no sort holds the result, or if it is too large.
    #[inline]
    pub fn update(&mut self, map: Term, key: Term, value: Term) -> Option<Term> {
        let key = key.as_name().map_or(key, |name| Term::name(name, Origin::default()));
        if let Some((updated, _)) = self.replace(map, key, value) {
            return Some(updated);
        }
        let updated = self.insert(map, key, value);
        if self.size(updated) > self.fixed.most_size as usize {
            return self.exceed(Excess::Size);
        }
        (self.sorts(updated) != 0).then_some(updated)
    }

    fn insert(&mut self, map: Term, key: Term, value: Term) -> Term {
        if map == Term::EMPTY_MAP {
            return self.join([key, value, map, map]);
        }
        let mut entry = self.entry(map);
        let (side, other) = match self.order(key, entry[KEY]) {
            Ordering::Equal => return self.join([entry[KEY], value, entry[LEFT], entry[RIGHT]]),
            Ordering::Less => (LEFT, RIGHT),
            Ordering::Greater => (RIGHT, LEFT),
        };
        let size = self.size(entry[side]);
        entry[side] = self.insert(entry[side], key, value);
        if self.size(entry[side]) > size && self.is_higher(entry[side], map) {
            let mut risen = self.entry(entry[side]);
            entry[side] = risen[other];
            risen[other] = self.join(entry);
            entry = risen;
        }
        self.join(entry)
    }

    fn is_higher(&self, one: Term, other: Term) -> bool {
        let (one, other) = (self.part(one, KEY), self.part(other, KEY));
        // Successive integers have evenly spread hashes, which one more mixing makes independent.
        let height = |key| (u64::from(self.hash(key)) ^ u64::from(self.hash(key) >> 15)).wrapping_mul(MIX);
        height(one).cmp(&height(other)).then_with(|| self.order(one, other)).is_gt()
    }

    #[inline(always)]
    fn join(&mut self, entry: Entry) -> Term {
        let [key, value, left, right] = entry.map(|part| self.sorts(part));
        let tables = &self.fixed.grammar.tables;
        let fitting = tables.maps.iter().filter(|map| {
            key & only(map.keys) != 0 && value & only(map.values) != 0 && left & right & only(map.sort) != 0
        });
        let sorts = fitting.fold(0, |sorts, map| sorts | tables.above[map.sort]);
        let below = [entry[LEFT], entry[RIGHT]].into_iter().filter(|side| side.is_node());
        let own = self.share_of_hash(entry[KEY], entry[VALUE]) | 1;
        let measure = below.fold(own, |measure, side| measure.wrapping_add(self.measure(side)));
        self.add(Head::MAP, [sorts, measure, entry.len() as u64], &entry)
    }

    pub fn remove(&mut self, map: Term, key: Term) -> Term {
        if map == Term::EMPTY_MAP {
            return map;
        }
        let mut entry = self.entry(map);
        let side = match self.order(key, entry[KEY]) {
            Ordering::Equal => return self.merge(entry[LEFT], entry[RIGHT]),
            Ordering::Less => LEFT,
            Ordering::Greater => RIGHT,
        };
        entry[side] = self.remove(entry[side], key);
        self.join(entry)
    }

    fn merge(&mut self, left: Term, right: Term) -> Term {
        if left == Term::EMPTY_MAP || right == Term::EMPTY_MAP {
            return if left == Term::EMPTY_MAP { right } else { left };
        }
        let (mut lower, mut upper) = (self.entry(left), self.entry(right));
        if self.is_higher(left, right) {
            lower[RIGHT] = self.merge(lower[RIGHT], right);
            self.join(lower)
        } else {
            upper[LEFT] = self.merge(left, upper[LEFT]);
            self.join(upper)
        }
    }

    /// In the order of [`Heap::order`].
    pub fn entries(&self, mut map: Term) -> impl Iterator<Item = (Term, Term)> {
        let mut above = Vec::new();
        std::iter::from_fn(move || {
            while map.head() == Head::MAP {
                above.push(map);
                map = self.part(map, LEFT);
            }
            let [key, value, _, right] = self.entry(above.pop()?);
            map = right;
            Some((key, value))
        })
    }

    /// The keys at which two maps differ, with the old and the new value. What they share is passed over.
    pub fn differences(&self, old: Term, new: Term, found: &mut Vec<(Term, Option<Term>, Option<Term>)>) {
        if self.equal(old, new) {
            return;
        }
        if old.is_node() && new.is_node() && self.equal(self.part(old, KEY), self.part(new, KEY)) {
            let (old, new) = (self.entry(old), self.entry(new));
            self.differences(old[LEFT], new[LEFT], found);
            found.extend((!self.equal(old[VALUE], new[VALUE])).then_some((
                new[KEY],
                Some(old[VALUE]),
                Some(new[VALUE]),
            )));
            return self.differences(old[RIGHT], new[RIGHT], found);
        }
        let given = self.entries(new).map(|(key, value)| (key, self.get(old, key), Some(value)));
        found.extend(
            given.filter(|(_, old, new)| old.zip(*new).is_none_or(|(old, new)| !self.equal(old, new))),
        );
        found.extend(
            self.entries(old)
                .filter(|(key, _)| self.get(new, *key).is_none())
                .map(|(key, old)| (key, Some(old), None)),
        );
    }

    /// The least natural number that is no key.
    pub fn fresh(&self, mut map: Term) -> Term {
        let negative = self.keys_before(map, Term::count(0));
        let (mut before, mut least) = (0, 0);
        while map.head() == Head::MAP {
            let [key, _, left, right] = self.entry(map);
            let rank = before + self.size(left);
            let is_gapless = rank >= negative && key == Term::count(rank - negative);
            if is_gapless || rank < negative {
                (map, before, least) = (right, rank + 1, (rank + 1).saturating_sub(negative));
            } else {
                map = left;
            }
        }
        Term::count(least)
    }

    fn keys_before(&self, mut map: Term, bound: Term) -> usize {
        let mut count = 0;
        while map.head() == Head::MAP {
            let [key, _, left, right] = self.entry(map);
            (map, count) = if self.order(key, bound).is_lt() {
                (right, count + self.size(left) + 1)
            } else {
                (left, count)
            };
        }
        count
    }
}
