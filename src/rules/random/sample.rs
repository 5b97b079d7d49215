//! A program as a plain tree, with the state and the input that it starts from.

use std::sync::Arc;

use crate::rules::Definition;
use crate::rules::grammar::{FormId, Grammar, NAME, Sorts, only, placed};
use crate::semantics::{Limits, Settings};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId, Span, Terms};
use crate::syntax::value::Value;

/// Always small, so walks over it recurse freely.
#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Integer(Value),
    Name(Arc<str>),
    Form(FormId, Vec<Tree>),
    /// Keys and values by turns.
    Map(Vec<Tree>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    pub tree: Tree,
    pub initial: Vec<(String, Value)>,
    pub input: Vec<Value>,
}

impl Sample {
    /// The program on one line, with the brackets that reading it back needs.
    pub fn text(&self, definition: &Definition) -> String {
        let mut terms = Terms::of_shapes(Arc::clone(&definition.shapes));
        let root = self.tree.add_to(&mut terms, &definition.grammar);
        Printer::new(&terms, definition.reader.unwrap_or(Language::While)).text(root)
    }

    pub fn settings(&self, limits: Limits) -> Settings {
        let (initial, input) = (self.initial.clone(), Some(self.input.clone()));
        Settings { initial, input, limits, ..Settings::default() }
    }

    /// The free names of the program that the first state has no value for.
    pub fn unbound(&self, grammar: &Grammar) -> Vec<Arc<str>> {
        let mut names = self.tree.free_names(grammar);
        names.retain(|name| self.initial.iter().all(|(given, _)| **given != **name));
        names
    }
}

impl Tree {
    pub fn parts(&self) -> &[Self] {
        if let Self::Form(_, parts) | Self::Map(parts) = self { parts } else { &[] }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        if let Self::Form(_, parts) | Self::Map(parts) = self { parts } else { &mut [] }
    }

    /// Itself and all inside it, in the order written.
    pub fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.parts().iter().flat_map(Self::all)).collect()
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn names(&self) -> impl Iterator<Item = &Arc<str>> {
        self.all().into_iter().filter_map(|tree| if let Self::Name(name) = tree { Some(name) } else { None })
    }

    pub fn sorts(&self, grammar: &Grammar) -> Sorts {
        let tables = &grammar.tables;
        let parts: Vec<Sorts> = self.parts().iter().map(|part| part.sorts(grammar)).collect();
        let fit = |places: &[usize]| {
            parts.iter().zip(places.iter().cycle()).all(|(sorts, place)| sorts & only(*place) != 0)
        };
        match self {
            Self::Integer(value) => tables.sorts_of_integer(value),
            Self::Name(_) => tables.above[NAME],
            Self::Form(form, _) => (grammar.form(*form).signatures.iter())
                .filter(|signature| fit(&signature.places))
                .fold(0, |sorts, signature| sorts | tables.above[signature.result]),
            Self::Map(_) => (tables.maps.iter())
                .filter(|map| fit(&[map.keys, map.values]))
                .fold(0, |sorts, map| sorts | tables.above[map.sort]),
        }
    }

    /// Sorted, and each once.
    pub fn free_names(&self, grammar: &Grammar) -> Vec<Arc<str>> {
        let binders: &[(usize, usize)] = match self {
            Self::Name(name) => return vec![Arc::clone(name)],
            Self::Form(form, _) => &grammar.form(*form).binders,
            _ => &[],
        };
        let (parts, mut free) = (self.parts(), Vec::new());
        for place in (0..parts.len()).filter(|place| binders.iter().all(|(binder, _)| binder != place)) {
            let over = || binders.iter().filter(|(_, scope)| *scope == place);
            let is_free = |name: &Arc<str>| !over().flat_map(|it| parts[it.0].names()).any(|it| it == name);
            free.extend(parts[place].free_names(grammar).into_iter().filter(is_free));
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    fn add_to(&self, terms: &mut Terms, grammar: &Grammar) -> NodeId {
        let parts: Vec<_> = self.parts().iter().map(|part| (part.add_to(terms, grammar), false)).collect();
        let node = match self {
            Self::Integer(value) => Node::Const(value.clone()),
            Self::Name(name) => Node::Var(terms.intern(name)),
            Self::Form(form, _) => return placed(grammar, terms, *form, &parts, Span::default()),
            Self::Map(_) => Node::Map(parts.iter().map(|(part, _)| *part).collect()),
        };
        terms.add(node, Span::default())
    }
}
