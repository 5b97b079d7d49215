//! Calls, blocks of content and mathematics in Typst, as far as whilst writes them.

use crate::syntax::descend;
use crate::teach::grade::page::exports::{lowered, raised};

/// whilst's own trees are ten deep.
const DEEPEST: usize = 200;

pub enum Value {
    Text(String),
    Call(Call),
}

impl Value {
    pub fn into_text(self) -> Option<String> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

pub struct Call {
    pub line: usize,
    pub name: String,
    /// Each with its line, and its key if it has one.
    pub arguments: Vec<(usize, Option<String>, Value)>,
}

pub struct Reader<'a> {
    pub rest: &'a str,
    pub line: usize,
    depth: usize,
}

type Read<T> = Result<T, String>;

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, depth: 0 }
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    pub fn take_while(&mut self, goes_on: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.len() - self.rest.trim_start_matches(goes_on).len())
    }

    pub fn passes(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign) && !self.take(sign.len()).is_empty()
    }

    fn next(&mut self, lacking: char) -> Read<char> {
        let sign = self.rest.chars().next().ok_or_else(|| format!("a `{lacking}` is missing"))?;
        self.take(sign.len_utf8());
        Ok(sign)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err("too many brackets are open here".into());
        }
        let read = descend(|| read(self));
        self.depth -= 1;
        read
    }

    pub fn word(&mut self) -> &'a str {
        self.take_while(|it| it.is_alphanumeric() || "-_".contains(it))
    }

    /// What follows a function's name: arguments in round brackets, and then blocks of content.
    pub fn call(&mut self, name: &str) -> Read<Call> {
        let mut call = Call { line: self.line, name: name.into(), arguments: Vec::new() };
        if self.passes("(") {
            loop {
                self.take_while(|it| it.is_whitespace() || it == ',');
                if self.passes(")") {
                    break;
                }
                call.arguments.push(self.nested(Self::argument)?);
            }
        }
        while self.passes("[") {
            call.arguments.push((self.line, None, Value::Text(self.content()?)));
        }
        Ok(call)
    }

    fn argument(&mut self) -> Read<(usize, Option<String>, Value)> {
        let (line, word) = (self.line, self.word());
        if !word.is_empty() && self.passes(":") {
            self.take_while(char::is_whitespace);
            return self.nested(Self::argument).map(|(line, _, value)| (line, Some(word.into()), value));
        }
        let value = match self.rest.chars().next() {
            Some('(' | '[') if !word.is_empty() => Value::Call(self.call(word)?),
            _ if !word.is_empty() => Value::Text(word.into()),
            _ if self.passes("[") => Value::Text(self.content()?),
            _ => return Err("this call is not complete, or not as whilst writes it".into()),
        };
        Ok((line, None, value))
    }

    /// Up to the `]` that ends the block.
    fn content(&mut self) -> Read<String> {
        let mut text = String::new();
        loop {
            match self.next(']')? {
                ']' => return Ok(text),
                '[' => text += &format!("[{}]", self.nested(Self::content)?),
                '\\' if self.passes("u{200B}") => {}
                '\\' => text.push(self.next(']')?),
                '#' => text += &self.nested(Self::styled)?,
                '$' => text += &self.maths()?,
                '−' => text.push('-'),
                '⋅' => text.push('·'),
                '∗' => text.push('*'),
                '\n' | '\r' => text.push(' '),
                sign => text.push(sign),
            }
        }
    }

    fn styled(&mut self) -> Read<String> {
        let name = self.word();
        let inside = if self.passes("[") { Some(self.content()?) } else { None };
        match (name, inside) {
            ("kw" | "strong" | "emph", Some(text)) => Ok(text),
            ("id", Some(text)) => Ok(text.replace('′', "'")),
            ("super", Some(text)) => Ok(raised(&text)),
            ("sub", Some(text)) => Ok(lowered(&text)),
            ("underline", _) => {
                Err("a name here is transliterated, so hand in the text or Markdown export".into())
            }
            _ => Err(format!("`#{name}` is not read: Typst is read only as whilst writes it")),
        }
    }

    /// One letter or word, with its primes and subscript, up to the `$`.
    fn maths(&mut self) -> Read<String> {
        let stem = self.atom()?;
        let primes = "′".repeat(self.take_while(|it| it == '\'').len());
        let below = if self.passes("_") { lowered(&self.atom()?) } else { String::new() };
        match self.passes("$") {
            true => Ok(stem + &below + &primes),
            false => Err("this mathematics is not read: Typst is read only as whilst writes it".into()),
        }
    }

    fn atom(&mut self) -> Read<String> {
        if self.passes("italic(\"") {
            let mut word = String::new();
            while !self.passes("\")") {
                self.passes("\\");
                word.push(self.next('"')?);
            }
            return Ok(word);
        }
        let is_script = self.passes("cal(");
        let word = self.take_while(char::is_alphanumeric).into();
        if is_script {
            self.passes(")");
        }
        Ok(word)
    }
}
