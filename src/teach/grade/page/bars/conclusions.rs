//! What stands under each bar, and what stands beside it.

use super::{Drawing, Kind, gap, kind_of, overlap};
use crate::teach::grade::page::signs::{self, ANGLES};

impl Drawing {
    /// Joins a judgement that is broken before or after its arrow.
    pub(super) fn unwrap_row(&mut self, row: usize) {
        let is_text = |it: &usize| {
            matches!(self.items[*it].kind, Kind::Sequel | Kind::Condition | Kind::Aside | Kind::Label)
        };
        let below: Vec<_> = self.row(row + 1).filter(is_text).collect();
        for upper in self.row(row) {
            let head = &self.items[upper];
            if !matches!(head.kind, Kind::Condition | Kind::Aside) || head.owner.is_some() {
                continue;
            }
            let Some(lower) = self.nearest(&below, &head.columns) else { return };
            let tail = &self.items[lower];
            let is_broken = match signs::sides(&head.text) {
                Some((_, result)) => result.is_empty(),
                None => {
                    tail.kind == Kind::Sequel && (head.kind == Kind::Condition || !head.text.contains(' '))
                }
            };
            if is_broken
                && tail.owner.is_none()
                && !signs::is_test(&head.text)
                && gap(&head.columns, &tail.columns) < 8
            {
                let text = format!("{} {}", head.text, tail.text);
                if kind_of(&text) == Kind::Judgement {
                    (self.items[upper].kind, self.items[upper].text) = (Kind::Judgement, text);
                    self.items[lower].owner = Some(upper);
                }
            }
        }
    }

    pub(super) fn conclude_row(&mut self, row: usize) {
        let mut bars: Vec<_> = self.row(row).filter(|it| self.items[*it].kind == Kind::Bar).collect();
        if let [left, right] = bars[..]
            && right == left + 2
            && self.row(row) == (left..right + 1)
            && self.is_inlaid(left + 1)
        {
            // The name is set into the bar, as in ──[comp]──.
            self.items[left].columns.end = self.items[right].columns.end;
            let end = self.items[left].columns.end;
            (self.items[left + 1].columns, self.items[right].columns) = (end..end, end..end);
            self.items[right].owner = Some(left);
            bars.pop();
        }
        let below = |is_it: fn(&super::Item) -> bool| -> Vec<usize> {
            self.row(row + 1)
                .filter(|it| self.items[*it].owner.is_none() && is_it(&self.items[*it]))
                .collect()
        };
        let judgements = below(|it| it.kind == Kind::Judgement);
        // `--ascii` spells ↓ as a letter.
        let others =
            below(|it| it.kind == Kind::Condition || it.kind == Kind::Aside && it.text.contains(" v "));
        for (place, &bar) in bars.iter().enumerate() {
            let columns = &self.items[bar].columns;
            let is_under = |it: &usize| overlap(&self.items[*it].columns, columns) > 0;
            let judgement = match judgements.len() == bars.len() {
                true => Some(judgements[place]),
                false => self.nearest(&judgements, columns),
            };
            let found =
                judgement.filter(is_under).or(self.nearest(&others, columns).filter(is_under)).or(judgement);
            if let Some(conclusion) = found.filter(|it| self.items[*it].partner.is_none()) {
                (self.items[bar].partner, self.items[conclusion].partner) = (Some(conclusion), Some(bar));
            }
        }
    }

    fn is_inlaid(&self, label: usize) -> bool {
        [label - 1, label + 1]
            .iter()
            .all(|bar| gap(&self.items[*bar].columns, &self.items[label].columns) <= 1)
    }

    pub(super) fn label_row(&mut self, row: usize) {
        let bars = self.bars(row);
        let loose: Vec<_> = self.row(row).filter(|it| self.is_beside(*it, !bars.is_empty())).collect();
        let hosts: Vec<_> = self
            .row(row)
            .filter(|it| {
                let item = &self.items[*it];
                let is_text = item.kind == Kind::Judgement || item.owner.is_some() || item.partner.is_some();
                loose.binary_search(it).is_err()
                    && if item.kind == Kind::Bar { item.partner.is_some() } else { is_text }
            })
            .collect();
        let starts_left = loose.first() < hosts.first();
        let ends_right = loose.last() > hosts.last();
        for &label in &loose {
            let place = hosts.partition_point(|host| *host < label);
            let (before, after) = (place.checked_sub(1).map(|it| hosts[it]), hosts.get(place).copied());
            let distance = |other: usize| gap(&self.items[other].columns, &self.items[label].columns);
            let host = match (before, after) {
                (Some(before), Some(after)) if after == label + 1 => {
                    let is_nearer = distance(after) < distance(label - 1);
                    let is_left =
                        starts_left && !ends_right || is_nearer && (starts_left || distance(after) <= 1);
                    if is_left { after } else { before }
                }
                (Some(host), _) | (None, Some(host)) => host,
                (None, None) => return,
            };
            let host = self.items[host].owner.unwrap_or(host);
            self.items[label].owner = Some(host);
            self.items[host].labels.push(label);
        }
    }

    /// Whether it is a label, and no premise of a bar further down.
    fn is_beside(&self, index: usize, row_has_bars: bool) -> bool {
        let item = &self.items[index];
        if item.partner.is_some() || item.owner.is_some() {
            return false;
        }
        let is_over_bar =
            || self.within(item.row + 1, &item.columns).any(|it| self.items[it].kind == Kind::Bar);
        match item.kind {
            Kind::Bar | Kind::Title => false,
            Kind::Label => true,
            Kind::Judgement => row_has_bars && !is_over_bar() && !item.text.starts_with(ANGLES),
            Kind::Aside if signs::is_rule_word(&item.text) => true,
            Kind::Aside => row_has_bars && !signs::is_definition(&item.text),
            _ => row_has_bars && !is_over_bar(),
        }
    }
}
