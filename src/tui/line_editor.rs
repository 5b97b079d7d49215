//! The bottom line, where a command or a value is typed.

use tui_input::{Input, InputRequest};

use super::action::Request;
use super::debugger::Debugger;
use super::input::{KeyCode, KeyEvent};
use crate::syntax::{parse_bindings, parse_integers};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Variable(String),
    Input,
    Quiz,
    Overwrite { name: String, export: String },
}

impl Purpose {
    /// Such a line takes every key, and Ctrl-C only closes it.
    pub fn was_asked_for(&self) -> bool {
        matches!(self, Self::Command | Self::Overwrite { .. })
    }
}

pub struct LineEditor {
    pub purpose: Purpose,
    pub input: Input,
    /// How far back in the past commands this line came from.
    recalled: usize,
}

impl LineEditor {
    pub fn new(purpose: Purpose) -> Self {
        Self { purpose, input: Input::default(), recalled: 0 }
    }

    /// The fullest first.
    pub fn labels(&self) -> Vec<String> {
        match &self.purpose {
            Purpose::Command => vec![":".into()],
            Purpose::Variable(name) => vec![
                format!("{name} has no value. Give it one: {name} = "),
                format!("Give a value: {name} = "),
                format!("{name} = "),
                "Its value: ".into(),
            ],
            Purpose::Overwrite { name, .. } => {
                vec![format!("Replace {name}? (y/n) "), "Replace the file? (y/n) ".into()]
            }
            Purpose::Quiz => vec!["Your answer: ".into()],
            Purpose::Input => vec!["read needs input. Type a number: ".into(), "Input for read: ".into()],
        }
    }

    pub fn paste(&mut self, text: &str) {
        for letter in text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }) {
            self.input.handle(InputRequest::InsertChar(letter));
        }
    }

    /// A prompt comes uninvited, so until something is typed it lets the arrows, `:` and `?` through.
    pub fn wants(&self, key: KeyEvent) -> bool {
        self.purpose.was_asked_for()
            || !self.input.value().is_empty()
            || match key.code {
                KeyCode::Char(':' | '?') => self.purpose == Purpose::Quiz,
                code => matches!(code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Esc | KeyCode::Backspace),
            }
    }
}

/// The keys of a shell's line.
fn editing(key: KeyEvent) -> Option<InputRequest> {
    use InputRequest::*;
    use KeyCode::{Backspace, Char, Delete, End, Home, Left, Right};
    Some(match (key.code, key.has_control, key.has_alt) {
        (Char(letter), false, false) => InsertChar(letter),
        (Char('w'), true, _) | (Backspace, true, _) | (Backspace, _, true) => DeletePrevWord,
        (Delete, true, _) | (Char('d'), _, true) => DeleteNextWord,
        (Left, true, _) | (Char('b'), _, true) => GoToPrevWord,
        (Right, true, _) | (Char('f'), _, true) => GoToNextWord,
        (Backspace, ..) | (Char('h'), true, _) => DeletePrevChar,
        (Delete, ..) => DeleteNextChar,
        (Left, ..) | (Char('b'), true, _) => GoToPrevChar,
        (Right, ..) | (Char('f'), true, _) => GoToNextChar,
        (Home, ..) | (Char('a'), true, _) => GoToStart,
        (End, ..) | (Char('e'), true, _) => GoToEnd,
        (Char('u'), true, _) => DeleteLine,
        (Char('k'), true, _) => DeleteTillEnd,
        (Char('y'), true, _) => Yank,
        _ => return None,
    })
}

impl Debugger {
    pub fn edit_line(&mut self, key: KeyEvent) -> Request {
        let Some(mut line) = self.line.take() else { return Request::Nothing };
        let is_command = line.purpose == Purpose::Command;
        match key.code {
            KeyCode::Esc => {
                self.is_playing = false;
                self.end_quiz();
                return Request::Redraw;
            }
            KeyCode::Backspace if is_command && line.input.value().is_empty() => return Request::Redraw,
            KeyCode::Enter if is_command => return self.run_command(line.input.value()),
            KeyCode::Enter => match self.answer(&line.purpose, line.input.value()) {
                Ok(()) => return Request::Redraw,
                Err(problem) => {
                    self.complain(problem);
                    line.input.reset();
                }
            },
            KeyCode::Tab if is_command => line.input = Input::new(self.complete(line.input.value())),
            KeyCode::Up | KeyCode::Down if is_command => {
                let back =
                    if key.code == KeyCode::Up { line.recalled + 1 } else { line.recalled.saturating_sub(1) };
                line.recalled = back.min(self.past_commands.len());
                let past = self.past_commands.get(self.past_commands.len() - line.recalled);
                line.input = Input::new(past.cloned().unwrap_or_default());
            }
            _ => _ = editing(key).and_then(|request| line.input.handle(request)),
        }
        self.line = Some(line);
        Request::Redraw
    }

    /// The answer joins the start of the run, so that no replay has to ask again.
    fn answer(&mut self, purpose: &Purpose, typed: &str) -> Result<(), String> {
        if *purpose == Purpose::Quiz {
            return self.answer_quiz(typed);
        } else if let Purpose::Overwrite { export, .. } = purpose {
            return self.answer_overwrite(export, typed);
        } else if typed.trim().is_empty() {
            return Err("Type a whole number, or press Esc to leave the run stuck.".into());
        }
        let unfinished = self.unfinished.take();
        let answered = if let Purpose::Variable(name) = purpose {
            self.answer_variable(name, typed)
        } else {
            self.answer_input(typed)
        };
        match (answered, unfinished) {
            (Err(problem), unfinished) => {
                self.unfinished = unfinished;
                return Err(problem);
            }
            (Ok(()), _) if self.quiz.is_some() => self.ask(),
            (Ok(()), Some(job)) => {
                self.line = None;
                self.start(job);
            }
            (Ok(()), None) if self.job.is_none() => self.arrive(None),
            (Ok(()), None) => {}
        }
        Ok(())
    }

    fn answer_variable(&mut self, name: &str, typed: &str) -> Result<(), String> {
        let bindings = parse_bindings(&format!("{name} = {typed}"))?;
        if !bindings.iter().all(|(_, value)| self.session.loaded.semantics.can_store(value)) {
            return Err(format!("{name} needs a whole number."));
        }
        self.answers.bindings.extend(bindings.iter().cloned());
        // What `:restart` gave stays last, where `:undo` finds it.
        self.session.loaded.settings.initial.splice(..0, bindings);
        self.restart_in_place();
        Ok(())
    }

    fn answer_input(&mut self, typed: &str) -> Result<(), String> {
        let values = parse_integers(typed)?;
        self.answers.input.extend(values.iter().cloned());
        self.session.loaded.settings.input.get_or_insert_default().extend(values.iter().cloned());
        if self.session.here.outside().input_is_open {
            self.session.timeline.supply_input(values);
            self.session.show(self.session.step());
        } else {
            // An earlier `read` may have found the input at its end, and a rule may have made something of that.
            self.restart_in_place();
        }
        Ok(())
    }
}
