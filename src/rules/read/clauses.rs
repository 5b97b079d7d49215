//! Reads the lines of a rule, an equation or a pattern.

use super::{Expr, Parser};
use crate::rules::grammar::{Class, Grammar, Sorts};
use crate::rules::notation::conditions::{around_if, listed};
use crate::rules::notation::{ClauseText, File, word_length};
use crate::syntax::Diagnostic;
use crate::syntax::term::Span;
use crate::syntax::text::quoted;

const MOST_ERRORS: usize = 20;
const ONE_OF: &str = " is one of ";

type Read<T> = Result<T, Box<Diagnostic>>;

/// A rule or an equation, as it was read.
#[derive(Clone, Debug)]
pub struct Written {
    pub file: usize,
    pub text: ClauseText,
    pub head: Expr,
    pub premises: Vec<Expr>,
    pub conditions: Vec<Expr>,
    /// What a `//!` says of each line that has one, by where the line's term starts.
    pub remarks: Vec<(u32, String)>,
    pub stand_in: Option<StandIn>,
}

/// One case of a `where op is one of + -`.
#[derive(Clone, Debug)]
pub struct StandIn {
    pub word: String,
    pub token: String,
    pub list: Span,
    /// The case is a rule of its own, named after the token.
    pub is_named: bool,
}

impl Written {
    pub fn remark_on(&self, line: &Expr) -> Option<&str> {
        self.remarks.iter().find(|(start, _)| *start == line.span.start).map(|(_, text)| text.as_str())
    }
}

pub struct Reader<'a> {
    parser: Parser<'a>,
    file: &'a File,
    number: usize,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, file: &'a File, number: usize) -> Self {
        Self { parser: Parser::of_rules(grammar), file, number, errors: Vec::new() }
    }

    fn line(&mut self, span: Span, class: Class, sorts: Sorts) -> Read<Expr> {
        let phrases =
            self.parser.parse(&self.file.text, span, class, sorts).map_err(|unread| unread.diagnostic)?;
        Expr::of(&phrases, &self.file.text, self.parser.lexer.grammar)
    }

    /// A condition may stand among the premises, as it often does on paper.
    fn premise(&mut self, span: Span) -> Read<Expr> {
        self.line(span, Class::Judgement, Sorts::MAX)
            .or_else(|error| self.line(span, Class::Condition, Sorts::MAX).map_err(|_| error))
    }

    /// One, or several that a `,` or an `and` joins.
    fn conditions(&mut self, span: Span) -> Read<Vec<Expr>> {
        let pieces = listed(&self.file.text, span);
        let mut one = |span| self.line(span, Class::Condition, Sorts::MAX);
        match one(span) {
            Ok(whole) => Ok(vec![whole]),
            // Once the first piece is a condition, a fault lies in a later one.
            Err(_) if pieces.iter().all(|it| !it.range().is_empty()) && one(pieces[0]).is_ok() => {
                pieces.into_iter().map(one).collect()
            }
            Err(error) => Err(error),
        }
    }

    /// A conclusion, and any condition after it. An `if` starts one only where the grammar has no use for it.
    fn head(&mut self, span: Span, class: Class, sorts: Sorts) -> Read<(Expr, Option<(Span, Span)>)> {
        self.line(span, class, sorts).map(|whole| (whole, None)).or_else(|error| {
            let cut = around_if(&self.file.text, span);
            let head = cut.and_then(|(head, _)| self.line(head, class, sorts).ok());
            head.map(|head| (head, cut)).ok_or(error)
        })
    }

    /// One, or one for each token of a `where op is one of + -`.
    pub fn clauses(&mut self, text: &ClauseText, class: Class, sorts: Sorts) -> Vec<Written> {
        if self.errors.len() >= MOST_ERRORS {
            return Vec::new();
        }
        let clauses = self.try_clauses(text.clone(), class, sorts);
        self.parser.lexer.stand_in = None;
        clauses.map_err(|error| self.errors.push(*error)).unwrap_or_default()
    }

    fn try_clauses(&mut self, mut text: ClauseText, class: Class, sorts: Sorts) -> Read<Vec<Written>> {
        // Where the language has the word too, a wider gap sets the condition apart.
        let inline = match self.parser.lexer.grammar.find_token("where") {
            Some(_) => self.file.at(text.head).find("  where ").map(|at| at + 1),
            None => self.file.at(text.head).find(" where "),
        };
        if let Some(at) = inline.map(|at| text.head.start + at as u32) {
            text.conditions.insert(0, Span { start: at + " where ".len() as u32, ..text.head });
            text.head.end = at;
        }
        let file = self.file;
        let (lists, conditions): (Vec<Span>, Vec<Span>) =
            text.conditions.iter().partition(|line| file.at(**line).contains(ONE_OF));
        let Some(&list) = lists.first() else {
            return Ok(vec![self.clause(text, &conditions, class, sorts)?]);
        };
        let (word, tokens) = file.at(list).split_once(ONE_OF).unwrap_or_default();
        let (word, tokens) = (word.trim(), tokens.split_whitespace().collect::<Vec<_>>());
        let refuse = |message: String, span| {
            Box::new(Diagnostic::error(message).at(span, "here").help("as in: where op is one of + - *"))
        };
        if let Some(second) = lists.get(1) {
            return Err(refuse("only one word of a rule can stand for several tokens".into(), *second));
        } else if word_length(word) != word.len() {
            return Err(refuse(format!("{} is not one word", quoted(word)), list));
        }
        let case = |(index, token): (usize, &&'a str)| {
            let meaning = self.parser.lexer.token(token.trim_matches('"'));
            let meaning =
                meaning.ok_or_else(|| refuse(format!("no form has the token {}", quoted(token)), list))?;
            if tokens[..index].contains(token) {
                return Err(refuse(format!("{} is listed twice", quoted(token)), list));
            }
            self.parser.lexer.stand_in = Some((word, meaning));
            let stand_in =
                StandIn { word: word.into(), token: token.trim_matches('"').into(), list, is_named: false };
            Ok(Written { stand_in: Some(stand_in), ..self.clause(text.clone(), &conditions, class, sorts)? })
        };
        tokens.iter().enumerate().map(case).collect()
    }

    fn clause(
        &mut self,
        mut text: ClauseText,
        conditions: &[Span],
        class: Class,
        sorts: Sorts,
    ) -> Read<Written> {
        let premises: Vec<Expr> =
            text.premises.iter().map(|span| self.premise(*span)).collect::<Read<_>>()?;
        let (head, cut) = self.head(text.head, class, sorts)?;
        let mut spans = conditions.to_vec();
        if let Some((head, condition)) = cut {
            text.head = head;
            text.conditions.insert(0, condition);
            spans.insert(0, condition);
        }
        let conditions =
            spans.into_iter().map(|span| self.conditions(span)).collect::<Read<Vec<_>>>()?.concat();
        let remark = |line: &Expr| {
            let rest = self.file.source.text.get(line.span.end as usize..)?.lines().next()?;
            Some((line.span.start, rest.split_once("//")?.1.strip_prefix('!')?.trim().to_owned()))
        };
        let remarks = premises.iter().chain(&conditions).chain([&head]).filter_map(remark).collect();
        Ok(Written { file: self.number, text, head, premises, conditions, remarks, stand_in: None })
    }
}
