//! A table as the rows of a sequence.

use super::{exports, signs};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Statement,
    State,
    Rules,
    Other,
}

#[derive(Default)]
pub struct Table {
    columns: Vec<Column>,
}

/// Whether it opens with a bracket, perhaps in mathematics and a font.
fn is_bracketed(cell: &str) -> bool {
    let is_markup = |it: char| "$\\{ ".contains(it) || it.is_ascii_alphabetic();
    let shown = if cell.starts_with('$') { cell.trim_start_matches(is_markup) } else { cell };
    shown.starts_with(['[', '('])
}

impl Table {
    pub fn with_titles(titles: Vec<String>) -> Self {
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
        Self { columns: titles.into_iter().map(column).collect() }
    }

    pub fn splits_configurations(&self) -> bool {
        self.columns.contains(&Column::Statement) && self.columns.contains(&Column::State)
    }

    pub fn row(&self, cells: Vec<String>) -> String {
        let columns = self.columns.iter().copied().chain(std::iter::repeat(Column::Other));
        let is_void = |cell: &str| ["", "-", "–", "—"].contains(&cell);
        let mut cells = cells.into_iter().zip(columns).filter(|(cell, _)| !is_void(cell)).peekable();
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
            } else if cell.parse::<i128>().is_ok()
                && steps.last().is_some_and(|it: &String| !signs::starts_with_arrow(it))
            {
                // A number in a cell of its own is no part of the term before it.
                steps.push(format!("  {cell}"));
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
