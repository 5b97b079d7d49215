//! Loops, conditionals and groups, and the four rules for where a body ends.

use super::style::is_chain;
use super::{Layout, ends_statements, messages};
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::term::Span;

/// What a run of statements is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finish,
    Round,
    Curly,
    End,
    Loop,
    /// The `else` or the closer of a conditional.
    Branch,
    Conditional,
    Else,
    Until,
    /// The `in` or the `end` of a block.
    Declarations,
    Catch,
    Handler,
    Procedure,
}

impl Ending {
    fn accepts(self, kind: Kind) -> bool {
        match self {
            Self::Finish => kind == Kind::Finish,
            Self::Round => kind == Kind::CLOSE,
            Self::Curly => kind == Kind::Close(Bracket::Curly),
            Self::End => kind == Kind::End,
            Self::Loop => matches!(kind, Kind::EndWhile | Kind::End),
            Self::Branch => Self::Else.accepts(kind) || Self::Conditional.accepts(kind),
            Self::Conditional => matches!(kind, Kind::EndIf | Kind::End),
            Self::Else => matches!(kind, Kind::Else | Kind::Elif),
            Self::Until => kind == Kind::Until,
            Self::Declarations => matches!(kind, Kind::In | Kind::End),
            Self::Catch => kind == Kind::Catch,
            Self::Handler => matches!(kind, Kind::EndTry | Kind::End),
            Self::Procedure => matches!(kind, Kind::EndProc | Kind::End),
        }
    }

    /// Whether `kind` is the wrong closer but of the right family, and so probably meant as this one.
    fn resembles(self, kind: Kind) -> bool {
        match self {
            Self::Round | Self::Curly => matches!(kind, Kind::Close(_)),
            Self::End | Self::Loop | Self::Branch | Self::Conditional => {
                matches!(kind, Kind::EndIf | Kind::EndWhile)
            }
            Self::Finish | Self::Else | Self::Until | Self::Declarations => false,
            Self::Catch | Self::Handler | Self::Procedure => false,
        }
    }
}

impl Layout<'_> {
    pub(super) fn group(&mut self) {
        let opener = self.next();
        let ending = match opener.kind {
            Kind::OPEN => Ending::Round,
            Kind::Begin => Ending::End,
            _ => Ending::Curly,
        };
        self.copy_as(Kind::Enter);
        if self.statements_until(ending) == 0 {
            self.empty_body(opener);
        }
        self.close(opener, ending);
    }

    pub(super) fn while_loop(&mut self) {
        let keyword = self.next();
        self.copy();
        self.phrase();
        self.loop_body(keyword);
    }

    pub(super) fn loop_body(&mut self, keyword: Token) {
        if self.after_condition(keyword, Kind::Do) {
            self.group();
        } else if self.style.closes_loops {
            self.body_until(keyword, Ending::Loop);
            self.close(keyword, Ending::Loop);
        } else {
            self.open_body(keyword);
        }
    }

    pub(super) fn repeat_loop(&mut self) {
        let keyword = self.next();
        self.copy();
        self.body_until(keyword, Ending::Until);
        let has_until = self.next().kind == Kind::Until;
        self.close(keyword, Ending::Until);
        self.mark(Kind::Until);
        if has_until {
            self.phrase();
        } else {
            self.mark(Kind::Truth(true));
            self.mark(Kind::Stop);
        }
    }

    pub(super) fn conditional(&mut self) {
        self.branches_from(self.next());
    }

    /// Lays out an `if`, or an `elif` of the chain that starts at `first`.
    fn branches_from(&mut self, first: Token) {
        let keyword = self.next();
        let has_else = self.branches.with_else.contains(&self.at);
        self.copy_as(Kind::If);
        self.phrase();
        let is_braced = self.after_condition(keyword, Kind::Then);
        let is_closed = self.style.closes_conditionals && !is_braced;
        if is_braced {
            self.group();
        } else if is_closed {
            self.body_until(keyword, Ending::Branch);
            self.mark(Kind::Leave);
        } else if has_else {
            let start = self.next();
            let count = self.body_until(keyword, Ending::Else);
            self.warn_if_read_by_indentation(keyword, start, count);
            self.mark(Kind::Leave);
        } else {
            self.open_body(keyword);
        }

        let may_have_else = has_else || self.style.closes_conditionals;
        if may_have_else && self.reach(|kind| Ending::Else.accepts(kind)) {
            self.else_branch(first, is_closed);
        } else if is_closed {
            self.settled.pop();
            self.close(first, Ending::Conditional);
        }
    }

    fn else_branch(&mut self, first: Token, is_closed: bool) {
        let keyword = self.next();
        self.mark(Kind::Else);
        if keyword.kind == Kind::Elif {
            self.mark(Kind::Enter);
            self.nested(|layout| layout.branches_from(first));
            return self.mark(Kind::Leave);
        }
        self.at += 1;
        if !is_closed {
            self.open_body(keyword);
        } else if is_chain(&keyword, &self.next()) && self.style.sharing > 0 {
            self.chained_branch(first);
        } else {
            self.body_until(keyword, Ending::Conditional);
            self.close(first, Ending::Conditional);
        }
    }

    /// An `else if` in a file that has too few closers for each `if` to have its own.
    fn chained_branch(&mut self, first: Token) {
        let all_share = self.style.sharing == self.style.chained;
        self.mark(Kind::Enter);
        self.statement();
        if all_share || !self.reach(|kind| Ending::Conditional.accepts(kind)) {
            self.style.sharing = self.style.sharing.saturating_sub(usize::from(!all_share));
            self.mark(Kind::Leave);
        } else {
            self.close(first, Ending::Conditional);
        }
    }

    /// Passes the `do` or `then` after a condition. Says whether a brace stands in for that word.
    fn after_condition(&mut self, keyword: Token, word: Kind) -> bool {
        if self.next().kind == Kind::Open(Bracket::Curly) {
            return true;
        }
        let has_word = self.reach(|kind| matches!(kind, Kind::Do | Kind::Then));
        let (last, found) = (self.previous(), self.next());
        self.at += usize::from(has_word);
        if found.kind != word {
            self.report(messages::missing_word(keyword, word, last, found, self.source));
        }
        false
    }

    /// A body with no closer: a group, the lines indented under `keyword`, or one statement.
    pub(super) fn open_body(&mut self, keyword: Token) {
        let start = self.next();
        let is_indented = start.starts_line && start.indent > keyword.indent;
        self.mark(Kind::Enter);
        if ends_statements(start.kind) || start.kind == Kind::Semicolon {
            self.empty_body(keyword);
        } else if is_opener(start.kind) {
            self.statement();
            self.loose_end = is_indented.then_some(keyword);
        } else if is_indented {
            let count = self.statements(0, |next| !next.starts_line || next.indent >= start.indent);
            self.warn_if_read_by_indentation(keyword, start, count);
            self.loose_end = Some(keyword);
        } else {
            self.statement();
            // A body that ends in a bracket or closer shows where it ends.
            let is_compound = start.kind.is_compound() && start.kind != Kind::Repeat;
            self.loose_end = self.loose_end.or((!is_compound).then_some(keyword));
        }
        self.mark(Kind::Leave);
    }

    fn warn_if_read_by_indentation(&mut self, keyword: Token, start: Token, count: usize) {
        let is_indented = start.starts_line && start.indent > keyword.indent;
        if count > 1 && is_indented && !std::mem::replace(&mut self.has_warned_of_indented_body, true) {
            self.report(messages::indented_body(keyword, start, self.previous(), count, self.source));
        }
    }

    pub(super) fn body_until(&mut self, keyword: Token, ending: Ending) -> usize {
        self.mark(Kind::Enter);
        let count = self.statements_until(ending);
        if count == 0 {
            self.empty_body(keyword);
        }
        count
    }

    /// Stands a `skip` in for the body. Only empty braces are taken to mean that.
    pub(super) fn empty_body(&mut self, opener: Token) {
        if opener.kind != Kind::Open(Bracket::Curly) {
            self.report(messages::empty_body(opener, self.source));
        }
        self.mark(Kind::Skip);
        self.mark(Kind::Stop);
    }

    /// Lays out statements up to `ending`, or up to a token that an outer construct is waiting for.
    pub(super) fn statements_until(&mut self, ending: Ending) -> usize {
        self.awaited.push(ending);
        let mut count = 0;
        loop {
            count = self.statements(count, |_| true);
            self.skip_semicolon();
            let next = self.next();
            if ending.resembles(next.kind) || self.is_awaited(next.kind) {
                break;
            }
            self.at += 1;
            self.report(messages::stray(next, self.source));
        }
        self.awaited.pop();
        self.loose_end = None;
        count
    }

    fn is_awaited(&self, kind: Kind) -> bool {
        kind == Kind::Finish || self.awaited.iter().rev().any(|ending| ending.accepts(kind))
    }

    pub(super) fn close(&mut self, opener: Token, ending: Ending) {
        let found = self.next();
        if ending.accepts(found.kind) {
            if found.starts_line
                && found.indent < opener.indent
                && self.suspect_within(opener, ending).is_none()
            {
                self.suspect = Some((opener, ending));
            }
            self.copy_as(Kind::Leave);
        } else if ending.resembles(found.kind) && !self.is_awaited(found.kind) {
            self.copy_as(Kind::Leave);
            self.report(messages::wrong_closer(opener, self.closer_for(ending), found, self.source));
        } else {
            self.mark(Kind::Leave);
            let suspect = self.suspect_within(opener, ending);
            let last = suspect.is_none().then(|| self.previous());
            let closer = self.closer_for(ending);
            self.report(messages::unclosed(suspect.unwrap_or(opener), closer, last, self.source));
        }
    }

    fn suspect_within(&self, opener: Token, ending: Ending) -> Option<Token> {
        let (suspect, its_ending) = self.suspect?;
        (its_ending == ending && suspect.span.start > opener.span.start).then_some(suspect)
    }

    /// The closer as this file spells it.
    fn closer_for(&self, ending: Ending) -> &str {
        let spelled = |closer: Option<Span>| closer.map_or("end", |span| self.source.slice(span));
        match ending {
            Ending::Round => ")",
            Ending::Curly => "}",
            Ending::Until => "until",
            Ending::Loop => spelled(self.style.loop_closer),
            Ending::Branch | Ending::Conditional => spelled(self.style.conditional_closer),
            Ending::End | Ending::Else | Ending::Finish | Ending::Declarations => "end",
            Ending::Handler | Ending::Procedure => "end",
            Ending::Catch => "catch",
        }
    }
}

pub fn is_opener(kind: Kind) -> bool {
    matches!(kind, Kind::OPEN | Kind::Open(Bracket::Curly) | Kind::Begin)
}
