//! Text to tokens. Comments go, and verbatim text and plain lines become letters with no meaning to TeX.

use std::rc::Rc;

use super::super::shield;
use super::names;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Command(Rc<str>),
    /// A command as `\let` found it, which no later definition changes.
    Primitive(Rc<str>),
    Letter(char),
    Verbatim(char),
    Open,
    Close,
    Space,
    Newline,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub line: usize,
}

impl Token {
    /// Empty unless it is a command.
    pub fn name(&self) -> &str {
        match &self.kind {
            Kind::Command(name) | Kind::Primitive(name) => name,
            _ => "",
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline)
    }
}

const VERBATIM: [&str; 6] = ["verbatim", "verbatim*", "Verbatim", "lstlisting", "minted", "comment"];

pub fn word(text: &str) -> &str {
    &text[..text.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// Each command made of letters, with what follows it. `/\` starts none.
pub fn commands(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts = line.match_indices('\\').filter(|(at, _)| !line[..*at].ends_with('/'));
    let commands = starts.map(|(at, _)| line[at + 1..].split_at(word(&line[at + 1..]).len()));
    commands.filter(|(name, _)| !name.is_empty())
}

/// Whether the line, apart from its mathematics, has nothing of LaTeX in it.
fn is_plain(line: &str, has_macros: bool) -> bool {
    let is_lambda = |name: &str, rest: &str| {
        let after = rest.trim_start_matches(|it: char| it.is_alphanumeric() || " _'".contains(it));
        let binds = after.starts_with('.') && (rest.starts_with('.') || !names::is_known(name));
        !has_macros && (binds || name.len() == 1)
    };
    let is_text = |part: &str| {
        commands(part).all(|(name, rest)| is_lambda(name, rest))
            && !["\\\\", "\\[", "\\(", "\\{", "\\_", "\\%", "\\&", "\\$", "_{", "^{"]
                .iter()
                .any(|it| part.contains(it))
    };
    !line.trim_start().starts_with('%') && line.split('$').step_by(2).all(is_text)
}

struct Lexer<'a> {
    rest: &'a str,
    line: usize,
    tokens: Vec<Token>,
    braces: usize,
    /// How many environments and displays are open.
    blocks: usize,
    in_dollars: bool,
    in_alltt: bool,
    /// Whether dollars in a listing enclose mathematics.
    has_escapes: bool,
}

pub fn tokens(text: &str) -> Vec<Token> {
    let is_document = text.contains("\\begin{document}");
    let has_macros = ["newcommand", "\\def\\", "DocumentCommand"].iter().any(|it| text.contains(it));
    let mut lexer = Lexer {
        rest: text,
        line: 1,
        tokens: Vec::new(),
        braces: 0,
        blocks: 0,
        in_dollars: false,
        in_alltt: false,
        has_escapes: text.split("mathescape").skip(1).any(|rest| !rest.starts_with("=false")),
    };
    while !lexer.rest.is_empty() {
        let line = lexer.rest.lines().next().unwrap_or_default();
        let is_free = !is_document && lexer.braces + lexer.blocks == 0 && !lexer.in_dollars;
        lexer.read_line(is_free && is_plain(line, has_macros) && !lexer.is_argument(line));
    }
    lexer.tokens
}

impl<'a> Lexer<'a> {
    fn is_argument(&self, line: &str) -> bool {
        line.trim_start().starts_with('{') && {
            let last = self.tokens.iter().rev().find(|token| !token.is_blank());
            last.is_some_and(|it| matches!(it.kind, Kind::Command(_) | Kind::Close | Kind::Letter(']')))
        }
    }

    /// Whether the dollar just passed on a plain line is more than a sign.
    fn starts_maths(&self) -> bool {
        let end = self.rest.find(['$', '\\', '\n']).map(|at| self.rest.as_bytes()[at]);
        end.is_some_and(|end| end != b'\n') || self.tokens.last().is_none_or(|it| it.kind == Kind::Newline)
    }

    fn push(&mut self, kind: Kind) {
        let is_newline = kind == Kind::Newline;
        self.tokens.push(Token { kind, line: self.line });
        self.line += usize::from(is_newline);
    }

    fn next(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.rest = &self.rest[letter.len_utf8()..];
        Some(letter)
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn read_line(&mut self, is_plain: bool) {
        while let Some(letter) = self.next() {
            let follows_maths = || {
                let last =
                    self.tokens.iter().rev().find(|it| !matches!(it.kind, Kind::Verbatim(' ' | '.' | ',')));
                last.is_some_and(|it| it.kind == Kind::Letter('$'))
            };
            match letter {
                '\r' => {}
                '\n' => return self.push(Kind::Newline),
                '$' if !self.in_alltt && (self.in_dollars || !is_plain || self.starts_maths()) => {
                    self.dollar()
                }
                '%' if !self.in_alltt && (!is_plain || self.in_dollars || follows_maths()) => {
                    return self.comment();
                }
                _ if is_plain && !self.in_dollars || shield::bare(letter) != letter => {
                    self.push(Kind::Verbatim(shield::bare(letter)))
                }
                '\\' => self.command(),
                '{' => {
                    self.braces += 1;
                    self.push(Kind::Open);
                }
                '}' => {
                    self.braces = self.braces.saturating_sub(1);
                    self.push(Kind::Close);
                }
                _ if self.in_alltt => self.push(Kind::Verbatim(letter)),
                _ if letter.is_whitespace() => self.push(Kind::Space),
                _ => self.push(Kind::Letter(letter)),
            }
        }
    }

    fn dollar(&mut self) {
        self.push(Kind::Letter('$'));
        if self.eat("$") {
            self.push(Kind::Letter('$'));
        }
        self.in_dollars ^= self.braces == 0;
    }

    /// Straight after a letter or a brace, `%` joins two lines.
    fn comment(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        match self.tokens.last().map(|token| &token.kind) {
            Some(Kind::Newline) => self.line += 1,
            _ if self.braces > 0 => self.line += 1,
            _ => self.push(Kind::Newline),
        }
    }

    fn command(&mut self) {
        let length = match word(self.rest).len() {
            0 => self.rest.chars().next().filter(|it| !"\r\n".contains(*it)).map_or(0, char::len_utf8),
            length => length,
        };
        let (name, rest) = self.rest.split_at(length);
        self.rest = rest;
        match name {
            "" => return self.push(Kind::Space),
            "verb" | "lstinline" | "mintinline" => return self.inline_verbatim(name),
            "url" if rest.starts_with('{') => return self.inline_verbatim(name),
            "begin" => {
                let environment = rest.strip_prefix('{').and_then(|it| {
                    VERBATIM
                        .into_iter()
                        .find(|name| it.strip_prefix(name).is_some_and(|it| it.starts_with('}')))
                });
                if let Some(environment) = environment {
                    return self.verbatim(environment);
                }
                self.in_alltt |= rest.starts_with("{alltt}");
            }
            "end" if rest.starts_with("{alltt}") => self.in_alltt = false,
            _ => {}
        }
        match name {
            "begin" | "[" | "(" | "prooftree" if self.braces == 0 => self.blocks += 1,
            "end" | "]" | ")" | "endprooftree" if self.braces == 0 => {
                self.blocks = self.blocks.saturating_sub(1)
            }
            _ => {}
        }
        self.push(Kind::Command(name.into()));
    }

    fn push_verbatim(&mut self, text: &str) {
        for letter in text.chars().filter(|it| *it != '\r') {
            self.push(if letter == '\n' { Kind::Newline } else { Kind::Verbatim(shield::bare(letter)) });
        }
    }

    /// Passes an argument of a listing, if it comes next and is closed.
    fn skip_argument(&mut self, open: char, close: char) {
        const LONGEST: usize = 1000;
        let near = &self.rest[..self.rest.floor_char_boundary(LONGEST)];
        if let Some((inside, _)) = near.strip_prefix(open).and_then(|it| it.split_once(close)) {
            self.line += inside.matches('\n').count();
            self.rest = &self.rest[inside.len() + 2..];
        }
    }

    fn skip_options(&mut self, name: &str) {
        if !name.starts_with("verb") {
            self.skip_argument('[', ']');
        }
        if name.starts_with("mint") {
            self.skip_argument('{', '}');
        }
    }

    fn inline_verbatim(&mut self, name: &str) {
        self.eat("*");
        self.skip_options(name);
        let Some(mark) = self.rest.chars().next().filter(|it| *it != '\n') else { return };
        self.next();
        let end = if mark == '{' && name != "verb" { '}' } else { mark };
        let length = self.rest.find([end, '\n']).unwrap_or(self.rest.len());
        let (inside, rest) = self.rest.split_at(length);
        self.push_verbatim(inside);
        self.rest = rest.strip_prefix(end).unwrap_or(rest);
    }

    fn verbatim(&mut self, environment: &str) {
        self.skip_argument('{', '}');
        self.skip_options(environment);
        let closed = self.rest.split_once(&format!("\\end{{{environment}}}"));
        let (inside, rest) = closed.unwrap_or((self.rest, ""));
        match environment {
            "comment" if closed.is_some() => self.push_verbatim(&inside.replace(|it| it != '\n', "")),
            "lstlisting" if self.has_escapes && inside.contains('$') => {
                for (index, part) in inside.split('$').enumerate().filter(|(_, part)| !part.is_empty()) {
                    if index % 2 == 0 { self.push_verbatim(part) } else { self.formula(part) }
                }
            }
            _ => self.push_verbatim(inside),
        }
        self.rest = rest;
    }

    fn formula(&mut self, text: &'a str) {
        self.push(Kind::Letter('$'));
        self.rest = text;
        while !self.rest.is_empty() {
            self.read_line(false);
        }
        self.push(Kind::Letter('$'));
    }
}
