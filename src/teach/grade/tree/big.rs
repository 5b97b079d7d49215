//! Big-step trees: the program's, in one piece or several, and any beside it.

use super::judgement;
use super::matching::Matching;
use crate::run::{Formula, Halt, Outcome, Tree, Window};
use crate::syntax::descend;
use crate::syntax::text::counted;
use crate::teach::grade::answer::Node;
use crate::teach::grade::compare::Reader;
use crate::teach::grade::exercise::big_step_tree;
use crate::teach::grade::mark::Findings;
use crate::teach::grade::{Mark, Verdict};

/// Of a program with choices, so many derivations are tried.
const MOST_DERIVATIONS: usize = 256;

/// Room for these trees, and a little more. Few sizes are used, so that a class shares its recordings.
fn window(nodes: &[Node], roots: &[usize]) -> Window {
    let mut depths = vec![0_u64; nodes.len()];
    nodes
        .iter()
        .enumerate()
        .for_each(|(index, node)| depths[index] = node.parent.map_or(0, |it| depths[it] + 1));
    let depth = if roots.len() > 1 { nodes.len() as u64 } else { depths.into_iter().max().unwrap_or(0) };
    let judgements = (4 * nodes.len()).next_power_of_two().max(1024);
    Window { levels: (depth + 2).next_power_of_two().max(16), judgements, values: None, can_expand: false }
}

/// `None` if there are no big-step rules.
pub fn check(nodes: &[Node], roots: &[usize], reader: &mut Reader) -> Option<Findings> {
    let (exercise, window) = (reader.exercise, window(nodes, roots));
    let mut best = over(&*exercise.derivation(0, window)?, nodes, roots, reader);
    let cost =
        |it: &Findings| (it.faults.len(), it.ending.as_ref().is_none_or(|it| it.verdict != Verdict::Right));
    for passed in 1.. {
        let other = (cost(&best) != (0, false)).then(|| exercise.derivation(passed, window)).flatten();
        let Some(other) = other.filter(|other| other.halt == Halt::Terminal) else { break };
        if passed == MOST_DERIVATIONS || !exercise.spend(100 * other.claims.len()) {
            let mark = Mark::beyond_limit("the program has too many derivations to look through");
            best.faults =
                best.faults.first().map(|first| Mark { line: first.line, ..mark }).into_iter().collect();
            break;
        }
        best = std::cmp::min_by_key(best, over(&other, nodes, roots, reader), cost);
    }
    Some(best)
}

fn over(tree: &Tree, nodes: &[Node], roots: &[usize], reader: &mut Reader) -> Findings {
    if tree.claims.is_empty() {
        return Findings::default();
    }
    let (mut matching, mut others) = (Matching::new(nodes, &tree.claims, &tree.halt), Vec::new());
    for &root in roots {
        match matching.place_of(root, reader) {
            Some(claim) => matching.lay(root, claim, reader),
            None => others.push(root),
        }
    }
    if matching.size() == 0
        && let Some(last) = others.pop()
    {
        matching.lay(last, 0, reader);
    }
    let how = match tree.halt.outcome() {
        Outcome::Terminal => "",
        Outcome::Stuck | Outcome::Abrupt => ", to where the run is stuck",
        _ => ", as far as it is drawn: no end of it was found",
    };
    let whole =
        || Mark::new(Verdict::Right, format!("a tree of {}{how}", counted(matching.size(), "judgement")));
    let ending = matching.gap(reader).unwrap_or_else(whole);
    others.append(&mut matching.extras);
    let mut findings = Findings { ending: Some(ending), ..matching.findings };
    findings.evidence.halts.push(tree.halt.clone());
    let root = &tree.claims[0];
    let result = root.after.as_ref().and(root.judgement.sides().1.get(1..));
    findings.evidence.result =
        result.map(|parts| Formula { parts: parts.to_vec(), ..root.judgement.clone() });
    others.into_iter().fold(findings, |findings, other| findings.and(aside(nodes, other, reader)))
}

/// A judgement that is no part of the program's tree, checked as that of a program of its own.
pub fn aside(nodes: &[Node], root: usize, reader: &mut Reader) -> Findings {
    let (exercise, written) = (reader.exercise, &nodes[root].written);
    let (term, state) =
        judgement::given(written, reader).map(|given| reader.taken_apart(given)).unwrap_or_default();
    let started = term
        .filter(|_| exercise.spend(nodes.len()))
        .and_then(|term| exercise.start.program_of(&term, state.as_deref(), reader));
    let tree = started.and_then(|(program, mut settings)| {
        const MOST_STEPS: u64 = 10_000;
        settings.limits.steps = MOST_STEPS;
        exercise.spend(10 * MOST_STEPS as usize);
        big_step_tree(&*exercise.semantics, &program, &settings, 0, window(nodes, &[root]))
    });
    let Some(tree) = tree
        .filter(|tree| tree.claims.first().is_some_and(|claim| judgement::is_given(written, claim, reader)))
    else {
        return unchecked(nodes, root);
    };
    let mut matching = Matching::new(nodes, &tree.claims, &tree.halt);
    matching.lay(root, 0, reader);
    let extras = std::mem::take(&mut matching.extras);
    extras
        .into_iter()
        .fold(matching.findings, |findings, extra| findings.and(descend(|| aside(nodes, extra, reader))))
}

pub fn unchecked(nodes: &[Node], root: usize) -> Findings {
    let (mut findings, mut waiting) = (Findings::default(), vec![root]);
    while let Some(node) = waiting.pop() {
        findings.unchecked.push((nodes[node].line, "this judgement is no part of the derivation".into()));
        waiting.extend(&nodes[node].premises);
    }
    findings
}
