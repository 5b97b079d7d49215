//! A configuration with several steps, and selecting one of them.
//!
//! The selected step is the one that the run takes, so no pane can disagree with another about the future.

use super::debugger::Debugger;
use super::session::Session;
use crate::run::{Choice, Need, Part, Reach, Step};
use crate::syntax::text::counted;
use crate::timeline::{Change, Direction};

/// How many steps are derived at a time, as there may be a thousand.
const MOST_DERIVED: u32 = 12;

pub struct Fork {
    pub choice: Choice,
    /// The selected step and its neighbours.
    pub branches: Vec<Branch>,
}

pub struct Branch {
    pub number: u32,
    /// Where the subject does not tell it from another, that is what it leads to.
    pub step: Step,
}

impl Fork {
    pub fn of(session: &Session) -> Option<Self> {
        let (here, source) = (&session.here, &session.loaded.source);
        let goes_on = session.halt().is_none() || session.lacks_chosen_step();
        let choice = goes_on.then(|| here.choice()).flatten()?;
        let selected = choice.taken.unwrap_or(1);
        let last =
            selected.saturating_add(MOST_DERIVED / 2).max(MOST_DERIVED).min(choice.count.max(selected));
        let steps: Vec<(u32, Step)> = (last.saturating_sub(MOST_DERIVED) + 1..=last)
            .filter_map(|number| Some((number, here.taking(number).step(source).ok()?)))
            .collect();
        let outcome = |number| {
            let axiom = here.taking(number).derive(Reach::Frames(1)).ok()?.chain(false).pop()?.judgement;
            Some(Part::join(axiom.sides().1, axiom.printer().budget(24)).trim_start().to_owned())
        };
        let branch = |(number, step): &(u32, Step)| {
            let is_alike =
                |(_, other): &&(u32, Step)| (other.span, &other.effect) == (step.span, &step.effect);
            let subject = (steps.iter().filter(is_alike).count() > 1).then(|| outcome(*number)).flatten();
            let subject = subject.unwrap_or_else(|| step.subject.clone());
            Branch { number: *number, step: Step { subject, ..step.clone() } }
        };
        Some(Self { choice, branches: steps.iter().map(branch).collect() })
    }

    /// How many steps there are.
    pub fn count(&self) -> String {
        format!("{}{}", self.choice.count, if self.choice.may_have_more { " or more" } else { "" })
    }
}

impl Session {
    /// Whether the run's choices name a step that there is not.
    pub fn lacks_chosen_step(&self) -> bool {
        self.halt().is_some_and(|halt| halt.need() == Some(&Need::OtherChoice))
    }

    /// Whether the run has choices that the command line did not give.
    pub fn has_own_choices(&self) -> bool {
        *self.timeline.choices() != self.loaded.settings.choices
    }
}

impl Debugger {
    /// The step with this number, or else the neighbour of the selected one.
    pub fn select_step(&mut self, direction: Direction, number: Option<u64>) {
        let Some(Choice { count, taken, .. }) = self.session.fork().map(|fork| fork.choice) else {
            let steps = if self.session.halt().is_some() { "no step" } else { "only one possible step" };
            return self.complain(format!("There is {steps} here."));
        };
        let neighbour = match (direction, taken) {
            (Direction::Forward, _) => taken.unwrap_or(0) % count + 1,
            (Direction::Backward, Some(taken @ 2..)) => taken - 1,
            (Direction::Backward, _) => count,
        };
        match u32::try_from(number.unwrap_or(neighbour.into())) {
            Ok(number) if Some(number) == taken => {}
            Ok(number) if (1..=count).contains(&number) => self.change_choice(number),
            _ => self.complain(format!("Select one of {}, from #1.", counted(count, "possible step"))),
        }
    }

    fn change_choice(&mut self, number: u32) {
        let (step, session) = (self.session.step(), &mut self.session);
        self.is_playing = false;
        // Looking through the steps in turn is one change, or none if it ends where it began.
        let is_browsing = session.visited == step
            && session
                .timeline
                .last_change()
                .is_some_and(|it| (it.change, it.step) == (Change::Choice, step));
        if is_browsing && let Some(undone) = session.timeline.undo() {
            session.visited = undone.seen;
            session.show(step);
        }
        if session.here.choice().and_then(|choice| choice.taken) != Some(number) {
            let seen = std::mem::replace(&mut session.visited, step);
            let had_edits = session.timeline.first_edit_from(step).is_some();
            session.timeline.choose(step, number, seen);
            session.show(step);
            if had_edits {
                self.say("A new future starts here, without the later :set. :undo restores the old.");
            } else if seen > step {
                self.say("A new future starts here. :undo restores the old.");
            }
        }
        self.views.follow();
    }
}
