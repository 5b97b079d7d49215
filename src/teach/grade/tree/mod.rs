//! Marks an answer's trees, each of which is a big-step derivation or that of one step.

mod big;
mod conditions;
mod judgement;
mod matching;
mod step;

use std::collections::HashSet;

use super::Verdict;
use super::answer::text::on_one_line;
use super::answer::{Answer, Link, Node, Written};
use super::compare::Reader;
use super::exercise::WORK_OF_A_FAULT;
use super::mark::Findings;

/// How far into the run a tree of one step is looked for, on its own and among others.
const FURTHEST_ALONE: u64 = 20_000;
const FURTHEST: u64 = 200;
/// No course writes a big step with these, unless its rules say so.
const SMALL_ARROWS: [&str; 5] = ["⇛", "⇒", "=>", "==>", "⟹"];

pub struct Trees<'t> {
    nodes: &'t [Node],
    big: Vec<usize>,
    /// The roots that are steps of a sequence.
    steps: HashSet<usize>,
    of_steps: Findings,
}

impl<'t> Trees<'t> {
    /// Takes each tree for the kind that it is nearer to.
    pub fn sort(answer: &'t Answer, reader: &mut Reader) -> Self {
        let (exercise, nodes) = (reader.exercise, &answer.nodes[..]);
        let mut trees = Self { nodes, big: Vec::new(), steps: HashSet::new(), of_steps: Findings::default() };
        let mut roots: Vec<_> = answer.roots().collect();
        if !exercise.about().has_steps {
            return Self { big: roots, ..trees };
        }
        let demands = exercise.demands;
        let is_alone = roots.len() == 1
            && answer.entries.is_empty()
            && demands.steps.is_none_or(|it| it == 1)
            && !demands.every_step;
        let (mut last, mut index) = (exercise.start.clone(), 0);
        while let Some(&root) = roots.get(index) {
            index += 1;
            let (node, known) = (&nodes[root], trees.of_steps.faults.len());
            if judgement::is_starred(&node.written, reader) {
                trees.steps.insert(root);
                trees.of_steps.unchecked.extend(
                    node.parent.map(|_| {
                        (node.line, "an arrow of several steps is not checked inside a tree".into())
                    }),
                );
                roots.extend(node.premises.iter().filter(|it| !judgement::is_gap(&nodes[**it].written.text)));
                continue;
            }
            let whole = big::check(nodes, &[root], reader).filter(|it| it.ending.is_some());
            let faults = whole.as_ref().map(|whole| whole.faults.len());
            let is_inner = nodes[root]
                .premises
                .iter()
                .filter(|it| judgement::given(&nodes[**it].written, reader).is_some())
                .count()
                > 1;
            let true_root = whole.as_ref().and_then(|whole| whole.evidence.judgements.first());
            let has_big_arrow = true_root.is_some_and(|it| judgement::has_arrow_of(&node.written, it));
            let is_whole = whole.and_then(|it| it.ending).is_some_and(|it| it.verdict == Verdict::Right);
            if faults == Some(0) && (is_inner || is_whole && is_alone) {
                trees.big.push(root);
                continue;
            }
            let step = step::check(
                nodes,
                root,
                &[&last, &exercise.start],
                if is_alone { FURTHEST_ALONE } else { FURTHEST },
                reader,
            );
            let has_small_arrow =
                SMALL_ARROWS.iter().any(|arrow| node.written.text.contains(arrow)) && !has_big_arrow;
            let own = if step.findings.ending.is_some() { step.findings.faults.len() } else { usize::MAX };
            let is_true_step = own == 0 && (step.origin.is_some() || !is_alone);
            if !is_true_step
                && faults.is_some_and(|faults| {
                    faults == 0 || !has_small_arrow && (is_inner || faults <= own || own == 0)
                })
            {
                trees.big.push(root);
            } else if is_alone {
                trees.of_steps =
                    if step.origin.is_some() { step.findings } else { step::as_first(nodes, root, reader) };
            } else {
                last = step.origin.unwrap_or(last);
                trees.steps.insert(root);
                trees.of_steps = trees.of_steps.and(Findings { ending: None, ..step.findings });
            }
            if trees.of_steps.faults.len() > known || faults.is_some_and(|it| it > 0) && !is_true_step {
                exercise.spend(WORK_OF_A_FAULT);
            }
        }
        // Beside a big-step tree, an axiom drawn on its own is a piece of it.
        if !trees.big.is_empty() && answer.entries.is_empty() {
            let axioms: Vec<_> =
                trees.steps.iter().copied().filter(|root| nodes[*root].premises.is_empty()).collect();
            trees.steps.retain(|root| !axioms.contains(root));
            trees.big.extend(axioms);
            trees.big.sort_unstable();
        }
        trees
    }

    pub fn has_sequence(&self) -> bool {
        !self.steps.is_empty()
    }

    pub fn is_step(&self, root: usize) -> bool {
        self.steps.contains(&root)
    }

    pub fn check(self, reader: &mut Reader) -> Findings {
        let big = (!self.big.is_empty()).then(|| big::check(self.nodes, &self.big, reader)).flatten();
        big.unwrap_or_default().and(self.of_steps)
    }

    /// The findings if the answer's lines are big-step judgements, and that suits them better than being a sequence.
    pub fn as_list(&self, answer: &Answer, walked: &Findings, reader: &mut Reader) -> Option<Findings> {
        let has_steps = reader.exercise.about().has_steps;
        let mut list = Answer { nodes: self.nodes.to_vec(), ..Answer::default() };
        let (mut roots, mut strays) = (self.big.clone(), Vec::new());
        for chain in answer.entries.chunk_by(|_, next| next.link != Link::Nothing) {
            match chain {
                [given, result]
                    if !self.big.is_empty() || !has_steps || !SMALL_ARROWS.contains(&&*result.arrow) =>
                {
                    let text = on_one_line(&format!(
                        "{} {} {}",
                        given.written.text, result.arrow, result.written.text
                    ));
                    let names = given.labels.iter().chain(&result.labels).chain(&result.labels_after);
                    let names = names.map(|label| label.text.as_str()).collect::<Vec<_>>().join(", ");
                    roots.push(list.nodes.len());
                    list.add_node(
                        given.line,
                        Written::of(&text),
                        (!names.is_empty()).then(|| format!("[{names}]")),
                        None,
                    );
                }
                [_, _, ..] if has_steps => return None,
                _ => strays.extend(chain.iter().map(|entry| (entry.line, "this is no judgement".to_owned()))),
            }
        }
        let are_big = answer.entries.iter().all(|entry| matches!(entry.link, Link::Nothing | Link::Result));
        let is_no_sequence = roots.len() > 1 && (!walked.faults.is_empty() || are_big && self.big.is_empty());
        let is_list = roots.len() > self.big.len() && (is_no_sequence || !has_steps);
        let is_beside_tree = !self.big.is_empty() && !walked.faults.is_empty();
        let mut listed = (self.steps.is_empty() && (is_list || is_beside_tree))
            .then(|| big::check(&list.nodes, &roots, reader))??;
        listed.unchecked.extend(strays);
        (!has_steps || is_beside_tree || are_big || listed.faults.len() < walked.faults.len())
            .then_some(listed)
    }
}
