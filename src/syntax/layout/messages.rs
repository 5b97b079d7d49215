//! What to say when statements do not fit together.

use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Kind, Token};
use crate::syntax::source::Source;

pub fn no_statement(first: Token) -> Diagnostic {
    Diagnostic::error("there is no program here").at(first.span, "expected a statement, such as `x := 1`")
}

pub fn missing_semicolon(previous: Token, next: Token, source: &Source) -> Diagnostic {
    Diagnostic::error(format!("a `;` is missing before {}", source.quote(next.span)))
        .at(previous.span, "expected `;` after this")
        .help("separate statements with `;` or a line break")
}

pub fn missing_word(keyword: Token, word: Kind, last: Token, found: Token, source: &Source) -> Diagnostic {
    let (word, form) = match (keyword.kind, word) {
        (Kind::For, _) if source.slice(keyword.span.join(last.span)).contains(" to ") => {
            ("do", "for i := 1 to n do …")
        }
        (_, Kind::Do) => ("do", "while x > 0 do …"),
        _ => ("then", "if x > 0 then … else …"),
    };
    let error = Diagnostic::error(format!("this {} has no `{word}`", source.quote(keyword.span)));
    let error = match found.kind {
        Kind::Do | Kind::Then => error.at(found.span, format!("expected `{word}` here")),
        _ => error.at(last.span, format!("expected `{word}` after this")),
    };
    error.also(keyword.span, "it starts here").help(format!("the form is `{form}`"))
}

pub fn empty_body(opener: Token, source: &Source) -> Diagnostic {
    Diagnostic::error(format!("this {} has no statement to run", source.quote(opener.span)))
        .at(opener.span, "its body is missing")
        .help("write `skip` for a body that does nothing")
}

/// `last` is the token after which the closer was due, if that is known.
pub fn unclosed(opener: Token, closer: &str, last: Option<Token>, source: &Source) -> Diagnostic {
    let opener_text = source.quote(opener.span);
    let error = match opener.kind {
        Kind::Repeat => Diagnostic::error(format!("this {opener_text} has no `until`"))
            .help("the form is `repeat … until x = 0`"),
        Kind::If | Kind::While | Kind::For => Diagnostic::error(format!(
            "this {opener_text} is never closed: its `{closer}` is missing"
        ))
        .help(format!("in a program that closes one {opener_text} with `{closer}`, every one needs it")),
        _ => Diagnostic::error(format!("this {opener_text} is never closed"))
            .help(format!("add `{closer}` after the last statement that belongs inside")),
    };
    match last.filter(|last| *last != opener) {
        Some(last) => {
            error.at(last.span, format!("expected `{closer}` by here")).also(opener.span, "opened here")
        }
        None => error.at(opener.span, "opened here"),
    }
}

pub fn wrong_closer(opener: Token, closer: &str, found: Token, source: &Source) -> Diagnostic {
    Diagnostic::error(format!("{} cannot close this {}", source.quote(found.span), source.quote(opener.span)))
        .at(found.span, format!("expected `{closer}` here"))
        .also(opener.span, "opened here")
}

pub fn stray(token: Token, source: &Source) -> Diagnostic {
    let owner = match token.kind {
        Kind::Choice | Kind::Par => {
            let word = source.slice(token.span);
            let error = Diagnostic::error(format!("this `{word}` has no statement before it"));
            return error.at(token.span, "not expected here").help(format!("the form is `S1 {word} S2`"));
        }
        Kind::Catch | Kind::EndTry => "`try`",
        Kind::Is | Kind::EndProc => "`proc`",
        Kind::UpTo => "`for`",
        Kind::In => "declaration",
        Kind::Then | Kind::Else | Kind::Elif | Kind::EndIf => "`if`",
        Kind::Do | Kind::EndWhile => "`while`",
        Kind::Until => "`repeat`",
        Kind::End => "`begin`, `while` or `if`",
        Kind::CLOSE => "`(`",
        _ => "`{`",
    };
    let error = Diagnostic::error(format!("this {} has no {owner} to belong to", source.quote(token.span)))
        .at(token.span, "not expected here");
    match token.kind {
        Kind::Else | Kind::Elif => {
            error.help("an `if` takes one `else`, inside the same brackets as the `if`")
        }
        Kind::Do => error.help("the forms are `while x > 0 do …` and `repeat … until x = 0`"),
        Kind::Catch => error.help("the form is `try … catch …`"),
        Kind::Is => error.help("the form is `proc p is …`"),
        Kind::UpTo => error.help("the form is `for i := 1 to n do …`"),
        Kind::In => error.help("the form is `var x := 1 in … end`"),
        Kind::Then => error.help("the form is `if x > 0 then … else …`"),
        _ => error.help(format!("remove it, or add the {owner} that it should close")),
    }
}

pub fn indented_body(keyword: Token, first: Token, last: Token, count: usize, source: &Source) -> Diagnostic {
    Diagnostic::warning(format!(
        "the body of this {} was read by its indentation",
        source.quote(keyword.span)
    ))
    .at(first.span, format!("read as {count} statements, from here"))
    .also(last.span, "to here")
    .help("put brackets around the body, as in `(S1; S2)`; without them the textbook takes one statement")
}

pub fn misleading_indentation(keyword: Token, next: Token, source: &Source) -> Diagnostic {
    let keyword_text = source.quote(keyword.span);
    Diagnostic::warning(format!("this line is indented, but it is not part of the {keyword_text} above"))
        .at(next.span, format!("runs after the {keyword_text} has finished"))
        .also(keyword.span, "the body of this ends before that line")
        .help("to take it in, put brackets around the whole body, as in `(S1; S2)`; otherwise indent it less")
}

pub fn missing_comma(last: Token) -> Diagnostic {
    Diagnostic::error("the head of a `for` has three parts, with commas between them")
        .at(last.span, "expected `,` after this")
        .help("the form is `for i := 0, i < n, i := i + 1 do … od`")
}

pub fn missing_braces(keyword: Token, last: Token) -> Diagnostic {
    Diagnostic::error("the body of a procedure stands in braces")
        .at(keyword.span.join(last.span), "expected `{` after this")
        .help("the form is `proc p(y) { … }`")
}

pub fn operator_meets_sequence(operator: Token, source: &Source) -> Diagnostic {
    let word = source.slice(operator.span);
    Diagnostic::warning(format!(
        "`{word}` binds tighter than `;`, so it joins only the statements next to it"
    ))
    .at(operator.span, format!("`A; B {word} C; D` is read as `A; (B {word} C); D`"))
    .help(format!("add brackets to say which you mean: `A; (B {word} C); D` or `(A; B) {word} (C; D)`"))
}

pub fn operator_after_body(keyword: Token, operator: Token, source: &Source) -> Diagnostic {
    let (keyword_text, word) = (source.quote(keyword.span), source.slice(operator.span));
    Diagnostic::warning(format!("this `{word}` is not part of the {keyword_text} before it"))
        .at(operator.span, "joins the whole statement before it to the next")
        .also(keyword.span, format!("the body of this ends before the `{word}`"))
        .help(format!("put brackets around the body, as in `(S1 {word} S2)`, or around the statement before"))
}

pub fn missing_is(keyword: Token, last: Token) -> Diagnostic {
    Diagnostic::error("this procedure has no `is` before its body")
        .at(keyword.span.join(last.span), "expected `is` after this")
        .help("the forms are `proc p is …` and `procedure p(x; r) begin … end`")
}

pub fn declaration_as_body(keyword: Token, start: Token) -> Diagnostic {
    Diagnostic::error("the body of this procedure is only a declaration")
        .at(start.span, "the body ends with this declaration")
        .also(keyword.span, "it starts here")
        .help("put the whole body between `begin` and `end`")
}

pub fn missing_catch(keyword: Token, last: Token) -> Diagnostic {
    Diagnostic::error("this `try` has no `catch`")
        .at(last.span, "expected `catch` by here")
        .also(keyword.span, "it starts here")
        .help("the form is `try … catch …`")
}

pub fn named_exception(name: Token) -> Diagnostic {
    Diagnostic::error("an exception has no name or value")
        .at(name.span, "expected a statement")
        .help("the form is `try … catch …`; to tell exceptions apart, set a variable before `throw`")
}

pub fn missing_bound(keyword: Token) -> Diagnostic {
    Diagnostic::error("this `for` has no `to`")
        .at(keyword.span, "expected a variable, its first value, `to` and its last value")
        .help("the form is `for i := 1 to n do …`; to count in any other way, write a `while` loop")
}

pub fn inclusive_bound(keyword: Token) -> Diagnostic {
    Diagnostic::warning("`for` includes its upper bound, and works that bound out only once")
        .at(keyword.span, "the last round is the one in which the variable equals the bound")
        .help("if your course leaves the bound out, subtract 1 from it")
}
