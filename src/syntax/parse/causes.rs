//! Mistakes that derail all that follows, so that naming the cause says more than the errors it brings.
//!
//! A cause is looked for only in a program that has errors, so none can turn away a correct one.

use std::collections::HashSet;

use crate::syntax::diagnostic::{Diagnostic, did_you_mean};
use crate::syntax::language::Language;
use crate::syntax::lex::{Bracket, Kind, Token, keywords};
use crate::syntax::source::Source;
use crate::syntax::spellings::{RULE_FILES, absent_construct, not_a_comment};
use crate::syntax::term::Span;

const WHILE: &str = "it belongs to While";
const PROC: &str = "it belongs to the language Proc";
const EXPR4: &str = "it belongs to the language Expr4";
const MPL: &str = "it belongs to the MPL languages";

/// Words that start a construct which the language lacks, and what to do instead.
const FOREIGN: &[(&[&str], &str)] = &[
    (&["for"], "write a `while` loop"),
    (&["proc", "procedure", "call", "return"], PROC),
    (&["read", "write", "print", "repeat", "abort"], WHILE),
    (&["try", "catch", "throw", "raise", "assert", "assume", "par"], WHILE),
    (&["let", "equal"], EXPR4),
    (&["program", "block"], MPL),
    (&["function", "fun", "func", "def"], RULE_FILES),
    (
        &["var", "int", "bool", "integer", "const"],
        "variables need no declaration: just assign to one, as in `x := 0`",
    ),
    (&["break", "continue", "goto"], "a loop ends only when its condition is false, so put the test there"),
    (&["switch", "case"], "write a chain of `if … then … else if …`"),
    (&["input", "scanf"], "to take a number from the input, write `read x`"),
    (&["output", "printf", "println", "writeln"], "to show a number, write `write x`"),
];

/// Words of While's that are keywords only in their place, and that place.
const FORMS: &[(&[&str], &str)] = &[
    (
        &["var", "let", "int"],
        "a declaration is a statement, as in `var x := 1`; a parameter is `x`, `val x` or `res x`",
    ),
    (&["proc", "procedure", "call"], "the forms are `proc p is …` and `call p`"),
    (&["for"], "the form is `for i := 1 to n do …`"),
    (&["try", "catch", "throw", "raise"], "the forms are `try … catch …` and `throw`"),
    (&["assert", "assume"], "the form is `assert x > 0`"),
    (&["par"], "the form is `S1 par S2`"),
];

/// The earliest such mistake.
pub fn root_cause(
    tokens: &[Token],
    comments: &[Span],
    source: &Source,
    language: Language,
) -> Option<Diagnostic> {
    let has_statements = matches!(language, Language::While | Language::L | Language::Proc);
    if let Some(absent) = absent_construct(tokens, source).filter(|_| language == Language::While) {
        return Some(absent);
    }
    let causes = [
        hash_as_operator(tokens, comments, source),
        braces_as_comment(tokens),
        dashes_as_comment(tokens, source),
        per_cent_as_comment(tokens, source),
        keyword_as_variable(tokens, source),
        keyword_as_operand(tokens, source).filter(|_| has_statements),
        misplaced_word(tokens, source, language).filter(|_| has_statements),
        variable_as_closer(tokens, source, language),
        prefix_form(tokens, source).filter(|_| matches!(language, Language::Mpl1 | Language::Mpl2)),
    ];
    causes.into_iter().flatten().min_by_key(|cause| cause.span.map(|span| span.start))
}

/// A `#` comment in a condition, straight after a number that nothing has compared yet.
fn hash_as_operator(tokens: &[Token], comments: &[Span], source: &Source) -> Option<Diagnostic> {
    let (mut in_condition, mut is_compared) = (false, false);
    let hash = tokens.windows(2).find_map(|pair| {
        match pair[0].kind {
            Kind::If | Kind::Elif | Kind::While | Kind::Until => (in_condition, is_compared) = (true, false),
            Kind::Binary(op) if !op.is_arithmetic() => is_compared = !op.is_logical(),
            Kind::Truth(_) => is_compared = true,
            Kind::Binary(_) | Kind::Not | Kind::OPEN | Kind::CLOSE | Kind::Name | Kind::Number => {}
            _ => in_condition = false,
        }
        if !in_condition || is_compared || !pair[0].kind.ends_operand() {
            return None;
        }
        let comment = comments.get(comments.partition_point(|comment| comment.start < pair[0].span.end))?;
        let is_next = comment.start < pair[1].span.start
            && source.line_of(comment.start as usize) == pair[0].line as usize;
        (is_next && source.slice(*comment).starts_with('#'))
            .then_some(Span { end: comment.start + 1, ..*comment })
    })?;
    let error = Diagnostic::error("`#` starts a comment; it does not mean \"not equal\"");
    Some(error.at(hash, "the rest of this line is ignored").help("for \"not equal\", write `!=`"))
}

fn braces_as_comment(tokens: &[Token]) -> Option<Diagnostic> {
    let mut open = None;
    let span = tokens.iter().enumerate().find_map(|(index, token)| {
        if token.kind == Kind::Open(Bracket::Curly) {
            open = Some(index);
        }
        let open = open.take_if(|_| token.kind == Kind::Close(Bracket::Curly))?;
        let is_body = open.checked_sub(1).is_some_and(|before| {
            matches!(tokens[before].kind, Kind::Do | Kind::Then | Kind::Else | Kind::CLOSE)
                && !tokens[open].starts_line
        });
        is_prose(&tokens[open + 1..index], is_body).then(|| tokens[open].span.join(token.span))
    })?;
    let error = Diagnostic::error("braces group statements; they do not make a comment");
    Some(error.at(span, "this is read as part of the program").help("write a comment as `// …` or `(* … *)`"))
}

fn is_prose(tokens: &[Token], is_body: bool) -> bool {
    let has = |test: fn(Kind) -> bool| tokens.iter().any(|token| test(token.kind));
    let has_words =
        tokens.windows(2).any(|pair| pair.iter().all(|word| word.kind == Kind::Name) && !pair[1].starts_line);
    let could_be_statements =
        is_body || has(|kind| kind.is_command() || matches!(kind, Kind::EQUALS | Kind::Semicolon));
    !tokens.is_empty() && !has(|kind| kind == Kind::Assign) && (has_words || !could_be_statements)
}

fn per_cent_as_comment(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let is_prose = |run: &&[Token]| {
        let has_words = run[2..].iter().all(|word| word.kind == Kind::Name && !word.starts_line);
        source.slice(run[1].span) == "%" && (has_words || run[0].kind == Kind::Semicolon)
    };
    let error = Diagnostic::error("`%` is the remainder here; it does not start a comment");
    let sign = tokens.windows(4).find(is_prose)?[1].span;
    Some(error.at(sign, "read as arithmetic").help("write a comment as `// …`"))
}

fn dashes_as_comment(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let is_prose = |run: &&[Token]| {
        source.slice(run[0].span.join(run[1].span)) == "--"
            && run[2].kind == Kind::Name
            && (run[0].starts_line || (run[3].kind == Kind::Name && !run[3].starts_line))
    };
    let run = tokens.windows(4).find(is_prose)?;
    Some(not_a_comment(Diagnostic::error, run[0].span.join(run[1].span)))
}

fn keyword_as_variable(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let is_assigned = |pair: &&[Token]| {
        pair[1].kind == Kind::Assign && pair[0].kind.is_reserved(source.slice(pair[0].span))
    };
    let word = tokens.windows(2).find(is_assigned)?[0].span;
    let error =
        Diagnostic::error(format!("{} is a keyword, so it cannot be assigned to", source.quote(word)));
    Some(error.at(word, "expected a variable before `:=`").help("give the variable another name"))
}

/// `while i < end do`, where `end` is given its value from outside the program.
fn keyword_as_operand(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let is_operand = |pair: &&[Token]| {
        let (kind, word) = (pair[1].kind, source.slice(pair[1].span));
        matches!(pair[0].kind, Kind::Binary(_) | Kind::Assign | Kind::If | Kind::While | Kind::Write)
            && !pair[1].starts_line
            && word.starts_with(char::is_alphabetic)
            && !(kind.starts_operand() || matches!(kind, Kind::Read | Kind::Und) || kind.is_reserved(word))
    };
    let word = tokens.windows(2).find(is_operand)?[1].span;
    let error = Diagnostic::error(format!("expected an expression, but {} is a keyword", source.quote(word)));
    Some(
        error
            .at(word, "not a variable here")
            .help("if it is meant as a variable, give the variable another name"),
    )
}

/// `while i < end do … end`, where `end` has a value and so is no keyword.
fn variable_as_closer(tokens: &[Token], source: &Source, language: Language) -> Option<Diagnostic> {
    let is_closer = |run: &&[Token]| {
        let word = source.slice(run[1].span);
        run[1].kind == Kind::Name
            && (run[0].kind.ends_operand() || matches!(run[0].kind, Kind::Skip | Kind::Semicolon))
            && !matches!(run[2].kind, Kind::Assign | Kind::Colon | Kind::Binary(_))
            && keywords(language)
                .any(|(keyword, kind)| kind.is_closer() && word.eq_ignore_ascii_case(keyword))
    };
    let word = tokens.windows(3).find(is_closer)?[1].span;
    let error = Diagnostic::error(format!("{} is a variable here, so it closes nothing", source.quote(word)));
    Some(
        error.at(word, "the program or --set gives this name a value").help("give the variable another name"),
    )
}

/// `(:= x 1)` or `(+ x 1)`, as in Lisp.
fn prefix_form(tokens: &[Token], source: &Source) -> Option<Diagnostic> {
    let is_prefix = |run: &&[Token]| {
        run[0].kind == Kind::OPEN
            && matches!(run[1].kind, Kind::Assign | Kind::Binary(_))
            && matches!(run[2].kind, Kind::Name | Kind::Number)
            && (run[1].kind == Kind::Assign || run[3].kind.starts_operand())
    };
    let run = tokens.windows(4).find(is_prefix)?;
    let (operator, left) = (source.slice(run[1].span), source.slice(run[2].span));
    let error = Diagnostic::error(format!("`{operator}` goes between its two sides, not before them"));
    Some(error.at(run[1].span, "not expected here").help(format!("write `({left} {operator} …)`")))
}

/// A name that is never assigned and stands where no variable could: another language's keyword, or a slip.
fn misplaced_word(tokens: &[Token], source: &Source, language: Language) -> Option<Diagnostic> {
    let assigned: HashSet<_> = tokens
        .windows(2)
        .filter(|pair| pair[1].kind == Kind::Assign)
        .map(|pair| source.slice(pair[0].span))
        .collect();
    let mut tried = HashSet::new();
    (0..tokens.len() - 1).find_map(|index| {
        let (token, word) = (tokens[index], source.slice(tokens[index].span));
        let previous = index.checked_sub(1).map(|before| tokens[before].kind);
        let is_named_here =
            matches!(previous, Some(Kind::Var | Kind::Proc | Kind::Call | Kind::To | Kind::Program))
                || tokens[index + 1].kind == Kind::Colon
                || (language != Language::While
                    && previous == Some(Kind::OPEN)
                    && tokens[index + 1].kind == Kind::CLOSE);
        let is_suspect = token.kind == Kind::Name
            && !is_named_here
            && !assigned.contains(word)
            && !is_operand(previous, &tokens[index + 1]);
        (is_suspect && tried.len() < 1_000 && tried.insert(word))
            .then(|| explain_word(word, token.span, language))
            .flatten()
    })
}

fn is_operand(previous: Option<Kind>, next: &Token) -> bool {
    let is_applied = next.kind.starts_operand() && !next.starts_line;
    match previous {
        Some(
            Kind::Binary(_)
            | Kind::Not
            | Kind::If
            | Kind::Elif
            | Kind::While
            | Kind::Until
            | Kind::Read
            | Kind::Write,
        ) => true,
        Some(Kind::Assign | Kind::OPEN) => !is_applied,
        _ => matches!(next.kind, Kind::Binary(_)),
    }
}

fn explain_word(word: &str, span: Span, language: Language) -> Option<Diagnostic> {
    let title = language.title();
    let lists = |(words, _): &&(&[&str], &str)| words.iter().any(|known| word.eq_ignore_ascii_case(known));
    if let Some((_, help)) = FORMS.iter().find(lists).filter(|_| language == Language::While) {
        let error = Diagnostic::error(format!("this `{word}` is out of place, or incomplete"));
        return Some(error.at(span, "not understood here").help(*help));
    }
    if let Some((_, help)) = FOREIGN.iter().find(lists) {
        return Some(
            Diagnostic::error(format!("{title} has no `{word}`"))
                .at(span, format!("not part of {title}"))
                .help(*help),
        );
    }
    let keywords = keywords(language).map(|(keyword, _)| *keyword).filter(|keyword| keyword.len() > 3);
    let keyword = did_you_mean(word, keywords)?;
    Some(
        Diagnostic::error(format!("`{word}` is not a keyword"))
            .at(span, "not understood")
            .help(format!("did you mean `{keyword}`?")),
    )
}
