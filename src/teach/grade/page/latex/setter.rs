//! Walks the groups, and notes what each would print.

use std::collections::HashSet;

use super::group::{Bracket, Cursor, Item, What};
use super::pieces::{self, Piece};
use super::premises::Forest;
use super::trees::Stack;
use super::{Fault, exports};
use crate::syntax::descend;

/// Two symbols with a negative space between them, and the one that they draw.
const OVERLAID: [(char, char, char); 10] = [
    ('[', '[', '⟦'),
    (']', ']', '⟧'),
    ('⟨', '⟨', '⟪'),
    ('⟩', '⟩', '⟫'),
    ('(', '|', '⦇'),
    ('|', ')', '⦈'),
    ('∣', '⇒', '⤇'),
    ('|', '|', '‖'),
    ('‖', '|', '⫴'),
    ('≀', '↓', '↯'),
];

#[derive(Clone, Copy)]
pub struct Mode {
    pub is_maths: bool,
    /// Whether a row goes on past the end of a line of the source.
    pub is_joined: bool,
    pub has_cells: bool,
}

impl Mode {
    pub const PAGE: Self = Self { is_maths: false, is_joined: false, has_cells: false };
    pub const MATHS: Self = Self { is_maths: true, is_joined: true, has_cells: true };
    pub const TEXT: Self = Self { is_maths: false, is_joined: true, has_cells: true };

    fn space(self) -> Piece {
        if self.is_maths { Piece::Soft } else { Piece::Space }
    }
}

fn is_state(items: &[Item]) -> bool {
    let is_typed = |pair: &[Item]| pair[1].is('↦') || pair[1].is('→') || pair[0].is('-') && pair[1].is('>');
    items.iter().any(|it| it.name() == "mapsto")
        || items.first().is_some_and(|it| it.name().is_empty()) && items.windows(2).any(is_typed)
}

#[derive(Default)]
pub struct Setter {
    pub out: Vec<Piece>,
    pub line: usize,
    pub forest: Forest,
    pub stack: Stack,
    /// Footnotes, and what is written under a brace, each with its line.
    pub asides: Vec<(usize, String)>,
    pub is_export: bool,
    pub packages: HashSet<String>,
    /// How many lists are open.
    pub lists: usize,
}

impl Setter {
    pub fn new(is_export: bool, packages: HashSet<String>) -> Self {
        Self { is_export, packages, forest: Forest { drafts: Vec::new(), is_export }, ..Self::default() }
    }

    /// What the items print, apart from what has been printed so far.
    pub fn pieces(&mut self, items: &[Item], mode: Mode) -> Result<Vec<Piece>, Fault> {
        let (outer, line) = (std::mem::take(&mut self.out), self.line);
        self.set(items, mode)?;
        self.line = line;
        Ok(std::mem::replace(&mut self.out, outer))
    }

    pub fn text(&mut self, items: &[Item], mode: Mode) -> Result<String, Fault> {
        Ok(pieces::text(&self.pieces(items, mode)?))
    }

    pub fn write(&mut self, text: &str) {
        for letter in text.chars() {
            if OVERLAID.iter().any(|it| it.1 == letter)
                && let Some(at) = self.out.iter().rposition(|it| !matches!(it, Piece::Tight | Piece::Soft))
                && self.out[at..].contains(&Piece::Tight)
                && let Piece::Letter(first, line) = self.out[at]
                && let Some((.., doubled)) = OVERLAID.into_iter().find(|it| (it.0, it.1) == (first, letter))
            {
                self.out.truncate(at);
                self.out.push(Piece::Letter(doubled, line));
            } else {
                self.out.push(Piece::Letter(letter, self.line));
            }
        }
    }

    pub fn set(&mut self, items: &[Item], mode: Mode) -> Result<(), Fault> {
        descend(|| {
            if self.infix_tree(items)? {
                return Ok(());
            }
            let mut cursor = Cursor(items);
            while let Some(item) = cursor.next() {
                self.line = item.line;
                self.item(item, &mut cursor, mode)?;
            }
            Ok(())
        })
    }

    fn item(&mut self, item: &Item, cursor: &mut Cursor, mode: Mode) -> Result<(), Fault> {
        match &item.what {
            What::Newline if !mode.is_joined => self.out.push(Piece::Break),
            What::Space | What::Newline => self.out.push(mode.space()),
            What::Letter('~') => self.spaces(cursor, mode),
            What::Letter('&') if !mode.has_cells && cursor.eat('&') => self.write("&&"),
            What::Letter('&') => self.out.push(Piece::Gap),
            What::Letter(mark @ ('_' | '^'))
                if cursor.0.first().is_some_and(|it| !it.is('^') && !it.is('_')) =>
            {
                self.script(*mark, cursor, mode)?;
            }
            What::Letter(letter) | What::Verbatim(letter) => self.write(letter.encode_utf8(&mut [0; 4])),
            What::Command(name) => self.command(name, cursor, mode)?,
            // Outside mathematics, these braces are those of a typed state.
            What::Group(Bracket::Brace, inside) if !mode.is_joined && is_state(inside) => {
                self.write("{");
                self.set(inside, mode)?;
                self.write("}");
            }
            What::Group(Bracket::Brace, inside) => {
                let is_word = mode.is_maths && inside.first().is_some_and(|it| it.name().len() == 2);
                self.word(inside, Mode { is_joined: mode.is_joined || self.is_export, ..mode }, is_word)?;
            }
            What::Group(Bracket::Inline, inside) => {
                let (start, trees) = (self.out.len(), self.forest.drafts.len());
                self.set(inside, Mode::MATHS)?;
                // The sentence around a tree is no part of its label.
                if self.forest.drafts.len() > trees {
                    self.out.insert(start.min(self.out.len()), Piece::Gap);
                    self.out.push(Piece::Gap);
                }
            }
            What::Group(Bracket::Display, inside) => {
                self.out.push(Piece::Break);
                self.set(inside, Mode::MATHS)?;
                self.out.push(Piece::Break);
            }
            What::Group(Bracket::Environment(name), inside) => self.environment(name, inside, mode)?,
        }
        Ok(())
    }

    /// After a space that was asked for. Three or more of them are a gap.
    pub fn spaces(&mut self, cursor: &mut Cursor, mode: Mode) {
        let is_space = |it: &Item| it.is('~') || [" ", ",", ";", ":"].contains(&it.name());
        let more = cursor.skip_while(|it| is_space(it) || matches!(it.what, What::Space));
        match more.iter().filter(|it| is_space(it)).count() {
            0 | 1 => self.out.push(mode.space()),
            _ => self.out.push(Piece::Gap),
        }
    }

    /// A word in a font of its own is kept apart from its neighbours, but one letter is not.
    pub fn word(&mut self, items: &[Item], mode: Mode, stands_apart: bool) -> Result<(), Fault> {
        let is_letter = |it: &&Item| matches!(it.what, What::Letter(letter) if letter.is_alphabetic());
        let edge = (stands_apart && items.iter().filter(is_letter).nth(1).is_some()).then_some(Piece::Edge);
        self.out.extend(edge);
        self.set(items, mode)?;
        self.out.extend(edge);
        Ok(())
    }

    pub fn script(&mut self, mark: char, cursor: &mut Cursor, mode: Mode) -> Result<(), Fault> {
        let is_grouped = cursor.0.first().is_some_and(|it| !matches!(it.what, What::Letter(_)));
        let script = self.text(cursor.argument(), Mode { is_joined: true, ..mode })?.replace(['⋆', '∗'], "*");
        if let Some(shifted) = exports::shifted(mark, &script).filter(|_| self.is_export) {
            self.write(&shifted);
            return Ok(());
        }
        let lists_values = script.contains(',') && script.starts_with(|it: char| it.is_ascii_digit());
        let is_simple = !lists_values && script.chars().all(|it| it.is_alphanumeric() || "_^',".contains(it));
        match script.chars().count() {
            _ if script.chars().all(|it| it == '\'') => self.write(&script),
            length if length == 1 || is_simple => self.write(&format!("{mark}{script}")),
            _ if self.follows_arrow() => self.remark(&script),
            _ if script.starts_with('(') && script.find(')') == Some(script.len() - 1) => {
                self.write(&format!("{mark}{script}"))
            }
            _ => self.write(&format!("{mark}({script})")),
        }
        self.out.extend(is_grouped.then_some(Piece::Edge));
        Ok(())
    }

    fn follows_arrow(&self) -> bool {
        matches!(self.out.last(), Some(Piece::Letter(letter, _)) if pieces::is_arrow(*letter))
    }

    /// What is written over or under an arrow: a count of steps, or a rule's name.
    pub fn remark(&mut self, remark: &str) {
        let is_count = ["*", "+", "⋆", "∗", "n", "k"].contains(&remark) || remark.parse::<u64>().is_ok();
        match remark {
            "" => return,
            _ if is_count => self.write(&format!("^{}", remark.replace(['⋆', '∗'], "*"))),
            _ if remark.starts_with(['[', '(']) && remark.ends_with([']', ')']) => {
                self.write(&format!(" {remark}"))
            }
            _ => self.write(&format!(" [{remark}]")),
        }
        self.out.push(Piece::Space);
    }
}
