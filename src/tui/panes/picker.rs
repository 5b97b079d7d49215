//! The list of examples that opens when no program is given.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::{Line, Span};

use super::{Page, footer, inside};
use crate::load::{EXAMPLES, Example};
use crate::tui::action::{Action, Request};
use crate::tui::input::{Event, Gesture};
use crate::tui::keys::action_of;
use crate::tui::theme::{ACCENT, BAD, FAINT, MARK, PLAIN, STRONG, Theme};
use crate::tui::wrap::{cell, scroll_to, wrap};

pub enum Choice {
    Example(&'static Example),
    Undecided(Request),
}

#[derive(Default)]
pub struct Picker {
    selected: usize,
    top: usize,
    /// The header, the list, the preview and the footer.
    areas: [Rect; 4],
    pub problem: Option<String>,
}

impl Picker {
    pub fn handle(&mut self, event: &Event) -> Choice {
        let list = inside(self.areas[1]);
        let action = match event {
            Event::Key(key) => action_of(*key),
            Event::Mouse(mouse) => match mouse.gesture {
                Gesture::ScrollUp => Some(Action::Up),
                Gesture::ScrollDown => Some(Action::Down),
                Gesture::Press if list.contains(Position::new(mouse.column, mouse.row)) => {
                    self.selected = self.top + usize::from(mouse.row - list.y);
                    Some(Action::Open)
                }
                _ => None,
            },
            _ => None,
        };
        self.selected = match (action, EXAMPLES.get(self.selected)) {
            (Some(Action::Open | Action::Forward), Some(example)) => return Choice::Example(example),
            (Some(Action::Quit | Action::Interrupt | Action::Cancel), _) => {
                return Choice::Undecided(Request::Quit);
            }
            (Some(Action::Suspend), _) => return Choice::Undecided(Request::Suspend),
            (Some(Action::Up), _) => self.selected.saturating_sub(1),
            (Some(Action::Down), _) => self.selected + 1,
            (Some(Action::PageUp), _) => self.selected.saturating_sub(list.height.into()),
            (Some(Action::PageDown), _) => self.selected + usize::from(list.height),
            (Some(Action::First), _) => 0,
            (Some(_), None) | (Some(Action::Last), _) => usize::MAX,
            _ => return Choice::Undecided(Request::Nothing),
        }
        .min(EXAMPLES.len() - 1);
        self.problem = None;
        Choice::Undecided(Request::Redraw)
    }

    pub fn prepare(&mut self, window: Rect) {
        let list_height = (EXAMPLES.len() as u16 + 2).min(window.height / 2);
        self.areas = Layout::vertical([Length(1), Length(list_height), Fill(1), Length(1)]).areas(window);
        self.top = scroll_to(self.top, self.selected, inside(self.areas[1]).height.into(), EXAMPLES.len());
    }

    pub fn draw(&self, frame: &mut Frame, theme: Theme) {
        let [header, list, preview, bottom] = self.areas;
        let greeting = match &self.problem {
            Some(problem) => theme.span(format!(" {problem}"), BAD),
            None => theme.span(" whilst: pick an example, or open your own program with whilst FILE", STRONG),
        };
        frame.render_widget(greeting, header);

        let width = usize::from(inside(list).width);
        let name_width = EXAMPLES.iter().map(|example| example.name.len()).max().unwrap_or(0);
        let rows = EXAMPLES.iter().enumerate().map(|(index, example)| {
            let is_selected = index == self.selected;
            let summary =
                cell(&theme.text(example.summary), width.saturating_sub(name_width + 11), theme.ellipsis());
            Line::from(vec![
                Span::styled(format!("{} ", if is_selected { theme.pointer() } else { " " }), ACCENT),
                Span::styled(cell(example.name, name_width, ""), if is_selected { MARK } else { STRONG }),
                Span::styled(format!("  {:5}", example.language()), FAINT),
                Span::raw(format!("  {summary}")),
            ])
        });
        Page::scrolled(rows.collect(), &mut self.top.clone(), inside(list).height.into())
            .draw(frame, list, "Examples", true, theme);

        if let Some(example) = EXAMPLES.get(self.selected) {
            let styled = |line: &str| theme.span(line, if line.starts_with("//") { FAINT } else { PLAIN });
            let lines = example.text.lines().flat_map(|line| wrap(vec![styled(line)], width, 3));
            Page::scrolled(lines.collect(), &mut 0, inside(preview).height.into()).draw(
                frame,
                preview,
                example.name,
                false,
                theme,
            );
        }
        let hints = [Action::Down, Action::Up, Action::Open, Action::Quit].map(|action| (action, None));
        frame.render_widget(footer::hints(&hints, bottom.width.into(), theme), bottom);
    }
}
