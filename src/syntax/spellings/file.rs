//! What a row may ask about the file.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::Edit;
use super::places::may_start_statement;
use crate::syntax::language::Language;
use crate::syntax::layout::is_bare_expression;
use crate::syntax::lex::{Bracket, Kind, Token, joining_sign};
use crate::syntax::source::Source;
use crate::syntax::term::{BinaryOp, Span};

pub const PLUS: Kind = Kind::Binary(BinaryOp::Add);
pub const OPEN_BRACE: Kind = Kind::Open(Bracket::Curly);
pub const CLOSE_BRACE: Kind = Kind::Close(Bracket::Curly);

/// No look behind or ahead goes further, so that reading stays linear.
pub const HORIZON: usize = 400;

pub struct File<'a> {
    /// Ends with [`Kind::Finish`].
    pub tokens: Vec<Token>,
    pub comments: &'a [Span],
    pub source: &'a Source,
    pub language: Language,
    /// Whether `:=`, in any spelling, was typed.
    pub has_assign_sign: bool,
    given: HashSet<&'a str>,
    pub known: Known<'a>,
}

/// What is worked out from all the tokens, when first asked for.
#[derive(Default)]
pub struct Known<'a> {
    bound: OnceCell<HashSet<&'a str>>,
    mentions: OnceCell<HashMap<&'a str, usize>>,
    is_expression: OnceCell<bool>,
    pub has_clear_assertion: OnceCell<bool>,
    pub assigns_elsewhere: OnceCell<bool>,
    pub input_is_free: OnceCell<bool>,
}

impl<'a> File<'a> {
    pub fn new(
        tokens: Vec<Token>,
        comments: &'a [Span],
        pasted: &[&'a str],
        source: &'a Source,
        language: Language,
    ) -> Self {
        let has_assign_sign = tokens.iter().any(|token| token.kind == Kind::Assign);
        let given = source.given_names.iter().map(String::as_str).chain(pasted.iter().copied()).collect();
        Self { tokens, comments, source, language, has_assign_sign, given, known: Known::default() }
    }

    pub fn replace(&mut self, tokens: Vec<Token>) {
        (self.tokens, self.known) = (tokens, Known::default());
    }

    /// Past the end stands the last token.
    pub fn token(&self, at: usize) -> Token {
        self.tokens[at.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, at: usize) -> Kind {
        self.token(at).kind
    }

    pub fn before(&self, at: usize) -> Option<Kind> {
        at.checked_sub(1).map(|before| self.kind(before))
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.source.slice(self.token(at).span)
    }

    /// Whether the token is one of these words, in any case.
    pub fn is_word(&self, at: usize, words: &[&str]) -> bool {
        self.source.is_word(self.token(at).span, words)
    }

    /// Whether nothing stands between this token and the one before.
    pub fn is_glued(&self, at: usize) -> bool {
        at > 0 && self.token(at - 1).span.end == self.token(at).span.start
    }

    pub fn is_expression(&self) -> bool {
        // No expression holds `1 par` or `output 1`, nor a sign that only joins statements.
        let shows_statements = |at: usize| {
            self.kind(at).ends_operand() && matches!(self.kind(at + 1), Kind::Name | Kind::Number)
                || self.joins_statements(at)
        };
        let is_expression =
            || is_bare_expression(&self.tokens) && !(0..self.tokens.len()).any(shows_statements);
        *self.known.is_expression.get_or_init(is_expression)
    }

    /// Whether this is `[]`, `□` or `∥`.
    pub fn joins_statements(&self, at: usize) -> bool {
        (self.kind(at), self.kind(at + 1)) == (Kind::Open(Bracket::Square), Kind::Close(Bracket::Square))
            || joining_sign(self.text(at)).is_some()
    }

    /// Whether this word is no operand, but goes on with the construct around a statement, or closes it.
    pub fn follows_statement(&self, at: usize) -> bool {
        let has_more =
            !matches!(self.kind(at + 1), Kind::Finish | Kind::Semicolon | Kind::Binary(_) | Kind::Comma);
        (self.is_word(at, &["par", "catch", "in"]) && has_more
            || self.is_word(at, &["endc", "yrt", "endtry", "endproc", "endfor", "rof"]))
            && !self.binds(self.text(at))
    }

    pub fn starts_statement(&self, at: usize) -> bool {
        may_start_statement(&self.tokens[..at], self.token(at), self.source)
    }

    /// Whether a statement that has come as far as this token ends before it.
    pub fn ends_statement(&self, at: usize) -> bool {
        match self.kind(at) {
            Kind::Binary(op) => op == BinaryOp::Or,
            _ if self.joins_statements(at) => true,
            Kind::Assign | Kind::Comma | Kind::Open(Bracket::Square) => self.token(at).starts_line,
            kind => self.token(at).starts_line || !(kind == Kind::OPEN || kind == Kind::Number),
        }
    }

    fn count_of(&self, name: &str) -> usize {
        let counts = self.known.mentions.get_or_init(|| {
            let mut counts = HashMap::new();
            let names = self.tokens.iter().filter(|token| token.kind == Kind::Name);
            names.for_each(|token| *counts.entry(self.source.slice(token.span)).or_default() += 1);
            counts
        });
        counts.get(name).copied().unwrap_or(0)
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.count_of(name) > 0
    }

    pub fn repeats(&self, name: &str) -> bool {
        self.count_of(name) > 1
    }

    /// Whether the name gets a value, from the file or from outside it.
    pub fn binds(&self, name: &str) -> bool {
        // In `x := read par …`, nothing is read into `par`.
        let is_value = |at| matches!(self.before(at), Some(Kind::Assign | Kind::EQUALS));
        let is_bound = |at: &usize| {
            let (before, is_in_line) = (self.before(*at), !self.token(*at).starts_line);
            matches!(self.kind(at + 1), Kind::Assign)
                || !self.has_assign_sign && self.text(at + 1) == "=" && self.starts_statement(*at)
                || before == Some(Kind::Read) && is_in_line && !is_value(at - 1)
                || before == Some(Kind::OPEN) && self.before(at - 1) == Some(Kind::Read)
        };
        let bound = || {
            let assigned = (0..self.tokens.len()).filter(is_bound);
            assigned.chain(self.declared()).map(|at| self.text(at)).collect()
        };
        self.given.contains(name) || self.known.bound.get_or_init(bound).contains(name)
    }

    /// The words in the head of each declaration.
    fn declared(&self) -> impl Iterator<Item = usize> {
        let heads =
            (0..self.tokens.len()).filter(|at| self.is_word(*at, &["int", "var", "proc", "procedure"]));
        heads.flat_map(move |head| {
            let mut depth = 0;
            (head + 1..self.tokens.len().min(head + HORIZON)).take_while(move |at| {
                depth += i32::from(self.kind(*at) == Kind::OPEN);
                let ends = match self.kind(*at) {
                    Kind::Semicolon => depth == 0,
                    kind => matches!(kind, Kind::Assign | Kind::EQUALS | Kind::CLOSE),
                };
                !ends
                    && !self.is_word(*at, &["is", "begin", "in"])
                    && (depth > 0 || !self.token(*at).starts_line)
            })
        })
    }

    /// Where the expression that starts here ends. It takes in only the operators that `joins` accepts.
    pub fn end_of_expression(&self, mut at: usize, joins: fn(BinaryOp) -> bool) -> usize {
        let (mut depth, mut is_complete) = (0_usize, false);
        loop {
            match self.kind(at) {
                Kind::OPEN if !is_complete => depth += 1,
                Kind::CLOSE if depth > 0 => (depth, is_complete) = (depth - 1, true),
                Kind::Binary(op) if depth > 0 || joins(op) => is_complete = false,
                Kind::Not if !is_complete => {}
                Kind::Name if self.kind(at + 1) == Kind::Assign => return at,
                kind if kind.ends_operand() && kind != Kind::CLOSE && !is_complete => is_complete = true,
                _ => return at,
            }
            at += 1;
        }
    }

    /// A token of another kind, in the same place.
    pub fn as_kind(&self, at: usize, kind: Kind) -> Token {
        Token { kind, ..self.token(at) }
    }

    /// A token that nobody typed, just after this one.
    pub fn implied_after(&self, at: usize, kind: Kind) -> Token {
        let token = self.token(at);
        Token { kind, span: Span { start: token.span.end, ..token.span }, ..token }
    }

    /// One token for all of these.
    pub fn merged(&self, range: Range<usize>, kind: Kind) -> Edit {
        let span = self.token(range.start).span.join(self.token(range.end - 1).span);
        Edit { tokens: vec![Token { span, ..self.as_kind(range.start, kind) }], range }
    }
}

pub fn dropped(range: Range<usize>) -> Edit {
    Edit { range, tokens: Vec::new() }
}

/// The bracket that closes the one at `open`.
pub fn closer_of(tokens: &[Token], open: usize) -> Option<usize> {
    let Kind::Open(bracket) = tokens[open].kind else { return None };
    let mut depth = 0;
    (open..tokens.len()).find(|at| {
        let kind = tokens[*at].kind;
        depth += i32::from(kind == Kind::Open(bracket)) - i32::from(kind == Kind::Close(bracket));
        depth == 0
    })
}
