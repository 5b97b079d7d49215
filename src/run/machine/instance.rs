//! A rule's side conditions as its file states them, with one judgement's terms and states for the metavariables.

use std::rc::Rc;

use super::Rulebook;
use crate::run::{Formula, Part, StateView, Word};
use crate::semantics::Rule;
use crate::syntax::term::{Name, Node, NodeId};

/// What the machine or the natural semantics knows of one use of a rule.
pub struct Instance<'a> {
    pub rule: Rule,
    pub judgement: &'a Formula,
    pub term: NodeId,
    pub before: &'a Rc<StateView>,
    /// The state after the body of a `repeat`.
    pub midway: Option<Rc<StateView>>,
    /// What was read, looked up or computed.
    pub value: Option<String>,
    /// The label of the `return to` that leaves a call.
    pub target: Option<String>,
    /// The parameters and body of the function that is applied.
    pub function: Option<(Vec<Name>, NodeId)>,
}

impl Instance<'_> {
    /// A condition is left out if it speaks of what no judgement shows, such as a closure or an environment.
    pub fn conditions(&self, rules: &Rulebook) -> Vec<Formula> {
        let schema = rules.schema(self.rule);
        let filled = schema.conditions.iter().filter_map(|condition| self.fill(condition, rules));
        filled.map(|parts| Formula { parts, ..self.judgement.clone() }).collect()
    }

    fn fill(&self, condition: &str, rules: &Rulebook) -> Option<Vec<Part>> {
        let is_in_word = |letter: char| letter.is_alphanumeric() || "′″".contains(letter);
        let (mut parts, mut rest) = (Vec::new(), condition);
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|it| is_in_word(it) != is_in_word(first)).unwrap_or(rest.len());
            let (word, after) = rest.split_at(end);
            match rules.word(word) {
                _ if after.starts_with(" is one of ") => return None,
                Some(Word::Metavariable) if !after.starts_with('⟦') => parts.extend(self.meaning_of(word)?),
                _ => Part::add_symbols(&mut parts, word),
            }
            rest = after;
        }
        Some(parts)
    }

    fn meaning_of(&self, metavariable: &str) -> Option<Vec<Part>> {
        let terms = &self.judgement.terms;
        let name = |name: &Name| Part::Label(terms.name(*name).to_owned());
        let part = match (metavariable, &terms[self.term]) {
            ("σ" | "ρ", _) => Part::State(Rc::clone(self.before)),
            ("σ′", Node::Repeat { .. }) => Part::State(self.midway.clone()?),
            ("b" | "e", Node::If { test, .. } | Node::While { test, .. } | Node::Repeat { test, .. }) => {
                Part::Term(*test)
            }
            ("a" | "e", Node::Assign(_, value) | Node::Write(value)) => Part::Term(*value),
            ("W" | "Wv" | "o" | "operation", _) => Part::Term(self.term),
            ("n" | "v", _) => Part::Value(self.value.clone()?),
            ("x", Node::Var(x) | Node::Assign(x, _) | Node::DeclareTyped(x, _)) => name(x),
            ("t", Node::DeclareTyped(_, declared)) => Part::symbols(declared.keyword()),
            ("f", Node::Apply { function, .. }) => name(function),
            ("e", Node::Apply { .. }) => Part::Term(self.function.as_ref()?.1),
            ("xs", Node::Apply { .. }) => {
                let parameters = self.function.as_ref()?.0.iter();
                return Some(parameters.flat_map(|it| [Part::symbols(", "), name(it)]).skip(1).collect());
            }
            ("l", Node::Call { label, .. }) | ("m", Node::Active { label, .. }) => name(label),
            ("m", Node::Call { .. }) | ("l", Node::Active { .. }) => Part::Label(self.target.clone()?),
            _ => return None,
        };
        Some(vec![part])
    }
}
