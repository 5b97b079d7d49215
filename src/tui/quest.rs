//! The motions and questions that take a search, and what is said when it ends.

use super::debugger::Debugger;
use super::motion::Job;
use crate::semantics::Probe;
use crate::timeline::{Direction, Hit, Motion, Plan, Search, Target};

#[derive(Clone)]
pub enum Quest {
    Shape(Motion),
    Change,
    Continue,
    Line(usize),
    Why(String, Box<Target>),
    Find(Box<Probe>),
}

impl Debugger {
    pub fn embark(&mut self, quest: Quest, direction: Direction, times: u64) {
        self.is_playing = false;
        if let Some(job) = self.search_for(quest, direction, times) {
            self.start(job);
        }
    }

    pub fn search_for(&mut self, quest: Quest, direction: Direction, times: u64) -> Option<Job> {
        let step = self.session.step();
        let plain = |from, targets| Plan { search: Search::new(from, direction, targets), offset: 0 };
        let plan = match &quest {
            Quest::Shape(motion) => self.session.timeline.plan(*motion, direction, &self.session.here),
            Quest::Change => plain(step, vec![Target::Change]),
            Quest::Continue if self.breakpoints.list.is_empty() => {
                return Some(Job::Seek(if direction == Direction::Forward { u64::MAX } else { 0 }));
            }
            Quest::Continue => plain(step, self.breakpoints.targets(&self.session)),
            Quest::Line(line) => {
                let (_, points) =
                    self.session.stops_from(*line).map_err(|problem| self.complain(problem)).ok()?;
                plain(step, vec![Target::Points(points, None)])
            }
            // The step that led here may be the one.
            Quest::Why(_, target) => plain(step + 1, vec![*target.clone()]),
            Quest::Find(probe) => plain(step, vec![Target::Holds(*probe.clone())]),
        };
        Some(Job::Search { quest, plan: Box::new(plan), times })
    }

    pub fn ask_why(&mut self) {
        match self
            .views
            .state
            .selected_variable(&self.session)
            .map(|found| (found.name.to_owned(), found.slot, found.location))
        {
            Some((name, slot, location)) => {
                self.embark(Quest::Why(name, Box::new(Target::Given(slot, location))), Direction::Backward, 1)
            }
            None => self.complain("Select a variable in the State pane, and press w there."),
        }
    }

    pub fn report_hit(&mut self, quest: &Quest, hit: Hit) {
        match quest {
            Quest::Continue => {
                let reason = self
                    .breakpoints
                    .list
                    .get(hit.target)
                    .map(|breakpoint| format!("Stopped by the {breakpoint}."));
                reason.into_iter().for_each(|reason| self.say(reason));
            }
            Quest::Why(name, _) => {
                let line = self.session.arrival.as_ref().map(|event| self.session.line_of(event));
                let line = line.map(|line| format!(", on line {line}")).unwrap_or_default();
                self.say(format!("{name} got its value in step {}{line}. Step back to see how.", hit.step));
            }
            Quest::Find(probe) => self.say(format!("{} holds at step {}.", probe.text, hit.step)),
            Quest::Shape(_) | Quest::Change | Quest::Line(_) => {}
        }
    }

    /// Says whether to go to that end of the run. If not, the place is kept.
    pub fn report_miss(&mut self, quest: &Quest, plan: &Plan) -> bool {
        let side = if plan.search.direction == Direction::Forward { "later" } else { "earlier" };
        match (quest, plan.search.fault()) {
            (Quest::Shape(_), _) => return true,
            (Quest::Continue, _) => self.say(format!("No {side} step meets a breakpoint.")),
            (Quest::Why(name, _), _) => self.say(format!("{name} has had its value from the start.")),
            (Quest::Change, _) => self.complain(format!("No {side} step changes the state.")),
            (Quest::Line(line), _) => self.complain(format!("No {side} step is on line {line}.")),
            (Quest::Find(probe), None) => self.complain(format!("{} holds at no {side} step.", probe.text)),
            (Quest::Find(probe), Some(fault)) => {
                self.complain(format!(
                    "{} sticks at every {side} step: {}.",
                    probe.text,
                    probe.explain(fault, self.session.code())
                ));
            }
        }
        matches!(quest, Quest::Continue | Quest::Why(..))
    }
}
