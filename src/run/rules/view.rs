//! What can be seen in one of the engine's configurations.

use std::sync::Arc;

use super::Stepper;
use super::coming::key_of;
use super::formula::Setter;
use crate::rules::view::{self, Weights, path_to_subject, subject, test_of};
use crate::rules::{End, Origin, Record, Term};
use crate::run::{About, Reach, Shown, StateView, Variable, View};
use crate::syntax::term::{NodeId, Span};
use crate::syntax::value::Value;

/// How many nodes a screen gets for each frame that it asks for.
pub const NODES_OF_A_FRAME: usize = 50;
/// How many nodes of a variable's value the State pane gets.
const NODES_OF_A_VALUE: usize = 400;

pub fn most_nodes(reach: Reach) -> Option<usize> {
    if let Reach::Frames(frames) = reach { Some(NODES_OF_A_FRAME * (frames + 4)) } else { None }
}

impl Stepper {
    /// The rules of the coming step from its conclusion up, or those that came nearest to applying.
    pub(super) fn way_in(&self) -> Vec<Record<'_>> {
        let coming = self.coming();
        match coming.outcome {
            Ok(_) => coming.chain(),
            Err(End::Final | End::Abrupt) => Vec::new(),
            Err(_) => {
                let attempts = Weights::default().chain(&coming.copy.search.failures());
                attempts.into_iter().filter(|attempt| attempt.clause().rule.is_some()).collect()
            }
        }
    }

    /// The node of the program that the coming step is about, with its rule.
    pub(super) fn place(&self) -> Option<(NodeId, Option<Record<'_>>)> {
        let coming = self.coming();
        let node = |term| coming.heap().origin(term).node();
        let marked = |rule: Record| rule.namesake().and_then(node).or_else(|| node(subject(rule)?));
        let ruled = self.way_in().into_iter().rev().find_map(|rule| Some((marked(rule)?, Some(rule))));
        let is_stuck = matches!(coming.outcome, Err(End::Stuck { .. })) && self.shared.about.has_steps;
        ruled.or_else(|| Some((node(coming.copy.term_and_state().0?).filter(|_| is_stuck)?, None)))
    }

    pub(super) fn value_named(&self, name: &str) -> Option<Value> {
        let (heap, variables) = self.now.variables();
        let value = heap.get(variables?, Term::name(heap.names.find(name)?, Origin::default()))?;
        Some(view::View::new(&self.shared.setup, &heap, None).value(value, None))
    }

    fn listed<T>(&self, each: impl Fn(&view::View, Term, Term) -> T) -> Vec<T> {
        let (heap, variables) = self.now.variables();
        let view = view::View::new(&self.shared.setup, &heap, None);
        let entries = variables.map(|map| view.entries(map)).unwrap_or_default();
        entries.into_iter().map(|(key, value)| each(&view, key, value)).collect()
    }
}

impl View for Stepper {
    fn about(&self) -> &Arc<About> {
        &self.shared.about
    }

    fn show(&self, reach: Reach, values: Option<usize>) -> Shown {
        // Only a screen marks the redex, and a trace need not search for it.
        let coming = matches!(reach, Reach::Frames(_)).then(|| self.coming());
        let here = coming.map_or(&self.now, |coming| &coming.copy);
        let chain = coming.map(|coming| coming.chain()).unwrap_or_default();
        let path = chain.first().zip(chain.last()).and_then(|(root, axiom)| path_to_subject(*root, *axiom));
        let mut setter =
            Setter::new(view::View::new(&self.shared.setup, here.heap(), most_nodes(reach)), values);
        let parts = setter.configuration(here.term(), path.as_deref());
        let term = here.term_and_state().0.map(|term| setter.view.term(term));
        let redex = setter.marked;
        Shown { formula: setter.finish()(parts), term, redex }
    }

    fn state(&self) -> StateView {
        StateView::of(self.listed(|view, key, value| (view.spell(key, None), view.spell(value, None))))
    }

    /// What `variables` make of the state alone, if they speak of that: locals in the term are no part of a result.
    fn result(&self) -> Vec<(String, Value)> {
        let each = |view: &view::View, key, value| (view.spell(key, None), view.value(value, None));
        let mut copy = self.now.clone();
        let state = copy.term_and_state().1.filter(|state| state.is_map());
        let Some(map) = state.and_then(|state| copy.variables_of(state)) else { return self.listed(each) };
        let view = view::View::new(&self.shared.setup, copy.heap(), None);
        view.entries(map).into_iter().map(|(key, value)| each(&view, key, value)).collect()
    }

    /// Without a `value` declaration, a rule file's JSON has the whole configuration instead.
    fn value(&self) -> Option<Value> {
        if let Some((heap, value)) = self.now.value() {
            return Some(view::View::new(&self.shared.setup, &heap, None).value(value, None));
        }
        let (view, whole) = (self.view(None), self.now.term());
        let is_a_value = !self.shared.about.has_free_forms && !whole.is_map() && !view.is_frame(whole);
        // An environment that is left at the end is no value either.
        is_a_value.then(|| view.value(whole, None)).filter(|value| !matches!(value, Value::Text(_)))
    }

    fn spans(&self) -> Option<(Span, Span)> {
        let ((node, rule), terms) = (self.place()?, &self.shared.setup.program.terms);
        let own = terms.span(node);
        let test = rule.and_then(test_of).and_then(|(test, _)| self.coming().heap().origin(test).node());
        let detail = test.map(|test| terms.span(test)).filter(|test| own.join(*test) == own);
        let statement =
            self.shared.outline().statement_around(node).filter(|around| around.join(own) == *around);
        let is_whole = !terms.is_expression(node);
        Some((statement.filter(|_| !is_whole).unwrap_or(own), detail.unwrap_or(own)))
    }

    fn variables(&self) -> Vec<Variable> {
        self.listed(|view, key, value| Variable {
            name: view.spell(key, Some(NODES_OF_A_VALUE)),
            value: view.value(value, Some(NODES_OF_A_VALUE)),
            key: key_of(view.heap, key),
            level: 0,
            declared_type: None,
            is_shadowed: false,
        })
    }

    fn names(&self) -> Vec<&str> {
        self.shared.names().iter().map(String::as_str).collect()
    }

    fn most_variables(&self) -> usize {
        // The keys may be locations or elements, which no name stands for.
        if self.shared.has_state() { self.shared.names().len() + 2 } else { 0 }
    }

    fn formal_state(&self, values: usize, ascii: bool) -> Vec<String> {
        let (view, whole) = (self.view(None), self.now.term());
        let line = match self.shared.lettered_state(&view, whole, ascii) {
            Some((map, letter)) if map.is_map() => {
                format!("{letter} = {}", Setter::new(view, Some(values)).state(Some(map)))
            }
            Some((state, letter)) => format!("{letter} = {}", view.spell(state, Some(NODES_OF_A_VALUE))),
            None => "This configuration has no part in the place of the state.".into(),
        };
        vec![line]
    }

    fn growth(&self) -> usize {
        let heap = self.now.heap();
        heap.size(self.now.term()).saturating_sub(4 * heap.size(self.shared.setup.term))
    }

    fn uses_streams(&self) -> bool {
        self.shared.uses_streams()
    }

    fn recent_output(&self) -> Vec<Value> {
        self.recent_output.0.iter().cloned().collect()
    }
}
