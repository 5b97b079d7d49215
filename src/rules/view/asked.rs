//! What a rule asked for and did, read off its record.

use crate::rules::compile::{Op, Premise};
use crate::rules::grammar::{FormId, Kind};
use crate::rules::{Record, Term};

/// A premise that was reached, with the actual terms.
pub struct Asked<'a> {
    pub premise: &'a Premise,
    pub relation: FormId,
    pub inputs: Vec<Term>,
    /// `None` if it has no derivation.
    pub result: Option<Term>,
}

impl<'a> Record<'a> {
    /// Those of its goal, without the streams.
    pub fn inputs(self) -> Vec<Term> {
        let count = self.rules.procedures[self.clause().owner as usize].inputs;
        self.goal().into_iter().take(count).collect()
    }

    /// As written.
    pub fn asked(self) -> Vec<Asked<'a>> {
        let clause = self.clause();
        let asked = |premise: &'a Premise| {
            clause.ops[..self.at()].iter().find_map(|op| match op {
                Op::Prove { to, procedure, inputs } if *to == premise.at => Some(Asked {
                    premise,
                    relation: *procedure,
                    inputs: inputs[..inputs.len() - 1].iter().map(|input| self.register(*input)).collect(),
                    result: (premise.taken < self.at()).then(|| self.register(premise.at)),
                }),
                _ => None,
            })
        };
        clause.premises.iter().filter_map(asked).collect()
    }

    /// Each map that it updated, with the key and the value.
    pub fn updates(self) -> impl Iterator<Item = (Term, Term, Term)> {
        let updates = self.clause().ops[..self.at()].iter().filter_map(move |op| {
            let Op::Update { map, key, value, .. } = op else { return None };
            Some((self.register(*map), self.register(*key), self.register(*value)))
        });
        updates.filter(|(map, ..)| map.is_map())
    }
}

/// The one part of a compound statement that a rule's conditions look at, and what a function made of it.
pub fn test_of(record: Record) -> Option<(Term, Option<Term>)> {
    let (heap, whole, written) = (record.heap, super::subject(record)?, &record.clause().written);
    let is_alike = |part: &Term| heap.sorts(*part) & heap.sorts(whole) != 0;
    whole.form().and(heap.parts(whole).find(is_alike))?;
    let calls =
        written.conditions.iter().flat_map(|line| line.all()).filter(|it| it.role() == Some(Kind::Function));
    let mut tests = calls.filter_map(|call| {
        let mut values = call.parts.iter().filter_map(|part| record.value_of(part));
        // A map in a statement, such as a block's locals, is looked at too, but is no test.
        let is_a_test = |value: &Term| !is_alike(value) && !value.is_map();
        let test = values.find(|value| is_a_test(value) && heap.parts(whole).any(|part| part == *value))?;
        Some((test, record.value_of(call)))
    });
    tests.next().filter(|_| tests.next().is_none())
}
