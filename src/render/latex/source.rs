//! Phrases as LaTeX. They are set as text, so that they break at spaces.

use crate::render::handout::{Phrase, Role, Token};
use crate::render::lettering::{Lettering, Part, parse_letter, parse_superscript};
use crate::syntax::symbols::command;

/// TeX reads a line of its source into a buffer of fixed size.
const LONGEST_LINE: usize = 400;
/// The symbols of stmaryrd, built from those of amssymb.
const WITHOUT_STMARYRD: [(char, &str); 7] = [
    ('⟦', r"[\!["),
    ('⟧', r"]\!]"),
    ('⦇', r"(\!|"),
    ('⦈', r"|\!)"),
    ('⤇', r"{\mid}\!{\Rightarrow}"),
    ('⫴', r"|\!|\!|"),
    ('↯', r"\wr\!\!{\downarrow}"),
];

pub struct Spelling {
    pub lettering: Lettering,
    /// Whether it does without the preamble's macros and packages, but for amssymb.
    is_plain: bool,
}

impl Spelling {
    pub fn new(is_plain: bool) -> Self {
        let has_letter = |it: char| {
            it.is_ascii()
                || command(it).is_some()
                || "“”".contains(it)
                || ('À'..='ÿ').contains(&it) && !"ÐÞðþ÷".contains(it)
        };
        Self { lettering: Lettering::new(has_letter), is_plain }
    }

    pub fn phrase(&mut self, phrase: &Phrase) -> String {
        let (mut source, mut line_start) = (Source { is_plain: self.is_plain, ..Source::default() }, 0);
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
}

/// Source text that goes in and out of mathematics as it must.
#[derive(Default)]
struct Source {
    text: String,
    is_in_math: bool,
    ends_in_command: bool,
    is_plain: bool,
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

    fn command(&self, symbol: char) -> Option<&'static str> {
        let built = WITHOUT_STMARYRD.iter().find(|(own, _)| self.is_plain && *own == symbol);
        built.map(|(_, built)| *built).or_else(|| command(symbol))
    }

    fn within(&mut self, command: &str, inside: impl FnOnce(&mut Self)) {
        self.add(&format!("\\{command}{{"), false);
        inside(self);
        self.add("}", false);
    }

    fn word(&mut self, Token { role, text }: &Token) {
        match (role, parse_superscript(text)) {
            (Role::Keyword, _) => {
                self.within(if self.is_plain { "textbf" } else { "kw" }, |source| source.letters(text, *role))
            }
            (Role::Name, _) => {
                self.within(if self.is_plain { "textit" } else { "id" }, |source| source.letters(text, *role))
            }
            (Role::Function, _) => self.add(&format!("\\mathcal{{{text}}}"), true),
            (Role::Letter, _) => {
                let (stem, below, primes) = parse_letter(text);
                self.add(&self.in_math(&stem), true);
                let below = if below.is_empty() { below } else { format!("_{{{}}}", self.in_math(&below)) };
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
    fn in_math(&self, text: &str) -> String {
        let mut letters = text.chars();
        match (letters.next().and_then(|it| self.command(it)), letters.next()) {
            (Some(command), None) => command.into(),
            _ if text
                .bytes()
                .all(|it| it.is_ascii_digit() || it.is_ascii_alphabetic() && text.len() == 1) =>
            {
                text.into()
            }
            _ => {
                let mut word = Self { is_plain: self.is_plain, ..Self::default() };
                word.within("textit", |word| word.letters(text, Role::Name));
                word.text
            }
        }
    }

    fn letters(&mut self, text: &str, role: Role) {
        for letter in text.chars() {
            match (letter, self.command(letter)) {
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
