//! What each action does to the debugger.

use super::action::{Action, NO_STEPS, Request};
use super::debugger::{Debugger, SPEEDS};
use super::input::{KeyCode, KeyEvent};
use super::keys::action_of;
use super::layout::Pane;
use super::line_editor::{LineEditor, Purpose};
use super::panes::{Reader, SequenceView};
use super::quest::Quest;
use crate::syntax::text::counted;
use crate::timeline::Motion;

const MOST_TYPED_AHEAD: usize = 100;

impl Debugger {
    pub fn press(&mut self, key: KeyEvent) -> Request {
        self.notice = None;
        let action = action_of(key);
        if action == Some(Action::Suspend) {
            return Request::Suspend;
        }
        let is_quit = action == Some(Action::Quit) && self.typed_ahead.is_empty();
        if self.job.is_some() && !is_quit && !matches!(action, Some(Action::Cancel | Action::Interrupt)) {
            self.typed_ahead.extend((self.typed_ahead.len() < MOST_TYPED_AHEAD).then_some(key));
            return Request::Nothing;
        }
        if let Some(line) = &self.line {
            if action == Some(Action::Interrupt) && line.purpose.was_asked_for() {
                self.line = None;
                return Request::Redraw;
            } else if action != Some(Action::Interrupt) && line.wants(key) {
                return self.edit_line(key);
            }
            (self.line, self.is_playing) = (None, false);
        }
        let is_reading = self.reader.is_some() || self.broken.is_some();
        match (key.code, action) {
            (_, Some(action)) if is_reading => self.act_in_reader(action),
            (_, Some(action)) if self.tree.is_some() => self.act_in_tree(action),
            (_, Some(action)) if self.ends.is_some() => self.act_in_ends(action),
            // None of these takes a count, which would linger and repeat a later motion.
            _ if is_reading || self.tree.is_some() || self.ends.is_some() => Request::Redraw,
            (_, action) if self.quiz.is_some() => self.act_in_quiz(action),
            (KeyCode::Char(digit @ '0'..='9'), _) => {
                let digit = u64::from(digit as u8 - b'0');
                self.count = Some(self.count.unwrap_or(0).saturating_mul(10).saturating_add(digit));
                Request::Redraw
            }
            (_, Some(action)) if self.views.sequence.is_some() => self.act_in_sequence(action),
            (_, Some(action)) => self.act(action),
            (_, None) => {
                self.count = None;
                Request::Redraw
            }
        }
    }

    fn act_in_reader(&mut self, action: Action) -> Request {
        let is_closable = self.reader.is_some();
        match action {
            Action::Cancel | Action::Quit | Action::Open | Action::Help if is_closable => self.reader = None,
            Action::Quit | Action::Interrupt => return Request::Quit,
            Action::Edit if !is_closable => return self.edit(),
            _ => self.reader.iter_mut().chain(&mut self.broken).take(1).for_each(|reader| reader.act(action)),
        }
        Request::Redraw
    }

    /// Motions work as ever. A key that needs the panes brings them back.
    fn act_in_sequence(&mut self, action: Action) -> Request {
        use Action::*;
        let page = i64::from(self.areas.body.height.max(2) - 1);
        let lines = match action {
            Up => -1,
            Down => 1,
            PageUp => -page,
            PageDown => page,
            Cancel if self.job.is_some() || self.is_playing => return self.act(action),
            Sequence | Cancel | Open | NextPane | PreviousPane | Maximise => {
                self.views.sequence = None;
                0
            }
            Break | Why | ToCursor(_) | Formal | Quiz | Select(_) => {
                self.views.sequence = None;
                return self.act(action);
            }
            _ => return self.act(action),
        };
        let count = self.count.take().unwrap_or(1).min(1 << 40) as i64;
        self.views.sequence.iter_mut().for_each(|view| view.scroll(lines * count));
        Request::Redraw
    }

    pub fn act(&mut self, action: Action) -> Request {
        let given_count = self.count.take();
        let count = given_count.unwrap_or(1);
        let step = self.session.step();
        let page =
            self.areas.of(self.focus).map_or(1, |area| i64::from(area.height.saturating_sub(3).max(1)));
        let rows = count.min(1 << 40) as i64;
        match action {
            Action::Cancel | Action::Interrupt if self.job.is_some() || self.is_playing => self.stop(),
            Action::Quit | Action::Interrupt => return Request::Quit,
            Action::Suspend => return Request::Suspend,
            Action::Sequence | Action::Quiz | Action::Forward | Action::Play
                if !self.session.about().has_steps =>
            {
                self.complain(NO_STEPS)
            }
            Action::Forward => self.pause_and_seek(step.saturating_add(count)),
            Action::Back => self.pause_and_seek(step.saturating_sub(count)),
            Action::First => self.pause_and_seek(given_count.unwrap_or(0)),
            Action::Last if given_count.is_some() => self.pause_and_seek(count),
            Action::Last => self.seek_end(),
            Action::Over(direction) => self.embark(Quest::Shape(Motion::Over), direction, count),
            Action::Out(direction) => self.embark(Quest::Shape(Motion::Out), direction, count),
            Action::Change(direction) => self.embark(Quest::Change, direction, count),
            Action::Continue(direction) => self.embark(Quest::Continue, direction, count),
            Action::ToCursor(direction) => {
                self.embark(Quest::Line(self.views.program.cursor_line()), direction, count)
            }
            Action::Select(direction) => self.select_step(direction, given_count),
            Action::Explore => self.explore(),
            Action::Break => self.toggle_breakpoint(),
            Action::Tree => self.open_tree(),
            Action::Sequence => self.views.sequence = Some(SequenceView::default()),
            Action::Quiz => self.begin_quiz(),
            Action::Why => self.ask_why(),
            Action::Play => self.toggle_play(),
            Action::Faster => self.set_speed(self.speed + 1),
            Action::Slower => self.set_speed(self.speed.saturating_sub(1)),
            Action::Fine => self.toggle_fine(),
            Action::Formal => self.views.formal_top = self.views.formal_top.xor(Some(0)),
            Action::Edit => return self.edit(),
            Action::NextPane => self.focus = self.focus.after(1),
            Action::PreviousPane => self.focus = self.focus.after(Pane::ALL.len() - 1),
            Action::Up => self.views.move_in(self.focus, -rows),
            Action::Down => self.views.move_in(self.focus, rows),
            Action::PageUp => self.views.move_in(self.focus, -rows * page),
            Action::PageDown => self.views.move_in(self.focus, rows * page),
            Action::Open => self.open_selection(),
            Action::Maximise => self.is_maximised = !self.is_maximised,
            Action::Command => self.line = Some(LineEditor::new(Purpose::Command)),
            Action::Help => self.reader = Some(Reader::help(self.theme)),
            Action::Cancel => self.is_maximised = false,
        }
        Request::Redraw
    }

    pub fn pause_and_seek(&mut self, step: u64) {
        self.is_playing = false;
        self.seek(step);
    }

    fn toggle_play(&mut self) {
        self.is_playing = !self.is_playing;
        self.play_on();
    }

    fn set_speed(&mut self, speed: usize) {
        self.speed = speed.min(SPEEDS.len() - 1);
        let steps = SPEEDS[self.speed];
        self.say(format!("Play takes {} a second.", counted(steps, "step")));
    }

    fn open_selection(&mut self) {
        match self.focus {
            Pane::History => self.pause_and_seek(self.views.history.selected(&self.session)),
            Pane::State => self.reader = self.views.state.open(&self.session, self.theme),
            _ => {}
        }
    }
}
