//! A graph for Graphviz, which places it itself.

use std::io::{self, Write};

use super::chart::{Border, Chart};
use crate::render::handout::{Phrase, Role};

/// Graphviz reads no longer string, so one is written in pieces.
const LONGEST_STRING: usize = 1_000;

pub fn write(out: &mut dyn Write, chart: &Chart, ascii: bool) -> io::Result<()> {
    let remarks = chart.remarks().into_iter().map(|remark| Phrase::of(Role::Prose, remark));
    let definitions = chart.definitions().map(|it| it.name.clone() + " = " + it.meaning.clone());
    let legend: Vec<Phrase> = remarks.chain(definitions).collect();
    writeln!(out, "digraph runs {{\n  label={}", quoted(&legend, ascii))?;
    writeln!(out, "  node [shape=box, style=rounded]\n  edge [fontsize=11]")?;
    for (index, node) in chart.nodes.iter().enumerate() {
        let style = match chart.border(index) {
            Border::Plain => "",
            Border::Heavy => ", penwidth=2.5",
            Border::Dashed => ", style=\"rounded,dashed\"",
        };
        writeln!(out, "  {index} [label={}{style}]", quoted(node.caption.iter().chain(&node.lines), ascii))?;
    }
    for edge in &chart.edges {
        // A step back must not move its target out of its layer.
        let is_back = chart.nodes[edge.to].layer <= chart.nodes[edge.from].layer;
        let (label, rank) = (quoted(&edge.label, ascii), if is_back { ", constraint=false" } else { "" });
        writeln!(out, "  {} -> {} [label={label}{rank}]", edge.from, edge.to)?;
    }
    writeln!(out, "}}")
}

/// In a label, a backslash starts an escape and `&` an entity.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a Phrase>, ascii: bool) -> String {
    let text = lines.into_iter().map(|line| line.text(ascii)).collect::<Vec<_>>().join("\n");
    let mut quoted = String::from('"');
    for (count, letter) in (1..).zip(text.chars()) {
        match letter {
            '\n' => quoted.push_str("\\n"),
            '&' => quoted.push_str("&amp;"),
            '\\' | '"' => quoted.extend(['\\', letter]),
            _ => quoted.push(letter),
        }
        if count % LONGEST_STRING == 0 {
            quoted.push_str("\" + \"");
        }
    }
    quoted + "\""
}
