//! Configurations and judgements, taken apart into the parts of a formula.

use std::rc::Rc;

use crate::rules::view::View;
use crate::rules::{FormId, Term, placed};
use crate::run::{Formula, Part, StateView};
use crate::syntax::term::{Node, NodeId, Span};

/// A frame inside so many others is shown as a term.
const MOST_FRAMES: usize = 3;
/// How many nodes a value in a state gets on a screen.
const NODES_OF_A_VALUE: usize = 24;

pub struct Setter<'a> {
    pub view: View<'a>,
    /// As for [`crate::run::View::show`].
    values: Option<usize>,
    /// The node at the end of the last path that was given.
    pub marked: Option<NodeId>,
}

impl<'a> Setter<'a> {
    pub fn new(view: View<'a>, values: Option<usize>) -> Self {
        Self { view, values, marked: None }
    }

    /// Turns lists of parts into formulas, all with the terms that have been set so far.
    pub fn finish(self) -> impl Fn(Vec<Part>) -> Formula {
        let (terms, spelling) = (Rc::new(self.view.terms), self.view.setup.program.language);
        move |parts| Formula { terms: Rc::clone(&terms), spelling, parts }
    }

    pub fn state(&self, map: Option<Term>) -> StateView {
        let budget = self.values.map(|_| NODES_OF_A_VALUE);
        let entries = map.filter(|map| map.is_map()).map(|map| self.view.entries(map)).unwrap_or_default();
        let shown = entries.iter().take(self.values.unwrap_or(usize::MAX));
        let spell =
            |(key, value): &(Term, Term)| (self.view.spell(*key, budget), self.view.spell(*value, budget));
        let bindings: Vec<_> = shown.map(spell).collect();
        StateView { has_more_bindings: bindings.len() < entries.len(), ..StateView::of(bindings) }
    }

    /// `path` leads to a term that gets a node of its own.
    pub fn configuration(&mut self, term: Term, path: Option<&[usize]>) -> Vec<Part> {
        self.apart(term, path, 0).unwrap_or_else(|| vec![Part::Term(self.node(term, path))])
    }

    /// With `?` for a result that there is none of. `path` starts with the number of an input.
    pub fn judgement(
        &mut self,
        relation: FormId,
        inputs: &[Term],
        result: Option<Term>,
        path: Option<&[usize]>,
    ) -> Vec<Part> {
        let places: Vec<Option<Term>> = inputs.iter().copied().map(Some).chain([result]).collect();
        self.form(relation, &places, path, 0)
    }

    fn node(&mut self, term: Term, path: Option<&[usize]>) -> NodeId {
        let Some(path) = path else { return self.view.term(term) };
        let (whole, marked) = self.view.along(term, path, None);
        self.marked = Some(marked);
        whole
    }

    /// `None` for a term that stays whole.
    pub fn apart(&mut self, term: Term, path: Option<&[usize]>, frames: usize) -> Option<Vec<Part>> {
        let heap = self.view.heap;
        if let Some(letter) = self.view.letter_of(term) {
            return Some(vec![Part::symbols(letter.to_owned())]);
        } else if term.is_map() {
            return Some(vec![Part::State(Rc::new(self.state(Some(term))))]);
        }
        let form = term.form().filter(|_| self.view.is_frame(term) && path != Some(&[]))?;
        // One with an open end might need brackets in another.
        let stands_clear = frames == 0 || heap.grammar().form(form).is_closed() && frames < MOST_FRAMES;
        let places: Vec<Option<Term>> = heap.parts(term).map(Some).collect();
        stands_clear.then(|| self.form(form, &places, path, frames + 1))
    }

    /// `frames` is 0 for a judgement.
    fn form(
        &mut self,
        form: FormId,
        places: &[Option<Term>],
        path: Option<&[usize]>,
        frames: usize,
    ) -> Vec<Part> {
        let grammar = self.view.heap.grammar();
        let (mut apart, mut nodes) = (Vec::new(), Vec::new());
        for (place, term) in places.iter().enumerate() {
            let path = path.and_then(|path| path.strip_prefix(&[place]));
            let parts = term.map_or(Some(vec![Part::symbols("?")]), |term| self.apart(term, path, frames));
            let node = term.filter(|_| parts.is_none()).map(|term| self.node(term, path));
            nodes.push((node.unwrap_or_else(|| self.view.terms.add(Node::Empty, Span::default())), false));
            apart.push(parts);
        }
        let whole = placed(grammar, &mut self.view.terms, form, &nodes, Span::default());
        let mut places = apart.into_iter().zip(self.view.terms[whole].children());

        let items = &grammar.form(form).shape.items;
        let arrow = items.len().checked_sub(2).filter(|&at| {
            frames == 0 && items[at].token.is_some() && items[at].is_spaced && items[at + 1].token.is_none()
        });
        let mut parts = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if item.is_spaced && arrow.is_none_or(|arrow| index < arrow) {
                Part::add_symbols(&mut parts, " ");
            }
            match &item.token {
                Some(token) if arrow == Some(index) => parts.push(Part::Arrow(token.clone().into())),
                Some(token) => Part::add_symbols(&mut parts, token),
                None => parts.extend(
                    places
                        .next()
                        .into_iter()
                        .flat_map(|(apart, node)| apart.unwrap_or(vec![Part::Term(node)])),
                ),
            }
        }
        parts
    }
}
