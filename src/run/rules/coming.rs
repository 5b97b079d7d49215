//! The coming step, searched for with a record of how it is derived or why there is none.

use super::with_feed;
use crate::rules::view::{Inference, inferences, main_chain};
use crate::rules::{Configuration, End, Heap, Reason, Record, Recording, Solution, Stop, Term, Wish};
use crate::run::{Key, Outside};

/// How many goals of one step keep their derivations. The second is for a step that has too little memory left.
const RECORDED_GOALS: [usize; 2] = [500_000, 1_000];

#[derive(Debug)]
pub struct Coming {
    /// The same configuration, in whose heap everything here lies.
    pub copy: Configuration,
    pub outcome: Result<Found, End>,
}

#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub solution: Solution,
    /// Its number, if there are several.
    pub choice: Option<u32>,
    /// The maps of the variables before and after.
    pub variables: [Option<Term>; 2],
}

/// A key of the variables, and its old and new values.
pub type Difference = (Term, Option<Term>, Option<Term>);

/// A name has the series of its plot. Any other key is told by its hash.
pub fn key_of(heap: &Heap, key: Term) -> Key {
    let own = key.as_name().and_then(|name| heap.names.stem_if_unprimed(name));
    Key { series: own.unwrap_or_else(|| heap.hash(key) | 1 << 31), instance: 0 }
}

impl Coming {
    pub fn of(now: &Configuration, outside: &Outside, wish: Wish) -> Self {
        let attempt = |goals| {
            let mut copy = now.clone();
            let solved = copy
                .begin(Some(Recording::within(goals, usize::MAX)))
                .and_then(|()| with_feed(outside, |feed| copy.search.choose(wish, feed)));
            let outcome = solved
                .map(|(solution, choice)| Self::keep(&mut copy, solution, choice))
                .map_err(|end| copy.settle(end));
            Self { copy, outcome }
        };
        match attempt(RECORDED_GOALS[0]) {
            Self { outcome: Err(End::Stopped(Stop { reason: Reason::Excess(_), .. })), .. } => {
                attempt(RECORDED_GOALS[1])
            }
            coming => coming,
        }
    }

    /// Finding the variables may take a search of its own, which moves every term that is not kept.
    fn keep(copy: &mut Configuration, solution: Solution, choice: Option<u32>) -> Found {
        copy.search.kept().extend([solution.result, solution.streams, solution.proof]);
        for whole in 0..2 {
            let term = copy.search.kept()[whole];
            let variables = copy.variables_of(term).unwrap_or(Term::NOTHING);
            copy.search.kept().push(variables);
        }
        let kept = copy.search.kept().split_off(1);
        Found {
            choice,
            solution: Solution { result: kept[0], streams: kept[1], proof: kept[2] },
            variables: [kept[3], kept[4]].map(|map| map.is_map().then_some(map)),
        }
    }

    pub fn heap(&self) -> &Heap {
        self.copy.heap()
    }

    pub fn root(&self) -> Option<Record<'_>> {
        self.outcome.ok().map(|found| self.copy.search.record(found.solution.proof))
    }

    pub fn inferences(&self) -> Vec<Inference<'_>> {
        self.root().map(inferences).unwrap_or_default()
    }

    /// From the conclusion to the rule that does the work.
    pub fn chain(&self) -> Vec<Record<'_>> {
        let inferences = self.inferences();
        let chain = main_chain(&inferences, &self.copy.setup().definition);
        chain.into_iter().filter_map(|index| Some(inferences.get(index)?.record)).collect()
    }

    /// Every variable that the step gives a value, even the one that it had, or takes away.
    pub fn differences(&self) -> Vec<Difference> {
        let (heap, mut found) = (self.heap(), Vec::new());
        let Ok(Found { variables: [old, new], .. }) = self.outcome else { return found };
        let (old, Some(new)) = (old.unwrap_or(Term::EMPTY_MAP), new) else { return found };
        heap.differences(old, new, &mut found);
        for (map, key, value) in self.inferences().iter().flat_map(|inference| inference.record.updates()) {
            let holds = |map| heap.get(map, key).is_some_and(|held| heap.equal(held, value));
            let is_listed = found.iter().any(|(other, ..)| heap.equal(*other, key));
            if heap.equal(map, old) && holds(new) && !is_listed {
                found.push((key, heap.get(old, key), Some(value)));
            }
        }
        found
    }
}
