//! What a sequence, a tree or a table of rules says, in blocks that any format can set.

mod bodies;
mod names;
mod phrase;
mod pieces;
mod shape;

use std::io;
use std::sync::Arc;

pub use names::{Definition, Names};
pub use phrase::{Phrase, Role, Token};
pub use pieces::split;
pub use shape::{Figure, GAP, Inference, Placing, Room};

use super::document::Document;
use super::proof::Proof;
use super::sequence::Row;
use super::summary::Summary;
use crate::run::{About, Outcome, Schema, Sheet, StateView, Words};
use crate::syntax::Printer;
use crate::syntax::text::counted;

/// Each stretch of a sequence has its own `where`, so that a name is never many pages from its meaning.
const STEPS_IN_A_STRETCH: usize = 100;
const LISTING_WIDTH: usize = 76;

pub enum Block {
    Heading(String),
    Paragraph(Phrase),
    /// Lines of a program, each with its indentation.
    Listing(Vec<(usize, Phrase)>),
    Steps(Vec<Step>),
    /// A tree, with its name if it is a part of a larger one.
    Tree(Option<Phrase>, Figure),
    Rule(Statement),
    Where(Vec<Definition>),
}

pub struct Step {
    pub number: u64,
    /// Empty at step 0.
    pub arrow: Phrase,
    pub configuration: Phrase,
    /// Its rules in brackets, and what it read or wrote.
    pub reason: Phrase,
}

/// A rule, stated.
pub struct Statement {
    pub name: Phrase,
    /// An axiom is only its conclusion.
    pub figure: Figure,
    pub condition: Phrase,
    pub meaning: Phrase,
}

pub trait Typesetter {
    fn room(&self) -> Room;
    /// Whether it makes a document that stands alone, with a title and the program.
    fn stands_alone(&self) -> bool {
        true
    }
    fn begin(&mut self, title: &Phrase) -> io::Result<()>;
    fn begin_fragment(&mut self) -> io::Result<()> {
        Ok(())
    }
    fn set(&mut self, block: &Block) -> io::Result<()>;
    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn set_trace(
    page: &mut dyn Typesetter,
    mut rows: impl Iterator<Item = Row>,
    summary: &Summary,
    document: &Document,
) -> io::Result<()> {
    open(page, "Derivation sequence", document)?;
    let ascii = page.room().ascii;
    let mut names = Names::new(document.about, document.abbreviate, ascii);
    loop {
        let stretch = rows.by_ref().take(STEPS_IN_A_STRETCH);
        let steps: Vec<_> = stretch.map(|row| step(&row, &mut names, ascii)).collect();
        if steps.is_empty() {
            break;
        }
        page.set(&Block::Steps(steps))?;
        define(page, &mut names)?;
    }
    page.set(&Block::Paragraph(ending(summary)))?;
    page.end()
}

pub fn set_proof(page: &mut dyn Typesetter, proof: &Proof, document: &Document) -> io::Result<()> {
    let heading = match proof.step {
        Some(step) => format!("Derivation of step {step}"),
        None => "Derivation tree".to_owned(),
    };
    open(page, &heading, document)?;
    let mut names = Names::new(document.about, document.abbreviate, page.room().ascii);
    for (name, figure) in split(proof, &mut names, page.room()) {
        page.set(&Block::Tree(name, figure))?;
    }
    define(page, &mut names)?;
    for remark in proof.notes() {
        page.set(&Block::Paragraph(sentence(remark, document.about)))?;
    }
    page.end()
}

pub fn set_rules(page: &mut dyn Typesetter, sheet: &Sheet, document: &Document) -> io::Result<()> {
    match document.is_fragment {
        true => page.begin_fragment()?,
        false => page.begin(&Phrase::of(Role::Prose, format!("The rules of {}", document.title)))?,
    }
    for section in &sheet.sections {
        page.set(&Block::Heading(section.title.clone()))?;
        if !section.lines.is_empty() {
            let lines = section.lines.iter().map(|line| Phrase::formula(line, &sheet.words).unindented());
            page.set(&Block::Listing(lines.collect()))?;
        }
        for schema in &section.schemas {
            page.set(&Block::Rule(statement(schema, &sheet.words, page.room().ascii)))?;
        }
    }
    if !sheet.legend.is_empty() {
        page.set(&Block::Heading("Notation".into()))?;
    }
    for line in &sheet.legend {
        page.set(&Block::Paragraph(Phrase::remark(line, &sheet.words)))?;
    }
    page.end()
}

pub fn open(page: &mut dyn Typesetter, heading: &str, document: &Document) -> io::Result<()> {
    if document.is_fragment {
        return page.begin_fragment();
    }
    let Some(program) = document.program.filter(|_| page.stands_alone()) else { return Ok(()) };
    let about = document.about;
    let title = match document.title {
        "-e" | "standard input" => format!("A program in {}", about.title),
        name => format!("{name} ({})", about.title),
    };
    page.begin(&Phrase::of(Role::Prose, title))?;
    let printer = Printer::new(&program.terms, about.spelling).ascii(page.room().ascii).width(LISTING_WIDTH);
    let lines = printer.program_lines(program);
    page.set(&Block::Listing(lines.iter().map(|line| Phrase::of_pieces(line).unindented()).collect()))?;
    page.set(&Block::Heading(heading.into()))
}

fn define(page: &mut dyn Typesetter, names: &mut Names) -> io::Result<()> {
    let definitions = names.take_definitions();
    if definitions.is_empty() { Ok(()) } else { page.set(&Block::Where(definitions)) }
}

fn step(row: &Row, names: &mut Names, ascii: bool) -> Step {
    let mut reason = if row.rules.is_empty() { Phrase::default() } else { label(&row.rules, ascii) };
    for (verb, value) in row.transfers() {
        reason = reason + Phrase::of(Role::Prose, format!(" {verb} ")) + Phrase::value(value);
    }
    let arrow = Phrase::of(Role::Symbols, if row.step == 0 { "" } else { &row.about.arrow });
    Step { number: row.step, arrow, configuration: names.row(row), reason }
}

fn label(rules: &[Arc<Schema>], ascii: bool) -> Phrase {
    Phrase::of(Role::Prose, Schema::list(rules, ascii))
}

/// Under a rule file a backquote may be a token.
fn sentence(text: &str, about: &About) -> Phrase {
    if about.has_free_forms { Phrase::of(Role::Prose, text) } else { Phrase::prose(text) }
}

fn ending(summary: &Summary) -> Phrase {
    let steps = counted(summary.last_step(), "step");
    let reason = summary.reason.as_deref().unwrap_or_default();
    if summary.outcome != Some(Outcome::Terminal) {
        return sentence(&crate::run::verdict(summary.outcome, reason), &summary.about);
    }
    let (what, result) = match (&summary.left.configuration, &summary.left.value) {
        (Some(whole), _) => {
            ("in", Names::new(&summary.about, false, false).formula(whole, usize::MAX, usize::MAX))
        }
        (_, Some(value)) => ("with the value", Phrase::value(&summary.spell(value))),
        _ => ("in the state", Phrase::state(&StateView::of(summary.state()))),
    };
    Phrase::prose(&format!("The run ends after {steps}, {what} ")) + result + "."
}

fn statement(schema: &Schema, words: &Words, ascii: bool) -> Statement {
    let premises = schema.premises.iter().map(|premise| Figure::Leaf(Phrase::formula(premise, words)));
    let conclusion = Phrase::formula(&schema.conclusion, words);
    let figure = match schema.premises.is_empty() {
        true => Figure::Leaf(conclusion),
        false => Figure::Inference(Inference {
            premises: premises.collect(),
            conclusion,
            label: Phrase::default(),
        }),
    };
    let condition =
        schema.condition().map(|it| Phrase::of(Role::Prose, "where ") + Phrase::formula(&it, words));
    Statement {
        name: Phrase::of(Role::Prose, format!("[{}]", schema.spelled(ascii))),
        figure,
        condition: condition.unwrap_or_default(),
        meaning: Phrase::prose(&schema.meaning),
    }
}
