//! Takes the comments out of an answer.

use super::notation::Notation;
use crate::syntax::{comment_length, scan_word};

/// Opens the comment that shows how far a loop's test has been evaluated, which is part of the term.
pub const NOW: &str = "/* now ";

pub struct Comment {
    pub line: usize,
    /// Without its marks.
    pub text: String,
    /// `//` starts a remark, and whatever else may start a rule's name.
    pub is_remark: bool,
}

/// Whether a `#` between these is the ≠ of `x # 0`.
fn is_unequal(before: &str, after: &str, notation: &Notation) -> bool {
    let after = after.trim_start_matches(' ');
    notation.is_in_terms("≠")
        && before.trim_end_matches(' ').ends_with(|it: char| it.is_ascii_alphanumeric() || it == ')')
        && (after.starts_with(|it: char| it.is_ascii_digit() || it == '(')
            || scan_word(after).is_some_and(|word| notation.terms.find_name(word).is_some()))
}

/// The text without them, line for line.
pub fn take_out(text: &str, notation: &Notation) -> (String, Vec<Comment>) {
    let (mut kept, mut comments, mut line, mut rest) = (String::new(), Vec::new(), 1, text);
    let (mut may_close, mut is_quoted) = (true, false);
    while let Some(first) = rest.chars().next() {
        is_quoted = first == '“' || is_quoted && !"”\n".contains(first);
        let is_block = rest.starts_with("/*") || rest.starts_with("(*");
        let is_token = || {
            let mark = if first == '#' { "#" } else { rest.get(..2).unwrap_or_default() };
            notation.is_in_terms(mark)
                || first == '#' && is_unequal(&kept, &rest[1..], notation)
                || first == '#' && !notation.is_built_in && !kept.ends_with('\n') && !kept.is_empty()
        };
        let is_tag = rest.starts_with("(*)") || rest.starts_with("(**)");
        let is_kept = is_quoted || is_tag || rest.starts_with(NOW) || is_block && !may_close;
        let comment = if is_kept { None } else { comment_length(rest) };
        may_close &= is_kept || !is_block || comment.is_some();
        let is_arrow = |length: usize| first == '-' && rest[..length].contains("-->");
        let (passed, after) = match comment.filter(|length| !is_arrow(*length) && !is_token()) {
            Some(length) => {
                let text = rest[..length].trim_start_matches(['/', '(', '*', '#', '-']);
                let text =
                    if is_block { text.trim_end_matches([')', '/']).trim_end_matches('*') } else { text };
                comments.push(Comment { line, text: text.trim().into(), is_remark: rest.starts_with("//") });
                kept.push(' ');
                kept.extend(rest[..length].matches('\n'));
                rest.split_at(length)
            }
            None => {
                kept.push(first);
                rest.split_at(first.len_utf8())
            }
        };
        line += passed.matches('\n').count();
        rest = after;
    }
    (kept, comments)
}
