//! The term that remains and its state, with the redex marked.

use ratatui::text::{Line, Span};

use super::{Page, Room};
use crate::semantics::Reach;
use crate::syntax::Printer;
use crate::syntax::print::Piece;
use crate::tui::session::Session;
use crate::tui::theme::{self, GOOD, MARK, PLAIN};
use crate::tui::wrap::{GLUE, wrap};

#[derive(Default)]
pub struct ConfigurationView {
    /// `None` while the view follows the redex.
    top: Option<usize>,
    shown_top: usize,
}

impl ConfigurationView {
    pub fn follow(&mut self) {
        self.top = None;
    }

    pub fn scroll(&mut self, rows: i64) {
        self.top = Some(self.top.unwrap_or(self.shown_top).saturating_add_signed(rows as isize));
    }

    pub(super) fn page(&mut self, session: &Session, room: Room) -> Page {
        let lines = lines(session, room);
        let redex =
            lines.iter().position(|line| line.spans.iter().any(|span| span.style == MARK)).unwrap_or(0);
        self.shown_top = self.top.unwrap_or((redex + 1).saturating_sub(room.height));
        let page = Page::scrolled(lines, &mut self.shown_top, room.height);
        self.top = self.top.map(|_| self.shown_top);
        page
    }
}

/// The fullest form that fits: on one line, laid out, run on, and then cut more and more.
fn lines(session: &Session, room: Room) -> Vec<Line<'static>> {
    let (machine, theme) = (&session.here, room.theme);
    let language = machine.code.language;
    let styled = |piece: Piece| {
        theme.span(
            piece.text,
            if piece.marked && !room.hides_future { MARK } else { theme::of_class(piece.class) },
        )
    };
    let mut budget = (room.width * room.height / 2).max(8);
    let mut may_lay_out = true;
    loop {
        let state = kept_together(&machine.outer_state(Some((budget / 6).max(2))).to_string(), room);
        let configuration = machine.configuration(Reach::Frames(budget / 3));
        let Some(term) = configuration.term else {
            let value = machine.value().map(|value| theme.span(value.abridged(language), GOOD));
            return wrap(vec![value.unwrap_or(state)], room.width, 1);
        };
        let printer = Printer::new(&configuration.terms, language).ascii(theme.look.ascii).budget(budget);
        let printer = configuration.redex.map_or(printer, |redex| printer.mark(redex));
        let bracketed = |rows: Vec<Vec<Piece>>| -> Vec<Line<'static>> {
            let last = rows.len() - 1;
            let rows = rows.into_iter().enumerate().flat_map(|(index, row)| {
                let mut spans: Vec<Span> = vec![theme.span(if index == 0 { "⟨" } else { " " }, PLAIN)];
                spans.extend(row.into_iter().map(styled));
                if index == last {
                    let closed = format!("{}{}", state.content, theme.text("⟩"));
                    spans.extend([Span::raw(", "), Span::raw(closed)]);
                }
                wrap(spans, room.width, 1)
            });
            rows.collect()
        };
        let run_on = bracketed(printer.lines(term));
        if run_on.len() > 1 && std::mem::take(&mut may_lay_out) {
            let laid_out = bracketed(printer.width(room.width.saturating_sub(2)).lines(term));
            if laid_out.len() <= room.height {
                return laid_out;
            }
        }
        if run_on.len() <= room.height || budget <= 8 {
            return run_on;
        }
        // Far too tall a form skips the budgets that would still be too large.
        let mut rows = run_on.len();
        while budget > 8 && (rows == run_on.len() || rows * 3 / 4 > room.height) {
            (budget, rows) = (budget * 3 / 4, rows * 3 / 4);
        }
    }
}

/// A state is broken only if it has to be, and then between its variables.
fn kept_together(state: &str, room: Room) -> Span<'static> {
    let glued = Span::raw(room.theme.text(state).replace(' ', GLUE));
    if glued.width() + 2 <= room.width {
        glued
    } else {
        glued.content.replace(&format!(",{GLUE}"), ", ").into()
    }
}
