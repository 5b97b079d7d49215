//! The derivation of the coming step, or the reason why there is none.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::Room;
use crate::render::step::{Chain, Judgement, Naming, StepTree};
use crate::run::{Derivation, Halt, Outcome, Reach};
use crate::syntax::Printer;
use crate::syntax::term::NodeId;
use crate::syntax::text::counted;
use crate::tui::action::NO_STEPS;
use crate::tui::session::Session;
use crate::tui::theme::{ACCENT, BAD, CAUTION, FAINT, GOOD, PLAIN, STRONG};
use crate::tui::wrap::{cell, wrap};

pub(super) fn lines(session: &Session, room: Room) -> Vec<Line<'static>> {
    if !session.about().has_steps {
        return paragraph(NO_STEPS, PLAIN, room);
    }
    let derived = session.halt().map_or_else(|| session.here.derive(Reach::Frames(room.height.max(8))), Err);
    match derived {
        Err(_) if session.lacks_chosen_step() => no_such_step(session, room),
        Ok(derivation) => coming_step(session, &*derivation, room),
        Err(halt) => [ending(session, &halt, room), other_runs(session, room)].concat(),
    }
}

fn no_such_step(session: &Session, room: Room) -> Vec<Line<'static>> {
    let wished = session.timeline.choices().list.get(session.here.counts().choices as usize).unwrap_or(&0);
    let who = if session.has_own_choices() { "Your earlier choice" } else { "--choose" };
    let why = format!("{who} asks for #{wished} here, and there is no such step. Press s to select one.");
    paragraph(why, CAUTION, room)
}

fn other_runs(session: &Session, room: Room) -> Vec<Line<'static>> {
    match session.here.counts().choices {
        0 => Vec::new(),
        made => {
            let made = counted(made, "choice");
            paragraph(format!("This run made {made}, so there are others. x lists their ends."), PLAIN, room)
        }
    }
}

fn paragraph(text: impl AsRef<str>, style: Style, room: Room) -> Vec<Line<'static>> {
    wrap(vec![room.theme.span(text, style)], room.width, 0)
}

fn ending(session: &Session, halt: &Halt, room: Room) -> Vec<Line<'static>> {
    let Some(explanation) = halt.explain() else {
        let steps = session.step();
        let finished = format!("Finished after {}.", counted(steps, "step"));
        let mut lines = paragraph(finished, GOOD, room);
        lines.extend(paragraph("This configuration is terminal: nothing is left to run.", PLAIN, room));
        if session.here.unread_input().next().is_some() {
            lines.extend(paragraph("Some input was never read.", CAUTION, room));
        }
        return lines;
    };
    let (heading, style) = match halt.outcome() {
        Outcome::Loops => ("Loops", BAD),
        Outcome::Limit => ("Limit", CAUTION),
        Outcome::Abrupt => ("Abrupt end", BAD),
        Outcome::Stuck | Outcome::Terminal => ("Stuck", BAD),
    };
    let labelled = |label: &str, style, text: String| {
        wrap(
            vec![Span::styled(format!("{label}: "), style), room.theme.span(format!("{text}."), PLAIN)],
            room.width,
            0,
        )
    };
    let why = if halt.outcome() == Outcome::Stuck { "No rule applies" } else { "Why" };
    let mut lines = labelled(heading, style, explanation.reason);
    let starts_the_details =
        |premise: &String| explanation.details.get(1).is_some_and(|it| it.trim() == premise);
    let premise = explanation.premise.filter(|premise| !starts_the_details(premise));
    lines.extend(premise.into_iter().flat_map(|premise| labelled(why, STRONG, premise)));
    let advice = session.loaded.advice(halt, session.here.spans().map(|spans| spans.0));
    lines.extend(advice.into_iter().flat_map(|advice| labelled("Hint", STRONG, advice)));
    lines.extend(explanation.mend.into_iter().flat_map(|mend| labelled("What to do", STRONG, mend)));
    for detail in &explanation.details {
        let hang = detail.len() - detail.trim_start().len() + 2;
        lines.extend(wrap(vec![room.theme.span(detail, PLAIN)], room.width, hang));
    }
    lines
}

fn coming_step(session: &Session, derivation: &dyn Derivation, room: Room) -> Vec<Line<'static>> {
    let width_of = |judgement: &Judgement| room.theme.text(&in_one_line(judgement)).width();
    let ascii = room.theme.look.ascii;
    let chain = Chain {
        inferences: derivation.chain(ascii),
        redex: derivation.redex(),
        root: session.loaded.program.root,
        ordinals: session.ordinals(),
        ascii,
    };
    let tree = |naming| chain.tree(naming, room.width / 3);
    let fits = |tree: &StepTree| tree.judgements.iter().all(|judgement| width_of(judgement) <= room.width);
    let tree = [Naming::Nothing, Naming::Loops]
        .into_iter()
        .map(tree)
        .find(fits)
        .unwrap_or_else(|| tree(Naming::Statements));

    let conditions = derivation.conditions(&session.loaded.source, ascii);
    let on_one_line = room.theme.text(&conditions.join(", "));
    let is_cramped = room.height < 2 * tree.judgements.len() + 4 && on_one_line.width() <= room.width;
    let conditions = if is_cramped && conditions.len() > 1 { vec![on_one_line] } else { conditions };
    let hanging = |condition| wrap(vec![room.theme.span(condition, PLAIN)], room.width, 2);
    let conditions: Vec<Line> = conditions.iter().flat_map(hanging).collect();
    let meaning = paragraph(derivation.meaning(), FAINT, room);
    let legend_for = |drawn: &[Line]| {
        let text: String = drawn.iter().map(|line| format!("{line} ")).collect();
        let words = || text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let is_used = |name: &str| words().any(|word| word == room.theme.text(name));
        let used = tree.names.iter().filter(|(name, _)| is_used(name));
        let entries: Vec<String> =
            used.map(|(name, id)| format!("{name} is {}", place_of(session, *id))).collect();
        if entries.is_empty() { Vec::new() } else { paragraph(entries.join(", "), FAINT, room) }
    };
    let fits = |drawn: &[Line]| drawn.len() + conditions.len() + legend_for(drawn).len() <= room.height;
    let mut lines = draw_tree(&tree.judgements, room, fits);
    let legend = legend_for(&lines);
    let mut spare = room.height.saturating_sub(lines.len() + conditions.len() + legend.len());
    let meaning = if meaning.len() <= spare { meaning } else { Vec::new() };
    spare -= meaning.len();
    for section in [conditions, [legend, meaning].concat()].into_iter().filter(|section| !section.is_empty())
    {
        lines.extend((spare > 0).then(Line::default));
        spare = spare.saturating_sub(1);
        lines.extend(section);
    }
    lines
}

fn place_of(session: &Session, id: NodeId) -> String {
    let (terms, source) = (&session.loaded.program.terms, &session.loaded.source);
    let span = terms.span(id);
    let (first, last) =
        (source.line_of(span.start as usize), source.line_of(span.end.saturating_sub(1) as usize));
    // A line may hold several statements, and then its number does not tell them apart.
    let lines = source.line_span(first).join(source.line_span(last.max(first)));
    if terms.is_loop(id) {
        let line = source.line_span(first);
        let loops = session.ordinals().loops.iter();
        if loops.filter(|other| line.range().contains(&(other.start as usize))).count() == 1 {
            return format!("the loop on line {first}");
        }
        let column = source.text[line.start as usize..span.start as usize].chars().count() + 1;
        format!("the loop at {first}:{column}")
    } else if source.slice(span) != source.slice(lines).trim().trim_end_matches([';', ',']) {
        Printer::new(terms, session.about().spelling).budget(12).text(id)
    } else if first >= last {
        format!("on line {first}")
    } else {
        format!("lines {first}-{last}")
    }
}

fn in_one_line(judgement: &Judgement) -> String {
    format!("{}{}", judgement.left, judgement.right)
}

/// Premise over conclusion. If that does not fit, the middle is only named, and then the conclusion too.
fn draw_tree(judgements: &[Judgement], room: Room, fits: impl Fn(&[Line]) -> bool) -> Vec<Line<'static>> {
    let count = judgements.len();
    let with_conclusion = (1..count).rev().map(|above| (above, 1));
    let cuts = with_conclusion
        .chain([(2.min(count), 0)])
        .map(|(above, below)| draw_part(judgements, above, below, room));
    cuts.into_iter().find(|lines| fits(lines)).unwrap_or_else(|| draw_part(judgements, 1, 0, room))
}

/// The first `above` judgements and the last `below`, each with its rule's name beside its bar.
fn draw_part(judgements: &[Judgement], above: usize, below: usize, room: Room) -> Vec<Line<'static>> {
    let theme = room.theme;
    let fit = |text: String| cell(&text, text.width().min(room.width), theme.ellipsis());
    let rows_of = |judgement: &Judgement| {
        let whole = theme.text(&in_one_line(judgement));
        let halves = [theme.text(&judgement.left), theme.text(judgement.right.trim_start())];
        if whole.width() <= room.width || judgement.right.is_empty() {
            vec![fit(whole)]
        } else {
            halves.map(fit).into()
        }
    };
    let beside = |judgement: &Judgement| -> Vec<String> {
        judgement.side_premises.iter().map(|premise| fit(theme.text(premise))).collect()
    };
    let name = |judgement: &Judgement| theme.text(judgement.rule.spelled(theme.look.ascii));
    let cut = above..judgements.len() - below;
    let shown = || judgements.iter().enumerate().filter(|(index, _)| !cut.contains(index));
    let widest_name = shown().map(|(_, judgement)| name(judgement).width()).max().unwrap_or(0);
    let widest = shown()
        .flat_map(|(_, judgement)| [rows_of(judgement), beside(judgement)].concat())
        .map(|row| row.width())
        .max()
        .unwrap_or(0);
    let bar_width = widest.min(room.width.saturating_sub(widest_name + 1));
    let centred = |text: &str| format!("{}{text}", " ".repeat(bar_width.saturating_sub(text.width()) / 2));

    let mut lines = Vec::new();
    for (index, judgement) in judgements.iter().enumerate() {
        if index == cut.start && !cut.is_empty() {
            let more = judgements[cut.start..]
                .iter()
                .any(|judgement| judgement.follows_gap)
                .then(|| theme.ellipsis().to_owned());
            let rules: Vec<String> = judgements[cut.clone()].iter().map(name).chain(more).collect();
            lines.push(Line::styled(
                centred(&fit(format!("then by {}", rules.join(", ")))),
                ACCENT.not_bold(),
            ));
        } else if judgement.follows_gap && cut.is_empty() {
            lines.push(Line::styled(centred(theme.ellipsis()), FAINT));
        }
        if cut.contains(&index) {
            continue;
        }
        let (rows, label) = (rows_of(judgement), Span::styled(format!(" {}", name(judgement)), ACCENT));
        lines.extend(beside(judgement).iter().map(|premise| Line::from(centred(premise))));
        if let (0, [axiom], []) = (index, rows.as_slice(), judgement.side_premises.as_slice())
            && axiom.width() <= bar_width
        {
            lines.push(Line::from(vec![Span::styled(cell(&centred(axiom), bar_width, ""), STRONG), label]));
        } else {
            lines.push(Line::from(vec![Span::raw(theme.pick("─", "-").repeat(bar_width)), label]));
            lines.extend(
                rows.iter().map(|row| Line::styled(centred(row), if index == 0 { STRONG } else { PLAIN })),
            );
        }
    }
    lines
}
