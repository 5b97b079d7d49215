//! Changing the past: edits and other choices, and taking them back.

use super::Timeline;
use super::divergence::LoopSearch;
use crate::run::{Choices, Edit, Outside};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Edit,
    Choice,
    /// All the choices at once.
    Run,
}

/// What [`Timeline::undo`] takes back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undone {
    pub change: Change,
    /// Where the two runs part.
    pub step: u64,
    /// How far the old run is to be listed when it is back.
    pub seen: u64,
}

impl Timeline {
    /// Lets the run go on from a changed state. What came after it, later edits and choices included, is put aside.
    pub fn edit(&mut self, edit: Edit) {
        let step = edit.step;
        let mut outside = self.outside_until(step);
        outside.edits = outside.edits.iter().cloned().chain([edit]).collect();
        self.branch(Undone { change: Change::Edit, step, seen: step }, outside);
    }

    /// Lets the run go on by the step with this number. What came after it is put aside.
    pub fn choose(&mut self, step: u64, number: u32, seen: u64) {
        let (made, mut outside) = (self.at(step).counts().choices as usize, self.outside_until(step));
        let earlier = outside.choices.list.iter().copied().chain(std::iter::repeat(Choices::UNSAID));
        outside.choices.list = earlier.take(made).chain([number]).collect();
        self.branch(Undone { change: Change::Choice, step, seen }, outside);
    }

    /// Makes the run that has these choices, and no edits, the current one.
    pub fn follow(&mut self, choices: &[u32], seen: u64) {
        let choices = Choices { list: choices.into(), seed: None };
        self.branch(Undone { change: Change::Run, step: 0, seen }, Outside { choices, ..Outside::default() });
    }

    pub fn last_change(&self) -> Option<Undone> {
        self.undone.last().map(|(undone, _)| *undone)
    }

    pub fn outside(&self) -> &Outside {
        self.frontier.outside()
    }

    pub fn choices(&self) -> &Choices {
        &self.outside().choices
    }

    /// Whether the run has met a choice, as far as it is known.
    pub fn has_choices(&self) -> bool {
        self.frontier.counts().choices > 0
    }

    pub fn first_edit_from(&self, step: u64) -> Option<u64> {
        self.frontier.outside().next_edit(step).map(|edit| edit.step)
    }

    /// Takes over the choices that another run made before its first edit.
    pub fn inherit_choices(&mut self, earlier: &mut Self) {
        let choices = match earlier.first_edit_from(0) {
            Some(step) => earlier.outside_until(step).choices,
            None => earlier.choices().clone(),
        };
        self.go_on_from(0, Outside { choices, ..Outside::default() });
    }

    /// Makes these the run's choices from its start, and leaves its edits in their places.
    #[cfg(any(test, target_family = "wasm"))]
    pub fn adopt_choices(&mut self, list: &[u32]) {
        let mut outside = self.frontier.outside().clone();
        outside.choices.list = list.into();
        self.go_on_from(0, outside);
    }

    /// Brings back the run from before the last edit or choice.
    pub fn undo(&mut self) -> Option<Undone> {
        let (undone, outside) = self.undone.pop()?;
        self.go_on_from(undone.step, outside);
        Some(undone)
    }

    pub fn has_edits(&self) -> bool {
        !self.frontier.outside().edits.is_empty()
    }

    /// Takes over the edits and choices of a run that is the same up to each of them.
    pub fn inherit_edits(&mut self, earlier: &Self) {
        self.undone = earlier.undone.clone();
        self.go_on_from(0, earlier.frontier.outside().clone());
    }

    /// Every choice that has been made by `step`, which takes a replay from the start if there is any.
    pub fn choices_until(&mut self, step: u64) -> Vec<u32> {
        let count = self.at(step).counts().choices;
        let (mut here, mut choices) = (self.at(0), Vec::new());
        while here.counts().choices < count && here.run(1).is_ok() {
            choices.resize(here.counts().choices as usize, here.counts().last_choice);
        }
        choices
    }

    fn outside_until(&mut self, step: u64) -> Outside {
        let (made, mut outside) = (self.at(step).counts().choices as usize, self.frontier.outside().clone());
        outside.edits = outside.edits.iter().filter(|edit| edit.step < step).cloned().collect();
        outside.choices.list = outside.choices.list.iter().copied().take(made).collect();
        outside
    }

    fn branch(&mut self, undone: Undone, outside: Outside) {
        self.undone.push((undone, self.frontier.outside().clone()));
        self.go_on_from(undone.step, outside);
    }

    /// The input stays as it is.
    fn go_on_from(&mut self, step: u64, Outside { edits, choices, .. }: Outside) {
        let step = step.min(self.frontier.steps());
        self.frontier = self.replay_to(step);
        self.checkpoints.truncate(step);
        self.samples.iter_mut().for_each(|samples| samples.truncate(step));
        // A configuration that comes back proves nothing while an edit still lies ahead.
        let settled = edits.last().map_or(0, |last| last.step + 1);
        self.search = self.search.take().map(|_| LoopSearch::from_step(settled));
        let outside = self.frontier.outside_mut();
        (outside.edits, outside.choices) = (edits, choices);
        (self.end, self.cycle, self.wanted) = (None, None, step);
    }
}
