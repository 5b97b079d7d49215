//! The usual goal, which has one short derivation or none, solved on the processor's own stack.

use super::World;
use crate::rules::compile::{Action, FLAT_WIDTH, MOST_INPUTS, ProcedureId};
use crate::rules::heap::{Origin, Term};

/// On terms, such as splitting and substituting. Frames look at the limits, and this does not.
const MOST_WORK: u64 = 500;

pub enum Quickly {
    /// The result, and for a relation the streams.
    Gives(Term, Term),
    Fails,
    /// It needs more than its fuel, has several derivations, or has met a limit.
    GivesUp,
}

fn slot(register: u8) -> usize {
    usize::from(register) % FLAT_WIDTH
}

impl World<'_> {
    /// Every rule is tried, so a result is the only one.
    pub(in crate::rules) fn quickly(
        &mut self,
        procedure: ProcedureId,
        inputs: [Term; MOST_INPUTS],
    ) -> Quickly {
        let procedure = &self.rules.procedures[procedure as usize];
        let mut registers = [Term::NOTHING; FLAT_WIDTH];
        registers[..MOST_INPUTS].copy_from_slice(&inputs);
        let entry = procedure.flat.entries.get(procedure.index.find(&inputs, self.heap));
        let (Some(&entry), Some(fuel)) = (entry, self.fuel.checked_sub(1)) else { return Quickly::GivesUp };
        self.fuel = fuel;
        let (code, mut at, mut found) = (&*procedure.flat.code, entry as usize, Quickly::Fails);
        loop {
            let instruction = &code[at];
            let holds = match instruction.action {
                Action::Is { from, head } => registers[slot(from)].head() == head,
                Action::UnpackPair { from, to, head } => {
                    let term = registers[slot(from)];
                    term.head() == head && {
                        [registers[slot(to)], registers[slot(to.wrapping_add(1))]] = self.heap.pair(term);
                        true
                    }
                }
                Action::Check { from, sorts } => self.heap.sorts(registers[slot(from)]) & sorts != 0,
                Action::BuildPair { to, parts: [one, two], origin, is_bracketed, form, sorts } => {
                    let origin = origin.map_or(Origin::default(), |it| self.heap.origin(registers[slot(it)]));
                    let parts = [registers[slot(one)], registers[slot(two)]];
                    let Some(built) = self.heap.build_as(form, &parts, origin, sorts) else {
                        return Quickly::GivesUp;
                    };
                    registers[slot(to)] = built.bracketed(is_bracketed);
                    true
                }
                Action::Ask { to, is_premise, inputs: [one, two, three, four], procedure } => {
                    let at = |input| registers[slot(input)];
                    match self.quickly(procedure, [at(one), at(two), at(three), at(four)]) {
                        Quickly::Gives(result, streams) => {
                            registers[slot(to.wrapping_add(is_premise.into()))] = streams;
                            registers[slot(to)] = result;
                            true
                        }
                        Quickly::Fails => false,
                        Quickly::GivesUp => return Quickly::GivesUp,
                    }
                }
                Action::Give { from } => return Quickly::Gives(registers[slot(from)], Term::NOTHING),
                Action::Conclude { from, streams } if matches!(found, Quickly::Fails) => {
                    found = Quickly::Gives(registers[slot(from)], registers[slot(streams)]);
                    false
                }
                Action::End => return found,
                Action::Conclude { .. } | Action::GiveUp => return Quickly::GivesUp,
                Action::Other(ref op) => {
                    let holds = self.perform(op, &mut registers) == Some(true);
                    // Splits can multiply with no goal being set.
                    if self.heap.excess.is_some() || self.heap.work > MOST_WORK {
                        return Quickly::GivesUp;
                    }
                    holds
                }
            };
            at = if holds { at + 1 } else { instruction.on_failure as usize };
        }
    }
}
