//! The machine's derivation of one step, which is a chain, as formulas.

use std::rc::Rc;
use std::sync::Arc;

use super::conditions::{applied_function, side_conditions};
use super::instance::Instance;
use super::wording::inside_lets;
use super::{ARROW, Stepper, judgement, pair, remainder};
use crate::run::{Claim, Conclusion, Derivation, Formula, Here, Inference, Part, Schema, Transfers};
use crate::semantics::{self, Event, Operators, Rule};
use crate::syntax::Source;
use crate::syntax::term::{Node, NodeId};

pub struct Derived<'a> {
    pub before: &'a Stepper,
    pub derivation: semantics::Derivation,
}

pub fn transfers(event: &Event) -> Transfers {
    Transfers {
        read: event.value_read().cloned().into_iter().collect(),
        wrote: event.value_written().cloned().into_iter().collect(),
    }
}

/// What the axiom does in this very step, where its rule's own sentence would say too much or too little.
pub fn meaning(before: &Stepper, derivation: &semantics::Derivation) -> String {
    let (terms, code) = (&derivation.terms, &before.machine.code);
    let is_whole_program = terms.span(derivation.redex) == terms.span(code.root);
    match (derivation.event.rule, &terms[derivation.redex]) {
        (Rule::Op, &Node::Binary(op, left, _))
            if code.dialect.short_circuits
                && matches!(&terms[left], Node::Const(left) if Operators::decides(op, left)) =>
        {
            before.schema(Rule::Decided).meaning.clone()
        }
        (Rule::IfFalse, _) if derivation.reduct.is_none() => {
            "The test fails and there is no else, so the if finishes.".into()
        }
        (Rule::BlockExit, Node::Block(_)) if is_whole_program => {
            "The program's block has finished, and its variables are the result.".into()
        }
        (rule, _) => before.schema(rule).meaning.clone(),
    }
}

impl Derivation for Derived<'_> {
    fn rules(&self) -> Vec<Arc<Schema>> {
        self.derivation.inferences.iter().map(|inference| self.before.schema(inference.rule)).collect()
    }

    fn meaning(&self) -> String {
        meaning(self.before, &self.derivation)
    }

    fn transfers(&self) -> Transfers {
        transfers(&self.derivation.event)
    }

    fn claims(&self) -> Vec<Claim> {
        let (derivation, spelling) = (&self.derivation, self.before.machine.code.language);
        let (terms, count) = (Rc::new(derivation.terms.clone()), derivation.inferences.len());
        let is_expression = terms.is_expression(derivation.redex);
        let mut inner = Rc::new(self.before.machine.outer_state(None));
        let next = Rc::new(derivation.next.outer_state(None));
        let value = derivation.next.value().map(|value| value.spell(spelling));
        let claims = derivation.inferences.iter().enumerate().map(|(index, inference)| {
            let before = Rc::clone(&inner);
            if let Some((name, value)) = derivation.binding_of(inference) {
                Rc::make_mut(&mut inner).bind(terms.name(name), value.spell(spelling));
            }
            let state = Rc::clone(if is_expression { &before } else { &next });
            let left = pair(inference.before, Part::State(Rc::clone(&before)));
            let right = remainder(inference.after, value.clone(), Part::State(Rc::clone(&state)));
            let (term, value) = (inference.after, value.clone());
            let judgement =
                Formula { terms: Rc::clone(&terms), spelling, parts: judgement(left, ARROW, right) };
            let instance = Instance {
                rule: inference.rule,
                judgement: &judgement,
                term: if index + 1 == count { derivation.redex } else { inference.before },
                before: &before,
                midway: None,
                value: derivation.event.value.as_ref().map(|value| value.spell(spelling)),
                target: inference.after.and_then(|after| match terms[after] {
                    Node::Return(label) => Some(terms.name(label).to_owned()),
                    _ => None,
                }),
                function: applied_function(derivation),
            };
            Claim {
                conditions: instance.conditions(self.before.rulebook()),
                parent: index.checked_sub(1),
                premises: (index + 1..count).take(1).collect(),
                depth: index as u64,
                key: (0, 0),
                rule: Some(self.before.schema(inference.rule)),
                judgement,
                term: Some(inference.before),
                before,
                after: Some(Conclusion { term, state, value, abrupt: None, last_step: None }),
                first_step: None,
                is_cut: false,
                fails: false,
                goal: None,
            }
        });
        claims.collect()
    }

    fn chain(&self, ascii: bool) -> Vec<Inference> {
        let (derivation, code) = (&self.derivation, &self.before.machine.code);
        let (terms, spelling) = (Rc::new(derivation.terms.clone()), code.language);
        let before = &code.letters(ascii).state();
        let after = if derivation.has_new_state() { format!("{before}′") } else { before.clone() };
        let is_expression = terms.is_expression(derivation.redex) && derivation.event.rule != Rule::Edit;
        let innermost = derivation.inferences.len() - 1;
        let chain = derivation.inferences.iter().enumerate().map(|(index, inference)| {
            let inner = |letter: &str| Part::symbols(inside_lets(letter, &derivation.inferences[..index]));
            let right = match (inference.after, &derivation.event.value) {
                (Some(term), _) => pair(term, inner(&after)),
                (None, Some(value)) if index == innermost && is_expression => {
                    vec![Part::Value(value.abridged(spelling))]
                }
                (None, _) => vec![Part::symbols(after.clone())],
            };
            let left = match (inference.rule, &terms[inference.before]) {
                (Rule::Edit, Node::Empty) => vec![Part::symbols(before.clone())],
                _ => pair(inference.before, inner(before)),
            };
            Inference {
                rule: self.before.schema(inference.rule),
                judgement: Formula {
                    terms: Rc::clone(&terms),
                    spelling,
                    parts: judgement(left, ARROW, right),
                },
                side_premises: Vec::new(),
                follows_gap: inference.follows_gap,
            }
        });
        chain.collect()
    }

    fn redex(&self) -> Option<NodeId> {
        Some(self.derivation.redex)
    }

    fn conditions(&self, source: &Source, ascii: bool) -> Vec<String> {
        let before = &self.before.machine;
        let line = source.line_of(self.derivation.event.span(&before.code).start as usize);
        side_conditions(before, &self.derivation, line, ascii)
    }

    fn into_next(self: Box<Self>) -> Here {
        self.before.with(self.derivation.next)
    }
}
