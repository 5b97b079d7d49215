//! Clicks, drags and the wheel.

use ratatui::layout::Position;

use super::action::{Action, Request};
use super::debugger::Debugger;
use super::input::{Gesture, MouseEvent};
use super::layout::Pane;
use super::panes::{inside, step_on_bar};
use crate::timeline::Direction;

impl Debugger {
    /// Without it, the terminal lets the mouse select text.
    pub fn wants_mouse(&self) -> bool {
        self.views.sequence.is_none()
            || self.tree.is_some()
            || self.ends.is_some()
            || self.reader.is_some()
            || self.broken.is_some()
    }

    pub fn point(&mut self, mouse: MouseEvent) -> Request {
        if !self.wants_mouse() {
            return Request::Nothing;
        }
        let position = Position::new(mouse.column, mouse.row);
        let reader = self.reader.as_mut().or(self.broken.as_mut());
        match (mouse.gesture, reader) {
            (Gesture::ScrollUp, Some(reader)) => reader.act(Action::Up),
            (Gesture::ScrollDown, Some(reader)) => reader.act(Action::Down),
            (_, Some(_)) => return Request::Nothing,
            (Gesture::ScrollUp, _) if self.tree.is_some() => return self.act_in_tree(Action::Up),
            (Gesture::ScrollDown, _) if self.tree.is_some() => return self.act_in_tree(Action::Down),
            (Gesture::ScrollUp, _) if self.ends.is_some() => return self.act_in_ends(Action::Up),
            (Gesture::ScrollDown, _) if self.ends.is_some() => return self.act_in_ends(Action::Down),
            (Gesture::Press, _) if self.ends.is_some() => {
                let list = inside(self.areas.of_tree()[0]);
                if list.contains(position) {
                    self.click_in_ends(usize::from(position.y - list.y));
                }
            }
            _ if self.ends.is_some() => return Request::Nothing,
            _ if self.job.is_some() || self.tree.is_some() || self.quiz.is_some() => return Request::Nothing,
            (Gesture::ScrollUp, _) => self.wheel(position, -1),
            (Gesture::ScrollDown, _) => self.wheel(position, 1),
            (Gesture::Press, _) => self.click(position),
            (Gesture::Drag, _) if self.is_dragging => self.drag(position),
            _ => return Request::Nothing,
        }
        Request::Redraw
    }

    fn wheel(&mut self, position: Position, rows: i64) {
        if let Some((pane, _)) = self.areas.pane_at(position) {
            self.views.move_in(pane, rows);
        }
    }

    fn drag(&mut self, position: Position) {
        self.line = None;
        self.pause_and_seek(step_on_bar(self.areas.timeline, position.x, self.session.extent()));
    }

    fn click(&mut self, position: Position) {
        (self.notice, self.line) = (None, None);
        self.is_dragging = self.areas.timeline.contains(position);
        if self.is_dragging {
            return self.drag(position);
        }
        let Some((pane, area)) = self.areas.pane_at(position) else { return };
        self.focus = pane;
        let area = inside(area);
        if !(area.top()..area.bottom()).contains(&position.y) {
            return;
        }
        let row = usize::from(position.y - area.y);
        match pane {
            Pane::Program => {
                self.views.program.click(row);
                if position.x <= area.x {
                    self.toggle_breakpoint();
                }
            }
            Pane::State => self.views.state.click(row),
            Pane::History => {
                self.views.history.step_at(row).into_iter().for_each(|step| self.pause_and_seek(step))
            }
            Pane::NextStep => {
                if let Some(number) = self.views.possible_step_at(row) {
                    self.select_step(Direction::Forward, Some(number.into()));
                }
            }
            Pane::Configuration => {}
        }
    }
}
