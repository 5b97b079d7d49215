//! Terms live in an arena, so none is dropped recursively.

use std::collections::HashMap;
use std::ops::Index;
use std::sync::Arc;

use super::{Name, Node, NodeId, Shape, ShapeId, Span};
use crate::syntax::text::listing_order;

/// An arena of terms and their names. One made by [`Terms::over`] adds to another without copying it.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    base: Option<Arc<Terms>>,
    base_nodes: usize,
    base_names: usize,
    nodes: Vec<(Node, Span)>,
    names: Vec<Arc<str>>,
    name_numbers: HashMap<Arc<str>, Name>,
    shapes: Arc<[Shape]>,
}

impl Terms {
    /// An arena for the terms of a rule file.
    pub fn of_shapes(shapes: Arc<[Shape]>) -> Self {
        Self { shapes, ..Self::default() }
    }

    pub fn shape_of(&self, shape: ShapeId) -> &Shape {
        &self.shapes[shape as usize]
    }

    pub fn is_loop(&self, id: NodeId) -> bool {
        match self[id] {
            Node::Form(shape, _) => self.shape_of(shape).is_loop(),
            ref node => node.is_loop(),
        }
    }

    pub fn over(base: &Arc<Self>) -> Self {
        Self {
            base: Some(Arc::clone(base)),
            base_nodes: base.base_nodes + base.nodes.len(),
            base_names: base.name_count(),
            shapes: Arc::clone(&base.shapes),
            ..Self::default()
        }
    }

    pub fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.nodes.push((node, span));
        NodeId((self.base_nodes + self.nodes.len() - 1) as u32)
    }

    /// Joins statements with `;`, grouping to the right. None at all gives [`Node::Empty`] at `span`.
    pub fn sequence(&mut self, statements: &[NodeId], span: Span) -> NodeId {
        let joined =
            statements.iter().rev().copied().reduce(|rest, first| {
                self.add(Node::Seq(first, rest), self.span(first).join(self.span(rest)))
            });
        joined.unwrap_or_else(|| self.add(Node::Empty, span))
    }

    /// The inverse of [`Terms::sequence`]. A sequence on the left of a `;` stays one statement.
    pub fn statements(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut rest = Some(id).filter(|id| self[*id] != Node::Empty);
        std::iter::from_fn(move || match self[rest?] {
            Node::Seq(first, second) => rest.replace(second).and(Some(first)),
            _ => rest.take(),
        })
    }

    /// `id` and every term inside it, in the order they are written.
    pub fn subterms(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut waiting = vec![id];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(self[next].children().into_iter().rev());
            Some(next)
        })
    }

    /// The terms around `id`, innermost first. A term is always added after its subterms.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let mut inner = id;
        (id.0 + 1..(self.base_nodes + self.nodes.len()) as u32).map(NodeId).filter(move |outer| {
            let is_parent = self[*outer].children().contains(&inner);
            inner = if is_parent { *outer } else { inner };
            is_parent
        })
    }

    pub fn is_expression(&self, mut id: NodeId) -> bool {
        use Node::{Apply, Binary, Bracketed, Const, Form, If, Let, Map, Unary, Var};
        while let If { yes: inner, .. } | Bracketed(inner) = self[id] {
            id = inner;
        }
        match self[id] {
            Form(shape, _) => !self.shape_of(shape).is_statement,
            ref node => matches!(
                node,
                Const(_) | Var(_) | Unary(..) | Binary(..) | Let { .. } | Apply { .. } | Map(_)
            ),
        }
    }

    /// Whether this writes what is no number in While: a condition, a text or the state.
    pub fn is_print(&self, node: &Node) -> bool {
        let Node::Write(value) = *node else { return *node == Node::WriteState };
        match &self[value] {
            Node::Const(value) => !value.is_integer(),
            Node::Unary(op, _) => *op == super::UnaryOp::Not,
            Node::Binary(op, ..) => !op.is_arithmetic(),
            _ => false,
        }
    }

    /// Whether two terms are the same but for their spans. `other` may be a different arena.
    pub fn same(&self, id: NodeId, other: &Self, other_id: NodeId) -> bool {
        self.subterms(id).map(|id| self.shape(id)).eq(other.subterms(other_id).map(|id| other.shape(id)))
    }

    /// A node without what belongs to its arena: its children blanked, and its names spelled out.
    pub fn shape(&self, id: NodeId) -> (Node, Vec<&str>) {
        let mut node = self[id].clone();
        node.children_mut().into_iter().for_each(|child| *child = NodeId(0));
        let names =
            node.names_mut().into_iter().map(|name| self.name(std::mem::replace(name, Name(0)))).collect();
        (node, names)
    }

    pub fn is_in_base(&self, id: NodeId) -> bool {
        id.index() < self.base_nodes
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.entry(id).1
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.find_name(text).unwrap_or_else(|| {
            let name = Name(self.name_count() as u32);
            let text = Arc::<str>::from(text);
            self.names.push(Arc::clone(&text));
            self.name_numbers.insert(text, name);
            name
        })
    }

    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.name_numbers.get(text).copied().or_else(|| self.base.as_ref()?.find_name(text))
    }

    pub fn name(&self, name: Name) -> &str {
        match &self.base {
            Some(base) if (name.0 as usize) < self.base_names => base.name(name),
            _ => &self.names[name.0 as usize - self.base_names],
        }
    }

    /// In the order of their numbers.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.name_count() as u32).map(|number| self.name(Name(number)))
    }

    /// Every name, in the order that a state lists them.
    pub fn names_as_listed(&self) -> Vec<Name> {
        let mut names: Vec<Name> = (0..self.name_count() as u32).map(Name).collect();
        names.sort_by_cached_key(|name| listing_order(self.name(*name)));
        names
    }

    pub fn name_count(&self) -> usize {
        self.base_names + self.names.len()
    }

    fn entry(&self, id: NodeId) -> &(Node, Span) {
        match &self.base {
            Some(base) if (id.0 as usize) < self.base_nodes => base.entry(id),
            _ => &self.nodes[id.0 as usize - self.base_nodes],
        }
    }
}

impl Index<NodeId> for Terms {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.entry(id).0
    }
}
