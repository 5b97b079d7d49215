//! Puts each named subtree in the place where its name is used.

use std::collections::HashMap;

use super::{Fault, Node, Page, signs};

/// How many nodes reuse may add.
const MOST_COPIED: usize = 100_000;
/// And how many bytes.
const MOST_BYTES_COPIED: usize = 16 << 20;

struct Trees<'a> {
    nodes: &'a [Node],
    premises: Vec<Vec<usize>>,
    /// The roots that have each name, by line. Two exercises may each have a T₁.
    named: HashMap<String, Vec<usize>>,
}

pub fn join(page: Page) -> Result<Page, Fault> {
    let trees = Trees::new(&page.nodes);
    if trees.named.is_empty() {
        return Ok(page);
    }
    let premises = trees.resolved()?;
    let mut is_used = vec![false; page.nodes.len()];
    premises.iter().flatten().for_each(|it| is_used[*it] = true);
    let roots = || (0..page.nodes.len()).filter(|it| page.nodes[*it].parent.is_none());
    if let Some(node) = cycle(&premises).map(|it| &page.nodes[it]) {
        return Err((node.line, "this tree is used as a part of itself".into()));
    }
    let size = |node: &Node| node.text.len() + node.label.as_ref().map_or(0, String::len);
    let mut room = MOST_BYTES_COPIED + page.nodes.iter().map(size).sum::<usize>();
    let mut nodes = Vec::new();
    let mut waiting: Vec<_> = roots().filter(|it| !is_used[*it]).rev().map(|root| (root, None)).collect();
    while let Some((index, parent)) = waiting.pop() {
        let node = &page.nodes[index];
        room = room.saturating_sub(size(node));
        if nodes.len() > page.nodes.len() + MOST_COPIED || room == 0 {
            return Err(too_large(node));
        }
        waiting.extend(premises[index].iter().rev().map(|premise| (*premise, Some(nodes.len()))));
        let name = node.name.clone().filter(|_| parent.is_none());
        nodes.push(Node {
            line: node.line,
            text: node.text.clone(),
            label: node.label.clone(),
            parent,
            name,
        });
    }
    let mut leaving: HashMap<usize, Vec<&str>> = HashMap::new();
    for root in roots().filter(|it| is_used[*it]).map(|it| &page.nodes[it]) {
        leaving.entry(root.line).or_default().push(&root.text);
    }
    let lines = page.text.split('\n').zip(1..).map(|(line, number)| match leaving.get(&number) {
        Some(conclusions) => without(line, conclusions),
        None => line.into(),
    });
    Ok(Page { text: lines.collect::<Vec<_>>().join("\n"), nodes })
}

fn too_large(node: &Node) -> Fault {
    (node.line, "the named trees are used so often that the whole tree is too large to read".into())
}

/// The conclusions are in the order in which they stand.
fn without(mut line: &str, conclusions: &[&str]) -> String {
    let mut kept = Vec::new();
    for conclusion in conclusions {
        let is_whole = |at: &usize| {
            let (before, after) = (&line[..*at], &line[at + conclusion.len()..]);
            (before.is_empty() || before.ends_with(' '))
                && (after.trim_end().is_empty() || after.starts_with("  "))
        };
        let Some(at) = line.match_indices(conclusion).map(|(at, _)| at).find(is_whole) else { break };
        kept.push(line[..at].trim());
        line = &line[at + conclusion.len()..];
    }
    kept.push(line.trim());
    kept.retain(|part| !part.is_empty());
    kept.join("   ")
}

/// A node that is among its own premises, or theirs.
fn cycle(premises: &[Vec<usize>]) -> Option<usize> {
    let (mut is_open, mut is_done) = (vec![false; premises.len()], vec![false; premises.len()]);
    let mut waiting: Vec<_> = (0..premises.len()).rev().map(|it| (it, false)).collect();
    while let Some((node, is_leaving)) = waiting.pop() {
        if is_leaving {
            is_done[node] = true;
        } else if !is_done[node] {
            if std::mem::replace(&mut is_open[node], true) {
                return Some(node);
            }
            waiting.push((node, true));
            waiting.extend(premises[node].iter().map(|it| (*it, false)));
        }
    }
    None
}

impl<'a> Trees<'a> {
    fn new(nodes: &'a [Node]) -> Self {
        let mut trees = Self { nodes, premises: vec![Vec::new(); nodes.len()], named: HashMap::new() };
        for (index, node) in nodes.iter().enumerate() {
            match (node.parent, &node.name) {
                (Some(parent), _) => trees.premises[parent].push(index),
                (None, Some(name)) => trees.named.entry(key(name)).or_default().push(index),
                (None, None) => {}
            }
        }
        trees.named.values_mut().for_each(|roots| roots.sort_by_key(|it| nodes[*it].line));
        trees
    }

    /// The tree of this name that is nearest to the line, on the side where the first of them is of its first use.
    fn find(&self, name: &str, line: usize, first_uses: &mut HashMap<String, usize>) -> Option<usize> {
        let name = key(name);
        let roots = self.named.get(&name)?;
        let stand_after = *first_uses.entry(name).or_insert(line) < self.nodes[roots[0]].line;
        let place = roots.partition_point(|it| self.nodes[*it].line < line);
        roots.get(if stand_after { place } else { place.saturating_sub(1) }).or(roots.last()).copied()
    }

    /// The premises of each node, with trees in the place of names.
    fn resolved(&self) -> Result<Vec<Vec<usize>>, Fault> {
        let (mut resolved, mut first_uses) = (vec![Vec::new(); self.nodes.len()], HashMap::new());
        let mut room = self.nodes.len() + MOST_COPIED;
        for (index, premises) in self.premises.iter().enumerate() {
            for (place, &premise) in premises.iter().enumerate() {
                let node = &self.nodes[premise];
                let mut find = |name: &str| self.find(name, node.line, &mut first_uses);
                let repeats = |tree: &usize, node: usize| {
                    signs::is_same(&self.nodes[*tree].text, &self.nodes[node].text)
                };
                let between = self
                    .between(premises, place)
                    .and_then(|names| names.map(|it| find(&it)).collect::<Option<Vec<_>>>());
                let trees = between.unwrap_or_else(|| {
                    let tree = match (&self.premises[premise][..], &node.label) {
                        ([], None) => find(&node.text),
                        // The judgement is written out, with the name of its tree after it or over it.
                        ([], Some(label)) => find(cited(label)).filter(|tree| repeats(tree, premise)),
                        (&[only], None) => find(&self.nodes[only].text).filter(|tree| repeats(tree, premise)),
                        _ => None,
                    };
                    let is_bare = |it: &mut usize| {
                        self.premises[*it].is_empty()
                            && self.nodes[*it].label.is_none()
                            && self.nodes[*it].parent.is_some()
                    };
                    resolved[index]
                        .pop_if(|last| is_bare(last) && tree.is_some_and(|tree| repeats(&tree, *last)));
                    vec![tree.unwrap_or(premise)]
                });
                room = room.checked_sub(trees.len()).ok_or_else(|| too_large(node))?;
                resolved[index].extend(trees);
            }
        }
        Ok(resolved)
    }

    /// The names that the dots in `T₁ ⋯ T₉` stand for.
    fn between(&self, premises: &[usize], place: usize) -> Option<impl Iterator<Item = String>> {
        let numbered = |place: usize| {
            let name = signs::name(&self.nodes[*premises.get(place)?].text)?;
            let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
            Some((stem.to_owned(), name[stem.len()..].parse::<usize>().ok()?))
        };
        signs::is_dots(&self.nodes[premises[place]].text).then_some(())?;
        let ((stem, first), (other, last)) = (numbered(place.checked_sub(1)?)?, numbered(place + 1)?);
        let numbers = (stem == other && last.saturating_sub(first) > 1).then(|| first + 1..last)?;
        Some(numbers.map(move |number| format!("({stem}{number})")))
    }
}

/// A name that LaTeX gives may be any word.
fn key(name: &str) -> String {
    signs::name(name).unwrap_or_else(|| name.into())
}

/// The name in `[T1]`, `by (1)` or `(see T1)`.
pub fn cited(label: &str) -> &str {
    let word = label.rsplit(' ').next().unwrap_or(label).trim_matches(['[', ']']);
    if word.starts_with('(') { word } else { word.trim_end_matches(')') }
}
