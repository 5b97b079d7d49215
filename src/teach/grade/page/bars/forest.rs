//! Decides which drawings are trees, names them, and takes them out of the text.

use std::collections::HashMap;

use super::{Drawing, Kind};
use crate::teach::grade::page::{Node, signs};

/// A bar with nothing over it and no label, and this much wider than its conclusion, only rules off.
const MOST_OVERHANG: usize = 12;
const HEADINGS: [&str; 12] = [
    "exercise", "question", "part", "problem", "task", "step", "answer", "solution", "section", "example",
    "aufgabe", "page",
];

impl Drawing {
    pub(super) fn into_nodes(self, lines: &mut [String]) -> Vec<Node> {
        let mut forest = Forest {
            drawing: &self,
            nodes: Vec::new(),
            roots: HashMap::new(),
            root_of: vec![None; self.items.len()],
        };
        let is_top = |it: &usize| self.items[*it].kind != Kind::Bar && self.items[*it].parent.is_none();
        let mut waiting: Vec<_> = (0..self.items.len()).rev().filter(is_top).collect();
        while let Some(item) = waiting.pop() {
            if self.is_root(item) { forest.plant(item) } else { waiting.extend(&self.items[item].premises) }
        }
        forest.give_names();
        forest.clear(lines);
        forest.nodes
    }

    fn is_root(&self, index: usize) -> bool {
        let item = &self.items[index];
        let Some(bar) = item.partner.map(|it| &self.items[it]) else { return false };
        let is_heading = |it: &usize| {
            let word = self.items[*it].text.split_once(' ').filter(|(_, number)| number.len() <= 4);
            word.is_some_and(|(word, _)| HEADINGS.iter().any(|it| it.eq_ignore_ascii_case(word)))
        };
        if !bar.labels.is_empty() {
            return (item.kind == Kind::Judgement || item.text.contains(" v "))
                && !bar.labels.iter().any(is_heading);
        }
        let above = bar
            .row
            .checked_sub(1)
            .map_or(0..0, |row| self.within(row, &bar.columns))
            .map(|it| &self.items[it]);
        let mut above = above.filter(|it| it.owner.is_none());
        let is_ruled_off = match item.premises.is_empty() {
            true => {
                above.any(|it| it.kind != Kind::Title)
                    || signs::is_chain(&item.text)
                    || signs::is_starred(&item.text)
                    || bar.columns.len().abs_diff(item.columns.len()) > MOST_OVERHANG
                        && item.labels.is_empty()
            }
            false => above.any(|it| {
                let is_step = it.partner.is_none() && signs::leads_to(&it.text, &item.text);
                it.kind == Kind::Sequel || signs::is_chain(&it.text) || is_step
            }),
        };
        item.kind == Kind::Judgement && !is_ruled_off
    }

    /// From left to right, or in the order of reading if they are stacked.
    fn premises_in_order(&self, conclusion: usize) -> Vec<usize> {
        let mut premises = self.items[conclusion].premises.clone();
        premises.sort_by_key(|it| self.items[*it].columns.start);
        if premises.windows(2).any(|pair| self.items[pair[0]].columns.end > self.items[pair[1]].columns.start)
        {
            premises.sort_unstable();
        }
        premises
    }
}

struct Forest<'a> {
    drawing: &'a Drawing,
    nodes: Vec<Node>,
    /// The node of each item that is a root.
    roots: HashMap<usize, usize>,
    /// For each item, the root node of the tree that it is a part of.
    root_of: Vec<Option<usize>>,
}

impl Forest<'_> {
    fn plant(&mut self, root: usize) {
        let (drawing, first) = (self.drawing, self.nodes.len());
        self.roots.insert(root, first);
        let mut waiting = vec![(root, None)];
        while let Some((index, parent)) = waiting.pop() {
            let item = &drawing.items[index];
            let beside_bar = item.partner.iter().flat_map(|bar| &drawing.items[*bar].labels);
            let (mut labels, mut name) = (Vec::new(), None);
            for &label in beside_bar.chain(&item.labels) {
                let text = drawing.items[label].text.as_str();
                // Rules are called E1 too.
                let is_name =
                    drawing.items[label].kind == Kind::Name && text.starts_with(['(', 'T', 'D', '𝒟']);
                if is_name && parent.is_none() && name.is_none() {
                    name = Some(text.to_owned())
                } else {
                    labels.push(text)
                }
                self.root_of[label] = Some(first);
            }
            [index].into_iter().chain(item.partner).for_each(|it| self.root_of[it] = Some(first));
            let here = Some(self.nodes.len());
            waiting.extend(drawing.premises_in_order(index).into_iter().rev().map(|premise| (premise, here)));
            let label = Some(labels.join(" ")).filter(|it| !it.is_empty());
            self.nodes.push(Node {
                line: drawing.rows[item.row].line,
                text: item.text.clone(),
                label,
                parent,
                name,
            });
        }
    }

    fn give_names(&mut self) {
        let drawing = self.drawing;
        for row in 0..drawing.rows.len() {
            let in_trees = |row: usize, root_of: &[Option<usize>]| -> Vec<usize> {
                drawing.row(row).filter(|it| root_of[*it].is_some()).collect()
            };
            let next = if drawing.row(row + 1).is_empty() { row + 2 } else { row + 1 };
            let (beside, below) = (in_trees(row, &self.root_of), in_trees(next, &self.root_of));
            for index in drawing.row(row) {
                let item = &drawing.items[index];
                if !matches!(item.kind, Kind::Name | Kind::Title) || self.root_of[index].is_some() {
                    continue;
                }
                let name = signs::title(&item.text).unwrap_or(&item.text);
                let following =
                    drawing.items.get(index + 1).filter(|it| it.kind == Kind::Judgement && it.row <= row + 1);
                // It names an indented tree, or a judgement on its own.
                if following.is_some() && self.root_of[index + 1].is_none() && beside.is_empty() {
                    continue;
                }
                let is_before = item.kind == Kind::Title || drawing.row(row).start == index;
                let next_item = Some(index + 1)
                    .filter(|it| is_before && (following.is_some() || drawing.row(row).contains(it)));
                let tree = next_item.and_then(|it| self.root_of[it]).or_else(|| {
                    let near =
                        drawing.nearest(&beside, &item.columns).or(drawing.nearest(&below, &item.columns));
                    self.root_of[near?]
                });
                if let Some(root) = tree.filter(|root| self.nodes[*root].name.is_none()) {
                    self.nodes[root].name = Some(name.into());
                    self.root_of[index] = Some(root);
                }
            }
        }
    }

    /// Leaves of a line that holds a part of a tree only its roots, and what belongs to no tree.
    fn clear(&self, lines: &mut [String]) {
        let items = &self.drawing.items;
        let is_taken =
            |it: usize| self.root_of[it].or(items[it].owner.and_then(|owner| self.root_of[owner])).is_some();
        for row in self.drawing.rows.iter().filter(|row| row.items.clone().any(is_taken)) {
            let kept = row.items.clone().filter(|it| self.roots.contains_key(it) || !is_taken(*it));
            lines[row.line - 1] = kept.map(|it| items[it].text.as_str()).collect::<Vec<_>>().join("   ");
        }
    }
}
