//! Splits a tree into named subtrees, each of which fits the page.

use super::names::Names;
use super::phrase::{Phrase, Role};
use super::shape::{Figure, Inference, Placing, Room};
use crate::render::proof::Proof;
use crate::run::{Claim, Part};
use crate::syntax::text::numbered;

const MOST_LEVELS: usize = 10;
/// More premises than this are shown as T₁ ⋯ T₉.
const MOST_PREMISES: usize = 6;
/// What a line needs for brackets, an arrow and the name of a rule.
const FRAME: usize = 24;
/// How much of that a side condition can have.
const SPARE: usize = 10;
const LEAST_TERM_ROOM: usize = 20;
const NAMED_STATE: usize = 4;
const VALUE_ROOM: usize = 10;

/// A judgement, and what stands over it besides its premises.
struct Node {
    conclusion: Phrase,
    /// The rule's name, which is one token, and then its side conditions.
    label: Phrase,
    note: Option<Phrase>,
}

/// The root's piece comes first, and has no name.
pub fn split(proof: &Proof, names: &mut Names, room: Room) -> Vec<(Option<Phrase>, Figure)> {
    let nodes = word(proof, names, room);
    let is_apart = choose_cuts(proof, &nodes, room);
    let mut builder = Builder { proof, nodes, is_apart, roots: Vec::new() };
    builder.roots.extend((!proof.claims.is_empty()).then_some(0));
    let mut pieces = Vec::new();
    while let Some(&root) = builder.roots.get(pieces.len()) {
        let figure = builder.figure(root);
        pieces.push(((root > 0).then(|| piece_name(pieces.len())), figure));
    }
    pieces
}

fn piece_name(number: usize) -> Phrase {
    Phrase::of(Role::Letter, numbered("T", number))
}

/// Words every judgement so that it fits a line.
fn word(proof: &Proof, names: &mut Names, room: Room) -> Vec<Node> {
    let parts = || proof.claims.iter().map(|claim| claim.judgement.parts.iter());
    let most =
        |is_it: fn(&&Part) -> bool| parts().map(|parts| parts.filter(is_it).count()).max().unwrap_or(0);
    let terms_in_line = most(|part| part.term().is_some()).max(if proof.step.is_some() { 2 } else { 1 });
    let states_in_line = most(|part| part.state().is_some()).max(2);
    let free = room.width - FRAME;
    let results = proof.claims.iter().filter_map(|claim| Some(&*claim.after.as_ref()?.state));
    let states = parts().flatten().filter_map(Part::state).chain(results);
    let widest = || states.map(|state| Phrase::state(state).width(room.ascii)).max().unwrap_or(0);
    let state_room = if names.names_all() { NAMED_STATE } else { widest().min(free / (states_in_line + 1)) };
    let term_room = free.saturating_sub(states_in_line * state_room) / terms_in_line;
    for Claim { judgement, conditions, .. } in proof.claims.iter().rev() {
        let terms = &judgement.terms;
        judgement.parts.iter().filter_map(Part::term).for_each(|term| names.find_bodies(terms, term));
        let mut beside = 0;
        for part in conditions.iter().flat_map(|condition| &condition.parts) {
            beside += match part {
                Part::Term(term) => names.limit(terms, *term, free / 2),
                Part::State(_) => state_room,
                _ => part.text(judgement.printer()).chars().count(),
            };
        }
        let room = term_room.saturating_sub(beside.saturating_sub(SPARE) / terms_in_line);
        for term in judgement.parts.iter().rev().filter_map(Part::term) {
            names.limit(terms, term, room.max(term_room.min(LEAST_TERM_ROOM)));
        }
    }
    // In the order of the run, so that σ₁ comes about before σ₂.
    let mut waiting = vec![(0, false)];
    while let Some((index, is_done)) = waiting.pop() {
        let Some(claim) = proof.claims.get(index) else { break };
        let (given, result) = claim.judgement.sides();
        for state in if is_done { result } else { given }.iter().filter_map(Part::state) {
            names.state(&claim.judgement.terms, state, state_room);
        }
        if !is_done {
            waiting.push((index, true));
            waiting.extend(claim.premises.iter().rev().map(|premise| (*premise, false)));
        }
    }
    proof.claims.iter().map(|claim| node(claim, names, state_room, room)).collect()
}

fn node(claim: &Claim, names: &mut Names, state_room: usize, room: Room) -> Node {
    let conclusion = names.formula(&claim.judgement, state_room, VALUE_ROOM);
    let mut label = Phrase::of(Role::Prose, claim.rule.as_ref().map_or("?", |rule| rule.spelled(room.ascii)));
    let conditions = claim.conditions.iter().map(|it| names.formula(it, state_room, VALUE_ROOM));
    if let Some(conditions) = conditions.reduce(|list, next| list + ", " + next) {
        label = label + Phrase::of(Role::Prose, " if ");
        let left = room.width.saturating_sub(conclusion.width(room.ascii) + 1 + label.width(room.ascii));
        label = label + names.conditions(&claim.judgement.terms, conditions, left.max(SPARE));
    }
    let note = match (claim.is_cut, claim.fails) {
        (true, _) => Some(Phrase::of(Role::Symbols, "⋮")),
        (_, true) => Some(Phrase::of(Role::Prose, "(the run stops here)")),
        _ => None,
    };
    Node { conclusion, label, note }
}

/// From the axioms down, sets apart the largest premise of whatever does not fit.
fn choose_cuts(proof: &Proof, nodes: &[Node], room: Room) -> Vec<bool> {
    let name = Placing::leaf(piece_name(nodes.len()).width(room.ascii));
    let mut placings = vec![name; nodes.len()];
    let mut is_apart = vec![false; nodes.len()];
    for (index, (claim, node)) in proof.claims.iter().zip(nodes).enumerate().rev() {
        if claim.premises.len() > MOST_PREMISES {
            claim.premises.iter().for_each(|premise| (is_apart[*premise], placings[*premise]) = (true, name));
        }
        loop {
            let note = node.note.iter().map(|note| Placing::leaf(note.width(room.ascii)));
            let shown = claim.premises.iter().take(MOST_PREMISES);
            let spanned = |it: Placing| {
                if room.has_long_bars { Placing { conclusion: (0, it.width), ..it } } else { it }
            };
            let above: Vec<_> = shown.map(|premise| spanned(placings[*premise])).chain(note).collect();
            let placing =
                Placing::under(&above, node.conclusion.width(room.ascii), node.label.width(room.ascii));
            placings[index] = placing;
            let is_wide = placing.width > room.width;
            let size =
                |premise: &usize| if is_wide { placings[*premise].width } else { placings[*premise].levels };
            let largest =
                claim.premises.iter().copied().filter(|premise| !is_apart[*premise]).max_by_key(size);
            let Some(largest) = largest.filter(|_| is_wide || placing.levels > MOST_LEVELS) else { break };
            (is_apart[largest], placings[largest]) = (true, name);
        }
    }
    is_apart
}

struct Builder<'a> {
    proof: &'a Proof,
    nodes: Vec<Node>,
    is_apart: Vec<bool>,
    /// Of each piece that has been named.
    roots: Vec<usize>,
}

impl Builder<'_> {
    /// Recurses no deeper than `MOST_LEVELS`.
    fn figure(&mut self, index: usize) -> Figure {
        let mut premises = Vec::new();
        for &premise in &self.proof.claims[index].premises {
            premises.push(if self.is_apart[premise] {
                self.roots.push(premise);
                Figure::Leaf(piece_name(self.roots.len() - 1))
            } else {
                self.figure(premise)
            });
        }
        if premises.len() > MOST_PREMISES {
            premises.splice(1..premises.len() - 1, [Figure::Leaf(Phrase::of(Role::Symbols, "⋯"))]);
        }
        let node = &mut self.nodes[index];
        premises.extend(node.note.take().map(Figure::Leaf));
        Figure::Inference(Inference {
            premises,
            conclusion: node.conclusion.clone(),
            label: node.label.clone(),
        })
    }
}
