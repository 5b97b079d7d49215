//! The engine's configuration, as one of a run.

use std::sync::{Arc, OnceLock};

use super::coming::{Coming, key_of};
use super::derivation::Derived;
use super::edited::Edited;
use super::exploration::Exploring;
use super::{EFFORT_OF_A_GOAL, Shared, halt, quiz, why_not, with_feed};
use crate::rules::view::View;
use crate::rules::{self, End, MOST_COUNTED, Term, Wish};
use crate::run::{
    Anchor, Choice, Choices, Configuration, Counts, Derivation, Edit, Exploration, Halt, Here, Outside,
    Probe, Question, Reach, Replay, Step,
};
use crate::semantics::RecentOutput;
use crate::syntax::Source;
use crate::syntax::value::Value;

/// The goals that a step may set and not count as long.
const USUAL_WORK: u64 = 1_000;
/// What long steps may take together, however low `--max-steps` is.
const LEAST_TOIL: u64 = 100_000_000;

#[derive(Debug)]
pub struct Stepper {
    pub(super) shared: Arc<Shared>,
    pub(super) now: rules::Configuration,
    pub(super) outside: Outside,
    pub(super) recent_output: RecentOutput,
    steps: u64,
    effort: u64,
    written: usize,
    choices: u64,
    last_choice: u32,
    /// The work of its long steps, beyond what any step may take.
    toil: u64,
    /// The number of the next step, whatever the run's choices are.
    forced: Option<u32>,
    /// Derived when someone first looks.
    coming: OnceLock<Box<Coming>>,
}

/// The same seed gives the same choices in every release and on every machine, so this is no library's generator.
#[inline(always)]
fn wish(forced: Option<u32>, choices: &Choices, made: u64) -> Wish {
    let listed =
        forced.or_else(|| choices.list.get(made as usize).copied()).filter(|it| *it != Choices::UNSAID);
    let random = choices.seed.map(|seed| {
        let stir = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        stir(stir(stir(seed.wrapping_add(0x9E37_79B9_7F4A_7C15)) ^ made)) >> 16
    });
    listed.map(Wish::Number).or(random.map(Wish::Random)).unwrap_or(Wish::Number(1))
}

impl Clone for Stepper {
    fn clone(&self) -> Self {
        self.at(self.now.clone())
    }
}

impl Stepper {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        let setup = &shared.setup;
        Self {
            now: rules::Configuration::new(setup).unwrap_or_else(|_| rules::Configuration::unstarted(setup)),
            outside: Outside::new(&setup.settings),
            recent_output: RecentOutput::default(),
            steps: 0,
            effort: 0,
            written: 0,
            choices: 0,
            last_choice: 0,
            toil: 0,
            forced: None,
            coming: OnceLock::new(),
            shared,
        }
    }

    fn at(&self, now: rules::Configuration) -> Self {
        Self {
            shared: Arc::clone(&self.shared),
            now,
            outside: self.outside.clone(),
            recent_output: self.recent_output.clone(),
            coming: OnceLock::new(),
            ..*self
        }
    }

    pub(super) fn coming(&self) -> &Coming {
        self.coming.get_or_init(|| Box::new(Coming::of(&self.now, &self.outside, self.wish())))
    }

    #[inline(always)]
    pub(super) fn wish(&self) -> Wish {
        wish(self.forced, &self.outside.choices, self.choices)
    }

    /// Another configuration of the same start.
    pub(super) fn further_on(&self, now: rules::Configuration, steps: u64, output: &[Value]) -> Self {
        let mut further = self.after(now, output.to_vec(), None);
        further.steps = self.steps + steps;
        further
    }

    #[inline(always)]
    fn note_choice(&mut self, number: Option<u32>) {
        self.forced = None;
        if let Some(number) = number {
            (self.choices, self.last_choice) = (self.choices + 1, number);
        }
    }

    /// The edit that is the next step, if one is.
    pub(super) fn edit(&self) -> Option<&Edit> {
        self.outside.next_edit(self.steps).filter(|edit| edit.step == self.steps)
    }

    pub(super) fn view(&self, most: Option<usize>) -> View<'_> {
        View::new(&self.shared.setup, self.now.heap(), most)
    }

    /// The configuration after the coming step, which must be one that has been derived.
    pub(super) fn after(&self, next: rules::Configuration, wrote: Vec<Value>, choice: Option<u32>) -> Self {
        let mut after = self.at(next);
        after.note_choice(choice);
        after.count(wrote, &mut Vec::new());
        after.effort += EFFORT_OF_A_GOAL;
        after
    }

    #[inline(always)]
    fn count(&mut self, wrote: Vec<Value>, output: &mut Vec<Value>) {
        self.steps += 1;
        for value in wrote {
            self.written += 1;
            self.recent_output.push(value.clone());
            output.push(value);
        }
    }

    #[cold]
    pub(super) fn edited(&self, edit: &Edit) -> Self {
        let mut next = self.now.clone();
        edit.bindings.iter().for_each(|(name, value)| _ = next.set(name, value));
        self.after(next, Vec::new(), None)
    }

    #[cold]
    fn values(&self, written: Vec<Term>) -> Vec<Value> {
        let view = self.view(None);
        written.into_iter().map(|term| view.value(term, None)).collect()
    }

    pub(super) fn explained(&self, end: End) -> Halt {
        match end {
            End::NoSuchStep => halt::no_such_step(self),
            End::Stuck { .. } | End::Abrupt => {
                let copy = &self.coming().copy;
                halt::of_step(end, &self.shared, copy)
            }
            _ => halt::of_step(end, &self.shared, &self.now),
        }
    }

    #[inline(always)]
    fn repeats(&self, other: &Self) -> bool {
        self.now.is_same(&other.now) && self.outside.choices.are_settled(self.choices, other.choices)
    }

    #[inline(always)]
    fn advance(&mut self, output: &mut Vec<Value>) -> Result<(), Halt> {
        if self.toil > LEAST_TOIL && self.toil > self.step_limit() {
            return Err(halt::too_much_toil(self.steps));
        }
        let wish = || wish(self.forced, &self.outside.choices, self.choices);
        let stepped = with_feed(&self.outside, |feed| self.now.step_by(wish, feed));
        let work = self.now.search.spent().1;
        self.effort += EFFORT_OF_A_GOAL * work.max(1);
        let (written, choice) = stepped.map_err(|end| self.explained(end))?;
        self.toil += work.saturating_sub(USUAL_WORK);
        self.note_choice(choice);
        if written.is_empty() {
            self.steps += 1;
        } else {
            self.count(self.values(written), output);
        }
        Ok(())
    }
}

impl Configuration for Stepper {
    fn step(&mut self, _: &Source) -> Result<Step, Halt> {
        let (step, next) = match self.edit() {
            Some(edit) => Edited::new(self, edit).into_step(),
            None => Derived::new(self)?.into_step(),
        };
        *self = next;
        Ok(step)
    }

    fn derive(&self, reach: Reach) -> Result<Box<dyn Derivation + '_>, Halt> {
        Ok(match self.edit() {
            Some(edit) => Box::new(Edited::new(self, edit)),
            None => Box::new(Derived::new(self)?.within(reach)),
        })
    }

    fn questions(&self, _: bool) -> Vec<Question> {
        quiz::questions(self)
    }

    fn why_not(&self, rule: &str) -> Option<Vec<String>> {
        Some(why_not::verdict(self, rule).lines)
    }

    fn choice(&self) -> Option<Choice> {
        let taken = match self.coming().outcome {
            _ if self.edit().is_some() => return None,
            Ok(found) => Some(found.choice?),
            Err(End::NoSuchStep) => None,
            Err(_) => return None,
        };
        let mut copy = self.now.clone();
        copy.begin(None).ok()?;
        let count = with_feed(&self.outside, |feed| copy.search.count(MOST_COUNTED, feed)).unwrap_or(2);
        Some(Choice { count: count as u32, may_have_more: count == MOST_COUNTED, taken })
    }

    fn taking(&self, number: u32) -> Here {
        Box::new(Self { forced: Some(number.max(1)), ..self.clone() })
    }

    fn explore(&self, most: usize, condition: Option<&Probe>) -> Option<Box<dyn Exploration>> {
        let condition = condition.and_then(|probe| probe.compiled.downcast_ref()).cloned();
        Some(Box::new(Exploring::new(self, most, condition)))
    }

    fn objection_to(&self, name: &str, value: &Value) -> Option<String> {
        let mut edited = self.now.clone();
        let is_seen = edited.set(name, value).is_some() && {
            let view = self.at(edited);
            view.value_named(name).is_some_and(|held| held == *value)
        };
        let value = value.abridged(self.shared.about.spelling);
        (!is_seen).then(|| format!("Under these rules, {name} cannot be given the value {value} here."))
    }
}

impl Replay for Stepper {
    fn duplicate(&self) -> Here {
        Box::new(self.clone())
    }

    fn counts(&self) -> Counts {
        let Self { steps, effort, written, choices, last_choice, .. } = *self;
        Counts { steps, expression_steps: 0, effort, read: self.now.read, written, choices, last_choice }
    }

    fn step_limit(&self) -> u64 {
        self.shared.setup.settings.limits.last_step()
    }

    fn outside(&self) -> &Outside {
        &self.outside
    }

    fn outside_mut(&mut self) -> &mut Outside {
        self.coming.take();
        &mut self.outside
    }

    fn run(&mut self, effort: u64) -> Result<(), Halt> {
        self.run_watching(effort, None, &mut Vec::new()).map(|_| ())
    }

    fn anchor(&self) -> Anchor {
        Box::new(self.clone())
    }

    fn run_watching(
        &mut self,
        effort: u64,
        anchor: Option<&mut Anchor>,
        output: &mut Vec<Value>,
    ) -> Result<bool, Halt> {
        self.coming.take();
        let anchor = anchor.and_then(|anchor| anchor.downcast_ref::<Self>());
        if let Some(edit) = self.edit() {
            *self = self.edited(edit);
            return Ok(false);
        }
        let next_edit = self.outside.next_edit(self.steps).map_or(u64::MAX, |edit| edit.step);
        let (last, pause) =
            (next_edit.min(self.steps.saturating_add(effort)), self.effort.saturating_add(effort));
        loop {
            self.advance(output)?;
            let has_returned = anchor.is_some_and(|anchor| self.repeats(anchor));
            if has_returned || self.steps >= last || self.effort >= pause {
                return Ok(has_returned);
            }
        }
    }

    fn is_same(&self, other: &dyn Configuration) -> bool {
        other.downcast::<Self>().is_some_and(|other| self.repeats(other))
    }

    fn bytes_beyond(&self, _: Option<&dyn Configuration>) -> usize {
        size_of::<Self>() + size_of::<Term>() * self.size() + size_of::<Value>() * self.recent_output.0.len()
    }

    fn size(&self) -> usize {
        self.now.heap().words_in_use()
    }

    fn magnitudes(&self) -> Box<[f64]> {
        let (heap, variables) = self.now.variables();
        let mut magnitudes = vec![f64::NAN; heap.names.stem_count()];
        for (key, value) in variables.into_iter().flat_map(|map| heap.entries(map)) {
            if let Some(place) = magnitudes.get_mut(key_of(&heap, key).series as usize) {
                *place = heap.as_integer(value).map_or(f64::NAN, |value| value.magnitude());
            }
        }
        magnitudes.into()
    }
}
