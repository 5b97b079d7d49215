//! `whilst rules`: a language's small-step and big-step rules, typeset or as their file.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;

use super::arguments::{Destination, Pasting, Program, Semantics};
use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::{Output, spare_rule_files};
use super::usage;
use crate::load::{Lang, Options, RuleChoice, idle_rules, one_of};
use crate::render::Document;
use crate::render::text::write_line;
use crate::rules::bundled;
use crate::run::rules::{as_built_in, from_file};
use crate::run::{Settings, machine};
use crate::syntax::Notation;
use crate::syntax::language::Language;

/// The options of a run, which mean nothing to a whole sheet.
const OF_A_RUN: [&str; 9] =
    ["set", "default", "input", "choose", "seed", "max_steps", "max_digits", "max_depth", "max_size"];

fn adapted(option: clap::Arg) -> clap::Arg {
    match option.get_id().as_str() {
        "lang" => option.help("The same as LANG").conflicts_with("language").hide_possible_values(true),
        "fine" => {
            option.help("Show a rule file's rules for expression steps too; with --for, take those steps")
        }
        "scope" => option.help("As --all, with blocks and procedures under this scope [default: static]"),
        id if OF_A_RUN.contains(&id) => option.requires("program").help_heading("With --for"),
        _ => option,
    }
}

#[derive(clap::Args)]
#[command(mut_args = adapted)]
pub struct Rules {
    /// The language [default: while]
    #[arg(value_name = "LANG", ignore_case = true, value_parser = one_of(Lang::ALL, Lang::id))]
    language: Option<Lang>,
    /// Show only the rules that this program's run uses
    #[arg(long = "for", value_name = "FILE", conflicts_with_all = ["all", "source", "list"])]
    program: Option<PathBuf>,
    /// With --for, whose rules: those of the steps or those of the tree [default: reduction]
    #[arg(long, ignore_case = true, requires = "program")]
    semantics: Option<Semantics>,
    #[command(flatten)]
    options: Options,
    /// Show the rest of While too: choice, threads, blocks, procedures, exceptions, for and assert
    #[arg(long)]
    all: bool,
    /// Print a bundled rule file, to copy and edit
    #[arg(long, value_name = "NAME", ignore_case = true, conflicts_with_all = ["language", "lang", "rules", "format", "fragment"])]
    #[arg(value_parser = PossibleValuesParser::new(bundled::names().chain(bundled::parts())))]
    source: Option<String>,
    /// List the bundled rule files, and which course each is for
    #[arg(long, conflicts_with_all = ["language", "lang", "rules", "source", "format", "fragment"])]
    list: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    pasting: Pasting,
}

impl Rules {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let path = self.destination.output.as_deref();
        if let Some(text) = self.source.as_deref().and_then(bundled::text) {
            let mut out = Output::open(path, None, console)?;
            out.write(|out, _| out.write_all(text.as_bytes()))?;
            return out.finish().map(|()| Exit::Success);
        }
        if self.list {
            let width = bundled::names().map(str::len).max().unwrap_or(0);
            let mut lines = bundled::names().map(|name| format!("{name:width$}  {}", bundled::summary(name)));
            let mut out = Output::open(path, None, console)?;
            out.write(|out, look| lines.try_for_each(|line| write_line(out, &line, look)))?;
            if out.is_terminal {
                console.say(
                    "\nUse one with --rules NAME, or print it to edit with: whilst rules --source NAME\n",
                );
            }
            return out.finish().map(|()| Exit::Success);
        }
        let is_fragment = self.pasting.is_fragment(self.destination.format())?;
        if let Some(file) = &self.program {
            return self.of_run(file, is_fragment, console);
        }
        let start = &self.options.start;
        let set = start.rules.as_ref().and_then(RuleChoice::set);
        let lang = self.language.or(start.lang);
        let language = lang.and_then(Lang::notation).map_or(Language::While, Notation::language);
        let mut switches = start.switches();
        let semantics =
            match &RuleChoice::in_force(lang, start.rules.clone()).filter(|rules| rules.set().is_none()) {
                Some(file) => {
                    let read = console.read_rules(file, &switches)?;
                    spare_rule_files(path, &read.files)?;
                    from_file(&read.definition)
                }
                None if language == Language::While && (self.all || start.scope.is_some()) => {
                    let file = RuleChoice::Set(set.unwrap_or_default());
                    switches.extend(console.read_rules(&file, &switches)?.definition.uses());
                    as_built_in(&console.read_rules(&file, &switches)?.definition, language)
                }
                None => machine::built_in(language),
            };
        let about = semantics.about();
        set.and_then(|rules| idle_rules(rules, about)).into_iter().for_each(|it| console.note(it));
        let title = match set.filter(|_| about.has_rule_sets) {
            Some(rules) => format!("{} ({})", about.title, rules.id()),
            None => about.title.clone(),
        };
        let settings = Settings { rules: set.unwrap_or_default(), ..Settings::default() };
        let sheet = |ascii| semantics.sheet(&settings, ascii);
        let mut out = Output::open(path, None, console)?;
        let document = Document { is_fragment, ..Document::of_rules(about, &title, out.look) };
        out.write(|out, _| self.destination.format().write_rules(out, sheet, &document))?;
        out.finish().map(|()| Exit::Success)
    }

    fn of_run(&self, file: &Path, is_fragment: bool, console: &Console) -> Result<Exit, Failure> {
        let (program, mut options) = (Program::from_file(file.into()), self.options.clone());
        options.start.lang = self.language.or(options.start.lang);
        let loaded = console.load(&program.origin(console)?, &options)?;
        let mut out = program.open_output(self.destination.output.as_deref(), &loaded, console)?;
        let has_steps = loaded.about().has_steps && self.semantics != Some(Semantics::Natural);
        let follow = if has_steps { usage::of_steps } else { usage::of_tree };
        let (used, exit) = follow(&loaded, options.max_steps.is_some(), console)?;
        let of_program = loaded.document(out.look, false);
        let title = format!("{} that {} uses", loaded.about().title, of_program.title);
        let document = Document { is_fragment, ..Document::of_rules(loaded.about(), &title, out.look) };
        let sheet = |ascii| loaded.semantics.sheet_of_run(&loaded.settings, ascii, &used);
        out.write(|out, _| self.destination.format().write_rules(out, sheet, &document))?;
        out.finish().map(|()| exit)
    }
}
