//! Drives an evaluator, feeds it input, and reports how it ended.

use super::console::Console;
use super::evaluator::{BigStep, Evaluator};
use super::exit::{Exit, Failure};
use super::feed::Feed;
use super::progress::Progress;
use crate::load::Loaded;
use crate::render::{Format, Summary};
use crate::run::{Around, Halt, Need, Outcome, Settings, Tree, Window};
use crate::syntax::Diagnostic;
use crate::syntax::text::counted;
use crate::syntax::value::Value;
use crate::timeline::{SLICE, Timeline};

pub struct Session<'a, E> {
    pub evaluator: E,
    pub progress: Progress,
    /// The values written that the command has not taken.
    pub output: Vec<Value>,
    written: usize,
    /// `None` if the input was given beforehand, or has ended.
    feed: Option<Feed>,
    has_fed: bool,
    /// Standard input may hold more than the run was given.
    input_goes_on: bool,
    pub loaded: &'a Loaded,
    console: &'a Console,
}

/// Refuses a command that shows small steps, under rules that have none.
pub fn require_steps(loaded: &Loaded) -> Result<(), Failure> {
    let about = loaded.about();
    let refusal =
        || format!("{} has no small steps; whilst tree and whilst run use its big-step rules", about.title);
    if about.has_steps { Ok(()) } else { Err(Failure::usage(refusal())) }
}

impl<'a> Session<'a, BigStep> {
    pub fn deriving(loaded: &'a Loaded, console: &'a Console) -> Result<Self, Failure> {
        let refuse = |why| {
            Failure::usage(format!("{why}; whilst trace and whilst tree --step N show its small steps"))
        };
        let choices = &loaded.settings.choices;
        if !choices.list.is_empty() || choices.seed.is_some() {
            let warning = "--choose and --seed are ignored: the big-step rules give their first derivation";
            console.note(Diagnostic::warning(warning));
        }
        Ok(Self::new(loaded.evaluation(&loaded.settings).map_err(refuse)?.into(), loaded, console))
    }
}

impl<'a> Session<'a, Timeline> {
    pub fn stepping(loaded: &'a Loaded, stops_at_repeat: bool, console: &'a Console) -> Self {
        let timeline = Timeline::new(loaded.start());
        Self::new(if stops_at_repeat { timeline } else { timeline.ignoring_loops() }, loaded, console)
    }

    /// Why there is no step after the last one reached, unless there is or may be one.
    pub fn halt_at(&mut self, target: u64) -> Option<Halt> {
        if self.evaluator.reached() < target {
            return self.evaluator.halt().cloned();
        }
        let may_get_input = self.feed.is_some() || self.input_goes_on;
        self.evaluator.at(target).halt().filter(|halt| !(halt.wants_input() && may_get_input))
    }
}

impl<'a, E: Evaluator> Session<'a, E> {
    fn new(evaluator: E, loaded: &'a Loaded, console: &'a Console) -> Self {
        Self {
            evaluator,
            progress: Progress::start(),
            output: Vec::new(),
            written: 0,
            feed: loaded.settings.input.is_none().then(Feed::default),
            has_fed: false,
            input_goes_on: false,
            loaded,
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
            let has_stopped = self.evaluator.work(target, &mut fresh);
            if let Some(total) = self.evaluator.output_kept() {
                fresh.truncate(total.saturating_sub(self.written));
                self.output.truncate(self.output.len().saturating_sub(self.written.saturating_sub(total)));
            }
            self.written += fresh.len();
            self.output.append(&mut fresh);
            take_output(self)?;
            if !has_stopped {
                self.progress.show("at", self.evaluator.steps_done());
            } else if self.evaluator.steps_done() >= target || !self.supply_input()? {
                self.progress.clear();
                return self.refuse_wrong_choice();
            }
        }
    }

    /// The program's settings, with all the input that this run was given.
    pub fn settings_to_replay(&mut self) -> Settings {
        let input = self.evaluator.input();
        let input = Some((0..input.len()).filter_map(|index| input.get(index).cloned()).collect());
        Settings { input, ..self.loaded.settings.clone() }
    }

    /// As `advance`, for a command that does not show what is written.
    pub fn advance_quietly(&mut self, target: u64) -> Result<(), Failure> {
        self.advance(target, |session| {
            session.output.clear();
            Ok(())
        })
    }

    /// A window of the big-step tree, from its root.
    pub fn record(&mut self, settings: &Settings, window: Window) -> Result<Tree, Failure> {
        let goal = self.loaded.evaluation(settings).map_err(Failure::usage)?.into_goal();
        let mut recorder = goal.record(Around::Goal, window);
        let tree = loop {
            match recorder.advance(SLICE) {
                Some(tree) => break tree,
                None => self.progress.show("deriving", recorder.steps()),
            }
        };
        self.progress.clear();
        Ok(tree)
    }

    fn refuse_wrong_choice(&self) -> Result<(), Failure> {
        let halt = self.evaluator.halt().filter(|halt| halt.need() == Some(&Need::OtherChoice));
        let Some(why) = halt.and_then(Halt::explain) else { return Ok(()) };
        self.console.note(Diagnostic::error(why.reason));
        self.console.say(&(why.details.join("\n") + "\n"));
        Err(Failure { exit: Exit::Usage, message: None })
    }

    /// Adds the run's choices to a result that lists them. Otherwise gives a line that says that there are other runs.
    pub fn account_for_choices(&mut self, summary: &mut Summary, format: Format) -> String {
        let (made, given) = (self.evaluator.choice_count(), self.loaded.settings.choices.list.len() as u64);
        if made < given && summary.outcome.is_some() && summary.left.steps.is_some() {
            let (given, made) = (counted(given, "number"), counted(made, "choice"));
            self.console
                .note(Diagnostic::warning(format!("--choose gives {given}, but the run made {made}")));
        }
        if format.lists_output() {
            summary.choices = self.evaluator.choices();
        } else if made > 0 {
            let made = counted(made, "choice");
            return format!(
                "This run made {made}, so there are other runs: whilst explore follows them all.\n"
            );
        }
        String::new()
    }

    /// Says whether the run was waiting for input and can now go on.
    fn supply_input(&mut self) -> Result<bool, Failure> {
        let need = self.evaluator.halt().and_then(Halt::need);
        let (Some(feed), Some(Need::Input(statement))) = (&mut self.feed, need) else { return Ok(false) };
        if feed.prompts() {
            self.progress.clear();
        }
        let values = feed.next(&format!("{statement} > "), self.console)?;
        if feed.prompts() {
            self.progress.clear();
        }
        if values.is_empty() {
            self.feed = None;
            self.evaluator.end_input();
            return Ok(true);
        }
        self.has_fed = true;
        self.evaluator.feed(values);
        Ok(true)
    }

    /// The rest of a pipe or file that the program reads belongs to the run's input, though it was not asked for.
    pub fn take_unread_input(&mut self, format: Format) {
        let is_shown = self.loaded.about().means_its_streams && self.loaded.reads_input()
            || self.has_fed && format.lists_output();
        let Some(feed) = self.feed.take_if(|feed| is_shown && !feed.prompts()) else { return };
        let rest = feed.rest();
        self.input_goes_on = !rest.is_whole;
        if !rest.values.is_empty() {
            self.evaluator.feed(rest.values);
        }
    }

    pub fn summary(&mut self, halt: Option<&Halt>) -> Summary {
        let reason = match halt {
            Some(halt) => halt.explain().map(|it| it.reason),
            None => {
                let step = self.evaluator.steps_done();
                Some(format!("the run goes on after step {step}, where --to cut it short"))
            }
        };
        Summary {
            about: self.loaded.about().clone(),
            outcome: halt.map(Halt::outcome),
            reason,
            left: self.evaluator.remains(),
            has_written: self.written > 0,
            choices: Vec::new(),
            output: std::mem::take(&mut self.output),
        }
    }

    fn diagnostic(&mut self, halt: &Halt) -> Option<Diagnostic> {
        let mut diagnostic = halt.diagnostic()?;
        let place = (!self.loaded.program.loose_loops.is_empty()).then(|| self.evaluator.place()).flatten();
        let helps = [self.loaded.advice(halt, place), diagnostic.help.take()];
        diagnostic.help =
            helps.into_iter().flatten().reduce(|advice, mend| format!("{advice}. Otherwise {mend}"));
        Some(diagnostic)
    }

    /// Says what is amiss with the way the run ended.
    pub fn report(&mut self, halt: Option<&Halt>, summary: &Summary) -> Exit {
        let unread = summary.left.unread.len();
        let diagnostic =
            if summary.outcome == Some(Outcome::Terminal) && summary.about.means_its_streams && unread > 0 {
                let at_least = if self.input_goes_on { "at least " } else { "" };
                let values = counted(unread, "input value");
                Some(Diagnostic::warning(format!(
                    "{at_least}{values} left unread, so the program's meaning is undefined"
                )))
            } else {
                halt.and_then(|halt| self.diagnostic(halt))
            };
        self.console.report(diagnostic.as_slice(), &self.loaded.source);
        for detail in halt.and_then(Halt::explain).into_iter().flat_map(|why| why.details) {
            self.console.say(&format!("{detail}\n"));
        }
        Exit::of(summary.outcome)
    }
}
