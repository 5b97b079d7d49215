//! The cells of a table.

use super::inline;
use crate::teach::grade::page::table::Table;
use crate::teach::grade::page::{shield, signs};

/// Whether it is the `|---|:-:|` under a header.
pub fn is_rule(line: &str) -> bool {
    let is_dashes =
        |cell: &str| cell.contains('-') && cell.trim().trim_matches(':').chars().all(|it| it == '-');
    line.contains('|') && line.trim().trim_matches('|').split(['|', '+']).all(is_dashes)
}

/// A bar parts cells unless it is escaped. Nor does one in code, in `|->` or in `||`, whatever GitHub makes of it.
pub fn cells(line: &str) -> Vec<String> {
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

/// A header says nothing, unless it is the first row of a table that has no other use for one.
pub fn header(line: &str) -> String {
    let is_content = |cell: &str| {
        let is_state =
            cell.contains(['[', '{']) && ["->", "→", "=", "\\to"].iter().any(|it| cell.contains(it));
        is_state || [":=", "↦", "\\mapsto"].iter().any(|it| cell.contains(it)) || signs::is_judgement(cell)
    };
    let cells = cells(line);
    match cells.iter().any(|cell| is_content(&shield::unshielded(cell))) {
        true => Table::default().row(cells),
        false => String::new(),
    }
}
