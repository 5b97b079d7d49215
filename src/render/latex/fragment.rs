//! LaTeX to paste into notes or slides. It defines nothing, and its trees are fractions, so it clashes with nothing.

use std::io::{self, Write};

use super::source::Spelling;
use crate::render::handout::{Block, Figure, Phrase, Role, Room, Statement, Step, Typesetter};
use crate::render::lettering::DEEPEST_INDENT;

/// Of a Beamer slide, in the size that trees are set in, less what the name of a subtree takes.
const SLIDE: Room = Room { has_long_bars: true, ..Room::of(66, false) };
/// Opens a group in which each paragraph's later lines are indented.
const HANGING: &str = r"{\raggedright\frenchspacing\setlength{\leftskip}{3em}\setlength{\parindent}{-3em}";

pub struct Fragment<'a> {
    out: &'a mut dyn Write,
    spelling: Spelling,
}

impl<'a> Fragment<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, spelling: Spelling::new(true) }
    }

    fn phrase(&mut self, phrase: &Phrase) -> String {
        self.spelling.phrase(phrase)
    }

    fn hanging(&mut self, size: &str, lines: &[String]) -> io::Result<()> {
        writeln!(self.out, "{HANGING}{size}")?;
        lines.iter().try_for_each(|line| writeln!(self.out, r"  {line}\par"))?;
        writeln!(self.out, r"}}\medskip")
    }

    fn step(&mut self, Step { number, arrow, configuration, reason }: &Step) -> String {
        let configuration = self.phrase(configuration);
        if *number == 0 {
            return configuration;
        }
        let (arrow, reason) = (self.phrase(arrow), self.phrase(reason));
        format!(r"{arrow} {configuration} \hspace*{{\fill}} {{\footnotesize {reason}}}")
    }

    /// In mathematics, with a line of source for each premise.
    fn figure(&mut self, figure: &Figure, depth: usize) -> String {
        let inference = match figure {
            Figure::Leaf(phrase) => return format!(r"\text{{{}}}", self.phrase(phrase)),
            Figure::Inference(inference) => inference,
        };
        let indent = "  ".repeat(depth + 1);
        let premises =
            inference.premises.iter().map(|it| format!("\n{indent}  {}", self.figure(it, depth + 1)));
        let premises = premises.reduce(|list, next| list + r" \quad" + &next);
        let premises = premises.map(|list| format!("{list}\n{indent}")).unwrap_or_default();
        let (conclusion, label) = (self.phrase(&inference.conclusion), self.phrase(&inference.label));
        let label = if label.is_empty() { label } else { format!(r"\,\text{{\scriptsize {label}}}") };
        format!(r"\dfrac{{{premises}}}{{\text{{{conclusion}}}}}{label}")
    }

    fn display(&mut self, before: &str, figure: &Figure) -> io::Result<()> {
        let tree = self.figure(figure, 0);
        writeln!(self.out, "{{\\footnotesize\\frenchspacing\\[\n  {before}{tree}\n\\]\\par}}")
    }

    fn rule(&mut self, Statement { name, figure, condition, meaning }: &Statement) -> io::Result<()> {
        let (name, condition, meaning) = (self.phrase(name), self.phrase(condition), self.phrase(meaning));
        let name = format!("{{{name}}}");
        let first = match figure {
            Figure::Leaf(axiom) => format!(r"{name}\quad {}", self.phrase(axiom)),
            Figure::Inference(_) => {
                format!("{name}\\quad {{\\footnotesize$\n  {}\n  $}}", self.figure(figure, 0))
            }
        };
        let condition = if condition.is_empty() { condition } else { format!(r" \quad {condition}") };
        let meaning =
            if meaning.is_empty() { meaning } else { format!("\\\\*[2pt]\n  {{\\footnotesize {meaning}}}") };
        self.hanging("", &[first + &condition + &meaning])
    }
}

impl Typesetter for Fragment<'_> {
    fn room(&self) -> Room {
        SLIDE
    }

    fn begin(&mut self, title: &Phrase) -> io::Result<()> {
        let title = self.phrase(title);
        writeln!(self.out, r"\noindent\textbf{{{title}}}\par\nopagebreak\medskip")
    }

    fn begin_fragment(&mut self) -> io::Result<()> {
        writeln!(self.out, r"% Needs \usepackage{{amsmath,amssymb}}, which Beamer loads itself.")
    }

    fn set(&mut self, block: &Block) -> io::Result<()> {
        writeln!(self.out)?;
        let lines: Vec<String> = match block {
            Block::Heading(heading) => return self.begin(&Phrase::of(Role::Prose, heading)),
            Block::Rule(rule) => return self.rule(rule),
            Block::Tree(name, figure) => {
                let name = name.as_ref().map(|name| format!(r"\text{{{}}} = ", self.phrase(name)));
                return self.display(&name.unwrap_or_default(), figure);
            }
            Block::Paragraph(phrase) => vec![self.phrase(phrase)],
            Block::Listing(lines) => {
                let line =
                    |(indent, line): &(usize, Phrase)| match (indent.min(&DEEPEST_INDENT), self.phrase(line))
                    {
                        (_, line) if line.is_empty() => r"\smallskip".into(),
                        (0, line) => line,
                        (indent, line) => format!(r"\hspace*{{{}em}}{line}", indent.div_ceil(2)),
                    };
                let lines: Vec<String> = lines.iter().map(line).collect();
                // Its lines are already broken, and only so are they narrow enough for a slide.
                return self.hanging(r"\footnotesize", &lines);
            }
            Block::Steps(steps) => steps.iter().map(|step| self.step(step)).collect(),
            Block::Where(definitions) => {
                let defined = definitions
                    .iter()
                    .map(|it| format!(r"\quad {} $=$ {}", self.phrase(&it.name), self.phrase(&it.meaning)));
                std::iter::once("where".into()).chain(defined).collect()
            }
        };
        self.hanging("", &lines)
    }

    fn end(&mut self) -> io::Result<()> {
        self.spelling.lettering.footnote().into_iter().try_for_each(|note| self.set(&Block::Paragraph(note)))
    }
}
