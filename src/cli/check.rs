//! `whilst check`: what is wrong with a program or a rule file.

use std::path::PathBuf;

use super::arguments::Program;
use super::console::Console;
use super::exit::{Exit, Failure};
use super::platform::Platform;
use super::trial::try_rules;
use crate::load::{Options, RuleChoice, Start, is_rule_file};
use crate::syntax::Diagnostic;

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    program: Program,
    /// More files. One whose name ends in .rules is checked as a rule file
    #[arg(value_name = "FILE")]
    others: Vec<PathBuf>,
    /// Try a rule file on N random programs, and report the smallest that go wrong
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,
    #[command(flatten)]
    options: Options,
}

impl Check {
    pub fn execute(mut self, console: &Console) -> Result<Exit, Failure> {
        let given = self.program.file.take().into_iter().chain(std::mem::take(&mut self.others));
        let (rule_files, files): (Vec<_>, Vec<_>) =
            Platform::HERE.expand_wildcards(given.collect()).into_iter().partition(|it| is_rule_file(it));
        let mut rules: Vec<RuleChoice> = rule_files.into_iter().map(RuleChoice::File).collect();
        let mut programs: Vec<Program> = files.into_iter().map(Program::from_file).collect();
        if programs.is_empty() && !self.program.is_given() || self.random.is_some() {
            rules.extend(self.options.start.rules.clone().filter(|named| !rules.contains(named)));
        }
        if self.random.is_some() && rules.is_empty() {
            return Err(Failure::usage(
                "--random needs rules, as in: whilst check course.rules --random 1000",
            ));
        }
        if self.program.is_given() || programs.is_empty() && rules.is_empty() {
            programs.insert(0, std::mem::take(&mut self.program));
        }
        self.warn_of_idle_options(programs.is_empty(), console);
        let of_rules = rules.iter().map(|rules| self.check_rules(rules, console));
        let of_programs = programs
            .iter()
            .map(|program| console.load(&program.origin(console)?, &self.options).map(|_| Exit::Success));
        let exits = of_rules
            .chain(of_programs)
            .map(|it| it.unwrap_or_else(|failure| console.report_failure(failure)));
        Ok(exits.fold(Exit::Success, Exit::max))
    }

    fn check_rules(&self, rules: &RuleChoice, console: &Console) -> Result<Exit, Failure> {
        let fine = self.options.start.fine;
        let definition = console.read_rules(rules, &self.options.start.switches())?.definition;
        if !fine && !definition.switches.is_empty() {
            console.read_rules(rules, &Start { fine: true, ..self.options.start.clone() }.switches())?;
        }
        for word in definition.words_of_its_own_layers() {
            console.read_rules(rules, &[self.options.start.switches(), vec![word.to_owned()]].concat())?;
        }
        self.random.map_or(Ok(Exit::Success), |count| try_rules(&definition, rules, fine, count, console))
    }

    fn warn_of_idle_options(&self, has_no_program: bool, console: &Console) {
        let mut heeded = Options::default();
        (heeded.start.rules, heeded.start.fine) = (self.options.start.rules.clone(), self.options.start.fine);
        if has_no_program && self.random.is_some() && self.options != heeded {
            console.note(Diagnostic::warning(
                "--random heeds only --rules and --fine: it chooses each state, input and limit itself",
            ));
        }
    }
}
