//! A table as the rows of a sequence.

use super::inline;
use crate::teach::grade::page::{exports, signs};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Statement,
    State,
    Rules,
    Other,
}

pub struct Table {
    columns: Vec<Column>,
}

/// Whether it is the `|---|:-:|` under a header.
pub fn is_rule(line: &str) -> bool {
    let is_dashes =
        |cell: &str| cell.contains('-') && cell.trim().trim_matches(':').chars().all(|it| it == '-');
    line.contains('|') && line.trim().trim_matches('|').split(['|', '+']).all(is_dashes)
}

/// A bar parts cells unless it is escaped. Nor does one in code, in `|->` or in `||`, whatever GitHub makes of it.
fn cells(line: &str) -> Vec<String> {
    let line = line.trim();
    let (mut rest, mut cells, mut cell) = (line.strip_prefix('|').unwrap_or(line), Vec::new(), String::new());
    let mut spans = inline::Spans::default();
    while let Some(first) = rest.chars().next() {
        let whole = ["\\|", "\\`", "|->", " || "].into_iter().find(|it| rest.starts_with(it)).map(str::len);
        let ticks = || rest.len() - rest.trim_start_matches('`').len();
        let code = (first == '`').then(|| spans.code(rest).map_or_else(ticks, |(_, length)| length));
        let (piece, after) = rest.split_at(whole.or(code).unwrap_or(first.len_utf8()));
        if piece == "|" {
            cells.push(std::mem::take(&mut cell))
        } else {
            cell.push_str(piece)
        }
        rest = after;
    }
    cells.push(cell);
    cells.iter().map(|cell| inline::plain(cell.replace("\\|", "|").trim(), true).trim().into()).collect()
}

/// Whether it opens with a bracket, perhaps in mathematics and a font.
fn is_bracketed(cell: &str) -> bool {
    let is_markup = |it: char| "$\\{ ".contains(it) || it.is_ascii_alphabetic();
    let shown = if cell.starts_with('$') { cell.trim_start_matches(is_markup) } else { cell };
    shown.starts_with(['[', '('])
}

impl Table {
    pub fn with_header(line: &str) -> Self {
        let column = |title: String| {
            let has = |words: &[&str]| words.iter().any(|word| title.to_lowercase().contains(word));
            match () {
                () if has(&["rule", "justif", "reason", "why"]) || title.eq_ignore_ascii_case("by") => {
                    Column::Rules
                }
                () if has(&["config"]) => Column::Other,
                () if has(&["statement", "program", "command", "term", "expression"]) => Column::Statement,
                () if has(&["state", "store", "memory", "σ"]) => Column::State,
                () => Column::Other,
            }
        };
        Self { columns: cells(line).into_iter().map(column).collect() }
    }

    /// A header says nothing, unless it is the first row of a table that has no other use for one.
    pub fn header(line: &str) -> String {
        let is_a_row = cells(line)
            .iter()
            .any(|cell| cell.contains(":=") || cell.contains('↦') || signs::is_judgement(cell));
        if is_a_row { Self { columns: Vec::new() }.row(line) } else { String::new() }
    }

    pub fn row(&self, line: &str) -> String {
        let columns = self.columns.iter().copied().chain(std::iter::repeat(Column::Other));
        let is_void = |cell: &str| ["", "-", "–", "—"].contains(&cell);
        let mut cells = cells(line).into_iter().zip(columns).filter(|(cell, _)| !is_void(cell)).peekable();
        let number = cells.next_if(|(cell, column)| {
            *column == Column::Other && cell.trim_end_matches('.').parse::<u64>().is_ok()
        });
        let (mut steps, mut reasons) = (Vec::new(), Vec::new());
        while let Some((cell, column)) = cells.next() {
            let partner = match column {
                Column::Statement => Some(Column::State),
                Column::State => Some(Column::Statement),
                _ => None,
            };
            if column == Column::Rules {
                reasons.push(if is_bracketed(&cell) || signs::is_label(&cell) {
                    cell
                } else {
                    format!("[{cell}]")
                });
            } else if let Some((other, _)) = cells.next_if(|(_, next)| Some(*next) == partner) {
                let (arrow, cell) = cell.split_at(signs::arrow_length(&cell).unwrap_or(0));
                steps.push(format!("{arrow} ⟨{}, {other}⟩", cell.trim()).trim().into());
            } else {
                steps.push(cell);
            }
        }
        exports::row(
            &number.unwrap_or((String::new(), Column::Other)).0,
            &steps.join(" "),
            &reasons.join(" "),
        )
    }
}
