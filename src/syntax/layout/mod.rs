//! Settles where statements and bodies end, so that the grammar meets one plain style and never backtracks.
//!
//! In the result, every body and group lies between `Enter` and `Leave`, every phrase ends in `Stop`, and
//! exactly one `;` stands between statements. `do`, `then` and `elif` are gone. That holds whatever the
//! input, so after this pass only the inside of a phrase can be wrong.

mod body;
mod branches;
mod closers;
mod constructs;
mod extensions;
mod messages;
mod phrase;
mod style;

pub use phrase::is_bare_expression;

use self::body::Ending;
use self::branches::Branches;
use self::closers::Closed;
use self::style::Style;
use super::descend;
use super::diagnostic::Diagnostic;
use super::language::Language;
use super::lex::{Bracket, Kind, Token};
use super::limits::{MAX_NESTING, MOST_ERRORS, too_deep};
use super::source::Source;
use super::term::Span;

pub struct Settled {
    pub tokens: Vec<Token>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Settled {
    fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
    }

    fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.tokens.iter().map(|token| token.kind)
    }
}

/// Lays out statements. `tokens` ends with [`Kind::Finish`]. Fails only if they nest too deeply.
pub fn settle(tokens: &[Token], source: &Source, language: Language) -> Result<Settled, Box<Diagnostic>> {
    let tokens = style::tidy(tokens);
    let readings = if language == Language::While { closers::readings(&tokens) } else { Vec::new() };
    let mut readings = readings.into_iter();
    let mut taken = readings.next().unwrap_or_default();
    let mut best = settle_with(&tokens, source, language, &taken)?;
    for reading in readings {
        let Ok(other) = settle_with(&tokens, source, language, &reading) else { continue };
        if other.errors() < best.errors() {
            (best, taken) = (other, reading);
        } else if other.errors() == 0
            && !other.kinds().eq(best.kinds())
            && let Some(doubt) = closers::doubt(&tokens, &taken, &reading, source)
        {
            best.diagnostics.push(doubt);
            break;
        }
    }
    let counting = tokens.iter().find(|token| token.kind == Kind::For && language == Language::While);
    best.diagnostics.extend(counting.copied().map(messages::inclusive_bound));
    Ok(best)
}

fn settle_with(
    tokens: &[Token],
    source: &Source,
    language: Language,
    closed: &Closed,
) -> Result<Settled, Box<Diagnostic>> {
    let style = Style::of(tokens, closed.clone());
    let branches = Branches::of(tokens, &style);
    let mut layout = Layout::new(tokens, source, style, branches);
    layout.language = language;
    layout.program();
    if let Some(span) = layout.too_deep {
        return Err(too_deep(span).into());
    }
    let notes = [layout.style.doubt, layout.branches.warning];
    layout.diagnostics.extend(notes.into_iter().flatten());
    Ok(Settled { tokens: layout.settled, diagnostics: layout.diagnostics })
}

/// Lays out a bare expression, which is one phrase.
pub fn settle_expression(tokens: &[Token], source: &Source) -> Settled {
    let mut layout = Layout::new(tokens, source, Style::default(), Branches::default());
    layout.phrase();
    Settled { tokens: layout.settled, diagnostics: Vec::new() }
}

struct Layout<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    at: usize,
    style: Style,
    branches: Branches,
    settled: Vec<Token>,
    diagnostics: Vec<Diagnostic>,
    /// What each open construct is waiting for, outermost first.
    awaited: Vec<Ending>,
    /// The keyword whose body ended with the last statement, with no bracket or closer to show it.
    loose_end: Option<Token>,
    /// The latest opener whose closer stood further left than it did, and so may have been another's.
    suspect: Option<(Token, Ending)>,
    has_warned_of_indented_body: bool,
    has_warned_of_operator: bool,
    language: Language,
    /// A comma ends a phrase.
    in_loop_head: bool,
    nesting: usize,
    too_deep: Option<Span>,
}

impl<'a> Layout<'a> {
    fn new(tokens: &'a [Token], source: &'a Source, style: Style, branches: Branches) -> Self {
        Self {
            source,
            tokens,
            at: 0,
            style,
            branches,
            settled: Vec::with_capacity(tokens.len() * 3 / 2),
            diagnostics: Vec::new(),
            awaited: Vec::new(),
            loose_end: None,
            suspect: None,
            has_warned_of_indented_body: false,
            has_warned_of_operator: false,
            language: Language::While,
            in_loop_head: false,
            nesting: 0,
            too_deep: None,
        }
    }

    fn program(&mut self) {
        if self.statements_until(Ending::Finish) == 0 {
            self.report(messages::no_statement(self.tokens[0]));
            self.mark(Kind::Skip);
            self.mark(Kind::Stop);
        }
    }

    /// Lays out statements for as long as `takes` accepts their first tokens, and counts them.
    fn statements(&mut self, mut count: usize, takes: impl Fn(&Token) -> bool) -> usize {
        let opening_line = self.at.checked_sub(1).map(|before| self.tokens[before].line);
        let mut last: Option<Token> = None;
        // How many statements are no declarations, and the first `or` or `par` among them.
        let (mut steps, mut operator) = (0, None);
        loop {
            let resume = self.at;
            let has_semicolon = self.skip_semicolon();
            let next = self.next();
            if ends_statements(next.kind) || !takes(&next) {
                self.at = resume;
                return count;
            }
            if let Some(last) = last {
                let previous = self.tokens[resume - 1];
                let needs_none = previous.kind.is_closer() && previous.kind != Kind::CLOSE;
                if !(has_semicolon || next.starts_line || needs_none) {
                    self.report(messages::missing_semicolon(previous, next, self.source));
                }
                // After a bracket on the same line, the lines below line up with the statement instead.
                let margin = if opening_line == Some(last.line) { last.column } else { 0 };
                self.warn_if_misleading(next, margin);
            }
            if count > 0 {
                self.mark(Kind::Semicolon);
            }
            last = Some(next);
            self.statement();
            steps += usize::from(!matches!(next.kind, Kind::Var | Kind::Proc));
            let operators = self.alternatives(&takes);
            count += 1 + operators.len();
            operator = operator.or(operators.first().copied());
            if let Some(operator) = operator.filter(|_| steps > 1)
                && !std::mem::replace(&mut self.has_warned_of_operator, true)
            {
                self.report(messages::operator_meets_sequence(operator, self.source));
            }
        }
    }

    fn warn_if_misleading(&mut self, next: Token, margin: u32) {
        if let Some(keyword) = self.loose_end.take()
            && next.starts_line
            && next.indent > keyword.indent.max(margin)
        {
            self.report(messages::misleading_indentation(keyword, next, self.source));
        }
    }

    fn statement(&mut self) {
        let first = self.next();
        self.loose_end = None;
        let in_while = self.language == Language::While;
        self.nested(|layout| match first.kind {
            Kind::While => layout.while_loop(),
            Kind::If => layout.conditional(),
            Kind::Repeat => layout.repeat_loop(),
            Kind::Try => layout.attempt(),
            Kind::Protect => layout.protected(),
            Kind::Var if in_while => layout.declaration(),
            Kind::Proc if in_while => layout.procedure_with_body(),
            Kind::For if in_while => layout.counting_loop(),
            Kind::For => layout.for_loop(),
            Kind::Proc => layout.procedure(),
            Kind::Begin if layout.language == Language::Proc => layout.block(),
            Kind::OPEN | Kind::Open(Bracket::Curly) | Kind::Begin => layout.group(),
            _ => layout.phrase(),
        });
    }

    fn nested(&mut self, inside: impl FnOnce(&mut Self)) {
        if self.nesting > MAX_NESTING {
            self.too_deep.get_or_insert(self.next().span);
            self.at = self.tokens.len() - 1;
            return;
        }
        self.nesting += 1;
        descend(|| inside(self));
        self.nesting -= 1;
    }

    fn phrase(&mut self) {
        let rest = &self.tokens[self.at..];
        let end = self.at + phrase::length(rest, self.in_loop_head);
        self.settled.extend(&self.tokens[self.at..end]);
        self.at = end;
        self.mark(Kind::Stop);
    }

    fn next(&self) -> Token {
        self.tokens[self.at]
    }

    fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    /// Passes over a semicolon before a token that `is_wanted`, and says whether one came.
    fn reach(&mut self, is_wanted: impl Fn(Kind) -> bool) -> bool {
        let resume = self.at;
        self.skip_semicolon();
        let found = is_wanted(self.next().kind);
        if !found {
            self.at = resume;
        }
        found
    }

    fn skip_semicolon(&mut self) -> bool {
        let found = self.next().kind == Kind::Semicolon;
        self.at += usize::from(found);
        found
    }

    fn copy(&mut self) {
        self.copy_as(self.next().kind);
    }

    fn copy_as(&mut self, kind: Kind) {
        self.settled.push(Token { kind, ..self.next() });
        self.at += 1;
    }

    /// Adds a token of no width, just after the last.
    fn mark(&mut self, kind: Kind) {
        let last = self.settled.last().copied().unwrap_or(self.tokens[0]);
        let end = if kind == Kind::Stop { self.previous().span.end } else { last.span.end };
        self.settled.push(Token { kind, span: Span { start: end, end }, ..last });
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        // Warnings must not crowd out an error, nor stop the reading of a correct program.
        let room = if diagnostic.is_error() { 2 * MOST_ERRORS } else { MOST_ERRORS };
        if self.diagnostics.len() < room {
            self.diagnostics.push(diagnostic);
        } else if diagnostic.is_error() {
            self.at = self.tokens.len() - 1;
        }
    }
}

fn ends_statements(kind: Kind) -> bool {
    kind.is_closer()
        || matches!(
            kind,
            Kind::Then | Kind::Do | Kind::Elif | Kind::Else | Kind::Until | Kind::In | Kind::Finish
        )
        || matches!(kind, Kind::Choice | Kind::Par | Kind::Catch | Kind::Is | Kind::UpTo)
}
