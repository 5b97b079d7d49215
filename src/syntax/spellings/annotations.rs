//! What stands in a program without being run: a header, labels and assertions.

use super::Edit;
use super::file::{CLOSE_BRACE, File, HORIZON, OPEN_BRACE, dropped};
use super::places::{could_join, leads_statement};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::{Bracket, Kind, scan_word};

/// `program P;` and `program P(x, y);`.
pub fn header(file: &File, at: usize) -> Option<Vec<Edit>> {
    let has_title = || scan_word(file.text(1)).is_some() && !matches!(file.kind(1), Kind::Binary(_));
    if at > 0 || !file.is_word(0, &["program"]) || !has_title() || file.token(1).starts_line {
        return None;
    }
    let mut end = 2;
    if file.kind(end) == Kind::OPEN && !file.token(end).starts_line {
        let is_listed = |at| matches!(file.kind(at), Kind::Name | Kind::Comma);
        end = (3..).find(|at| !is_listed(*at)).filter(|at| file.kind(*at) == Kind::CLOSE)? + 1;
    }
    if file.kind(end) == Kind::Semicolon || file.is_word(end, &["is"]) && !file.token(end).starts_line {
        end += 1;
    } else if !(file.token(end).starts_line || matches!(file.kind(end), Kind::Begin | OPEN_BRACE)) {
        return None;
    }
    (file.kind(end) != Kind::Finish).then(|| vec![dropped(0..end)])
}

/// `[x := a]^1` and `[x > 0]²`.
pub fn label(file: &File, at: usize) -> Option<Vec<Edit>> {
    let is_index = file.before(at).is_some_and(Kind::ends_operand)
        && !file.token(at).starts_line
        && !leads_statement(file.token(at - 1), file.source);
    if file.kind(at) != Kind::Open(Bracket::Square) || is_index {
        return None;
    }
    let is_square = |at| matches!(file.kind(at), Kind::Open(Bracket::Square) | Kind::Close(Bracket::Square));
    let close = (at + 1..at + HORIZON).find(|at| is_square(*at))?;
    let end = end_of_label(file, close + 1).filter(|_| close > at + 1 && file.text(close) == "]")?;
    let is_operand = matches!(file.before(at), Some(Kind::Not | Kind::Binary(_)))
        || matches!(file.kind(end), Kind::Binary(_));
    Some(match is_operand {
        true => vec![file.merged(at..at + 1, Kind::OPEN), file.merged(close..end, Kind::CLOSE)],
        false => vec![dropped(at..at + 1), dropped(close..end)],
    })
}

fn end_of_label(file: &File, at: usize) -> Option<usize> {
    let is_mark = |at| matches!(file.kind(at), Kind::Number | Kind::Name) && !file.token(at).starts_line;
    let is_raised = |at| file.kind(at) == Kind::Stray && "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(file.text(at));
    match file.text(at) {
        "^" if is_mark(at + 1) => Some(at + 2),
        "^" if file.kind(at + 1) == OPEN_BRACE && is_mark(at + 2) && file.kind(at + 3) == CLOSE_BRACE => {
            Some(at + 4)
        }
        _ if file.kind(at) == Kind::Number && file.is_glued(at) => Some(at + 1),
        _ => (at..).find(|at| !is_raised(*at)).filter(|end| *end > at),
    }
}

/// Braces that hold a condition.
struct Braces {
    end: usize,
    /// `{ x = a }`, which is also a group with one assignment, as some courses spell that.
    could_assign: bool,
}

fn braces(file: &File, at: usize) -> Option<Braces> {
    if file.kind(at) != OPEN_BRACE {
        return None;
    }
    let depth = 1 + usize::from(file.kind(at + 1) == OPEN_BRACE && file.is_glued(at + 1));
    let titled =
        file.is_word(at + depth, &["inv", "invariant"]) && file.kind(at + depth + 1).starts_operand();
    let start = at + depth + usize::from(titled);
    // As in `forall n, …` and `Y = fact X`.
    let may_apply = file.has_assign_sign && (depth == 2 || file.is_word(start, &["forall", "exists"]));
    let is_in_formula = |at: usize| match file.kind(at) {
        Kind::Name | Kind::Number | Kind::Truth(_) => {
            at == start || !file.kind(at - 1).ends_operand() || may_apply && !file.token(at).starts_line
        }
        Kind::Binary(_) | Kind::Not | Kind::OPEN | Kind::CLOSE | Kind::Comma | Kind::Colon | Kind::Dot => {
            true
        }
        kind => matches!(kind, Kind::MapsTo | Kind::StepsTo | Kind::Stray),
    };
    let close = (start..).find(|at| !is_in_formula(*at))?;
    let is_test = |at: &usize| match file.kind(*at) {
        Kind::Binary(op) => op.is_comparison(),
        kind => matches!(kind, Kind::Truth(_)),
    };
    let is_logical = |at| matches!(file.kind(at), Kind::Binary(op) if op.is_logical());
    let is_closed = (close..close + depth).all(|at| file.kind(at) == CLOSE_BRACE);
    let is_statement =
        file.is_word(start, &["assert", "assume"]) && !matches!(file.kind(start + 1), Kind::Binary(_));
    let assigns = |at| file.kind(at) == Kind::Name && file.text(at + 1) == "=";
    let joins_assignments =
        |at| !file.has_assign_sign && could_join(file.token(at), file.source) && assigns(at + 1);
    let could_assign =
        depth == 1 && assigns(start) && (start..close).all(|at| !is_logical(at) || joins_assignments(at));
    (is_closed && !is_statement && (start..close).any(|at| is_test(&at)))
        .then_some(Braces { end: close + depth, could_assign })
}

fn has_clear_assertion(file: &File) -> bool {
    let is_clear = |at| braces(file, at).is_some_and(|it| !it.could_assign);
    *file.known.has_clear_assertion.get_or_init(|| (0..file.tokens.len()).any(is_clear))
}

/// `{ x ≥ 0 }`, `{{ x = 0 }}` and `inv { x ≥ 0 }`, with the arrow that may lead from one to the next.
pub fn assertion(file: &File, at: usize) -> Option<Vec<Edit>> {
    let is_title = file.is_word(at, &["inv", "invariant"])
        && file.before(at).is_some_and(|it| it.ends_operand() || matches!(it, Kind::Do | Kind::Semicolon))
        && !file.binds(file.text(at));
    let Braces { mut end, could_assign } = braces(file, at + usize::from(is_title))?;
    let could_assign = could_assign && !is_title;
    let is_body = matches!(file.before(at), Some(Kind::Do | Kind::Then | Kind::Else));
    if could_assign && (!file.has_assign_sign || is_body && !has_clear_assertion(file)) {
        return None;
    }
    let arrow = match file.kind(end) {
        Kind::MapsTo | Kind::StepsTo => 1 + usize::from(file.text(end + 1) == ">"),
        _ => 0,
    };
    // No statement comes before this `;`.
    let is_first =
        file.before(at).is_none_or(|it| matches!(it, Kind::Do | Kind::Then | Kind::Else | Kind::Begin));
    if arrow > 0 && file.kind(end + arrow) == OPEN_BRACE {
        end += arrow;
    } else if is_first && !is_body && file.kind(end) == Kind::Semicolon {
        end += 1;
    }
    (at > 0 || file.kind(end) != Kind::Finish).then(|| vec![dropped(at..end)])
}

/// Warns of `{ x = 1 }` between statements, in a file that assigns with `=` and whose other braces hold assertions.
fn doubtful_assignment(file: &File) -> Option<Diagnostic> {
    let stands_alone = |at: usize| match file.before(at) {
        None | Some(Kind::Semicolon | Kind::Begin) => true,
        before => matches!(before, Some(Kind::Name | Kind::Number)) && file.token(at).starts_line,
    };
    let (at, found) = (0..file.tokens.len())
        .filter_map(|at| Some((at, braces(file, at)?)))
        .find(|(at, found)| found.could_assign && stands_alone(*at))?;
    has_clear_assertion(file).then(|| {
        Diagnostic::warning("these braces are read as an assignment, since the file assigns with `=`")
            .at(file.token(at).span.join(file.token(found.end - 1).span), "this is run")
            .help("for an assertion, write `{{ … }}`; for an assignment, end it with `;`")
    })
}

/// Warns of `{ x = 1 }` in a file whose other braces hold statements.
pub fn doubtful_assertion(file: &File) -> Option<Diagnostic> {
    if !file.has_assign_sign {
        return doubtful_assignment(file);
    }
    let mut all = 0..file.tokens.len();
    let at = all.clone().find(|at| {
        braces(file, *at).is_some_and(|it| it.could_assign)
            && assertion(file, *at).is_some()
            && !(*at > 0 && file.is_word(at - 1, &["inv", "invariant"]))
            && !(file.before(*at) == Some(OPEN_BRACE) && file.is_glued(*at))
    })?;
    let span = file.token(at).span.join(file.token(braces(file, at)?.end - 1).span);
    all.any(|at| file.kind(at) == OPEN_BRACE && braces(file, at).is_none()).then(|| {
        Diagnostic::warning("these braces are read as an assertion, which is not run")
            .at(span, "this is ignored")
            .help("to assign, write `:=`; to show that it is an assertion, write `{{ … }}`")
    })
}
