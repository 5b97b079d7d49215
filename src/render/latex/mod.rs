//! A LaTeX document for pdflatex, with trees in ebproof.

mod fragment;
mod source;

use std::io::{self, Write};

pub use fragment::Fragment;
use source::Spelling;

use super::handout::{Block, Figure, Phrase, Role, Room, Typesetter};
use super::lettering::{DEEPEST_INDENT, PAGE};

const PREAMBLE: &str = include_str!("../../../assets/paper/preamble.tex");

pub struct Latex<'a> {
    pub(super) out: &'a mut dyn Write,
    spelling: Spelling,
    has_drawings: bool,
}

impl<'a> Latex<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, spelling: Spelling::new(false), has_drawings: false }
    }

    /// Loads TikZ, which no other document needs.
    pub fn with_drawings(self) -> Self {
        Self { has_drawings: true, ..self }
    }

    pub(super) fn phrase(&mut self, phrase: &Phrase) -> String {
        self.spelling.phrase(phrase)
    }

    fn figure(&mut self, figure: &Figure) -> String {
        match figure {
            Figure::Leaf(phrase) => format!("  \\hypo{{{}}}\n", self.phrase(phrase)),
            Figure::Inference(inference) => {
                let premises: String =
                    inference.premises.iter().map(|premise| self.figure(premise)).collect();
                let (label, conclusion) = (self.phrase(&inference.label), self.phrase(&inference.conclusion));
                // Unbraced, a label would end at its own bracket, and a count at its first digit.
                let label = if label.contains(']') { format!("{{{label}}}") } else { label };
                let label = if label.is_empty() { label } else { format!("[{label}]") };
                let count = inference.premises.len();
                let count = if count > 9 { format!("{{{count}}}") } else { count.to_string() };
                format!("{premises}  \\infer{count}{label}{{{conclusion}}}\n")
            }
        }
    }

    fn tree(&mut self, figure: &Figure) -> String {
        match figure {
            Figure::Leaf(phrase) => self.phrase(phrase),
            Figure::Inference(_) => {
                format!("\\begin{{prooftree}}\n{}\\end{{prooftree}}", self.figure(figure))
            }
        }
    }

    fn command(&mut self, name: &str, plain: &[&str], phrases: &[&Phrase]) -> io::Result<()> {
        let phrases: Vec<_> = phrases.iter().map(|phrase| self.phrase(phrase)).collect();
        let arguments: Vec<_> = plain.iter().copied().chain(phrases.iter().map(String::as_str)).collect();
        writeln!(self.out, "\\{name}{{{}}}", arguments.join("}{"))
    }
}

impl Typesetter for Latex<'_> {
    fn room(&self) -> Room {
        PAGE
    }

    fn begin(&mut self, title: &Phrase) -> io::Result<()> {
        let tikz = if self.has_drawings { "\\usepackage{tikz}\n" } else { "" };
        writeln!(self.out, "{PREAMBLE}{tikz}\n\\begin{{document}}")?;
        self.command("section*", &[], &[title])
    }

    fn set(&mut self, block: &Block) -> io::Result<()> {
        writeln!(self.out)?;
        match block {
            Block::Heading(heading) => self.command("subsection*", &[], &[&Phrase::of(Role::Prose, heading)]),
            Block::Paragraph(phrase) => self.command("aside", &[], &[phrase]),
            Block::Listing(lines) => lines.iter().try_for_each(|(indent, line)| {
                self.command("programline", &[&indent.min(&DEEPEST_INDENT).to_string()], &[line])
            }),
            Block::Steps(steps) => steps.iter().try_for_each(|step| {
                self.command(
                    "step",
                    &[&step.number.to_string()],
                    &[&step.arrow, &step.configuration, &step.reason],
                )
            }),
            Block::Tree(name, figure) => {
                let name = name.as_ref().map(|name| self.phrase(name) + r" $=$\quad").unwrap_or_default();
                let tree = self.tree(figure);
                self.command("derivation", &[&(name + &tree)], &[])
            }
            Block::Rule(rule) => {
                let (name, tree) = (self.phrase(&rule.name), self.tree(&rule.figure));
                self.command("staterule", &[&name, &tree], &[&rule.condition, &rule.meaning])
            }
            Block::Where(definitions) => {
                writeln!(self.out, r"\aside{{where}}\nopagebreak")?;
                definitions.iter().try_for_each(|it| self.command("where", &[], &[&it.name, &it.meaning]))
            }
        }
    }

    fn end(&mut self) -> io::Result<()> {
        self.spelling
            .lettering
            .footnote()
            .into_iter()
            .try_for_each(|note| self.set(&Block::Paragraph(note)))?;
        writeln!(self.out, "\\end{{document}}")
    }
}
