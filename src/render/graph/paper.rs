//! A graph on one page, in LaTeX with TikZ or in Typst.

use std::io;

use super::chart::{Border, Chart};
use super::layout::{Drawing, Point, Text, draw};
use crate::render::document::Document;
use crate::render::handout::{Block, Phrase, Role, Typesetter, open};
use crate::render::latex::Latex;
use crate::render::typst::Typst;

const TYPST_DEFINITIONS: &str = include_str!("../../../assets/paper/graph.typ");
/// What A4 leaves inside its margins, in points.
const PAGE: Point = (478.0, 690.0);
/// The height that a short program leaves on the first page.
const UNDER_THE_TITLE: f32 = 540.0;
const SMALLEST_SCALE: f32 = 0.5;

pub trait Draughtsman: Typesetter {
    fn draw(&mut self, drawing: &Drawing) -> io::Result<()>;
}

fn scale(drawing: &Drawing) -> f32 {
    let upright = (UNDER_THE_TITLE / drawing.height).max(SMALLEST_SCALE).min(PAGE.1 / drawing.height);
    upright.min(PAGE.0 / drawing.width).min(1.0)
}

pub fn is_legible(drawing: &Drawing) -> bool {
    scale(drawing) >= SMALLEST_SCALE
}

pub fn set(page: &mut impl Draughtsman, chart: &Chart, document: &Document) -> io::Result<()> {
    open(page, "Every run", document)?;
    page.set(&Block::Paragraph(Phrase::of(Role::Prose, chart.remarks().join(" "))))?;
    page.draw(&draw(chart))?;
    let definitions: Vec<_> = chart.definitions().cloned().collect();
    if !definitions.is_empty() {
        page.set(&Block::Where(definitions))?;
    }
    page.end()
}

fn joined(points: &[Point], unit: &str, separator: &str) -> String {
    let points = points.iter().map(|(x, y)| format!("({x:.1}{unit}, {y:.1}{unit})"));
    points.collect::<Vec<_>>().join(separator)
}

impl Draughtsman for Latex<'_> {
    fn draw(&mut self, drawing: &Drawing) -> io::Result<()> {
        let scale = scale(drawing);
        writeln!(self.out, "\n\\par\\medskip\\centerline{{\\scalebox{{{scale:.3}}}{{%")?;
        writeln!(self.out, r"\begin{{tikzpicture}}[x=1pt, y=-1pt, inner sep=0pt]\frenchspacing")?;
        for (area, border) in &drawing.frames {
            let style = match border {
                Border::Plain => "",
                Border::Heavy => ", very thick",
                Border::Dashed => ", dashed",
            };
            let corners = joined(&[(area.left(), area.top), (area.width, area.height)], "", " rectangle +");
            writeln!(self.out, r"\draw[rounded corners=3pt{style}] {corners};")?;
        }
        drawing.lines.iter().try_for_each(|it| writeln!(self.out, r"\draw {};", joined(it, "", " -- ")))?;
        drawing.heads.iter().try_for_each(|it| writeln!(self.out, r"\fill {};", joined(it, "", " -- ")))?;
        for &Text { centre, room, is_small, phrase } in &drawing.texts {
            let (at, text) = (joined(&[centre], "", ""), self.phrase(phrase));
            let size = if is_small { r"\footnotesize" } else { "" };
            writeln!(self.out, r"\node at {at} {{\fitted{{{room:.1}pt}}{{{size}\strut {text}}}}};")?;
        }
        writeln!(self.out, r"\end{{tikzpicture}}}}}}")
    }
}

impl Draughtsman for Typst<'_> {
    fn draw(&mut self, drawing: &Drawing) -> io::Result<()> {
        let (Drawing { width, height, .. }, scale) = (drawing, scale(drawing) * 100.0);
        writeln!(self.out, "\n{TYPST_DEFINITIONS}#drawing({width:.1}pt, {height:.1}pt, {scale:.1}%, {{")?;
        for (area, border) in &drawing.frames {
            let stroke = match border {
                Border::Plain => "0.4pt",
                Border::Heavy => "1.2pt",
                Border::Dashed => "(thickness: 0.4pt, dash: \"dashed\")",
            };
            let place = joined(&[(area.left(), area.top), (area.width, area.height)], "pt", ", ");
            writeln!(self.out, "  frame({place}, {stroke})")?;
        }
        drawing.lines.iter().try_for_each(|it| writeln!(self.out, "  route({})", joined(it, "pt", ", ")))?;
        drawing.heads.iter().try_for_each(|it| writeln!(self.out, "  head({})", joined(it, "pt", ", ")))?;
        for &Text { centre, room, is_small, phrase } in &drawing.texts {
            let (at, text) = (joined(&[centre], "pt", ""), self.phrase(phrase));
            let size = if is_small { "small" } else { "" };
            writeln!(self.out, "  words({at}, {room:.1}pt, {size}{text})")?;
        }
        writeln!(self.out, "}})")
    }
}
