//! Moving through the run. A long motion is a job, done a slice at a time between keys.

use super::debugger::Debugger;
use super::line_editor::{LineEditor, Purpose};
use super::quest::Quest;
use super::session::Session;
use super::tree::TreeView;
use crate::run::{Exploration, Need};
use crate::timeline::{Direction, Plan, Searched};

pub enum Job {
    Seek(u64),
    /// To the last configuration, or to the first repeat.
    End,
    /// To where so many steps have been taken, not counting expression steps.
    SeekPlain {
        plain: u64,
        tried: u64,
    },
    Explore(Box<dyn Exploration>),
    /// `times` counts this one and those still to come.
    Search {
        quest: Quest,
        plan: Box<Plan>,
        times: u64,
    },
}

impl Job {
    /// The step that the job has come to.
    pub fn position(&self, session: &Session) -> u64 {
        match self {
            Self::Seek(target) | Self::SeekPlain { tried: target, .. } => {
                session.timeline.reached().min(*target)
            }
            Self::Explore(_) => session.step(),
            Self::End => session.timeline.reached(),
            Self::Search { plan, .. } => plan.search.position(),
        }
    }
}

impl Debugger {
    /// A short motion is over before this returns, so the next key finds it done.
    pub fn start(&mut self, job: Job) {
        self.job = Some(job);
        for _ in 0..8 {
            self.work();
        }
    }

    pub fn seek(&mut self, step: u64) {
        self.start(Job::Seek(step));
    }

    pub fn work(&mut self) {
        match self.job.take() {
            None => self.tree.iter_mut().for_each(TreeView::work),
            Some(job @ (Job::Seek(target) | Job::SeekPlain { tried: target, .. })) => {
                self.work_on_seek(job, target)
            }
            Some(Job::Explore(exploration)) => self.work_on_exploring(exploration),
            Some(Job::End) => self.work_towards_end(),
            Some(Job::Search { quest, mut plan, times }) => {
                match plan.search.advance(&mut self.session.timeline) {
                    Searched::Unfinished => self.job = Some(Job::Search { quest, plan, times }),
                    Searched::Found(hit) => {
                        self.session.show(hit.step + plan.offset);
                        self.report_hit(&quest, hit);
                        if times > 1 {
                            self.job = self.search_for(quest, plan.search.direction, times - 1)
                        }
                        match self.job {
                            Some(_) => self.views.follow(),
                            None => self.arrive(None),
                        }
                    }
                    Searched::Nothing => self.find_nothing(quest, plan, times, None),
                    Searched::NothingWithin(limit) => self.find_nothing(quest, plan, times, Some(limit)),
                }
            }
        }
    }

    pub fn seek_end(&mut self) {
        self.is_playing = false;
        self.start(Job::End);
    }

    fn work_towards_end(&mut self) {
        if !self.session.timeline.explore(u64::MAX, &mut Vec::new()) {
            self.job = Some(Job::End);
            return;
        }
        if self.session.original().is_some() {
            self.say(format!(
                "{} loops, so it has no last configuration. Step on, or use :goto.",
                if self.session.timeline.has_choices() { "This run" } else { "The run" }
            ));
        }
        self.session.show_end();
        self.arrive(Some(Job::End));
    }

    fn work_on_seek(&mut self, job: Job, target: u64) {
        if !self.session.timeline.go_on(target) {
            self.job = Some(job);
            return;
        }
        let from = self.session.step();
        self.session.show(target);
        let now = self.session.here.counts();
        match job {
            _ if now.steps < target => self.arrive(Some(job)),
            Job::SeekPlain { plain, .. } if now.steps - now.expression_steps < plain => {
                self.job = Some(Job::SeekPlain { plain, tried: plain + now.expression_steps });
            }
            _ if now.steps == from => self.views.follow(),
            _ => self.arrive(None),
        }
    }

    fn find_nothing(&mut self, quest: Quest, plan: Box<Plan>, times: u64, limit: Option<u64>) {
        let direction = plan.search.direction;
        let needs_input = direction == Direction::Forward
            && self.session.timeline.end().is_some_and(|end| end.halt.wants_input());
        if needs_input {
            self.session.show_end();
            return self.arrive(Some(Job::Search { quest, plan, times }));
        }
        if self.report_miss(&quest, &plan, limit) {
            match direction {
                Direction::Forward => self.session.show_end(),
                Direction::Backward => self.session.show(0),
            }
            self.arrive(None);
        }
    }

    pub fn stop(&mut self) {
        self.typed_ahead.clear();
        match self.job.take() {
            Some(Job::Explore(exploration)) => self.list_ends(exploration),
            Some(job) => {
                self.session.show(job.position(&self.session));
                self.views.follow();
                self.say(format!("Stopped at step {}.", self.session.step()));
            }
            None => {}
        }
        self.is_playing = false;
    }

    /// Asks for a value if the run needs one here. `unfinished` goes on once it is given.
    pub fn arrive(&mut self, unfinished: Option<Job>) {
        self.views.follow();
        let Some(halt) = self.session.halt() else { return };
        let purpose = match halt.need() {
            Some(Need::Variable(name)) => Purpose::Variable(name.clone()),
            Some(Need::Input(_)) => Purpose::Input,
            _ => return self.is_playing = false,
        };
        if self.line.is_none() {
            self.line = Some(LineEditor::new(purpose));
            self.unfinished = unfinished;
        }
    }

    /// Compiles the program again with changed settings, and comes back to the same place in it.
    pub fn restart_in_place(&mut self) {
        let (step, before) = (self.session.step(), self.session.here.clone());
        self.session.restart();
        self.seek(step);
        // A thread that was stuck for want of the value may now take its turn earlier.
        let now = &self.session.here;
        let has_moved = (now.counts().choices, now.spans()) != (before.counts().choices, before.spans());
        if self.session.timeline.has_choices() && (has_moved || self.job.is_some()) {
            self.say("With that value other steps may be possible, so the earlier ones may differ.");
        }
    }
}
