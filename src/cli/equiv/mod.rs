//! `whilst equiv`: looks for a start on which two programs differ.

mod account;

use std::path::PathBuf;

use super::arguments::refuse_choices;
use super::console::Console;
use super::exit::{Exit, Failure};
use super::platform::Platform;
use super::report::{Report, without_csv, write_lines};
use crate::load::{Options, Origin};
use crate::syntax::normal_name;
use crate::syntax::text::printable_lines;
use crate::teach::equiv::{Question, Verdict, compare};
use account::Account;

/// The longest run unless `--max-steps` says otherwise.
const USUAL_STEPS: u64 = 2_000_000;

#[derive(clap::Args)]
#[command(override_usage = "whilst equiv [OPTIONS] <A> <B>")]
#[command(mut_arg("max_steps", |it| it.help("Count a run as unknown after N steps; 0 lifts the limit [default: 2000000]")))]
#[command(mut_arg("set", |it| it.help("Fix variables' first values, as in x=2 or 'x=2, y=-3' [default: many are tried]")))]
#[command(mut_arg("input", |it| it.help("Fix the input stream, as in '1 -2 3' [default: many are tried]")))]
#[command(mut_arg("choose", |it| it.hide(true)), mut_arg("seed", |it| it.hide(true)))]
#[command(mut_arg("format", without_csv))]
pub struct Equiv {
    /// The two programs' files; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A program itself, in place of a file; may be given twice
    #[arg(short = 'e', long = "eval", value_name = "PROGRAM", allow_hyphen_values = true)]
    texts: Vec<String>,
    /// Compare only these variables of the final states, as in x,y
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    report: Report,
}

impl Equiv {
    pub fn execute(mut self, console: &Console) -> Result<Exit, Failure> {
        refuse_choices(&self.options, "equiv")?;
        self.files = Platform::HERE.expand_wildcards(self.files);
        let files = self.files.iter().map(|file| console.origin(file).map_err(Failure::file));
        let texts = self.texts.iter().map(|text| Ok(Origin::inline(text)));
        let origins: [Origin; 2] = (files.chain(texts).collect::<Result<Vec<_>, _>>()?.try_into())
            .map_err(|_| Failure::usage("give two programs, as in: whilst equiv a.while b.while"))?;
        let options = Options {
            max_steps: self.options.max_steps.or(Some(USUAL_STEPS)),
            supplies_variables: true,
            ..self.options.clone()
        };
        let [first, second] = origins.each_ref().map(|origin| console.load(origin, &options));
        let loaded = [first?, second?];
        let question = Question {
            sides: loaded.each_ref().map(|it| (&it.program, &it.settings)),
            engines: loaded.each_ref().map(|it| it.definition.as_ref().map(|_| &*it.semantics)),
            fixed: options.start.set.concat().into_iter().map(|(name, _)| name).collect(),
            is_input_fixed: options.start.input.is_some(),
            only: self
                .only
                .iter()
                .flat_map(|it| it.split_whitespace())
                .map(|it| normal_name(it).into())
                .collect(),
        };
        if let Some(fault) = question.fault() {
            return Err(Failure::usage(fault));
        }
        let rule_files = loaded.iter().flat_map(|it| it.rule_files.clone());
        let files: Vec<_> = self.files.iter().cloned().chain(rule_files).collect();
        let mut out = self.report.open(&files, console)?;
        let findings = compare(&question);
        let account = Account { options: &self.options, origins, loaded: &loaded, question, findings };
        out.write(|out, look| {
            if self.report.is_json() {
                return writeln!(out, "{}", account.as_json());
            }
            write_lines(out, &account.as_text(), look)?;
            // A command must stay as it is to work, even under --ascii.
            let commands = account.findings.witness.iter().flat_map(|found| account.commands(found));
            commands.map(|it| printable_lines(&it)).try_for_each(|it| writeln!(out, "  {it}"))
        })?;
        out.finish()?;
        Ok(match account.findings.verdict() {
            Verdict::NoDifferenceFound => Exit::Success,
            Verdict::Inconclusive => Exit::Endless,
            Verdict::Different => Exit::Mismatch,
        })
    }
}
