//! What is wrong with one program's runs, and how to say so.

use std::sync::Arc;

use super::agreement::is_reached;
use super::runs::{BigStep, LIMITS, Moment, Runs, Unfired, whole_recording, with_feed};
use super::typable::is_typable;
use super::{Fault, Sample};
use crate::rules::view::{Failure, View, inferences};
use crate::rules::{Definition, End, Search, Setup, Term, read_program};
use crate::syntax::Source;
use crate::syntax::text::counted;

const SHOWN: Option<usize> = Some(60);
const MOST_LISTED: usize = 3;

pub struct Examination {
    setup: Arc<Setup>,
    /// `None` if only `natural` takes the program.
    runs: Option<Runs>,
    big_step: Option<BigStep>,
    /// Whether some run reaches what `natural` gives, if that is known.
    pub is_reached: Option<bool>,
}

impl Examination {
    /// The program is read from its text, so what is found is what a user who types that will find.
    pub fn of(definition: &Arc<Definition>, sample: &Sample, unfired: &mut Unfired) -> Option<Self> {
        let source = Some(Source::new("random", sample.text(definition)))
            .filter(|it| is_typable(definition, &sample.tree, it))?;
        let program = read_program(definition, &source, None).program?;
        let setup = Setup::new(definition, &program, &sample.settings(LIMITS)).ok()?;
        let runs = setup.start().map(|_| Runs::of(&setup, unfired));
        let big_step = BigStep::of(&setup, !unfired.is_empty(), unfired);
        let is_reached = runs.as_ref().zip(big_step.as_ref()).and_then(|(runs, big_step)| {
            let (result, written) = big_step.result.as_ref().ok()?;
            is_reached(runs, definition, &big_step.search.heap, *result, written)
        });
        Some(Self { setup, runs, big_step, is_reached })
    }

    pub fn has_met_a_bound(&self) -> bool {
        self.runs.as_ref().map_or(self.big_step.is_none(), |runs| !runs.is_complete)
    }

    pub fn is_stuck(&self) -> bool {
        match &self.runs {
            Some(runs) => runs.stuck.is_some(),
            None => self.big_step.as_ref().is_some_and(|big_step| big_step.result.is_err()),
        }
    }

    pub fn has_a_choice(&self) -> bool {
        self.runs.as_ref().is_some_and(|runs| runs.choice.is_some())
    }

    /// Why it is stuck.
    pub fn failure(&self) -> Option<Failure> {
        let search = match &self.runs {
            None => BigStep::of(&self.setup, true, &mut Unfired::default())?.search,
            Some(runs) => {
                let mut at = runs.stuck.as_ref()?.at.clone();
                at.begin(whole_recording()).ok()?;
                with_feed(&self.setup, |feed| at.search.solve(0, feed)).err()?;
                at.search
            }
        };
        Some(View::new(&self.setup, &search.heap, SHOWN).failure(&search.failures(), "it"))
    }

    /// Lines that say what happens.
    pub fn account(&self, fault: Fault) -> Option<Vec<String>> {
        match (fault, &self.runs) {
            (Fault::Stuck | Fault::Unbound, runs) => {
                let Failure { reason, lines, .. } = self.failure()?;
                let causes = if lines.is_empty() { vec![reason] } else { lines };
                let Some(moment) = runs.as_ref().and_then(|runs| runs.stuck.as_ref()) else {
                    return Some(causes);
                };
                let heading = format!("{} has no step:", place(moment));
                Some(std::iter::once(heading).chain(causes.iter().map(|line| format!("  {line}"))).collect())
            }
            (Fault::Choice, runs) => self.choices(runs.as_ref()?.choice.clone()?),
            (Fault::Disagreement, runs) => self.disagreement(runs.as_ref()?),
        }
    }

    fn choices(&self, mut moment: Moment) -> Option<Vec<String>> {
        let mut lines = vec![format!("{} has more than one step:", place(&moment))];
        moment.at.begin(whole_recording()).ok()?;
        let search = &mut moment.at.search;
        // The search for a third might never end.
        for number in 0..2 {
            let step = with_feed(&self.setup, |feed| search.solve(number, feed)).ok()?;
            let rules = inferences(search.record(step.proof)).into_iter().take(2 * MOST_LISTED);
            let names: Vec<String> =
                rules.filter_map(|it| Some(format!("[{}]", it.record.clause().rule.as_ref()?.id))).collect();
            lines.push(format!("  {} gives {}", names.join(" "), spell(search, step.result)));
        }
        Some(lines)
    }

    fn disagreement(&self, runs: &Runs) -> Option<Vec<String>> {
        let writing = |written: &[String]| match written {
            [] => String::new(),
            values => format!(", having written {}", values.join(", ")),
        };
        let big_step = self.big_step.as_ref()?;
        let (result, written) = big_step.result.as_ref().ok()?;
        let mut lines =
            vec![format!("natural gives {}{}", spell(&big_step.search, *result), writing(written))];
        let which = if runs.choice.is_some() { "a run" } else { "the run" };
        for (end, moment) in runs.ends.iter().take(MOST_LISTED) {
            let how = match end {
                End::Final => "ends in",
                End::Abrupt => "ends abruptly in",
                _ => "is stuck at",
            };
            let last = spell(&moment.at.search, moment.at.term());
            lines.push(format!("{which} {how} {last}{}", writing(&moment.written)));
        }
        match runs.ends.len() {
            0 => lines.push("no run ends".into()),
            1..=MOST_LISTED => {}
            all => lines.push(format!("and there are {all} ends in all")),
        }
        Some(lines)
    }
}

fn spell(search: &Search, term: Term) -> String {
    View::new(&search.setup, &search.heap, SHOWN).spell(term, SHOWN)
}

fn place(moment: &Moment) -> String {
    let configuration = spell(&moment.at.search, moment.at.term());
    match moment.step {
        0 => configuration,
        steps => format!("after {}, {configuration}", counted(steps, "step")),
    }
}
