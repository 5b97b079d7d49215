//! The layout of While's further constructs: choice, threads, declarations, procedures, handlers and `for`.

use super::body::{Ending, is_opener};
use super::{Layout, ends_statements, messages, phrase};
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::term::Span;

impl Layout<'_> {
    /// Lays out each `or S` and `par S` that follows a statement, and gives the operators.
    pub(super) fn alternatives(&mut self, takes: impl Fn(&Token) -> bool) -> Vec<Token> {
        let mut operators = Vec::new();
        loop {
            let resume = self.at;
            if !self.reach(|kind| matches!(kind, Kind::Choice | Kind::Par)) {
                return operators;
            }
            let (operator, next) = (self.next(), self.tokens[self.at + 1]);
            if !takes(&operator) || !takes(&next) {
                self.at = resume;
                return operators;
            }
            if let Some(keyword) = self.loose_end.take()
                && (!operator.starts_line || operator.indent > keyword.indent)
            {
                self.report(messages::operator_after_body(keyword, operator, self.source));
            }
            operators.push(operator);
            self.copy();
            if ends_statements(next.kind) || next.kind == Kind::Semicolon {
                self.empty_body(operator);
            } else {
                self.statement();
            }
        }
    }

    /// `var x := 1, y` comes out as one phrase for each name, and with `in S end` as a group around them and S.
    pub(super) fn declaration(&mut self) {
        let (keyword, start) = (self.next(), self.settled.len());
        self.copy();
        loop {
            self.declared_name();
            if self.next().kind != Kind::Comma {
                break;
            }
            self.at += 1;
            self.mark(Kind::Semicolon);
            let name = self.next();
            self.settled.push(Token {
                kind: Kind::Var,
                span: Span { end: name.span.start, ..name.span },
                ..name
            });
        }
        if self.next().kind == Kind::In {
            self.settled.insert(start, Token { kind: Kind::Enter, ..keyword });
            self.mark(Kind::Semicolon);
            let is_closed = self.style.closed.contains(&self.at);
            self.at += 1;
            self.last_body(Token { span: keyword.span, ..self.previous() }, is_closed, Ending::End);
            self.mark(Kind::Leave);
        }
    }

    fn declared_name(&mut self) {
        // `var x := read()` declares x, and then reads it.
        if let [name, gets, value, ..] = self.tokens[self.at..]
            && matches!((gets.kind, value.kind), (Kind::Assign | Kind::EQUALS, Kind::Read))
        {
            self.copy();
            self.mark(Kind::Stop);
            self.mark(Kind::Semicolon);
            self.settled.push(name);
            self.copy_as(Kind::Assign);
        }
        let end = self.at + phrase::length(&self.tokens[self.at..], true);
        self.settled.extend(&self.tokens[self.at..end]);
        self.at = end;
        self.mark(Kind::Stop);
    }

    /// Comes out as `proc`, a phrase, `is` if that was typed, and a group.
    pub(super) fn procedure_with_body(&mut self) {
        let (keyword, is_closed) = (self.next(), self.style.closed.contains(&self.at));
        self.copy();
        self.phrase();
        let has_is = self.next().kind == Kind::Is;
        if has_is {
            self.copy();
        } else {
            self.reach(|kind| kind == Kind::Var || is_opener(kind) || is_closed);
        }
        let start = self.next();
        let is_indented = start.starts_line && start.indent > keyword.indent;
        if is_closed {
            self.last_body(keyword, true, Ending::Procedure);
        } else if self.has_locals_before_body(is_indented) {
            self.mark(Kind::Enter);
            while self.reach(|kind| kind == Kind::Var) {
                self.statement();
                self.mark(Kind::Semicolon);
            }
            self.skip_semicolon();
            self.statement();
            self.mark(Kind::Leave);
        } else {
            if !(has_is || is_indented || is_opener(start.kind)) {
                self.report(messages::missing_is(keyword, self.previous()));
            }
            self.open_body(keyword);
            if start.kind == Kind::Var
                && self.settled.iter().rev().nth(1).is_some_and(|it| it.kind == Kind::Stop)
                && !is_indented
            {
                self.report(messages::declaration_as_body(keyword, start));
            }
            // A declaration is no operand, so an `or` after it can only belong to its body.
            let leave = self.settled.pop();
            let loose_end = self.loose_end.take_if(|inner| *inner == keyword);
            if self.alternatives(|_| true).is_empty() {
                self.settled.extend(leave);
            } else {
                self.mark(Kind::Leave);
            }
            self.loose_end = self.loose_end.or(loose_end);
        }
    }

    /// Whether the body is `var t; begin … end`, as in Pascal.
    fn has_locals_before_body(&self, is_indented: bool) -> bool {
        let (start, mut rest) = (self.next(), &self.tokens[self.at..]);
        while rest[0].kind == Kind::Var {
            rest = &rest[phrase::length(rest, false)..];
            rest = &rest[usize::from(rest[0].kind == Kind::Semicolon)..];
        }
        start.kind == Kind::Var
            && matches!(rest[0].kind, Kind::Begin | Kind::Open(Bracket::Curly))
            && !(is_indented && rest[0].indent >= start.indent)
    }

    pub(super) fn protected(&mut self) {
        let (keyword, is_closed) = (self.next(), self.style.closed.contains(&self.at));
        self.copy();
        self.last_body(keyword, is_closed, Ending::End);
    }

    /// Comes out as `try` and two groups.
    pub(super) fn attempt(&mut self) {
        let keyword = self.next();
        self.copy();
        self.body_until(keyword, Ending::Catch);
        let (catch, is_closed) = (self.next(), self.style.closed.contains(&self.at));
        self.mark(Kind::Leave);
        if catch.kind == Kind::Catch {
            self.at += 1;
            self.refuse_exception_name();
            self.last_body(catch, is_closed, Ending::Handler);
        } else {
            self.report(messages::missing_catch(keyword, self.previous()));
            [Kind::Enter, Kind::Skip, Kind::Stop, Kind::Leave].into_iter().for_each(|kind| self.mark(kind));
        }
    }

    /// Reports and passes the `e` of `catch e: S` or `catch (e) S`.
    fn refuse_exception_name(&mut self) {
        let kinds: Vec<Kind> = self.tokens[self.at..].iter().take(3).map(|token| token.kind).collect();
        let length = match kinds[..] {
            [Kind::OPEN, Kind::Name, Kind::CLOSE] => 3,
            [Kind::Name, Kind::Colon | Kind::StepsTo | Kind::MapsTo | Kind::Do, _] => 2,
            [Kind::Name, next, _] if !matches!(next, Kind::Assign | Kind::Binary(_) | Kind::OPEN) => 1,
            _ => return,
        };
        let name = self.next();
        if !name.starts_line {
            self.at += length;
            self.report(messages::named_exception(name));
        }
    }

    /// `for x := a1 to a2 do S`, which comes out as `for`, two phrases and a group.
    pub(super) fn counting_loop(&mut self) {
        let keyword = self.next();
        self.copy();
        let start = self.settled.len();
        self.phrase();
        if self.next().kind == Kind::UpTo {
            self.at += 1;
            self.phrase();
        } else {
            self.report(messages::missing_bound(keyword));
            // The rest of the head would only bring more errors.
            while !matches!(self.next().kind, Kind::Do | Kind::Open(Bracket::Curly))
                && !self.next().starts_line
            {
                self.at += 1;
            }
            self.settled.truncate(start);
            for kind in [Kind::Name, Kind::Assign, Kind::Name, Kind::Stop, Kind::Name, Kind::Stop] {
                self.mark(kind);
            }
        }
        self.loop_body(keyword);
    }

    fn last_body(&mut self, keyword: Token, is_closed: bool, ending: Ending) {
        if is_closed {
            self.body_until(keyword, ending);
            self.close(keyword, ending);
        } else {
            self.open_body(keyword);
        }
    }
}
