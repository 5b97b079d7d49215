//! The derivation tree of one step: its axiom, and the rules that carry it out to the whole term.

use super::configuration::{Configuration, Decomposition, Layer, Reach};
use crate::semantics::halt::Halt;
use crate::semantics::machine::{Event, Machine};
use crate::semantics::rule::Rule;
use crate::syntax::descend;
use crate::syntax::term::{Name, Node, NodeId, Terms};
use crate::syntax::value::Value;

/// One line of a derivation: ⟨before, σ⟩ ⇛ ⟨after, σ′⟩ by `rule`.
#[derive(Clone, Copy, Debug)]
pub struct Inference {
    pub rule: Rule,
    pub before: NodeId,
    /// `None` when only a state or a value is left.
    pub after: Option<NodeId>,
    /// Some of the rules between this one and its premise were not built.
    pub follows_gap: bool,
    /// The term inside `before` that its rule is about, unless that is the redex.
    frame: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub terms: Terms,
    /// Conclusion first, axiom last.
    pub inferences: Vec<Inference>,
    pub redex: NodeId,
    /// What the axiom makes of the redex. `None` if it finishes it.
    pub reduct: Option<NodeId>,
    pub event: Event,
    /// The configuration that the step leads to.
    pub next: Machine,
}

impl Derivation {
    /// What a `let-body` step binds for its premise.
    pub fn binding_of(&self, inference: &Inference) -> Option<(Name, &Value)> {
        let Node::Let { name, value, .. } = self.terms[inference.frame?] else { return None };
        if let Node::Const(value) = &self.terms[value] { Some((name, value)) } else { None }
    }

    /// Whether the step leaves another σ. A `let` carries its own binding, so no step of an expression does.
    pub fn has_new_state(&self) -> bool {
        match self.event.rule {
            Rule::Edit => true,
            Rule::Write | Rule::Print => self.next.code.dialect.shows_streams,
            _ => !self.event.changes.is_empty() && !self.terms.is_expression(self.redex),
        }
    }

    /// Conclusion first.
    pub fn rules(&self) -> Vec<Rule> {
        self.inferences.iter().map(|inference| inference.rule).collect()
    }
}

impl Machine {
    /// Derives the coming step, or says why there is none.
    pub fn derive(&self, reach: Reach) -> Result<Derivation, Halt> {
        let mut next = self.clone();
        let event = next.step()?;
        if event.rule == Rule::Edit {
            let Configuration { mut terms, term, redex } = self.configuration(reach);
            // The last configuration can be edited too, and may have no term.
            let before = term.unwrap_or_else(|| terms.add(Node::Empty, Default::default()));
            let redex = redex.unwrap_or(before);
            let inferences =
                vec![Inference { rule: Rule::Edit, before, after: term, follows_gap: false, frame: None }];
            return Ok(Derivation { terms, inferences, redex, reduct: Some(redex), event, next });
        }
        let mut parts = self.decompose(reach).ok_or(Halt::Terminal)?;
        let after = self.reduct(&mut parts, &event);
        let Decomposition { mut terms, redex, layers, .. } = parts;

        let mut inferences = Vec::new();
        let mut line = Inference { rule: event.rule, before: redex, after, follows_gap: false, frame: None };
        let mut has_gap = false;
        for layer in &layers {
            let (rule, after) = match (layer, line.after) {
                (Layer::Frame { node: Node::Seq(_, second), .. }, None) => (Some(Rule::Comp2), *second),
                (_, after) => {
                    let inner = after.unwrap_or_else(|| terms.add(Node::Empty, terms.span(redex)));
                    (rule_of(layer), layer.plug(&mut terms, inner))
                }
            };
            has_gap |= matches!(layer, Layer::Gap { .. });
            if let Some(rule) = rule {
                inferences.push(line);
                (line.rule, line.follows_gap) = (rule, std::mem::take(&mut has_gap));
            }
            (line.before, line.after) = (layer.plug(&mut terms, line.before), Some(after));
            line.frame = rule.map_or(line.frame, |_| Some(line.before));
        }
        inferences.push(line);
        inferences.reverse();
        Ok(Derivation { terms, inferences, redex, reduct: after, event, next })
    }

    /// What the axiom makes of the redex. `None` if it finishes it.
    fn reduct(&self, parts: &mut Decomposition, event: &Event) -> Option<NodeId> {
        let Decomposition { terms, redex, escaping, .. } = parts;
        let (span, unfolded) = (terms.span(*redex), self.place().unfolded);
        let reduct = match (event.rule, terms[*redex].clone()) {
            (Rule::IfTrue, Node::If { yes, .. }) => yes,
            (Rule::IfFalse, Node::If { no, .. }) => no,
            (Rule::Var | Rule::Op | Rule::LetExit, _) => terms.add(Node::Const(event.value.clone()?), span),
            (Rule::Apply, Node::Apply { arguments, .. }) => with_arguments(terms, unfolded?, &arguments),
            (Rule::While | Rule::WhileTrue | Rule::Repeat | Rule::CompSkip, _) => unfolded?,
            (Rule::Call | Rule::BlockEnter, _) => unfolded?,
            (Rule::ReturnBlock | Rule::ReturnPass | Rule::UndBlock, _) => (*escaping)?,
            (Rule::AssignUnd | Rule::DeclareUnd, _) => terms.add(Node::Failed, span),
            (Rule::Num, _) => return None,
            _ if self.code.settings.rules.finishes_as_skip() => terms.add(Node::Skip, span),
            _ => return None,
        };
        Some(reduct).filter(|reduct| terms[*reduct] != Node::Empty)
    }
}

/// The rule that lets a step happen inside this frame. An expression's own surroundings need none.
fn rule_of(layer: &Layer) -> Option<Rule> {
    match layer {
        Layer::Frame { node: Node::Seq(..), .. } => Some(Rule::Comp1),
        Layer::Frame { node: Node::Block(_) | Node::Scope(_), .. } => Some(Rule::InBlock),
        Layer::Frame { node: Node::Active { .. }, .. } => Some(Rule::InCall),
        Layer::Frame { node: Node::Let { .. }, hole: 1, .. } | Layer::Gap { hides_a_let: true } => {
            Some(Rule::LetBody)
        }
        _ => None,
    }
}

/// A function's body, with the arguments as the values of its parameters' `let`s.
fn with_arguments(terms: &mut Terms, lets: NodeId, arguments: &[NodeId]) -> NodeId {
    match (arguments.split_first(), terms[lets].clone()) {
        (Some((&value, others)), Node::Let { name, body, .. }) => {
            let body = descend(|| with_arguments(terms, body, others));
            terms.add(Node::Let { name, value, body }, terms.span(lets))
        }
        _ => lets,
    }
}
