//! The end of a run, put into words.

use std::collections::HashSet;
use std::mem::replace;

use super::{Cause, Halt};
use crate::semantics::dialect::{Declarations, Dialect};
use crate::semantics::settings::Limits;
use crate::syntax::language::Language;
use crate::syntax::print::spell_operator;
use crate::syntax::term::{Name, Node, NodeId, Span, Terms};
use crate::syntax::{Printer, did_you_mean};

/// Why a run ended, for people.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    pub reason: String,
    /// The premise that fails, if it is one that does.
    pub premise: Option<String>,
    pub mend: Option<String>,
    pub span: Option<Span>,
    /// Further lines, such as why each rule does not apply. Leading spaces nest them.
    pub details: Vec<String>,
}

impl Explanation {
    pub fn of_repeat(first: u64, again: u64) -> Self {
        let reason =
            format!("the configuration at step {first} comes back at step {again}, so the run never ends");
        Self { reason, ..Self::default() }
    }

    pub fn of_step_limit(steps: u64) -> Self {
        Self::of_limit(format!("the run has not ended after {steps} steps"), "steps")
    }

    /// `flag` is what follows `--max-`.
    pub fn of_limit(what: String, flag: &str) -> Self {
        Self {
            reason: format!("{what}, the limit set by --max-{flag}"),
            mend: Some(format!("this proves nothing: raise --max-{flag} to go further, or lift it with 0")),
            ..Self::default()
        }
    }
}

/// What is needed to put a halt into words.
#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    pub terms: &'a Terms,
    pub language: Language,
    pub limits: Limits,
    /// The variables in the state at the end, one of which a misspelt name may have meant.
    pub bound: &'a [String],
}

impl Explainer<'_> {
    /// `None` for a run that finished.
    pub fn explain(self, halt: &Halt) -> Option<Explanation> {
        Some(match halt {
            Halt::Terminal => return None,
            Halt::Fault(cause, node) => self.fault(cause, *node),
            Halt::TooManySteps => Explanation::of_step_limit(self.limits.steps),
        })
    }

    pub fn fault(self, cause: &Cause, node: NodeId) -> Explanation {
        Explanation { span: Some(self.terms.span(node)), ..self.words(cause, node) }
    }

    fn words(self, cause: &Cause, node: NodeId) -> Explanation {
        let term = Printer::new(self.terms, self.language).budget(20).text(node);
        let name = |name: &Name| self.terms.name(*name);
        let declare = |x: &str| format!("declare {x} in a block around this place");
        let (reason, premise, mend) = match cause {
            Cause::Unbound(x) => return self.unbound(name(x)),
            Cause::DivisionByZero => (
                format!("division by zero in {term}"),
                format!("{term} has a value only if its right operand is not 0"),
                self.idle_guard(node).unwrap_or_else(|| "test the divisor before dividing".into()),
            ),
            Cause::NoInput => (
                format!("{term} finds no input left"),
                "read needs a value at the front of the input".into(),
                "give it more, as in --input '1 2 3'".into(),
            ),
            Cause::Abort => (
                "abort has no rule".into(),
                "no rule has abort on the left of its conclusion".into(),
                "abort is meant to stick: look at the test that led here".into(),
            ),
            Cause::WrongSort(value) => {
                let (found, wanted) = if value.is_integer() {
                    ("a number", "a truth value")
                } else {
                    ("a truth value", "a number")
                };
                (
                    format!(
                        "{term} gives {}, {found}, where {wanted} is needed",
                        value.abridged(self.language)
                    ),
                    format!("the rule needs {wanted} here"),
                    format!("bind it to {wanted}"),
                )
            }
            Cause::AssignsUndeclared(x) | Cause::CallsUndeclared(x) => (
                format!("{} is not declared", name(x)),
                format!("the rule needs {} to be in scope", name(x)),
                declare(name(x)),
            ),
            Cause::ReadsProcedure(p) => (
                format!("{} is a procedure, and has no number to read", name(p)),
                format!("{} must hold an integer", name(p)),
                format!("run it with l: call {}(…)", name(p)),
            ),
            Cause::CallsInteger(p) => (
                format!("{} holds an integer, which cannot be called", name(p)),
                format!("{} must hold a procedure", name(p)),
                format!("look for an assignment or a declaration that replaced {}", name(p)),
            ),
            Cause::Uncaught(l) => (
                format!("no active call is labelled {}, so nothing catches the return", name(l)),
                "this return reached the top of the program".into(),
                format!("label one of the calls that lead here, as in {}: call p(…)", name(l)),
            ),
            Cause::UndeclaredGivesUnd(x) => (
                format!("{} is assigned to but not declared", name(x)),
                "this gives und, which ends the program".into(),
                format!("declare it with (var {} int)", name(x)),
            ),
            Cause::NotAnInt(x, value) => (
                format!("{} is an int, and cannot hold {}", name(x), value.abridged(self.language)),
                "this gives und, which ends the program".into(),
                format!("(var {} element) holds any value", name(x)),
            ),
            Cause::DeclaredTwice(x) => (
                format!("{} is declared twice in one scope", name(x)),
                "this second var gives und, which ends the program".into(),
                "remove or rename one of the two".into(),
            ),
            Cause::TooManyDigits => {
                return Explanation::of_limit(
                    format!("an integer has more than {} digits", self.limits.digits),
                    "digits",
                );
            }
            Cause::TooDeep => {
                return Explanation::of_limit(
                    format!("more than {} calls are active", self.limits.depth),
                    "depth",
                );
            }
        };
        Explanation { reason, premise: Some(premise), mend: Some(mend), ..Explanation::default() }
    }

    /// Advice for a division whose divisor is tested by the left operand of a connective that evaluates both.
    fn idle_guard(self, division: NodeId) -> Option<String> {
        let terms = self.terms;
        let Node::Binary(_, _, divisor) = terms[division] else { return None };
        let variables = |id| terms.subterms(id).filter_map(|id| terms[id].variable());
        let tested: HashSet<Name> = variables(divisor).collect();
        let mut inner = division;
        let op = terms.ancestors(division).find_map(|outer| {
            match (&terms[outer], replace(&mut inner, outer)) {
                (&Node::Binary(op, left, right), from) if op.is_logical() && from == right => {
                    variables(left).any(|name| tested.contains(&name)).then_some(op)
                }
                _ => None,
            }
        })?;
        (!Dialect::of(self.language).short_circuits).then(|| {
            let (language, op) = (self.language.title(), spell_operator(op, self.language, false));
            format!("{language} evaluates both operands of {op}, so put the division inside an if of its own")
        })
    }

    fn unbound(self, x: &str) -> Explanation {
        let (reason, mend) = match Dialect::of(self.language).declarations {
            Declarations::None => (
                format!("{x} has no value"),
                format!("give it one before it is read, or start with --set {x}=1"),
            ),
            _ => (format!("{x} is not declared"), format!("declare it, or start with --set {x}=1")),
        };
        let mend = match did_you_mean(x, self.bound.iter().map(String::as_str)) {
            Some(near) => format!("did you mean {near}? If not, {mend}"),
            None => mend,
        };
        Explanation {
            reason,
            premise: Some(format!("reading {x} needs {x} to be bound")),
            mend: Some(mend),
            ..Explanation::default()
        }
    }
}
