//! Where the panes go. Sizes follow the window and the program, never the step, so nothing jumps.

use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Position, Rect};

pub const SMALLEST: (u16, u16) = (40, 12);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Program,
    State,
    Configuration,
    History,
    NextStep,
}

impl Pane {
    pub const ALL: [Self; 5] =
        [Self::Program, Self::State, Self::Configuration, Self::History, Self::NextStep];

    pub fn after(self, places: usize) -> Self {
        Self::ALL[(self as usize + places) % Self::ALL.len()]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Areas {
    pub header: Rect,
    pub banner: Rect,
    pub body: Rect,
    pub panes: Vec<(Pane, Rect)>,
    pub timeline: Rect,
    pub footer: Rect,
}

/// What the layout has to make room for.
pub struct Needs {
    pub focus: Pane,
    pub is_maximised: bool,
    pub has_banner: bool,
    pub top_rows: usize,
    pub is_state_wide: bool,
}

impl Areas {
    pub fn new(window: Rect, needs: &Needs) -> Self {
        let [header, banner, body, timeline, footer] =
            Layout::vertical([Length(1), Length(needs.has_banner.into()), Fill(1), Length(1), Length(1)])
                .areas(window);
        Self { header, banner, body, panes: arrange(body, needs), timeline, footer }
    }

    pub fn pane_at(&self, position: Position) -> Option<(Pane, Rect)> {
        self.panes.iter().copied().find(|(_, area)| area.contains(position))
    }

    /// The outline of the big-step tree, and the selected judgement under it if there is room.
    pub fn of_tree(&self) -> [Rect; 2] {
        Layout::vertical([Fill(1), Length(if self.body.height < 16 { 0 } else { 8 })]).areas(self.body)
    }

    pub fn of(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|(shown, _)| *shown == pane).map(|(_, area)| *area)
    }
}

fn arrange(body: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    if needs.is_maximised {
        return vec![(needs.focus, body)];
    }
    let split = |area, left| -> [Rect; 2] { Layout::horizontal([Percentage(left), Fill(1)]).areas(area) };
    let program_share = if needs.is_state_wide { 44 } else { 62 };
    if body.width < 70 || body.height < 17 {
        // Three panes share one place, and Tab brings each forward.
        let [top, bottom] = Layout::vertical([Percentage(50), Fill(1)]).areas(body);
        let [program, state] = split(top, program_share);
        let lower =
            if matches!(needs.focus, Pane::Program | Pane::State) { Pane::NextStep } else { needs.focus };
        return vec![(Pane::Program, program), (Pane::State, state), (lower, bottom)];
    }
    let top_height = (needs.top_rows.clamp(4, 200) as u16 + 2).min(body.height * 2 / 5);
    let middle_height = ((body.height - top_height) * 2 / 7).max(4);
    let [top, middle, bottom] =
        Layout::vertical([Length(top_height), Length(middle_height), Fill(1)]).areas(body);
    let ([program, state], [history, next]) = (split(top, program_share), split(bottom, 44));
    Pane::ALL.into_iter().zip([program, state, middle, history, next]).collect()
}
