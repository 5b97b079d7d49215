//! Every configuration within reach, breadth first.

use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use super::heap::{Store, Term, spread};
use super::{Configuration, End, Feed, Heap};

/// For the terms. A configuration takes some 50 bytes more.
const MOST_BYTES: usize = 1 << 30;
const NOTHING_WRITTEN: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Place {
    term: Term,
    read: u32,
    /// Its last value in `Explorer::written`.
    output: u32,
    /// The configuration from which it was first reached, and by which of that one's steps, from 1.
    parent: u32,
    number: u32,
}

/// Why some configurations were not visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Configurations,
    Memory,
    Steps,
    /// The steps of this configuration met a limit.
    Search(u32, End),
}

#[derive(Debug)]
pub struct Explorer {
    store: Store,
    places: Vec<Place>,
    /// The hash and the number of each, so that the table grows with no look at the terms.
    table: HashTable<(u32, u32)>,
    /// The steps of each configuration that has been visited, and where each one's end.
    targets: Vec<u32>,
    ends_of_targets: Vec<u32>,
    /// Each output is the one before it and a value.
    written: Vec<(u32, Term)>,
    outputs: FxHashMap<(u32, u32), Vec<u32>>,
    /// The steps that lead to the next to visit, and the first configuration that needs one more.
    level: (u64, usize),
    most: usize,
    /// The configurations with no step, each with its distance.
    pub ends: Vec<(u32, u64)>,
    pub cut: Option<Cut>,
}

impl Explorer {
    pub fn new(start: &Configuration, most: usize) -> Self {
        let mut explorer = Self {
            store: Store::beside(start.heap()),
            places: Vec::new(),
            table: HashTable::new(),
            targets: Vec::new(),
            ends_of_targets: Vec::new(),
            written: Vec::new(),
            outputs: FxHashMap::default(),
            level: (0, 1),
            most: most.clamp(1, u32::MAX as usize / 16),
            ends: Vec::new(),
            cut: None,
        };
        let place = Place {
            term: start.term(),
            read: start.read as u32,
            output: NOTHING_WRITTEN,
            parent: 0,
            number: 0,
        };
        explorer.reach(start.heap(), place);
        explorer
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// The configuration to visit next.
    pub fn next(&self) -> Option<u32> {
        let is_stopped = matches!(self.cut, Some(Cut::Configurations | Cut::Memory));
        (self.ends_of_targets.len() < self.places.len() && !is_stopped)
            .then_some(self.ends_of_targets.len() as u32)
    }

    /// Makes `here` the configuration with this number.
    pub fn go_to(&self, index: u32, here: &mut Configuration) {
        let place = self.places[index as usize];
        let term = here.search.heap.fetch(&self.store.heap, place.term);
        (here.search.kept()[0], here.read) = (term, place.read as usize);
    }

    /// Follows every step of the next configuration, which `here` must be.
    pub fn visit(&mut self, here: &mut Configuration, feed: Feed) {
        let index = self.ends_of_targets.len();
        if index == self.level.1 {
            self.level = (self.level.0 + 1, self.places.len());
        }
        let (parent, output) = (index as u32, self.places[index].output);
        let mut end = here.begin(None).err();
        for number in 1.. {
            let solved = end.map_or_else(|| here.search.solve(number - 1, feed), Err);
            let Ok(step) = solved.map_err(|it| end = Some(it)) else { break };
            if self.level.0 >= here.setup().settings.limits.last_step() {
                self.cut.get_or_insert(Cut::Steps);
                break;
            }
            let (read, written) = here.search.transfers(step.streams);
            let output =
                written.into_iter().fold(output, |output, value| self.write(output, here.heap(), value));
            let place = Place { term: step.result, read: read as u32, output, parent, number: number as u32 };
            let Some(target) = self.reach(here.heap(), place) else { break };
            self.targets.push(target);
        }
        self.ends_of_targets.push(self.targets.len() as u32);
        match end {
            Some(end @ End::Stopped(_)) => _ = self.cut.get_or_insert(Cut::Search(parent, end)),
            Some(_) if self.targets_of(parent).is_empty() => self.ends.push((parent, self.level.0)),
            _ => {}
        }
    }

    fn write(&mut self, before: u32, heap: &Heap, value: Term) -> u32 {
        let alike = self.outputs.entry((before, heap.hash(value))).or_default();
        let is_it = |known: &u32| self.store.heap.equal_in(self.written[*known as usize].1, heap, value);
        alike.iter().copied().find(is_it).unwrap_or_else(|| {
            alike.push(self.written.len() as u32);
            self.written.push((before, self.store.keep(heap, value)));
            self.written.len() as u32 - 1
        })
    }

    /// `None` if it is new and there is no room for it.
    fn reach(&mut self, heap: &Heap, place: Place) -> Option<u32> {
        let hash = heap.hash(place.term) ^ place.read ^ place.output.rotate_left(16);
        let is_it = |(its_hash, known): &(u32, u32)| {
            *its_hash == hash && {
                let known = &self.places[*known as usize];
                (known.read, known.output) == (place.read, place.output)
                    && self.store.heap.equal_in(known.term, heap, place.term)
            }
        };
        if let Some((_, known)) = self.table.find(spread(hash), is_it) {
            return Some(*known);
        }
        if self.places.len() >= self.most || self.store.bytes() > MOST_BYTES {
            self.cut = Some(if self.places.len() >= self.most { Cut::Configurations } else { Cut::Memory });
            return None;
        }
        let index = self.places.len() as u32;
        self.places.push(Place { term: self.store.keep_new(heap, place.term), ..place });
        self.table.insert_unique(spread(hash), (hash, index), |(hash, _)| spread(*hash));
        Some(index)
    }

    /// Where its steps lead, in their order. Nowhere if it has not been visited.
    pub fn targets_of(&self, index: u32) -> &[u32] {
        let end =
            |index: usize| self.ends_of_targets.get(index).map_or(self.targets.len(), |end| *end as usize);
        let range: Range<usize> = (index as usize).checked_sub(1).map_or(0, end)..end(index as usize);
        &self.targets[range]
    }

    /// The length of the shortest run that leads there, and its choices.
    pub fn path_to(&self, index: u32) -> (u64, Vec<u32>) {
        let back = std::iter::successors(Some(index), |at| Some(self.places[*at as usize].parent));
        let (mut steps, mut choices) = (0, Vec::new());
        for place in back.take_while(|at| *at > 0).map(|at| self.places[at as usize]) {
            steps += 1;
            choices.extend((self.targets_of(place.parent).len() > 1).then_some(place.number));
        }
        choices.reverse();
        (steps, choices)
    }

    pub fn output_of(&self, index: u32) -> (&Heap, Vec<Term>) {
        let cell = |at: u32| self.written.get(at as usize).copied();
        let cells =
            std::iter::successors(cell(self.places[index as usize].output), |(before, _)| cell(*before));
        let mut values: Vec<Term> = cells.map(|(_, value)| value).collect();
        values.reverse();
        (&self.store.heap, values)
    }

    /// For each configuration, the first that differs from it in nothing but its output, which nothing reads.
    fn originals(&self) -> Vec<u32> {
        let (heap, mut firsts) = (&self.store.heap, HashTable::<u32>::new());
        let hash =
            |at: &u32| spread(heap.hash(self.places[*at as usize].term) ^ self.places[*at as usize].read);
        let original = |at: u32| {
            let place = self.places[at as usize];
            let is_it = |other: &u32| {
                let other = self.places[*other as usize];
                other.read == place.read && heap.equal(other.term, place.term)
            };
            if self.written.is_empty() {
                at
            } else {
                *firsts.entry(hash(&at), is_it, hash).or_insert(at).get()
            }
        };
        (0..self.places.len() as u32).map(original).collect()
    }

    /// Whether the steps so far hold a cycle. Taking away what nothing leads to leaves just the cycles and their tails.
    pub fn has_a_cycle(&self) -> bool {
        let originals = self.originals();
        let firsts = || (0..).zip(&originals).filter(|(at, original)| at == *original).map(|(at, _)| at);
        let targets = |at: u32| self.targets_of(at).iter().map(|target| originals[*target as usize] as usize);
        let mut entering = vec![0u32; originals.len()];
        firsts().flat_map(targets).for_each(|target| entering[target] += 1);
        let mut free: Vec<u32> = firsts().filter(|at| entering[*at as usize] == 0).collect();
        while let Some(at) = free.pop() {
            for target in targets(at) {
                entering[target] -= 1;
                free.extend((entering[target] == 0).then_some(target as u32));
            }
        }
        entering.iter().any(|count| *count > 0)
    }
}
