//! The term that remains and its state, with the redex marked.

use ratatui::text::{Line, Span};

use super::{Page, Room};
use crate::run::{Formula, Part, Reach, Shown};
use crate::syntax::Printer;
use crate::syntax::print::Piece;
use crate::tui::session::Session;
use crate::tui::theme::{self, GOOD, MARK};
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
    let mut budget = (room.width * room.height / 2).max(8);
    let mut may_lay_out = true;
    loop {
        let Shown { formula, redex, .. } =
            session.here.show(Reach::Frames(budget / 3), Some((budget / 6).max(2)));
        let printer = formula.printer().ascii(room.theme.look.ascii).budget(budget);
        let printer = redex.map_or(printer, |redex| printer.mark(redex));
        let run_on = set(&formula, printer, room);
        if formula.parts.iter().all(|part| part.term().is_none()) {
            return run_on;
        }
        if run_on.len() > 1 && std::mem::take(&mut may_lay_out) {
            let laid_out = set(&formula, printer.width(room.width.saturating_sub(2)), room);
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

fn set(formula: &Formula, printer: Printer, room: Room) -> Vec<Line<'static>> {
    let theme = room.theme;
    let styled = |piece: Piece| {
        theme.span(
            piece.text,
            if piece.marked && !room.hides_future { MARK } else { theme::of_class(piece.class) },
        )
    };
    let plain = |part: &Part| match part {
        Part::State(state) => kept_together(&state.to_string(), room).content.into_owned(),
        _ => theme.text(&part.text(printer)),
    };
    let is_plain = |part: &Part| !matches!(part, Part::Term(_) | Part::Value(_));
    let (mut lines, mut spans) = (Vec::new(), Vec::new());
    // Plain parts make one span, so that a closing bracket stays with what it closes.
    for parts in formula.parts.chunk_by(|one, next| is_plain(one) && is_plain(next)) {
        match parts {
            [Part::Term(term)] => {
                for (index, row) in printer.lines(*term).into_iter().enumerate() {
                    if index > 0 {
                        lines.extend(wrap(std::mem::replace(&mut spans, vec![" ".into()]), room.width, 1));
                    }
                    spans.extend(row.into_iter().map(styled));
                }
            }
            [Part::Value(value)] => spans.push(theme.span(value, GOOD)),
            _ => spans.push(parts.iter().map(plain).collect::<String>().into()),
        }
    }
    lines.extend(wrap(spans, room.width, 1));
    lines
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
