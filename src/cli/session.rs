//! What `run` and `trace` share: driving a timeline, feeding it input, and reporting how it ended.

use super::console::Console;
use super::feed::Feed;
use super::progress::Progress;
use super::{Exit, Failure};
use crate::load::Loaded;
use crate::render::Summary;
use crate::semantics::{Code, Halt, Machine, Outcome, Reach};
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, Printer, Source};
use crate::timeline::Timeline;

/// How much of the last configuration is shown beside a run's failure.
const NODES_SHOWN: usize = 24;
const VALUES_SHOWN: usize = 12;

pub struct Session<'a> {
    pub timeline: Timeline,
    pub progress: Progress,
    /// The values written that the command has not taken.
    pub output: Vec<Value>,
    written: usize,
    /// `None` if the input was given beforehand, or has ended.
    feed: Option<Feed>,
    source: &'a Source,
    console: &'a Console,
}

impl<'a> Session<'a> {
    pub fn new(loaded: &'a Loaded, stops_at_repeat: bool, console: &'a Console) -> Self {
        let timeline = Timeline::new(&Code::compile(&loaded.program, &loaded.settings));
        Self {
            timeline: if stops_at_repeat { timeline } else { timeline.ignoring_loops() },
            progress: Progress::start(),
            output: Vec::new(),
            written: 0,
            feed: loaded.settings.input.is_none().then(Feed::default),
            source: &loaded.source,
            console,
        }
    }

    /// Runs to `target` or to the end. `take_output` is called often, and always before waiting for input.
    pub fn advance(
        &mut self,
        target: u64,
        mut take_output: impl FnMut(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        loop {
            let mut fresh = Vec::new();
            let has_stopped = self.timeline.explore(target, &mut fresh);
            if let Some(Halt::Loops { again, .. }) = self.timeline.end().map(|end| end.halt.clone()) {
                // A repeat is noticed late, and what was written after it is no part of the run.
                let total = self.timeline.at(again).now.written;
                fresh.truncate(total.saturating_sub(self.written));
                self.output.truncate(self.output.len().saturating_sub(self.written.saturating_sub(total)));
            }
            self.written += fresh.len();
            self.output.append(&mut fresh);
            take_output(self)?;
            if !has_stopped {
                self.progress.show("at", self.timeline.reached());
            } else if self.timeline.reached() >= target || !self.supply_input()? {
                self.progress.clear();
                return Ok(());
            }
        }
    }

    /// Says whether the run was waiting for input and now has some.
    fn supply_input(&mut self) -> Result<bool, Failure> {
        let is_waiting = self.timeline.end().is_some_and(|end| end.halt.wants_input());
        let Some(feed) = self.feed.as_mut().filter(|_| is_waiting) else { return Ok(false) };
        let machine = self.timeline.at(u64::MAX);
        let reading = machine.configuration(Reach::Frames(0));
        let statement =
            reading.redex.map(|redex| Printer::new(&reading.terms, machine.code.language).text(redex));
        if feed.prompts() {
            self.progress.clear();
        }
        let values = feed.next(&format!("{} > ", statement.unwrap_or_default()), self.console)?;
        if feed.prompts() {
            self.progress.clear();
        }
        if values.is_empty() {
            self.feed = None;
            return Ok(false);
        }
        self.timeline.supply_input(values);
        Ok(true)
    }

    /// Why there is no step after the last one reached, unless there is or may be one.
    pub fn halt(&mut self, target: u64) -> Option<Halt> {
        if self.timeline.reached() < target {
            return self.timeline.end().map(|end| end.halt.clone());
        }
        self.timeline.at(target).step().err().filter(|halt| !(halt.wants_input() && self.feed.is_some()))
    }

    pub fn summary(&mut self, halt: Option<&Halt>) -> Summary {
        let machine = self.timeline.at(u64::MAX);
        let reason = match halt {
            Some(halt) => machine.explain(halt).map(|explanation| explanation.reason),
            None => Some(format!("the run goes on after step {}, where --to cut it short", machine.steps())),
        };
        Summary {
            machine,
            outcome: halt.map(Halt::outcome),
            reason,
            output: std::mem::take(&mut self.output),
        }
    }

    /// Says what is amiss with the way the run ended.
    pub fn report(&self, halt: Option<&Halt>, summary: &Summary) -> Exit {
        let machine = &summary.machine;
        let unread = machine.unread_input().count();
        let diagnostic =
            if summary.outcome == Some(Outcome::Terminal) && summary.means_its_streams() && unread > 0 {
                let values = if unread == 1 { "value" } else { "values" };
                Some(Diagnostic::warning(format!(
                    "{unread} input {values} left unread, so the program's meaning is undefined"
                )))
            } else {
                halt.and_then(|halt| machine.diagnose(halt))
            };
        self.console.report(diagnostic.as_slice(), self.source);
        Exit::of(summary.outcome)
    }
}

/// Where a run stopped, short enough for a message.
pub fn describe_stop(machine: &Machine) -> String {
    let configuration = machine.configuration(Reach::Frames(NODES_SHOWN));
    let printer = Printer::new(&configuration.terms, machine.code.language).budget(NODES_SHOWN);
    let printer = configuration.redex.map_or(printer, |redex| printer.mark(redex));
    let term = configuration.term.map(|term| printer.text(term)).unwrap_or_default();
    format!("at step {}: ⟨{term}, {}⟩\n", machine.steps(), machine.state(Some(VALUES_SHOWN)))
}
