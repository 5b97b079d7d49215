//! One page that needs no network. A sequence holds its computed steps, which a small script shows one at a time.

use std::io::{self, Write};

use serde::Serialize;

use super::handout::{Definition, Names, Phrase, Room, word};
use super::proof::{Proof, verdict};
use super::{Document, Row, Summary};
use crate::run::{Part, Section, Sheet};
use crate::syntax::text::printable;

const STYLE: &str = include_str!("../../assets/html/page.css");
const PLAYER: &str = include_str!("../../assets/html/player.html");
const SCRIPT: &str = include_str!("../../assets/html/player.js");
const DEEPEST_INDENT: usize = 24;

#[derive(Serialize)]
struct Run<'a> {
    source: &'a str,
    ending: String,
    rows: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    step: u64,
    rules: Vec<String>,
    meaning: String,
    /// Before, under and after the mark on the redex.
    configuration: [String; 3],
    state: Vec<(String, String)>,
    /// The bytes of the source that the next step is about.
    span: Option<[u32; 2]>,
}

impl From<Row> for Step {
    fn from(row: Row) -> Self {
        let mut parts: [String; 3] = Default::default();
        let formula = &row.shown.formula;
        let printer = row.shown.redex.map_or(formula.printer(), |redex| formula.printer().mark(redex));
        let (mut side, last_term) = (0, formula.parts.iter().rposition(|part| part.term().is_some()));
        for (index, part) in formula.parts.iter().enumerate() {
            let Part::Term(term) = part else {
                side = if side > 0 || last_term.is_some_and(|last| index > last) { 2 } else { 0 };
                parts[side].push_str(&part.text(printer));
                continue;
            };
            for piece in printer.lines(*term).concat() {
                side = if piece.marked && side < 2 { 1 } else { side.min(1) * 2 };
                parts[side].push_str(&piece.text);
            }
        }
        let streams = ["input", "output"].into_iter().zip(row.state.streams.into_iter().flatten());
        let streams = streams.map(|(name, values)| (format!("({name})"), format!("[{}]", values.join(", "))));
        Self {
            step: row.step,
            rules: row.rules.iter().map(|rule| rule.name.clone()).collect(),
            meaning: row.meaning.unwrap_or_else(|| "None: this is where the run starts.".into()),
            configuration: parts,
            state: row.state.bindings.into_iter().chain(streams).collect(),
            span: row.span.map(|span| [span.start, span.end]),
        }
    }
}

pub(super) fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(super) fn write_page(
    out: &mut dyn Write,
    title: &str,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let title = escaped(title);
    writeln!(out, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(
        out,
        "<link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>"
    )?;
    body(out)?;
    writeln!(out, "</html>")
}

pub fn write_trace(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Row>,
    summary: &Summary,
    document: &Document,
) -> io::Result<()> {
    let ending = summary
        .reason
        .as_ref()
        .map_or("The run has finished.".into(), |reason| verdict(summary.outcome, reason));
    let run = Run { source: document.source, ending, rows: rows.map(Step::from).collect() };
    // With no `<` in it, no text can end the script element, and with no control character none can reach a terminal.
    let is_unsafe = |letter: char| letter == '<' || letter.is_control();
    let mut data = String::new();
    for letter in serde_json::to_string(&run)?.chars() {
        if is_unsafe(letter) {
            data.push_str(&format!("\\u{:04x}", u32::from(letter)))
        } else {
            data.push(letter)
        }
    }
    write_page(out, &format!("{} · {}", document.title, summary.about.title), |out| {
        writeln!(
            out,
            "{PLAYER}<script id=\"run\" type=\"application/json\">{data}</script>\n<script>\n{SCRIPT}</script>"
        )
    })
}

/// An outline, since a browser gives up on nesting long before a loop does.
pub fn write_proof(out: &mut dyn Write, proof: &Proof, document: &Document) -> io::Result<()> {
    let mut names = Names::new(document.about, document.abbreviate, false);
    let nodes = word(proof, &mut names, Room::of(160, false));
    let text = |phrase: &Phrase| escaped(&phrase.text(false));
    write_page(out, &format!("{} · derivation tree", document.title), |out| {
        writeln!(out, "<p class=\"faint\">A judgement's premises are indented under it.</p>")?;
        let mut depths = Vec::with_capacity(nodes.len());
        for (claim, node) in proof.claims.iter().zip(&nodes) {
            let depth: usize = claim.parent.map_or(0, |parent| depths[parent] + 1);
            depths.push(depth);
            let level = if depth > DEEPEST_INDENT { format!("[{depth}] ") } else { String::new() };
            write!(
                out,
                "<div class=\"claim formula\" style=\"margin-left:{}ch\">",
                2 * depth.min(DEEPEST_INDENT)
            )?;
            write!(
                out,
                "{level}<span class=\"rule\">{}</span> {}",
                text(&(node.name.clone() + node.conditions.clone())),
                text(&node.conclusion)
            )?;
            writeln!(
                out,
                " <span class=\"faint\">{}</span></div>",
                node.note.as_ref().map(text).unwrap_or_default()
            )?;
        }
        write_definitions(out, names.take_definitions().iter())?;
        proof.remarks.iter().try_for_each(|remark| writeln!(out, "<p>{}</p>", escaped(remark)))
    })
}

pub(super) fn write_definitions<'a>(
    out: &mut dyn Write,
    definitions: impl Iterator<Item = &'a Definition>,
) -> io::Result<()> {
    let text = |phrase: &Phrase| escaped(&phrase.text(false));
    for (index, Definition { name, meaning }) in definitions.enumerate() {
        let heading = if index == 0 { "<p>where</p>" } else { "" };
        writeln!(out, "{heading}<div class=\"formula\">{} = {}</div>", text(name), text(meaning))?;
    }
    Ok(())
}

pub fn write_rules(out: &mut dyn Write, sheet: &Sheet, document: &Document) -> io::Result<()> {
    write_page(out, &format!("{} · rules", document.title), |out| {
        for Section { title, lines, schemas, .. } in &sheet.sections {
            writeln!(out, "<h2>{}</h2>", escaped(title))?;
            if !lines.is_empty() {
                let lines: Vec<String> = lines.iter().map(|line| escaped(line)).collect();
                writeln!(out, "<pre class=\"formula\">{}</pre>", lines.join("\n"))?;
            }
            for schema in schemas {
                let condition =
                    schema.condition().map(|it| format!("<span class=\"faint\">{}</span>", escaped(&it)));
                writeln!(
                    out,
                    "<div class=\"schema formula\"><span>{}</span><span class=\"rule\">{}</span><span class=\"conclusion\">{}</span>{}</div>",
                    escaped(&schema.premises.join("     ")),
                    escaped(&schema.name),
                    escaped(&schema.conclusion),
                    condition.unwrap_or_default()
                )?;
            }
        }
        sheet.legend.iter().try_for_each(|line| writeln!(out, "<p class=\"faint\">{}</p>", escaped(line)))
    })
}
