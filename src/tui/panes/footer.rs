//! The bottom line: the keys that apply now, or what is being typed.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::timeline::Direction::{Backward as Behind, Forward as Ahead};
use crate::tui::action::Action::{self, *};
use crate::tui::debugger::{Debugger, Notice};
use crate::tui::keys::binding_of;
use crate::tui::layout::Pane;
use crate::tui::line_editor::{LineEditor, Purpose};
use crate::tui::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, STRONG, Theme};
use crate::tui::wrap::{cell, fitting};

/// The columns that a prompt leaves for the answer, at least.
const ROOM_TO_TYPE: usize = 16;

/// An action, with a word for it here if its usual one does not fit the moment.
pub type Hint = (Action, Option<&'static str>);

pub fn draw(debugger: &Debugger, frame: &mut Frame) {
    let area = debugger.areas.footer;
    match (&debugger.line, debugger.count) {
        (Some(line), _) => draw_line_editor(line, frame, area, debugger.theme),
        (None, Some(count)) => {
            let text = format!(" {count}  then a motion to repeat it, or G to go to that step");
            frame.render_widget(Span::styled(text, STRONG), area);
        }
        (None, None) => {
            frame.render_widget(hints(&what_applies(debugger), area.width.into(), debugger.theme), area)
        }
    }
}

fn what_applies(debugger: &Debugger) -> Vec<Hint> {
    let usual = |actions: &[Action]| actions.iter().map(|action| (*action, None)).collect::<Vec<Hint>>();
    let about = debugger.session.about();
    if debugger.reader.is_some() {
        return vec![(Down, None), (Up, None), (Cancel, Some("close"))];
    } else if debugger.broken.is_some() {
        return usual(&[Edit, Down, Up, Quit]);
    } else if debugger.quiz.is_some() {
        return vec![
            (Open, Some("next step")),
            (Down, Some("scroll")),
            (Quiz, Some("end the quiz")),
            (Quit, None),
        ];
    } else if let Some(ends) = &debugger.ends {
        let picking = [(Down, None), (Up, None), (Open, Some("follow this run"))];
        let picking = if ends.exploration.end_count() > 0 { &picking[..] } else { &[] };
        return [picking, &[(Cancel, Some("close")), (Quit, None)]].concat();
    } else if debugger.tree.is_some() {
        let folding = [(Down, None), (Up, None), (Forward, Some("unfold")), (Back, Some("fold"))];
        let going = Vec::from_iter(about.trees_count_steps.then_some((Open, Some("go to its step"))));
        return [&folding[..], &going, &[(Tree, Some("close")), (Quit, None)]].concat();
    } else if !about.has_steps {
        return usual(&[Tree, Edit, Command, Help, Quit]);
    } else if debugger.job.is_some() {
        return vec![(Cancel, Some("stop here")), (Quit, None)];
    } else if debugger.is_playing {
        return vec![(Play, Some("pause")), (Faster, None), (Slower, None), (Help, None), (Quit, None)];
    }
    let moves =
        if debugger.session.halt().is_some() { usual(&[Back, First]) } else { usual(&[Forward, Back]) };
    if debugger.views.sequence.is_some() {
        let own = [(Down, Some("scroll")), (Sequence, Some("close"))];
        return [&moves[..], &own, &usual(&[Help, Quit])].concat();
    }
    let is_formal = debugger.views.formal_top.is_some();
    let here = match debugger.focus {
        _ if debugger.is_maximised => vec![(Maximise, Some("restore"))],
        Pane::State if is_formal => vec![(Down, Some("scroll")), (Formal, Some("list")), (Maximise, None)],
        Pane::Program if is_formal => {
            vec![(Formal, Some("list")), (Over(Ahead), None), (Tree, None), (Break, None)]
        }
        Pane::Program if debugger.views.program.is_detached => {
            usual(&[Break, ToCursor(Ahead), Continue(Ahead)])
        }
        Pane::Program if !debugger.breakpoints.list.is_empty() => {
            usual(&[Continue(Ahead), Continue(Behind), Break, Why])
        }
        Pane::Program if debugger.session.halt().is_some() => {
            usual(&[Sequence, Why, Tree, Over(Behind), Break])
        }
        Pane::Program if debugger.session.original().is_some() => usual(&[Sequence, Why, Tree, Break]),
        Pane::Program => usual(&[Over(Ahead), Last, Tree, Why, Break, Sequence, Play, Fine, Quiz]),
        Pane::State => {
            vec![(Down, Some("select")), (Why, None), (Break, Some("watch")), (Formal, None), (Open, None)]
        }
        Pane::History => vec![(Up, Some("select")), (Open, Some("go there"))],
        Pane::Configuration | Pane::NextStep => vec![(Down, Some("scroll")), (Maximise, None)],
    };
    let here = here.into_iter().filter(|(action, _)| *action != Fine || about.has_fine_steps).collect();
    let selecting = debugger.session.fork().map(|_| (Select(Ahead), None));
    let exploring = debugger.session.timeline.has_choices().then_some((Explore, None));
    [
        moves,
        selecting.into_iter().chain(exploring).collect(),
        here,
        usual(&[Edit, Command, NextPane, Help, Quit]),
    ]
    .concat()
}

/// As many hints as fit. The last three stay longest, since they lead to all the others.
pub fn hints(hints: &[Hint], width: usize, theme: Theme) -> Line<'static> {
    let spell = |&(action, word): &Hint| {
        let binding = binding_of(action).filter(|binding| binding.works_in(theme.host))?;
        Some((binding.keys.first()?.label(theme.look.ascii), word.unwrap_or(binding.hint)))
    };
    let mut hints: Vec<(String, &str)> = hints.iter().filter_map(spell).collect();
    while hints.len() > 3
        && hints.iter().map(|(key, word)| key.width() + word.width() + 3).sum::<usize>() > width + 1
    {
        hints.remove(hints.len() - if hints.len() > 5 { 4 } else { 3 });
    }
    let spans = |(key, word)| [Span::styled(format!(" {key}"), ACCENT), Span::raw(format!(" {word} "))];
    hints.into_iter().flat_map(spans).collect()
}

pub fn notice(notice: &Notice, theme: Theme, area: Rect) -> Line<'static> {
    let text = cell(&theme.text(&notice.text), area.width.saturating_sub(1).into(), theme.ellipsis());
    Line::styled(format!(" {text}"), if notice.is_problem { BAD } else { GOOD })
}

fn draw_line_editor(line: &LineEditor, frame: &mut Frame, area: Rect, theme: Theme) {
    let mut labels = line.labels().into_iter().map(|label| format!(" {}", theme.text(&label)));
    let label = labels.find(|label| label.width() + ROOM_TO_TYPE <= area.width.into()).unwrap_or_default();
    let room = usize::from(area.width).saturating_sub(label.width() + 1);
    let value = line.input.value();
    let before_cursor = theme.text(&value.chars().take(line.input.cursor()).collect::<String>());
    let scrolled_off = fitting(&before_cursor, before_cursor.width().saturating_sub(room));
    let shown = theme.text(value).split_off(scrolled_off.len());
    let cursor = label.width() + before_cursor.width() - scrolled_off.width();
    let asides: &[&str] = match line.purpose {
        Purpose::Command | Purpose::Overwrite { .. } => &[],
        Purpose::Quiz => &["    Enter answers, Esc ends the quiz", "    Esc ends"],
        Purpose::Variable(_) | Purpose::Input => {
            &["    Enter accepts, Esc leaves it stuck", "    Esc leaves"]
        }
    };
    let fits = |aside: &&str| label.width() + shown.width() + aside.len() <= area.width.into();
    let aside = asides.iter().copied().find(fits).unwrap_or_default();
    let spans = vec![Span::styled(label, ACCENT), Span::styled(shown, PLAIN), Span::styled(aside, FAINT)];
    frame.render_widget(Line::from(spans), area);
    frame.set_cursor_position((area.x + cursor as u16, area.y));
}
