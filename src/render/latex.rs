//! A LaTeX document for pdflatex, with trees in ebproof. Judgements are set as text, so that they break at spaces.

use std::io::{self, Write};

use super::handout::{Block, Figure, Phrase, Role, Room, Token, Typesetter};
use super::lettering::{DEEPEST_INDENT, Lettering, PAGE, Part, parse_letter, parse_superscript};
use super::symbols::command;

const PREAMBLE: &str = include_str!("../../assets/paper/preamble.tex");
/// TeX reads a line of its source into a buffer of fixed size.
const LONGEST_LINE: usize = 400;

pub struct Latex<'a> {
    pub(super) out: &'a mut dyn Write,
    lettering: Lettering,
    has_drawings: bool,
}

impl<'a> Latex<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        let has_letter = |it: char| {
            it.is_ascii()
                || command(it).is_some()
                || "“”".contains(it)
                || ('À'..='ÿ').contains(&it) && !"ÐÞðþ÷".contains(it)
        };
        Self { out, lettering: Lettering::new(has_letter), has_drawings: false }
    }

    /// Loads TikZ, which no other document needs.
    pub fn with_drawings(self) -> Self {
        Self { has_drawings: true, ..self }
    }

    pub(super) fn phrase(&mut self, phrase: &Phrase) -> String {
        let (mut source, mut line_start) = (Source::default(), 0);
        for part in self.lettering.parts(phrase) {
            let is_full = source.text.len() - line_start > LONGEST_LINE;
            match &part {
                Part::Word(token) => source.word(token),
                Part::Transliterated(token) => source.within("underline", |source| source.word(token)),
                Part::Space => source.add(if is_full { "\n" } else { " " }, false),
                Part::Break => source.add(if is_full { "\\allowbreak%\n" } else { "\\allowbreak{}" }, false),
            }
            if source.text.ends_with('\n') {
                line_start = source.text.len();
            }
        }
        source.add("", false);
        source.text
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
        self.lettering.footnote().into_iter().try_for_each(|note| self.set(&Block::Paragraph(note)))?;
        writeln!(self.out, "\\end{{document}}")
    }
}

/// Source text that goes in and out of mathematics as it must.
#[derive(Default)]
struct Source {
    text: String,
    is_in_math: bool,
    ends_in_command: bool,
}

impl Source {
    fn add(&mut self, text: &str, is_math: bool) {
        if std::mem::replace(&mut self.is_in_math, is_math) != is_math {
            self.text.push('$');
        } else if self.ends_in_command && text.starts_with(char::is_alphabetic) {
            self.text.push(' ');
        }
        self.text.push_str(text);
        self.ends_in_command = text.starts_with('\\') && text.ends_with(char::is_alphabetic);
    }

    fn within(&mut self, command: &str, inside: impl FnOnce(&mut Self)) {
        self.add(&format!("\\{command}{{"), false);
        inside(self);
        self.add("}", false);
    }

    fn word(&mut self, Token { role, text }: &Token) {
        match (role, parse_superscript(text)) {
            (Role::Keyword, _) => self.within("kw", |source| source.letters(text, *role)),
            (Role::Name, _) => self.within("id", |source| source.letters(text, *role)),
            (Role::Function, _) => self.add(&format!("\\mathcal{{{text}}}"), true),
            (Role::Letter, _) => {
                let (stem, below, primes) = parse_letter(text);
                self.add(&Self::in_math(&stem), true);
                let below = if below.is_empty() { below } else { format!("_{{{}}}", Self::in_math(&below)) };
                self.add(&(below + &primes), true);
            }
            (Role::Prose, Some((before, raised, after))) => {
                self.letters(before, *role);
                self.within("textsuperscript", |source| source.letters(raised, *role));
                self.letters(after, *role);
            }
            _ => self.letters(text, *role),
        }
    }

    /// A letter or a number as it is, and anything else as a word in italics.
    fn in_math(text: &str) -> String {
        let mut letters = text.chars();
        match (letters.next().and_then(command), letters.next()) {
            (Some(command), None) => command.into(),
            _ if text
                .bytes()
                .all(|it| it.is_ascii_digit() || it.is_ascii_alphabetic() && text.len() == 1) =>
            {
                text.into()
            }
            _ => {
                let mut word = Self::default();
                word.within("textit", |word| word.letters(text, Role::Name));
                word.text
            }
        }
    }

    fn letters(&mut self, text: &str, role: Role) {
        for letter in text.chars() {
            match (letter, command(letter)) {
                (_, Some(command)) => self.add(command, true),
                ('\'', _) if role == Role::Name => self.add("{}'", true),
                ('-' | '*', _) if role == Role::Symbols => self.add(&format!("{{{letter}}}"), true),
                ('-', _) if self.text.ends_with('-') => self.add("{}-", false),
                ('#' | '%' | '&' | '_', _) => self.add(&format!("\\{letter}"), false),
                ('“', _) => self.add(r"\textquotedblleft{}", false),
                ('”', _) => self.add(r"\textquotedblright{}", false),
                // The italic fonts have a pound sign in its place.
                ('$', _) => self.add(r"\textup{\texttt{\char36}}", false),
                ('^' | '"' | '`', _) => self.add(&format!("\\texttt{{\\char{}}}", letter as u32), false),
                _ => self.add(letter.encode_utf8(&mut [0; 4]), false),
            }
        }
    }
}
