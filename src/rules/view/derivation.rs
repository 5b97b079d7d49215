//! A recorded derivation as a list, and the piece of the program that it is about.

use crate::rules::compile::Op;
use crate::rules::grammar::{FormId, Kind, Signature, only};
use crate::rules::{Clause, Definition, Heap, Record, Term};

/// How many nodes are looked through for a step's subject.
const MOST_SEARCHED: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Inference<'a> {
    pub record: Record<'a>,
    pub parent: Option<usize>,
}

/// Conclusion first, and then each premise's, as written. A quiet rule gives way to its premises.
pub fn inferences(root: Record<'_>) -> Vec<Inference<'_>> {
    let (mut listed, mut waiting) = (Vec::new(), vec![Inference { record: root, parent: None }]);
    while let Some(inference) = waiting.pop() {
        // A derivation has one conclusion, so a quiet rule gives way there only to a single premise.
        let is_shown =
            !inference.record.is_quiet() || listed.is_empty() && inference.record.premises().len() != 1;
        let parent = if is_shown { Some(listed.len()) } else { inference.parent };
        listed.extend(is_shown.then_some(inference));
        waiting
            .extend(inference.record.premises().into_iter().rev().map(|record| Inference { record, parent }));
    }
    listed
}

/// Whether the relation is the `step`, or like it leads from a term to another of its sort.
fn is_a_step(relation: FormId, definition: &Definition) -> bool {
    let (form, tables) = (definition.grammar.form(relation), &definition.grammar.tables);
    let leads_on = |signature: &Signature| {
        let mut inputs = signature.places[..signature.places.len() - 1].iter();
        inputs.any(|input| tables.includes(signature.result, *input) && tables.only_maps & only(*input) == 0)
    };
    Some(relation) == definition.step || form.kind == Kind::Relation && form.signatures.iter().any(leads_on)
}

/// `None` for a rule that is itself no step.
pub fn has_a_step_as_premise(rule: &Clause, definition: &Definition) -> Option<bool> {
    let mut premises = rule.premises.iter().filter_map(|premise| premise.judgement.form());
    is_a_step(rule.owner, definition).then(|| premises.any(|(form, _)| is_a_step(form, definition)))
}

/// The inferences from the conclusion up to the one that does the work: each premise on the way is itself a step.
pub fn main_chain(inferences: &[Inference], definition: &Definition) -> Vec<usize> {
    let mut chain = vec![0];
    for (index, inference) in inferences.iter().enumerate() {
        let has_a_path =
            |parent: usize| inferences[parent].record.clause().premises.iter().any(|premise| premise.is_star);
        if inference.parent == chain.last().copied()
            && !inference.parent.is_some_and(has_a_path)
            && is_a_step(inference.record.clause().owner, definition)
        {
            chain.push(index);
        }
    }
    chain
}

/// The piece of the program that a rule was applied to, if it has one with a place in the source.
pub fn subject(record: Record) -> Option<Term> {
    let candidates = record.clause().subjects.iter().map(|register| record.register(*register));
    candidates.clone().find(|term| record.heap.origin(*term).node().is_some()).or(candidates.clone().next())
}

/// The places that lead from a configuration to the subject of its step. Where a term stands twice, the split that
/// the rule made, or else the part that the step changes, tells which is meant.
pub fn path_to_subject(root: Record, axiom: Record) -> Option<Vec<usize>> {
    let (heap, wanted) = (root.heap, subject(axiom)?);
    let (mut before, mut after, mut path) = (root.register(0), root.result()?, Vec::new());
    let split = root
        .clause()
        .ops
        .iter()
        .find_map(|op| if let Op::Split { to, from, .. } = op { Some((*to, *from)) } else { None });
    if let Some((split, from)) = split.filter(|_| root.term == axiom.term) {
        let (mut path, inner) = (find(heap, before, root.register(from))?, root.register(split + 1));
        path.extend(heap.path_of_split(root.register(split)));
        path.extend(find(heap, inner, wanted).unwrap_or_default());
        return Some(path);
    }
    let mut outer = vec![before];
    while before != wanted && before.form().is_some() && before.head() == after.head() {
        let pairs = heap.parts(before).zip(heap.parts(after)).enumerate();
        let mut changed = pairs.filter(|(_, (old, new))| old != new && !old.is_map());
        let (Some((place, parts)), None) = (changed.next(), changed.next()) else { break };
        (before, after) = parts;
        path.push(place);
        outer.push(before);
    }
    let nearest = outer.iter().enumerate().rev().take(4).chain(outer.iter().enumerate().take(1));
    nearest.into_iter().find_map(|(depth, term)| Some([&path[..depth], &find(heap, *term, wanted)?].concat()))
}

/// The path to the first place at which this very term stands.
fn find(heap: &Heap, root: Term, wanted: Term) -> Option<Vec<usize>> {
    let (mut path, mut waiting) = (Vec::new(), vec![(root, 0, 0)]);
    for _ in 0..MOST_SEARCHED {
        let (term, depth, place) = waiting.pop()?;
        path.truncate(depth);
        path.push(place);
        if term == wanted {
            return Some(path.split_off(1));
        }
        let parts = heap.parts(term).enumerate().rev().filter(|_| term.form().is_some());
        waiting.extend(parts.map(|(place, part)| (part, depth + 1, place)));
    }
    None
}
