//! Changing the past: edits, and taking them back.

use std::sync::Arc;

use super::Timeline;
use super::divergence::LoopSearch;
use crate::run::Edit;

impl Timeline {
    /// Lets the run go on from a changed state. What came after it, later edits included, is put aside.
    pub fn edit(&mut self, edit: Edit) {
        let step = edit.step;
        let earlier = self.frontier.outside().edits.iter().filter(|earlier| earlier.step < step).cloned();
        let edits = earlier.chain([edit]).collect();
        self.undone.push((step, self.frontier.outside().edits.clone()));
        self.branch_at(step, edits);
    }

    /// Brings back the run from before the last edit, and gives the step at which they part.
    pub fn undo(&mut self) -> Option<u64> {
        let (step, edits) = self.undone.pop()?;
        self.branch_at(step, edits);
        Some(step)
    }

    pub fn has_edits(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Takes over the edits of a run that is the same up to each of them.
    pub fn inherit_edits(&mut self, earlier: &Self) {
        self.undone = earlier.undone.clone();
        self.branch_at(0, earlier.frontier.outside().edits.clone());
    }

    fn branch_at(&mut self, step: u64, edits: Arc<[Edit]>) {
        let step = step.min(self.frontier.steps());
        self.frontier = self.replay_to(step);
        self.checkpoints.truncate(step);
        self.samples.iter_mut().for_each(|samples| samples.truncate(step));
        // A configuration that comes back proves nothing while an edit still lies ahead.
        let settled = edits.last().map_or(0, |last| last.step + 1);
        self.search = self.search.take().map(|_| LoopSearch::from_step(settled));
        (self.frontier.outside_mut().edits, self.end, self.cycle, self.wanted) = (edits, None, None, step);
    }
}
