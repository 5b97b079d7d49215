//! What stands over each bar.

use super::{Drawing, Kind, gap, overlap};
use crate::teach::grade::page::signs;

/// How many rows a premise may end above its neighbour.
const MOST_ROWS_APART: usize = 8;
/// A whole tree this far beside a bar stands on its own.
const CLEARANCE: usize = 4;

impl Drawing {
    /// Gives the bars of this row what is over them: in the row above, and stacked on that.
    pub(super) fn gather_row(&mut self, row: usize) {
        let (bars, Some(above)) = (self.bars(row), row.checked_sub(1)) else { return };
        for item in self.row(above) {
            let bar = self.nearest(&bars, &self.items[item].columns);
            if let Some(bar) =
                bar.filter(|bar| overlap(&self.items[*bar].columns, &self.items[item].columns) > 0)
                && let Some(premise) = self.free_premise(item)
            {
                self.attach(premise, self.items[bar].partner);
            }
        }
        bars.into_iter().for_each(|bar| self.gather_stacked(bar));
    }

    fn gather_stacked(&mut self, bar: usize) {
        let Some(conclusion) = self.items[bar].partner.filter(|it| !self.items[*it].premises.is_empty())
        else {
            return;
        };
        let mut last = self.items[bar].row - 1;
        for row in (0..last).rev() {
            if self.row(row).is_empty() || last - row > MOST_ROWS_APART {
                return;
            }
            for item in self.within(row, &self.items[bar].columns) {
                let is_free = self.items[item].owner.is_none() && self.items[item].parent.is_none();
                match self.free_premise(item) {
                    Some(premise) if let Some(under) = self.stands_for(premise) => {
                        self.attach(premise, Some(under))
                    }
                    Some(premise) if self.may_stack(premise, conclusion) => {
                        self.attach(premise, Some(conclusion))
                    }
                    _ if is_free && self.items[item].kind != Kind::Bar => return,
                    _ => continue,
                }
                last = row;
            }
        }
    }

    /// The judgement that `T₁` or `⋮` is centred over, as its derivation.
    fn stands_for(&self, index: usize) -> Option<usize> {
        let item = &self.items[index];
        let mut under =
            self.within(item.row + 1, &item.columns).filter(|_| matches!(item.kind, Kind::Name | Kind::Dots));
        under.find(|it| {
            self.items[*it].kind == Kind::Judgement && self.items[*it].columns.start < item.columns.start
        })
    }

    /// A claim, an earlier step or an exercise's number may stand right over a tree.
    fn may_stack(&self, premise: usize, conclusion: usize) -> bool {
        let (text, conclusion) = (&self.items[premise].text, &self.items[conclusion].text);
        match self.items[premise].kind {
            Kind::Judgement => {
                !(signs::is_chain(text)
                    || signs::is_same(text, conclusion)
                    || signs::leads_to(text, conclusion))
                    && (!signs::is_starred(text) || signs::is_starred(conclusion))
            }
            Kind::Name => {
                let below = self.row(self.items[premise].row + 1);
                !text.starts_with('(')
                    || below.into_iter().next().is_some_and(|it| self.items[it].kind == Kind::Name)
            }
            Kind::Condition => signs::is_test(text) || !text.contains(":="),
            _ => true,
        }
    }

    /// Gives a bar that was drawn too short, or out of line, what is left in the row above it.
    pub(super) fn adopt_row(&mut self, row: usize) {
        let (bars, Some(above)) = (self.bars(row), row.checked_sub(1)) else { return };
        for item in self.row(above) {
            let (Some(premise), Some(bar)) =
                (self.free_premise(item), self.nearest(&bars, &self.items[item].columns))
            else {
                continue;
            };
            let (item, bar) = (&self.items[premise], &self.items[bar]);
            let is_clear = bar
                .labels
                .iter()
                .map(|it| &self.items[*it])
                .chain([bar])
                .all(|it| gap(&it.columns, &item.columns) >= CLEARANCE);
            let is_covered = bar.partner.is_some_and(|it| {
                let conclusion = &self.items[it];
                !conclusion.premises.is_empty()
                    && overlap(&conclusion.columns, &bar.columns) == conclusion.columns.len()
            });
            let is_tree = !item.premises.is_empty() && is_covered && is_clear;
            let is_number = item.kind == Kind::Name
                && item.text.starts_with('(')
                && item.columns.end <= bar.columns.start;
            if !is_tree && !is_number {
                self.attach(premise, bar.partner);
            }
        }
    }

    /// The item, or the judgement that it ends, if that could be a premise and is none yet.
    fn free_premise(&self, index: usize) -> Option<usize> {
        let head =
            self.items[index].owner.filter(|it| self.items[*it].row < self.items[index].row).unwrap_or(index);
        let item = &self.items[head];
        let fits = matches!(item.kind, Kind::Judgement | Kind::Name | Kind::Dots | Kind::Condition)
            || item.kind == Kind::Aside && item.partner.is_some();
        // A label on the second line of a judgement is no end of it.
        let is_label = head != index && item.labels.binary_search(&index).is_ok();
        (fits && !is_label && item.parent.is_none() && item.owner.is_none()).then_some(head)
    }

    fn attach(&mut self, premise: usize, conclusion: Option<usize>) {
        self.items[premise].parent = conclusion;
        if let Some(conclusion) = conclusion {
            self.items[conclusion].premises.push(premise);
        }
    }
}
