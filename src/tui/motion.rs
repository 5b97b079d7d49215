//! Moving through the run. A long motion is a job, done a slice at a time between keys.

use super::debugger::Debugger;
use super::line_editor::{LineEditor, Purpose};
use super::session::Session;
use crate::semantics::{Cause, Halt};

pub enum Job {
    Seek(u64),
    /// To where so many steps have been taken, not counting expression steps.
    SeekPlain {
        plain: u64,
        tried: u64,
    },
}

pub enum Progress {
    Working,
    Arrived,
    /// The run ended first.
    CutShort,
}

impl Job {
    fn advance(&mut self, session: &mut Session) -> Progress {
        let (Self::Seek(target) | Self::SeekPlain { tried: target, .. }) = *self;
        if !session.timeline.explore(target, &mut Vec::new()) {
            return Progress::Working;
        }
        session.show(target);
        let now = &session.here.now;
        match self {
            _ if now.steps < target => Progress::CutShort,
            Self::SeekPlain { plain, tried } if now.steps - now.expression_steps < *plain => {
                *tried = *plain + now.expression_steps;
                Progress::Working
            }
            _ => Progress::Arrived,
        }
    }

    /// The step that the job has come to.
    pub fn position(&self, session: &Session) -> u64 {
        let (Self::Seek(target) | Self::SeekPlain { tried: target, .. }) = *self;
        session.timeline.reached().min(target)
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
        let Some(mut job) = self.job.take() else { return };
        let from = self.session.step();
        match job.advance(&mut self.session) {
            Progress::Working => self.job = Some(job),
            Progress::Arrived if self.session.step() == from => self.views.follow(),
            Progress::Arrived => self.arrive(None),
            Progress::CutShort => self.arrive(Some(job)),
        }
    }

    pub fn stop(&mut self) {
        if let Some(job) = self.job.take() {
            self.session.show(job.position(&self.session));
            self.views.follow();
            self.say(format!("Stopped at step {}.", self.session.step()));
        }
        self.is_playing = false;
    }

    /// Asks for a value if the run needs one here. `unfinished` goes on once it is given.
    pub fn arrive(&mut self, unfinished: Option<Job>) {
        self.views.follow();
        let purpose = match self.session.halt() {
            Some(Halt::Fault(Cause::Unbound(name), _)) => {
                Purpose::Variable(self.session.code().terms.name(*name).into())
            }
            Some(Halt::Fault(Cause::NoInput, _)) => Purpose::Input,
            Some(_) => return self.is_playing = false,
            None => return,
        };
        if self.line.is_none() {
            self.line = Some(LineEditor::new(purpose));
            self.unfinished = unfinished;
        }
    }

    /// Compiles the program again with changed settings, and comes back to the same place in it.
    pub fn restart_in_place(&mut self) {
        let now = &self.session.here.now;
        let (step, plain) = (now.steps, now.steps - now.expression_steps);
        let is_same_grain = self.session.code().settings.fine == self.session.loaded.settings.fine;
        self.session.restart();
        self.start(if is_same_grain { Job::Seek(step) } else { Job::SeekPlain { plain, tried: plain } });
    }
}
