//! A program laid out as the points that a run can reach.
//!
//! What remains of a program follows from the point reached, so a step only moves to another point. Each point has
//! a [`Place`], from which the textbook's term is read back when someone looks.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::dialect::Dialect;
use super::halt::Cause;
use super::letters::Letters;
use super::operators::Operators;
use super::rule::Rule;
use super::settings::Settings;
use super::view::Ordinals;
use crate::syntax::language::Language;
use crate::syntax::term::{BinaryOp, Name, NodeId, Span, Terms, Type, UnaryOp};
use crate::syntax::value::Value;

pub type PointId = u32;
/// Where a variable's current value is kept. A name has a slot with its own number, and so has each declaration.
pub type Slot = u32;
pub type ContextId = Option<u32>;
pub type ScopeId = Option<u32>;

#[derive(Debug)]
pub struct Code {
    pub language: Language,
    pub dialect: Dialect,
    /// With the rules that are really in force, where the language has no choice.
    pub settings: Settings,
    /// The program's terms, and those that its rules unfold them to.
    pub terms: Arc<Terms>,
    pub root: NodeId,
    pub(super) uses_streams: bool,
    pub(super) operators: Operators,
    pub(super) unbound_value: Option<Value>,
    pub(super) points: Vec<Point>,
    pub(super) places: Vec<Place>,
    pub(super) frames: Vec<Frame>,
    pub(super) bindings: Vec<Binding>,
    pub(super) regions: Vec<Region>,
    pub(super) sites: Vec<CallSite>,
    pub(super) slots: Vec<SlotInfo>,
    /// The slot of each variable that is read, by its node.
    pub(super) slot_of: Vec<Slot>,
    /// The names' own slots, in the order that a state lists them.
    pub(super) globals: Vec<Slot>,
    pub(super) initial_store: Vec<Value>,
    /// The declarations that belong to the program's result.
    pub(super) outermost_scope: ScopeId,
    pub(super) ordinals: OnceLock<Ordinals>,
}

impl Code {
    pub fn name_of(&self, slot: Slot) -> Name {
        self.slots[slot as usize].name
    }

    pub fn slot_name(&self, slot: Slot) -> &str {
        self.terms.name(self.name_of(slot))
    }

    /// Every name in the program, in the order that a state lists them.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.globals.iter().map(|slot| self.slot_name(*slot))
    }

    /// Whether the term stands in the program, and was not made by a rule.
    pub fn is_written(&self, id: NodeId) -> bool {
        self.terms.is_in_base(id)
    }

    pub fn letters(&self, ascii: bool) -> Letters<'_> {
        Letters { terms: &self.terms, language: self.language, ascii }
    }

    pub fn uses_streams(&self) -> bool {
        self.uses_streams
    }

    /// A bound on the rows that listing the state can take.
    pub fn most_variables(&self) -> usize {
        self.slots.len().min(self.terms.name_count() + 2)
            + 2 * usize::from(self.uses_streams)
            + 5 * self.sites.len().min(1)
    }

    pub(super) fn scope(&self, scope: ScopeId) -> impl Iterator<Item = &Binding> {
        let binding = |scope: ScopeId| scope.map(|index| &self.bindings[index as usize]);
        std::iter::successors(binding(scope), move |inner| binding(inner.outer))
    }

    pub(super) fn slot_named(&self, name: Name, scope: ScopeId) -> Slot {
        self.scope(scope)
            .map(|binding| binding.slot)
            .find(|slot| self.name_of(*slot) == name)
            .unwrap_or(name.0)
    }

    pub(super) fn context(&self, context: ContextId) -> impl Iterator<Item = &Frame> {
        let frame = |context: ContextId| context.map(|index| &self.frames[index as usize]);
        std::iter::successors(frame(context), move |inner| frame(inner.outer))
    }
}

/// One cache line, which also makes finding a point a shift.
#[derive(Debug)]
#[repr(align(64))]
pub struct Point {
    pub action: Action,
    pub next: PointId,
    /// Where a failed test, or a statement that gives `und`, goes.
    pub otherwise: PointId,
}

#[derive(Debug)]
#[repr(u8)]
pub enum Action {
    Assign(Slot, Operand),
    /// A rule that changes only the term.
    Rewrite(Rule),
    Test(Operand, [Rule; 2]),
    Read(Slot),
    Write(Operand),
    WriteState,
    Abort,
    End,

    /// Reads a variable, which must hold the given sort if there is one.
    Var(Slot, Option<Sort>),
    Unary(UnaryOp),
    Binary(BinaryOp),
    /// `∧` or `∨`, settled by its left operand.
    Decided,
    Num,
    Apply(u32),
    LetExit,

    AssignIfDeclared(Slot, Operand),
    AssignTyped(Slot, Operand),
    Declare(Slot, Operand),
    DeclareAs(Slot, Value, Rule),
    DeclareUnd(Cause),
    /// Leaves a block, dropping that many bindings.
    LeaveBlock(u32, Rule),
    Call(u32, Slot, Operand),
    CallExit,
    ReturnThroughCall,
    Abrupt,

    Silent(Silent),
}

/// Bookkeeping between steps, which changes no term.
#[derive(Debug)]
pub enum Silent {
    Jump,
    Push(Value),
    Shortcut(BinaryOp),
    /// Binds a `let`'s variable to the value on top of the operands.
    Bind(Slot),
    EndOfFunction,
    Raise(Name, NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Truth,
}

/// The expression of a statement.
#[derive(Debug)]
pub struct Operand {
    pub quick: Quick,
    pub node: NodeId,
    /// Expression steps have already left its value on top of the operands.
    pub stepped: bool,
}

/// An expression in the form that runs on machine integers, with 1 and 0 for truth.
#[derive(Debug)]
#[repr(u8)]
pub enum Quick {
    VarVar(BinaryOp, Slot, Slot),
    VarConst(BinaryOp, Slot, i64),
    Const(i64),
    Var(Slot),
    Tree(BinaryOp, Box<[Quick; 2]>),
    Never,
}

/// What a point stands for in the term.
#[derive(Clone, Debug)]
pub struct Place {
    pub focus: Focus,
    pub context: ContextId,
    /// What the focus becomes, if its rule builds a new term.
    pub unfolded: Option<NodeId>,
    pub scope: ScopeId,
    pub region: u32,
    pub statement: Span,
    /// The part of the statement that this step is about.
    pub detail: Span,
    /// Whether this is the first step of its statement.
    pub begins: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Focus {
    /// A redex, so many of whose first subterms are already values on the operand stack.
    Redex(NodeId, u32),
    /// Inside a block or call that has finished. The redex is that block or call.
    Finished,
    /// A `return to` or `und` on its way out. The redex is the nearest block or call.
    Escaping,
    /// The end of the run, with the `skip` that some rules leave.
    End(Option<NodeId>),
}

/// A term with a hole in place of one subterm.
#[derive(Debug)]
pub struct Frame {
    pub node: NodeId,
    pub hole: u32,
    pub outer: ContextId,
}

/// A declaration in force, and through `outer` all the others.
#[derive(Debug)]
pub struct Binding {
    pub slot: Slot,
    pub outer: ScopeId,
}

#[derive(Debug)]
pub struct SlotInfo {
    pub name: Name,
    pub declared_type: Option<Type>,
    /// How many blocks and procedures lie around its declaration.
    pub level: u32,
}

/// The points of one statement, or of one body of a loop, block or call.
#[derive(Debug)]
pub struct Region {
    pub points: Range<PointId>,
    pub is_body: bool,
    pub outer: Option<u32>,
}

#[derive(Debug)]
pub struct CallSite {
    pub point: PointId,
    pub callee: Name,
    pub label: Option<Name>,
    pub entry: PointId,
    pub parameters: Box<[Slot]>,
    /// What lies around the body while it runs.
    pub context: ContextId,
}
