//! Tokens to nested groups, environments and formulas, and a cursor that takes arguments from them.

use std::rc::Rc;

use super::Fault;
use super::expand::spelled;
use super::lex::{Kind, Token};
use super::names::{self, is_among};

/// TeX's own limit.
pub const DEEPEST: usize = 255;
/// How far the end of an optional argument is looked for.
const LONGEST_OPTION: usize = 1000;
pub const INCLUDING: &str = "input include subfile lstinputlisting verbatiminput VerbatimInput inputminted includegraphics includepdf";

#[derive(Debug, PartialEq)]
pub enum Bracket {
    Brace,
    Inline,
    Display,
    Environment(String),
}

#[derive(Debug)]
pub enum What {
    Command(Rc<str>),
    Letter(char),
    Verbatim(char),
    Space,
    Newline,
    Group(Bracket, Vec<Item>),
}

#[derive(Debug)]
pub struct Item {
    pub what: What,
    pub line: usize,
}

impl Item {
    /// Empty unless it is a command.
    pub fn name(&self) -> &str {
        if let What::Command(name) = &self.what { name } else { "" }
    }

    pub fn is(&self, letter: char) -> bool {
        matches!(self.what, What::Letter(it) if it == letter)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.what, What::Space | What::Newline)
    }
}

/// The letters among the items, outside any group.
pub fn letters(items: &[Item]) -> String {
    items.iter().filter_map(|item| if let What::Letter(it) = item.what { Some(it) } else { None }).collect()
}

/// What stands inside `document`, if there is one, after the commands of the preamble that would read a file.
pub fn body(tokens: Vec<Token>) -> Vec<Token> {
    const MARK: usize = "{document}".len() + 1;
    let find = |command: &str| {
        tokens.windows(MARK).position(|it| it[0].name() == command && spelled(it) == "document")
    };
    let Some(begin) = find("begin") else { return tokens };
    let end = find("end").filter(|end| *end >= begin + MARK).unwrap_or(tokens.len());
    let inclusions =
        (0..begin).filter(|at| ["input", "include"].contains(&tokens[*at].name())).filter_map(|at| {
            let near = &tokens[at..begin.min(at + LONGEST_OPTION / 4)];
            let is_end = |it: &Token| matches!(it.kind, Kind::Close | Kind::Newline);
            Some(&near[..=near.iter().position(is_end)?]).filter(|it| {
                let count = |kind| it.iter().filter(|it| it.kind == kind).count();
                count(Kind::Open) == count(Kind::Close)
            })
        });
    inclusions.flatten().chain(&tokens[begin + MARK..end]).cloned().collect()
}

struct Nest {
    open: Vec<(Bracket, usize, Vec<Item>)>,
    items: Vec<Item>,
}

impl Nest {
    fn innermost(&self) -> Option<&Bracket> {
        self.open.last().map(|(bracket, ..)| bracket)
    }

    fn begin(&mut self, bracket: Bracket, line: usize) -> Result<(), Fault> {
        if self.open.len() == DEEPEST {
            return Err((line, "groups are nested too deeply here".into()));
        }
        self.open.push((bracket, line, std::mem::take(&mut self.items)));
        Ok(())
    }

    fn pop(&mut self) {
        if let Some((bracket, line, outer)) = self.open.pop() {
            let inner = std::mem::replace(&mut self.items, outer);
            self.items.push(Item { what: What::Group(bracket, inner), line });
        }
    }

    /// A formula that was left open ends with what holds it, as it does in TeX.
    fn end(&mut self, bracket: Option<&Bracket>, line: usize) -> Result<(), Fault> {
        while self.innermost() != bracket {
            match (self.open.last(), bracket) {
                (Some((Bracket::Inline | Bracket::Display, ..)), _) => self.pop(),
                (Some((Bracket::Brace, start, _)), _) => {
                    return Err((*start, "a `{` here is never closed".into()));
                }
                (Some(_), None) => self.pop(),
                (_, Some(Bracket::Environment(name))) => {
                    return Err((line, format!("this `\\end{{{name}}}` matches no `\\begin`")));
                }
                _ => return Err((line, "something is closed here that was not opened".into())),
            }
        }
        self.pop();
        Ok(())
    }
}

pub fn items(tokens: Vec<Token>) -> Result<Vec<Item>, Fault> {
    let mut nest = Nest { open: Vec::new(), items: Vec::new() };
    let mut tokens = tokens.into_iter().peekable();
    while let Some(Token { kind, line }) = tokens.next() {
        let mut add = |what| nest.items.push(Item { what, line });
        match kind {
            Kind::Open => nest.begin(Bracket::Brace, line)?,
            Kind::Close => nest.end(Some(&Bracket::Brace), line)?,
            Kind::Letter('$') => {
                let is_double = nest.innermost() != Some(&Bracket::Inline)
                    && tokens.next_if(|it| it.kind == Kind::Letter('$')).is_some();
                let bracket = if is_double { Bracket::Display } else { Bracket::Inline };
                if nest.innermost() == Some(&bracket) { nest.pop() } else { nest.begin(bracket, line)? }
            }
            Kind::Letter(letter) => add(What::Letter(letter)),
            Kind::Verbatim(letter) => add(What::Verbatim(letter)),
            Kind::Space => add(What::Space),
            Kind::Newline => add(What::Newline),
            Kind::Command(name) | Kind::Primitive(name) => match &*name {
                "(" => nest.begin(Bracket::Inline, line)?,
                "[" => nest.begin(Bracket::Display, line)?,
                ")" => nest.end(Some(&Bracket::Inline), line)?,
                "]" => nest.end(Some(&Bracket::Display), line)?,
                "prooftree" => nest.begin(Bracket::Environment("prooftree".into()), line)?,
                "endprooftree" => nest.end(Some(&Bracket::Environment("prooftree".into())), line)?,
                "begin" | "end" => {
                    while tokens.next_if(Token::is_blank).is_some() {}
                    if tokens.next_if(|it| it.kind == Kind::Open).is_none() {
                        add(What::Command(name));
                        continue;
                    }
                    let inside: Vec<_> = std::iter::from_fn(|| {
                        tokens.next_if(|it| !matches!(it.kind, Kind::Close | Kind::Newline))
                    })
                    .collect();
                    if tokens.next_if(|it| it.kind == Kind::Close).is_none() {
                        return Err((line, "a `{` here is never closed".into()));
                    }
                    match (&*name, spelled(&inside)) {
                        ("end", environment) if environment == "document" => {}
                        ("end", environment) => nest.end(Some(&Bracket::Environment(environment)), line)?,
                        (_, environment) => nest.begin(Bracket::Environment(environment), line)?,
                    }
                }
                _ => add(What::Command(name)),
            },
        }
    }
    nest.end(None, 0)?;
    Ok(nest.items)
}

/// `2pt` or `.5\baselineskip`, and not the `1/x` of an update.
fn is_length(items: &[Item]) -> bool {
    let letters = letters(items);
    let unit = letters.trim_start_matches(|it: char| it.is_ascii_digit() || "+-.,".contains(it));
    let is_register = |it: &Item| !it.name().is_empty() && names::symbol(it.name(), false).is_none();
    is_among("pt mm cm in ex em bp pc sp mu", unit) && unit.len() < letters.len()
        || unit.is_empty() && items.last().is_some_and(is_register)
}

#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a [Item]);

impl<'a> Cursor<'a> {
    pub fn next(&mut self) -> Option<&'a Item> {
        self.0.split_off_first()
    }

    pub fn skip_while(&mut self, test: impl Fn(&Item) -> bool) -> &'a [Item] {
        let (skipped, rest) = self.0.split_at(self.0.iter().take_while(|it| test(it)).count());
        self.0 = rest;
        skipped
    }

    /// The next item that is not blank, if it passes the test.
    pub fn next_if(&mut self, test: impl Fn(&Item) -> bool) -> Option<&'a Item> {
        let mut ahead = *self;
        ahead.skip_while(Item::is_blank);
        ahead.next().filter(|it| test(it)).inspect(|_| *self = ahead)
    }

    pub fn eat(&mut self, letter: char) -> bool {
        self.next_if(|it| it.is(letter)).is_some()
    }

    pub fn group(&mut self) -> Option<&'a [Item]> {
        match &self.next_if(|it| matches!(it.what, What::Group(Bracket::Brace, _)))?.what {
            What::Group(_, inside) => Some(inside),
            _ => None,
        }
    }

    /// A group, or one item. A command takes its own group with it, as in `s_\text{new}`.
    pub fn argument(&mut self) -> &'a [Item] {
        self.group().unwrap_or_else(|| {
            self.skip_while(Item::is_blank);
            let start = self.0;
            if self.next().is_some_and(|it| names::is_font(it.name())) {
                self.next_if(|_| true);
            }
            &start[..start.len() - self.0.len()]
        })
    }

    pub fn optional(&mut self) -> Option<&'a [Item]> {
        let mut ahead = *self;
        ahead.next_if(|it| it.is('['))?;
        let mut depth = 1;
        let length = ahead.0.iter().take(LONGEST_OPTION).position(|it| {
            depth += i32::from(it.is('[')) - i32::from(it.is(']'));
            depth == 0
        })?;
        self.0 = &ahead.0[length + 1..];
        Some(&ahead.0[..length])
    }

    /// Passes the length after `\\`. A row may also start with a state in brackets.
    pub fn skip_row_gap(&mut self) {
        let mut ahead = *self;
        if ahead.optional().is_some_and(is_length) {
            *self = ahead;
        }
    }

    /// Passes arguments: `*` is a star, `o` an optional one, `m` a required one and `d` a bare length.
    pub fn skip(&mut self, arguments: &str) {
        for kind in arguments.chars() {
            match kind {
                '*' => drop(self.eat('*')),
                'o' => drop(self.optional()),
                'm' => drop(self.argument()),
                _ => {
                    let is_number =
                        |it: &Item| it.is_blank() || "0123456789.-+=".chars().any(|digit| it.is(digit));
                    self.skip_while(is_number);
                    if self.next().is_some_and(|unit| unit.name().is_empty()) {
                        self.next();
                    }
                }
            }
        }
    }
}
