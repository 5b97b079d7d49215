//! The keywords of While's further constructs. Each is a keyword only where no variable could stand.

use std::collections::HashSet;

use super::token::{Bracket, Kind, Token};
use super::word;
use crate::syntax::source::Source;
use crate::syntax::term::{BinaryOp, Type};

const OR: Kind = Kind::Binary(BinaryOp::Or);

const WORDS: &[(&[&str], Kind)] = &[
    (&["par"], Kind::Par),
    (&["protect"], Kind::Protect),
    (&["var", "let"], Kind::Var),
    (&["int"], Kind::Type(Type::Int)),
    (&["in"], Kind::In),
    (&["proc", "procedure"], Kind::Proc),
    (&["endproc"], Kind::EndProc),
    (&["call"], Kind::Invoke),
    (&["try"], Kind::Try),
    (&["catch"], Kind::Catch),
    (&["endc", "yrt", "endtry"], Kind::EndTry),
    (&["throw", "raise"], Kind::Throw),
    (&["for"], Kind::For),
    (&["endfor", "rof"], Kind::EndWhile),
    (&["assert", "assume"], Kind::Assert),
];

const MODES: &[(&[&str], Kind)] =
    &[(&["val", "value"], Kind::Val), (&["res", "result"], Kind::Res), (&["local"], Kind::Local)];

fn look_up(table: &[(&[&str], Kind)], word: &str) -> Option<Kind> {
    let entry = table.iter().find(|(words, _)| words.iter().any(|known| word.eq_ignore_ascii_case(known)));
    entry.map(|(_, kind)| *kind)
}

/// `tokens` ends with [`Kind::Finish`].
pub fn find_constructs(tokens: &mut Vec<Token>, source: &Source) {
    let is_head = |pair: &&[Token]| {
        look_up(WORDS, source.slice(pair[0].span)) == Some(Kind::Proc) && is_name(&pair[1], source)
    };
    let procedures = tokens.windows(2).filter(is_head).map(|pair| source.slice(pair[1].span)).collect();
    // A file that assigns nothing may be one expression, such as `throw` with a value from outside.
    let mut given: HashSet<&str> = HashSet::new();
    if !tokens.iter().any(|token| token.kind == Kind::Assign || token.kind.is_command()) {
        let in_state = tokens.windows(2).filter(|pair| pair[1].kind == Kind::MapsTo);
        given.extend(in_state.map(|pair| source.slice(pair[0].span)));
        given.extend(source.given_names.iter().map(String::as_str));
    }
    let mut finder = Finder {
        source,
        typed: tokens,
        at: 0,
        found: Vec::with_capacity(tokens.len()),
        procedures,
        given,
        latest_head: None,
        has_declared: false,
        awaits_bound: false,
    };
    while finder.at < finder.typed.len() {
        finder.step();
    }
    *tokens = finder.found;
    join_statements(tokens, source);
}

/// Whether this could name a procedure, which may take the name of an operator: `mod`.
fn is_name(token: &Token, source: &Source) -> bool {
    let is_operator = matches!(token.kind, Kind::Binary(BinaryOp::Divide | BinaryOp::Remainder));
    !token.starts_line
        && (token.kind == Kind::Name || is_operator && word::scan(source.slice(token.span)).is_some())
}

struct Finder<'a> {
    source: &'a Source,
    typed: &'a [Token],
    at: usize,
    found: Vec<Token>,
    procedures: HashSet<&'a str>,
    given: HashSet<&'a str>,
    /// The name in the latest declaration of a procedure.
    latest_head: Option<Token>,
    has_declared: bool,
    /// A `for` has not yet met its `to`.
    awaits_bound: bool,
}

impl Finder<'_> {
    fn step(&mut self) {
        let token = self.ahead(0);
        if token.kind == Kind::End && self.named_end() {
            return;
        }
        let kind = if token.kind == Kind::Name || self.calls_operator() { self.word(token) } else { None };
        self.take(kind.unwrap_or(token.kind));
        match kind {
            Some(Kind::Var) => self.has_declared = true,
            Some(Kind::For) => self.awaits_bound = true,
            Some(Kind::UpTo) => self.awaits_bound = false,
            Some(Kind::Callee) => self.arguments(false),
            Some(Kind::Invoke) => {
                self.take(Kind::Callee);
                self.arguments(false);
            }
            Some(Kind::Proc) => self.head(),
            _ => {}
        }
    }

    /// Whether this is `mod(…)` with no operand before it, in a file that has a procedure of that name.
    fn calls_operator(&self) -> bool {
        let token = self.ahead(0);
        self.procedures.contains(self.source.slice(token.span))
            && self.ahead(1).kind == Kind::OPEN
            && (token.starts_line || !self.found.last().is_some_and(|it| it.kind.ends_operand()))
    }

    fn word(&self, token: Token) -> Option<Kind> {
        let (word, next) = (self.source.slice(token.span), self.ahead(1));
        let previous = self.found.last().map(|previous| previous.kind);
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        if self.awaits_bound && is("to") && previous.is_some_and(Kind::ends_operand) {
            return Some(Kind::UpTo);
        }
        if self.has_declared && previous == Some(Kind::Colon) && (is("int") || is("integer")) {
            return Some(Kind::Type(Type::Int));
        }
        let keyword = look_up(WORDS, word);
        let is_applied = next.kind == Kind::OPEN && !next.starts_line;
        let is_call =
            self.procedures.contains(word) || keyword.is_none() && is_applied && !self.procedures.is_empty();
        let kind = if is_call { Kind::Callee } else { keyword? };
        let names_next = is_name(&next, self.source);
        let takes_next = match kind {
            Kind::Assert => next.kind == Kind::MINUS && self.source.slice(next.span).len() == 1,
            Kind::Proc | Kind::Invoke => names_next && self.ahead(2).kind == Kind::OPEN,
            _ => false,
        };
        if self.given.contains(word) || self.follows_operator() || self.precedes_operator() && !takes_next {
            return None;
        }
        match kind {
            Kind::Proc | Kind::Invoke => names_next.then_some(kind),
            Kind::Var => (next.kind == Kind::Name).then_some(kind),
            // `int f(…)` would be a function.
            Kind::Type(_) => (names_next && (self.ahead(2).kind != Kind::OPEN || self.ahead(2).starts_line))
                .then_some(Kind::Var),
            Kind::In => self.has_declared.then_some(kind),
            _ => Some(kind),
        }
    }

    fn follows_operator(&self) -> bool {
        use Kind::{Assert, Assign, Comma, Elif, For, If, Not, Read, Until, UpTo, Var, While, Write};
        let Some(previous) = self.found.iter().rev().find(|token| token.kind != Kind::OPEN) else {
            return false;
        };
        match previous.kind {
            OR => false,
            // These two may be whole without an operand.
            Read | Write => {
                let next = self.ahead(1);
                !self.ahead(0).starts_line || next.starts_line || !next.kind.starts_operand()
            }
            Kind::Binary(_) | Assign | Not | Comma | If | Elif | While | Until => true,
            kind => matches!(kind, Assert | For | UpTo | Var | Kind::Open(Bracket::Square)),
        }
    }

    fn precedes_operator(&self) -> bool {
        let next = self.typed[self.at + 1..].iter().find(|token| token.kind != Kind::CLOSE);
        next.is_some_and(|next| {
            next.kind != OR && matches!(next.kind, Kind::Binary(_) | Kind::Assign | Kind::MapsTo)
        })
    }

    /// What follows `proc`, up to the body.
    fn head(&mut self) {
        self.latest_head = Some(self.ahead(0));
        self.take(Kind::Callee);
        self.arguments(true);
        let next = self.ahead(0);
        let is_word = self.source.slice(next.span).eq_ignore_ascii_case("is");
        if is_word || matches!(next.kind, Kind::EQUALS | Kind::Assign | Kind::Colon) {
            self.take(Kind::Is);
        }
    }

    /// The brackets after the name of a procedure, if it has any. A `;` in them ends no statement.
    fn arguments(&mut self, are_parameters: bool) {
        if self.ahead(0).kind != Kind::OPEN || self.ahead(0).starts_line {
            return;
        }
        let mut depth = 0;
        loop {
            let token = self.ahead(0);
            let has_mode = are_parameters && self.ahead(1).kind == Kind::Name;
            if has_mode && self.source.slice(token.span).eq_ignore_ascii_case("int") {
                self.at += 1;
                continue;
            }
            self.take(match token.kind {
                Kind::Semicolon if self.ahead(2).kind != Kind::Assign => Kind::Results,
                Kind::Name if has_mode => look_up(MODES, self.source.slice(token.span)).unwrap_or(Kind::Name),
                kind @ (Kind::Binary(_) | Kind::Comma | Kind::Colon) => kind,
                kind if kind.starts_operand() || kind.ends_operand() => kind,
                _ => return,
            });
            depth += i32::from(token.kind == Kind::OPEN) - i32::from(token.kind == Kind::CLOSE);
            if depth == 0 {
                return;
            }
        }
    }

    /// Makes one token of `end try`, `end for`, `end proc`, and `end p` under the head of p.
    fn named_end(&mut self) -> bool {
        let (end, word, after) = (self.ahead(0), self.ahead(1), self.ahead(2));
        let text = self.source.slice(word.span);
        if word.starts_line || !(after.starts_line || after.kind == Kind::Semicolon) {
            return false;
        }
        let is_under = |head: Token| self.source.slice(head.span) == text && head.indent == end.indent;
        let kind = match look_up(WORDS, text) {
            Some(Kind::Try) => Kind::EndTry,
            Some(Kind::For) => Kind::EndWhile,
            Some(Kind::Proc | Kind::Protect) => Kind::End,
            _ if end.starts_line && self.latest_head.is_some_and(is_under) => Kind::End,
            _ => return false,
        };
        self.found.push(Token { kind, span: end.span.join(word.span), ..end });
        self.at += 2;
        true
    }

    fn ahead(&self, distance: usize) -> Token {
        self.typed[(self.at + distance).min(self.typed.len() - 1)]
    }

    fn take(&mut self, kind: Kind) {
        self.found.push(Token { kind, ..self.ahead(0) });
        self.at += 1;
    }
}

/// What a sign means, if it can only join statements.
pub fn joining_sign(sign: &str) -> Option<Kind> {
    match sign {
        "∥" | "‖" => Some(Kind::Par),
        "□" | "◻" | "▯" | "☐" => Some(Kind::Choice),
        _ => None,
    }
}

/// Finds `or`, `par` and their symbols, which join statements only where a statement follows.
fn join_statements(tokens: &mut Vec<Token>, source: &Source) {
    let mut joined = Vec::with_capacity(tokens.len());
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let is_box = first.kind == Kind::Open(Bracket::Square)
            && rest.get(1).is_some_and(|next| next.kind == Kind::Close(Bracket::Square));
        let (own, after) = rest.split_at(1 + usize::from(is_box));
        let kind = match (first.kind, source.slice(first.span)) {
            (Kind::Stray, sign) => joining_sign(sign),
            (OR, "∨" | "\\/") => None,
            (OR, text) if starts_statement(after) => {
                Some(if text == "||" { Kind::Par } else { Kind::Choice })
            }
            _ => (is_box && starts_statement(after)).then_some(Kind::Choice),
        };
        match kind {
            Some(kind) => {
                joined.push(Token { kind, span: first.span.join(own[own.len() - 1].span), ..*first })
            }
            None => joined.extend(own),
        }
        rest = after;
    }
    *tokens = joined;
}

fn starts_statement(tokens: &[Token]) -> bool {
    let mut kinds = tokens.iter().map(|token| token.kind).skip_while(|kind| *kind == Kind::OPEN);
    match kinds.next() {
        Some(Kind::Name) => kinds.next() == Some(Kind::Assign),
        Some(Kind::Begin | Kind::Open(Bracket::Curly) | Kind::Proc) => true,
        kind => kind.is_some_and(|kind| kind.is_command() || kind.is_compound()),
    }
}
