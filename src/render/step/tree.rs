//! The derivation tree of one step, with short names for what does not fit.

use std::collections::HashMap;

use super::{NODES_IN_A_LINE, inside_lets};
use crate::semantics::{Code, Derivation, Rule};
use crate::syntax::Printer;
use crate::syntax::term::{Node, NodeId};
use crate::syntax::text::numbered;

/// What a derivation gives short names to, in order to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Naming {
    Nothing,
    Loops,
    Statements,
}

/// `left ⇛ right`, by `rule`.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub rule: Rule,
    pub left: String,
    pub right: String,
    pub follows_gap: bool,
}

#[derive(Clone, Debug)]
pub struct StepTree {
    /// Axiom first, as it is drawn.
    pub judgements: Vec<Judgement>,
    pub names: Vec<(String, NodeId)>,
}

impl StepTree {
    /// `budget` bounds the nodes printed of each term.
    pub fn new(code: &Code, derivation: &Derivation, naming: Naming, budget: usize, ascii: bool) -> Self {
        let terms = &derivation.terms;
        let names = choose_names(code, derivation, naming, ascii);
        let by_node: HashMap<NodeId, &String> = names.iter().map(|(name, id)| (*id, name)).collect();
        let name_of = |id| by_node.get(&id).map(|name| name.to_string());
        let printer = Printer::new(terms, code.language).names(&name_of).budget(budget);
        let before = &code.letters(ascii).state();
        let is_expression = terms.is_expression(derivation.redex) && derivation.event.rule != Rule::Edit;
        let after = if derivation.has_new_state() { format!("{before}′") } else { before.clone() };
        let innermost = derivation.inferences.len() - 1;
        let judgements = derivation.inferences.iter().enumerate().rev().map(|(index, inference)| {
            let inner = |letter: &str| inside_lets(letter, &derivation.inferences[..index]);
            let right = match (inference.after, &derivation.event.value) {
                (Some(term), _) => format!("⟨{}, {}⟩", printer.text(term), inner(&after)),
                (None, Some(value)) if index == innermost && is_expression => value.abridged(code.language),
                (None, _) => after.clone(),
            };
            let left = match (inference.rule, &terms[inference.before]) {
                (Rule::Edit, Node::Empty) => before.to_owned(),
                _ => {
                    format!("⟨{}, {}⟩", printer.mark(derivation.redex).text(inference.before), inner(before))
                }
            };
            Judgement { rule: inference.rule, left, right, follows_gap: inference.follows_gap }
        });
        Self { judgements: judgements.collect(), names }
    }
}

/// Names the statements that the step carries along untouched. Each has the same name at every step.
fn choose_names(code: &Code, derivation: &Derivation, naming: Naming, ascii: bool) -> Vec<(String, NodeId)> {
    let terms = &derivation.terms;

    let is_long = |id| Printer::new(terms, code.language).budget(12).text(id).chars().count() > 4;
    let (mut loops, mut others) = (Vec::new(), Vec::new());
    let conclusion = derivation.inferences.first().filter(|_| naming > Naming::Nothing);
    let mut waiting: Vec<NodeId> =
        conclusion.iter().flat_map(|line| [line.after, Some(line.before)]).flatten().collect();
    for _ in 0..10 * NODES_IN_A_LINE {
        let Some(id) = waiting.pop() else { break };
        let is_written = code.is_written(id) && !terms.is_expression(id);
        if is_written && terms[id].is_loop() {
            loops.extend(Some(id).filter(|id| !loops.contains(id)));
        } else if is_written && naming == Naming::Statements && is_long(id) && !is_on_the_way(derivation, id)
        {
            others.extend(Some(id).filter(|id| !others.contains(id)));
        } else {
            waiting.extend(terms[id].children().into_iter().rev());
        }
    }
    let name_all = |letter: &str, word: &str, mut ids: Vec<NodeId>| -> Vec<(String, NodeId)> {
        if ids.is_empty() {
            return Vec::new();
        }
        let (ordinals, spelled) = (code.ordinals(), code.letters(ascii).free(letter, word));
        let is_alone = letter == "W" && ordinals.loops.len() == 1;
        ids.sort_by_key(|id| ordinals.of(*id));
        let name =
            |id| ordinals.of(id).map(|n| if is_alone { spelled.clone() } else { numbered(&spelled, n) });
        ids.into_iter().filter_map(|id| Some((name(id)?, id))).collect()
    };
    [name_all("W", "Loop", loops), name_all("S", "Stmt", others)].concat()
}

/// Whether the term is the redex itself, in the program's own copy.
fn is_on_the_way(derivation: &Derivation, id: NodeId) -> bool {
    derivation.terms.span(id) == derivation.terms.span(derivation.redex)
}
