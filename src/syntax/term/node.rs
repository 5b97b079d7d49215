//! The constructs of every language.

use super::ShapeId;
use crate::syntax::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub fn at(index: u32) -> Self {
        Self(index)
    }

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
    /// In While, also of a condition or of a constant that is a text.
    Write(NodeId),
    WriteState,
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

    /// One of While's that only the rule files know, by the tokens of its form: `_ par _`. A name in it is a `Var`.
    Construct(&'static str, Box<[NodeId]>),

    /// A form of a rule file, with what stands in its places.
    Form(ShapeId, Box<[NodeId]>),
    /// Round brackets around a form. They are printed, and mean nothing.
    Bracketed(NodeId),
    /// Keys and their values, by turns.
    Map(Box<[NodeId]>),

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

    pub fn names_mut(&mut self) -> Vec<&mut Name> {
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
            Self::DeclareTyped(..) | Self::Return(_) | Self::Empty | Self::Failed | Self::WriteState => {
                vec![]
            }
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
            Self::Bracketed(inside) => vec![inside],
            Self::Apply { arguments: parts, .. }
            | Self::Form(_, parts)
            | Self::Construct(_, parts)
            | Self::Map(parts) => parts.iter_mut().collect(),
        }
    }
}
