//! `shown PATTERN as TEXT`: terms that print otherwise than their declaration has it.

use super::grammar::{Class, FormId, Kind, Sorts};
use super::notation::{ClauseText, File, words};
use super::read::{Expr, ExprKind, Reader};
use crate::syntax::term::{Item, Pattern, Shape, Showing, Span};
use crate::syntax::{Diagnostic, normal_name};

/// `None` with an error in the reader.
pub fn read(line: Span, file: &File, reader: &mut Reader) -> Option<(FormId, Showing)> {
    let refusal = |message: &str, span| {
        Diagnostic::error(message).at(span, "here").help("write it as in `inst:ε as inst`")
    };
    let Some(at) = file.at(line).rfind(" as ").map(|at| line.start + at as u32) else {
        reader.errors.push(refusal("this line shows no term", line));
        return None;
    };
    let head = ClauseText { head: Span { end: at, ..line }, ..ClauseText::default() };
    let term = reader.clauses(&head, Class::Term, Sorts::MAX).pop()?.head;
    let mut variables = Vec::new();
    let Some(Pattern::Form(form, patterns)) = pattern(&term, &mut variables) else {
        reader
            .errors
            .push(refusal("only a form of distinct metavariables and further forms can be shown", term.span));
        return None;
    };
    let text = words(&file.text, Span { start: at + " as ".len() as u32, ..line });
    let (mut items, mut places) = (Vec::new(), Vec::new());
    for word in text.map_err(|error| reader.errors.push(*error)).ok()? {
        let place = variables.iter().position(|name| !word.is_quoted && *name == normal_name(word.text));
        items.push(Item { token: place.is_none().then(|| word.text.to_owned()), is_spaced: word.is_spaced });
        places.extend(place);
    }
    let hides = (0..variables.len()).any(|variable| !places.contains(&variable));
    Some((form, Showing { patterns, shape: Shape::of(items), places, hides }))
}

fn pattern<'a>(expr: &'a Expr, variables: &mut Vec<&'a str>) -> Option<Pattern> {
    match &expr.kind {
        ExprKind::Variable(name, _) if !variables.contains(&&**name) => {
            variables.push(name);
            Some(Pattern::Any)
        }
        ExprKind::Form(form, Kind::Term) => {
            let parts = expr.parts.iter().map(|part| pattern(part, variables));
            Some(Pattern::Form(*form, parts.collect::<Option<_>>()?))
        }
        _ => None,
    }
}
