//! Looks for a start on which two programs differ. The work is counted, so the answer is the same on any machine.

mod ends;
mod question;
mod starts;

use std::cmp::Reverse;
use std::collections::HashSet;

use ends::WORK;
pub use question::{Difference, Ending, Question};
use starts::{Space, Start};

use crate::semantics::{Limits, Outcome, Settings};
use crate::syntax::value::Value;

/// Every start gets a short run. Those that need more get it in turn, for as long as the work allowed lasts.
const SHORT_RUNS: [(u64, u64); 2] = [(2_000, 200), (50_000, 2_000)];

/// A start on which the programs differ, or on which a limit leaves that open.
pub struct Witness {
    /// The variables that were not fixed.
    pub state: Vec<(String, Value)>,
    /// `None` if it was fixed, or nothing reads it.
    pub input: Option<Vec<Value>>,
    pub endings: [Ending; 2],
    pub difference: Difference,
}

#[derive(Default)]
pub struct Findings {
    pub tried: u64,
    /// The starts on which a run met a limit.
    pub unknown: u64,
    /// The starts on which both are stuck, or both loop.
    pub without_result: u64,
    pub witness: Option<Witness>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    NoDifferenceFound,
    Inconclusive,
    Different,
}

impl Verdict {
    pub fn id(self) -> &'static str {
        match self {
            Self::NoDifferenceFound => "no-difference-found",
            Self::Inconclusive => "inconclusive",
            Self::Different => "different",
        }
    }
}

impl Findings {
    pub fn verdict(&self) -> Verdict {
        match self.witness.as_ref().map(|witness| &witness.difference) {
            None => Verdict::NoDifferenceFound,
            Some(Difference::Undecided) => Verdict::Inconclusive,
            Some(_) => Verdict::Different,
        }
    }
}

/// A start that is not decided yet.
struct Open {
    start: Start,
    /// Whether one of the programs ends from it.
    one_ends: bool,
    /// The last round that tried it.
    round: usize,
}

enum Trial {
    Same {
        has_result: bool,
    },
    /// The first program's ends, unless it is the one that met a limit.
    Unknown(Option<Vec<Ending>>),
    Different(Box<[Ending; 2]>, Difference),
}

pub fn compare(question: &Question) -> Findings {
    let mut search = Search { question, space: question.space(), work: 0 };
    let mut seen = HashSet::new();
    let starts = search.space.starts().into_iter().filter(|start| seen.insert(start.clone()));
    let mut open: Vec<_> = starts.map(|start| Open { start, one_ends: false, round: 0 }).collect();
    let most = question.sides[0].1.limits;
    let within = |short: u64, limit: u64| if limit == 0 { short } else { short.min(limit) };
    let short = SHORT_RUNS.map(|(steps, digits)| Limits {
        steps: within(steps, most.steps),
        digits: within(digits, most.digits),
        ..most
    });
    let mut findings = Findings::default();
    let rounds = [short[0], short[1], most];
    for (round, limits) in rounds.into_iter().enumerate() {
        search.work = 0;
        // Asking whether the second program ends takes no work from the search for a difference.
        let mut aside = Search { question, space: question.space(), work: 0 };
        for waiting in std::mem::take(&mut open) {
            if search.work > WORK {
                open.extend((round > 0).then_some(waiting));
                continue;
            }
            let Open { start, one_ends, .. } = waiting;
            findings.tried += u64::from(round == 0);
            findings.unknown -= u64::from(round > 0);
            match search.trial(&start, limits) {
                Trial::Same { has_result } => findings.without_result += u64::from(!has_result),
                Trial::Unknown(first) => {
                    findings.unknown += 1;
                    let second = || (aside.work <= WORK).then(|| aside.ends(1, &start, limits))?;
                    let one_ends =
                        one_ends || first.or_else(second).is_some_and(|ends| ends.iter().any(is_an_end));
                    open.push(Open { start, one_ends, round });
                }
                Trial::Different(endings, difference) => {
                    let witness = search.shrink(start, *endings, difference, limits);
                    return Findings { witness: Some(witness), ..findings };
                }
            }
        }
    }
    let telling = open.iter().filter(|it| it.one_ends || findings.unknown == findings.tried);
    let shown = telling.min_by_key(|it| Reverse((it.one_ends, it.round)));
    Findings { witness: shown.map(|it| search.undecided(&it.start, rounds[it.round], most)), ..findings }
}

fn is_an_end(ending: &Ending) -> bool {
    ending.outcome != Outcome::Loops
}

struct Search<'a> {
    question: &'a Question<'a>,
    space: Space,
    work: u64,
}

impl Search<'_> {
    fn input(&self, start: &Start) -> Option<Vec<Value>> {
        (self.space.reads > 0).then(|| start.input.iter().copied().map(Value::Small).collect())
    }

    fn trial(&mut self, start: &Start, limits: Limits) -> Trial {
        let Some(first) = self.ends(0, start, limits) else { return Trial::Unknown(None) };
        let Some(second) = self.ends(1, start, limits) else { return Trial::Unknown(Some(first)) };
        let ends = [first, second];
        match self.question.difference_among(&ends) {
            Some((endings, difference)) => Trial::Different(endings.into(), difference),
            None => Trial::Same { has_result: ends[0].iter().any(|end| end.outcome.has_result()) },
        }
    }

    /// `None` if a run meets a limit.
    fn ends(&mut self, side: usize, start: &Start, limits: Limits) -> Option<Vec<Ending>> {
        let (program, settings) = self.question.sides[side];
        let initial = [settings.initial.clone(), self.space.bindings(start)].concat();
        let input = self.input(start).or_else(|| settings.input.clone());
        let settings = Settings { initial, input, limits, ..settings.clone() };
        match self.question.engines[side] {
            Some(engine) => ends::by_exploring(engine, program, &settings, &mut self.work),
            None => Some(vec![ends::by_running(program, &settings, &mut self.work)?]),
        }
    }

    /// `limits` are those that the start was tried with, which fall short of `most` if the work ran out.
    fn undecided(&mut self, start: &Start, limits: Limits, most: Limits) -> Witness {
        let endings = [0, 1].map(|side| {
            let nearest = self.ends(side, start, limits).and_then(|ends| ends.into_iter().next());
            nearest.unwrap_or_else(|| {
                let is_explored = self.question.engines[side].is_some();
                let unknown =
                    if is_explored { "not all of its runs are known" } else { "it may end later or never" };
                let reason = match (limits.steps, limits.digits) == (most.steps, most.digits) {
                    true => unknown.into(),
                    false => format!(
                        "{unknown} (this start got only a short run; --set and --input give it a full one)"
                    ),
                };
                Ending {
                    reason: Some(reason),
                    choices: (!is_explored).then(Vec::new),
                    ..Ending::bare(Outcome::Limit)
                }
            })
        });
        Witness {
            state: self.space.bindings(start),
            input: self.input(start),
            endings,
            difference: Difference::Undecided,
        }
    }

    fn shrink(
        &mut self,
        mut start: Start,
        mut endings: [Ending; 2],
        mut difference: Difference,
        limits: Limits,
    ) -> Witness {
        self.work = 0;
        loop {
            let smaller = start.smaller().find_map(|smaller| {
                match (self.work <= WORK).then(|| self.trial(&smaller, limits))? {
                    Trial::Different(endings, difference) => Some((smaller, *endings, difference)),
                    _ => None,
                }
            });
            let Some(smaller) = smaller else { break };
            (start, endings, difference) = smaller;
        }
        // A variable that is assigned before it is read has no part in the start.
        for index in 0..start.values.len() {
            let mut without = start.clone();
            without.values[index] = None;
            let said = |endings: &[Ending; 2]| {
                endings.clone().map(|it| (it.outcome, it.reason, it.value, it.output))
            };
            if self.work <= 2 * WORK
                && !self.question.is_given(&self.space.unknowns[index].name)
                && let Trial::Different(others, same) = self.trial(&without, limits)
                && (&same, said(&others)) == (&difference, said(&endings))
            {
                (start, endings) = (without, *others);
            }
        }
        Witness { state: self.space.bindings(&start), input: self.input(&start), endings, difference }
    }
}
