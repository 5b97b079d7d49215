//! Rules and equations as straight lines of operations on registers.

mod build;
mod clause;
mod flat;
mod index;
mod schedule;

pub use clause::{Compiler, Goal};
pub use flat::{Action, FLAT_WIDTH, Flat, MOST_INPUTS};
pub use index::{Candidate, Index};

use super::grammar::{FormId, SortId, Sorts};
use super::heap::{Head, Term};
use super::read::{Expr, ExprKind, Written};
use crate::syntax::term::BinaryOp;
use crate::syntax::value::Value;

pub type Register = u16;
pub type ClauseId = u32;
/// A function's or relation's is the number of its form.
pub type ProcedureId = u32;

/// What a premise keeps in the registers from its first.
pub mod premise {
    pub const RESULT: usize = 0;
    pub const STREAMS: usize = 1;
    pub const PROOF: usize = 2;
    pub const FRAME: usize = 3;
    pub const TAKEN: usize = 4;
    pub const WIDTH: usize = 5;
}

/// Each either holds or fails. A failure goes back to the last `Take` or `NextSplit`, or on to the next clause.
#[derive(Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum Op {
    Unpack {
        from: Register,
        head: Head,
        to: Register,
        count: u16,
    },
    Is {
        from: Register,
        head: Head,
    },
    Check {
        from: Register,
        sorts: Sorts,
    },
    Compare {
        op: BinaryOp,
        left: Register,
        right: Register,
    },
    Member {
        key: Register,
        map: Register,
        is_wanted: bool,
    },
    Load {
        to: Register,
        term: Term,
    },
    LoadLong {
        to: Register,
        value: Box<Value>,
    },
    /// `sorts` is 0 unless they are known beforehand.
    Build {
        to: Register,
        form: FormId,
        parts: Box<[Register]>,
        origin: Option<Register>,
        sorts: Sorts,
        is_bracketed: bool,
    },
    Lookup {
        to: Register,
        map: Register,
        key: Register,
        values: Sorts,
    },
    Update {
        to: Register,
        map: Register,
        key: Register,
        value: Register,
    },
    Remove {
        to: Register,
        map: Register,
        key: Register,
    },
    Arithmetic {
        to: Register,
        op: BinaryOp,
        left: Register,
        right: Register,
    },
    Fresh {
        to: Register,
        map: Register,
    },
    Pick {
        to: Register,
        map: Register,
    },
    Program {
        to: Register,
    },
    Rename {
        to: Register,
        name: Register,
        term: Register,
    },
    Plug {
        to: Register,
        context: Register,
        sorts: Sorts,
        inner: Register,
    },
    Split {
        to: Register,
        from: Register,
        sort: SortId,
    },
    /// Puts what stands in the hole in the register after the split's.
    NextSplit {
        split: Register,
    },
    FillSplit {
        to: Register,
        split: Register,
        inner: Register,
    },
    /// Puts the streams in the register after the value's.
    Read {
        to: Register,
        streams: Register,
    },
    Write {
        to: Register,
        from: Register,
        streams: Register,
    },
    Call {
        to: Register,
        procedure: ProcedureId,
        inputs: Box<[Register]>,
    },
    /// The last input is the streams.
    Prove {
        to: Register,
        procedure: ProcedureId,
        inputs: Box<[Register]>,
    },
    Take {
        to: Register,
    },
    Return {
        from: Register,
        streams: Register,
    },
}

#[derive(Clone, Debug, Default)]
pub struct RuleName {
    pub id: String,
    /// As people see it typeset.
    pub shown: String,
    pub meaning: String,
    /// Derivations leave it out, and show its premises in its place.
    pub is_quiet: bool,
    /// A step shows this metavariable's term after the name, and marks that in the source.
    pub after: Option<Expr>,
}

/// What an operation was made for.
#[derive(Clone, Debug)]
pub struct Purpose {
    /// The conclusion, premise or condition.
    pub line: Expr,
    pub part: Expr,
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub judgement: Expr,
    pub at: Register,
    /// The operation that takes its result.
    pub taken: usize,
    pub is_star: bool,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub ops: Box<[Op]>,
    /// For each operation, where its failure goes back to.
    pub retry: Box<[Option<u16>]>,
    pub purposes: Vec<Purpose>,
    pub width: usize,
    pub owner: ProcedureId,
    pub rule: Option<RuleName>,
    pub written: Written,
    /// The first operation after those that match the inputs.
    pub fitted: usize,
    /// In the order in which they are written.
    pub premises: Vec<Premise>,
    /// Where each metavariable, pattern and computed term is kept, and from which operation on.
    pub values: Vec<(Expr, Register, usize)>,
    /// The pieces of the program that it may be about, likeliest first.
    pub subjects: Vec<Register>,
    pub result: Register,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// It gives its first result alone.
    #[default]
    Function,
    Relation,
    Star(ProcedureId),
}

#[derive(Clone, Debug, Default)]
pub struct Procedure {
    pub role: Role,
    pub inputs: usize,
    pub width: usize,
    pub clauses: Vec<ClauseId>,
    pub index: Index,
    pub flat: Flat,
}

impl Clause {
    /// The register that holds this part of the rule before operation `at`.
    pub fn register_of(&self, expr: &Expr, at: usize) -> Option<Register> {
        self.values
            .iter()
            .find(|(known, _, from)| *from <= at && known.is_same(expr))
            .map(|(_, register, _)| *register)
    }
}
