//! The starts to try, smallest first, and smaller versions of one.

use std::collections::BTreeSet;

use crate::syntax::value::Value;

const SMALL_STARTS: usize = 1000;
const EDGE_STARTS: usize = 1000;
const RANDOM_STARTS: usize = 1000;
const LONGEST_INPUT: u64 = 12;
const EDGES: [i64; 12] = [0, 1, -1, 2, 10, 100, -100, 256, 1 << 31, -(1 << 31), i64::MAX, i64::MIN];

/// A variable whose first value is open.
#[derive(Clone, Debug)]
pub struct Unknown {
    pub name: String,
    pub is_truth: bool,
}

/// A number for each unknown, unless it is left unbound, and the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Start {
    pub values: Vec<Option<i64>>,
    pub input: Vec<i64>,
}

pub struct Space {
    pub unknowns: Vec<Unknown>,
    /// How many `read` statements there are, or 0 if the input is fixed.
    pub reads: usize,
    /// The numerals in the programs, beside which their tests change.
    pub constants: BTreeSet<i64>,
}

impl Space {
    pub fn bindings(&self, start: &Start) -> Vec<(String, Value)> {
        let value = |unknown: &Unknown, number| {
            if unknown.is_truth { Value::Truth(number != 0) } else { Value::Small(number) }
        };
        let bound = self.unknowns.iter().zip(&start.values);
        bound
            .filter_map(|(unknown, number)| Some((unknown.name.clone(), value(unknown, (*number)?))))
            .collect()
    }

    /// Some may come twice.
    pub fn starts(&self) -> Vec<Start> {
        let near = self
            .constants
            .iter()
            .flat_map(|it| [*it, it.saturating_add(1), it.saturating_sub(1), it.saturating_neg()]);
        let edges: Vec<_> = near.chain(EDGES).collect::<BTreeSet<_>>().into_iter().collect();
        let mut random = Random(1981);
        let mut starts = self.small();
        for round in 0..EDGE_STARTS + RANDOM_STARTS {
            let length =
                if self.reads > 0 { random.below(LONGEST_INPUT.max(self.reads as u64) + 1) } else { 0 };
            let bound = [3, 10, 10, 30, 100, 1000, 1_000_000][round % 7];
            let numbers = (0..self.unknowns.len() + length as usize).map(|_| match random.below(4) {
                1.. if round < EDGE_STARTS => edges[random.below(edges.len() as u64) as usize],
                0 => -(random.below(bound) as i64),
                _ => random.below(bound) as i64,
            });
            starts.push(self.start(numbers.collect()));
        }
        starts
    }

    /// Every start made of 0, then of 0 and 1, then with -1, 2, -2 and so on.
    fn small(&self) -> Vec<Start> {
        let width = self.unknowns.len() + self.reads;
        let mut starts: Vec<_> =
            (0..=self.reads).map(|read| self.start(vec![0; self.unknowns.len() + read])).collect();
        for base in (2..=SMALL_STARTS).take_while(|_| width > 0) {
            for mut index in 0..base.saturating_pow(width as u32) {
                let digit = |_| {
                    let digit = index % base;
                    index /= base;
                    digit as i64
                };
                let digits: Vec<_> = (0..width).map(digit).collect();
                if starts.len() >= SMALL_STARTS {
                    return starts;
                } else if digits.contains(&(base as i64 - 1)) {
                    starts.push(self.start(
                        digits.iter().map(|it| if it % 2 == 1 { (it + 1) / 2 } else { -it / 2 }).collect(),
                    ));
                }
            }
        }
        starts
    }

    fn start(&self, mut numbers: Vec<i64>) -> Start {
        let input = numbers.split_off(self.unknowns.len());
        let fit =
            |(number, unknown): (i64, &Unknown)| Some(if unknown.is_truth { number & 1 } else { number });
        Start { values: numbers.into_iter().zip(&self.unknowns).map(fit).collect(), input }
    }
}

impl Start {
    /// With less input, or with numbers nearer to 0. The boldest come first.
    pub fn smaller(&self) -> impl Iterator<Item = Self> + '_ {
        let shorter = (0..self.input.len()).rev().map(|index| {
            let mut start = self.clone();
            start.input.remove(index);
            start
        });
        let together =
            [|it: i64| it / 2, |it: i64| it - it.signum()].map(|lessen| self.with(|_, it| lessen(it)));
        let numbers = self.values.iter().flatten().chain(&self.input).copied().enumerate();
        let singly = numbers.flat_map(move |(place, number)| {
            let nearer = (1..64).map(move |shift| number - (i128::from(number) / (1 << shift)) as i64);
            let is_smaller =
                move |it: &i64| (it.unsigned_abs(), *it < 0) < (number.unsigned_abs(), number < 0);
            let tried =
                [0, 1, -1, 2, -2, number.saturating_neg()].into_iter().chain(nearer).filter(is_smaller);
            tried.map(move |new| self.with(|at, old| if at == place { new } else { old }))
        });
        shorter.chain(together).chain(singly).filter(move |start| start != self)
    }

    fn with(&self, change: impl Fn(usize, i64) -> i64) -> Self {
        let mut start = self.clone();
        let numbers = start.values.iter_mut().flatten().chain(&mut start.input);
        numbers.enumerate().for_each(|(place, number)| *number = change(place, *number));
        start
    }
}

/// A linear congruential generator, so that every build tries the same starts.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }
}
