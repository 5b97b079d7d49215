//! The big-step tree while it is open: which part has been recorded, what is folded, and what is selected.

use std::collections::HashMap;
use std::rc::Rc;

use super::action::{Action, Request};
use super::debugger::Debugger;
use super::session::Session;
use crate::run::{Around, Claim, Goal, Halt, Limits, Recording, Settings, Tree, Window};
use crate::timeline::SLICE;

/// How many conclusions below the current judgement are shown at first.
const LEVELS_BELOW: u64 = 7;
const WINDOW: Window =
    Window { levels: LEVELS_BELOW + 2, judgements: 20_000, values: Some(6), can_expand: true };
const EXPANSION: Window = Window { levels: 2, ..WINDOW };
/// A run whose end is not known is derived only this far beyond the current step.
const HORIZON: u64 = 10_000_000;
/// A tree of no more judgements than this opens with nothing folded.
const SMALL: usize = 24;

/// Whether each judgement that the user has folded or unfolded is open. It outlasts the recording.
pub type Folds = HashMap<(u64, (u64, u64)), bool>;

enum Work {
    Recording(Box<dyn Recording>),
    Expanding(usize, Box<dyn Recording>),
}

pub struct TreeView {
    root: Rc<dyn Goal>,
    work: Option<Work>,
    /// The step that the selection is to start at.
    wanted: u64,
    /// A preview is on show, and the selection has been placed in it.
    is_placed: bool,
    pub tree: Option<Tree>,
    pub selected: usize,
    pub top: usize,
}

fn key(judgement: &Claim) -> (u64, (u64, u64)) {
    (judgement.depth, judgement.key)
}

/// The judgements that `step` belongs to, root first.
pub fn path_to(tree: &Tree, step: u64) -> Vec<usize> {
    let contains = |index: &usize| {
        let judgement = &tree.claims[*index];
        let last_step = judgement.after.as_ref().and_then(|after| after.last_step);
        judgement.first_step.is_some_and(|first| first <= step) && last_step.is_none_or(|last| step < last)
    };
    std::iter::successors(Some(0), |index| tree.claims[*index].premises.iter().copied().find(contains))
        .collect()
}

/// The program's own judgement, which is derived only as far as the run is worth following.
pub fn derivation_start(session: &Session) -> Result<Rc<dyn Goal>, String> {
    let settings = &session.loaded.settings;
    let steps = match session.timeline.end() {
        Some(end) if session.tree_loops() => end.step.max(session.step()),
        _ => settings.limits.last_step().min(session.step() + HORIZON),
    };
    let settings = Settings { limits: Limits { steps, ..settings.limits }, ..settings.clone() };
    Ok(session.loaded.evaluation(&settings)?.into_goal())
}

impl TreeView {
    pub fn open(session: &Session) -> Result<Self, String> {
        let (step, root) = (session.step(), derivation_start(session)?);
        let is_finished = session.halt() == Some(Halt::Terminal);
        let around = if is_finished { Around::Goal } else { Around::Step { step, levels: LEVELS_BELOW } };
        let work = Some(Work::Recording(root.record(around, WINDOW)));
        Ok(Self { root, work, wanted: step, is_placed: false, tree: None, selected: 0, top: 0 })
    }

    pub fn is_busy(&self) -> bool {
        self.work.is_some()
    }

    pub fn work(&mut self) {
        match &mut self.work {
            Some(Work::Recording(recorder)) => {
                // The results of a long run take a while, and the judgements can be read meanwhile.
                let finished = recorder.advance(SLICE);
                let is_finished = finished.is_some();
                let preview = || {
                    (!self.is_placed && recorder.steps() > self.wanted).then(|| recorder.preview()).flatten()
                };
                let Some(tree) = finished.or_else(preview) else { return };
                if !std::mem::replace(&mut self.is_placed, !is_finished) {
                    (self.selected, self.top) = (path_to(&tree, self.wanted).pop().unwrap_or(0), 0);
                }
                self.tree = Some(tree);
                self.work.take_if(|_| is_finished);
            }
            Some(Work::Expanding(index, recorder)) => {
                let Some((branch, tree)) = recorder.advance(SLICE).zip(self.tree.as_mut()) else { return };
                tree.graft(*index, branch);
                self.work = None;
            }
            None => {}
        }
    }

    /// The judgements that no fold hides, each with whether it is open.
    pub fn rows(&self, folds: &Folds) -> Vec<(usize, bool)> {
        let Some(tree) = &self.tree else { return Vec::new() };
        let path = path_to(tree, self.wanted);
        let (mut rows, mut waiting) = (Vec::new(), vec![0]);
        while let Some(index) = waiting.pop() {
            let judgement = &tree.claims[index];
            let is_usually_open =
                path.contains(&index) || (tree.claims.len() <= SMALL && judgement.depth <= WINDOW.levels);
            let is_open = !judgement.premises.is_empty()
                && folds.get(&key(judgement)).copied().unwrap_or(is_usually_open);
            rows.push((index, is_open));
            waiting.extend(judgement.premises.iter().rev().filter(|_| is_open));
        }
        rows
    }

    /// The row of the selection, or of the fold that hides it.
    pub fn selected_row(&self, rows: &[(usize, bool)]) -> usize {
        let parent = |index: &usize| self.tree.as_ref()?.claims[*index].parent;
        std::iter::successors(Some(self.selected), parent)
            .find_map(|index| rows.iter().position(|row| row.0 == index))
            .unwrap_or(0)
    }

    pub fn move_selection(&mut self, folds: &Folds, distance: isize) {
        let rows = self.rows(folds);
        let row = self.selected_row(&rows).saturating_add_signed(distance).min(rows.len().saturating_sub(1));
        self.selected = rows.get(row).map_or(0, |row| row.0);
    }

    fn unfold(&mut self, folds: &mut Folds) {
        let rows = self.rows(folds);
        let (Some(tree), Some(&(index, is_open))) = (&self.tree, rows.get(self.selected_row(&rows))) else {
            return;
        };
        folds.insert(key(&tree.claims[index]), true);
        self.work = tree.expansion(index, EXPANSION).map(|recorder| Work::Expanding(index, recorder));
        self.move_selection(folds, is_open.into());
    }

    /// Folds the selection, or else moves to its conclusion, which may have to be recorded first.
    fn fold(&mut self, folds: &mut Folds) {
        let rows = self.rows(folds);
        let (Some(tree), Some(&(index, is_open))) = (&self.tree, rows.get(self.selected_row(&rows))) else {
            return;
        };
        let judgement = &tree.claims[index];
        match judgement.parent {
            None if judgement.depth > 0 => {
                self.wanted = judgement.first_step.unwrap_or(0);
                let around =
                    Around::Depth { step: self.wanted, depth: judgement.depth.saturating_sub(LEVELS_BELOW) };
                self.work = Some(Work::Recording(self.root.record(around, WINDOW)));
            }
            _ if is_open => _ = folds.insert(key(judgement), false),
            parent => self.selected = parent.unwrap_or(index),
        }
    }
}

impl Debugger {
    pub fn open_tree(&mut self) {
        if self.session.timeline.has_edits() {
            return self.complain("No rule derives an edit, so :undo it to see the tree.");
        }
        self.is_playing = false;
        self.tree = TreeView::open(&self.session).map_err(|why| self.complain(format!("{why}."))).ok();
        if self.tree.is_some() && self.session.timeline.has_choices() {
            self.say("This is one derivation. It need not make the choices of the current run.");
        }
    }

    pub fn open_tree_for_want_of_steps(&mut self) {
        if !self.session.about().has_steps {
            self.say("These rules have no small steps, so this is the big-step tree.");
            self.open_tree();
        }
    }

    pub fn act_in_tree(&mut self, action: Action) -> Request {
        let (Some(view), page) = (&mut self.tree, self.areas.body.height as isize / 2) else {
            return Request::Nothing;
        };
        match action {
            Action::Tree | Action::Cancel => self.tree = None,
            Action::Interrupt if view.is_busy() => self.tree = None,
            Action::Quit | Action::Interrupt | Action::Help => return self.act(action),
            Action::Forward | Action::Back | Action::First if view.is_busy() => {}
            Action::Up => view.move_selection(&self.folds, -1),
            Action::Down => view.move_selection(&self.folds, 1),
            Action::PageUp => view.move_selection(&self.folds, -page),
            Action::PageDown => view.move_selection(&self.folds, page),
            Action::Last => view.move_selection(&self.folds, isize::MAX),
            Action::First if view.tree.as_ref().is_some_and(|tree| tree.claims[0].depth > 0) => {
                view.wanted = 0;
                view.work = Some(Work::Recording(view.root.record(Around::Goal, WINDOW)));
            }
            Action::First => view.selected = 0,
            Action::Forward => view.unfold(&mut self.folds),
            Action::Back => view.fold(&mut self.folds),
            Action::Open => {
                view.move_selection(&self.folds, 0);
                let step = view.tree.as_ref().map(|tree| tree.claims[view.selected].first_step);
                if step == Some(None) {
                    self.complain("These rules give no step for a judgement.");
                } else {
                    self.tree = None;
                    step.flatten().into_iter().for_each(|step| self.seek(step));
                }
            }
            _ => {}
        }
        Request::Redraw
    }
}
