//! Conditionals. Of one that cannot be decided, both branches stay.

use super::super::Fault;
use super::super::lex::{Kind, Token};
use super::Expander;

fn kinds(tokens: &[Token]) -> impl Iterator<Item = &Kind> {
    tokens.iter().filter(|it| !it.is_blank()).map(|it| &it.kind)
}

impl Expander {
    /// Whether the command belongs to a conditional, and is used up.
    pub(super) fn conditional(&mut self, name: &str) -> Result<bool, Fault> {
        match name {
            "newif" => {
                let switch = self.name()?;
                self.switches.insert(switch, false);
            }
            "iftrue" | "ifmmode" | "iffalse" => self.branch(name != "iffalse")?,
            "ifx" | "if" => {
                let (one, other) = (self.compared()?, self.compared()?);
                self.branch(one == other)?;
            }
            "else" if self.branches.last() == Some(&true) => self.skip_branch()?,
            "fi" => return Ok(self.branches.pop() == Some(true)),
            "IfValueTF" | "IfValueT" | "IfValueF" | "IfNoValueTF" | "IfNoValueT" | "IfNoValueF"
            | "IfBooleanTF" | "IfBooleanT" | "IfBooleanF" => {
                let holds = self.argument()?.is_empty() == name.starts_with("IfNo");
                let when_true = if name.contains('T') { self.argument()? } else { Vec::new() };
                let when_false = if name.ends_with('F') { self.argument()? } else { Vec::new() };
                self.put_back(name, if holds { when_true } else { when_false })?;
            }
            "ifstrempty" | "ifblank" | "ifstrequal" => self.choose(name, name == "ifstrequal", false)?,
            "ifthenelse" => match self.input.iter().rev().nth(1).map_or("", Token::name) {
                test @ ("equal" | "isempty") => {
                    let has_two = test == "equal";
                    self.input.truncate(self.input.len() - 2);
                    self.choose(name, has_two, true)?;
                }
                _ => return Ok(false),
            },
            _ if let Some(holds) = self.switches.get(name) => self.branch(*holds)?,
            _ if self.awaits_fi(name) => {
                self.branches.push(false);
                return Ok(false);
            }
            _ => return Ok(self.set_switch(name)),
        }
        Ok(true)
    }

    /// `\iff` is a symbol, and the tests of packages take their branches as arguments.
    fn awaits_fi(&self, name: &str) -> bool {
        let takes_group = self.input.last().is_some_and(|it| it.kind == Kind::Open);
        self.switches.contains_key(name)
            || ["iftrue", "iffalse", "ifmmode"].contains(&name)
            || name.starts_with("if") && name != "iff" && !takes_group && !self.macros.contains_key(name)
    }

    /// Whether the command is the `\nametrue` or `\namefalse` of a `\newif`.
    fn set_switch(&mut self, name: &str) -> bool {
        let Some(stem) = name.strip_suffix("true").or(name.strip_suffix("false")) else { return false };
        let switch = self.switches.get_mut(format!("if{stem}").as_str());
        switch.map(|it| *it = name.ends_with("true")).is_some()
    }

    /// What the next token means.
    fn compared(&mut self) -> Result<Vec<Kind>, Fault> {
        while self.input.pop_if(|token| token.is_blank()).is_some() {}
        let Some(token) = self.input.pop() else { return Ok(Vec::new()) };
        match token.name() {
            "detokenize" => {
                let inside = self.argument()?;
                self.put_back("detokenize", inside)?;
                Ok(self.input.pop().map(|it| it.kind).into_iter().collect())
            }
            "empty" => Ok(Vec::new()),
            name if let Some(known) = self.macros.get(name).cloned() => {
                self.spend(name, known.body.len())?;
                Ok(kinds(&known.body).cloned().collect())
            }
            _ => Ok(vec![token.kind]),
        }
    }

    /// Compares an argument with a second or with nothing, and keeps one of the two that follow.
    fn choose(&mut self, name: &str, has_two: bool, is_in_braces: bool) -> Result<(), Fault> {
        let (one, other) = (self.argument()?, if has_two { self.argument()? } else { Vec::new() });
        if is_in_braces {
            self.until(&Kind::Close)?;
        }
        let (when_same, otherwise) = (self.argument()?, self.argument()?);
        self.put_back(name, if kinds(&one).eq(kinds(&other)) { when_same } else { otherwise })
    }

    fn put_back(&mut self, name: &str, tokens: Vec<Token>) -> Result<(), Fault> {
        self.spend(name, tokens.len())?;
        self.input.extend(tokens.into_iter().rev());
        Ok(())
    }

    fn branch(&mut self, holds: bool) -> Result<(), Fault> {
        self.branches.push(true);
        if !holds {
            self.skip_branch()?;
        }
        while self.input.pop_if(|token| token.kind == Kind::Space).is_some() {}
        Ok(())
    }

    /// Up to the `\else` or `\fi` of the innermost conditional.
    fn skip_branch(&mut self) -> Result<(), Fault> {
        let mut inner = 0;
        while let Some(token) = self.input.pop() {
            match token.name() {
                "fi" if inner == 0 => {
                    self.branches.pop();
                    return Ok(());
                }
                "else" if inner == 0 => return Ok(()),
                "fi" => inner -= 1,
                "newif" => drop(self.input.pop()),
                name if self.awaits_fi(name) => inner += 1,
                _ => {}
            }
        }
        Err((self.line, "a conditional here has no `\\fi`".into()))
    }
}
