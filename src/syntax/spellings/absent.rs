//! What other courses have and While has not. It is looked for only in a program that has errors.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Bracket, Kind, Token};
use crate::syntax::source::Source;

pub const RULE_FILES: &str = "a rule file can add what While lacks: see docs/rules.md";

/// Words that start a statement, what they are called, and what comes nearest.
const WORDS: &[(&[&str], &str, &str)] = &[
    (&["function", "func", "fun", "def", "fn"], "functions", "a procedure can give a result in a variable"),
    (&["return"], "functions with `return`", "a procedure can give a result in a variable"),
    (&["spawn", "fork"], "`spawn`", "`S1 par S2` runs two statements side by side"),
    (&["cobegin", "parbegin"], "`cobegin`", "`S1 par S2` runs two statements side by side"),
    (&["atomic", "await"], "`atomic`", "`protect S end` runs a statement with no other thread in between"),
    (&["havoc"], "`havoc`", "`read x` takes any number from the input"),
    (&["halt", "exit", "stop"], "`halt`", "`abort` stops a run, as a failure"),
    (&["loop"], "`LOOP`", "count with a variable in a `while` loop"),
    (&["array"], "arrays", "a variable holds one integer"),
];

/// The first construct that no spelling could mend.
pub fn absent_construct(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let mut is_in_guard = false;
    tokens.windows(2).enumerate().find_map(|(at, pair)| {
        let (token, next) = (pair[0], pair[1]);
        let before = at.checked_sub(1).map(|before| tokens[before].kind);
        is_in_guard = match token.kind {
            Kind::If | Kind::Do => true,
            kind => {
                is_in_guard
                    && !matches!(
                        kind,
                        Kind::Assign | Kind::Then | Kind::Semicolon | Kind::Open(Bracket::Curly)
                    )
            }
        };
        let is_index = next.kind == Kind::Open(Bracket::Square)
            && !next.starts_line
            && token.span.end == next.span.start;
        let is_variable = matches!(next.kind, Kind::Assign | Kind::Comma)
            || matches!(next.kind, Kind::Binary(_)) && next.kind != Kind::MINUS
            || !super::places::may_start_statement(&tokens[..at], token, source)
            || before == Some(Kind::Name) && !token.starts_line;
        let (span, name, nearest) = match token.kind {
            Kind::MapsTo if is_in_guard => {
                (token.span, "guarded commands", "write `if … then … else …` and `while … do …`")
            }
            Kind::Name if is_index => (token.span.join(next.span), "arrays", "a variable holds one integer"),
            Kind::Name | Kind::Return | Kind::Callee if !is_variable => {
                let word = source.slice(token.span).to_ascii_lowercase();
                let (_, name, nearest) = WORDS.iter().find(|(words, ..)| words.contains(&word.as_str()))?;
                let is_other_word = name.starts_with('`') && !name.to_ascii_lowercase().contains(&word);
                let name = if is_other_word { source.quote(token.span) } else { (*name).to_owned() };
                return Some(refusal(&name, nearest).at(token.span, "not part of While"));
            }
            _ => return None,
        };
        Some(refusal(name, nearest).at(span, "not part of While"))
    })
}

fn refusal(name: &str, nearest: &str) -> Diagnostic {
    Diagnostic::error(format!("While has no {name}")).help(format!("{nearest}; {RULE_FILES}"))
}
