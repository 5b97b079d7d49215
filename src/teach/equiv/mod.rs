//! Looks for a start on which two programs differ. The work is counted, so the answer is the same on any machine.

mod ends;
mod question;
mod starts;

use std::collections::HashSet;

pub use question::{Difference, Ending, Question};
use starts::{Space, Start};

use crate::semantics::{Limits, Settings};
use crate::syntax::value::Value;

/// Every start gets a short run. Those that need more get it in turn, for as long as the work allowed lasts.
const SHORT_RUNS: [(u64, u64); 2] = [(2_000, 200), (50_000, 2_000)];
/// In plain steps, for each length of run and again for shrinking.
const WORK: u64 = 12_000_000;

pub struct Counterexample {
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
    pub counterexample: Option<Counterexample>,
}

enum Trial {
    Same { has_result: bool },
    Unknown,
    Different(Box<[Ending; 2]>, Difference),
}

pub fn compare(question: &Question) -> Findings {
    let mut search = Search { question, space: question.space(), work: 0 };
    let mut seen = HashSet::new();
    let mut open: Vec<_> =
        search.space.starts().into_iter().filter(|start| seen.insert(start.clone())).collect();
    let most = question.sides[0].1.limits;
    let within = |short: u64, limit: u64| if limit == 0 { short } else { short.min(limit) };
    let short = SHORT_RUNS.map(|(steps, digits)| Limits {
        steps: within(steps, most.steps),
        digits: within(digits, most.digits),
        ..most
    });
    let mut findings = Findings::default();
    for (round, limits) in short.into_iter().chain([most]).enumerate() {
        search.work = 0;
        for start in std::mem::take(&mut open) {
            if search.work > WORK {
                open.extend((round > 0).then_some(start));
                continue;
            }
            findings.tried += u64::from(round == 0);
            findings.unknown -= u64::from(round > 0);
            match search.trial(&start, limits) {
                Trial::Same { has_result } => findings.without_result += u64::from(!has_result),
                Trial::Unknown => {
                    findings.unknown += 1;
                    open.push(start);
                }
                Trial::Different(endings, difference) => {
                    let counterexample = search.shrink(start, *endings, difference, limits);
                    return Findings { counterexample: Some(counterexample), ..findings };
                }
            }
        }
    }
    findings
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
        let Some(ends) =
            self.ends(0, start, limits).and_then(|first| Some([first, self.ends(1, start, limits)?]))
        else {
            return Trial::Unknown;
        };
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

    fn shrink(
        &mut self,
        mut start: Start,
        mut endings: [Ending; 2],
        mut difference: Difference,
        limits: Limits,
    ) -> Counterexample {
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
        Counterexample { state: self.space.bindings(&start), input: self.input(&start), endings, difference }
    }
}
