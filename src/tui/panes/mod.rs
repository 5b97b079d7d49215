//! The parts of the screen. Each pane lays its lines out when the frame is prepared, and none asks which language it shows.

mod configuration;
mod ends;
mod footer;
mod fork;
mod header;
mod history;
mod next_step;
mod picker;
mod plot;
mod program;
mod quiz;
mod reader;
mod sequence;
mod state;
mod timeline_bar;
mod tree;

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, Paragraph, Widget, Wrap};

pub use self::picker::{Choice, Picker};
pub use self::reader::Reader;
pub use self::sequence::SequenceView;
pub use self::timeline_bar::step_on_bar;
use super::breakpoints::Breakpoints;
use super::debugger::Debugger;
use super::layout::{Areas, Needs, Pane, SMALLEST};
use super::session::Session;
use super::theme::{ACCENT, BAD, FAINT, PLAIN, STRONG, Theme};
use super::wrap::wrap;

/// What a pane has to work with.
#[derive(Clone, Copy)]
struct Room {
    width: usize,
    height: usize,
    is_focused: bool,
    /// Nothing may tell what the coming steps are.
    hides_future: bool,
    theme: Theme,
}

impl Room {
    fn inside(area: Rect, is_focused: bool, theme: Theme) -> Self {
        let Rect { width, height, .. } = inside(area);
        Self { width: width.into(), height: height.into(), is_focused, hides_future: false, theme }
    }
}

/// What a pane shows.
#[derive(Default)]
struct Page {
    lines: Vec<Line<'static>>,
    has_more_above: bool,
    has_more_below: bool,
}

impl Page {
    /// The part of `lines` that fits from `top`, which is kept within them.
    fn scrolled(mut lines: Vec<Line<'static>>, top: &mut usize, height: usize) -> Self {
        *top = (*top).min(lines.len().saturating_sub(height));
        let has_more_below = lines.len() > *top + height;
        lines.truncate(*top + height);
        Self { lines: lines.split_off(*top), has_more_above: *top > 0, has_more_below }
    }

    fn draw(&self, frame: &mut Frame, area: Rect, title: &str, is_focused: bool, theme: Theme) {
        let edge = if is_focused { ACCENT } else { FAINT };
        let title = theme.span(format!(" {title} "), if is_focused { ACCENT } else { STRONG.not_dim() });
        let more = |is_shown: bool, arrow: &str| {
            Line::from(if is_shown { format!(" {arrow} more ") } else { String::new() })
        };
        let block = Block::bordered()
            .border_set(theme.border(is_focused))
            .border_style(edge)
            .title(title)
            .title(more(self.has_more_above, theme.pick("↑", "^")).right_aligned())
            .title_bottom(more(self.has_more_below, theme.pick("↓", "v")).right_aligned());
        let area = area.intersection(frame.area());
        frame.render_widget(block, area);
        self.lines
            .iter()
            .zip(inside(area).rows())
            .for_each(|(line, row)| line.render(row, frame.buffer_mut()));
    }
}

/// The part of a pane that holds its text.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// Each pane's scroll position and selection.
#[derive(Default)]
pub struct Views {
    pub program: program::ProgramView,
    pub state: state::StateView,
    pub history: history::HistoryView,
    configuration: configuration::ConfigurationView,
    next_step_top: usize,
    /// The line of Next step that each listed step is on, and its number.
    possible_steps: Vec<(usize, u32)>,
    /// How far the formal state is scrolled, while it is shown.
    pub formal_top: Option<usize>,
    /// The derivation sequence, while it stands in the place of the panes.
    pub sequence: Option<SequenceView>,
    pages: Vec<Page>,
}

impl Views {
    /// The views of a program that replaces the one in `old`.
    pub fn after(old: &Self) -> Self {
        let sequence = old.sequence.as_ref().map(|_| SequenceView::default());
        Self { state: old.state.clone(), formal_top: old.formal_top, sequence, ..Self::default() }
    }

    /// Brings the current step into view.
    pub fn follow(&mut self) {
        self.program.follow();
        self.history.follow();
        self.state.follow();
        self.configuration.follow();
        self.sequence.iter_mut().for_each(SequenceView::follow);
        self.next_step_top = 0;
    }

    pub fn move_in(&mut self, pane: Pane, rows: i64) {
        match pane {
            Pane::Program => self.program.move_cursor(rows),
            Pane::State => match &mut self.formal_top {
                Some(top) => *top = top.saturating_add_signed(rows as isize),
                None => self.state.move_selection(rows),
            },
            Pane::History => self.history.move_selection(rows),
            Pane::Configuration => self.configuration.scroll(rows),
            Pane::NextStep => self.next_step_top = self.next_step_top.saturating_add_signed(rows as isize),
        }
    }

    pub fn possible_step_at(&self, row: usize) -> Option<u32> {
        self.possible_steps
            .iter()
            .find(|(line, _)| *line == row + self.next_step_top)
            .map(|(_, number)| *number)
    }

    fn page(&mut self, pane: Pane, session: &mut Session, breakpoints: &Breakpoints, room: Room) -> Page {
        match pane {
            Pane::Program => self.program.page(session, breakpoints, room),
            Pane::State => match &mut self.formal_top {
                Some(top) => Page::scrolled(state::formal_lines(session, room, *top), top, room.height),
                None => self.state.page(session, breakpoints, room),
            },
            Pane::Configuration => self.configuration.page(session, room),
            Pane::History => self.history.page(session, room),
            Pane::NextStep => {
                let mut lines = proof_of_repeat(session, room);
                let listed = session.fork().map_or(&[][..], |it| fork::shown(it, room));
                self.possible_steps = (lines.len()..).zip(listed.iter().map(|it| it.number)).collect();
                lines.extend(session.fork().into_iter().flat_map(|it| fork::lines(it, session, room)));
                lines.extend(next_step::lines(
                    session,
                    Room { height: room.height.saturating_sub(lines.len()), ..room },
                ));
                Page::scrolled(lines, &mut self.next_step_top, room.height)
            }
        }
    }
}

impl Debugger {
    pub fn prepare(&mut self, window: Rect) {
        let Self { session, breakpoints, views, theme, focus, is_maximised, .. } = self;
        let has_banner = !session.loaded.warnings.is_empty() && self.broken.is_none();
        let top_rows = program::rows_wanted(session, window.width)
            .max(session.here.most_variables() + session.displays.len());
        self.areas = Areas::new(
            window,
            &Needs {
                focus: *focus,
                is_maximised: *is_maximised,
                has_banner,
                top_rows,
                is_state_wide: views.formal_top.is_some(),
            },
        );
        views.sequence.iter_mut().for_each(|view| view.prepare(session, self.areas.body, *theme));
        let shown = if views.sequence.is_some() { &[] } else { self.areas.panes.as_slice() };
        let pages = shown.iter().map(|&(pane, area)| {
            let room =
                Room { hides_future: self.quiz.is_some(), ..Room::inside(area, pane == *focus, *theme) };
            match &self.quiz {
                Some(quiz) if pane == Pane::NextStep => {
                    Page::scrolled(quiz::lines(quiz, session, room), &mut views.next_step_top, room.height)
                }
                _ => views.page(pane, session, breakpoints, room),
            }
        });
        views.pages = pages.collect();
        if let Some(view) = &mut self.tree {
            let [outline, instance] = self.areas.of_tree().map(|area| Room::inside(area, false, *theme));
            views.pages = vec![
                tree::outline(view, &self.folds, session, outline),
                tree::instance(view, &self.folds, session, instance),
            ];
        }
        if let Some(view) = &mut self.ends {
            let [list, selected] = self.areas.of_tree().map(|area| Room::inside(area, false, *theme));
            views.pages = vec![ends::list(view, list), ends::selected(view, selected)];
        }
        self.reader.iter_mut().chain(&mut self.broken).for_each(|reader| reader.prepare(self.areas.body));
    }

    pub fn draw(&self, frame: &mut Frame) {
        let areas = &self.areas;
        frame.render_widget(header::line(self), areas.header);
        frame.render_widget(header::banner(self), areas.banner);
        if let Some(reader) = self.reader.as_ref().or(self.broken.as_ref()) {
            reader.draw(frame, areas.body, self.theme);
        } else if self.tree.is_some() || self.ends.is_some() {
            let titles = match self.tree {
                Some(_) => [("Big-step tree", true), ("The selected judgement", false)],
                None => [("The ends of all runs", true), ("The selected end", false)],
            };
            for ((area, page), (title, is_focused)) in
                areas.of_tree().into_iter().zip(&self.views.pages).zip(titles)
            {
                page.draw(frame, area, title, is_focused, self.theme);
            }
        } else if let Some(view) = &self.views.sequence {
            view.draw(frame, areas.body);
        } else {
            for (&(pane, area), page) in areas.panes.iter().zip(&self.views.pages) {
                page.draw(frame, area, &title(pane, self), pane == self.focus, self.theme);
            }
        }
        match &self.notice {
            Some(notice) => {
                frame.render_widget(footer::notice(notice, self.theme, areas.timeline), areas.timeline)
            }
            None if self.broken.is_some() || self.quiz.is_some() || self.ends.is_some() => {}
            None => frame.render_widget(timeline_bar::line(self), areas.timeline),
        }
        footer::draw(self, frame);
    }
}

/// Stands over the coming step, at the first configuration that has come back.
fn proof_of_repeat(session: &Session, room: Room) -> Vec<Line<'static>> {
    let end = session.timeline.end().filter(|end| end.step == session.step() && session.original().is_some());
    let Some(why) = end.and_then(|end| end.halt.explain()) else { return Vec::new() };
    let advice =
        end.and_then(|end| session.loaded.advice(&end.halt, session.here.spans().map(|spans| spans.0)));
    let advice = advice.map(|advice| format!(" {advice}.")).unwrap_or_default();
    wrap(
        vec![room.theme.span("Loops: ", BAD), room.theme.span(format!("{}.{advice}", why.reason), PLAIN)],
        room.width,
        0,
    )
}

fn title(pane: Pane, debugger: &Debugger) -> String {
    let fork = debugger.session.fork().filter(|_| pane == Pane::NextStep);
    match fork.map(|fork| (fork.choice.taken, fork.count())) {
        Some((_, count)) if debugger.quiz.is_some() => format!("Quiz: the marked one of {count} steps"),
        Some((Some(taken), count)) => format!("Next step: #{taken} of {count}, s selects another"),
        Some((None, count)) => format!("Next step: s selects one of {count}"),
        None => name(pane, debugger).into(),
    }
}

fn name(pane: Pane, debugger: &Debugger) -> &'static str {
    match pane {
        Pane::Program => "Program",
        Pane::State if debugger.views.formal_top.is_some() => "Formal state",
        Pane::State => "State",
        Pane::Configuration => "Configuration",
        Pane::History => "History",
        Pane::NextStep if debugger.quiz.is_some() => "Quiz",
        Pane::NextStep => "Next step",
    }
}

pub fn ask_for_room(frame: &mut Frame) {
    let request = format!(
        "This window is too small. Make it at least {}x{}, or press q to quit.",
        SMALLEST.0, SMALLEST.1
    );
    frame.render_widget(Paragraph::new(request).wrap(Wrap { trim: true }), frame.area());
}
