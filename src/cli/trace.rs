//! `whilst trace`: the derivation sequence, with its rules.

use super::arguments::{Destination, Naming, Pasting, Program};
use super::console::Console;
use super::exit::{Exit, Failure};
use super::session::{Session, require_steps};
use crate::load::Options;
use crate::render::{Document, Format, Row, Sequence, Summary};
use crate::run::{Halt, Outcome};
use crate::syntax::Diagnostic;
use crate::timeline::Timeline;

/// How many steps are printed unless `--to` asks for more.
const USUAL_LENGTH: u64 = 10_000;
/// A configuration that has grown by more nodes is huge, and only so many nodes of such are printed unless `--to` asks.
const HUGE: usize = 2_000;
const MOST_HUGE_NODES: usize = 200_000;
const END: u64 = u64::MAX;

#[derive(clap::Args, Default, PartialEq)]
pub struct Trace {
    #[command(flatten)]
    pub program: Program,
    #[command(flatten)]
    pub options: Options,
    /// The first step to print, or `end` [default: 0]
    #[arg(long, value_name = "N", value_parser = step, help_heading = "Output")]
    from: Option<u64>,
    /// The last step to print, or `end` [default: the first repeat, or 10000 steps on]
    #[arg(long, value_name = "N", value_parser = step, help_heading = "Output")]
    to: Option<u64>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    pasting: Pasting,
}

fn step(typed: &str) -> Result<u64, &'static str> {
    if typed == "end" { Ok(END) } else { typed.parse().map_err(|_| "expected a step's number, or `end`") }
}

/// The last step that is worth printing, if the configurations grow too large before the end.
fn last_readable(timeline: &mut Timeline, from: u64) -> Option<u64> {
    let (last, mut here, mut nodes) = (timeline.reached(), timeline.at(from), 0);
    while here.about().has_free_forms && here.steps() < last {
        let step = here.steps();
        here.run(1).ok()?;
        nodes += Some(here.growth()).filter(|growth| *growth > HUGE).unwrap_or(0);
        if nodes > MOST_HUGE_NODES {
            return Some(step);
        }
    }
    None
}

fn outgrown(timeline: &mut Timeline, step: u64, format: Format) -> Summary {
    let reason = format!(
        "the trace stops at step {step}, as its configurations have grown by more than {MOST_HUGE_NODES} nodes in all"
    );
    Summary {
        outcome: Some(Outcome::Limit),
        ..Summary::cut_at(timeline, step, reason, format.lists_output())
    }
}

impl Trace {
    /// Whether any option was given that means nothing to the debugger.
    pub fn asks_for_text(&self) -> bool {
        self.from.is_some()
            || self.to.is_some()
            || self.destination != Destination::default()
            || self.naming != Naming::default()
            || self.pasting != Pasting::default()
    }

    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let (from, to) = (self.from.unwrap_or(0), self.to.unwrap_or(END));
        if from > to {
            return Err(Failure::usage("--from is after --to, so there is nothing to print"));
        }
        let format = self.destination.format();
        let is_fragment = self.pasting.is_fragment(format)?;
        let mut loaded = console.load(&self.program.origin(console)?, &self.options)?;
        require_steps(&loaded)?;
        let mut out = self.program.open_output(self.destination.output.as_deref(), &loaded, console)?;

        // As a limit on the run, so that a repeat just before it is still noticed.
        let usual_end = from.saturating_add(USUAL_LENGTH);
        let is_shortened = self.to.is_none() && usual_end < loaded.settings.limits.last_step();
        if is_shortened {
            loaded.settings.limits.steps = usual_end;
        }
        let mut session = Session::stepping(&loaded, to == END, console);
        session.advance(to, |session| {
            if !format.lists_output() {
                session.output.clear();
            }
            Ok(())
        })?;
        session.take_unread_input(format);
        let halt = session.halt_at(to);
        let readable = self.to.is_none().then(|| last_readable(&mut session.evaluator, from)).flatten();
        let mut summary = match readable {
            Some(step) => outgrown(&mut session.evaluator, step, format),
            None => session.summary(halt.as_ref()),
        };
        let is_too_long = is_shortened && matches!(halt, Some(Halt::TooManySteps(_)));
        let was_shortened = is_too_long || readable.is_some();
        if is_too_long && readable.is_none() {
            summary.reason =
                Some(format!("the trace stops after {USUAL_LENGTH} steps, and the run has not ended"));
        }

        let other_runs = session.account_for_choices(&mut summary, format);
        let last = summary.last_step();
        let first = if from == END { last } else { from };
        let length = last.saturating_sub(first);
        if format.is_too_long(length) {
            let warning = Diagnostic::warning(format!("this export has {length} steps, too many to read"));
            console.note(warning.help("narrow it with --from N and --to N"));
        }
        let rows = Sequence::new(&mut session.evaluator, first..=last);
        // Rows that go to a terminal or a pager are progress enough.
        let shows_progress = out.is_file();
        let progress = |row: &Row| {
            if shows_progress {
                session.progress.show("writing", row.step);
            }
        };
        let document = Document { is_fragment, ..self.naming.document(&loaded, format.is_paged(), out.look) };
        out.write(|out, _| format.write_trace(out, rows.inspect(progress), &summary, &document))?;
        session.progress.clear();
        out.finish()?;
        console.say(&other_runs);

        if from != END && from > last {
            console.note(Diagnostic::warning(format!("there is no step {from}: the last is step {last}")));
        }
        if was_shortened {
            let error = Diagnostic::error(format!("limit: {}", summary.reason.unwrap_or_default()));
            console.note(error.help(match readable {
                Some(_) => "see more with --to N or --to end".into(),
                None => format!("see more with --from {last}, or with --to N or --to end"),
            }));
            return Ok(Exit::Endless);
        }
        let exit = session.report(halt.as_ref(), &summary);
        if matches!(halt, Some(Halt::Loops { .. })) {
            console.say("--to N prints through step N, whatever repeats\n");
        }
        Ok(exit)
    }
}
