//! Splitting a term into a context and what stands in its hole, and filling the hole.
//!
//! A split is a path from the hole outward, in records of the frame above, a node, its sort of context and the way
//! taken. The context itself is built only once the pattern inside has matched.

use std::sync::Arc;

use super::{Heap, Term};
use crate::rules::grammar::{FormId, SortId, Sorts, Way, members, only};

impl Heap {
    /// Stands before the first split of `term`.
    pub fn begin_splits(&mut self, term: Term, sort: SortId) -> Term {
        self.record(&[Term::NOTHING, term, Term::count(sort), Term::count(0)])
    }

    /// The split after this one, depth first, and what stands in its hole.
    pub fn next_split(&mut self, split: Term) -> Option<(Term, Term)> {
        let mut frame = [Term::NOTHING; 4];
        self.copy_parts(split, &mut frame);
        loop {
            let [above, term, sort, tried] = frame;
            let ways = self.grammar().tables.ways[sort.as_count()].iter().enumerate().skip(tried.as_count());
            let found = ways.map(|(index, way)| match way {
                Way::Hole => Some((index, None)),
                Way::Inside { form, places, hole } => {
                    self.fits(term, *form, places, Some(*hole)).then(|| (index, Some((*hole, places[*hole]))))
                }
            });
            let Some((index, inside)) = found.flatten().next() else {
                self.copy_parts(above.is_node().then_some(above)?, &mut frame);
                continue;
            };
            self.work += 1;
            let here = self.record(&[above, term, sort, Term::count(index + 1)]);
            let Some((hole, sort)) = inside else { return Some((here, term)) };
            frame = [here, self.part(term, hole), Term::count(sort), Term::count(0)];
        }
    }

    #[inline(always)]
    fn fits(&self, term: Term, form: FormId, places: &[SortId], except: Option<usize>) -> bool {
        let fits = |(index, (part, place)): (usize, (Term, &SortId))| {
            Some(index) == except || self.sorts(part) & only(*place) != 0
        };
        term.form() == Some(form) && self.parts(term).zip(places).enumerate().all(fits)
    }

    /// The term that was split, with `inner` in the hole.
    pub fn fill_split(&mut self, split: Term, mut inner: Term) -> Option<Term> {
        let (mut frame, mut parts) = (self.part(split, 0), Vec::new());
        while frame.is_node() {
            let [term, sort, tried] = [1, 2, 3].map(|index| self.part(frame, index));
            let Way::Inside { hole, .. } = self.grammar().tables.ways[sort.as_count()][tried.as_count() - 1]
            else {
                return None;
            };
            inner = self.with_part(term, hole, inner, &mut parts)?;
            frame = self.part(frame, 0);
        }
        Some(inner)
    }

    /// The places that lead from the term that was split to its hole.
    pub fn path_of_split(&self, split: Term) -> Vec<usize> {
        let frames =
            std::iter::successors(Some(split), |frame| Some(self.part(*frame, 0)).filter(|it| it.is_node()));
        let hole = |frame: Term| match self.grammar().tables.ways[self.part(frame, 2).as_count()]
            [self.part(frame, 3).as_count() - 1]
        {
            Way::Inside { hole, .. } => Some(hole),
            Way::Hole => None,
        };
        let mut path: Vec<usize> = frames.filter_map(hole).collect();
        path.reverse();
        path
    }

    fn with_part(&mut self, node: Term, index: usize, part: Term, parts: &mut Vec<Term>) -> Option<Term> {
        parts.clear();
        parts.extend(self.parts(node));
        parts[index] = part;
        self.rebuild(node, parts)
    }

    /// The term with `part` at the end of this path.
    pub fn replace_at(&mut self, mut term: Term, path: &[usize], part: Term) -> Option<Term> {
        let around: Vec<Term> = path
            .iter()
            .map(|index| {
                let outer = term;
                term = self.part(outer, *index);
                outer
            })
            .collect();
        let mut parts = Vec::new();
        around
            .into_iter()
            .zip(path)
            .rev()
            .try_fold(part, |inner, (node, index)| self.with_part(node, *index, inner, &mut parts))
    }

    /// Fills the hole of a context of one of these sorts.
    pub fn plug(&mut self, context: Term, sorts: Sorts, inner: Term) -> Option<Term> {
        let grammar = Arc::clone(&self.fixed.grammar);
        let (mut sort, mut term, mut path) =
            (members(sorts & self.sorts(context)).next()?, context, Vec::new());
        while term.is_node() {
            let (hole, inside) = grammar.tables.ways[sort].iter().find_map(|way| match way {
                Way::Inside { form, places, hole } if self.fits(term, *form, places, None) => {
                    Some((*hole, places[*hole]))
                }
                _ => None,
            })?;
            path.push(hole);
            (sort, term) = (inside, self.part(term, hole));
        }
        self.replace_at(context, &path, inner)
    }
}
