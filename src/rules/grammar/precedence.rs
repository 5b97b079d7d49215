//! Which form may stand without brackets in which place.

use super::{Form, FormId, Grammar, Kind};
use crate::syntax::term::BinaryOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// 0 is the loosest.
    pub rank: usize,
    pub grouping: Grouping,
}

impl Form {
    fn level_among_numbers(&self) -> Option<Level> {
        let level = |rank, grouping| Some(Level { rank, grouping });
        match self.kind {
            Kind::Arithmetic(BinaryOp::Add | BinaryOp::Subtract) => level(0, Grouping::Left),
            Kind::Arithmetic(_) => level(1, Grouping::Left),
            Kind::Negate => level(2, Grouping::Right),
            _ => None,
        }
    }

    /// Whether it binds tighter than a call.
    fn is_tight(&self) -> bool {
        self.is_closed() || matches!(self.kind, Kind::Lookup | Kind::Update | Kind::Plug | Kind::Remove)
    }
}

impl Grammar {
    /// Whether precedence lets `child` stand bare at this item of `parent`.
    pub fn allows(&self, parent: FormId, item: usize, child: FormId) -> bool {
        let (parent, child) = (self.form(parent), self.form(child));
        let (is_first, is_last) = (item == 0, item + 1 == parent.items.len());
        let by_levels = |outer: Option<Level>, inner: Option<Level>| match outer.zip(inner) {
            Some((outer, inner)) if outer.rank == inner.rank => {
                outer.grouping == if is_first { Grouping::Left } else { Grouping::Right }
            }
            levels => levels.is_none_or(|(outer, inner)| inner.rank > outer.rank),
        };
        match parent.kind {
            // In `proc p is S; S` at the level of `S; S`, the first `;` is the declaration's own.
            Kind::Term if !is_first && !is_last && parent.level.is_some() => {
                let is_alike = |form: &Form| form.level.map(|it| it.rank) == parent.level.map(|it| it.rank);
                let next = parent.items[item + 1];
                let is_joined_by_it = |form: &Form| is_alike(form) && form.items.starts_with(&[None, next]);
                !(is_alike(child)
                    && parent.items[0].is_some()
                    && next.is_some()
                    && child.items.contains(&next)
                    && self.forms.iter().any(is_joined_by_it))
            }
            _ if !is_first && !is_last => true,
            Kind::Term => by_levels(parent.level, child.level),
            Kind::Arithmetic(_) | Kind::Negate => {
                by_levels(parent.level_among_numbers(), child.level_among_numbers())
            }
            Kind::Function => child.is_tight() || child.kind == Kind::Function,
            Kind::Remove if is_last => child.is_closed() || child.kind == Kind::Lookup,
            Kind::Lookup | Kind::Update | Kind::Plug | Kind::Remove => child.is_tight(),
            Kind::Entries => is_first || child.kind == Kind::Entry,
            Kind::Equation => is_last || child.kind == Kind::Function,
            _ => true,
        }
    }

    /// Puts forms on the level of the first that has one, or else on a new level just tighter than `above`.
    pub(super) fn set_level(&mut self, forms: &[FormId], grouping: Grouping, above: Option<usize>) -> Level {
        let known = forms.iter().find_map(|form| self.form(*form).level);
        let level = known.unwrap_or_else(|| {
            let rank = above.map_or(0, |above| above + 1);
            let levels = self.forms.iter_mut().filter_map(|form| form.level.as_mut());
            levels.filter(|level| level.rank >= rank).for_each(|level| level.rank += 1);
            Level { rank, grouping }
        });
        forms.iter().for_each(|form| self.forms[*form as usize].level = Some(level));
        // A line that joins a level says how all of it groups.
        let levels = self.forms.iter_mut().filter_map(|form| form.level.as_mut());
        levels.filter(|other| other.rank == level.rank).for_each(|other| other.grouping = grouping);
        level
    }
}
