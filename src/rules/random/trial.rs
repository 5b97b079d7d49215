//! Runs random programs, small ones first, and keeps the smallest that shows each fault.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::examination::Examination;
use super::runs::Unfired;
use super::{Generator, Sample};
use crate::rules::{Clause, Definition, RuleName};
use crate::syntax::value::Value;

const LARGEST: usize = 23;
/// After so many programs, every third is aimed at a rule that has not fired.
const WARM_UP: usize = 30;
/// How often a program is drawn again if it cannot be read, and if it has been tried.
const MOST_DRAWS: usize = 100;
const DRAWS_FOR_A_NEW_ONE: usize = 8;
const MOST_REMEMBERED: usize = 1_000_000;
/// Shrinking can end short of the smallest, so this many programs with each fault are shrunk, whatever their size.
const FIRST_SHRUNK: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// With no `step`, it has no derivation.
    Stuck,
    /// It is stuck with a name that has no value. Most semantics are, so this must not hide the above.
    Unbound,
    Choice,
    /// `natural` gives a result that no run reaches.
    Disagreement,
}

#[derive(Debug)]
pub struct Finding {
    pub fault: Fault,
    pub program: String,
    pub sample: Sample,
    pub account: Vec<String>,
}

#[derive(Debug, Default)]
pub struct Report {
    /// How many programs were run, how many of them met a bound, and on how many the two semantics were compared.
    pub tried: usize,
    pub cut_short: usize,
    pub compared: usize,
    /// The rules that no derivation used, each as `[name]`, with its relation if another has that name too.
    pub unfired: Vec<String>,
    pub findings: Vec<Finding>,
}

pub struct Trial<'a> {
    definition: &'a Arc<Definition>,
    generator: Generator<'a>,
    drawn: usize,
    seen: FxHashSet<u64>,
    unfired: Unfired,
    /// With how many have been shrunk.
    smallest: BTreeMap<Fault, (Sample, usize)>,
    report: Report,
}

impl<'a> Trial<'a> {
    pub fn new(definition: &'a Arc<Definition>, seed: u64) -> Self {
        Self {
            definition,
            generator: Generator::new(definition, seed),
            drawn: 0,
            seen: FxHashSet::default(),
            unfired: definition.named_rules().map(|(id, ..)| id).collect(),
            smallest: BTreeMap::new(),
            report: Report::default(),
        }
    }

    pub fn try_one(&mut self) {
        let Some((sample, examination)) =
            (1..=MOST_DRAWS).find_map(|draw| self.draw(draw >= DRAWS_FOR_A_NEW_ONE))
        else {
            return;
        };
        self.report.tried += 1;
        self.report.cut_short += usize::from(examination.has_met_a_bound());
        self.report.compared += usize::from(examination.is_reached.is_some());
        if !examination.has_met_a_bound() && !examination.is_stuck() {
            self.generator.keep(&sample.tree);
        }
        let judge = Judge::of(self.definition, &self.generator);
        for fault in judge.faults(&sample, &examination) {
            let known = self.smallest.get(&fault);
            if known.is_some_and(|(best, shrunk)| {
                *shrunk >= FIRST_SHRUNK && best.tree.size() <= sample.tree.size()
            }) {
                continue;
            }
            let shrunk = self.generator.shrink(sample.clone(), |it| judge.shows(it, fault));
            let (best, count) = self.smallest.entry(fault).or_insert((shrunk.clone(), 0));
            if self.generator.weight(&shrunk) < self.generator.weight(best) {
                *best = shrunk;
            }
            *count += 1;
        }
    }

    /// The sizes go round and round, up to a greatest that grows.
    fn draw(&mut self, may_repeat: bool) -> Option<(Sample, Examination)> {
        self.drawn += 1;
        if self.drawn > WARM_UP && self.drawn.is_multiple_of(3) && !self.unfired.is_empty() {
            let mut unfired = self.definition.named_rules().filter(|(id, ..)| self.unfired.contains(id));
            let turn = unfired.nth(self.drawn / 3 % self.unfired.len());
            turn.into_iter().for_each(|(_, rule, _)| self.generator.aim_at(rule));
        }
        let sample = self.generator.sample(1 + self.drawn % (3 + self.drawn / 8).min(LARGEST))?;
        let is_new = self.seen.len() >= MOST_REMEMBERED
            || self.seen.insert(FxBuildHasher.hash_one(format!("{sample:?}")));
        let examination = (is_new || may_repeat)
            .then(|| Examination::of(self.definition, &sample, &mut self.unfired))??;
        Some((sample, examination))
    }

    pub fn report(self) -> Report {
        let definition = self.definition;
        let findings = self.smallest.into_iter().map(|(fault, (sample, _))| {
            let account = examine(definition, &sample).and_then(|it| it.account(fault)).unwrap_or_default();
            Finding { fault, program: sample.text(definition), sample, account }
        });
        // A rule has fired if any of its cases has, and those stand together.
        let rules: Vec<_> = definition.named_rules().collect();
        let name = |(_, rule, name): &(_, &Clause, &RuleName)| {
            let has_a_namesake =
                rules.iter().any(|other| other.2.id == name.id && other.1.owner != rule.owner);
            let relation = has_a_namesake
                .then(|| format!(" of {}", definition.grammar.spell_first_signature(rule.owner)));
            format!("[{}]{}", name.id, relation.unwrap_or_default())
        };
        let rules = rules.chunk_by(|one, other| one.1.owner == other.1.owner && one.2.id == other.2.id);
        let unfired = rules.filter(|cases| cases.iter().all(|(id, ..)| self.unfired.contains(id)));
        Report {
            unfired: unfired.map(|cases| name(&cases[0])).collect(),
            findings: findings.collect(),
            ..self.report
        }
    }
}

fn examine(definition: &Arc<Definition>, sample: &Sample) -> Option<Examination> {
    Examination::of(definition, sample, &mut Unfired::default())
}

struct Judge<'a> {
    definition: &'a Arc<Definition>,
    /// A value that the first state can hold, other than 0, which would stop a division.
    filler: Option<Value>,
    has_binders: bool,
}

impl<'a> Judge<'a> {
    fn of(definition: &'a Arc<Definition>, generator: &Generator) -> Self {
        let filler =
            generator.values.iter().find(|value| **value != Value::Small(0)).or(generator.values.first());
        Self { definition, filler: filler.cloned(), has_binders: generator.has_binders }
    }

    fn shows(&self, sample: &Sample, fault: Fault) -> bool {
        examine(self.definition, sample).is_some_and(|it| self.faults(sample, &it).contains(&fault))
    }

    fn faults(&self, sample: &Sample, examination: &Examination) -> Vec<Fault> {
        let stuck = || if self.lacks_a_value(sample, examination) { Fault::Unbound } else { Fault::Stuck };
        let faults = [
            examination.is_stuck().then(stuck),
            examination.has_a_choice().then_some(Fault::Choice),
            (examination.is_reached == Some(false)).then_some(Fault::Disagreement),
        ];
        faults.into_iter().flatten().collect()
    }

    /// Whether a free name is to blame: a rule misses it, all goes well once each has a value, or none can be given.
    fn lacks_a_value(&self, sample: &Sample, examination: &Examination) -> bool {
        let unbound = sample.unbound(&self.definition.grammar);
        let missed = || examination.failure()?.unbound;
        if !unbound.is_empty() && missed().is_some_and(|name| unbound.contains(&name.into())) {
            return true;
        }
        let Some(filler) = self.filler.as_ref().filter(|_| !unbound.is_empty()) else {
            return self.has_binders && !unbound.is_empty();
        };
        let mut filled = sample.clone();
        filled.initial.extend(unbound.iter().map(|name| (name.to_string(), filler.clone())));
        examine(self.definition, &filled).is_none_or(|it| !it.is_stuck())
    }
}
