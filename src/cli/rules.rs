//! `whilst rules`: a language's small-step and big-step rules, typeset or as their file.

use clap::builder::PossibleValuesParser;

use super::arguments::{Destination, Pasting};
use super::console::Console;
use super::output::{Output, spare_rule_files};
use super::{Exit, Failure};
use crate::load::{Lang, RuleChoice, Scope, Start, idle_rules, one_of};
use crate::render::Document;
use crate::render::text::write_line;
use crate::rules::bundled;
use crate::run::rules::{as_built_in, from_file};
use crate::run::{Settings, machine};
use crate::syntax::Notation;
use crate::syntax::language::Language;

#[derive(clap::Args)]
pub struct Rules {
    /// The language [default: while]
    #[arg(value_name = "LANG", ignore_case = true, value_parser = one_of(Lang::ALL, Lang::id))]
    language: Option<Lang>,
    /// The same as LANG
    #[arg(long, conflicts_with = "language", ignore_case = true)]
    #[arg(value_parser = one_of(Lang::ALL, Lang::id), hide_possible_values = true)]
    lang: Option<Lang>,
    /// Whose rules to show: nielson, direct, skip, skip-direct, a course of `whilst rules --list`, or a rule file [default: nielson]
    #[arg(long, value_parser = RuleChoice::parse)]
    rules: Option<RuleChoice>,
    /// Show a rule file's rules for expression steps too
    #[arg(long)]
    fine: bool,
    /// Show the rest of While too: choice, threads, blocks, procedures, exceptions, for and assert
    #[arg(long)]
    all: bool,
    /// As --all, with blocks and procedures under this scope [default: static]
    #[arg(long, ignore_case = true)]
    scope: Option<Scope>,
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
        let set = self.rules.as_ref().and_then(RuleChoice::set);
        let lang = self.language.or(self.lang);
        let language = lang.and_then(Lang::notation).map_or(Language::While, Notation::language);
        let mut switches = Start { fine: self.fine, scope: self.scope, ..Start::default() }.switches();
        let semantics = match &Lang::rules(lang, self.rules.clone()).filter(|rules| rules.set().is_none()) {
            Some(file) => {
                let read = console.read_rules(file, &switches)?;
                spare_rule_files(path, &read.files)?;
                from_file(&read.definition)
            }
            None if language == Language::While && (self.all || self.scope.is_some()) => {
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
}
