//! Whether a run ends in what `natural` gives. The two seldom have one shape: `⟨skip, σ⟩` is the end that `σ` means.

use super::runs::{Moment, Runs};
use crate::rules::grammar::{Alternative, FormId, Sorts};
use crate::rules::{Definition, End, Heap, Term};

/// `None` if there is no saying: a bound was met, or the result is nothing that a configuration holds, as a type is.
pub fn is_reached(
    runs: &Runs,
    definition: &Definition,
    heap: &Heap,
    result: Term,
    written: &[String],
) -> Option<bool> {
    let (wanted, held) = (pieces(result, heap, definition), held_sorts(definition));
    if wanted.iter().any(|piece| heap.sorts(*piece) & held == 0) {
        return None;
    }
    let has_finals = !definition.rules.procedures[definition.is_final as usize].clauses.is_empty();
    let agrees = |(end, moment): &(End, Moment)| {
        let (theirs, last) = (moment.at.heap(), moment.at.term());
        let holds_it = |found: Vec<Term>| {
            wanted.iter().all(|piece| found.iter().any(|other| heap.equal_in(*piece, theirs, *other)))
        };
        let means_it = || match end {
            // What was thrown may lie deep in what was left to do, and a state alone is no abrupt result.
            End::Abrupt => !result.is_map() && holds_it(subterms(last, theirs)),
            End::Stuck { .. } if has_finals => false,
            _ => result.head() != last.head() && holds_it(pieces(last, theirs, definition)),
        };
        moment.written == written && (heap.equal_in(result, theirs, last) || means_it())
    };
    if runs.ends.iter().any(agrees) { Some(true) } else { runs.is_complete.then_some(false) }
}

fn is_frame(form: FormId, definition: &Definition) -> bool {
    definition.grammar.form(form).results() & definition.program_sorts == 0
}

/// What is left of a term without the forms that only hold a configuration together.
fn pieces(term: Term, heap: &Heap, definition: &Definition) -> Vec<Term> {
    let (mut pieces, mut waiting) = (Vec::new(), vec![term]);
    while let Some(term) = waiting.pop() {
        match term.form().filter(|form| term.is_node() && is_frame(*form, definition)) {
            Some(_) => waiting.extend(heap.parts(term)),
            None => pieces.push(term),
        }
    }
    pieces
}

fn subterms(term: Term, heap: &Heap) -> Vec<Term> {
    let (mut all, mut next) = (vec![term], 0);
    while let Some(&term) = all.get(next) {
        all.extend(heap.parts(term).filter(|_| !term.is_map()));
        next += 1;
    }
    all
}

/// The sorts of the pieces of configurations.
fn held_sorts(definition: &Definition) -> Sorts {
    let grammar = &definition.grammar;
    let sorts =
        definition.step.map_or(0, |step| grammar.form(step).sorts_at(0) | grammar.form(step).results());
    grammar.reachable_through(sorts, |alternative| match alternative {
        Alternative::Form(form, _) => is_frame(*form, definition),
        other => matches!(other, Alternative::Sort(_)),
    })
}
