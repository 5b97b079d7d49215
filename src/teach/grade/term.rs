//! A term in an arena of its own, and the ways in which two may differ.

use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Span, Terms};
use crate::syntax::{Printer, descend};

/// Enough of a term for a message to name it.
const NODES_QUOTED: usize = 24;

pub struct Term {
    pub terms: Terms,
    pub root: NodeId,
    /// How far the test of the running loop has been evaluated.
    pub now: Option<NodeId>,
}

/// Copies terms into one arena.
#[derive(Default)]
pub struct Copier {
    terms: Terms,
    pub now: Option<NodeId>,
    pub size: usize,
}

impl Copier {
    /// `graft` may give what stands for a node, and `rename` gives each variable's name.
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
        match &mut node {
            Node::Var(name) | Node::Assign(name, _) | Node::Read(name) => {
                *name = self.terms.intern(&rename(from.name(*name)));
            }
            &mut Node::Testing { test, now, body } => {
                (self.now, node) = (Some(now), Node::While { test, body })
            }
            _ => {}
        }
        self.size += 1;
        self.terms.add(node, Span::default())
    }

    pub fn copy_plain(&mut self, from: &Terms, id: NodeId) -> NodeId {
        self.copy(from, id, &|_, _| None, &str::to_owned)
    }

    pub fn finish(self, root: NodeId) -> Term {
        Term { terms: self.terms, root, now: self.now }
    }
}

impl Term {
    pub fn of(terms: &Terms, id: NodeId) -> Self {
        let mut copier = Copier::default();
        let root = copier.copy_plain(terms, id);
        copier.finish(root)
    }

    pub fn same(&self, other: &Self) -> bool {
        self.terms.same(self.root, &other.terms, other.root) && self.same_now(other)
    }

    fn same_now(&self, other: &Self) -> bool {
        match (self.now, other.now) {
            (Some(mine), Some(theirs)) => self.terms.same(mine, &other.terms, theirs),
            (mine, theirs) => mine.is_none() && theirs.is_none(),
        }
    }

    /// The statements of the whole sequence, however they are grouped.
    pub fn flattened(&self, id: NodeId) -> Vec<NodeId> {
        let (mut waiting, mut statements) = (vec![id], Vec::new());
        while let Some(id) = waiting.pop() {
            match self.terms[id] {
                Node::Seq(first, second) => waiting.extend([second, first]),
                _ => statements.push(id),
            }
        }
        statements
    }

    /// Whether nothing but the grouping of `;` differs.
    pub fn same_but_for_brackets(&self, other: &Self) -> bool {
        let mut waiting = vec![(self.root, other.root)];
        while let Some((mine, theirs)) = waiting.pop() {
            let (left, right) = match self.terms[mine] {
                Node::Seq(..) => (self.flattened(mine), other.flattened(theirs)),
                _ if self.same_top(mine, other, theirs) => {
                    (self.terms[mine].children(), other.terms[theirs].children())
                }
                _ => return false,
            };
            if left.len() != right.len() {
                return false;
            }
            waiting.extend(left.into_iter().zip(right));
        }
        self.same_now(other)
    }

    pub fn same_top(&self, mine: NodeId, other: &Self, theirs: NodeId) -> bool {
        self.terms.shape(mine) == other.terms.shape(theirs)
    }

    /// The first pair of statements or tests that differ.
    pub fn first_difference(&self, other: &Self) -> Option<(NodeId, NodeId)> {
        let (mut mine, mut theirs) = (self.root, other.root);
        let is_compound = |id| {
            matches!(
                self.terms[id],
                Node::Seq(..) | Node::If { .. } | Node::While { .. } | Node::Repeat { .. }
            )
        };
        while is_compound(mine) && self.same_top(mine, other, theirs) {
            let mut children = self.terms[mine].children().into_iter().zip(other.terms[theirs].children());
            (mine, theirs) =
                children.find(|(mine, theirs)| !self.terms.same(*mine, &other.terms, *theirs))?;
        }
        Some((mine, theirs))
    }

    pub fn quote(&self, id: NodeId, language: Language) -> String {
        format!("`{}`", Printer::new(&self.terms, language).budget(NODES_QUOTED).text(id))
    }
}
