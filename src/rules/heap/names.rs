//! The names of a run. Primes are counted apart, so that substitution can add one without a new entry.

use std::sync::Arc;

use rustc_hash::FxHashMap;

const PRIME_BITS: u32 = 7;
const MOST_PRIMES: u32 = (1 << PRIME_BITS) - 1;

#[derive(Clone, Debug, Default)]
pub struct Names {
    stems: Vec<Arc<str>>,
    numbers: FxHashMap<Arc<str>, u32>,
}

fn split(name: &str) -> (&str, u32) {
    let primes = (name.len() - name.trim_end_matches('\'').len()).min(MOST_PRIMES as usize);
    (&name[..name.len() - primes], primes as u32)
}

impl Names {
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let (stem, primes) = split(name);
            let (stem, number) = (Arc::<str>::from(stem), self.stems.len() as u32);
            self.stems.push(Arc::clone(&stem));
            self.numbers.insert(stem, number);
            number << PRIME_BITS | primes
        })
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let (stem, primes) = split(name);
        Some(self.numbers.get(stem)? << PRIME_BITS | primes)
    }

    pub fn stem_count(&self) -> usize {
        self.stems.len()
    }

    pub fn stem_if_unprimed(&self, name: u32) -> Option<u32> {
        (name & MOST_PRIMES == 0).then_some(name >> PRIME_BITS)
    }

    pub fn spell(&self, name: u32) -> String {
        format!("{}{}", self.stems[(name >> PRIME_BITS) as usize], "'".repeat((name & MOST_PRIMES) as usize))
    }

    pub(super) fn primed(name: u32) -> Option<u32> {
        (name & MOST_PRIMES < MOST_PRIMES).then_some(name + 1)
    }
}
