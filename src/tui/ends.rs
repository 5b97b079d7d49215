//! `x`: every run at once, and the list of their ends.

use super::action::{Action, NO_STEPS, Request};
use super::debugger::Debugger;
use super::motion::Job;
use crate::run::Exploration;
use crate::syntax::text::counted;
use crate::timeline::SLICE;

const MOST_CONFIGURATIONS: usize = 1_000_000;

pub struct Ends {
    pub exploration: Box<dyn Exploration>,
    /// What holds of all the runs, in sentences.
    pub summary: String,
    pub selected: usize,
    pub top: usize,
    /// The screen's rows above the first end that is shown.
    pub heading_rows: usize,
}

impl Ends {
    pub fn move_selection(&mut self, rows: isize) {
        let last = self.exploration.end_count().saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(rows).min(last);
    }
}

fn tally(exploration: &dyn Exploration) -> String {
    let (ends, configurations) = (exploration.end_count(), exploration.configurations());
    format!("{} in {}", counted(ends, "end"), counted(configurations, "configuration"))
}

impl Debugger {
    pub fn explore(&mut self) {
        self.is_playing = false;
        match self.session.timeline.at(0).explore(MOST_CONFIGURATIONS, None) {
            _ if !self.session.about().has_steps => self.complain(NO_STEPS),
            Some(exploration) => self.work_on_exploring(exploration),
            None => self.say("This program has no choices, so it has only one run. G goes to its end."),
        }
    }

    pub fn work_on_exploring(&mut self, mut exploration: Box<dyn Exploration>) {
        if exploration.advance(SLICE) {
            return self.list_ends(exploration);
        }
        self.say(format!("Exploring: {} so far.", tally(&*exploration)));
        self.job = Some(Job::Explore(exploration));
    }

    pub fn list_ends(&mut self, exploration: Box<dyn Exploration>) {
        let (session, is_complete) = (&self.session, exploration.is_complete());
        let extent = match exploration.limit() {
            _ if is_complete => "The list is complete.".into(),
            Some(limit) => format!("There may be other ends: {}.", limit.reason),
            None => "There may be other ends: you stopped the search.".into(),
        };
        let loops = match (exploration.loops(), is_complete) {
            (true, _) => "Some run loops.",
            (false, true) => "No run loops.",
            (false, false) => "No run has been found to loop.",
        };
        let mut summary = format!("{}. {extent} {loops}", tally(&*exploration));
        if session.timeline.has_edits() {
            summary.push_str(" These runs are without what :set changed.");
        }
        if session.here.outside().input_is_open && session.loaded.reads_input() {
            summary.push_str(" They have only the input given so far.");
        }
        self.notice = None;
        self.ends = Some(Ends { exploration, summary, selected: 0, top: 0, heading_rows: 0 });
    }

    pub fn act_in_ends(&mut self, action: Action) -> Request {
        let (Some(ends), page) = (&mut self.ends, self.areas.body.height as isize / 2) else {
            return Request::Nothing;
        };
        match action {
            Action::Explore | Action::Cancel => self.ends = None,
            Action::Quit | Action::Interrupt | Action::Help => return self.act(action),
            Action::Up => ends.move_selection(-1),
            Action::Down => ends.move_selection(1),
            Action::PageUp => ends.move_selection(-page),
            Action::PageDown => ends.move_selection(page),
            Action::First => ends.move_selection(isize::MIN),
            Action::Last => ends.move_selection(isize::MAX),
            Action::Open => self.follow_selected_end(),
            _ => {}
        }
        Request::Redraw
    }

    /// A click selects an end, and another follows it. `row` counts from the top of the list's pane.
    pub fn click_in_ends(&mut self, row: usize) {
        let Some(ends) = &mut self.ends else { return };
        match row.checked_sub(ends.heading_rows).map(|row| ends.top + row) {
            Some(index) if index == ends.selected => self.follow_selected_end(),
            Some(index) if index < ends.exploration.end_count() => ends.selected = index,
            _ => {}
        }
    }

    fn follow_selected_end(&mut self) {
        let Some(ends) = self.ends.take_if(|ends| ends.exploration.end_count() > 0) else { return };
        let end = ends.exploration.end(ends.selected);
        let seen = std::mem::take(&mut self.session.visited);
        self.session.timeline.follow(&end.choices, seen);
        self.session.show(0);
        self.seek(end.here.steps());
        self.arrive(None);
        self.say("This is now the current run. Step back to see why, or :undo for the old one.");
    }
}
