//! Turns the place where a grammar failed into words.

use super::grammar::{Failure, Wanted};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Bracket, Kind, Token, quoted_text};
use crate::syntax::limits::MOST_ERRORS;
use crate::syntax::source::Source;
use crate::syntax::spellings::RULE_FILES;
use crate::syntax::term::{BinaryOp, Span};

/// Explains the first failure in each phrase. `settled` is what the grammar read, and `typed` what the lexer gave.
pub fn explain(failures: &[Failure], settled: &[Token], typed: &[Token], source: &Source) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut unexplained = 0;
    for failure in failures {
        if failure.at < unexplained || errors.len() == MOST_ERRORS {
            continue;
        }
        let at = failure.at.min(settled.len() - 1);
        let is_same_phrase =
            |token: &&Token| token.kind != Kind::Stop && !(token.kind == Kind::OPEN && token.starts_line);
        unexplained = at + 1 + settled[at..].iter().take_while(is_same_phrase).count();
        let (before, after) =
            typed.split_at(typed.partition_point(|token| token.span.start < settled[at].span.start));
        if let Some(found) = after.first().or(before.last()) {
            let previous = before.last().unwrap_or(found);
            let is_cut_short = settled[at].kind == Kind::Stop;
            let place = Place { source, before, after, previous: *previous, found: *found, is_cut_short };
            errors.push(place.explain(failure.wanted.unwrap_or(Wanted::Statement)));
        }
    }
    errors
}

struct Place<'a> {
    source: &'a Source,
    before: &'a [Token],
    /// Starts with `found`.
    after: &'a [Token],
    previous: Token,
    found: Token,
    /// The phrase ended here, so `found` belongs to what follows it.
    is_cut_short: bool,
}

impl Place<'_> {
    fn explain(&self, wanted: Wanted) -> Diagnostic {
        let special = if self.is_cut_short { None } else { self.unusable_token() };
        special.unwrap_or_else(|| match wanted {
            Wanted::Statement => self.unexpected("a statement").help(STATEMENTS),
            Wanted::Expression => self.missing_expression(),
            Wanted::Variable => self.unexpected("the name of a variable"),
            Wanted::Word(word) => self.unexpected(word),
            Wanted::Assign => self.missing_assign(),
            Wanted::OpeningBracket => self.unexpected("`(`").help("write `read x` or `x := read()`"),
            Wanted::ClosingBracket if self.is_cut_short => self.unclosed_bracket(),
            _ => self.left_over(wanted),
        })
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        if self.is_cut_short {
            let message = format!("expected {wanted} after {}", self.source.quote(self.previous.span));
            Diagnostic::error(message).at(self.previous.span, "something is missing after this")
        } else {
            self.error(format!("expected {wanted}, but found {}", self.found_text()), "not expected here")
        }
    }

    /// A token that is wrong wherever it stands.
    fn unusable_token(&self) -> Option<Diagnostic> {
        let text = self.source.slice(self.found.span);
        Some(match self.found.kind {
            Kind::Decimal => (self
                .error(format!("{} is not a whole number", self.found_text()), "has a decimal point"))
            .help("the only numbers are integers; scale the values up, say by counting in tenths"),
            Kind::String if quoted_text(text).is_none() => (self
                .error("this text is never closed", "it starts here"))
            .help("end it with a quotation mark, on the same line"),
            Kind::String => (self.error("a text is no value to compute with", "this is text in quotes"))
                .help("variables hold only integers; While can write a text, as in `print \"sum\", s`"),
            Kind::Open(Bracket::Square) | Kind::Close(Bracket::Square) => (self
                .error("arrays and lists are not supported", "square brackets have no meaning here"))
            .help(format!("a variable holds one integer, and round brackets group; {RULE_FILES}")),
            Kind::StepsTo if text == "=>" => self
                .error("`=>` is not an operator", "not expected here")
                .help("for \"at least\", write `>=`"),
            Kind::Call if self.previous.kind != Kind::Colon => self
                .error("a call needs a label", "expected a label and `:` before this")
                .help("write it as `l: call p(1)`"),
            Kind::Colon if self.after.get(1).is_some_and(|next| next.kind == Kind::EQUALS) => {
                self.error("`:=` is written with no space inside", "remove the space after this")
            }
            Kind::Stray if text == "^" => self.no_powers(self.found.span),
            Kind::Stray => {
                let code = text.chars().next().filter(|first| !first.is_ascii_graphic());
                let code = code.map(|first| format!(" (U+{:04X})", u32::from(first))).unwrap_or_default();
                self.error(
                    format!("the character {}{code} has no meaning here", self.found_text()),
                    "not understood",
                )
            }
            _ => return None,
        })
    }

    fn no_powers(&self, span: Span) -> Diagnostic {
        Diagnostic::error("there is no operator for powers")
            .at(span, "not an operator")
            .help("multiply instead, as in `x * x`, or use a loop")
    }

    fn missing_expression(&self) -> Diagnostic {
        const TIMES: Kind = Kind::Binary(BinaryOp::Multiply);
        if (self.previous.kind, self.found.kind) == (TIMES, TIMES) {
            return self.no_powers(self.previous.span.join(self.found.span));
        }
        let is_test =
            matches!(self.previous.kind, Kind::If | Kind::Elif | Kind::While | Kind::Until | Kind::Not)
                || matches!(self.previous.kind, Kind::Binary(op) if op.is_logical());
        let error = self.unexpected(if is_test { "a condition" } else { "an expression" });
        if is_test {
            error.help("a condition is true or false, such as `x > 0`")
        } else {
            error.help("an expression is a number, a variable, or arithmetic such as `x + 1`")
        }
    }

    fn missing_assign(&self) -> Diagnostic {
        let name = self.source.quote(self.previous.span).replace('`', "");
        let next = self.after.get(1).filter(|next| next.span.start == self.found.span.end);
        let both = next.map_or(self.found.span, |next| self.found.span.join(next.span));
        let misspelled = |span| {
            Diagnostic::error(format!("assignment is written `:=`, not {}", self.source.quote(span)))
                .at(span, "expected `:=`")
                .help(format!("to give `{name}` a value, write `{name} := …`"))
        };
        let shorthand = |operand: &str| {
            Diagnostic::error(format!("there is no {} shorthand", self.source.quote(both)))
                .at(both, "expected `:=`")
                .help(format!("write `{name} := {name} {} {operand}`", self.source.slice(self.found.span)))
        };
        // A word that stands nowhere else is more likely another course's keyword than a variable.
        let is_target =
            |pair: &[Token]| pair[1].kind == Kind::Assign && self.source.slice(pair[0].span) == name;
        let is_variable = name.chars().count() <= 2 && !["od", "fi"].contains(&name.as_str())
            || self.before.windows(2).chain(self.after.windows(2)).any(is_target);
        match (self.found.kind, next.map(|next| next.kind)) {
            _ if self.is_cut_short && !is_variable => {
                Diagnostic::error(format!("`{name}` alone is not a statement"))
                    .at(self.previous.span, "not a keyword here")
                    .help(STATEMENTS)
            }
            (Kind::Colon | Kind::MapsTo, next) if !is_variable && next != Some(Kind::EQUALS) => self
                .error(
                    format!("no statement starts with `{name}` and {}", self.found_text()),
                    "not expected here",
                )
                .help(STATEMENTS),
            _ if self.is_cut_short => Diagnostic::error(format!("`{name}` alone is not a statement"))
                .at(self.previous.span, "expected `:=` after this")
                .help(format!("to give it a value, write `{name} := …`; to show its value, `write {name}`")),
            (Kind::Binary(BinaryOp::Less), Some(Kind::MINUS)) | (Kind::EQUALS, Some(Kind::Colon)) => {
                misspelled(both)
            }
            (Kind::EQUALS | Kind::Colon | Kind::MapsTo, _) => misspelled(self.found.span),
            (Kind::Binary(op), Some(Kind::EQUALS)) if op.is_arithmetic() => shorthand("…"),
            (Kind::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract)), Some(Kind::Binary(again)))
                if op == again =>
            {
                shorthand("1")
            }
            (Kind::OPEN, _) => self.call(),
            (Kind::Comma, _) => self.unexpected("`:=`").help("assign to one variable at a time"),
            _ if !is_variable => Diagnostic::error(format!("no statement starts with `{name}`"))
                .at(self.previous.span, "not a keyword here")
                .help(STATEMENTS),
            _ => self.unexpected(&format!("`:=` after `{name}`")).help(STATEMENTS),
        }
    }

    fn call(&self) -> Diagnostic {
        Diagnostic::error(format!(
            "{} is used as a function, but this language has none",
            self.source.quote(self.previous.span)
        ))
        .at(self.previous.span.join(self.found.span), "this looks like a call")
        .help(format!("to multiply, write `*`; {RULE_FILES}"))
    }

    fn unclosed_bracket(&self) -> Diagnostic {
        let mut depth = 0;
        let opener = self.before.iter().rev().find(|token| {
            depth += i32::from(token.kind == Kind::CLOSE) - i32::from(token.kind == Kind::OPEN);
            depth < 0
        });
        let error =
            Diagnostic::error("this `(` is never closed").at(self.previous.span, "expected `)` after this");
        opener
            .into_iter()
            .filter(|opener| **opener != self.previous)
            .fold(error, |error, opener| error.also(opener.span, "opened here"))
    }

    /// Something follows what was already complete.
    fn left_over(&self, wanted: Wanted) -> Diagnostic {
        match self.found.kind {
            Kind::Assign if wanted == Wanted::EndOfStatement => (self
                .error("an assignment cannot be part of an expression", "a second `:=`"))
            .help("assign to one variable at a time, with `;` between the statements"),
            Kind::Assign => (self.error(
                "`:=` assigns, so it cannot be part of a condition or an expression",
                "expected a comparison",
            ))
            .help("to test whether two numbers are equal, write `=`"),
            Kind::Comma => self
                .error("a comma has no meaning here", "not expected here")
                .help("separate statements with `;`, and give each one value"),
            Kind::Colon if wanted == Wanted::EndOfCondition => self
                .error("a condition does not end with a colon", "not expected here")
                .help("write `while x > 0 do …` or `if x > 0 then …`"),
            Kind::OPEN if self.previous.kind == Kind::Name => self.call(),
            kind if kind.starts_operand() && self.previous.kind.ends_operand() => {
                let gap = format!("{} and {}", self.source.quote(self.previous.span), self.found_text());
                (self
                    .error(format!("something is missing between {gap}"), "expected an operator before this"))
                .help("write out every operator, as in `2 * x`, and put `;` between statements")
            }
            _ => self.unexpected(match wanted {
                Wanted::EndOfCondition => "the end of the condition",
                Wanted::EndOfStatement => "`;` or the end of the statement",
                Wanted::ClosingBracket => "`)`",
                _ => "the end of the expression",
            }),
        }
    }

    fn error(&self, message: impl Into<String>, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.found.span, label)
    }

    fn found_text(&self) -> String {
        self.source.quote(self.found.span)
    }
}

const STATEMENTS: &str =
    "a statement is an assignment such as `x := 1`, or starts with a word such as `if` or `while`";
