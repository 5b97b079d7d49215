//! Which constructs a file ends with closers, settled by counting its tokens.

use std::collections::HashMap;

use super::closers::Closed;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::term::Span;

#[derive(Debug, Default)]
pub struct Style {
    pub closes_loops: bool,
    pub closes_conditionals: bool,
    pub closed: Closed,
    /// The first closer of each kind other than `end`, to show how the file spells it.
    pub loop_closer: Option<Span>,
    pub conditional_closer: Option<Span>,
    /// How many `else if`s there are, and how many of them share the closer of the `if` before.
    pub chained: usize,
    pub sharing: usize,
    /// Says how `end` was read, if the file does not settle it.
    pub doubt: Option<Diagnostic>,
}

impl Style {
    pub fn of(tokens: &[Token], closed: Closed) -> Self {
        let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
        let (loop_closers, conditional_closers) = (count(Kind::EndWhile), count(Kind::EndIf));
        let claimed = closed.len().saturating_sub(count(Kind::EndTry) + count(Kind::EndProc));
        let ends = count(Kind::End).saturating_sub(count(Kind::Begin) + claimed);
        let chained = tokens.windows(2).filter(|pair| is_chain(&pair[0], &pair[1])).count();
        // A body in braces with no `do` or `then` takes no closer.
        let open_loops = count(Kind::Do).saturating_sub(loop_closers);
        let open_conditionals = count(Kind::Then).saturating_sub(count(Kind::Elif) + conditional_closers);
        let suits_conditionals =
            |ends| (open_conditionals.saturating_sub(chained)..=open_conditionals).contains(&ends);

        let mut doubt = None;
        let (ends_loops, ends_conditionals) = match (ends == open_loops, suits_conditionals(ends)) {
            _ if ends == 0 => (false, false),
            (true, false) => (true, false),
            (false, true) => (false, true),
            (false, false) => (true, true),
            (true, true) if loop_closers > 0 || conditional_closers > 0 => {
                (loop_closers == 0, loop_closers > 0)
            }
            (true, true) => lined_up(tokens, &closed).unwrap_or_else(|| {
                doubt = unsettled_end(tokens, &closed);
                (true, false)
            }),
        };
        let ends_left = if ends_loops { ends.saturating_sub(open_loops) } else { ends };
        let first = |kind| tokens.iter().find(|token| token.kind == kind).map(|token| token.span);
        Self {
            loop_closer: first(Kind::EndWhile),
            conditional_closer: first(Kind::EndIf),
            closes_loops: loop_closers > 0 || ends_loops,
            closes_conditionals: conditional_closers > 0 || ends_conditionals,
            chained,
            sharing: open_conditionals.saturating_sub(ends_left).min(chained),
            doubt,
            closed,
        }
    }
}

pub fn is_chain(first: &Token, second: &Token) -> bool {
    first.kind == Kind::Else && second.kind == Kind::If && !second.starts_line
}

/// Whether some `end` lines up with a `while`, and whether some lines up with an `if`.
fn lined_up(tokens: &[Token], closed: &Closed) -> Option<(bool, bool)> {
    // The constructs on the latest line of each indentation that has any.
    let mut openers: HashMap<u32, (u32, Vec<Kind>)> = HashMap::new();
    let (mut loops, mut conditionals) = (false, false);
    for (_, token) in tokens.iter().enumerate().filter(|(at, token)| {
        matches!(token.kind, Kind::While | Kind::For | Kind::If | Kind::Begin | Kind::End)
            || closed.contains(at)
    }) {
        let (line, kinds) = openers.entry(token.indent).or_default();
        if token.kind == Kind::End {
            loops |= matches!(kinds[..], [Kind::While | Kind::For]);
            conditionals |= kinds[..] == [Kind::If];
            kinds.clear();
        } else {
            if std::mem::replace(line, token.line) != token.line {
                kinds.clear();
            }
            kinds.push(token.kind);
        }
    }
    (loops || conditionals).then_some((loops, conditionals))
}

fn unsettled_end(tokens: &[Token], closed: &Closed) -> Option<Diagnostic> {
    let mut open = Vec::new();
    let (_, end) = tokens.iter().enumerate().find(|(at, token)| match token.kind {
        kind if matches!(kind, Kind::Begin | Kind::Do) || closed.contains(at) => {
            open.push(token.kind);
            false
        }
        Kind::End | Kind::EndTry | Kind::EndProc => open.pop() == Some(Kind::Do),
        _ => false,
    })?;
    let warning = Diagnostic::warning("`end` could close a `while` or an `if` in this program")
        .at(end.span, "read as the end of the `while`")
        .help("write `od` to close a `while`, and `fi` to close an `if`");
    Some(warning)
}

/// Makes one token of `;;`, of a final `end.`, and of `end if` and `end while` where no condition follows.
pub fn tidy(tokens: &[Token]) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        let is_bare =
            |next: &Token| next.starts_line || !(next.kind.starts_operand() || next.kind == Kind::MINUS);
        match joined.last_mut() {
            Some(end @ Token { kind: Kind::End, .. })
                if matches!(token.kind, Kind::If | Kind::While)
                    && !token.starts_line
                    && tokens.get(index + 1).is_some_and(is_bare) =>
            {
                end.kind = if token.kind == Kind::If { Kind::EndIf } else { Kind::EndWhile };
                end.span = end.span.join(token.span);
            }
            Some(Token { kind: Kind::End, .. }) if token.kind == Kind::Dot && index + 2 == tokens.len() => {}
            Some(Token { kind: Kind::Semicolon, .. }) if token.kind == Kind::Semicolon => {}
            _ => joined.push(*token),
        }
    }
    joined
}
