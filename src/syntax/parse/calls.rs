//! While's procedures and calls as they are read, and what can be known of them before a run.

use std::collections::{HashMap, HashSet};

use super::build::{Builder, Built};
use crate::syntax::diagnostic::{Diagnostic, did_you_mean};
use crate::syntax::lex::{Kind, Token, normal_name};
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::source::Source;
use crate::syntax::term::{Name, Node, NodeId, Span, forms};
use crate::syntax::text::counted;

const UNLESS_DYNAMIC: &str = "unless the scope is dynamic, a procedure sees only itself and those declared before it; \
                              if two call each other, declare one inside the other, or use `--scope dynamic`";

/// Whether this warning has no point under dynamic scope, which parsing knows nothing of.
pub fn assumes_static_procedures(warning: &Diagnostic) -> bool {
    warning.help.as_deref() == Some(UNLESS_DYNAMIC)
}

pub struct Signature {
    pub name: Built,
    pub body: Span,
    /// Each with the form of its mode.
    pub parameters: Vec<(&'static str, Built)>,
    /// Its variables are all local, but it has no results, as Pascal's would not.
    pub may_mean_globals: bool,
}

impl Signature {
    /// The modes of the parameters that take an argument.
    fn modes(&self) -> Vec<&'static str> {
        self.parameters.iter().map(|(mode, _)| *mode).filter(|mode| *mode != forms::LOCAL).collect()
    }
}

pub struct Call {
    pub name: Built,
    pub arguments: Vec<Built>,
    /// How many arguments stand before the `;`, if there is one.
    pub first_result: Option<usize>,
    pub span: Span,
}

#[derive(Default)]
pub struct Procedures {
    pub signatures: Vec<Signature>,
    pub calls: Vec<Call>,
    pub names: HashSet<Name>,
    /// The bodies all of whose variables are local.
    pub sealed_bodies: HashSet<NodeId>,
    variables: HashSet<String>,
    as_typed: HashSet<String>,
    /// How many heads the text has, whether or not they could be read.
    heads: usize,
}

impl Procedures {
    pub fn of(tokens: &[Token], source: &Source) -> Self {
        let words = |kind| {
            let tokens = tokens.iter().filter(move |token| token.kind == kind);
            tokens.map(|token| normal_name(source.slice(token.span)).into_owned())
        };
        let as_typed: HashSet<_> = words(Kind::Callee).collect();
        if as_typed.is_empty() {
            return Self::default();
        }
        let variables = words(Kind::Name).chain(source.given_names.iter().cloned()).collect();
        Self { variables, as_typed, heads: words(Kind::Proc).count(), ..Self::default() }
    }

    /// The name as typed, with primes if a variable has it.
    pub fn own_name(&self, typed: &str) -> String {
        let mut name = typed.to_owned();
        while self.variables.contains(&name) || name != typed && self.as_typed.contains(&name) {
            name.push('\'');
        }
        name
    }
}

impl Builder<'_> {
    pub fn check_calls(&mut self) {
        let Procedures { signatures, calls, heads, .. } = &self.procedures;
        if signatures.len() < *heads {
            return;
        }
        let mut declared: HashMap<&Node, HashMap<Vec<&str>, Span>> = HashMap::new();
        for signature in signatures {
            let shapes = declared.entry(&self.terms[signature.name.id]).or_default();
            shapes.entry(signature.modes()).or_insert(signature.name.extent);
        }
        let repeated = signatures.iter().filter_map(|signature| self.repeated_parameter(signature));
        let wrong = calls.iter().filter_map(|call| match declared.get(&self.terms[call.name.id]) {
            Some(shapes) => self.misfit(call, shapes),
            None => Some(self.undeclared(call)),
        });
        let early = self.early_call();
        let errors: Vec<_> = repeated.chain(wrong).chain(early).take(MOST_ERRORS).collect();
        errors.into_iter().for_each(|error| self.report(error));
    }

    /// Prefers a call outside every procedure, which no scope can mend.
    fn early_call(&self) -> Option<Diagnostic> {
        let Procedures { signatures, calls, .. } = &self.procedures;
        let mut first_heads: HashMap<&Node, Span> = HashMap::new();
        let mut in_order: Vec<_> = signatures.iter().collect();
        in_order.sort_by_key(|signature| signature.body.start);
        let mut outermost: Vec<Span> = Vec::new();
        for Signature { name, body, .. } in in_order {
            first_heads.entry(&self.terms[name.id]).or_insert(name.extent);
            if outermost.last().is_none_or(|last| last.end <= body.start) {
                outermost.push(*body);
            }
        }
        let early = calls.iter().filter_map(|Call { name, span, .. }| {
            let head = first_heads.get(&self.terms[name.id]).filter(|head| span.start < head.start)?;
            let body = outermost.get(outermost.partition_point(|body| body.end <= span.start));
            Some((*span, *head, body.is_some_and(|body| body.start <= span.start)))
        });
        let (call, head, is_in_body) = early.min_by_key(|(.., is_in_body)| *is_in_body)?;
        let warning =
            Diagnostic::warning(format!("{} is called above its declaration", self.source.quote(head)));
        let help = if is_in_body { UNLESS_DYNAMIC } else { "move the declaration up" };
        Some(warning.at(call, "not yet declared here").also(head, "declared here").help(help))
    }

    fn repeated_parameter(&self, signature: &Signature) -> Option<Diagnostic> {
        let mut seen = HashSet::new();
        let (_, twice) = signature.parameters.iter().find(|(_, name)| !seen.insert(&self.terms[name.id]))?;
        let [procedure, name] = [signature.name, *twice].map(|it| self.source.quote(it.extent));
        let error = Diagnostic::error(format!("{procedure} has two parameters called {name}"));
        Some(error.at(twice.extent, "the second").help("give each its own name"))
    }

    fn undeclared(&self, call: &Call) -> Diagnostic {
        let declared = self.procedures.signatures.iter().map(|it| self.source.slice(it.name.extent));
        let help = match did_you_mean(self.source.slice(call.name.extent), declared) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "declare it first, as in `proc p is x := x + 1; call p`".into(),
        };
        Diagnostic::error(format!("there is no procedure {}", self.source.quote(call.name.extent)))
            .at(call.span, "called here")
            .help(help)
    }

    /// An error unless the call fits one of the lists of modes with which its name is declared.
    fn misfit(&self, call: &Call, shapes: &HashMap<Vec<&str>, Span>) -> Option<Diagnostic> {
        let is_value = |argument: &Built| !matches!(self.terms[argument.id], Node::Var(_) | Node::Empty);
        let lost_result = |modes: &[&str]| {
            let mut pairs = modes.iter().zip(&call.arguments);
            pairs.find(|(mode, argument)| **mode == forms::RES && is_value(argument)).map(|(_, it)| it.extent)
        };
        let splits_alike = |modes: &[&str]| {
            let is_split_at =
                |first| modes.iter().enumerate().all(|(at, it)| (*it == forms::RES) == (at >= first));
            call.first_result.is_none_or(is_split_at)
        };
        let counts_alike = |modes: &[&str]| modes.len() == call.arguments.len();
        if shapes
            .keys()
            .any(|modes| counts_alike(modes) && splits_alike(modes) && lost_result(modes).is_none())
        {
            return None;
        }
        let (modes, head) = shapes.iter().min_by_key(|(modes, head)| (!counts_alike(modes), head.start))?;
        let name = self.source.quote(call.name.extent);
        let error = if !counts_alike(modes) {
            let (wanted, given) = (counted(modes.len(), "argument"), call.arguments.len());
            Diagnostic::error(format!("{name} takes {wanted}, but is given {given}"))
                .at(call.span, "called here")
        } else if let Some(argument) = lost_result(modes).filter(|_| splits_alike(modes)) {
            Diagnostic::error(format!("{name} puts a result here, so this must be a variable"))
                .at(argument, "expected a variable")
        } else {
            Diagnostic::error(format!("the `;` in this call does not stand before the results of {name}"))
                .at(call.span, "called here")
        };
        Some(error.also(*head, "declared here"))
    }

    pub fn warn_of_hidden_globals(&mut self, root: NodeId) {
        let mut doubtful = self.procedures.signatures.iter().filter(|it| it.may_mean_globals).peekable();
        if doubtful.peek().is_none() {
            return;
        }
        let outside: HashMap<Name, Span> = self.variables(root).into_iter().collect();
        let mut locals = doubtful.flat_map(|it| &it.parameters).filter(|(mode, _)| *mode == forms::LOCAL);
        let hidden = locals.find_map(|(_, local)| {
            let name = self.terms[local.id].variable()?;
            Some((self.terms.name(name), local.extent, *outside.get(&name)?))
        });
        if let Some((name, inner, outer)) = hidden {
            let warning = Diagnostic::warning(format!(
                "every variable of a `procedure` is local, so this `{name}` is its own"
            ))
            .at(inner, "unset at the start of each call, and gone at its end")
            .also(outer, format!("this is another `{name}`"))
            .help("to share variables with the rest of the program, write `proc` for `procedure`");
            self.report(warning);
        }
    }
}
