//! The list of possible steps, which stands over the derivation of the selected one.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Room;
use super::history::subject_and_effect;
use crate::tui::fork::{Branch, Fork};
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, FAINT, GOOD, MARK, PLAIN, STRONG};
use crate::tui::wrap::cell;

/// The columns that a row needs for what its step is about, before it names the line too.
const ROOM_FOR_SUBJECT: usize = 20;

/// Those around the selected one that leave room for its derivation.
pub(super) fn shown(fork: &Fork, room: Room) -> &[Branch] {
    let rows = (room.height / 2).max(2).min(fork.branches.len());
    let selected = fork.branches.iter().position(|branch| Some(branch.number) == fork.choice.taken);
    let first = selected.unwrap_or(0).saturating_sub(rows / 2).min(fork.branches.len() - rows);
    &fork.branches[first..first + rows]
}

pub(super) fn lines(fork: &Fork, session: &Session, room: Room) -> Vec<Line<'static>> {
    let (theme, branches) = (room.theme, shown(fork, room));
    let number = |branch: &Branch| format!("#{}", branch.number);
    let rule = |branch: &Branch| theme.text(branch.step.rule.spelled(theme.look.ascii));
    let line = |branch: &Branch| {
        let line = branch.step.span.map(|span| session.loaded.source.line_of(span.start as usize));
        line.map(|line| format!("  line {line}")).unwrap_or_default()
    };
    let widest =
        |part: &dyn Fn(&Branch) -> String| branches.iter().map(|it| part(it).width()).max().unwrap_or(0);
    let (number_width, rule_width) = (widest(&number), widest(&rule));
    let rest = room.width.saturating_sub(number_width + rule_width + 3);
    let line_width = Some(widest(&line)).filter(|width| rest >= width + ROOM_FOR_SUBJECT).unwrap_or(0);
    let needed = widest(&|it| theme.text(&format!("{}  {}", it.step.subject, it.step.effect)));
    let row = |branch: &Branch| {
        let is_selected = Some(branch.number) == fork.choice.taken;
        let (subject, effect) = (theme.text(&branch.step.subject), theme.text(&branch.step.effect));
        let [subject, effect] = subject_and_effect(&subject, &effect, needed.min(rest - line_width), theme);
        Line::from(vec![
            Span::styled(if is_selected { theme.pointer() } else { theme.other_pointer() }, ACCENT),
            Span::styled(cell(&number(branch), number_width, ""), if is_selected { MARK } else { PLAIN }),
            Span::styled(format!(" {} ", cell(&rule(branch), rule_width, "")), ACCENT),
            Span::styled(subject, if is_selected { STRONG } else { PLAIN }),
            Span::styled(effect, GOOD),
            Span::styled(cell(&line(branch), line_width, ""), FAINT),
        ])
    };
    let mut lines: Vec<Line> = branches.iter().map(row).collect();
    lines.extend((room.height >= lines.len() + 9).then(Line::default));
    lines
}
