//! Puts each row on the line where it starts, and each tree's conclusion alone on its own.

use std::collections::BTreeSet;

use super::super::{Node, Page};
use super::exports::comment_transfers;
use super::pieces::{Chunk, Piece};
use super::premises::Draft;
use super::setter::Setter;

pub fn page(source: &str, pieces: &[Piece], mut setter: Setter) -> Page {
    let mut rows: Vec<(usize, String)> = Vec::new();
    let (mut row, mut follows_tree) = (None, false);
    for chunk in setter.forest.labelled(pieces) {
        match chunk {
            Chunk::Text(text, _) if follows_tree && [".", ",", ";"].contains(&text.as_str()) => {}
            Chunk::Text(mut text, line) => {
                text.truncate(text.trim_end().len());
                if setter.is_export && row.is_some() {
                    comment_transfers(&mut text);
                }
                rows.push((*row.get_or_insert(line), text));
            }
            Chunk::Tree(_) => (row, follows_tree) = (None, true),
            Chunk::Break | Chunk::Touch => row = None,
        }
        follows_tree &= row.is_none();
    }
    rows.append(&mut setter.asides);

    let mut lines = vec![String::new(); source.split('\n').count()];
    let mut free: BTreeSet<usize> = (1..=lines.len()).collect();
    let nodes = nodes(setter.forest.drafts);
    let mut page = Page { text: String::new(), nodes };
    for root in page.nodes.iter_mut().filter(|node| node.parent.is_none()) {
        root.line = free.range(root.line..).next().copied().unwrap_or(lines.len() + 1);
        free.remove(&root.line);
        write(&mut lines, root.line, &root.text);
    }
    let spare = lines.len() + 1;
    for (line, text) in rows {
        // What shares a line with a conclusion moves to the nearest other line.
        let near = free.range(..=line).next_back().into_iter().chain(free.range(line..).next());
        write(&mut lines, near.min_by_key(|it| it.abs_diff(line)).map_or(spare, |it| *it), &text);
    }
    page.text = lines.join("\n");
    page
}

fn write(lines: &mut Vec<String>, number: usize, text: &str) {
    lines.resize(lines.len().max(number), String::new());
    let line = &mut lines[number - 1];
    line.extend([if line.is_empty() { "" } else { "   " }, text]);
}

/// Each after its parent.
fn nodes(mut drafts: Vec<Draft>) -> Vec<Node> {
    let roots = (0..drafts.len()).rev().filter(|at| !drafts[*at].has_parent);
    let mut waiting: Vec<_> = roots.map(|root| (root, None)).collect();
    let mut nodes = Vec::new();
    while let Some((at, parent)) = waiting.pop() {
        let Draft { line, text, label, name, premises, .. } = std::mem::take(&mut drafts[at]);
        waiting.extend(premises.into_iter().rev().map(|premise| (premise, Some(nodes.len()))));
        nodes.push(Node { line, text, label: Some(label).filter(|it| !it.is_empty()), parent, name });
    }
    nodes
}
