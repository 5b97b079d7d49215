//! Every motion and search lands where a plain scan of the whole trace lands, however few checkpoints are kept.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Sample, for_each_language, samples};
use crate::run::{Edit, Halt, Key, Target};
use crate::semantics::{Event, Machine, Outcome, Reach, Settings};
use crate::syntax::language::Language;
use crate::syntax::term::Span;
use crate::syntax::value::Value;
use crate::testing::machine;
use crate::timeline::{Direction, Motion, Search, Searched, Timeline};

for_each_language!(searches_land_where_a_scan_does);

/// Every configuration, with the step that led to it.
type Trace = Vec<(Machine, Option<Event>)>;
/// A target, and a plain test of whether a step meets it.
type Case<'a> = (Target, Box<dyn Fn(usize) -> bool + 'a>);

fn searches_land_where_a_scan_does(language: Language) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[4; 32]);
    let (mut hits, mut edits) = (0, 0);
    for sample in samples(language).take(60) {
        let variants: Vec<Settings> = sample.variants().collect();
        let settings = &variants[random.random_range(..variants.len())];
        let code = sample.compile(&Settings { input: None, ..settings.clone() });
        // So small a budget that the checkpoints are thinned again and again.
        let mut timeline = Timeline::with_budget(&code, 2_000, 2);
        let mut traces = Vec::new();
        for _ in 0..3 {
            feed_to_the_end(&mut timeline, settings, &mut random);
            let trace = scan(&mut timeline);
            hits += check_searches(sample, &mut timeline, &trace, &mut random);
            let (here, _) = &trace[random.random_range(..trace.len())];
            let name = here.variables().last().map(|variable| variable.name);
            let Some(edit) = name
                .map(|name| (name.to_owned(), Value::Small(random.random_range(-2..4))))
                .filter(|(name, value)| here.objection_to(name, value).is_none())
                .map(|binding| Edit { step: here.steps(), bindings: vec![binding] })
            else {
                continue;
            };
            if edit.step < settings.limits.steps {
                timeline.edit(edit);
                traces.push(trace);
                edits += 1;
            }
        }
        for original in traces.iter().rev() {
            timeline.undo().unwrap();
            while !timeline.go_on(original.len() as u64 - 1) {}
            for (passed, _) in original {
                assert_same(machine(&timeline.at(passed.steps())), passed, sample);
            }
        }
    }
    assert!(hits > 500 && edits > 20, "{hits} hits and {edits} edits");
}

#[test]
fn searches_go_on_into_a_repeat_that_is_not_yet_proved() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]);
    let mut repeats = 0;
    for sample in Language::ALL.into_iter().flat_map(samples) {
        let code = sample.compile(&sample.settings);
        let mut proved = Timeline::new(&code);
        proved.reach(u64::MAX);
        if proved.repeat().is_some() {
            check_searches(sample, &mut Timeline::new(&code), &scan(&mut proved), &mut random);
            repeats += 1;
        }
    }
    assert!(repeats > 20, "{repeats} runs repeat");
}

/// Gives the input a value at a time, as the prompt does.
fn feed_to_the_end(timeline: &mut Timeline, settings: &Settings, random: &mut TestRng) {
    for _ in 0..=settings.input.iter().flatten().count() {
        timeline.reach(u64::MAX);
        if timeline.end().unwrap().halt.wants_input() {
            timeline.supply_input([Value::Small(random.random_range(-2..4))]);
        }
    }
    timeline.reach(u64::MAX);
}

/// Steps one machine from the start, with no checkpoint and through any repeat.
fn scan(timeline: &mut Timeline) -> Trace {
    let mut machine = machine(&timeline.at(0)).clone();
    let mut trace = vec![(machine.clone(), None)];
    while machine.steps() < timeline.step_limit()
        && let Ok(event) = machine.step()
    {
        trace.push((machine.clone(), Some(event)));
    }
    if let Halt::Loops { first, again, .. } = timeline.end().unwrap().halt {
        for (earlier, later) in trace[first as usize..].iter().zip(&trace[again as usize..]) {
            assert!(earlier.0.now.same_state(&later.0.now));
        }
        assert!(machine.outside.edits.iter().all(|edit| edit.step < first));
    }
    trace
}

fn assert_same(one: &Machine, other: &Machine, sample: &Sample) {
    assert!(one.now.same_state(&other.now) && one.now.same_control(&other.now), "{}", sample.text);
    assert_eq!((one.steps(), one.now.written), (other.steps(), other.now.written));
}

fn finish(mut search: Search, timeline: &mut Timeline) -> Option<usize> {
    loop {
        match search.advance(timeline) {
            Searched::Unfinished => {}
            Searched::Found(hit) => return Some(hit.step as usize),
            Searched::NothingWithin(step) => {
                let stop = timeline.stop().unwrap();
                assert_eq!((stop.step, stop.halt.outcome()), (step, Outcome::Limit));
                return None;
            }
            Searched::Nothing => {
                let is_cut_short = timeline.end().unwrap().halt.outcome() == Outcome::Limit;
                assert!(!is_cut_short || search.direction == Direction::Backward);
                return None;
            }
        }
    }
}

fn nearest(
    trace: &Trace,
    from: usize,
    direction: Direction,
    is_hit: impl Fn(usize) -> bool,
) -> Option<usize> {
    match direction {
        Direction::Forward => (from + 1..trace.len()).find(|step| is_hit(*step)),
        Direction::Backward => (0..from).rev().find(|step| is_hit(*step)),
    }
}

fn check_searches(sample: &Sample, timeline: &mut Timeline, trace: &Trace, random: &mut TestRng) -> usize {
    let (from, other) = (random.random_range(..trace.len()), random.random_range(..trace.len()));
    let (here, there) = (&trace[from].0, &trace[other].0);
    while !timeline.go_on(from.max(other) as u64) {}
    assert_same(machine(&timeline.at(other as u64)), there, sample);
    let code = &here.code;
    let rules: Vec<_> = trace
        .iter()
        .map(|(machine, _)| machine.derive(Reach::Whole).map(|step| step.rules()).unwrap_or_default())
        .collect();
    let arrival = |step: usize| trace[step].1.as_ref();

    // The first byte of a statement stands for a line that holds no other.
    let start = there.spans().map_or(0, |(statement, _)| statement.start);
    let line = Span { start, end: start + 1 };
    let stops = code.stops_on(line);
    let is_on_line = |step: usize| stops.contains(&trace[step].0.point());
    let seen = timeline.at(from as u64);

    let mut cases: Vec<Case> = vec![
        (Target::Change, Box::new(|step| arrival(step).is_some_and(Event::changes_state))),
        (Target::Line(line, None), Box::new(is_on_line)),
    ];
    for &rule in rules[other].first().into_iter().chain(rules[other].last()) {
        let rules = &rules;
        cases.push((
            Target::Rule(rule.id().into()),
            Box::new(move |step| step + 1 < trace.len() && rules[step].contains(&rule)),
        ));
    }
    if let Some(variable) = there.variables().filter(|variable| variable.value.is_integer()).last() {
        let text = format!("{} = {}", variable.name, variable.value.spell(code.language));
        let probe = seen.probe(&text, &sample.program).unwrap();
        let holds = move |step: usize| {
            let found = trace[step].0.names_in_scope().into_iter().rfind(|found| found.name == variable.name);
            found.map(|found| found.value).or(code.settings.default.as_ref()) == Some(variable.value)
        };
        let given = move |step: usize| {
            arrival(step).into_iter().flat_map(|event| &event.changes).filter(|change| change.is_given)
        };
        cases.push((Target::Holds(probe.clone()), Box::new(holds)));
        cases.push((Target::Line(line, Some(probe)), Box::new(move |step| is_on_line(step) && holds(step))));
        cases.push((
            Target::Watched(variable.name.into()),
            Box::new(move |step| {
                given(step)
                    .any(|change| code.slot_name(change.slot) == variable.name && change.old != change.new)
            }),
        ));
        cases.push((
            Target::Given(Key { series: variable.slot, instance: variable.location }),
            Box::new(move |step| {
                given(step).any(|change| (change.slot, change.location) == (variable.slot, variable.location))
            }),
        ));
    }

    let mut hits = 0;
    for direction in [Direction::Forward, Direction::Backward] {
        for (target, is_hit) in &cases {
            let found = finish(Search::new(from as u64, direction, vec![target.clone()]), timeline);
            assert_eq!(
                found,
                nearest(trace, from, direction, is_hit),
                "{target:?} {direction:?} from {from}\n{}",
                sample.text
            );
            hits += usize::from(found.is_some());
        }
        let body = here.extents().find(|extent| extent.is_body).unwrap();
        let out = finish(timeline.plan(Motion::Out, direction, &*seen).search, timeline);
        assert_eq!(
            out,
            nearest(trace, from, direction, |step| !trace[step].0.extents().any(|extent| extent == body))
        );
    }
    check_over(timeline, trace, from);
    hits
}

/// Over stays inside the statement until it lands, and back over from there returns at least to where it set out.
fn check_over(timeline: &mut Timeline, trace: &Trace, from: usize) {
    let here = &*timeline.at(from as u64);
    let statement = here.extents().next().unwrap();
    let landing = finish(timeline.plan(Motion::Over, Direction::Forward, here).search, timeline);
    assert_eq!(
        landing,
        nearest(trace, from, Direction::Forward, |step| !trace[step]
            .0
            .extents()
            .any(|extent| extent == statement))
    );
    let Some(landing) = landing.filter(|_| !statement.is_body) else { return };
    let landed = timeline.at(landing as u64);
    let plan = timeline.plan(Motion::Over, Direction::Backward, &*landed);
    let back = finish(plan.search, timeline).map_or(0, |step| step + plan.offset as usize);
    assert!(back <= from, "over went from {from} to {landing}, and back over to {back}");
}
