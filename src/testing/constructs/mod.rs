//! While's further constructs: their reduction and natural rules, against an interpreter that has locations.

mod author;
mod reference;
mod tree;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::rules::view::View;
use crate::rules::{Clause, Configuration, Definition, End, Feed, Recording, Setup, Solution, Term, Wish};
use crate::rules::{bundled, read_program};
use crate::semantics::{RuleSet, Settings};
use crate::syntax::{Look, Source, render_diagnostics};
use author::Author;
use reference::{Exit, Location, Reference};
use tree::Statement;

const SCOPES: [&str; 3] = ["static", "mixed", "dynamic"];
const PROGRAMS: usize = 48;

/// Every third has threads.
pub fn programs() -> impl Iterator<Item = String> {
    let mut author = Author::new();
    (0..).map(move |index| if index % 3 == 0 { author.threads() } else { author.program() }.to_string())
}

/// For the rules that random programs seldom reach, or never: each with the values of x that it can end with.
const RARE: &[(&str, &[i64])] = &[
    ("x := 1 par (x := 2; x := x + 2)", &[1, 3, 4]),
    ("protect x := 1; x := x + 1 end", &[2]),
    ("try (throw par x := 1) catch x := 2", &[2]),
    ("try (x := 1 par throw) catch x := 2", &[2]),
    ("try (y := 1 / 0 par skip) catch x := 2", &[2]),
    ("try (skip par y := 1 / 0) catch x := 2", &[2]),
    ("try ((protect y := 0; x := 1 / y end) par y := 1) catch x := 2", &[2]),
    ("try (protect x := 1; throw end) catch x := x + 1", &[2]),
    ("try (while 1 / 0 < 1 do skip) catch (try (while true do throw) catch x := 2)", &[2]),
    ("try (repeat skip until 1 / 0 < 1) catch (try (repeat throw until true) catch x := 2)", &[2]),
    (
        "x := 0; (try (repeat x := x + 1 until 1 < x) catch skip); (while x < 3 do x := x + 1); assert x = 3",
        &[3],
    ),
    ("begin var x := 3; proc p is (y := x); var x := 5; call p; x := x * 10 + y end", &[53]),
    ("begin proc p(res a, res b) is (a := 1; b := 2); call p(x, x) end", &[2]),
    ("x := 1; begin proc q is (y := x); proc p(val x, val x') is (y := x); call p(5, 6); x := y end", &[5]),
    ("x := 1; (for i := 1 to 2 do x := x + i); (x := x or x := 0)", &[0, 4]),
    ("try (assert 1 / (1 - 1) < 1) catch x := 2", &[2]),
    ("begin proc p(res r, val a, val b) is (r := a + b); call p(x, 1 + 1, 2 + 2) end", &[6]),
];

#[derive(Clone, Copy, Debug)]
struct Variant {
    rules: RuleSet,
    fine: bool,
    scope: &'static str,
}

impl Variant {
    fn numbered(number: usize, scope: &'static str) -> Self {
        Self { rules: RuleSet::ALL[number % 4], fine: number % 8 >= 4, scope }
    }

    fn definition(self, words: &[&str]) -> Arc<Definition> {
        let uses = words.iter().map(|word| format!("uses {word}"));
        let switches =
            uses.chain([format!("--scope {}", self.scope)]).chain(self.fine.then(|| "--fine".into()));
        bundled::definition(self.rules.id(), &switches.collect::<Vec<_>>()).unwrap_or_else(|refusal| {
            panic!("{}", render_diagnostics(&refusal.diagnostics, &refusal.source, Look::default()))
        })
    }

    fn start(self, text: &str) -> Configuration {
        let may_throw = text.contains("try") || text.contains("throw");
        let definition = self.definition(if may_throw { &["begin", "try"] } else { &["begin"] });
        let parsed = read_program(&definition, &Source::new("test", text), None);
        let program = parsed.program.unwrap_or_else(|| panic!("{:?} in {text}", parsed.diagnostics));
        Configuration::new(&Setup::new(&definition, &program, &Settings::default()).unwrap()).unwrap()
    }
}

/// A run that is stuck leaves nothing to compare, as it has no big step.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Stuck,
    Ended { is_abrupt: bool, state: BTreeMap<String, i64>, output: Vec<i64> },
}

/// `None` if the program runs too long.
fn expected(program: &Statement, scope: &'static str) -> Option<BTreeSet<Ending>> {
    let mut reference = Reference { scope, fuel: 150 };
    let ends = reference.program(program).into_iter().map(|(exit, store)| {
        let global = |(place, value)| {
            if let Location::Global(name) = place { Some((name.into(), value)) } else { None }
        };
        let state = store.values.into_iter().filter_map(global).collect();
        match exit {
            Exit::Stuck | Exit::DividedByZero => Ending::Stuck,
            _ => Ending::Ended { is_abrupt: exit == Exit::Thrown, state, output: store.output },
        }
    });
    Some(ends.collect()).filter(|_| reference.fuel > 0)
}

fn spell(at: &Configuration, term: Term) -> String {
    View::new(at.setup(), at.heap(), None).spell(term, None)
}

fn ending(mut at: Configuration, end: End, output: Vec<i64>) -> Ending {
    match end {
        End::Stuck { .. } => Ending::Stuck,
        End::Final | End::Abrupt => {
            let map = at.variables_of(at.term()).unwrap();
            let state =
                at.heap().entries(map).map(|(name, it)| (spell(&at, name), spell(&at, it).parse().unwrap()));
            Ending::Ended { is_abrupt: end == End::Abrupt, state: state.collect(), output }
        }
        _ => panic!("{end:?} at {}", spell(&at, at.term())),
    }
}

/// A rule's file, line and name.
type Place = (String, usize, String);

fn place(definition: &Definition, clause: &Clause) -> Place {
    let source = &definition.files[clause.written.file].source;
    let line = source.line_of(clause.written.text.head.start as usize);
    (source.name.clone(), line, clause.rule.as_ref().unwrap().id.clone())
}

/// Runs programs, and notes the rules that fire.
#[derive(Default)]
struct Runner(BTreeSet<Place>);

impl Runner {
    fn take(&mut self, at: &Configuration, step: Solution, output: &[i64]) -> (Configuration, Vec<i64>) {
        let mut waiting = vec![at.search.record(step.proof)];
        while let Some(record) = waiting.pop() {
            self.0.insert(place(&at.setup().definition, record.clause()));
            waiting.extend(record.premises());
        }
        let written =
            at.search.transfers(step.streams).1.into_iter().map(|it| spell(at, it).parse().unwrap());
        (at.moved_to(step.result, 0), output.iter().copied().chain(written).collect())
    }

    /// The end of every run, and whether there was ever a choice.
    fn reduce(&mut self, start: &Configuration) -> (BTreeSet<Ending>, bool) {
        let (mut waiting, mut ends, mut has_choice) =
            (vec![(start.clone(), Vec::new())], BTreeSet::new(), false);
        for _ in 0..20_000 {
            let Some((mut at, output)) = waiting.pop() else { return (ends, has_choice) };
            at.begin(Some(Recording::within(usize::MAX, usize::MAX))).unwrap();
            match at.search.count(usize::MAX, Feed::EMPTY) {
                Ok(count) => {
                    has_choice |= count > 1;
                    waiting.extend(at.search.solutions().iter().map(|step| self.take(&at, *step, &output)));
                }
                Err(end) => _ = ends.insert(ending(at.clone(), at.settle(end), output)),
            }
        }
        panic!("no end to {}", spell(start, start.term()))
    }

    /// The result of every big step.
    fn derive(&mut self, start: &Configuration) -> BTreeSet<Ending> {
        let (mut at, entry) = (start.clone(), start.setup().natural().unwrap());
        let goal = [at.search.enter(entry).unwrap(), vec![Term::count(0)]].concat();
        at.search.begin_big_step(entry.relation, &goal, Some(Recording::within(usize::MAX, usize::MAX)));
        _ = at.search.count(usize::MAX, Feed::EMPTY);
        let result = |solution: &Solution| {
            let (last, output) = self.take(&at, *solution, &[]);
            let is_abrupt = last.settle(End::Stuck { has_starved: false }) == End::Abrupt;
            ending(last, if is_abrupt { End::Abrupt } else { End::Final }, output)
        };
        at.search.solutions().iter().map(result).collect()
    }

    fn check(&mut self, text: &str, variant: Variant, expected: &BTreeSet<Ending>) {
        let (start, about) = (variant.start(text), format!("under {variant:?}:\n{text}"));
        let (ends, has_choice) = self.reduce(&start);
        // A protect that is stuck one way and finishes another has only the step that finishes.
        let is_kept =
            |end: &&Ending| **end != Ending::Stuck || !(text.contains("protect") && text.contains(" or "));
        let [found, wanted] = [&ends, expected].map(|ends| ends.iter().filter(is_kept).collect::<Vec<_>>());
        assert_eq!(found, wanted, "the runs end otherwise {about}");
        assert!(!has_choice || text.contains(" or "), "there are two steps {about}");
        let results = expected - &BTreeSet::from([Ending::Stuck]);
        assert_eq!(self.derive(&start), results, "the big steps end otherwise {about}");
        let printed = spell(&start, start.setup().term);
        assert!(variant.start(&printed).is_same(&start), "{printed} is another program {about}");
    }
}

#[test]
fn both_semantics_agree_with_locations_and_every_rule_fires() {
    let (mut author, mut runner, mut telling) = (Author::new(), Runner::default(), [0; 2]);
    for number in 0..PROGRAMS {
        (author.may_try, author.may_choose) = (number % 16 >= 8, number % 3 == 0);
        let (program, ends) = std::iter::repeat_with(|| author.program())
            .filter(|program| program.to_string().len() < 1_000)
            .find_map(|program| {
                let ends: Vec<_> = SCOPES.iter().map(|it| expected(&program, it)).collect::<Option<_>>()?;
                Some((program, ends))
            })
            .unwrap();
        (0..2).for_each(|index| telling[index] += usize::from(ends[index] != ends[index + 1]));
        for (scope, ends) in SCOPES.into_iter().zip(&ends) {
            runner.check(&program.to_string(), Variant::numbered(number, scope), ends);
        }
    }
    assert!(telling.iter().all(|count| *count >= 2), "too few programs tell the scopes apart: {telling:?}");

    let mut unfired = BTreeSet::new();
    for variant in (0..8).map(|number| Variant::numbered(number, "static")) {
        for (text, values) in RARE {
            let start = variant.start(text);
            let mut ends = runner.reduce(&start).0;
            if !text.contains(" par ") {
                ends.extend(runner.derive(&start));
            }
            let x =
                |end: &Ending| if let Ending::Ended { state, .. } = end { Some(state["x"]) } else { None };
            let found: BTreeSet<_> = ends.iter().map(x).collect();
            assert_eq!(found, values.iter().copied().map(Some).collect(), "under {variant:?}: {text}");
        }
        let [core, blocks, all] = [&[][..], &["begin"], &["begin", "try"]].map(|words| {
            let definition = variant.definition(words);
            definition.named_rules().map(|(_, rule, _)| place(&definition, rule)).collect::<BTreeSet<_>>()
        });
        unfired.extend(&(&blocks | &all) - &core);
    }
    assert_eq!(&unfired - &runner.0, BTreeSet::new(), "these never fire");
}

#[test]
fn no_thread_sees_the_locals_of_another() {
    let mut author = Author::new();
    for number in 0..24 {
        let variant = Variant::numbered(number, SCOPES[number % 3]);
        let (text, wanted) = std::iter::repeat_with(|| author.threads())
            .find_map(|program| match expected(&program, variant.scope)?.pop_first()? {
                Ending::Ended { state, .. } => Some((program.to_string(), state)),
                Ending::Stuck => None,
            })
            .unwrap();
        let mut at = variant.start(&text);
        let mut step = || at.step_by(|| Wish::Random(author.below(6) as u64), Feed::EMPTY).err();
        let end = (0..10_000).find_map(|_| step()).unwrap();
        let wanted = Ending::Ended { is_abrupt: false, state: wanted, output: Vec::new() };
        assert_eq!(ending(at, end, Vec::new()), wanted, "under {variant:?}:\n{text}");
    }
}
