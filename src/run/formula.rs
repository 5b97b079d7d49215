//! A configuration or a judgement of any form, which each renderer sets part by part.

use std::borrow::Cow;
use std::rc::Rc;

use super::StateView;
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::{NodeId, Terms};

#[derive(Clone, Debug)]
pub struct Formula {
    pub terms: Rc<Terms>,
    pub spelling: Language,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub enum Part {
    /// With any spaces around them.
    Symbols(Cow<'static, str>),
    /// Stands between what a judgement is given and its result, with a space on each side. A line may break before it.
    Arrow(Cow<'static, str>),
    Term(NodeId),
    State(Rc<StateView>),
    Value(String),
    /// What an abrupt result carries, or another name that stands alone.
    Label(String),
}

impl Part {
    pub fn symbols(text: impl Into<Cow<'static, str>>) -> Self {
        Self::Symbols(text.into())
    }

    /// Joins them to any that end the list.
    pub fn add_symbols(parts: &mut Vec<Self>, more: &str) {
        match parts.last_mut() {
            Some(Self::Symbols(symbols)) => symbols.to_mut().push_str(more),
            _ => parts.push(Self::symbols(more.to_owned())),
        }
    }

    pub fn term(&self) -> Option<NodeId> {
        if let Self::Term(term) = self { Some(*term) } else { None }
    }

    pub fn state(&self) -> Option<&StateView> {
        if let Self::State(state) = self { Some(state) } else { None }
    }

    pub fn text(&self, printer: Printer) -> String {
        match self {
            Self::Symbols(symbols) => symbols.to_string(),
            Self::Arrow(arrow) => format!(" {arrow} "),
            Self::Term(term) => printer.text(*term),
            Self::State(state) => state.to_string(),
            Self::Value(text) | Self::Label(text) => text.clone(),
        }
    }

    pub fn join(parts: &[Self], printer: Printer) -> String {
        parts.iter().map(|part| part.text(printer)).collect()
    }
}

impl Formula {
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.terms, self.spelling)
    }

    /// The parts before the first arrow, and the rest.
    pub fn sides(&self) -> (&[Part], &[Part]) {
        let arrow = self.parts.iter().position(|part| matches!(part, Part::Arrow(_)));
        self.parts.split_at(arrow.unwrap_or(self.parts.len()))
    }
}
