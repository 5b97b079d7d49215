//! Puts the author's own macros in their places, within a budget.

mod conditions;
mod define;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::Fault;
use super::lex::{Kind, Token};

/// What macros may add to any file, for each of its tokens, and at the most.
const BUDGET: (usize, usize, usize) = (200_000, 8, 4_000_000);

enum Parameter {
    Required,
    Optional(Vec<Token>),
    /// Of a `\def`: all up to this token.
    Until(Kind),
    /// Of a `\def`: a token that must stand here, and is no argument.
    Mark(Kind),
    /// The star and size that a paired delimiter takes, which are no argument.
    Size,
    /// An argument that is `*` or empty.
    Star,
}

#[derive(Default)]
struct Macro {
    parameters: Vec<Parameter>,
    body: Vec<Token>,
}

pub struct Expanded {
    pub tokens: Vec<Token>,
    pub packages: HashSet<String>,
}

#[derive(Default)]
struct Expander {
    /// Last first.
    input: Vec<Token>,
    /// An environment is two: `{name` and `}name`.
    macros: HashMap<Rc<str>, Rc<Macro>>,
    /// What a group has redefined, with its depth, to be put back at its end.
    hidden: Vec<(usize, Rc<str>, Rc<Macro>)>,
    depth: usize,
    /// For each conditional that awaits its `\fi`, whether it was decided.
    branches: Vec<bool>,
    /// What `\newif` has made.
    switches: HashMap<Rc<str>, bool>,
    budget: usize,
    line: usize,
    packages: HashSet<String>,
}

pub fn expand(mut input: Vec<Token>) -> Result<Expanded, Fault> {
    input.reverse();
    let budget = (BUDGET.0 + BUDGET.1 * input.len()).min(BUDGET.2);
    let mut expander = Expander { input, budget, ..Expander::default() };
    let mut tokens = Vec::new();
    while let Some(token) = expander.input.pop() {
        expander.line = token.line;
        let is_used = match &token.kind {
            Kind::Command(name) => expander.command(name)?,
            Kind::Open | Kind::Close => expander.scope(token.kind == Kind::Open),
            _ => false,
        };
        if !is_used {
            tokens.push(token);
        }
    }
    Ok(Expanded { tokens, packages: expander.packages })
}

/// The letters among the tokens.
pub fn spelled(tokens: &[Token]) -> String {
    let letter = |token: &Token| match token.kind {
        Kind::Letter(letter) | Kind::Verbatim(letter) => Some(letter),
        _ => None,
    };
    tokens.iter().filter_map(letter).collect()
}

impl Expander {
    /// Whether the command is used up.
    fn command(&mut self, name: &str) -> Result<bool, Fault> {
        if let Some(found) = self.macros.get(name).cloned() {
            return self.call(name, &found).map(|()| true);
        }
        match name {
            "begin" | "end" => return self.environment(name == "begin"),
            "usepackage" | "RequirePackage" => {
                self.optional()?;
                let list = spelled(&self.argument()?);
                self.packages.extend(list.split(',').map(String::from));
            }
            _ => return Ok(self.conditional(name)? || self.define(name)?),
        }
        Ok(true)
    }

    fn scope(&mut self, opens: bool) -> bool {
        self.depth = if opens { self.depth + 1 } else { self.depth.saturating_sub(1) };
        while let Some((_, name, old)) = self.hidden.pop_if(|(depth, ..)| *depth > self.depth) {
            self.macros.insert(name, old);
        }
        false
    }

    fn environment(&mut self, begins: bool) -> Result<bool, Fault> {
        self.scope(begins);
        let letters = self.input.iter().rev().skip(1).map_while(|token| match token.kind {
            Kind::Letter(letter) => Some(letter),
            _ => None,
        });
        let name: String = letters.collect();
        let key = format!("{}{name}", if begins { '{' } else { '}' });
        let Some(found) = self.macros.get(key.as_str()).cloned() else { return Ok(false) };
        self.argument()?;
        self.call(&format!("begin{{{name}}}"), &found).map(|()| true)
    }

    fn call(&mut self, name: &str, called: &Macro) -> Result<(), Fault> {
        let mut arguments = Vec::new();
        for parameter in &called.parameters {
            match parameter {
                Parameter::Required => arguments.push(self.argument()?),
                Parameter::Optional(default) => {
                    let line = self.line;
                    let default = || default.iter().map(|it| Token { line, ..it.clone() }).collect();
                    arguments.push(self.optional()?.unwrap_or_else(default));
                    self.spend(name, arguments.last().map_or(0, Vec::len))?;
                }
                Parameter::Until(end) => arguments.push(self.until(end)?),
                Parameter::Mark(mark) => drop(self.eat(mark)),
                Parameter::Star => {
                    let star = Token { kind: Kind::Letter('*'), line: self.line };
                    arguments.push(self.eat(&star.kind).then_some(star).into_iter().collect());
                }
                Parameter::Size => {
                    self.eat(&Kind::Letter('*'));
                    self.optional()?;
                }
            }
        }
        self.spend(name, 1 + called.parameters.len() + called.body.len())?;
        let argument = |pair: &[Token]| match pair {
            [Token { kind: Kind::Letter('#'), .. }, Token { kind: Kind::Letter(digit), .. }, ..] => {
                arguments.get((digit.to_digit(10)? as usize).checked_sub(1)?)
            }
            _ => None,
        };
        let (mut result, mut rest, mut line) = (Vec::new(), called.body.as_slice(), self.line);
        while let [token, after @ ..] = rest {
            if let Some(argument) = argument(rest) {
                self.spend(name, argument.len())?;
                result.extend_from_slice(argument);
                rest = &after[1..];
                continue;
            }
            // A group, such as a conclusion, starts where its first argument was written.
            if token.kind == Kind::Open {
                let inside = after.windows(2).take(32).take_while(|pair| pair[0].kind != Kind::Close);
                let first = inside.filter_map(argument).flatten().find(|it| !it.is_blank());
                line = first.map_or(line, |it| it.line);
            }
            let is_doubled = |it: &Token| it.kind == Kind::Letter('#') && token.kind == it.kind;
            rest = if after.first().is_some_and(is_doubled) { &after[1..] } else { after };
            result
                .push(Token { kind: if token.is_blank() { Kind::Space } else { token.kind.clone() }, line });
        }
        self.input.extend(result.into_iter().rev());
        Ok(())
    }

    fn spend(&mut self, name: &str, tokens: usize) -> Result<(), Fault> {
        let fault = || (self.line, format!("`\\{name}` expands without end, or to far too much"));
        self.budget = self.budget.checked_sub(tokens).ok_or_else(fault)?;
        Ok(())
    }

    /// Passes the token, and the blanks before it, if it comes next.
    fn eat(&mut self, kind: &Kind) -> bool {
        const MOST_BLANKS: usize = 200;
        let mut near = self.input.iter().enumerate().rev().take(MOST_BLANKS);
        let next = near.find(|(_, token)| !token.is_blank()).filter(|(_, token)| token.kind == *kind);
        next.map(|(at, _)| at).map(|at| self.input.truncate(at)).is_some()
    }

    fn argument(&mut self) -> Result<Vec<Token>, Fault> {
        while self.input.pop_if(|token| token.is_blank()).is_some() {}
        match self.input.pop_if(|token| token.kind != Kind::Close) {
            Some(Token { kind: Kind::Open, .. }) => self.until(&Kind::Close),
            Some(token) => Ok(vec![token]),
            None => Err((self.line, "a command here lacks an argument".into())),
        }
    }

    fn optional(&mut self) -> Result<Option<Vec<Token>>, Fault> {
        self.eat(&Kind::Letter('[')).then(|| self.until(&Kind::Letter(']'))).transpose()
    }

    fn until(&mut self, end: &Kind) -> Result<Vec<Token>, Fault> {
        let (mut inside, mut depth) = (Vec::new(), 0_usize);
        while let Some(token) = self.input.pop() {
            match token.kind {
                _ if depth == 0 && token.kind == *end => return Ok(inside),
                Kind::Open => depth += 1,
                Kind::Close if depth == 0 => break,
                Kind::Close => depth -= 1,
                _ => {}
            }
            inside.push(token);
        }
        Err((self.line, "an argument that starts here is never closed".into()))
    }
}
