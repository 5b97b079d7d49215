//! The quiz: the coming step is hidden until the student has predicted it.

use super::action::{Action, Request};
use super::debugger::Debugger;
use super::layout::Pane;
use super::line_editor::{LineEditor, Purpose};
use crate::run::{Outcome, Question};
use crate::teach::quiz::{Mark, mark};

#[derive(Default)]
pub struct Quiz {
    /// About the coming step. Once each has its mark, the step is shown.
    pub questions: Vec<Question>,
    pub marks: Vec<Mark>,
    right: usize,
    asked: usize,
}

impl Quiz {
    pub fn question(&self) -> Option<&Question> {
        self.questions.get(self.marks.len())
    }

    pub fn score(&self) -> String {
        format!("{} of {} right", self.right, self.asked)
    }
}

impl Debugger {
    pub fn begin_quiz(&mut self) {
        if self.session.lacks_chosen_step() {
            return self.complain("Press s to select one of the possible steps, and then z.");
        }
        if self.session.halt().is_some_and(|halt| halt.outcome() != Outcome::Stuck) {
            return self.complain("No step is left to predict. Press g for the start, and then z.");
        }
        (self.is_playing, self.is_maximised, self.focus) = (false, false, Pane::NextStep);
        self.quiz = Some(Quiz::default());
        self.ask();
    }

    /// Sets the questions for this configuration, once the run has any input that it is waiting for.
    pub fn ask(&mut self) {
        self.views.follow();
        let Some(quiz) = &mut self.quiz else { return };
        (quiz.questions, quiz.marks) = (Vec::new(), Vec::new());
        match self.session.halt() {
            Some(halt) if halt.wants_input() => self.line = Some(LineEditor::new(Purpose::Input)),
            Some(halt) if halt.outcome() != Outcome::Stuck || self.session.lacks_chosen_step() => {
                self.end_quiz()
            }
            _ => {
                quiz.questions = self.session.here.questions(self.theme.look.ascii);
                self.line = quiz.question().map(|_| LineEditor::new(Purpose::Quiz));
            }
        }
    }

    pub fn answer_quiz(&mut self, typed: &str) -> Result<(), String> {
        let Some(quiz) = &mut self.quiz else { return Ok(()) };
        let Some(mark) = quiz.question().map(|question| mark(question, typed)).transpose()? else {
            return Ok(());
        };
        quiz.asked += 1;
        quiz.right += usize::from(mark.is_right);
        quiz.marks.push(mark);
        self.line = quiz.question().map(|_| LineEditor::new(Purpose::Quiz));
        self.views.follow();
        Ok(())
    }

    pub fn end_quiz(&mut self) {
        if let Some(quiz) = self.quiz.take() {
            (self.line, self.focus) = (None, Pane::Program);
            self.say(format!("The quiz is over: {}.", quiz.score()));
        }
    }

    pub fn act_in_quiz(&mut self, action: Option<Action>) -> Request {
        let is_asking = self.quiz.as_ref().is_some_and(|quiz| quiz.question().is_some());
        match action {
            Some(Action::Quit | Action::Interrupt) => return Request::Quit,
            Some(Action::Quiz | Action::Cancel) => self.end_quiz(),
            Some(action @ (Action::Up | Action::Down | Action::Maximise)) => _ = self.act(action),
            Some(Action::Forward | Action::Open) if !is_asking => {
                match self.session.halt().is_some_and(|halt| !halt.wants_input()) {
                    true => self.end_quiz(),
                    false => {
                        self.session.show(self.session.step() + 1);
                        self.ask();
                    }
                }
            }
            _ => {}
        }
        if is_asking && self.quiz.is_some() {
            self.line = Some(LineEditor::new(Purpose::Quiz));
        }
        Request::Redraw
    }
}
