//! The commands that are typed after `:`.

use super::action::{Action, Request};
use super::debugger::Debugger;
use crate::load::{RuleChoice, Scope};
use crate::syntax::did_you_mean;
use crate::timeline::Direction;

pub type Done = Result<Request, String>;

pub struct Command {
    pub name: &'static str,
    pub example: &'static str,
    pub help: &'static str,
    run: fn(&mut Debugger, &str) -> Done,
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command { name: "goto", example: "500", help: "Go to a step. :500 does the same", run: Debugger::goto },
    Command { name: "break", example: "3 if x > 2", help: "Stop on a line, or with :break rule if-ff before a rule. Alone, list them", run: Debugger::set_breakpoint },
    Command { name: "watch", example: "x", help: "Stop when a variable changes", run: Debugger::watch },
    Command { name: "delete", example: "3", help: "Remove a breakpoint, watchpoint or display. Alone, remove all", run: Debugger::delete },
    Command { name: "find", example: "x < 0", help: "Go to the next configuration where this holds", run: |debugger, condition| debugger.find(condition, Direction::Forward) },
    Command { name: "rfind", example: "x < 0", help: "Go to the previous one", run: |debugger, condition| debugger.find(condition, Direction::Backward) },
    Command { name: "print", example: "x + y", help: "Show an expression's value here", run: Debugger::print },
    Command { name: "display", example: "x + y", help: "Show it in State at every step", run: Debugger::display },
    Command { name: "why-not", example: "if-tt", help: "Say why a rule does not apply here", run: Debugger::why_not },
    Command { name: "set", example: "x = 3, y = x + 1", help: "What if? Go on from a changed state", run: Debugger::set },
    Command { name: "undo", example: "", help: "Take back the last choice or :set, or else the last :restart", run: Debugger::undo },
    Command { name: "rules", example: "skip", help: "Use nielson, direct, skip, skip-direct or a rule file", run: Debugger::rules },
    Command { name: "scope", example: "dynamic", help: "Use static, mixed or dynamic scope for While's procedures", run: Debugger::scope },
    Command { name: "restart", example: "x = 5, y = 2", help: "Run again with these values at the start. Alone, from the same start", run: Debugger::restart },
    Command { name: "export", example: "trace.tex", help: "Write the run to a file. Also :export tree FILE and :export rules FILE", run: Debugger::export },
    Command { name: "warnings", example: "", help: "Read the program's warnings in full", run: Debugger::warnings },
    Command { name: "help", example: "", help: "This help", run: |debugger, _| Ok(debugger.act(Action::Help)) },
    Command { name: "quit", example: "", help: "Quit", run: |_, _| Ok(Request::Quit) },
];

impl Debugger {
    pub fn run_command(&mut self, typed: &str) -> Request {
        let typed = typed.trim();
        if typed.is_empty() {
            return Request::Redraw;
        }
        self.past_commands.retain(|past| past != typed);
        self.past_commands.push(typed.to_owned());
        let (word, rest) = typed.split_once(' ').unwrap_or((typed, ""));
        let done = if word.starts_with(|first: char| first.is_ascii_digit()) {
            self.goto(typed)
        } else {
            find_for(word, rest).and_then(|command| (command.run)(self, rest.trim()))
        };
        done.unwrap_or_else(|problem| {
            self.complain(problem);
            Request::Redraw
        })
    }

    /// Extends the last word as far as all its completions agree, and lists them if there are several.
    pub fn complete(&mut self, typed: &str) -> String {
        let is_word = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
        let head = typed.trim_end_matches(|letter| {
            is_word(letter) || (letter == '-' && (is_of_rules(typed) || !typed.contains(' ')))
        });
        let mut words = self.words_after(head);
        words.retain(|word| word.starts_with(&typed[head.len()..]));
        let Some(first) = words.first() else { return typed.to_owned() };
        if words.len() == 1 {
            return format!("{head}{first} ");
        }
        let is_shared = |end: &usize| {
            first.get(..*end).is_some_and(|start| words.iter().all(|word| word.starts_with(start)))
        };
        let shared = (0..=first.len()).rev().find(is_shared).unwrap_or(0);
        let completed = format!("{head}{}", &first[..shared]);
        self.say(words[..words.len().min(30)].join("  "));
        completed
    }

    fn words_after(&self, head: &str) -> Vec<String> {
        match head.split_whitespace().next().map(|word| find(word).map(|command| command.name)) {
            None => COMMANDS.iter().map(|command| command.name.to_owned()).collect(),
            Some(Ok("export")) => Vec::new(),
            Some(Ok("scope")) => Scope::ALL.map(|scope| scope.id().to_owned()).into(),
            Some(Ok("rules")) => RuleChoice::names().map(str::to_owned).collect(),
            Some(Ok("break" | "delete" | "why-not")) if is_of_rules(head) => {
                self.rules_in_force().iter().map(|rule| rule.id.clone()).collect()
            }
            Some(Ok("break")) if !head.contains(" if") => {
                vec![if head.trim().contains(' ') { "if" } else { "rule" }.into()]
            }
            Some(_) => self.session.here.names().into_iter().map(str::to_owned).collect(),
        }
    }

    fn goto(&mut self, step: &str) -> Done {
        let digits = step.replace([',', '_', ' '], "");
        match digits.as_str() {
            "end" => self.seek_end(),
            _ if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.seek(digits.parse().unwrap_or(u64::MAX));
            }
            _ => return Err("Give the number of a step, as in :goto 12.".into()),
        }
        Ok(Request::Redraw)
    }

    fn warnings(&mut self, _: &str) -> Done {
        let loaded = &self.session.loaded;
        if loaded.warnings.is_empty() {
            return Err("This program has no warnings.".into());
        }
        self.reader =
            Some(super::panes::Reader::diagnostics("Warnings", &loaded.warnings, &loaded.source, self.theme));
        Ok(Request::Redraw)
    }
}

fn is_of_rules(typed: &str) -> bool {
    typed.contains("rule") || typed.starts_with("why")
}

/// A command alone can do much, as `:delete` does, so then it is not guessed from a start that others share.
fn find_for(word: &str, argument: &str) -> Result<&'static Command, String> {
    let meant = COMMANDS.iter().filter(|command| command.name.starts_with(word));
    let meant: Vec<String> = meant.map(|command| format!(":{}", command.name)).collect();
    if argument.is_empty() && meant.len() > 1 {
        return Err(format!(":{word} could be {}. Type more of it.", meant.join(" or ")));
    }
    find(word)
}

/// A command by its name, or by a start of it. Of several, the first in the table wins.
fn find(word: &str) -> Result<&'static Command, String> {
    COMMANDS.iter().find(|command| command.name.starts_with(word)).ok_or_else(|| {
        match did_you_mean(word, COMMANDS.iter().map(|command| command.name)) {
            Some(near) => format!("There is no :{word}. Did you mean :{near}?"),
            None => format!("There is no :{word}. Press ? for the commands."),
        }
    })
}
