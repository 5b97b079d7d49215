//! A term in an arena of its own, and the ways in which two may differ.

use std::rc::Rc;
use std::sync::Arc;

use super::tokens::{find, ungrouped};
use crate::run::Semantics;
use crate::run::{Formula, Part};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Program, Span, Terms};
use crate::syntax::{Printer, descend};

/// Enough of a term for a message to name it.
const NODES_QUOTED: usize = 24;

pub struct Term {
    /// They add to the program's, so that a run can start from this term.
    pub terms: Arc<Terms>,
    pub root: NodeId,
    /// How far the test of the running loop has been evaluated.
    pub now: Option<Rc<Term>>,
}

/// Copies terms into one arena.
pub struct Copier {
    terms: Terms,
    pub now: Option<Rc<Term>>,
    pub size: usize,
}

impl Copier {
    pub fn over(program: &Program) -> Self {
        Self { terms: Terms::over(&program.terms), now: None, size: 0 }
    }

    /// `graft` may give what stands for a node, and `rename` gives each name.
    pub fn copy(
        &mut self,
        from: &Terms,
        id: NodeId,
        graft: &dyn Fn(&mut Self, &Node) -> Option<NodeId>,
        rename: &dyn Fn(&str) -> String,
    ) -> NodeId {
        let mut node = from[id].clone();
        if let Some(grafted) = graft(self, &node) {
            return grafted;
        }
        for child in node.children_mut() {
            *child = descend(|| self.copy(from, *child, graft, rename));
        }
        for name in node.names_mut() {
            *name = self.terms.intern(&rename(from.name(*name)));
        }
        self.size += 1;
        self.terms.add(node, Span::default())
    }

    pub fn finish(self, root: NodeId) -> Term {
        Term { terms: Arc::new(self.terms), root, now: self.now }
    }
}

/// What two terms may differ in and still count as one.
#[derive(Clone, Copy)]
pub struct Likeness<'a> {
    /// It knows which names are bound, and so may be renamed.
    pub semantics: &'a dyn Semantics,
    /// `;` may group either way.
    pub is_loose: bool,
}

impl Term {
    /// Without the brackets around it.
    fn bare(&self, mut id: NodeId) -> NodeId {
        while let Node::Bracketed(inside) = self.terms[id] {
            id = inside;
        }
        id
    }

    fn halves(&self, id: NodeId) -> Option<[NodeId; 2]> {
        match &self.terms[self.bare(id)] {
            &Node::Seq(first, second) => Some([first, second]),
            Node::Form(shape, parts) if self.terms.shape_of(*shape).key().starts_with("_ ;") => {
                (**parts).try_into().ok().filter(|_| self.terms.shape_of(*shape).is_sequence())
            }
            _ => None,
        }
    }

    /// The statements of the whole sequence, however they are grouped.
    pub fn flattened(&self, id: NodeId) -> Vec<NodeId> {
        let (mut waiting, mut statements) = (vec![id], Vec::new());
        while let Some(id) = waiting.pop() {
            match self.halves(id) {
                Some([first, second]) => waiting.extend([second, first]),
                None => statements.push(self.bare(id)),
            }
        }
        statements
    }

    pub fn is_like(&self, other: &Self, likeness: Likeness) -> bool {
        let has_same_now = match (&self.now, &other.now) {
            (Some(mine), Some(theirs)) => mine.is_like(theirs, likeness),
            (mine, theirs) => mine.is_none() && theirs.is_none(),
        };
        has_same_now && self.is_like_at(self.root, other, other.root, likeness)
    }

    pub fn is_like_at(&self, mine: NodeId, other: &Self, theirs: NodeId, likeness: Likeness) -> bool {
        let mut waiting = vec![(mine, theirs, rpds::List::<(&str, &str)>::new())];
        while let Some((mine, theirs, bound)) = waiting.pop() {
            let (mine, theirs) = (self.bare(mine), other.bare(theirs));
            if let Some(names) = self.name_at(mine).zip(other.name_at(theirs)) {
                let binder = bound.iter().find(|it| it.0 == names.0 || it.1 == names.1);
                if binder.map_or(names.0 != names.1, |binder| *binder != names) {
                    return false;
                }
                continue;
            }
            let (left, right) = match self.halves(mine) {
                Some(_) if likeness.is_loose => (self.flattened(mine), other.flattened(theirs)),
                _ if self.same_top(mine, other, theirs) => {
                    (self.terms[mine].children(), other.terms[theirs].children())
                }
                _ => return false,
            };
            if left.len() != right.len() {
                return false;
            }
            let binders = match self.terms[mine] {
                Node::Form(shape, _) => likeness.semantics.binders(shape),
                _ => &[],
            };
            for place in 0..left.len() {
                let binding = binders.iter().filter(|(name, scope)| [*name, *scope].contains(&place));
                let names =
                    binding.filter_map(|(at, _)| self.name_at(left[*at]).zip(other.name_at(right[*at])));
                waiting.push((
                    left[place],
                    right[place],
                    names.fold(bound.clone(), |all, it| all.push_front(it)),
                ));
            }
        }
        true
    }

    fn name_at(&self, id: NodeId) -> Option<&str> {
        if let Node::Var(name) = self.terms[id] { Some(self.terms.name(name)) } else { None }
    }

    pub fn same_top(&self, mine: NodeId, other: &Self, theirs: NodeId) -> bool {
        self.terms.shape(mine) == other.terms.shape(theirs)
    }

    /// The first pair of statements or tests that differ.
    pub fn first_difference(&self, other: &Self, likeness: Likeness) -> Option<(NodeId, NodeId)> {
        let (mut mine, mut theirs) = (self.root, other.root);
        if self.is_like_at(mine, other, theirs, likeness) {
            return None;
        }
        let holds_statements =
            |id: NodeId| self.terms[id].children().iter().any(|it| !self.terms.is_expression(*it));
        while holds_statements(mine) && self.same_top(mine, other, theirs) {
            let mut children = self.terms[mine].children().into_iter().zip(other.terms[theirs].children());
            let Some(pair) =
                children.find(|(mine, theirs)| !self.is_like_at(*mine, other, *theirs, likeness))
            else {
                break;
            };
            (mine, theirs) = (self.bare(pair.0), other.bare(pair.1));
        }
        Some((mine, theirs))
    }

    /// Whether its signs stand together in one of the formula's terms.
    pub fn is_part_of(&self, formula: &Formula) -> bool {
        let own = ungrouped(&Printer::new(&self.terms, formula.spelling).whole().text(self.root));
        let mut terms = formula.sides().0.iter().filter_map(Part::term);
        terms.any(|term| find(&ungrouped(&formula.printer().whole().text(term)), &own).is_some())
    }

    pub fn quote(&self, id: NodeId, language: Language) -> String {
        format!("`{}`", Printer::new(&self.terms, language).budget(NODES_QUOTED).text(id))
    }
}
