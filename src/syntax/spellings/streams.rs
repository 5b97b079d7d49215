//! Input and output.

use super::Edit;
use super::file::{File, dropped};
use crate::syntax::lex::{Kind, quoted_text};

/// How many tokens a word takes up, with the empty brackets that may follow it.
fn with_brackets(file: &File, at: usize) -> usize {
    if (file.kind(at + 1), file.kind(at + 2)) == (Kind::OPEN, Kind::CLOSE) { 3 } else { 1 }
}

/// Whether one of these words stands here as a statement's first, and is no variable or procedure.
fn leads(file: &File, at: usize, words: &[&str]) -> bool {
    file.kind(at) == Kind::Name
        && file.is_word(at, words)
        && file.starts_statement(at)
        && !(at > 0 && file.is_word(at - 1, &["call", "proc", "procedure"]))
}

/// The end of the statement that is one of these words alone.
fn alone(file: &File, at: usize, words: &[&str]) -> Option<usize> {
    let end = at + with_brackets(file, at);
    let is_alone = || end > at + 1 || file.token(end).starts_line || !has_operand(file, at);
    (leads(file, at, words) && !file.binds(file.text(at)) && file.ends_statement(end) && is_alone())
        .then_some(end)
}

fn has_operand(file: &File, at: usize) -> bool {
    let next = file.token(at + 1);
    let is_free = || !file.binds(file.text(at));
    !next.starts_line
        && !file.follows_statement(at + 1)
        && match next.kind {
            Kind::OPEN => is_free(),
            Kind::MINUS => is_free() && !file.is_expression(),
            kind => kind.starts_operand() || kind == Kind::String,
        }
}

/// `output a`. Every value is written on a line of its own, so a bare `writeln` has nothing to do.
pub fn output(file: &File, at: usize) -> Option<Vec<Edit>> {
    if let Some(end) = alone(file, at, &["writeln", "println"]) {
        return Some(vec![file.merged(at..end, Kind::Skip)]);
    }
    (leads(file, at, &["output", "writeln", "println"]) && has_operand(file, at))
        .then(|| vec![file.merged(at..at + 1, Kind::Write)])
}

pub fn whole_state(file: &File, at: usize) -> Option<Vec<Edit>> {
    // A name alone is no statement, so this is how the state's `print` reads back even beside such a variable.
    let is_statement = leads(file, at, &["print_state"])
        && matches!(file.before(at), Some(Kind::Semicolon | Kind::Do | Kind::Then | Kind::Else))
        && matches!(file.kind(at + 1), Kind::Semicolon | Kind::Else | Kind::Finish);
    let end = alone(file, at, &["print_state"]).or(is_statement.then_some(at + 1))?;
    Some(vec![file.merged(at..end, Kind::WriteState)])
}

pub fn bare_print(file: &File, at: usize) -> Option<Vec<Edit>> {
    if file.kind(at) != Kind::Write || !file.is_word(at, &["print"]) {
        return None;
    }
    let first = (at + 1..).find(|next| file.kind(*next) != Kind::OPEN)?;
    let takes_operand = match file.kind(first) {
        Kind::Name if file.follows_statement(first) => false,
        Kind::Name => file.kind(first + 1) != Kind::Assign || !file.token(at + 1).starts_line,
        Kind::Stray if file.joins_statements(first) => false,
        Kind::String | Kind::Decimal | Kind::Stray | Kind::Assign | Kind::Comma => true,
        Kind::CLOSE => first > at + 1,
        kind => kind.starts_operand() || matches!(kind, Kind::Binary(op) if !op.is_logical()),
    };
    (!takes_operand).then(|| vec![file.merged(at..at + 1, Kind::WriteState)])
}

/// Texts, and lists: `print "sum", s` and `print("sum", s)`.
pub fn items(file: &File, at: usize) -> Option<Vec<Edit>> {
    if file.kind(at) != Kind::Write {
        return None;
    }
    let in_brackets = (file.kind(at + 1) == Kind::OPEN).then(|| list(file, at + 2));
    if let Some((edits, end)) =
        in_brackets.filter(|(edits, end)| !edits.is_empty() && file.kind(*end) == Kind::CLOSE)
    {
        let edits = [dropped(at + 1..at + 2)].into_iter().chain(edits).chain([dropped(end..end + 1)]);
        return file.ends_statement(end + 1).then(|| edits.collect());
    }
    Some(list(file, at + 1).0)
}

/// The edits for the items that start here, and where they end.
fn list(file: &File, mut at: usize) -> (Vec<Edit>, usize) {
    let mut edits = Vec::new();
    loop {
        let end = file.end_of_expression(at, |_| true);
        let is_whole = end == at + 1 || !matches!(file.kind(at + 1), Kind::Binary(op) if !op.is_logical());
        if file.kind(at) == Kind::String && is_whole && quoted_text(file.text(at)).is_some() {
            edits.push(file.merged(at..at + 1, Kind::Text));
        }
        let next = file.kind(end + 1);
        let has_more = next.starts_operand() || matches!(next, Kind::String | Kind::Binary(_));
        if end == at || file.kind(end) != Kind::Comma || !has_more {
            return (edits, end);
        }
        edits.push(file.merged(end..end + 1, Kind::Also));
        at = end + 1;
    }
}

/// `x := read`, `x := input` and `input x`.
pub fn input(file: &File, at: usize) -> Option<Vec<Edit>> {
    let is_keyword = file.kind(at) == Kind::Read && file.kind(at + 1) != Kind::OPEN;
    if !(is_keyword || file.kind(at) == Kind::Name && file.is_word(at, &["input"]) && input_is_free(file)) {
        return None;
    }
    let mut edit = file.merged(at..at + 1, Kind::Read);
    if is_whole_value(file, at) && with_brackets(file, at) == 1 {
        edit.tokens.extend([Kind::OPEN, Kind::CLOSE].map(|kind| file.implied_after(at, kind)));
    } else if is_keyword {
        return None;
    }
    Some(vec![edit])
}

fn is_whole_value(file: &File, at: usize) -> bool {
    let end = at + with_brackets(file, at);
    let has_operand = file.kind(end) == Kind::Name && !file.token(end).starts_line;
    file.before(at) == Some(Kind::Assign)
        && file.ends_statement(end)
        && (!has_operand || file.follows_statement(end))
}

/// Whether nothing binds `input`, and it stands nowhere but where it could ask for a value.
pub fn input_is_free(file: &File) -> bool {
    *file.known.input_is_free.get_or_init(|| {
        let mut uses = (0..file.tokens.len()).filter(|at| file.is_word(*at, &["input"]));
        uses.all(|at| {
            let takes_a_name = matches!(file.kind(at + 1), Kind::Name | Kind::OPEN) && has_operand(file, at);
            !file.binds(file.text(at))
                && (is_whole_value(file, at) || leads(file, at, &["input"]) && takes_a_name)
        })
    })
}
