//! The commands that define macros.

use std::rc::Rc;

use super::super::lex::{Kind, Token};
use super::super::{Fault, exports, names};
use super::{Expander, Macro, Parameter, spelled};

impl Expander {
    /// Whether the command is one that defines, and is used up.
    pub(super) fn define(&mut self, command: &str) -> Result<bool, Fault> {
        let (name, defined) = match command {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" => {
                (self.name()?, Macro { parameters: self.counted()?, body: self.argument()? })
            }
            "NewDocumentCommand"
            | "RenewDocumentCommand"
            | "DeclareDocumentCommand"
            | "ProvideDocumentCommand" => {
                (self.name()?, Macro { parameters: self.specified()?, body: self.argument()? })
            }
            "def" | "gdef" | "edef" | "xdef" => {
                (self.name()?, Macro { parameters: self.pattern(), body: self.argument()? })
            }
            "let" => {
                let name = self.name()?;
                self.eat(&Kind::Letter('='));
                let mut body = self.argument()?;
                if let Some(same) = body.first().and_then(|it| self.macros.get(it.name())).cloned() {
                    self.insert(name, same);
                    return Ok(true);
                }
                for token in body.iter_mut().filter(|token| !token.name().is_empty()) {
                    token.kind = Kind::Primitive(token.name().into());
                }
                (name, Macro { body, ..Macro::default() })
            }
            "DeclareMathOperator" => {
                let (name, word) = (self.name()?, self.argument()?);
                let start = self.tokens([Kind::Primitive("operatorname".into()), Kind::Open]);
                (name, Macro { body: [start, word, self.tokens([Kind::Close])].concat(), ..Macro::default() })
            }
            "DeclarePairedDelimiter" => {
                let (name, left, right) = (self.name()?, self.argument()?, self.argument()?);
                let size = |side: &str| self.tokens([Kind::Primitive(side.into())]);
                let inside = self.tokens([Kind::Letter('#'), Kind::Letter('1')]);
                let body = [size("left"), left, inside, size("right"), right].concat();
                (name, Macro { parameters: vec![Parameter::Size, Parameter::Required], body })
            }
            "newenvironment" | "renewenvironment" => {
                let name = self.name()?;
                let begin = Macro { parameters: self.counted()?, body: self.argument()? };
                let end = Macro { body: self.argument()?, ..Macro::default() };
                // What a tree's environment does is known, however it is set up.
                if !name.contains("prooftree") {
                    self.insert(format!("{{{name}").into(), Rc::new(begin));
                    self.insert(format!("}}{name}").into(), Rc::new(end));
                }
                return Ok(true);
            }
            _ => return Ok(false),
        };
        let yields = command.to_lowercase().starts_with("provide");
        if !(yields && (self.macros.contains_key(&name) || names::is_known(&name))) {
            self.insert(name, Rc::new(defined));
        }
        Ok(true)
    }

    fn insert(&mut self, name: Rc<str>, defined: Rc<Macro>) {
        if exports::own_name(&name).is_none()
            && let Some(old) = self.macros.insert(name.clone(), defined)
            && self.depth > 0
        {
            self.hidden.push((self.depth, name, old));
        }
    }

    fn tokens<const N: usize>(&self, kinds: [Kind; N]) -> Vec<Token> {
        kinds.map(|kind| Token { kind, line: self.line }).into()
    }

    pub(super) fn name(&mut self) -> Result<Rc<str>, Fault> {
        self.eat(&Kind::Letter('*'));
        let tokens = self.argument()?;
        let command = tokens.iter().map(Token::name).find(|name| !name.is_empty());
        Ok(command.map_or_else(|| spelled(&tokens).into(), Rc::from))
    }

    /// `[2][default]`
    fn counted(&mut self) -> Result<Vec<Parameter>, Fault> {
        let count = self.optional()?.and_then(|count| spelled(&count).parse().ok()).unwrap_or(0_usize);
        let first = self.optional()?.map(Parameter::Optional);
        Ok(first
            .into_iter()
            .chain(std::iter::repeat_with(|| Parameter::Required))
            .take(count.min(9))
            .collect())
    }

    /// `{m o O{default}}`
    fn specified(&mut self) -> Result<Vec<Parameter>, Fault> {
        let specification = self.argument()?;
        let (floor, mut parameters) = (self.input.len(), Vec::new());
        self.input.extend(specification.into_iter().rev());
        while self.input.len() > floor {
            match self.input.pop().map(|token| token.kind) {
                Some(Kind::Letter('m')) => parameters.push(Parameter::Required),
                Some(Kind::Letter('o')) => parameters.push(Parameter::Optional(Vec::new())),
                Some(Kind::Letter('O')) => parameters.push(Parameter::Optional(self.argument()?)),
                Some(Kind::Letter('s')) => parameters.push(Parameter::Star),
                _ => {}
            }
        }
        Ok(parameters)
    }

    /// `#1#2`, or `(#1,#2)`
    fn pattern(&mut self) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        while let Some(token) = self.input.pop_if(|token| token.kind != Kind::Open) {
            match (token.kind, parameters.last_mut()) {
                (Kind::Letter('#'), _) => {
                    self.input.pop_if(|token| token.kind != Kind::Open);
                    parameters.push(Parameter::Required);
                }
                (Kind::Space | Kind::Newline, _) => {}
                (kind, Some(last @ Parameter::Required)) => *last = Parameter::Until(kind),
                (kind, _) => parameters.push(Parameter::Mark(kind)),
            }
        }
        parameters
    }
}
