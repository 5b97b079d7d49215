//! `whilst rules`: a language's small-step and big-step rules.

use super::arguments::Destination;
use super::console::Console;
use super::output::Output;
use super::{Exit, Failure};
use crate::load::{idle_rules, one_of};
use crate::render::Document;
use crate::run::{RuleSet, Settings, machine};
use crate::syntax::Notation;
use crate::syntax::language::Language;

#[derive(clap::Args)]
pub struct Rules {
    /// The language [default: while]
    #[arg(value_name = "LANG", ignore_case = true, value_parser = one_of(Notation::ALL, Notation::id))]
    language: Option<Notation>,
    /// The same as LANG
    #[arg(long, conflicts_with = "language", ignore_case = true)]
    #[arg(value_parser = one_of(Notation::ALL, Notation::id), hide_possible_values = true)]
    lang: Option<Notation>,
    /// Whose reduction rules to show [default: nielson]
    #[arg(long, ignore_case = true, value_parser = one_of(RuleSet::ALL, RuleSet::id))]
    rules: Option<RuleSet>,
    #[command(flatten)]
    destination: Destination,
}

impl Rules {
    pub fn execute(self, console: &Console) -> Result<Exit, Failure> {
        let language = self.language.or(self.lang).map_or(Language::While, Notation::language);
        self.rules.and_then(|rules| idle_rules(rules, language)).into_iter().for_each(|it| console.note(it));
        let semantics = machine::built_in(language);
        let about = semantics.about();
        let title = match self.rules.filter(|_| about.has_rule_sets) {
            Some(rules) => format!("{} ({})", about.title, rules.id()),
            None => about.title.clone(),
        };
        let settings = Settings { rules: self.rules.unwrap_or_default(), ..Settings::default() };
        let sheet = |ascii| semantics.sheet(&settings, ascii);
        let mut out = Output::open(self.destination.output.as_deref(), None, console)?;
        let document =
            Document { about, title: &title, source: "", program: None, look: out.look, abbreviate: false };
        out.write(|out, _| self.destination.format().write_rules(out, sheet, &document))?;
        out.finish().map(|()| Exit::Success)
    }
}
