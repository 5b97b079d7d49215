//! The engine's configuration, as one of a run.

use std::sync::{Arc, OnceLock};

use super::coming::{Coming, key_of};
use super::derivation::{Derived, Edited};
use super::{EFFORT_OF_A_GOAL, Shared, halt, quiz, why_not, with_feed};
use crate::rules::view::View;
use crate::rules::{self, End, Term};
use crate::run::{
    Anchor, Configuration, Counts, Derivation, Edit, Halt, Here, Outside, Question, Reach, Replay, Step,
};
use crate::semantics::RecentOutput;
use crate::syntax::Source;
use crate::syntax::value::Value;

#[derive(Debug)]
pub struct Stepper {
    pub(super) shared: Arc<Shared>,
    pub(super) now: rules::Configuration,
    pub(super) outside: Outside,
    pub(super) recent_output: RecentOutput,
    steps: u64,
    effort: u64,
    written: usize,
    /// Derived when someone first looks.
    coming: OnceLock<Box<Coming>>,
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
        self.coming.get_or_init(|| Box::new(Coming::of(&self.now, &self.outside)))
    }

    /// The edit that is the next step, if one is.
    pub(super) fn edit(&self) -> Option<&Edit> {
        self.outside.next_edit(self.steps).filter(|edit| edit.step == self.steps)
    }

    pub(super) fn view(&self, most: Option<usize>) -> View<'_> {
        View::new(&self.shared.setup, self.now.heap(), most)
    }

    /// The configuration after the coming step, which must be one that has been derived.
    pub(super) fn after(&self, next: rules::Configuration, wrote: Vec<Value>) -> Self {
        let mut after = self.at(next);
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
        self.after(next, Vec::new())
    }

    #[cold]
    fn values(&self, written: Vec<Term>) -> Vec<Value> {
        let view = self.view(None);
        written.into_iter().map(|term| view.value(term, None)).collect()
    }

    pub(super) fn explained(&self, end: End) -> Halt {
        match end {
            End::Stuck { .. } | End::Abrupt => {
                let copy = &self.coming().copy;
                halt::of_step(end, &self.shared, copy)
            }
            _ => halt::of_step(end, &self.shared, &self.now),
        }
    }

    #[inline(always)]
    fn advance(&mut self, output: &mut Vec<Value>) -> Result<(), Halt> {
        let stepped = with_feed(&self.outside, |feed| self.now.step(feed));
        self.effort += EFFORT_OF_A_GOAL * self.now.search.spent().1.max(1);
        match stepped {
            Ok(written) if written.is_empty() => self.steps += 1,
            Ok(written) => self.count(self.values(written), output),
            Err(end) => return Err(self.explained(end)),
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
        let Self { steps, effort, written, .. } = *self;
        Counts { steps, expression_steps: 0, effort, read: self.now.read, written }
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
        Box::new(self.now.clone())
    }

    fn run_watching(
        &mut self,
        effort: u64,
        anchor: Option<&mut Anchor>,
        output: &mut Vec<Value>,
    ) -> Result<bool, Halt> {
        self.coming.take();
        let anchor = anchor.and_then(|anchor| anchor.downcast_ref::<rules::Configuration>());
        if let Some(edit) = self.edit() {
            *self = self.edited(edit);
            return Ok(false);
        }
        let next_edit = self.outside.next_edit(self.steps).map_or(u64::MAX, |edit| edit.step);
        let (last, pause) =
            (next_edit.min(self.steps.saturating_add(effort)), self.effort.saturating_add(effort));
        loop {
            self.advance(output)?;
            let has_returned = anchor.is_some_and(|anchor| self.now.is_same(anchor));
            if has_returned || self.steps >= last || self.effort >= pause {
                return Ok(has_returned);
            }
        }
    }

    fn is_same(&self, other: &dyn Configuration) -> bool {
        other.downcast::<Self>().is_some_and(|other| self.now.is_same(&other.now))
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
