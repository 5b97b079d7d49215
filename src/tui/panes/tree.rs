//! The big-step tree as an outline, with the selected judgement drawn as an instance of its rule.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Page, Room};
use crate::render::judgement::Phrasing;
use crate::run::{Claim, Halt, Tree};
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, BAD, FAINT, MARK, PLAIN, STRONG};
use crate::tui::tree::{Folds, TreeView, path_to};
use crate::tui::wrap::{cell, scroll_to, wrap};

const DEEPEST_INDENT: u64 = 14;

fn rule_name(judgement: &Claim, room: Room) -> String {
    room.theme.text(judgement.rule.as_ref().map_or("?", |rule| rule.spelled(room.theme.look.ascii)))
}

/// The judgement in `width` columns. The term gives way first, since the states are what differ from row to row.
fn fitted(claim: &Claim, width: usize, room: Room) -> String {
    let mut phrasing = Phrasing::new(&claim.judgement, width / 3);
    let spare = width.saturating_sub(
        room.theme.text(&phrasing.to_string()).width() - room.theme.text(&phrasing.term).width(),
    );
    let term = room.theme.text(&phrasing.term);
    phrasing.term = cell(&term, term.width().min(spare.max(width / 3)), room.theme.ellipsis());
    let text = room.theme.text(&phrasing.to_string());
    cell(&text, text.width().min(width), room.theme.ellipsis())
}

pub(super) fn outline(view: &mut TreeView, folds: &Folds, session: &Session, room: Room) -> Page {
    let rows = view.rows(folds);
    let selected = view.selected_row(&rows);
    let (Some(tree), theme) = (&view.tree, room.theme) else {
        return Page { lines: vec![Line::styled("Deriving. Esc stops it.", FAINT)], ..Page::default() };
    };
    let root_depth = tree.claims[0].depth;
    let below = (root_depth > 0).then(|| {
        format!("{root_depth} conclusions lie before these. Fold the first row for more, or press g.")
    });
    let height = room.height.saturating_sub(below.iter().count());
    view.top = scroll_to(view.top, selected, height, rows.len());
    let current =
        path_to(tree, session.step()).into_iter().rfind(|index| rows.iter().any(|row| row.0 == *index));
    let lines = rows.iter().enumerate().skip(view.top).take(height).map(|(row, &(index, is_open))| {
        let judgement = &tree.claims[index];
        let sign = match is_open {
            true => theme.pick("▾", "-"),
            false if judgement.is_cut || !judgement.premises.is_empty() => theme.pick("▸", "+"),
            false => " ",
        };
        let indent = " ".repeat(
            (judgement.depth - root_depth).min(DEEPEST_INDENT) as usize
                * if room.width > 100 { 2 } else { 1 },
        );
        let mut line = Line::from(vec![
            Span::styled(if Some(index) == current { theme.pointer() } else { " " }, ACCENT),
            Span::styled(format!("{indent}{sign} "), FAINT),
            Span::styled(rule_name(judgement, room), if row == selected { MARK } else { ACCENT }),
            Span::raw(" "),
        ]);
        let text = fitted(judgement, room.width.saturating_sub(line.width()), room);
        line.push_span(Span::styled(text, if judgement.fails { BAD } else { PLAIN }));
        line
    });
    let lines = below.map(|below| Line::styled(below, FAINT)).into_iter().chain(lines).collect();
    Page { lines, has_more_above: view.top > 0, has_more_below: view.top + height < rows.len() }
}

pub(super) fn instance(view: &TreeView, folds: &Folds, session: &Session, room: Room) -> Page {
    let rows = view.rows(folds);
    let (Some(tree), Some(&(index, _))) = (&view.tree, rows.get(view.selected_row(&rows))) else {
        return Page::default();
    };
    let (judgement, theme) = (&tree.claims[index], room.theme);
    let name = rule_name(judgement, room);
    let text = |judgement| fitted(judgement, room.width, room);
    let most = room.height.saturating_sub(3).max(1);
    let mut premises: Vec<String> =
        judgement.premises.iter().take(most).map(|premise| text(&tree.claims[*premise])).collect();
    if judgement.is_cut || judgement.premises.len() > most {
        premises.truncate(most - 1);
        premises.push(theme.ellipsis().into());
    }
    if premises.join("    ").width() + name.width() < room.width {
        premises = vec![premises.join("    ")];
    }
    let conclusion = text(judgement);
    let width = premises.iter().chain([&conclusion]).map(|line| line.width()).max().unwrap_or(0);
    let width = width.min(room.width.saturating_sub(name.width() + 1));
    let centred = |text: &str| format!("{}{text}", " ".repeat(width.saturating_sub(text.width()) / 2));
    let mut lines: Vec<Line> =
        premises.iter().filter(|line| !line.is_empty()).map(|line| centred(line).into()).collect();
    lines.push(Line::from(vec![
        Span::raw(theme.pick("─", "-").repeat(width)),
        Span::styled(format!(" {name}"), ACCENT),
    ]));
    lines.push(Line::styled(centred(&conclusion), STRONG));
    let (remark, style) = match &judgement.after {
        Some(after) => {
            let steps = judgement.first_step.zip(after.last_step);
            let steps = steps.map(|(first, last)| format!("From step {first} to {last}. "));
            (steps.unwrap_or_default() + judgement.rule.as_ref().map_or("", |rule| &rule.meaning), FAINT)
        }
        None if view.is_busy() => ("Its result is still being derived.".into(), FAINT),
        None => (why_unfinished(tree, session), if judgement.fails { BAD } else { FAINT }),
    };
    lines.extend(wrap(vec![theme.span(remark, style)], room.width, 0));
    Page::scrolled(lines, &mut 0, room.height)
}

fn why_unfinished(tree: &Tree, session: &Session) -> String {
    match &tree.halt {
        Halt::TooManySteps(_) if session.tree_loops() => {
            "The run never ends, so this has no finite derivation.".into()
        }
        Halt::TooManySteps(_) => "The run goes on beyond what has been derived.".into(),
        halt => halt
            .explain()
            .map(|why| format!("No derivation: {}.", why.premise.unwrap_or(why.reason)))
            .unwrap_or_default(),
    }
}
