//! Trees drawn with bars. Each bar finds its conclusion, then its label and its premises.

mod conclusions;
mod forest;
mod premises;
mod row;

use std::ops::Range;

pub use row::{Kind, kind_of, without_tabs};

use super::Node;

/// Editors disagree, so the width under which the bars fit best is taken.
const TAB_WIDTHS: [usize; 2] = [4, 8];

/// A bar or a text, and what it has been found to belong to.
struct Item {
    kind: Kind,
    row: usize,
    columns: Range<usize>,
    text: String,
    /// Of a bar its conclusion, and of a conclusion its bar.
    partner: Option<usize>,
    /// The conclusion that it is a premise of.
    parent: Option<usize>,
    /// The bar or text that it is a label of, or the judgement that it is the second line of.
    owner: Option<usize>,
    labels: Vec<usize>,
    premises: Vec<usize>,
}

struct Row {
    line: usize,
    items: Range<usize>,
}

struct Drawing {
    items: Vec<Item>,
    rows: Vec<Row>,
}

/// Takes the trees out of the lines, and leaves their conclusions.
pub fn take(lines: &mut [String]) -> Vec<Node> {
    if !lines.iter().any(|line| has_bar(line)) {
        return Vec::new();
    }
    let widths =
        if lines.iter().any(|line| line.contains('\t')) { &TAB_WIDTHS[..] } else { &TAB_WIDTHS[..1] };
    let drawing = widths.iter().map(|tab| Drawing::read(lines, *tab)).min_by_key(Drawing::misfit);
    drawing.map_or_else(Vec::new, |drawing| drawing.into_nodes(lines))
}

pub fn has_bar(line: &str) -> bool {
    !row::bars(line).is_empty()
}

fn overlap(one: &Range<usize>, other: &Range<usize>) -> usize {
    one.end.min(other.end).saturating_sub(one.start.max(other.start))
}

fn gap(one: &Range<usize>, other: &Range<usize>) -> usize {
    one.start.max(other.start).saturating_sub(one.end.min(other.end))
}

impl Drawing {
    fn read(lines: &[String], tab: usize) -> Self {
        let mut drawing = Self { items: Vec::new(), rows: Vec::new() };
        let is_blank = |at: usize| lines.get(at).is_some_and(|line| line.trim().is_empty());
        // A labelled bar between blank lines is in a tree that is double-spaced throughout.
        let floats = |at: usize| {
            let cells = || row::cells(&without_tabs(&lines[at], tab));
            is_blank(at + 1)
                && has_bar(&lines[at])
                && matches!(&cells()[..], [bar, .., last] if bar.kind == Kind::Bar && last.kind != Kind::Bar)
        };
        for (index, line) in lines.iter().enumerate() {
            if is_blank(index) && (index > 0 && floats(index - 1) || floats(index + 1)) {
                continue;
            }
            let (row, start) = (drawing.rows.len(), drawing.items.len());
            drawing.items.extend(row::cells(&without_tabs(line, tab)).into_iter().map(|cell| Item {
                kind: cell.kind,
                row,
                columns: cell.columns,
                text: cell.text,
                partner: None,
                parent: None,
                owner: None,
                labels: Vec::new(),
                premises: Vec::new(),
            }));
            drawing.rows.push(Row { line: index + 1, items: start..drawing.items.len() });
        }
        let passes =
            [Self::unwrap_row, Self::conclude_row, Self::label_row, Self::gather_row, Self::adopt_row];
        for pass in passes {
            (0..drawing.rows.len()).for_each(|row| pass(&mut drawing, row));
        }
        drawing
    }

    fn row(&self, row: usize) -> Range<usize> {
        self.rows.get(row).map_or(0..0, |row| row.items.clone())
    }

    /// The items of a row that reach into these columns.
    fn within(&self, row: usize, columns: &Range<usize>) -> Range<usize> {
        let row = self.row(row);
        let items = &self.items[row.clone()];
        let start = items.partition_point(|it| it.columns.end <= columns.start);
        row.start + start..row.start + items.partition_point(|it| it.columns.start < columns.end).max(start)
    }

    /// Of these items, in order from left to right, the one most over or under these columns, or else the nearest.
    fn nearest(&self, among: &[usize], columns: &Range<usize>) -> Option<usize> {
        let first =
            among.partition_point(|it| self.items[*it].columns.end <= columns.start).saturating_sub(1);
        let last = among.partition_point(|it| self.items[*it].columns.start < columns.end);
        among.iter().take(last + 1).skip(first).copied().min_by_key(|it| {
            let other = &self.items[*it].columns;
            (gap(other, columns), usize::MAX - overlap(other, columns))
        })
    }

    /// The bars of a row that have a conclusion.
    fn bars(&self, row: usize) -> Vec<usize> {
        self.row(row)
            .filter(|it| self.items[*it].kind == Kind::Bar && self.items[*it].partner.is_some())
            .collect()
    }

    /// How many columns of text stick out beyond their bars.
    fn misfit(&self) -> usize {
        let beyond = |item: &Item, bar: Option<usize>| {
            bar.map_or(0, |bar| item.columns.len() - overlap(&item.columns, &self.items[bar].columns))
        };
        let texts = self.items.iter().filter(|it| it.kind != Kind::Bar);
        texts
            .map(|it| beyond(it, it.partner) + beyond(it, it.parent.and_then(|it| self.items[it].partner)))
            .sum()
    }
}
