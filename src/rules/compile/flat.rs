//! A procedure's clauses as one list of instructions, for a goal that has at most one derivation.
//!
//! Nothing needs to be tried again then, so each instruction knows beforehand where its failure leads.

use super::{Candidate, Clause, Op, ProcedureId, Register, Role};
use crate::rules::grammar::{FormId, Sorts};
use crate::rules::heap::Head;

/// The most registers of a procedure that is flattened. A power of two, so that an index needs no check.
pub const FLAT_WIDTH: usize = 32;
pub const MOST_INPUTS: usize = 4;
const MOST_INSTRUCTIONS: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub struct Flat {
    pub code: Box<[Instruction]>,
    /// Where each list of the index starts. Empty for a procedure that is not flattened.
    pub entries: Box<[u32]>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub action: Action,
    pub on_failure: u32,
}

/// The commonest operations in a form that needs no second look.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Action {
    Is {
        from: u8,
        head: Head,
    },
    UnpackPair {
        from: u8,
        to: u8,
        head: Head,
    },
    Check {
        from: u8,
        sorts: Sorts,
    },
    BuildPair {
        to: u8,
        parts: [u8; 2],
        origin: Option<u8>,
        is_bracketed: bool,
        form: FormId,
        sorts: Sorts,
    },
    /// Of a function or a premise, which leaves its streams in the register after its result's.
    Ask {
        to: u8,
        is_premise: bool,
        inputs: [u8; MOST_INPUTS],
        procedure: ProcedureId,
    },
    Give {
        from: u8,
    },
    Conclude {
        from: u8,
        streams: u8,
    },
    /// No clause is left.
    End,
    GiveUp,
    Other(Op),
}

fn action(op: &Op, role: Role) -> Action {
    let small = |register: &Register| *register as u8;
    let ask = |to, procedure: &ProcedureId, given: &[Register], is_premise| {
        let inputs = std::array::from_fn(|index| given.get(index).map_or(0, small));
        let ask = Action::Ask { to: small(to), is_premise, inputs, procedure: *procedure };
        if given.len() <= MOST_INPUTS { ask } else { Action::GiveUp }
    };
    match op {
        Op::Is { from, head } => Action::Is { from: small(from), head: *head },
        Op::Unpack { from, head, to, count: 2 } => {
            Action::UnpackPair { from: small(from), to: small(to), head: *head }
        }
        Op::Check { from, sorts } => Action::Check { from: small(from), sorts: *sorts },
        Op::Build { to, form, parts, origin, sorts: sorts @ 1.., is_bracketed } if parts.len() == 2 => {
            Action::BuildPair {
                to: small(to),
                parts: [small(&parts[0]), small(&parts[1])],
                origin: origin.as_ref().map(small),
                is_bracketed: *is_bracketed,
                form: *form,
                sorts: *sorts,
            }
        }
        Op::Call { to, procedure, inputs } => ask(to, procedure, inputs, false),
        Op::Prove { to, procedure, inputs } => ask(to, procedure, inputs, true),
        Op::Return { from, .. } if role == Role::Function => Action::Give { from: small(from) },
        Op::Return { from, streams } => Action::Conclude { from: small(from), streams: small(streams) },
        // It may have to wait.
        Op::Read { .. } => Action::GiveUp,
        _ => Action::Other(op.clone()),
    }
}

impl Flat {
    pub fn new(lists: &[Box<[Candidate]>], clauses: &[Clause], role: Role, width: usize) -> Self {
        let size: usize = lists.iter().flatten().map(|it| clauses[it.clause as usize].ops.len()).sum();
        if width > FLAT_WIDTH || size > MOST_INSTRUCTIONS {
            return Self::default();
        }
        let mut code = Vec::new();
        let entries = lists.iter().map(|list| add_list(&mut code, list, clauses, role)).collect();
        Self { code: code.into(), entries }
    }
}

/// What a clause shares with the one before it is left out, as that one has done it.
fn add_list(code: &mut Vec<Instruction>, list: &[Candidate], clauses: &[Clause], role: Role) -> u32 {
    // A premise has its one result as soon as it is asked.
    let own =
        |it: &Candidate| clauses[it.clause as usize].ops.iter().filter(|op| !matches!(op, Op::Take { .. }));
    let (bodies, entry): (Vec<Vec<&Op>>, _) = (list.iter().map(|it| own(it).collect()).collect(), code.len());
    // For each clause, how much it shares and where the rest begins.
    let (mut starts, mut end) = (Vec::new(), entry);
    for (index, body) in bodies.iter().enumerate() {
        let pairs = body.iter().zip(index.checked_sub(1).map_or(&[][..], |before| &bodies[before]));
        let shared = pairs
            .take_while(|(one, other)| one == other && !matches!(one, Op::Split { .. } | Op::Return { .. }));
        let shared = shared.count();
        starts.push((shared, end));
        end += body.len() - shared;
    }
    for (index, body) in bodies.iter().enumerate() {
        let mut last_split = None;
        for (at, op) in body.iter().enumerate().skip(starts[index].0) {
            let next = || {
                starts[index + 1..].iter().find(|(shared, _)| *shared <= at).map_or(end, |(_, start)| *start)
            };
            code.push(Instruction {
                action: action(op, role),
                on_failure: last_split.unwrap_or_else(next) as u32,
            });
            last_split = matches!(op, Op::NextSplit { .. }).then(|| code.len() - 1).or(last_split);
        }
    }
    code.push(Instruction { action: Action::End, on_failure: 0 });
    entry as u32
}
