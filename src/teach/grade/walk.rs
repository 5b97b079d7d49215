//! Follows an answer along the true run, up to its first fault.

use super::claim::{Claim, Reader};
use super::entry::{Entry, Link};
use super::position::Position;
use super::{Mark, Verdict, labels, slips};
use crate::run::machine::Rulebook;
use crate::semantics::{Code, Halt, Limits, Machine, Outcome, Reach, Rule, Settings};
use crate::syntax::term::Program;
use crate::syntax::text::counted;
use crate::timeline::{Repeat, Timeline};

type Checked = Result<(), Box<Mark>>;

pub struct Walk<'a> {
    program: &'a Program,
    settings: &'a Settings,
    book: Rulebook,
    /// The last configuration that the answer has right.
    at: Position,
    /// The steps that were not written out one by one.
    passed_over: u64,
}

impl<'a> Walk<'a> {
    pub fn new(program: &'a Program, settings: &'a Settings) -> Self {
        let at = Position::new(Machine::new(&Code::compile(program, settings)));
        Self { program, settings, book: Rulebook::reduction(program.language, settings), at, passed_over: 0 }
    }

    pub fn mark(mut self, entries: &[Entry], reader: &mut Reader) -> Mark {
        for (index, entry) in entries.iter().enumerate() {
            let claim = match reader.claim(entry) {
                Ok(claim) => claim,
                Err(why) => return Mark::unreadable(entry.line, why),
            };
            // The exercise's start, stated above the sequence.
            if let (0, Link::Nothing, Claim::Finished(state)) = (index, entry.link, &claim)
                && self.at.has_state(state)
            {
                continue;
            }
            let opens_line = entries.get(index + 1).is_some_and(|next| next.line == entry.line);
            let checked = match (entry.link, entry.number) {
                (Link::Nothing | Link::Equals, _) if self.at.is(&claim) => Ok(()),
                (Link::Nothing, _) if index == 0 => self.one_step(entry, &claim).map_err(|_| {
                    Box::new(Mark { from: None, ..self.misplaced(slips::at_start(&self.at, &claim)) })
                }),
                (Link::Equals, _) => Err(self.miscopied(&claim)),
                (Link::Nothing, _) if opens_line => {
                    self.one_step(entry, &claim).map_err(|_| self.miscopied(&claim))
                }
                // Some put an arrow before the start too.
                (Link::Steps(1), None | Some(0)) if index == 0 && self.at.is(&claim) => Ok(()),
                // As `trace --from` prints it.
                (Link::Steps(1), Some(step @ 2..)) if index == 0 => self.exactly(step, entry, &claim),
                (Link::Nothing | Link::Steps(1), _) => self.one_step(entry, &claim),
                (Link::Steps(count), _) => self.exactly(count, entry, &claim),
                (Link::AtLeast(least), _) => self.search(least, entry, &claim),
            };
            if let Err(mark) = checked {
                return Mark { line: Some(entry.line), written: Some(entry.text.clone()), ..*mark };
            }
        }
        self.ending()
    }

    fn steps(&self) -> u64 {
        self.at.machine.steps()
    }

    /// A fault in the coming step.
    fn fault(&self, reason: String, expected: Option<String>) -> Box<Mark> {
        let (step, from) = (Some(self.steps() + 1), Some(self.at.text()));
        Box::new(Mark { step, from, expected, ..Mark::new(Verdict::Wrong, reason) })
    }

    /// A fault in stating where the run is now.
    fn misplaced(&self, reason: String) -> Mark {
        Mark { step: Some(self.steps()), expected: Some(self.at.text()), ..Mark::new(Verdict::Wrong, reason) }
    }

    fn miscopied(&self, claim: &Claim) -> Box<Mark> {
        let why = slips::in_place(&self.at, claim);
        Box::new(self.misplaced(format!("This is not the configuration that was reached just before. {why}")))
    }

    fn halted(&self, position: &Position, halt: &Halt) -> Box<Mark> {
        if halt.outcome() != Outcome::Limit {
            return self.fault(slips::past_the_end(position, halt), None);
        }
        let why = position.machine.explain(halt).map(|it| it.reason).unwrap_or_default();
        let reason =
            format!("This could not be checked, as the run did not come to it within a limit: {why}.");
        Box::new(Mark { verdict: Verdict::Incomplete, ..*self.fault(reason, None) })
    }

    fn coming_rules(&self) -> Vec<Rule> {
        self.at.machine.derive(Reach::Whole).map(|derivation| derivation.rules()).unwrap_or_default()
    }

    fn one_step(&mut self, entry: &Entry, claim: &Claim) -> Checked {
        let mut next = self.at.clone();
        let event = next.step().map_err(|halt| self.halted(&self.at, &halt))?;
        let rules = self.coming_rules();
        let transfer = event.value_read().or(event.value_written()).map(|value| (event.rule, value.clone()));
        let fault = if !next.is(claim) {
            Some(slips::in_step(&self.at, &rules, &next, claim, &self.book))
        } else if entry.transfer.is_some() && entry.transfer != transfer {
            let done = transfer.map_or("reads and writes nothing".into(), |(rule, value)| {
                format!("{}s {}", rule.id(), value.abridged(self.program.language))
            });
            Some(format!("The configuration is right, but the note beside it is not: this step {done}."))
        } else {
            labels::fault_in_step(&entry.labels, &rules, &self.book)
        };
        if let Some(reason) = fault {
            return Err(self.fault(reason, Some(format!("{}   {}", next.text(), self.book.list(&rules)))));
        }
        self.at = next;
        Ok(())
    }

    fn exactly(&mut self, count: u64, entry: &Entry, claim: &Claim) -> Checked {
        let (mut next, mut axioms) = (self.at.clone(), Vec::new());
        for _ in 0..count {
            note(&mut axioms, next.step().map_err(|halt| self.halted(&next, &halt))?.rule);
        }
        if !next.is(claim) {
            let why = slips::in_place(&next, claim);
            let reason =
                format!("The run is somewhere else after {} from here. {why}", counted(count, "step"));
            return Err(self.fault(reason, Some(next.text())));
        }
        self.arrive(next, &axioms, entry)
    }

    /// Ends at the claim, at the end of the run, once round a cycle, or at the limit on steps.
    fn search(&mut self, least: u64, entry: &Entry, claim: &Claim) -> Checked {
        let (mut next, mut axioms) = (self.at.clone(), Vec::new());
        let mut anchor = next.machine.now.clone();
        let output = claim.state().and_then(|state| state.streams.as_ref()).map(|[_, output]| output);
        let halt = loop {
            match next.step() {
                Ok(event) => note(&mut axioms, event.rule),
                Err(halt) => break halt,
            }
            if next.is(claim) {
                return self.arrive(next, &axioms, entry);
            }
            let now = &next.machine.now;
            let awaits_output = now.written > anchor.written
                && output.is_some_and(|output| output.is_cut || output.values.len() >= now.written);
            if now.same_state(&anchor) && now.same_control(&anchor) && !awaits_output {
                break Halt::Loops { first: anchor.steps, again: now.steps };
            } else if (now.steps - self.steps()).is_power_of_two() {
                anchor = now.clone();
            }
        };
        let opening = "The run never comes to this from here.";
        let (reason, expected) = match halt.outcome() {
            _ if least == 0 && self.at.is(claim) => return Ok(()),
            Outcome::Limit => return Err(self.halted(&next, &halt)),
            Outcome::Loops => (format!("{opening} It goes round a cycle for ever."), None),
            _ if next.has_term(claim) => {
                (format!("{opening} {}", slips::in_place(&next, claim)), Some(next.text()))
            }
            _ => (format!("{opening} It stops at step {}, in {}.", next.machine.steps(), next.text()), None),
        };
        Err(self.fault(reason, expected))
    }

    fn arrive(&mut self, next: Position, axioms: &[Rule], entry: &Entry) -> Checked {
        if let Some(reason) = labels::fault_in_steps(&entry.labels, axioms, &self.book) {
            return Err(self.fault(reason, None));
        }
        self.passed_over += (next.machine.steps() - self.steps()).saturating_sub(1);
        self.at = next;
        Ok(())
    }

    fn ending(&self) -> Mark {
        let mut next = self.at.clone();
        let how = match next.step().map_err(|halt| halt.outcome()) {
            Err(Outcome::Terminal) => "to the end".into(),
            Err(Outcome::Stuck | Outcome::Abrupt) => "to where the run is stuck".into(),
            _ if let Some(Repeat { first, again }) = self.repeat() => {
                format!("and step {again} repeats step {first}, so the run never ends")
            }
            Err(_) => "to where the run meets a limit".into(),
            Ok(_) => {
                let reason = format!("It is right so far, but the run goes on after step {}.", self.steps());
                let expected = format!("{}   {}", next.text(), self.book.list(&self.coming_rules()));
                return Mark { verdict: Verdict::Incomplete, ..*self.fault(reason, Some(expected)) };
            }
        };
        let hidden = if self.passed_over > 0 {
            format!(" ({} not written out)", self.passed_over)
        } else {
            String::new()
        };
        Mark::new(Verdict::Right, format!("{}{hidden}, {how}", counted(self.steps(), "step")))
    }

    /// The first repeat, if it lies within the steps that the answer has.
    fn repeat(&self) -> Option<Repeat> {
        let limits = Limits { steps: Some(self.steps()).filter(|steps| *steps > 0)?, ..self.settings.limits };
        let mut timeline =
            Timeline::new(&Code::compile(self.program, &Settings { limits, ..self.settings.clone() }));
        timeline.reach(u64::MAX);
        timeline.repeat()
    }
}

fn note(axioms: &mut Vec<Rule>, axiom: Rule) {
    if !axioms.contains(&axiom) {
        axioms.push(axiom);
    }
}
