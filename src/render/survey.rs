//! What exploring found: each end, with the choices that lead there.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::json::{self, as_object};
use super::text::write_line;
use crate::run::{Exploration, Halt, Outcome, Part, Reach, Reached, StateView};
use crate::syntax::Look;
use crate::syntax::text::counted;
use crate::syntax::value::Value;

/// So many ends are held at once, to line up their columns.
const ENDS_IN_A_TABLE: usize = 1_000;
/// A wider end does not push the others' columns aside.
const WIDEST_COLUMN: usize = 100;

pub struct Survey<'a> {
    pub exploration: &'a dyn Exploration,
    /// As it was typed.
    condition: Option<&'a str>,
    pub found: Option<Reached>,
    /// How many of the ends there is room to list.
    pub listed: usize,
    /// `None` if it is not known.
    loops: Option<bool>,
}

#[derive(Serialize)]
struct SurveyObject<'a> {
    version: u32,
    complete: bool,
    configurations: usize,
    loops: Option<bool>,
    #[serde(serialize_with = "as_ends")]
    ends: (&'a Survey<'a>, Look),
    #[serde(skip_serializing_if = "Option::is_none")]
    found: Option<Option<EndObject>>,
}

#[derive(Serialize)]
struct EndObject {
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    configuration: Option<String>,
    #[serde(serialize_with = "as_object")]
    state: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    output: Vec<String>,
    steps: u64,
    choose: Vec<u32>,
}

impl EndObject {
    fn new(Reached { here, halt, output, choices }: &Reached, look: Look) -> Self {
        let (left, spell) = (here.remains(), |value: &Value| value.spell(here.about().spelling));
        Self {
            outcome: halt.as_ref().map_or("running", |halt| halt.outcome().id()),
            reason: match halt {
                Some(halt) => halt.explain().map(|why| why.reason),
                None => Some(format!("the run goes on after step {}, where --find stopped", here.steps())),
            },
            configuration: left.configuration.as_ref().map(|formula| json::whole(formula, look)),
            state: left.state.iter().map(|(name, value)| (name.clone(), spell(value))).collect(),
            value: left.value.as_ref().map(spell),
            output: output.iter().map(spell).collect(),
            steps: here.steps(),
            choose: choices.clone(),
        }
    }
}

/// Made one at a time, because there may be very many.
fn as_ends<S: Serializer>((survey, look): &(&Survey, Look), out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq((0..survey.listed).map(|index| EndObject::new(&survey.exploration.end(index), *look)))
}

/// The option that makes a run take these steps.
pub fn choose_option(choices: &[u32]) -> Option<String> {
    let numbers: Vec<String> = choices.iter().map(u32::to_string).collect();
    (!numbers.is_empty()).then(|| format!("--choose {}", numbers.join(",")))
}

impl<'a> Survey<'a> {
    /// Ends are listed until the runs to them have `most_steps` in all, since that can be the square of the search.
    pub fn new(exploration: &'a dyn Exploration, condition: Option<&'a str>, most_steps: u64) -> Self {
        let mut steps = 0u64;
        let fits = |index: &usize| {
            steps = steps.saturating_add(exploration.steps_to_end(*index));
            steps <= most_steps
        };
        let listed = (0..exploration.end_count()).take_while(fits).count();
        let loops = Some(exploration.loops()).filter(|loops| *loops || exploration.is_complete());
        Self { exploration, condition, found: exploration.found(), listed, loops }
    }

    pub fn write_json(&self, out: &mut dyn Write, look: Look) -> io::Result<()> {
        let object = SurveyObject {
            version: json::VERSION,
            complete: self.exploration.is_complete() && self.listed == self.exploration.end_count(),
            configurations: self.exploration.configurations(),
            loops: self.loops,
            ends: (self, look),
            found: self.condition.map(|_| self.found.as_ref().map(|found| EndObject::new(found, look))),
        };
        json::write_line(out, &object)
    }

    pub fn write_text(&self, out: &mut dyn Write, look: Look) -> io::Result<()> {
        let mut has_choices = false;
        if let Some(found) = &self.found {
            write_line(out, &self.verdict().join(" "), look)?;
            writeln!(out)?;
            has_choices = write_table(out, std::iter::once(found).map(|it| Line::new(it, look)), look)?;
        } else {
            for first in (0..self.listed).step_by(ENDS_IN_A_TABLE) {
                let ends = (first..self.listed).take(ENDS_IN_A_TABLE).map(|it| self.exploration.end(it));
                has_choices |= write_table(out, ends.map(|end| Line::new(&end, look)), look)?;
            }
            if self.listed > 0 {
                writeln!(out)?;
            }
            self.verdict().iter().try_for_each(|sentence| write_line(out, sentence, look))?;
        }
        if has_choices {
            let gap = if self.found.is_some() { "\n" } else { "" };
            writeln!(out, "{gap}To follow a run, give its --choose to whilst, whilst trace or whilst run.")?;
        }
        Ok(())
    }

    /// What the search has shown, in sentences.
    pub(super) fn verdict(&self) -> Vec<String> {
        let is_complete = self.exploration.is_complete();
        let configurations = counted(self.exploration.configurations(), "configuration");
        if let (Some(condition), Some(found)) = (self.condition, &self.found) {
            return vec![format!("{condition} can hold, at step {} at the earliest.", found.here.steps())];
        }
        let ends = counted(self.exploration.end_count(), "end");
        let count = match is_complete {
            true => format!("{ends} among {configurations}."),
            false => format!("{ends} among the first {configurations}; there may be more."),
        };
        let loops = match self.loops {
            Some(true) if is_complete && self.exploration.end_count() == 0 => "Every run loops.",
            Some(true) => "Some run loops.",
            Some(false) => "No run loops.",
            None => "Whether some run loops is not known.",
        };
        let sought = self.condition.map(|condition| match is_complete {
            true => format!("{condition} holds at no configuration of any run."),
            false => format!("{condition} holds at none that was visited, but it may further on."),
        });
        [format!("{count} {loops}")].into_iter().chain(sought).collect()
    }
}

/// A configuration in the text's table.
struct Line {
    what: String,
    steps: String,
    choose: Option<String>,
    /// Why it has no step, unless it is terminal.
    why: Option<String>,
}

impl Line {
    fn new(Reached { here, halt, output, choices }: &Reached, look: Look) -> Self {
        let (left, spell) = (here.remains(), |value: &Value| value.spell(here.about().spelling));
        let list = |values: &[Value]| values.iter().map(spell).collect::<Vec<_>>().join(", ");
        let has_result = halt.as_ref().map(Halt::outcome).is_some_and(Outcome::has_result);
        let whole =
            (left.configuration).or_else(|| (!has_result).then(|| here.show(Reach::Whole, None).formula));
        let mut what = match (&whole, &left.value) {
            (Some(whole), _) => Part::join(&whole.parts, whole.printer().ascii(look.ascii)),
            (_, Some(value)) => spell(value),
            _ => StateView::of(left.state.iter().map(|(name, it)| (name.clone(), spell(it))).collect())
                .to_string(),
        };
        for (name, values) in [("output", output), ("unread", &left.unread)] {
            if !values.is_empty() {
                what += &format!("  {name} [{}]", list(values));
            }
        }
        let why =
            halt.as_ref().and_then(|it| Some(format!("{}: {}", it.outcome().id(), it.explain()?.reason)));
        let what = look.spell(&what).into_owned();
        Self { what, steps: counted(here.steps(), "step"), choose: choose_option(choices), why }
    }
}

/// Says whether any of the runs makes a choice.
fn write_table(out: &mut dyn Write, lines: impl Iterator<Item = Line>, look: Look) -> io::Result<bool> {
    let lines: Vec<Line> = lines.collect();
    let widths = lines.iter().map(|line| line.what.width());
    let width = widths.filter(|width| *width <= WIDEST_COLUMN).max().unwrap_or(0);
    let steps_width = lines.iter().map(|line| line.steps.len()).max().unwrap_or(0);
    for Line { what, steps, choose, why } in &lines {
        let (gap, choose) = (" ".repeat(width.saturating_sub(what.width())), choose.as_deref().unwrap_or(""));
        write_line(out, format!("{what}{gap}   {steps:<steps_width$}   {choose}").trim_end(), look)?;
        why.iter().try_for_each(|why| write_line(out, &format!("  {why}"), look))?;
    }
    Ok(lines.iter().any(|line| line.choose.is_some()))
}
