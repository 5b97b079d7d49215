//! The motions and questions that take a search, and what is said when it ends.

use super::debugger::Debugger;
use super::layout::Pane;
use super::motion::Job;
use crate::run::{Hit, Key, Probe, Target};
use crate::syntax::text::counted;
use crate::timeline::{Direction, Motion, Plan, Search};

#[derive(Clone)]
pub enum Quest {
    Shape(Motion),
    Change,
    Continue,
    Line(usize),
    Why(String, Key),
    Find(Probe),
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
            Quest::Shape(motion) if !motion.leads_anywhere(&*self.session.here) => {
                self.complain("This is the top level: there is no loop body, block or call to leave.");
                return None;
            }
            Quest::Shape(motion) => self.session.timeline.plan(*motion, direction, &*self.session.here),
            Quest::Change => plain(step, vec![Target::Change]),
            Quest::Continue if self.breakpoints.list.is_empty() => {
                return Some(if direction == Direction::Forward { Job::End } else { Job::Seek(0) });
            }
            Quest::Continue => plain(step, self.breakpoints.targets(&self.session)),
            Quest::Line(line) => {
                let (_, line) =
                    self.session.stops_from(*line).map_err(|problem| self.complain(problem)).ok()?;
                plain(step, vec![Target::Line(line, None)])
            }
            // The step that led here may be the one.
            Quest::Why(_, key) => plain(step + 1, vec![Target::Given(*key)]),
            Quest::Find(probe) => plain(step, vec![Target::Holds(probe.clone())]),
        };
        Some(Job::Search { quest, plan: Box::new(plan), times })
    }

    pub fn ask_why(&mut self) {
        if self.areas.of(Pane::State).is_none() || self.views.formal_top.is_some() {
            return self.complain("w asks about the variable underlined in State, which is not shown.");
        }
        match self.views.state.selected_variable(&self.session) {
            Some(variable) => self.embark(Quest::Why(variable.name, variable.key), Direction::Backward, 1),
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
                let line = self
                    .session
                    .arrival
                    .as_ref()
                    .and_then(|step| step.span)
                    .map(|span| self.session.loaded.source.line_of(span.start as usize));
                let line = line.map(|line| format!(", on line {line}")).unwrap_or_default();
                self.say(format!("{name} got its value in step {}{line}. Step back to see how.", hit.step));
            }
            Quest::Find(probe) => self.say(format!("{} holds at step {}.", probe.text, hit.step)),
            Quest::Shape(_) | Quest::Change | Quest::Line(_) => {}
        }
    }

    /// Says whether to go to that end of the run. If not, the place is kept.
    pub fn report_miss(&mut self, quest: &Quest, plan: &Plan, limit: Option<u64>) -> bool {
        let is_forward = plan.search.direction == Direction::Forward;
        let side = if is_forward { "later" } else { "earlier" };
        let has_others = is_forward && self.session.timeline.has_choices();
        let of_run = if has_others { " of this run" } else { "" };
        let loops = is_forward && self.session.timeline.repeat().is_some();
        let within = limit
            .map(|limit| format!("within the limit, which stops the run after {}", counted(limit, "step")));
        match (quest, plan.search.fault(), within) {
            (Quest::Find(probe), Some(why), _) => {
                let reach = if limit.is_some() { " within the limit" } else { "" };
                self.complain(format!("{} sticks at every {side} step{of_run}{reach}: {why}.", probe.text));
            }
            (Quest::Shape(_), _, Some(within)) => self.complain(format!(
                "{} does not finish {within}.",
                if has_others { "In this run it" } else { "It" }
            )),
            (_, _, Some(within)) => {
                self.complain(format!("Not found{} {within}.", if has_others { " in this run" } else { "" }))
            }
            (Quest::Shape(_), ..) if loops && has_others => {
                self.complain("This run loops inside it, though another may finish it.")
            }
            (Quest::Shape(_), ..) if loops => self.complain("It never finishes: the run loops inside it."),
            (Quest::Shape(_), ..) => {}
            (Quest::Continue, ..) => self.say(format!("No {side} step{of_run} meets a breakpoint.")),
            (Quest::Why(name, _), ..) => self.say(format!("{name} has had its value from the start.")),
            (Quest::Change, ..) => self.complain(format!("No {side} step{of_run} changes the state.")),
            (Quest::Line(line), ..) => self.complain(format!("No {side} step{of_run} is on line {line}.")),
            (Quest::Find(probe), ..) => {
                self.complain(format!("{} holds at no {side} step{of_run}.", probe.text))
            }
        }
        matches!(quest, Quest::Shape(_) | Quest::Continue | Quest::Why(..))
    }
}
