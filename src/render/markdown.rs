//! Markdown as GitHub reads it: a sequence is a table, and a tree is drawn in a block of code.

use std::io::{self, Write};

use super::handout::{Block, Phrase, Role, Room, Step, Typesetter};
use super::plain::{self, PAGE_WIDTH};

pub struct Markdown<'a> {
    pub out: &'a mut dyn Write,
    pub ascii: bool,
    pub has_begun: bool,
}

impl Typesetter for Markdown<'_> {
    fn room(&self) -> Room {
        Room::of(PAGE_WIDTH, self.ascii)
    }

    fn begin(&mut self, title: &Phrase) -> io::Result<()> {
        self.has_begun = true;
        writeln!(self.out, "# {}", self.escaped(title))
    }

    fn set(&mut self, block: &Block) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            writeln!(self.out)?;
        }
        match block {
            Block::Heading(heading) => {
                writeln!(self.out, "## {}", self.escaped(&Phrase::of(Role::Prose, heading)))
            }
            Block::Paragraph(phrase) => {
                let text = self.escaped(phrase);
                let starts_a_list = text.starts_with(['-', '+']);
                writeln!(self.out, "{}{text}", if starts_a_list { "\\" } else { "" })
            }
            Block::Steps(steps) => {
                writeln!(self.out, "| Step | Configuration | Rules |\n|--:|---|---|")?;
                steps.iter().try_for_each(|step| self.row(step))
            }
            Block::Where(definitions) => {
                writeln!(self.out, "where\n")?;
                definitions.iter().try_for_each(|it| {
                    let definition = it.name.clone() + " = " + it.meaning.clone();
                    writeln!(self.out, "- {}", code(&definition.text(self.ascii)))
                })
            }
            Block::Listing(_) | Block::Tree(..) | Block::Rule(_) => {
                let lines = plain::lines(block, self.ascii);
                let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
                let text = lines.join("\n");
                writeln!(self.out, "{0}text\n{text}\n{0}", fence(&text, 3))
            }
        }
    }
}

/// More backquotes than the text has in a row.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code(text: &str) -> String {
    let (fence, gap) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}

impl Markdown<'_> {
    fn row(&mut self, step: &Step) -> io::Result<()> {
        let arrow = step.arrow.clone() + if step.number == 0 { "" } else { " " };
        // A bar ends a cell, even in code.
        let configuration = code(&(arrow + step.configuration.clone()).text(self.ascii)).replace('|', "\\|");
        writeln!(self.out, "| {} | {configuration} | {} |", step.number, self.escaped(&step.reason))
    }

    fn escaped(&self, phrase: &Phrase) -> String {
        let text = phrase.text(self.ascii);
        text.chars()
            .flat_map(|it| "\\`*_[]<>&#|~$".contains(it).then_some('\\').into_iter().chain([it]))
            .collect()
    }
}
