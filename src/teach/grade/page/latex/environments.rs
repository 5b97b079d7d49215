//! What each environment prints.

use super::super::table::Table;
use super::Fault;
use super::group::{Cursor, Item, What, letters};
use super::names::{self, environment_arguments, is_among};
use super::pieces::{self, Piece};
use super::setter::{Mode, Setter};

const DISPLAYS: &str =
    "align alignat flalign equation eqnarray gather multline displaymath mathpar IEEEeqnarray dmath";
const FORMULAS: &str =
    "array aligned alignedat gathered split cases matrix smallmatrix subarray multlined math bmatrix
    pmatrix Bmatrix";
const TABLES: &str = "tabular tabularx longtable";

impl Setter {
    pub fn environment(&mut self, name: &str, inside: &[Item], mode: Mode) -> Result<(), Fault> {
        let (name, mut cursor) = (name.trim_end_matches('*'), Cursor(inside));
        if name == "array" && self.ruled_array(cursor)? {
            return Ok(());
        }
        cursor.skip(environment_arguments(name));
        if name.contains("prooftree") {
            return self.stacked_tree(cursor);
        }
        let is_table = is_among(TABLES, name);
        if is_among(FORMULAS, name) || is_table {
            let mut ahead = cursor;
            if ahead.optional().is_some_and(|it| ["t", "b", "c"].contains(&letters(it).as_str())) {
                cursor = ahead;
            }
            if is_table && self.titled_table(cursor.0)? {
                return Ok(());
            }
            let rows = self.pieces(cursor.0, if is_table { Mode::TEXT } else { Mode::MATHS })?;
            self.rows(name, &rows);
            return Ok(());
        }
        let is_list = usize::from(is_among("itemize enumerate description", name));
        let is_display = is_among(DISPLAYS, name);
        self.out.push(Piece::Break);
        self.lists += is_list;
        if name == "mathpar" {
            self.packages.insert("mathpartir".into());
        }
        self.set(cursor.0, if is_display { Mode::MATHS } else { mode })?;
        self.lists -= is_list;
        self.out.push(Piece::Break);
        Ok(())
    }

    /// Whether it has one column for statements and another for states, which are then joined.
    fn titled_table(&mut self, items: &[Item]) -> Result<bool, Fault> {
        let title = |cell: &[Item]| {
            let inside = |it: &Item| {
                if let What::Group(_, inside) = &it.what { letters(inside) } else { String::new() }
            };
            letters(cell) + &cell.iter().map(inside).collect::<String>()
        };
        let mut rows = items.split(|it| it.name() == "\\");
        let table =
            Table::with_titles(rows.next().unwrap_or_default().split(|it| it.is('&')).map(title).collect());
        if !table.splits_configurations() {
            return Ok(false);
        }
        for row in rows {
            let mut row = Cursor(row);
            row.skip_row_gap();
            let cells = row.0.split(|it| it.is('&')).map(|cell| self.text(cell, Mode::TEXT));
            let text = table.row(cells.collect::<Result<_, _>>()?);
            let first = row.0.iter().find(|it| !it.is_blank() && names::layout(it.name()).is_none());
            self.line = first.map_or(self.line, |it| it.line);
            self.out.push(Piece::Break);
            self.write(&text);
        }
        self.out.push(Piece::Break);
        Ok(true)
    }

    /// Rows inside brackets are one phrase: a long statement, or a state set as a column.
    fn rows(&mut self, name: &str, rows: &[Piece]) {
        const LOOKED_BACK: usize = 1000;
        let (open, close) = match name {
            "bmatrix" => ("[", "]"),
            "pmatrix" => ("(", ")"),
            "Bmatrix" => ("{", "}"),
            _ => ("", ""),
        };
        self.write(open);
        let before = self.out.iter().rev().take(LOOKED_BACK).take_while(|it| **it != Piece::Break);
        let depth: i32 =
            before.map(|it| if let Piece::Letter(it, _) = it { pieces::nesting(*it) } else { 0 }).sum();
        if depth <= 0 {
            return self.out.extend(rows);
        }
        let rows: Vec<_> = rows.split(|it| *it == Piece::Break).map(|row| (row, pieces::text(row))).collect();
        let is_state =
            rows.iter().all(|(_, text)| text.is_empty() || text.contains(['↦', '→']) && !text.contains('⟨'));
        let mut lacks_comma = false;
        for (row, text) in rows {
            if !text.is_empty() && std::mem::replace(&mut lacks_comma, is_state && !text.ends_with(',')) {
                self.write(",");
            }
            self.out.push(Piece::Soft);
            self.out.extend(row);
        }
        self.write(close);
    }

    /// An array of one column, with one rule between its rows, is an inference.
    fn ruled_array(&mut self, mut cursor: Cursor) -> Result<bool, Fault> {
        cursor.optional();
        let is_column = letters(cursor.argument()).trim_matches('@').len() == 1;
        let parts: Vec<_> = cursor.0.split(|it| it.name() == "hline").collect();
        let [above, below] = parts[..] else { return Ok(false) };
        let mut rows = below.split(|it| it.name() == "\\").filter(|row| !row.iter().all(Item::is_blank));
        if !is_column || rows.next().is_none() || rows.next().is_some() {
            return Ok(false);
        }
        self.inference(above, below, String::new()).map(|()| true)
    }
}
