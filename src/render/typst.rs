//! A Typst document that imports no package.

use std::io::{self, Write};

use super::handout::{Block, Figure, Phrase, Role, Room, Token, Typesetter};
use super::lettering::{DEEPEST_INDENT, Lettering, PAGE, Part, parse_letter, parse_superscript};
use crate::syntax::symbols::command;

const PAGE_SETUP: &str = include_str!("../../assets/paper/page.typ");
const LINES: &str = include_str!("../../assets/paper/lines.typ");
const TREES: &str = include_str!("../../assets/paper/trees.typ");
/// What `LINES` sets before each step.
const STAND_IN_ARROW: &str = "[⇛]";

pub struct Typst<'a> {
    pub(super) out: &'a mut dyn Write,
    lettering: Lettering,
    arrow: Phrase,
    is_fragment: bool,
    lacks_trees: bool,
}

impl<'a> Typst<'a> {
    pub fn new(out: &'a mut dyn Write, arrow: &str) -> Self {
        // Typst's own fonts have Latin, Greek, Cyrillic and the symbols of mathematics.
        let has_letter =
            |it| matches!(it, '\0'..='\u{4FF}' | '\u{1D00}'..='\u{22FF}') || command(it).is_some();
        Self {
            out,
            lettering: Lettering::new(has_letter),
            arrow: Phrase::value(arrow),
            is_fragment: false,
            lacks_trees: false,
        }
    }

    fn define_lines(&mut self) -> io::Result<()> {
        let arrow = self.phrase(&self.arrow.clone());
        write!(self.out, "{}", LINES.replacen(STAND_IN_ARROW, &arrow, 1))
    }

    /// A block of content, with its brackets.
    pub(super) fn phrase(&mut self, phrase: &Phrase) -> String {
        let parts = self.lettering.parts(phrase).into_iter().map(|part| match part {
            Part::Word(token) => word(&token),
            Part::Transliterated(token) => format!("#underline[{}]", word(&token)),
            Part::Space => " ".into(),
            Part::Break => r"\u{200B}".into(),
        });
        format!("[{}]", parts.collect::<String>())
    }

    fn figure(&mut self, figure: &Figure, depth: usize) -> String {
        let inference = match figure {
            Figure::Leaf(phrase) => return self.phrase(phrase),
            Figure::Inference(inference) => inference,
        };
        let (label, conclusion) = (self.phrase(&inference.label), self.phrase(&inference.conclusion));
        let indent = "  ".repeat(depth + 1);
        let premises =
            inference.premises.iter().map(|it| format!(",\n{indent}{}", self.figure(it, depth + 1)));
        format!("infer({label}, {conclusion}{})", premises.collect::<String>())
    }

    fn call(&mut self, name: &str, plain: &[&str], phrases: &[&Phrase]) -> io::Result<()> {
        let phrases: Vec<_> = phrases.iter().map(|phrase| self.phrase(phrase)).collect();
        let arguments: Vec<_> = plain.iter().copied().chain(phrases.iter().map(String::as_str)).collect();
        writeln!(self.out, "#{name}({})", arguments.join(", "))
    }
}

impl Typesetter for Typst<'_> {
    fn room(&self) -> Room {
        PAGE
    }

    fn begin(&mut self, title: &Phrase) -> io::Result<()> {
        writeln!(
            self.out,
            "{PAGE_SETUP}\n// For something to paste into another document, export with --fragment."
        )?;
        self.define_lines()?;
        writeln!(self.out, "\n{TREES}")?;
        self.call("heading", &[], &[title])
    }

    fn begin_fragment(&mut self) -> io::Result<()> {
        (self.is_fragment, self.lacks_trees) = (true, true);
        writeln!(self.out, "// Needs no package. Its definitions end with its last bracket.\n#[")?;
        self.define_lines()
    }

    fn set(&mut self, block: &Block) -> io::Result<()> {
        writeln!(self.out)?;
        if matches!(block, Block::Tree(..) | Block::Rule(_)) && std::mem::take(&mut self.lacks_trees) {
            writeln!(self.out, "{TREES}")?;
        }
        match block {
            Block::Heading(heading) => writeln!(self.out, "== {}", escaped(heading)),
            Block::Paragraph(phrase) => self.call("aside", &[], &[phrase]),
            Block::Listing(lines) => lines.iter().try_for_each(|(indent, line)| {
                self.call("program-line", &[&indent.min(&DEEPEST_INDENT).to_string()], &[line])
            }),
            Block::Steps(steps) => steps.iter().try_for_each(|step| {
                self.call("step", &[&step.number.to_string()], &[&step.configuration, &step.reason])
            }),
            Block::Tree(name, figure) => {
                let name = name.as_ref().map(|name| format!("name: {}, ", self.phrase(name)));
                let tree = self.figure(figure, 0);
                self.call("derivation", &[&(name.unwrap_or_default() + &tree)], &[])
            }
            Block::Rule(rule) => {
                let (name, tree) = (self.phrase(&rule.name), self.figure(&rule.figure, 0));
                self.call("state-rule", &[&name, &tree], &[&rule.condition, &rule.meaning])
            }
            Block::Where(definitions) => {
                writeln!(self.out, "#aside(sticky: true)[where]")?;
                definitions.iter().try_for_each(|it| self.call("where", &[], &[&it.name, &it.meaning]))
            }
        }
    }

    fn end(&mut self) -> io::Result<()> {
        self.lettering.footnote().into_iter().try_for_each(|note| self.set(&Block::Paragraph(note)))?;
        if self.is_fragment { writeln!(self.out, "]") } else { Ok(()) }
    }
}

fn word(Token { role, text }: &Token) -> String {
    match (role, parse_superscript(text)) {
        (Role::Keyword, _) => format!("#kw[{}]", escaped(text)),
        (Role::Name, _) => format!("#id[{}]", escaped(&text.replace('\'', "′"))),
        (Role::Function, _) => format!("$cal({text})$"),
        (Role::Letter, _) => {
            let (stem, below, primes) = parse_letter(text);
            let below = if below.is_empty() { below } else { format!("_{}", in_math(&below)) };
            format!("${}{primes}{below}$", in_math(&stem))
        }
        (Role::Symbols, _) => escaped(&text.replace('-', "−").replace('·', "⋅").replace('*', "∗")),
        (Role::Prose, Some((before, raised, after))) => {
            format!("{}#super[{raised}]{}", escaped(before), escaped(after))
        }
        (Role::Prose, None) => escaped(text),
    }
}

/// A letter or a number as it is, and anything else as a word in italics.
fn in_math(text: &str) -> String {
    let is_a_letter = text.chars().count() == 1 && text.starts_with(char::is_alphabetic);
    if is_a_letter || !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit()) {
        return text.into();
    }
    format!("italic(\"{}\")", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// Any of these could be markup, or carry on a call that stands before it.
fn escaped(text: &str) -> String {
    let is_markup = |it: char| it.is_ascii_punctuation() && !",)':!?%&|".contains(it);
    text.chars().flat_map(|it| is_markup(it).then_some('\\').into_iter().chain([it])).collect()
}
