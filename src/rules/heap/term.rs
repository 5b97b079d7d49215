//! A term in one word: a small integer, a name, a form with no places, or a reference to a node.

use crate::rules::grammar::FormId;
use crate::syntax::term::NodeId;

const IS_INTEGER: u64 = 1;
const NODE: u32 = 0;
const LEAF: u32 = 2;
const NAME: u32 = 4;
const KIND: u32 = 7;
const IS_BRACKETED: u64 = 8;
const ID_SHIFT: u32 = 4;

/// The ids past every form's.
const BIG: u32 = (1 << 28) - 1;
const MAP: u32 = BIG - 1;
const RECORD: u32 = BIG - 2;

/// The low half is its [`Head`]. The high half is a node's address, or else where it stands in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(super) u64);

/// What a pattern looks at first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Head(pub(super) u32);

/// The node of the program that a term came from, if any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin(pub(super) u32);

impl Origin {
    pub fn of(node: NodeId) -> Self {
        Self(node.index() as u32 + 1)
    }

    pub fn node(self) -> Option<NodeId> {
        self.0.checked_sub(1).map(NodeId::at)
    }
}

impl Head {
    pub const BIG: Self = Self(BIG << ID_SHIFT | NODE);
    pub const MAP: Self = Self(MAP << ID_SHIFT | NODE);
    /// The solver's own notes, which are no terms of the language.
    pub const RECORD: Self = Self(RECORD << ID_SHIFT | NODE);

    pub fn of(form: FormId, arity: usize) -> Self {
        Self(form << ID_SHIFT | if arity == 0 { LEAF } else { NODE })
    }

    pub(super) fn id(self) -> u32 {
        self.0 >> ID_SHIFT
    }
}

impl Term {
    /// Stands where there is no term.
    pub const NOTHING: Self = Self((RECORD << ID_SHIFT | LEAF) as u64);
    pub const EMPTY_MAP: Self = Self((MAP << ID_SHIFT | LEAF) as u64);

    #[inline(always)]
    pub fn small(integer: i64) -> Option<Self> {
        integer.checked_mul(2).map(|doubled| Self(doubled as u64 | IS_INTEGER))
    }

    pub fn count(count: usize) -> Self {
        Self((count as u64) << 1 | IS_INTEGER)
    }

    #[inline(always)]
    pub fn leaf(head: Head, origin: Origin) -> Self {
        Self(u64::from(origin.0) << 32 | u64::from(head.0))
    }

    pub fn name(id: u32, origin: Origin) -> Self {
        Self::leaf(Head(id << ID_SHIFT | NAME), origin)
    }

    #[inline(always)]
    pub(super) fn at(self, address: u32) -> Self {
        Self(u64::from(address) << 32 | self.0 & u64::from(u32::MAX))
    }

    #[inline(always)]
    pub(super) fn high(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub fn as_small(self) -> Option<i64> {
        (self.0 & IS_INTEGER != 0).then_some(self.0 as i64 >> 1)
    }

    #[inline(always)]
    pub fn as_count(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// A small integer's is odd, and so no form's.
    #[inline(always)]
    pub fn head(self) -> Head {
        Head((self.0 & !IS_BRACKETED) as u32)
    }

    #[inline(always)]
    pub fn is_node(self) -> bool {
        self.0 as u32 & KIND == NODE
    }

    #[inline(always)]
    pub fn as_name(self) -> Option<u32> {
        (self.0 as u32 & KIND == NAME).then(|| self.head().id())
    }

    #[inline(always)]
    pub fn form(self) -> Option<FormId> {
        Some(self.head().id()).filter(|id| self.0 as u32 & (KIND & !LEAF) == 0 && *id < RECORD)
    }

    pub fn is_integer(self) -> bool {
        self.as_small().is_some() || self.head() == Head::BIG
    }

    #[inline(always)]
    pub fn is_map(self) -> bool {
        self.head() == Head::MAP || self == Self::EMPTY_MAP
    }

    pub fn is_bracketed(self) -> bool {
        self.is_node() && self.0 & IS_BRACKETED != 0
    }

    /// Only a compound term keeps brackets.
    #[inline(always)]
    pub fn bracketed(self, is_bracketed: bool) -> Self {
        if is_bracketed && self.is_node() && self.head().id() < RECORD {
            Self(self.0 | IS_BRACKETED)
        } else {
            self
        }
    }

    /// Tells one node from another, with or without its brackets.
    pub fn address(self) -> Option<u32> {
        self.is_node().then(|| self.high())
    }
}
