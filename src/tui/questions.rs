//! The commands that ask about the run.

use std::sync::Arc;

use super::action::Request;
use super::breakpoints::Breakpoint;
use super::commands::Done;
use super::debugger::Debugger;
use super::layout::Pane;
use super::panes::Reader;
use super::quest::Quest;
use crate::run::Schema;
use crate::syntax::value::Value;
use crate::syntax::{did_you_mean, normal_name};
use crate::timeline::Direction;

impl Debugger {
    pub(super) fn done(&mut self, what: impl Into<String>) -> Done {
        self.say(what);
        Ok(Request::Redraw)
    }

    pub fn toggle_breakpoint(&mut self) {
        let breakpoint = match (self.focus, self.views.state.selected_variable(&self.session)) {
            (Pane::State, Some(variable)) => Ok(Breakpoint::Watch(variable.name)),
            (Pane::State, None) => Err("Select a variable to watch.".into()),
            _ => match self.views.program.cursor_line() {
                line if self.breakpoints.on_line(line).is_some() => Ok(Breakpoint::Line(line, None)),
                line => self.session.stops_from(line).map(|(line, _)| Breakpoint::Line(line, None)),
            },
        };
        match breakpoint.map(|breakpoint| self.breakpoints.toggle(breakpoint)) {
            Ok(done) => self.say(done),
            Err(problem) => self.complain(problem),
        }
    }

    pub(super) fn set_breakpoint(&mut self, typed: &str) -> Done {
        if typed.is_empty() && !self.breakpoints.list.is_empty() {
            let list: Vec<String> =
                self.breakpoints.list.iter().map(|breakpoint| format!("A {breakpoint}")).collect();
            self.reader = Some(Reader::text("Breakpoints".into(), &list.join("\n"), self.theme));
            return Ok(Request::Redraw);
        }
        let breakpoint = self.breakpoint(typed)?;
        let done = self.breakpoints.set(breakpoint);
        self.done(done)
    }

    fn breakpoint(&self, typed: &str) -> Result<Breakpoint, String> {
        const FORMS: &str = "Give a line or a rule, as in :break 3, :break 3 if x > 2 or :break rule if-ff.";
        let (place, rest) = typed.split_once(' ').map_or((typed, ""), |(place, rest)| (place, rest.trim()));
        if place == "rule" {
            return self.rule_named(rest).map(Breakpoint::Rule);
        }
        let (line, _) = self.session.stops_from(place.parse().map_err(|_| FORMS)?)?;
        let condition = match rest.strip_prefix("if") {
            Some(condition) => Some(self.session.condition(condition.trim())?.text),
            None if rest.is_empty() => None,
            None => return Err(FORMS.into()),
        };
        Ok(Breakpoint::Line(line, condition))
    }

    pub(super) fn rules_in_force(&self) -> Vec<Arc<Schema>> {
        self.session.loaded.sheet(false).step_rules()
    }

    /// Its id.
    pub(super) fn rule_named(&self, typed: &str) -> Result<String, String> {
        if !self.session.about().has_steps {
            return Err(super::action::NO_STEPS.into());
        }
        let rules = self.rules_in_force();
        let listed = || rules.iter().map(|rule| rule.id.as_str()).collect::<Vec<_>>().join(" ");
        let rule = Schema::find(rules.iter(), typed).map(|index| rules[index].id.clone());
        rule.ok_or_else(|| format!("The rules here are: {}", listed()))
    }

    pub(super) fn variable_named(&self, typed: &str) -> Result<String, String> {
        let (names, name) = (self.session.here.names(), normal_name(typed.trim()));
        match did_you_mean(&name, names.iter().copied()) {
            _ if names.contains(&&*name) => Ok(name.into_owned()),
            _ if name.is_empty() => Err("Give the name of a variable.".into()),
            Some(near) => Err(format!("The program has no variable {name}. Did you mean {near}?")),
            None => Err(format!("The program has no variable {name}.")),
        }
    }

    pub(super) fn watch(&mut self, name: &str) -> Done {
        let done = self.breakpoints.set(Breakpoint::Watch(self.variable_named(name)?));
        self.done(done)
    }

    pub(super) fn delete(&mut self, typed: &str) -> Done {
        if typed.is_empty() {
            self.breakpoints.list.clear();
            self.session.displays.clear();
            return self.done("Removed every breakpoint, watchpoint and display.");
        }
        let (watch, other) = (Breakpoint::Watch(normal_name(typed).into_owned()), self.breakpoint(typed));
        if let Some(done) = self.breakpoints.remove(&watch).or_else(|| self.breakpoints.remove(&other.ok()?))
        {
            return self.done(done);
        }
        let display = self.session.displays.iter().position(|display| display.text == typed);
        self.session
            .displays
            .remove(display.ok_or_else(|| format!("Nothing is set on {typed}. :break lists what is."))?);
        self.done(format!("{typed} is no longer displayed."))
    }

    pub(super) fn find(&mut self, condition: &str, direction: Direction) -> Done {
        self.embark(Quest::Find(self.session.condition(condition)?), direction, 1);
        Ok(Request::Redraw)
    }

    pub(super) fn value_here(&self, expression: &str) -> Result<Value, String> {
        self.session
            .here
            .value_of(&self.session.probe(expression)?)
            .map_err(|why| format!("It sticks here: {why}."))
    }

    pub(super) fn print(&mut self, expression: &str) -> Done {
        let value = self.value_here(expression)?.spell(self.session.about().spelling);
        if expression.len() + value.len() + 6 <= self.areas.timeline.width.into() {
            return self.done(format!("{expression} is {value}"));
        }
        self.reader = Some(Reader::text(expression.into(), &value, self.theme));
        Ok(Request::Redraw)
    }

    pub(super) fn display(&mut self, expression: &str) -> Done {
        let probe = self.session.probe(expression)?;
        self.session.displays.retain(|display| display.text != expression);
        self.session.displays.push(probe);
        self.done(format!("State shows it at every step. :delete {expression} removes it."))
    }
}
