//! A rule file, read and compiled: one semantics.

use std::sync::Arc;

use super::compile::{Clause, ClauseId, ProcedureId, RuleName};
use super::grammar::{FormId, Grammar, SortId, Sorts};
use super::heap::Names;
use super::heap::{Heap, Term};
use super::notation::File;
use super::solve::Rules;
use crate::syntax::language::Language;
use crate::syntax::term::Shape;

/// Where something stands in a goal: which input, and then each form with its place.
#[derive(Clone, Debug)]
pub struct Position {
    pub input: usize,
    pub path: Vec<(FormId, usize)>,
}

/// A `start` or a `natural`: how a program and a state become a first goal.
#[derive(Clone, Debug)]
pub struct Entry {
    pub relation: FormId,
    pub program: SortId,
    /// The metavariable of the state, and its sort.
    pub state: Option<(String, SortId)>,
    /// How many maps it takes after the program. The first is the state, and the others start empty.
    pub maps: usize,
    /// The function that gives each input of the goal.
    pub inputs: Vec<ProcedureId>,
    pub term_at: Option<Position>,
    pub state_at: Option<Position>,
}

#[derive(Debug)]
pub struct Definition {
    /// The file that was asked for comes first.
    pub files: Vec<File>,
    /// The options that it has a `when` for.
    pub switches: Vec<String>,
    pub title: Option<String>,
    /// The language in whose spellings its programs may be typed.
    pub reader: Option<Language>,
    pub grammar: Arc<Grammar>,
    pub shapes: Arc<[Shape]>,
    pub(super) names: Names,
    pub rules: Rules,
    pub functions: Vec<(FormId, String)>,
    pub step: Option<FormId>,
    pub starts: Vec<Entry>,
    pub naturals: Vec<Entry>,
    /// Functions of a configuration.
    pub is_final: ProcedureId,
    pub is_abrupt: ProcedureId,
    pub variables: Option<ProcedureId>,
    pub value: Option<ProcedureId>,
    /// The sorts that programs are made of.
    pub program_sorts: Sorts,
}

impl Definition {
    /// The `uses` switches that a user's file has a `when` for. Those of the bundled files may not suit its forms.
    pub fn words_of_its_own_layers(&self) -> impl Iterator<Item = &str> {
        let is_own = |word: &str| {
            let lines = self.files.iter().filter(|file| !file.is_bundled).flat_map(|file| file.text.lines());
            lines
                .filter(|line| line.starts_with("when "))
                .flat_map(str::split_whitespace)
                .any(|it| it == word)
        };
        self.switches
            .iter()
            .map(String::as_str)
            .filter(move |it| it.strip_prefix("uses ").is_some_and(is_own))
    }

    pub fn is_bundled(&self) -> bool {
        self.files[0].is_bundled
    }

    /// Every rule with its number, in the order in which they are tried.
    pub fn named_rules(&self) -> impl Iterator<Item = (ClauseId, &Clause, &RuleName)> {
        (0..).zip(&self.rules.clauses).filter_map(|(id, clause)| Some((id, clause, clause.rule.as_ref()?)))
    }

    /// Every switch of a `when uses`.
    pub fn uses(&self) -> impl Iterator<Item = String> {
        self.switches.iter().filter(|switch| switch.starts_with("uses ")).cloned()
    }

    /// Whether some rule has this very name in it.
    pub fn mentions(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    /// The ways to read a program, of which the first that fits is taken.
    pub fn entries(&self) -> &[Entry] {
        if self.starts.is_empty() { &self.naturals } else { &self.starts }
    }
}

impl Position {
    /// What stands here, if the inputs have the forms on the way.
    pub fn find(&self, inputs: &[Term], heap: &Heap) -> Option<Term> {
        let inside = |term: Term, (form, place): &(_, usize)| {
            (term.form() == Some(*form)).then(|| heap.part(term, *place))
        };
        self.path.iter().try_fold(*inputs.get(self.input)?, inside)
    }
}
