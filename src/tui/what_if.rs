//! The commands that change the run: from this step on, or from its start.

use super::commands::Done;
use super::debugger::Debugger;
use crate::run::{Edit, Halt};
use crate::syntax::parse_bindings;
use crate::syntax::value::Value;
use crate::timeline::{Change, Undone};

type Bindings = Vec<(String, Value)>;

impl Debugger {
    pub(super) fn set(&mut self, typed: &str) -> Done {
        let program = &self.session.loaded.program;
        if self.session.halt() == Some(Halt::Terminal) && program.terms.is_expression(program.root) {
            return Err("Only a value is left, and it has no variables. Step back, or use :restart.".into());
        }
        let bindings = self.bindings(typed, "set")?;
        let (here, step) = (&self.session.here, self.session.step());
        if let Some(objection) = bindings.iter().find_map(|(name, value)| here.objection_to(name, value)) {
            return Err(objection);
        } else if bindings.is_empty() {
            return Err(usage("set"));
        }
        if step >= self.session.timeline.step_limit() {
            return Err("The run is at its limit of steps. Step back, and then change it.".into());
        }
        let listed = self.session.timeline.choices().list.len();
        self.session.timeline.edit(Edit { step, bindings });
        self.session.visited = step;
        self.pause_and_seek(step + 1);
        if self.session.timeline.choices().list.len() < listed {
            return self
                .done("The run goes on from here, without its later choices. :undo brings them back.");
        }
        self.done("The run goes on from the changed state. :undo brings the original back.")
    }

    pub(super) fn restart(&mut self, typed: &str) -> Done {
        let bindings = if typed.is_empty() { Vec::new() } else { self.bindings(typed, "restart")? };
        if let Some(objection) = bindings.iter().find_map(|binding| self.session.loaded.objection_to(binding))
        {
            return Err(format!("{}.", objection.replacen("--set", ":restart", 1)));
        }
        let mut done = match bindings.is_empty() {
            true => "Started again".to_owned(),
            false => format!("Started again with {}", self.spell(&bindings)),
        };
        done.push_str(match (self.session.timeline.has_edits(), self.session.has_own_choices()) {
            (true, true) => ", without your choices and what :set had changed",
            (true, false) => ", without what :set had changed",
            (false, true) => ", without your choices",
            (false, false) => "",
        });
        if !bindings.is_empty() {
            self.answers.starts.push(bindings.clone());
            self.session.loaded.settings.initial.extend(bindings);
        }
        self.start_afresh();
        self.done(format!("{done}."))
    }

    pub(super) fn undo(&mut self, _: &str) -> Done {
        if let Some(Undone { change, step, seen }) = self.session.timeline.undo() {
            self.session.visited = seen;
            self.pause_and_seek(step);
            return self.done(match change {
                Change::Edit => format!("The edit after step {step} is undone."),
                Change::Choice => format!("The choice after step {step} is undone."),
                Change::Run => "The run from before x is back, at its start.".into(),
            });
        }
        let bindings = self.answers.starts.pop().ok_or("There is no choice, :set or :restart to undo.")?;
        let initial = &mut self.session.loaded.settings.initial;
        initial.truncate(initial.len().saturating_sub(bindings.len()));
        self.start_afresh();
        self.done(format!("The start with {} is undone.", self.spell(&bindings)))
    }

    fn start_afresh(&mut self) {
        self.is_playing = false;
        self.session.start_afresh();
        self.arrive(None);
    }

    /// The values that `:restart` has given, if any.
    pub fn changed_start(&self) -> Option<String> {
        let mut bindings = Bindings::new();
        for (name, value) in self.answers.starts.concat() {
            bindings.retain(|(earlier, _)| *earlier != name);
            bindings.push((name, value));
        }
        (!bindings.is_empty()).then(|| self.spell(&bindings))
    }

    fn spell(&self, bindings: &Bindings) -> String {
        let language = self.session.about().spelling;
        let spell = |(name, value): &(String, Value)| format!("{name} ↦ {}", value.abridged(language));
        bindings.iter().map(spell).collect::<Vec<_>>().join(", ")
    }

    /// A state as `--set` takes it, or one with expressions, which all have their values from this step.
    fn bindings(&self, typed: &str, command: &str) -> Result<Bindings, String> {
        let evaluate = |part: &str| {
            let signs = [":=", "↦", "->", "="].into_iter().filter_map(|sign| part.split_once(sign));
            let (name, expression) =
                signs.min_by_key(|(name, _)| name.len()).ok_or_else(|| usage(command))?;
            Ok::<_, String>((self.variable_named(name)?, self.value_here(expression.trim())?))
        };
        // Expressions come first, because `T` may be a variable.
        let bindings =
            outside_brackets(typed).map(evaluate).collect::<Result<Bindings, _>>().or_else(|problem| {
                let constants = parse_bindings(typed).map_err(|_| problem)?.into_iter();
                constants.map(|(name, value)| Ok::<_, String>((self.variable_named(&name)?, value))).collect()
            })?;
        let is_twice = |name: &String| bindings.iter().filter(|(other, _)| other == name).count() > 1;
        match bindings.iter().find(|(name, _)| is_twice(name)) {
            Some((name, _)) => Err(format!("{name} is given two values.")),
            None => Ok(bindings),
        }
    }
}

fn usage(command: &str) -> String {
    format!("Give variables and their values, as in :{command} x = 3, y = 4.")
}

/// The parts between commas and semicolons, but not those of a call.
fn outside_brackets(typed: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    typed.split(move |letter| {
        depth += i64::from(letter == '(') - i64::from(letter == ')');
        depth == 0 && matches!(letter, ',' | ';')
    })
}
