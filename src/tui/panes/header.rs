//! The top line: which program, which step, and how things stand.

use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::load::Scope;
use crate::run::{Need, Outcome, RuleSet};
use crate::tui::debugger::Debugger;
use crate::tui::motion::Job;
use crate::tui::theme::{ACCENT, BAD, CAUTION, GOOD, PLAIN, STRONG};
use crate::tui::wrap::cell;

pub fn line(debugger: &Debugger) -> Line<'static> {
    let (session, theme) = (&debugger.session, debugger.theme);
    let settings = &session.loaded.settings;
    let dot = theme.pick(" · ", " | ");
    // The run is that of another text while this one has an error.
    let name =
        if debugger.broken.is_some() { debugger.origin.name() } else { session.loaded.source.name.clone() };
    let file = std::path::Path::new(&name).file_name().unwrap_or_default().to_string_lossy();
    let mut about = vec![theme.text(&file), theme.text(&session.about().title)];
    if session.about().has_rule_sets && settings.rules != RuleSet::default() {
        about.push(format!("{} rules", settings.rules.id()));
    }
    let scope = session.loaded.scope.filter(|scope| *scope != Scope::default());
    about.extend(scope.map(|scope| format!("{} scope", scope.id())));
    about.extend((session.about().has_fine_steps && settings.fine).then(|| "fine".into()));
    about.extend(debugger.changed_start().map(|start| theme.text(&format!("from {start}"))));

    about.truncate(if debugger.broken.is_some() { 1 } else { about.len() });

    let step = debugger.job.as_ref().map_or(session.step(), |job| job.position(session));
    let (status, style) = match (&debugger.quiz, status(debugger)) {
        (Some(quiz), _) => (quiz.score(), ACCENT),
        (None, (status, style)) => (status.to_owned(), style),
    };
    let width = usize::from(debugger.areas.header.width).saturating_sub(status.width() + 3);
    let bare = format!("step {step}{dot}");
    let position = match (session.timeline.repeat(), session.timeline.end()) {
        _ if debugger.broken.is_some() || !session.about().has_steps => String::new(),
        _ if debugger.quiz.is_some() => bare,
        (Some(repeat), _) => {
            let full = match repeat.original_of(step) {
                Some(original) => format!("step {step}, same as {original}{dot}"),
                None => format!("step {step}, repeat at {}{dot}", repeat.again),
            };
            if full.width() <= width { full } else { bare }
        }
        (None, Some(end)) if end.halt.need() != Some(&Need::OtherChoice) => {
            format!("step {step} of {}{dot}", end.step)
        }
        (None, _) => bare,
    };
    let room = width.saturating_sub(position.width());
    let about = format!(" {} ", cell(&about.join(dot), room, theme.ellipsis()));
    Line::from_iter(
        [(about, STRONG), (position, STRONG), (status, style)]
            .map(|(text, style)| ratatui::text::Span::styled(text, style)),
    )
}

fn status(debugger: &Debugger) -> (&'static str, Style) {
    let session = &debugger.session;
    match session.original().map(|_| Outcome::Loops).or(session.halt().map(|halt| halt.outcome())) {
        _ if debugger.broken.is_some() => ("cannot run", BAD),
        _ if !session.about().has_steps => ("big steps only", PLAIN),
        _ if matches!(debugger.job, Some(Job::Explore(_))) => ("exploring", ACCENT),
        _ if debugger.job.is_some() => ("running", ACCENT),
        _ if session.lacks_chosen_step() => ("no such step", CAUTION),
        Some(Outcome::Loops) if session.timeline.has_choices() => ("this run loops", BAD),
        Some(outcome) => outcome_in_words(outcome),
        None if debugger.is_playing => ("playing", ACCENT),
        None if session.fork().is_some() => ("at a choice", ACCENT),
        None => ("paused", PLAIN),
    }
}

pub(super) fn outcome_in_words(outcome: Outcome) -> (&'static str, Style) {
    match outcome {
        Outcome::Terminal => ("finished", GOOD),
        Outcome::Stuck => ("stuck", BAD),
        Outcome::Abrupt => ("ended abruptly", BAD),
        Outcome::Loops => ("loops forever", BAD),
        Outcome::Limit => ("limit reached", CAUTION),
    }
}

/// The first warning, which stays in sight: a program may not mean what its author thinks.
pub fn banner(debugger: &Debugger) -> Line<'static> {
    let (loaded, theme) = (&debugger.session.loaded, debugger.theme);
    let Some(first) = loaded.warnings.first().filter(|_| debugger.broken.is_none()) else {
        return Line::default();
    };
    let place = first.span.map(|span| format!(" on line {}", loaded.source.line_of(span.start as usize)));
    let label = format!(" Warning{}: ", place.unwrap_or_default());
    let more = match loaded.warnings.len() {
        1 => " :warnings".to_owned(),
        count => format!(" :warnings ({count})"),
    };
    let room = usize::from(debugger.areas.banner.width).saturating_sub(label.width() + more.width() + 1);
    let message = cell(&theme.text(&first.message), room, theme.ellipsis());
    Line::from(vec![theme.span(label, CAUTION), message.into(), theme.span(more, ACCENT)])
}
