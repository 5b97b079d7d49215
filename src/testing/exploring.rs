//! The explorer, held to a naive search that takes each step of each configuration.

use std::collections::{HashMap, VecDeque};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::load::{Loaded, Options, Origin, RuleChoice, Start, load};
use crate::run::{Here, Outcome, Part, Reach};
use crate::syntax::value::Value;
use crate::timeline::Timeline;

const MOST: usize = 150;

fn statement() -> impl Strategy<Value = String> {
    let simple = ["x := 1 - x", "y := x", "x := 0", "y := z", "z := 1", "skip", "read x", "write y"];
    prop::sample::select(simple.to_vec()).prop_map(String::from).prop_recursive(3, 8, 2, |part| {
        (0..9, part.clone(), part).prop_map(|(form, a, b)| match form {
            0 | 1 => format!("({a}; {b})"),
            2 | 3 => format!("({a} or {b})"),
            4 | 5 => format!("({a} par {b})"),
            6 => format!("(if x = 0 then {a} else {b})"),
            _ => format!("((while x = 0 do {a}) par {b})"),
        })
    })
}

fn loaded(text: &str, rules: &str, choose: Option<Vec<u32>>) -> Loaded {
    let start = Start {
        set: vec![vec![("x".into(), Value::Small(0)), ("y".into(), Value::Small(1))]],
        input: Some(vec![Value::Small(0), Value::Small(1)]),
        rules: Some(RuleChoice::parse(rules).unwrap()),
        ..Start::default()
    };
    load(&Origin::inline(text), &Options { start, choose, ..Options::default() }).unwrap()
}

/// Without brackets, as equal terms keep those of different places in the source.
fn spelled(here: &Here) -> String {
    let formula = here.show(Reach::Whole, None).formula;
    let text = Part::join(&formula.parts, formula.printer()).replace(['(', ')'], "");
    format!("{text} after reading {}", here.counts().read)
}

/// The same for configurations that differ in nothing but their output.
fn number_among(known: &mut Vec<Here>, here: &Here) -> usize {
    known.iter().position(|other| other.is_same(&**here)).unwrap_or_else(|| {
        known.push(here.clone());
        known.len() - 1
    })
}

type End = (String, Outcome, Vec<Value>, u64, Vec<u32>);

/// The count of configurations, the ends, and whether some run loops. `None` past `MOST`.
fn naive(start: Here) -> Option<(usize, Vec<End>, bool)> {
    let (mut known, mut seen) = (vec![start.clone()], vec![(0, Vec::new())]);
    let mut waiting = VecDeque::from([(start, Vec::new(), Vec::new())]);
    let (mut ends, mut steps) = (Vec::new(), HashMap::<usize, Vec<usize>>::new());
    while let Some((here, output, choices)) = waiting.pop_front() {
        let name = number_among(&mut known, &here);
        if let Some(halt) = here.halt() {
            ends.push((spelled(&here), halt.outcome(), output, here.steps(), choices));
            continue;
        }
        let count = here.choice().map_or(1, |choice| choice.count);
        for number in 1..=count {
            let (mut next, mut output, mut choices) = (here.taking(number), output.clone(), choices.clone());
            next.run_watching(1, None, &mut output).unwrap();
            choices.extend((count > 1).then_some(number));
            let key = (number_among(&mut known, &next), output.clone());
            steps.entry(name).or_default().push(key.0);
            if !seen.contains(&key) {
                seen.push(key);
                waiting.push_back((next, output, choices));
            }
        }
        if seen.len() > MOST {
            return None;
        }
    }
    // What is left once all that must end is taken away goes on for ever.
    while let Some(ending) = steps.iter().find(|(_, next)| next.iter().all(|it| !steps.contains_key(it))) {
        steps.remove(&ending.0.clone());
    }
    Some((seen.len(), ends, !steps.is_empty()))
}

proptest! {
    #![proptest_config(Config { cases: 50, rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..Config::default() })]

    #[test]
    fn exploring_finds_what_a_naive_search_does(text in statement(), rules in prop::sample::select(vec!["nielson", "skip"])) {
        let start = loaded(&text, rules, None).start_by_the_rules().unwrap();
        let mut exploration = start.explore(MOST, None).unwrap();
        while !exploration.advance(1_000) {}
        let reached = (0..exploration.end_count()).map(|index| exploration.end(index));
        let ends: Vec<End> = reached
            .map(|end| (spelled(&end.here), end.halt.unwrap().outcome(), end.output, end.here.steps(), end.choices))
            .collect();
        let found = (exploration.configurations(), ends.clone(), exploration.loops());
        prop_assert_eq!(exploration.is_complete().then_some(found), naive(start));

        for (index, end) in ends.into_iter().enumerate().take(4) {
            prop_assert_eq!(exploration.steps_to_end(index), end.3);
            let start = loaded(&text, rules, Some(end.4.clone())).start_by_the_rules().unwrap();
            let (mut timeline, mut output) = (Timeline::new(start), Vec::new());
            while !timeline.explore(u64::MAX, &mut output) {}
            let (outcome, last) = (timeline.end().unwrap().halt.outcome(), timeline.at(u64::MAX));
            prop_assert_eq!((spelled(&last), outcome, output, last.steps(), timeline.choices_until(u64::MAX)), end);
        }
    }
}
