//! A page of text in place of the panes: the help, a long value, or diagnostics.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Page, inside};
use crate::syntax::{Diagnostic, Look, Source, render_diagnostics};
use crate::tui::action::Action;
use crate::tui::commands::COMMANDS;
use crate::tui::keys::GROUPS;
use crate::tui::theme::{ACCENT, BAD, Host, PLAIN, STRONG, Theme};
use crate::tui::wrap::{cell, wrap};

const KEY_COLUMN: usize = 22;

pub struct Reader {
    title: String,
    paragraphs: Vec<Vec<Span<'static>>>,
    hang: usize,
    top: usize,
    page: Page,
}

impl Reader {
    fn new(title: String, paragraphs: Vec<Vec<Span<'static>>>, hang: usize) -> Self {
        Self { title, paragraphs, hang, top: 0, page: Page::default() }
    }

    pub fn text(title: String, text: &str, theme: Theme) -> Self {
        Self::new(title, text.lines().map(|line| vec![theme.span(line, PLAIN)]).collect(), 0)
    }

    pub fn diagnostics(title: &str, diagnostics: &[Diagnostic], source: &Source, theme: Theme) -> Self {
        let text = render_diagnostics(diagnostics, source, Look { color: false, ..theme.look });
        let style = |line: &str| if line.starts_with(char::is_alphabetic) { BAD } else { PLAIN };
        Self::new(title.into(), text.lines().map(|line| vec![theme.span(line, style(line))]).collect(), 6)
    }

    pub fn help(theme: Theme) -> Self {
        let entry = |keys: String, help: &str| {
            vec![Span::styled(cell(&format!(" {keys}"), KEY_COLUMN, ""), ACCENT), theme.span(help, PLAIN)]
        };
        let mut paragraphs = Vec::new();
        for (heading, bindings) in GROUPS {
            paragraphs.push(vec![Span::styled(*heading, STRONG)]);
            paragraphs.extend(bindings.iter().filter(|binding| binding.works_in(theme.host)).map(
                |binding| {
                    let keys: Vec<String> =
                        binding.keys.iter().map(|key| key.label(theme.look.ascii)).collect();
                    entry(keys.join("  "), binding.help)
                },
            ));
            paragraphs.push(Vec::new());
        }
        paragraphs.push(vec![Span::styled("Commands", STRONG)]);
        paragraphs.extend(
            COMMANDS
                .iter()
                .filter(|command| command.name != "quit" || theme.host == Host::Terminal)
                .map(|command| entry(format!(":{} {}", command.name, command.example), command.help)),
        );
        Self::new("Help".into(), paragraphs, KEY_COLUMN)
    }

    pub fn act(&mut self, action: Action) {
        let page = self.page.lines.len().max(2) - 1;
        self.top = match action {
            Action::Up => self.top.saturating_sub(1),
            Action::Down => self.top.saturating_add(1),
            Action::PageUp | Action::Back => self.top.saturating_sub(page),
            Action::PageDown | Action::Forward => self.top.saturating_add(page),
            Action::First => 0,
            Action::Last => usize::MAX,
            _ => self.top,
        };
    }

    pub(super) fn prepare(&mut self, area: Rect) {
        let area = inside(area);
        let lines: Vec<Line> = self
            .paragraphs
            .iter()
            .flat_map(|spans| wrap(spans.clone(), area.width.into(), self.hang))
            .collect();
        self.page = Page::scrolled(lines, &mut self.top, area.height.into());
    }

    pub(super) fn draw(&self, frame: &mut Frame, area: Rect, theme: Theme) {
        self.page.draw(frame, area, &self.title, true, theme);
    }
}
