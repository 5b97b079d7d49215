//! The one term language that every grammar produces. Terms live in an arena, so none is dropped recursively.

use std::collections::HashMap;
use std::ops::{Index, Range};
use std::sync::Arc;

use super::language::Language;
use super::value::Value;

/// A range of bytes in the decoded source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interned variable, function or label. Names are numbered from 0 in the order they were first met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

impl BinaryOp {
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder)
    }

    pub fn is_comparison(self) -> bool {
        !self.is_arithmetic() && !self.is_logical()
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }
}

/// What an MPL variable may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Element,
}

impl Type {
    pub fn keyword(self) -> &'static str {
        if self == Self::Int { "int" } else { "element" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Const(Value),
    Var(Name),
    Unary(UnaryOp, NodeId),
    Binary(BinaryOp, NodeId, NodeId),
    Let {
        name: Name,
        value: NodeId,
        body: NodeId,
    },
    Apply {
        function: Name,
        arguments: Box<[NodeId]>,
    },
    /// A statement, or an expression if its branches are.
    If {
        test: NodeId,
        yes: NodeId,
        no: NodeId,
    },

    Skip,
    Abort,
    Assign(Name, NodeId),
    Read(Name),
    Write(NodeId),
    /// Long sequences lean to the right; walk them with a loop, or with [`Terms::statements`].
    Seq(NodeId, NodeId),
    While {
        test: NodeId,
        body: NodeId,
    },
    Repeat {
        body: NodeId,
        test: NodeId,
    },

    /// In Proc, `begin d1; d2 in I end` holds `d1; (d2; I)`. In MPL, branches and loop bodies are blocks too.
    Block(NodeId),
    Declare(Name, NodeId),
    DeclareProcedure {
        name: Name,
        parameter: Name,
        body: NodeId,
    },
    DeclareTyped(Name, Type),
    Call {
        label: Name,
        procedure: Name,
        argument: NodeId,
    },
    Return(Name),
    /// No statement at all: what is left inside a finished block or call, or MPL's missing `else`.
    Empty,

    // No grammar produces the rest. They arise in the middle of a run.
    /// An MPL-2 block that has been entered.
    Scope(NodeId),
    /// The body of a call that has begun.
    Active {
        label: Name,
        body: NodeId,
    },
    /// What an MPL statement becomes when it gives `und`.
    Failed,
    /// A loop that tests directly, with its test partly evaluated. `test` is kept for the next round.
    Testing {
        test: NodeId,
        now: NodeId,
        body: NodeId,
    },
    /// Stands for surroundings that were too large to build, around the term inside.
    Cut(NodeId),
}

impl Node {
    /// Whether this may stand before the `in` of a block.
    pub fn is_declaration(&self) -> bool {
        matches!(self, Self::Declare(..) | Self::DeclareProcedure { .. })
    }

    /// The variable that this reads, assigns or reads into.
    pub fn variable(&self) -> Option<Name> {
        if let Self::Var(name) | Self::Assign(name, _) | Self::Read(name) = *self { Some(name) } else { None }
    }

    pub fn is_loop(&self) -> bool {
        matches!(self, Self::While { .. } | Self::Repeat { .. })
    }

    /// The subterms, in the order they are written.
    pub fn children(&self) -> Vec<NodeId> {
        self.clone().children_mut().into_iter().map(|child| *child).collect()
    }

    fn names_mut(&mut self) -> Vec<&mut Name> {
        match self {
            Self::Var(name) | Self::Assign(name, _) | Self::Read(name) | Self::Return(name) => vec![name],
            Self::Declare(name, _) | Self::DeclareTyped(name, _) | Self::Let { name, .. } => vec![name],
            Self::Apply { function: name, .. } | Self::Active { label: name, .. } => vec![name],
            Self::DeclareProcedure { name, parameter, .. } => vec![name, parameter],
            Self::Call { label, procedure, .. } => vec![label, procedure],
            _ => vec![],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::Const(_) | Self::Var(_) | Self::Skip | Self::Abort | Self::Read(_) => vec![],
            Self::DeclareTyped(..) | Self::Return(_) | Self::Empty | Self::Failed => vec![],
            Self::Unary(_, only) | Self::Assign(_, only) | Self::Write(only) | Self::Declare(_, only) => {
                vec![only]
            }
            Self::Block(body) | Self::Scope(body) | Self::Cut(body) => vec![body],
            Self::DeclareProcedure { body, .. } | Self::Active { body, .. } => vec![body],
            Self::Call { argument, .. } => vec![argument],
            Self::Binary(_, first, second) | Self::Seq(first, second) => vec![first, second],
            Self::Let { value, body, .. } => vec![value, body],
            Self::While { test, body } => vec![test, body],
            Self::Repeat { body, test } => vec![body, test],
            Self::If { test, yes, no } => vec![test, yes, no],
            Self::Testing { test, now, body } => vec![test, now, body],
            Self::Apply { arguments, .. } => arguments.iter_mut().collect(),
        }
    }
}

/// An arena of terms and their names. One made by [`Terms::over`] adds to another without copying it.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    base: Option<Arc<Terms>>,
    base_nodes: usize,
    base_names: usize,
    nodes: Vec<(Node, Span)>,
    names: Vec<Arc<str>>,
    name_numbers: HashMap<Arc<str>, Name>,
}

impl Terms {
    pub fn over(base: &Arc<Self>) -> Self {
        Self {
            base: Some(Arc::clone(base)),
            base_nodes: base.base_nodes + base.nodes.len(),
            base_names: base.name_count(),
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

    pub fn is_expression(&self, mut id: NodeId) -> bool {
        while let Node::If { yes, .. } = self[id] {
            id = yes;
        }
        use Node::{Apply, Binary, Const, Let, Unary, Var};
        matches!(self[id], Const(_) | Var(_) | Unary(..) | Binary(..) | Let { .. } | Apply { .. })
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

/// A declaration of Expr4.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: NodeId,
    pub span: Span,
}

/// A program that has been parsed and checked.
#[derive(Clone, Debug)]
pub struct Program {
    pub language: Language,
    pub terms: Arc<Terms>,
    /// A statement or a bare expression. In MPL, the sequence after the program's name.
    pub root: NodeId,
    pub functions: Vec<Function>,
    /// The name after MPL's `program`.
    pub title: Option<Name>,
    /// The state of a pasted configuration, `⟨S, [x ↦ 2]⟩`.
    pub state: Vec<(String, Value)>,
}

impl Program {
    pub fn is_expression(&self) -> bool {
        self.terms.is_expression(self.root)
    }

    /// Every node of the functions and of the program's own term.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.roots().flat_map(|root| self.terms.subterms(root)).map(|id| &self.terms[id])
    }

    /// The functions' bodies, and then the program's own term.
    pub fn roots(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.functions.iter().map(|function| function.body).chain([self.root])
    }
}
