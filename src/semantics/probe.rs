//! An expression that someone asks about, evaluated in any configuration without disturbing it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::code::{Code, Quick, ScopeId, Slot, Sort};
use super::compile::Quickener;
use super::dialect::Logic;
use super::halt::{Explainer, Halt};
use super::machine::{Exact, Machine};
use super::natural::Evaluation;
use super::settings::{Limits, Settings};
use crate::syntax::term::{Name, Node, Program, Terms, UnaryOp};
use crate::syntax::value::Value;
use crate::syntax::{did_you_mean, parse_expression};

/// A probe may call the program's functions, and must still answer at once.
const MOST_STEPS: u64 = 1_000_000;

#[derive(Clone, Debug)]
pub struct Probe {
    expression: Program,
    /// Whether it holds only constants, variables and operators.
    is_plain: bool,
    /// The slot of each of its names, in each scope that it has been tried in.
    slots: BTreeMap<ScopeId, Vec<Slot>>,
    tests: BTreeMap<ScopeId, Arc<Quick>>,
    /// The work that evaluating it has taken, in plain steps.
    pub effort: u64,
}

impl Probe {
    /// The error is a sentence for the user.
    pub fn new(text: &str, program: &Program, code: &Code) -> Result<Self, String> {
        let expression = parse_expression(text, program).map_err(|error| error.message)?;
        let nodes = || expression.terms.subterms(expression.root).map(|id| &expression.terms[id]);
        let is_plain = nodes()
            .all(|node| matches!(node, Node::Const(_) | Node::Var(_) | Node::Unary(..) | Node::Binary(..)));
        let mut names = nodes().filter_map(|node| {
            if let Node::Var(name) = node { Some(expression.terms.name(*name)) } else { None }
        });
        if let Some(unknown) = names.find(|name| is_plain && code.terms.find_name(name).is_none()) {
            let near = did_you_mean(unknown, code.names()).map(|near| format!("; did you mean {near}?"));
            return Err(format!("the program has no variable {unknown}{}", near.unwrap_or_default()));
        }
        drop(names);
        Ok(Self { expression, is_plain, slots: BTreeMap::new(), tests: BTreeMap::new(), effort: 0 })
    }

    pub fn value(&mut self, machine: &Machine) -> Result<Value, Box<Halt>> {
        if !self.is_plain {
            return self.value_by_natural_rules(machine);
        }
        let (code, terms) = (&machine.code, &self.expression.terms);
        let scope = machine.place().scope;
        let slots = self.slots.entry(scope).or_insert_with(|| slots_in(scope, terms, code));
        let mut exact = Exact {
            code,
            terms,
            now: &machine.now,
            slot_of: |_, name: Name| slots[name.0 as usize],
            effort: 0,
        };
        let value = exact.evaluate(self.expression.root);
        self.effort += exact.effort;
        value
    }

    /// The probe as a condition on machine integers.
    pub(super) fn quick_test(&mut self, scope: ScopeId, code: &Code) -> Arc<Quick> {
        let Program { terms, root, .. } = &self.expression;
        Arc::clone(self.tests.entry(scope).or_insert_with(|| {
            let slots = slots_in(scope, terms, code);
            let slot = &|name: Name| slots[name.0 as usize];
            Arc::new(
                Quickener { terms, operators: &code.operators, logic: code.dialect.logic, slot }
                    .quick(*root, Sort::Truth),
            )
        }))
    }

    fn value_by_natural_rules(&mut self, machine: &Machine) -> Result<Value, Box<Halt>> {
        let initial =
            machine.variables().map(|variable| (variable.name.to_owned(), variable.value.clone())).collect();
        let settings = Settings {
            initial,
            default: machine.code.settings.default.clone(),
            limits: limits(&machine.code),
            ..Settings::default()
        };
        let mut evaluation = Evaluation::new(&self.expression, &settings);
        let halt = evaluation.run(100 * MOST_STEPS, &mut Vec::new()).unwrap_or(Halt::TooManySteps);
        self.effort += 100 + 20 * evaluation.steps();
        evaluation.value().cloned().ok_or_else(|| Box::new(halt))
    }

    /// Whether it is sure to give a number, in a language where a number is no condition.
    pub fn is_a_number(&self, code: &Code) -> bool {
        code.dialect.logic == Logic::Sorted
            && match &self.expression.terms[self.expression.root] {
                Node::Const(value) => value.is_integer(),
                Node::Var(_) => !code.dialect.stores_truth,
                Node::Unary(op, _) => *op == UnaryOp::Negate,
                Node::Binary(op, ..) => op.is_arithmetic(),
                _ => true,
            }
    }

    pub fn holds(&mut self, machine: &Machine) -> Result<bool, Box<Halt>> {
        machine.code.operators.holds(&self.value(machine)?).map_err(|cause| cause.at(self.expression.root))
    }

    /// Why the probe had no value.
    pub fn explain(&self, halt: &Halt, code: &Code) -> String {
        if *halt == Halt::TooManySteps {
            return format!("it has no value after {MOST_STEPS} steps");
        }
        let explainer = Explainer {
            terms: &self.expression.terms,
            language: code.language,
            limits: limits(code),
            bound: &[],
        };
        explainer.explain(halt).map(|explanation| explanation.reason).unwrap_or_default()
    }
}

/// The program's slot for each name of `terms`.
fn slots_in(scope: ScopeId, terms: &Terms, code: &Code) -> Vec<Slot> {
    terms
        .names()
        .map(|name| code.terms.find_name(name).map_or(0, |name| code.slot_named(name, scope)))
        .collect()
}

fn limits(code: &Code) -> Limits {
    Limits { steps: MOST_STEPS, ..code.settings.limits }
}
