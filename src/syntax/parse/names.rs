//! What can be known about names before a run.

use std::collections::{HashMap, HashSet};

use crate::syntax::descend;
use crate::syntax::diagnostic::{Diagnostic, did_you_mean};
use crate::syntax::language::Language;
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::term::{Function, Name, Node, NodeId, Program, Span, Terms};
use crate::syntax::text::{counted, quoted};

pub fn check_names(program: &Program) -> Vec<Diagnostic> {
    match program.language {
        Language::Expr4 => check_functions(program),
        Language::Proc => misplaced_declarations(program),
        Language::Mpl1 => ignored_declarations(program),
        _ => Vec::new(),
    }
}

fn check_functions(program: &Program) -> Vec<Diagnostic> {
    let terms = &program.terms;
    let mut declared: HashMap<Name, &Function> = HashMap::new();
    let mut errors = Vec::new();
    for function in &program.functions {
        let name = quoted(terms.name(function.name));
        if let Some(earlier) = declared.insert(function.name, function) {
            let error = Diagnostic::error(format!("{name} is declared twice"))
                .at(function.span, "declared again here");
            errors.push(error.also(earlier.span, "first declared here").help("rename or remove one of them"));
        }
        let mut parameters = HashSet::new();
        if let Some(twice) = function.parameters.iter().find(|parameter| !parameters.insert(**parameter)) {
            let error =
                Diagnostic::error(format!("{name} has two parameters called {}", quoted(terms.name(*twice))));
            errors.push(error.at(function.span, "in this declaration").help("give each its own name"));
        }
    }
    let calls = program.roots().flat_map(|root| terms.subterms(root));
    let wrong_calls = calls.filter_map(|id| {
        let Node::Apply { function, arguments } = &terms[id] else { return None };
        let name = terms.name(*function);
        let Some(callee) = declared.get(function) else {
            let near = did_you_mean(name, program.functions.iter().map(|function| terms.name(function.name)));
            let help = near.map_or("declare it first, as in `f(x) <= x + 1.`".into(), |near| {
                format!("did you mean {}?", quoted(near))
            });
            return Some(
                Diagnostic::error(format!("there is no function {}", quoted(name)))
                    .at(terms.span(id), "called here")
                    .help(help),
            );
        };
        let (wanted, given) = (callee.parameters.len(), arguments.len());
        (wanted != given).then(|| {
            let wanted = counted(wanted, "argument");
            Diagnostic::error(format!("{} takes {wanted}, but is given {given}", quoted(name)))
                .at(terms.span(id), "called here")
                .also(callee.span, "declared here")
        })
    });
    errors.into_iter().chain(wrong_calls).take(MOST_ERRORS).collect()
}

fn misplaced_declarations(program: &Program) -> Vec<Diagnostic> {
    let terms = &program.terms;
    let mut in_place = HashSet::new();
    let misplaced = terms.subterms(program.root).filter(|id| {
        if let Node::Block(mut rest) = terms[*id] {
            while let Node::Seq(first, second) = terms[rest]
                && terms[first].is_declaration()
            {
                in_place.insert(first);
                rest = second;
            }
        }
        terms[*id].is_declaration() && !in_place.contains(id)
    });
    let error = |id| {
        Diagnostic::error("a declaration belongs at the start of a block, with an instruction after it")
            .at(terms.span(id), "declared here")
            .help("the form is `begin var x = 0; proc p(y) { … } in … end`")
    };
    misplaced.take(MOST_ERRORS).map(error).collect()
}

fn ignored_declarations(program: &Program) -> Vec<Diagnostic> {
    let terms = &program.terms;
    let mut declared = HashSet::new();
    let is_first = |id: &NodeId| matches!(terms[*id], Node::DeclareTyped(name, _) if declared.insert(name));
    let counting: HashSet<NodeId> = terms.statements(program.root).filter(is_first).collect();
    let ignored = terms
        .subterms(program.root)
        .filter(|id| matches!(terms[*id], Node::DeclareTyped(..)) && !counting.contains(id));
    let warning = |id| {
        Diagnostic::warning("this `var` is ignored")
            .at(terms.span(id), "declares nothing")
            .help("in MPL-1 only the first top-level `var` of a name counts; for scopes, use `--lang mpl2`")
    };
    ignored.take(MOST_ERRORS).map(warning).collect()
}

/// The first use of each name that a Proc program uses outside every declaration of it.
pub fn undeclared_names(program: &Program) -> Vec<(Name, Span)> {
    let counts = vec![0; program.terms.name_count()];
    let mut scopes = Scopes { terms: &program.terms, counts, open: Vec::new(), undeclared: Vec::new() };
    if program.language == Language::Proc {
        scopes.visit(program.root);
    }
    let mut seen = HashSet::new();
    scopes.undeclared.into_iter().filter(|(name, _)| seen.insert(*name)).collect()
}

struct Scopes<'a> {
    terms: &'a Terms,
    /// How many declarations of each name are in force.
    counts: Vec<u32>,
    open: Vec<Name>,
    undeclared: Vec<(Name, Span)>,
}

impl Scopes<'_> {
    fn visit(&mut self, id: NodeId) {
        let terms = self.terms;
        for id in terms.statements(id) {
            match terms[id] {
                Node::Block(inside) => self.within(None, inside),
                Node::Declare(name, value) => {
                    self.visit(value);
                    self.declare(name);
                }
                Node::DeclareProcedure { name, parameter, body } => {
                    self.declare(name);
                    self.within(Some(parameter), body);
                }
                ref node => {
                    if let Node::Var(name) | Node::Assign(name, _) | Node::Call { procedure: name, .. } =
                        *node
                        && self.counts[name.0 as usize] == 0
                    {
                        self.undeclared.push((name, terms.span(id)));
                    }
                    node.children().into_iter().for_each(|child| descend(|| self.visit(child)));
                }
            }
        }
    }

    fn declare(&mut self, name: Name) {
        self.counts[name.0 as usize] += 1;
        self.open.push(name);
    }

    fn within(&mut self, parameter: Option<Name>, body: NodeId) {
        let before = self.open.len();
        parameter.into_iter().for_each(|name| self.declare(name));
        descend(|| self.visit(body));
        self.open.drain(before..).for_each(|name| self.counts[name.0 as usize] -= 1);
    }
}
