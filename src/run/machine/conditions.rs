//! The side conditions of one step, worked out. Each is a condition of the step's own rule.

use super::wording::{brief, given, inside_lets, origin_of_skip, semantic};
use crate::run::step::listed;
use crate::semantics::{Derivation, Letters, Machine, Rule};
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Terms};

/// How many variables of a state are worth a place among the conditions.
const VARIABLES_SHOWN: usize = 6;

/// Of the step that `before` takes, which stands on `line` of the source.
pub fn side_conditions(before: &Machine, derivation: &Derivation, line: usize, ascii: bool) -> Vec<String> {
    let letters = before.code.letters(ascii);
    let step = Step { before, derivation, letters, state: letters.state() };
    let skip = origin_of_skip(&before.code, &derivation.event)
        .map(|origin| format!("this skip is {origin} on line {line}"));
    skip.into_iter().chain(step.premise()).chain(step.effects()).collect()
}

/// The parameters and body of the function that the step applies, read off the lets that it leaves.
pub fn applied_function(derivation: &Derivation) -> Option<(Vec<Name>, NodeId)> {
    let Node::Apply { arguments, .. } = &derivation.terms[derivation.redex] else { return None };
    let (mut parameters, mut rest) = (Vec::new(), derivation.reduct?);
    while let Node::Let { name, body, .. } = derivation.terms[rest]
        && parameters.len() < arguments.len()
    {
        parameters.push(name);
        rest = body;
    }
    Some((parameters, rest))
}

struct Step<'a> {
    before: &'a Machine,
    derivation: &'a Derivation,
    letters: Letters<'a>,
    state: String,
}

impl Step<'_> {
    fn value(&self) -> Option<String> {
        self.derivation.event.value.as_ref().map(|value| semantic(value, &self.before.code))
    }

    /// What the rule evaluates or looks up.
    fn premise(&self) -> Option<String> {
        let Derivation { terms, event, redex, inferences, .. } = self.derivation;
        let (code, state) = (&self.before.code, &self.state);
        match (event.rule, &terms[*redex]) {
            (Rule::Var, &Node::Var(name)) => {
                let (inner, x, value) = (inside_lets(state, inferences), terms.name(name), self.value()?);
                Some(match self.before.value_named(name) {
                    None => format!("{x} is unbound, and reads as {value}"),
                    Some(_) if inner == *state => format!("{state}({x}) = {value}"),
                    Some(_) => format!("{inner}({x}) = {value}, as {inner} adds the lets around it"),
                })
            }
            (Rule::Op, _) => Some(format!("{} is {}", brief(terms, code, *redex), self.value()?)),
            (Rule::Apply, Node::Apply { function, .. }) => {
                let (parameters, body) = applied_function(self.derivation)?;
                let parameters = listed(parameters.into_iter().map(|name| terms.name(name).to_owned()), ", ");
                Some(format!("{}({parameters}) ⇐ {}", terms.name(*function), brief(terms, code, body)))
            }
            (rule, _) if rule.is_test() && !terms.is_expression(*redex) => {
                self.evaluation(code.dialect.test_function())
            }
            (Rule::Print, &Node::Write(value)) if !matches!(terms[value], Node::Const(_)) => {
                self.evaluation("B")
            }
            (Rule::Assign | Rule::AssignUnd | Rule::Write | Rule::Declare | Rule::Call, _) => {
                self.evaluation("A")
            }
            _ => None,
        }
    }

    fn evaluation(&self, function: &str) -> Option<String> {
        let (code, mut terms) = (&self.before.code, self.derivation.terms.clone());
        let expression = *terms[self.derivation.redex].children().first()?;
        let filled = with_values(self.before, &mut terms, expression);
        let [written, worked] = [expression, filled].map(|id| brief(&terms, code, id));
        let (left, value) = (format!("{function}⟦{written}⟧{}", self.state), self.value()?);
        Some(match function {
            _ if worked == written || matches!(terms[expression], Node::Var(_)) => {
                format!("{left} = {value}")
            }
            "B" => format!("{left} = {value}, being {worked}"),
            _ => format!("{left} = {worked} = {value}"),
        })
    }

    /// What becomes of the state and the streams.
    fn effects(&self) -> Vec<String> {
        let Derivation { event, next, terms, redex, .. } = self.derivation;
        let (code, state, value) = (&self.before.code, &self.state, self.value().unwrap_or_default());
        let given = given(code, event);
        let updated = format!("{state}′ = {state}[{given}]");
        // Any name may mean another variable from here on, so no update of σ describes σ′.
        let rescoped = |how: String| vec![how, format!("{state}′ = {}", next.state(Some(VARIABLES_SHOWN)))];
        let rho = self.letters.environment();
        match (event.rule, &terms[*redex]) {
            (Rule::Read, _) if code.dialect.shows_streams => {
                vec![format!("{state}′ is {state}[{given}] with {value} taken from its input")]
            }
            (Rule::Read, _) => vec![format!("{value} leaves the front of the input"), updated],
            (Rule::Write, _) if code.dialect.shows_streams => {
                vec![format!("{state}′ is {state} with {value} added to its output")]
            }
            (Rule::Write, _) => vec![format!("the output gains {value}")],
            (Rule::Print, _) => vec![format!(
                "the output gains {}",
                event.value.iter().map(|it| it.abridged(code.language)).collect::<String>()
            )],
            _ if !self.derivation.has_new_state() => Vec::new(),
            (Rule::Assign | Rule::Edit, _) => vec![updated],
            (Rule::Declare | Rule::DeclareProcedure, _) => vec![format!("{state}′ = {state} + ({given})")],
            (Rule::Call, &Node::Call { procedure, .. }) => {
                let parameter = if given.is_empty() { given } else { format!(", with {given}") };
                rescoped(format!("{state}′ has the {rho} of {}'s closure{parameter}", terms.name(procedure)))
            }
            (_, Node::Active { .. }) => rescoped(format!("{state}′ has the caller's {rho} again")),
            (_, Node::Scope(_)) => rescoped(format!("{state}′ is {state} without its innermost scope")),
            _ => rescoped(format!("{state}′ has the {rho} from before the block")),
        }
    }
}

/// The expression with each variable's value in its place, as a term, so that it is spelled as `--fine` spells it.
fn with_values(machine: &Machine, terms: &mut Terms, id: NodeId) -> NodeId {
    let mut node = terms[id].clone();
    if let Node::Var(name) = node {
        node = machine.value_read_for(name).cloned().map_or(node, Node::Const);
    }
    for child in node.children_mut() {
        *child = descend(|| with_values(machine, terms, *child));
    }
    terms.add(node, terms.span(id))
}
