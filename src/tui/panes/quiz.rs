//! The quiz's question, in the place of the next step.

use ratatui::text::{Line, Span};

use super::{Room, next_step};
use crate::teach::quiz::choices;
use crate::tui::quiz::Quiz;
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, BAD, GOOD, PLAIN, STRONG};
use crate::tui::wrap::{GLUE, wrap};

pub(super) fn lines(quiz: &Quiz, session: &Session, room: Room) -> Vec<Line<'static>> {
    let theme = room.theme;
    let mut lines = Vec::new();
    if let Some(mark) = quiz.marks.last() {
        let verdict = if mark.is_right { Span::styled("Right. ", GOOD) } else { Span::styled("No. ", BAD) };
        let reason = theme.span(if mark.is_right { "" } else { &mark.reason }, PLAIN);
        lines = wrap(vec![verdict, reason], room.width, 0);
    }
    match quiz.question() {
        Some(question) => {
            lines.extend(wrap(vec![theme.span(&question.text, STRONG)], room.width, 0));
            let choices = (1..).zip(choices(question, theme.look.ascii));
            let spans: Vec<Span> = choices
                .map(|(number, name)| {
                    Span::styled(format!("{number}{GLUE}{}  ", theme.text(name)), ACCENT.not_bold())
                })
                .collect();
            lines.extend(wrap(spans, room.width, 0).into_iter().filter(|line| line.width() > 0));
        }
        None if quiz.questions.is_empty() && session.halt().is_some() => {
            lines.push("The run needs input first.".into())
        }
        None => lines.extend(next_step::lines(
            session,
            Room { height: room.height.saturating_sub(lines.len()), ..room },
        )),
    }
    lines
}
