//! The derivation of one of the engine's steps, and an edit in its place.

use std::sync::Arc;

use super::Stepper;
use super::claims::{Root, claims};
use super::coming::{Coming, Found, key_of};
use super::formula::Setter;
use super::view::most_nodes;
use crate::rules::view::{self, BRIEF, View, main_chain, path_to_subject, subject, test_of};
use crate::rules::{Record, Term};
use crate::run::step::listed;
use crate::run::{
    self, Change, Claim, Derivation, Halt, Here, Inference, Part, Reach, Schema, Step, Transfers, Window,
};
use crate::syntax::Source;
use crate::syntax::term::NodeId;
use crate::syntax::value::Value;

/// How many side premises and values of another map a screen is given.
const MOST_LISTED: usize = 6;

pub struct Derived<'a> {
    before: &'a Stepper,
    coming: &'a Coming,
    found: Found,
    inferences: Vec<view::Inference<'a>>,
    /// From the conclusion up. Never empty.
    chain: Vec<Record<'a>>,
    reach: Reach,
}

impl<'a> Derived<'a> {
    pub fn new(before: &'a Stepper) -> Result<Self, Halt> {
        let coming = before.coming();
        let (found, inferences) = (coming.outcome.map_err(|end| before.explained(end))?, coming.inferences());
        let chain = main_chain(&inferences, &before.shared.setup.definition);
        let chain = chain.into_iter().map(|index| inferences[index].record).collect();
        Ok(Self { before, coming, found, inferences, chain, reach: Reach::Whole })
    }

    pub fn within(self, reach: Reach) -> Self {
        Self { reach, ..self }
    }

    pub fn axiom(&self) -> Record<'a> {
        self.chain[self.chain.len() - 1]
    }

    fn view(&self, most: Option<usize>) -> View<'a> {
        View::new(&self.before.shared.setup, self.coming.heap(), most)
    }

    /// The state before and after. A last configuration may be only a state.
    fn states(&self) -> [Option<Term>; 2] {
        let (view, result) = (self.view(BRIEF), self.found.solution.result);
        let old = self.before.shared.state_in(&view, self.coming.copy.term());
        let is_only_a_state = |old| view.sort_name(old) == view.sort_name(result);
        [
            old,
            self.before.shared.state_in(&view, result).or(old.is_some_and(is_only_a_state).then_some(result)),
        ]
    }

    /// In which σ and σ′ stand for the two states. With no σ on the screen, there is no σ′ either.
    fn lettered(&self, most: Option<usize>, ascii: bool) -> View<'a> {
        let mut view = self.view(most);
        let Some((old, letter)) = self.before.shared.lettered_state(&view, self.coming.copy.term(), ascii)
        else {
            return view;
        };
        view.letters.push((old, letter.clone()));
        view.letters.extend(self.states()[1].map(|new| (new, letter + "′")));
        view
    }

    /// The part of the chain that is within reach, each with whether a gap follows it.
    fn shown(&self) -> Vec<(Record<'a>, bool)> {
        let innermost = if let Reach::Frames(frames) = self.reach { frames + 1 } else { usize::MAX };
        let first = self.chain.len().saturating_sub(innermost).max(1);
        let rest = self.chain[first..].iter().map(|record| (*record, false));
        std::iter::once((self.chain[0], first > 1)).chain(rest).collect()
    }

    fn chain_and_redex(&self, ascii: bool) -> (Vec<Inference>, Option<NodeId>) {
        let mut setter = Setter::new(self.lettered(most_nodes(self.reach), ascii), Some(MOST_LISTED));
        let (mut rows, mut redex) = (Vec::new(), None);
        for (record, follows_gap) in self.shown() {
            let next = self.chain.iter().skip_while(|other| other.term != record.term).nth(1);
            let beside = record.asked().into_iter().filter(|asked| {
                let proofs = record.proofs_of(asked.premise);
                let leads_on =
                    |proof: &Record| proof.is_quiet() || next.is_some_and(|next| next.term == proof.term);
                asked.premise.is_star || !proofs.iter().any(leads_on)
            });
            let mut side = |it: view::Asked| setter.judgement(it.relation, &it.inputs, it.result, None);
            let beside: Vec<Vec<Part>> = beside.take(MOST_LISTED).map(&mut side).collect();
            // The printer cuts a long term around its mark, and one node can be that in only one of the rows.
            let path = path_to_subject(record, self.axiom()).filter(|_| rows.is_empty());
            let path = path.map(|path| [vec![0], path].concat());
            let parts =
                setter.judgement(record.clause().owner, &record.inputs(), record.result(), path.as_deref());
            redex = redex.or(setter.marked);
            rows.push((self.before.shared.schema(record), parts, beside, follows_gap));
        }
        let formula = setter.finish();
        let inference = |(rule, parts, beside, follows_gap): (_, _, Vec<_>, _)| Inference {
            rule,
            judgement: formula(parts),
            side_premises: beside.into_iter().map(&formula).collect(),
            follows_gap,
        };
        (rows.into_iter().map(inference).collect(), redex)
    }

    fn next(&self) -> Stepper {
        let (copy, solution) = (&self.coming.copy, self.found.solution);
        let read = copy.search.transfers(solution.streams).0;
        self.before.after(copy.moved_to(solution.result, read), self.transfers().wrote, self.found.choice)
    }

    pub fn into_step(self) -> (Step, Stepper) {
        let (view, axiom, heap) = (self.view(BRIEF), self.axiom(), self.coming.heap());
        let about = subject(axiom).or(axiom.inputs().first().copied());
        let subject = match test_of(axiom) {
            Some((test, Some(value))) => {
                format!("{} is {}", view.spell(test, BRIEF), view.spell(value, BRIEF))
            }
            _ => about.map(|term| view.spell(term, BRIEF)).unwrap_or_default(),
        };
        let (differences, transfers) = (self.coming.differences(), self.transfers());
        let change = |&(key, _, new): &(Term, _, Option<Term>)| match new {
            Some(new) => format!("{} ↦ {}", view.spell(key, BRIEF), view.spell(new, BRIEF)),
            None => format!("{} ends", view.spell(key, BRIEF)),
        };
        let written =
            transfers.wrote.iter().map(|it| format!("out {}", it.abridged(view.setup.program.language)));
        let effect = listed(differences.iter().map(change).chain(written), ", ");
        let given = differences.iter().filter(|(.., new)| new.is_some()).map(|(key, old, _)| Change {
            key: key_of(heap, *key),
            old: old.map_or(Value::Unbound, |old| view.value(old, BRIEF)),
        });
        let span = run::View::spans(self.before).map(|(_, detail)| detail);
        let rule = self.before.shared.schema(axiom);
        (
            Step {
                rule,
                subject,
                effect,
                span,
                changes: given.collect(),
                transfers,
                choice: self.found.choice,
            },
            self.next(),
        )
    }

    /// `σ′ = σ[x ↦ 1]`, if the state changes.
    fn new_state(&self, view: &View) -> Option<String> {
        let ([Some(old), Some(new)], mut found) = (self.states(), Vec::new()) else { return None };
        if !old.is_map() {
            let letter = view.letter_of(new).filter(|_| !view.heap.equal(old, new))?;
            return Some(format!("{letter} = {}", view.spell(new, BRIEF)));
        }
        view.heap.differences(old, new, &mut found);
        let key = |key: &Term| view.spell(*key, BRIEF);
        let given = found
            .iter()
            .filter_map(|(own, _, new)| Some(format!("{} ↦ {}", key(own), view.spell((*new)?, BRIEF))));
        let given =
            Some(listed(given, ", ")).filter(|given| !given.is_empty()).map(|given| format!("[{given}]"));
        let removed =
            found.iter().filter(|(.., new)| new.is_none()).map(|(own, ..)| format!(" \\ {}", key(own)));
        let (old, new) = (view.letter_of(old)?, view.letter_of(new)?);
        (old != new).then(|| format!("{new} = {old}{}{}", given.unwrap_or_default(), listed(removed, "")))
    }
}

impl Derivation for Derived<'_> {
    fn rules(&self) -> Vec<Arc<Schema>> {
        self.inferences.iter().map(|inference| self.before.shared.schema(inference.record)).collect()
    }

    fn meaning(&self) -> String {
        self.before.shared.schema(self.axiom()).meaning.clone()
    }

    fn transfers(&self) -> Transfers {
        let (read, written) = self.coming.copy.search.transfers(self.found.solution.streams);
        let (input, view) = (&self.before.outside.input, self.view(None));
        Transfers {
            read: (self.before.now.read..read).filter_map(|index| input.get(index).cloned()).collect(),
            wrote: written.into_iter().map(|term| view.value(term, None)).collect(),
        }
    }

    fn claims(&self) -> Vec<Claim> {
        let window = Window { levels: u64::MAX, judgements: usize::MAX, values: None, can_expand: false };
        let root = Root { attempt: Some(self.chain[0]), asked: None, depth: 0, key: 0, halts: false };
        claims(&self.before.shared, &self.before.outside, &self.coming.copy.search, root, window).0
    }

    fn chain(&self, ascii: bool) -> Vec<Inference> {
        self.chain_and_redex(ascii).0
    }

    fn redex(&self) -> Option<NodeId> {
        self.chain_and_redex(false).1
    }

    fn conditions(&self, _: &Source, ascii: bool) -> Vec<String> {
        let mut view = self.lettered(BRIEF, ascii);
        let mut lines: Vec<String> = Vec::new();
        for line in self.shown().into_iter().rev().flat_map(|(record, _)| view.conditions(record)) {
            lines.extend((!lines.contains(&line)).then_some(line));
        }
        lines.extend(self.new_state(&view));
        lines
    }

    fn into_next(self: Box<Self>) -> Here {
        Box::new(self.next())
    }
}
