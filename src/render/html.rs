//! One page that needs no network. A sequence holds its computed steps, which a small script shows one at a time.

use std::io::{self, Write};

use serde::Serialize;

use super::document::Document;
use super::handout::{Definition, Figure, Inference, Names, Phrase, Role, Room, split};
use super::proof::Proof;
use super::sequence::Row;
use super::summary::Summary;
use crate::run::{Part, Section, Sheet, verdict};
use crate::syntax::text::printable;

const STYLE: &str = include_str!("../../assets/html/page.css");
const PLAYER: &str = include_str!("../../assets/html/player.html");
const SCRIPT: &str = include_str!("../../assets/html/player.js");
const FOLDING: &str = include_str!("../../assets/html/folding.js");
/// Of the page at its widest. A tree scrolls in a narrower window.
const TREE_ROOM: Room = Room { has_long_bars: true, ..Room::of(124, false) };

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

/// In pieces, since a browser gives up on nesting long before a loop does. A click on a conclusion folds its premises.
pub fn write_proof(out: &mut dyn Write, proof: &Proof, document: &Document) -> io::Result<()> {
    let mut names = Names::new(document.about, document.abbreviate, false);
    write_page(out, &format!("{} · derivation tree", document.title), |out| {
        writeln!(out, "<p class=\"faint\">Click a conclusion to fold or unfold what stands on it.</p>")?;
        for (name, figure) in split(proof, &mut names, TREE_ROOM) {
            write!(out, "<div class=\"tree formula\"")?;
            match name.as_ref().map(text) {
                Some(name) => write!(out, " id=\"{name}\"><span class=\"name\">{name} =</span>")?,
                None => write!(out, ">")?,
            }
            write_figure(out, &figure)?;
            writeln!(out, "</div>")?;
        }
        write_definitions(out, names.take_definitions().iter())?;
        proof.notes().try_for_each(|remark| writeln!(out, "<p>{}</p>", escaped(remark)))?;
        writeln!(out, "<script>\n{FOLDING}</script>")
    })
}

fn write_figure(out: &mut dyn Write, figure: &Figure) -> io::Result<()> {
    let Inference { premises, conclusion, label } = match figure {
        Figure::Inference(inference) => inference,
        Figure::Leaf(name @ Phrase(tokens)) if tokens.iter().all(|token| token.role == Role::Letter) => {
            return write!(out, "<a href=\"#{0}\">{0}</a>", text(name));
        }
        Figure::Leaf(note) => return write!(out, "<span class=\"faint\">{}</span>", text(note)),
    };
    write!(out, "<div class=\"claim\"><div class=\"premises\">")?;
    premises.iter().try_for_each(|premise| write_figure(out, premise))?;
    let (tag, state) = if premises.is_empty() { ("span", "") } else { ("button", " aria-expanded=\"true\"") };
    write!(out, "</div><{tag} class=\"conclusion\"{state}>{}</{tag}>", text(conclusion))?;
    let (name, conditions) = label.0.split_at(label.0.len().min(1));
    let [name, conditions] = [name, conditions].map(|tokens| text(&Phrase(tokens.to_vec())));
    writeln!(out, "<span class=\"label\"><span class=\"rule\">{name}</span>{conditions}</span></div>")
}

fn text(phrase: &Phrase) -> String {
    escaped(&phrase.text(false))
}

pub(super) fn write_definitions<'a>(
    out: &mut dyn Write,
    definitions: impl Iterator<Item = &'a Definition>,
) -> io::Result<()> {
    for (index, Definition { name, meaning }) in definitions.enumerate() {
        let heading = if index == 0 { "<p>where</p>" } else { "" };
        writeln!(out, "{heading}<div class=\"formula\">{} = {}</div>", text(name), text(meaning))?;
    }
    Ok(())
}

pub fn write_rules(out: &mut dyn Write, sheet: &Sheet, document: &Document) -> io::Result<()> {
    write_page(out, &format!("The rules of {}", document.title), |out| {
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
