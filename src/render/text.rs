//! Text for people, in the terminal's own colours or in none.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::handout::{Block, Names, Role};
use super::plain::{self, PAGE_WIDTH};
use super::sequence::Row;
use super::summary::Summary;
use crate::run::{Part, Schema, StateView};
use crate::syntax::class::Class;
use crate::syntax::print::Piece;
use crate::syntax::term::Program;
use crate::syntax::text::printable;
use crate::syntax::{Look, Printer};

/// Rules stand in a column beside the configurations that are no wider than this.
const WIDEST_ALIGNED: usize = 72;
/// The rows that decide where that column is.
const ROWS_MEASURED: usize = 50;
const COLUMNS_MEASURED: usize = 100_000;

const PLAIN: &str = "";
const DIM: &str = "2";
const KEYWORD: &str = "1";
const NUMBER: &str = "35";
const RULE: &str = "32";

/// A line that knows its width, which its colours hide.
struct Line {
    text: String,
    width: usize,
    look: Look,
}

impl Line {
    fn new(look: Look) -> Self {
        Self { text: String::new(), width: 0, look }
    }

    fn add(&mut self, text: &str, style: &str) -> &mut Self {
        let text = &*self.look.spell(text);
        self.width += text.width();
        if self.look.color && style != PLAIN {
            self.text.extend(["\x1b[", style, "m", text, "\x1b[0m"]);
        } else {
            self.text.push_str(text);
        }
        self
    }

    fn add_pieces(&mut self, pieces: &[Piece]) -> &mut Self {
        for piece in pieces {
            let style = match piece.class {
                Class::Keyword => KEYWORD,
                Class::Number => NUMBER,
                Class::Comment => DIM,
                _ => PLAIN,
            };
            self.add(&piece.text, style);
        }
        self
    }
}

/// The final state or value. A program that means its output has shown its result already.
pub fn write_result(out: &mut dyn Write, summary: &Summary, look: Look) -> io::Result<()> {
    if !summary.has_result() || summary.about.means_its_streams && summary.has_written {
        return Ok(());
    }
    let result = match (&summary.left.configuration, &summary.left.value) {
        (Some(whole), _) => Part::join(&whole.parts, whole.printer().ascii(look.ascii)),
        (_, Some(value)) => summary.spell(value),
        _ => StateView::of(summary.state()).to_string(),
    };
    write_line(out, &result, look)
}

pub fn write_line(out: &mut dyn Write, text: &str, look: Look) -> io::Result<()> {
    writeln!(out, "{}", Line::new(look).add(&printable(text), PLAIN).text)
}

/// One configuration to a line, between its step number and the rules that led to it.
pub fn write_rows(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Row>,
    last_step: u64,
    look: Look,
) -> io::Result<()> {
    write_lines(out, rows, last_step, look, add_configuration)
}

/// The same rows with names for loops and states, which are then listed under `where`.
pub fn write_abbreviated_rows(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Row>,
    summary: &Summary,
    look: Look,
) -> io::Result<()> {
    let mut names = Names::new(&summary.about, true, look.ascii);
    write_lines(out, rows, summary.last_step(), look, |line, row| {
        for token in names.row(row).0 {
            line.add(&token.text, if token.role == Role::Keyword { KEYWORD } else { PLAIN });
        }
    })?;
    let definitions = Some(names.take_definitions()).filter(|definitions| !definitions.is_empty());
    let mut lines = definitions.into_iter().flat_map(|it| plain::lines(&Block::Where(it), look.ascii));
    lines.try_for_each(|line| writeln!(out, "{line}"))
}

fn write_lines(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Row>,
    last_step: u64,
    look: Look,
    mut add_configuration: impl FnMut(&mut Line, &Row),
) -> io::Result<()> {
    let digits = last_step.to_string().len();
    let mut lines = rows.map(|row| {
        let mut line = numbered_line(&row, digits, look);
        add_configuration(&mut line, &row);
        (line, row)
    });
    // Huge rows are slow to make and never aligned, so nothing waits for them.
    let (mut measured, mut columns) = (Vec::new(), 0);
    while measured.len() < ROWS_MEASURED
        && columns < COLUMNS_MEASURED
        && let Some((line, row)) = lines.next()
    {
        columns += line.width;
        measured.push((line, row));
    }
    let widths = measured.iter().filter(|(_, row)| row.step > 0).map(|(line, _)| line.width);
    let column = widths.filter(|width| *width <= WIDEST_ALIGNED).max().unwrap_or(0);
    for (mut line, row) in measured.into_iter().chain(lines) {
        if !row.rules.is_empty() {
            let gap = " ".repeat(column.saturating_sub(line.width) + 3);
            line.add(&gap, PLAIN).add(&Schema::list(&row.rules, look.ascii), RULE);
        }
        for (verb, value) in row.transfers() {
            line.add(&format!("  // {verb} {value}"), DIM);
        }
        writeln!(out, "{}", line.text)?;
    }
    Ok(())
}

fn numbered_line(row: &Row, digits: usize, look: Look) -> Line {
    let arrow = look.spell(&row.about.arrow);
    let arrow = if row.step == 0 { " ".repeat(arrow.width()).into() } else { arrow };
    let mut line = Line::new(look);
    line.add(&format!("{:>digits$}", row.step), DIM).add(&format!("  {arrow} "), PLAIN);
    line
}

fn add_configuration(line: &mut Line, row: &Row) {
    let printer = row.shown.formula.printer().ascii(line.look.ascii);
    for part in &row.shown.formula.parts {
        match part {
            Part::Term(term) => line.add_pieces(&printer.lines(*term).concat()),
            Part::Value(value) => line.add(value, NUMBER),
            _ => line.add(&part.text(printer), PLAIN),
        };
    }
}

/// The program laid out for a page. One that was a whole configuration stays one.
pub fn write_program(out: &mut dyn Write, program: &Program, look: Look) -> io::Result<()> {
    let printer = Printer::new(&program.terms, program.language).ascii(look.ascii).whole().width(PAGE_WIDTH);
    let lines = printer.program_lines(program);
    let bindings = program.state.iter().map(|(name, value)| (name.clone(), value.spell(program.language)));
    let input =
        program.input.as_ref().map(|input| input.iter().map(|it| it.spell(program.language)).collect());
    let state =
        StateView { streams: input.map(|input| [input, Vec::new()]), ..StateView::of(bindings.collect()) };
    let is_configuration = !state.bindings.is_empty() || state.streams.is_some();
    for (index, pieces) in lines.iter().enumerate() {
        let mut line = Line::new(look);
        if is_configuration {
            line.add(if index == 0 { "⟨" } else { " " }, PLAIN);
        }
        line.add_pieces(pieces);
        if is_configuration && index + 1 == lines.len() {
            line.add(&format!(", {state}⟩"), PLAIN);
        }
        writeln!(out, "{}", line.text)?;
    }
    Ok(())
}
