//! States and input streams, as they are typed on a command line or pasted from a trace.

use super::diagnostic::Diagnostic;
use super::language::Language;
use super::lex::{Bracket, Kind, Token, lex, normal_name};
use super::source::Source;
use super::term::{BinaryOp, Span};
use super::text::quoted;
use super::value::Value;

/// Reads `x=2, y=-3` or `[x ↦ 2]`.
pub fn parse_bindings(text: &str) -> Result<Vec<(String, Value)>, String> {
    let source = Source::new("", text);
    let lexed = lex(&source, Language::While);
    if let Some(comment) = lexed.comments.first() {
        return Err(format!(
            "expected a binding such as `x=2`, but found {}",
            quoted(source.slice(*comment))
        ));
    }
    let tokens = lexed.tokens.split_last().map_or(&[][..], |(_, tokens)| tokens);
    bindings(tokens, &source).map_err(|error| error.message)
}

/// Reads what may stand on the right of a binding.
pub fn parse_value(text: &str) -> Option<Value> {
    Some(parse_bindings(&format!("x = {text}")).ok()?.pop()?.1)
}

pub(super) fn bindings(tokens: &[Token], source: &Source) -> Result<Vec<(String, Value)>, Diagnostic> {
    let inside = match tokens {
        [first, inside @ .., last] => match (first.kind, last.kind) {
            (Kind::Open(open @ (Bracket::Square | Bracket::Curly)), Kind::Close(close)) if open == close => {
                inside
            }
            _ => tokens,
        },
        _ => tokens,
    };
    let is_separator = |token: &Token| matches!(token.kind, Kind::Comma | Kind::Semicolon);
    let is_joint = |next: &Token| !matches!(next.kind, Kind::Name);
    // A name after a numeral starts the next binding, as in `x=1 y=2`.
    (inside.split(is_separator))
        .flat_map(|run| {
            run.chunk_by(|this, next| {
                this.kind != Kind::Number || this.span.end == next.span.start || is_joint(next)
            })
        })
        .map(|tokens| binding(tokens, source))
        .collect()
}

fn binding(tokens: &[Token], source: &Source) -> Result<(String, Value), Diagnostic> {
    let refuse = |wanted: &str, tokens: &[Token]| {
        let span = cover(tokens);
        Diagnostic::error(format!("expected {wanted}, but found {}", quoted(source.slice(span))))
            .at(span, "here")
    };
    let [name, Token { kind: Kind::EQUALS | Kind::MapsTo | Kind::Assign, .. }, value @ ..] = tokens else {
        return Err(refuse("a binding such as `x=2`", tokens));
    };
    let word = source.slice(name.span);
    let is_word = name.kind == Kind::Name || word.starts_with(char::is_alphabetic);
    if !is_word || name.kind.is_reserved(word) {
        return Err(refuse("the name of a variable", &tokens[..1]));
    }
    let wanted = format!("a whole number for {}", quoted(word));
    let shown = if value.is_empty() { tokens } else { value };
    Ok((normal_name(word).into_owned(), constant(value, source).ok_or_else(|| refuse(&wanted, shown))?))
}

fn constant(tokens: &[Token], source: &Source) -> Option<Value> {
    let (last, sign) = tokens.split_last()?;
    let text = source.slice(last.span);
    match (sign, last.kind) {
        ([] | [Token { kind: Kind::Binary(BinaryOp::Add), .. }], Kind::Number) => Value::from_numeral(text),
        ([Token { kind: Kind::MINUS, .. }], Kind::Number) => Value::from_numeral(&format!("-{text}")),
        ([], Kind::Truth(truth)) => Some(Value::Truth(truth)),
        ([], _) if text == "T" || text == "F" => Some(Value::Truth(text == "T")),
        ([], _) if text.eq_ignore_ascii_case("und") => Some(Value::Und),
        _ => None,
    }
}

fn cover(tokens: &[Token]) -> Span {
    tokens.iter().map(|token| token.span).reduce(Span::join).unwrap_or_default()
}

/// Reads whole numbers separated by spaces, commas or lines, with or without square brackets around them.
pub fn parse_integers(text: &str) -> Result<Vec<Value>, String> {
    let text = Source::new("", text).text;
    let text = text.trim_matches(|end: char| end.is_whitespace() || end == '\u{1A}');
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let words = inside.split(|gap: char| gap.is_whitespace() || gap == ',').filter(|word| !word.is_empty());
    words
        .map(|word| {
            let unsigned = word.strip_prefix('+').filter(|digits| digits.starts_with(char::is_numeric));
            Value::from_typed_numeral(unsigned.unwrap_or(word))
                .ok_or_else(|| format!("expected a whole number, but found {}", quoted(word)))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bindings_are_read_in_every_spelling() {
        let expected = vec![("x1".to_owned(), Value::Small(2)), ("end".to_owned(), Value::Small(-3))];
        for text in ["x1=2, end=-3", "[x₁ ↦ 2, end ↦ −3]", "x1->2;end->-3,", "x1:=+2 end:=-03"] {
            assert_eq!(parse_bindings(text).as_ref(), Ok(&expected), "{text}");
        }
        let values: Vec<_> =
            parse_bindings("a=T, b=ff, c=und").unwrap().into_iter().map(|(_, value)| value).collect();
        assert_eq!(values, [Value::Truth(true), Value::Truth(false), Value::Und]);
        assert_eq!(parse_bindings("[]"), Ok(vec![]));
    }

    #[test]
    fn bad_bindings_are_named() {
        for (text, message) in [
            ("x", "expected a binding such as `x=2`, but found `x`"),
            ("x=", "expected a whole number for `x`, but found `x=`"),
            ("x=3.5", "expected a whole number for `x`, but found `3.5`"),
            ("x=2y", "expected a whole number for `x`, but found `2y`"),
            ("x=1,000", "expected a binding such as `x=2`, but found `000`"),
            ("x=1#2", "expected a binding such as `x=2`, but found `#2`"),
            ("if=1", "expected the name of a variable, but found `if`"),
        ] {
            assert_eq!(parse_bindings(text), Err(message.into()));
        }
    }

    #[test]
    fn input_is_separated_by_spaces_commas_or_lines() {
        assert_eq!(parse_integers("\u{FEFF}1, −2\r\n+3\u{A0}04"), Ok([1, -2, 3, 4].map(Value::Small).into()));
        assert_eq!(parse_integers("1 2.5"), Err("expected a whole number, but found `2.5`".into()));
    }
}
