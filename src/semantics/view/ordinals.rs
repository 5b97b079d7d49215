//! A number for each statement that holds for the whole run, so that W₁ means one loop at every step.

use std::collections::HashMap;

use crate::semantics::code::Code;
use crate::syntax::term::{Node, NodeId, Span, Terms};

#[derive(Debug, Default)]
pub struct Ordinals {
    /// Where the loops stand, in the order they are written.
    pub loops: Vec<Span>,
    numbers: HashMap<NodeId, usize>,
}

impl Ordinals {
    pub fn new(terms: &Terms, root: NodeId) -> Self {
        let mut ordinals = Self::default();
        for id in terms.subterms(root) {
            let number = if terms.is_loop(id) {
                ordinals.loops.push(terms.span(id));
                ordinals.loops.len()
            } else if id == root || terms.is_expression(id) || matches!(terms[id], Node::Bracketed(_)) {
                continue;
            } else {
                ordinals.numbers.len() - ordinals.loops.len() + 1
            };
            ordinals.numbers.insert(id, number);
        }
        ordinals
    }

    /// From 1, in the order they are written. Loops are counted apart from the other statements.
    pub fn of(&self, id: NodeId) -> Option<usize> {
        self.numbers.get(&id).copied()
    }
}

impl Code {
    pub fn ordinals(&self) -> &Ordinals {
        self.ordinals.get_or_init(|| Ordinals::new(&self.terms, self.root))
    }
}
