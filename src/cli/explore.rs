//! `whilst explore`: every run of a program that has a choice.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::arguments::{Program, refuse_choices};
use super::console::Console;
use super::exit::{Exit, Failure};
use super::feed::piped_input;
use super::progress::Progress;
use super::session::require_steps;
use crate::load::{Loaded, Options};
use crate::render::{self, Chart, Medium, Survey};
use crate::run::{Exploration, Here, Probe};
use crate::syntax::Diagnostic;
use crate::syntax::text::counted;
use crate::timeline::SLICE;

#[derive(clap::Args)]
#[command(mut_arg("choose", |it| it.hide(true)), mut_arg("seed", |it| it.hide(true)))]
pub struct Explore {
    #[command(flatten)]
    program: Program,
    /// Stop at the nearest configuration where this holds, as in 'x = 2 and y = 2'
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    find: Option<String>,
    #[command(flatten)]
    options: Options,
    /// Stop after N configurations; 0 lifts the limit
    #[arg(long, value_name = "N", default_value_t = 1_000_000, help_heading = "Limits")]
    max_configurations: usize,
    /// List ends until the runs to them have N steps in all; 0 lifts the limit
    #[arg(long, value_name = "N", default_value_t = 10_000_000, help_heading = "Limits")]
    max_listing: u64,
    /// A list of the ends, or the graph of a small program [default: by the extension of -o, or else text]
    #[arg(long, ignore_case = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "tex")]
    Latex,
    #[value(alias = "typ")]
    Typst,
    Html,
}

impl Format {
    fn medium(self) -> Option<Medium> {
        match self {
            Self::Text | Self::Json => None,
            Self::Dot => Some(Medium::Dot),
            Self::Latex => Some(Medium::Latex),
            Self::Typst => Some(Medium::Typst),
            Self::Html => Some(Medium::Html),
        }
    }
}

impl Explore {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        refuse_choices(&self.options, "explore")?;
        let format = self.format()?;
        let mut loaded = console.load(&self.program.origin(console)?, &self.options)?;
        require_steps(&loaded)?;
        gather_input(&mut loaded, console)?;
        let mut out = self.program.open_output(self.output.as_deref(), &loaded, console)?;
        let exploration = self.search(&loaded)?;
        let is_limited = self.max_listing > 0 && format.medium().is_none();
        let most_steps = if is_limited { self.max_listing } else { u64::MAX };
        let survey = Survey::new(&*exploration, self.find.as_deref(), most_steps);
        let document = loaded.document(out.look, false);
        let chart = format.medium().map(|medium| Chart::new(&survey, medium, &document));
        out.write(|out, look| match &chart {
            Some(chart) => chart.write(out, &document),
            None if format == Format::Json => survey.write_json(out, look),
            None => survey.write_text(out, look),
        })?;
        out.finish()?;
        Ok(self.report(&survey, chart.and_then(|chart| chart.omission()), &loaded, console))
    }

    fn format(&self) -> Result<Format, Failure> {
        let Some(path) = self.output.as_deref().filter(|_| self.format.is_none()) else {
            return Ok(self.format.unwrap_or(Format::Text));
        };
        let is_dot =
            path.extension().is_some_and(|it| ["dot", "gv"].iter().any(|dot| it.eq_ignore_ascii_case(dot)));
        Ok(match render::Format::from_path(path).unwrap_or_default() {
            _ if is_dot => Format::Dot,
            render::Format::Text => Format::Text,
            render::Format::Json => Format::Json,
            render::Format::Latex => Format::Latex,
            render::Format::Typst => Format::Typst,
            render::Format::Html => Format::Html,
            render::Format::Markdown => {
                return Err(Failure::usage(
                    "explore writes only --format text, json, dot, latex, typst or html",
                ));
            }
        })
    }

    fn search(&self, loaded: &Loaded) -> Result<Box<dyn Exploration>, Failure> {
        let refusal = || Failure::file("this program cannot be explored: no rule file reads it");
        let start = loaded.start_by_the_rules().ok_or_else(refusal)?;
        let condition = self.find.as_deref().map(|text| condition(text, &start, loaded)).transpose()?;
        let most = if self.max_configurations == 0 { usize::MAX } else { self.max_configurations };
        let mut exploration = start.explore(most, condition.as_ref()).ok_or_else(refusal)?;
        let mut progress = Progress::start();
        while !exploration.advance(SLICE) {
            progress.count("at configuration", exploration.configurations() as u64);
        }
        Ok(exploration)
    }

    /// Says what kept the answer from being whole.
    fn report(&self, survey: &Survey, undrawn: Option<String>, loaded: &Loaded, console: &Console) -> Exit {
        let exploration = survey.exploration;
        if let Some(fault) = exploration.fault() {
            console.note(Diagnostic::warning(format!("the condition of --find never had a value: {fault}")));
        }
        let (mut limits, is_answered) = (Vec::new(), survey.found.is_some());
        if let Some(why) = exploration.limit().filter(|_| !is_answered) {
            let mut error = Diagnostic::error(format!("limit: {}", why.reason));
            if let Some(span) = why.span {
                error = error.at(span, why.premise.unwrap_or_else(|| "here".into()));
            }
            error.help = why.mend;
            limits.push(error);
        }
        if survey.listed < exploration.end_count() && !is_answered {
            let (ends, steps) = (counted(exploration.end_count(), "end"), counted(self.max_listing, "step"));
            let reason = format!(
                "limit: the list stops after {} of {ends}, as the runs to them have more than {steps} in all",
                survey.listed
            );
            limits
                .push(Diagnostic::error(reason).help("raise --max-listing, or lift it with --max-listing 0"));
        }
        if let Some(undrawn) = undrawn {
            let mend =
                "give --set smaller values, or list the ends as text; dot and html hold more than paper";
            limits.push(Diagnostic::error(format!("limit: {undrawn}")).help(mend));
        }
        console.report(&limits, &loaded.source);
        if limits.is_empty() { Exit::Success } else { Exit::Endless }
    }
}

/// All runs share one input, so it must be whole before the first step.
fn gather_input(loaded: &mut Loaded, console: &Console) -> Result<(), Failure> {
    if loaded.settings.input.is_none() && loaded.reads_input() && io::stdin().is_terminal() {
        return Err(Failure::usage("this program reads, and explore does not prompt: add --input '1 2 3'"));
    }
    if let Some(input) = piped_input(loaded, console)? {
        loaded.settings.input = Some(input);
    }
    Ok(())
}

fn condition(text: &str, start: &Here, loaded: &Loaded) -> Result<Probe, Failure> {
    match start.probe(text, &loaded.program) {
        Ok(probe) if probe.is_a_number => {
            Err(Failure::usage("--find takes a condition, such as 'x = 2', and this gives a number"))
        }
        read => read.map_err(|why| Failure::usage(format!("cannot read the condition of --find: {why}"))),
    }
}
