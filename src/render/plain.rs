//! Trees and rules drawn with characters.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::handout::{Block, Definition, Figure, GAP, Phrase, Placing, Room, Statement, Typesetter};

pub const PAGE_WIDTH: usize = 80;
/// The column in which a rule stands beside its name.
const RULE_COLUMN: usize = 16;

pub struct Plain<'a> {
    pub out: &'a mut dyn Write,
    pub ascii: bool,
    pub has_begun: bool,
}

impl Typesetter for Plain<'_> {
    fn room(&self) -> Room {
        Room::of(PAGE_WIDTH, self.ascii)
    }

    fn stands_alone(&self) -> bool {
        false
    }

    fn begin(&mut self, title: &Phrase) -> io::Result<()> {
        self.set(&Block::Paragraph(title.clone()))
    }

    fn set(&mut self, block: &Block) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            writeln!(self.out)?;
        }
        lines(block, self.ascii).iter().try_for_each(|line| writeln!(self.out, "{}", line.trim_end()))
    }
}

pub fn lines(block: &Block, ascii: bool) -> Vec<String> {
    let text = |phrase: &Phrase| phrase.text(ascii);
    match block {
        Block::Heading(heading) => vec![heading.clone(), line(heading.width(), ascii)],
        Block::Paragraph(phrase) => wrap(&text(phrase), 0),
        Block::Listing(lines) => lines.iter().map(|(indent, line)| indented(*indent, &text(line))).collect(),
        Block::Steps(steps) => steps.iter().map(|step| text(&step.configuration)).collect(),
        Block::Tree(name, figure) => {
            let name = name.iter().map(|name| format!("{} =", text(name)));
            name.chain(draw(figure, ascii).1.into_iter().rev()).collect()
        }
        Block::Rule(statement) => rule(statement, ascii),
        Block::Where(definitions) => {
            let define = |it: &Definition| format!("  {} = {}", text(&it.name), text(&it.meaning));
            ["where".to_owned()].into_iter().chain(definitions.iter().map(define)).collect()
        }
    }
}

fn rule(statement: &Statement, ascii: bool) -> Vec<String> {
    let drawn = draw(&statement.figure, ascii).1;
    let mut lines: Vec<_> = drawn.iter().rev().map(|line| indented(RULE_COLUMN, line)).collect();
    let name = statement.name.text(ascii);
    if name.width() < RULE_COLUMN {
        lines[drawn.len() / 2].replace_range(..name.width(), &name);
    } else {
        lines.insert(0, name);
    }
    for sentence in [&statement.condition, &statement.meaning] {
        lines.extend(wrap(&sentence.text(ascii), RULE_COLUMN));
    }
    lines
}

/// The figure's lines, from the conclusion up.
fn draw(figure: &Figure, ascii: bool) -> (Placing, Vec<String>) {
    let inference = match figure {
        Figure::Leaf(phrase) => return (Placing::leaf(phrase.width(ascii)), vec![phrase.text(ascii)]),
        Figure::Inference(inference) => inference,
    };
    let (above, drawn): (Vec<_>, Vec<_>) = inference.premises.iter().map(|it| draw(it, ascii)).unzip();
    let (conclusion, label) = (inference.conclusion.text(ascii), inference.label.text(ascii));
    let placing = Placing::under(&above, conclusion.width(), label.width());
    let (start, end) = placing.line;
    let mut lines = vec![
        indented(placing.conclusion.0, &conclusion),
        indented(start, &format!("{} {label}", line(end - start, ascii))),
    ];
    let mut column = placing.premises;
    for (premise, drawn) in above.iter().zip(drawn) {
        lines.resize(lines.len().max(2 + drawn.len()), String::new());
        for (line, part) in lines[2..].iter_mut().zip(drawn) {
            *line += &indented(column.saturating_sub(line.width()), &part);
        }
        column += premise.width + GAP;
    }
    (placing, lines)
}

fn line(length: usize, ascii: bool) -> String {
    if ascii { "-" } else { "─" }.repeat(length)
}

fn indented(indent: usize, text: &str) -> String {
    " ".repeat(indent) + text
}

fn wrap(text: &str, indent: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.width() + 1 + word.width() <= PAGE_WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(indented(indent, word)),
        }
    }
    lines
}
