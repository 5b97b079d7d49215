//! The commands about the rules: which are in force, under which scope, how fine their steps are, and why one does not apply.

use super::action::Request;
use super::commands::Done;
use super::debugger::Debugger;
use super::motion::Job;
use super::panes::Reader;
use crate::load::{LoadError, Options, RuleChoice, Scope};
use crate::run::Here;

/// How far the machine's run is taken again by its rule file, which is slower.
const LONGEST_REPLAY: u64 = 2_000_000;

impl Debugger {
    pub(super) fn rules(&mut self, name: &str) -> Done {
        let (about, loaded) = (self.session.about(), &self.session.loaded);
        let choices = "nielson, direct, skip, skip-direct or a rule file";
        let in_force = if about.has_rule_sets { loaded.settings.rules.id() } else { &about.title };
        let rules =
            RuleChoice::parse(name).map_err(|_| format!("The rules are {in_force}. Choose {choices}."))?;
        if rules.set().is_some() && !about.has_rule_sets && loaded.definition.is_none() {
            return Err(format!("{} has only one set of rules.", about.title));
        }
        if self.session.timeline.has_edits() {
            return Err("An edit belongs to one step, so :undo it before changing the rules.".into());
        }
        let mut options = self.options.clone();
        options.start.rules = Some(rules);
        match self.load_other_steps(options) {
            Ok("") => {
                self.say(format!("The {name} rules count steps their own way, so the run starts again."))
            }
            Ok(without) => self.say(format!("The run starts again under the {name} rules{without}.")),
            Err(error) => self.refuse_rules(&error),
        }
        self.arrive(None);
        self.open_tree_for_want_of_steps();
        Ok(Request::Redraw)
    }

    pub(super) fn scope(&mut self, name: &str) -> Done {
        let in_force =
            self.session.loaded.scope.ok_or("This program has no procedures whose scope can be chosen.")?;
        let scope = Scope::ALL.into_iter().find(|scope| scope.id().eq_ignore_ascii_case(name));
        let scope =
            scope.ok_or(format!("The scope is {}. Choose static, mixed or dynamic.", in_force.id()))?;
        if self.session.timeline.has_edits() {
            return Err("An edit belongs to one step, so :undo it before changing the scope.".into());
        }
        let mut options = self.options.clone();
        options.start.scope = Some(scope);
        match self.load_other_steps(options) {
            Ok(without) => self.say(format!("The run starts again under {} scope{without}.", scope.id())),
            Err(error) => self.refuse_rules(&error),
        }
        self.arrive(None);
        self.open_tree_for_want_of_steps();
        Ok(Request::Redraw)
    }

    /// Other rules number their steps otherwise, so the choices are dropped. Gives the words for that, if there were any.
    fn load_other_steps(&mut self, options: Options) -> Result<&'static str, LoadError> {
        let earlier = self.load_under(Options { choose: None, ..options })?;
        Ok(if earlier.timeline.choices().list.is_empty() { "" } else { ", without your choices" })
    }

    fn refuse_rules(&mut self, error: &LoadError) {
        let title = "The rules stay as they were";
        self.reader = Some(Reader::diagnostics(title, &error.diagnostics, &error.source, self.theme));
    }

    pub(super) fn toggle_fine(&mut self) {
        let (loaded, now) = (&self.session.loaded, self.session.here.counts());
        if !loaded.about().has_fine_steps {
            return self.complain("These rules have only one size of step.");
        }
        if self.session.timeline.has_edits() {
            return self.complain("An edit belongs to one step, so :undo it before changing the steps.");
        }
        let (is_fine, keeps_place) = (!loaded.settings.fine, loaded.about().counts_fine_steps);
        if keeps_place && loaded.program.is_expression() {
            return self.say("This program is an expression, so it always takes expression steps.");
        }
        let without =
            match self.load_other_steps(Options { switched_fine: Some(is_fine), ..self.options.clone() }) {
                Ok(without) => without,
                Err(error) => return self.refuse_rules(&error),
            };
        let plain = if keeps_place { now.steps - now.expression_steps } else { 0 };
        self.start(Job::SeekPlain { plain, tried: plain });
        let again = if keeps_place || (now.steps == 0 && without.is_empty()) {
            ""
        } else {
            ", and the run starts again"
        };
        self.say(format!("Expression steps are {}{again}{without}.", if is_fine { "on" } else { "off" }));
    }

    pub(super) fn why_not(&mut self, typed: &str) -> Done {
        let rule = self.rule_named(typed)?;
        let lines = self.session.here.why_not(&rule).or_else(|| self.by_the_rules()?.why_not(&rule));
        let lines = lines.ok_or(
            "This step cannot be reached again by the rule file: it is too far on, or after a :set.",
        )?;
        self.reader = Some(Reader::text(format!("Why not {rule}?"), &lines.join("\n"), self.theme));
        Ok(Request::Redraw)
    }

    /// This configuration, under the rule file that the machine is a shortcut for.
    fn by_the_rules(&self) -> Option<Here> {
        let (here, step) = (&self.session.here, self.session.step());
        let mut again = self.session.loaded.start_by_the_rules().filter(|_| step <= LONGEST_REPLAY)?;
        again.outside_mut().clone_from(here.outside());
        while again.steps() < step {
            again.run(step - again.steps()).ok()?;
        }
        let is_unedited = here.outside().edits.iter().all(|edit| edit.step >= step);
        (is_unedited || again.state().bindings == here.state().bindings).then_some(again)
    }
}
