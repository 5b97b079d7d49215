//! The derivation of one step in lines of text, with short names for what does not fit.

use std::collections::HashMap;
use std::sync::Arc;

use crate::run::{Formula, Inference, Letter, Ordinals, Part, Schema};
use crate::syntax::term::NodeId;
use crate::syntax::text::numbered;

/// How many nodes are looked at for something to name.
const NODES_SEARCHED: usize = 400;

/// What a derivation gives short names to, in order to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Naming {
    Nothing,
    Loops,
    Statements,
}

#[derive(Clone, Debug)]
pub struct Judgement {
    pub rule: Arc<Schema>,
    pub left: String,
    /// From the space before the arrow on.
    pub right: String,
    pub side_premises: Vec<String>,
    pub follows_gap: bool,
}

#[derive(Clone, Debug)]
pub struct StepTree {
    /// Axiom first, as it is drawn.
    pub judgements: Vec<Judgement>,
    pub names: Vec<(String, NodeId)>,
}

/// A derivation's chain, and what naming its statements takes.
pub struct Chain<'a> {
    pub inferences: Vec<Inference>,
    pub redex: Option<NodeId>,
    pub root: NodeId,
    pub ordinals: &'a Ordinals,
    pub ascii: bool,
}

impl Chain<'_> {
    /// `budget` bounds the nodes printed of each term.
    pub fn tree(&self, naming: Naming, budget: usize) -> StepTree {
        let conclusion = self.inferences.first().filter(|_| naming > Naming::Nothing);
        let names = conclusion.map(|it| self.choose_names(&it.judgement, naming)).unwrap_or_default();
        let by_node: HashMap<NodeId, &String> = names.iter().map(|(name, id)| (*id, name)).collect();
        let name_of = |id| by_node.get(&id).map(|name| name.to_string());
        let judgements = self.inferences.iter().rev().map(|inference| {
            let printer = inference.judgement.printer().names(&name_of).budget(budget);
            let (left, right) = inference.judgement.sides();
            Judgement {
                rule: Arc::clone(&inference.rule),
                left: Part::join(left, self.redex.map_or(printer, |redex| printer.mark(redex))),
                right: Part::join(right, printer),
                side_premises: inference
                    .side_premises
                    .iter()
                    .map(|it| Part::join(&it.parts, printer))
                    .collect(),
                follows_gap: inference.follows_gap,
            }
        });
        StepTree { judgements: judgements.collect(), names }
    }

    /// Names the statements that the step carries along untouched. Each has the same name at every step.
    fn choose_names(&self, conclusion: &Formula, naming: Naming) -> Vec<(String, NodeId)> {
        let (terms, ordinals) = (&conclusion.terms, self.ordinals);
        let is_long = |id| conclusion.printer().budget(12).text(id).chars().count() > 4;
        // The redex itself, in the program's own copy.
        let is_on_the_way = |id| self.redex.is_some_and(|redex| terms.span(id) == terms.span(redex));
        let (mut loops, mut others) = (Vec::new(), Vec::new());
        let mut waiting: Vec<NodeId> = conclusion.parts.iter().rev().filter_map(Part::term).collect();
        for _ in 0..NODES_SEARCHED {
            let Some(id) = waiting.pop() else { break };
            let is_written = ordinals.of(id).is_some() || (id == self.root && !terms.is_expression(id));
            if is_written && terms.is_loop(id) {
                loops.extend(Some(id).filter(|id| !loops.contains(id)));
            } else if is_written && naming == Naming::Statements && is_long(id) && !is_on_the_way(id) {
                others.extend(Some(id).filter(|id| !others.contains(id)));
            } else {
                waiting.extend(terms[id].children().into_iter().rev());
            }
        }
        let name_all = |letter: &str, word: &str, mut ids: Vec<NodeId>| -> Vec<(String, NodeId)> {
            if ids.is_empty() {
                return Vec::new();
            }
            let spelled = Letter::new(letter, word).among(terms, conclusion.spelling, self.ascii);
            let is_alone = letter == "W" && ordinals.loops.len() == 1;
            ids.sort_by_key(|id| ordinals.of(*id));
            let name =
                |id| ordinals.of(id).map(|n| if is_alone { spelled.clone() } else { numbered(&spelled, n) });
            ids.into_iter().filter_map(|id| Some((name(id)?, id))).collect()
        };
        [name_all("W", "Loop", loops), name_all("S", "Stmt", others)].concat()
    }
}
