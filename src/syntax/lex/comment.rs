//! Comments in every style, and the options that they may carry.

use super::lex;
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::language::Language;
use crate::syntax::source::Source;
use crate::syntax::spellings::comments::Comments;
use crate::syntax::term::Span;

const OPTIONS_MARK: &str = "whilst:";

pub struct Comment {
    pub length: usize,
    /// The closer that never came.
    pub awaits: Option<&'static str>,
}

/// The comment that `text` starts with.
pub fn scan(text: &str, language: Language, further: Comments) -> Option<Comment> {
    let block = |length: Option<usize>, closer| Comment {
        length: length.unwrap_or(text.len()),
        awaits: length.is_none().then_some(closer),
    };
    if let Some(inside) = text.strip_prefix("/*") {
        Some(block(inside.find("*/").map(|end| end + 4), "*/"))
    } else if text.starts_with("(*") {
        Some(block(nested_length(text.as_bytes()), "*)"))
    } else if further.braces && text.starts_with('{') {
        Some(block(text.find('}').map(|end| end + 1), "}"))
    } else if text.starts_with("//")
        || further.per_cent && text.starts_with('%')
        || text.starts_with('#')
        || starts_with_dashes(text, language)
    {
        Some(Comment { length: text.find('\n').unwrap_or(text.len()), awaits: None })
    } else {
        None
    }
}

/// `y--2` is a subtraction, but `-- note` and a rule of dashes are comments.
fn starts_with_dashes(text: &str, language: Language) -> bool {
    const LONGEST_RULE: usize = 200;
    let Some(after) = text.strip_prefix("--") else { return false };
    language == Language::L
        || after.starts_with(OPTIONS_MARK)
        || after
            .chars()
            .take(LONGEST_RULE)
            .find(|next| *next != '-')
            .map_or(after.len() < LONGEST_RULE, char::is_whitespace)
}

fn nested_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"(*" => (at, depth) = (at + 2, depth + 1),
            b"*)" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

pub fn unclosed(opener: Span, closer: &str) -> Diagnostic {
    Diagnostic::error("this comment is never closed")
        .at(opener, "it starts here and takes in the rest of the file")
        .help(format!("end it with `{closer}`"))
}

/// The text after `whilst:`, wherever that begins a comment or a line of one, with every space made plain.
pub fn comment_options(source: &Source) -> Vec<(Span, String)> {
    let mut options = Vec::new();
    if !source.text.contains(OPTIONS_MARK) {
        return options;
    }
    for comment in lex(source, Language::While).comments {
        let text = source.slice(comment);
        let closer =
            [("/*", "*/"), ("(*", "*)"), ("{", "}")].into_iter().find(|(opener, _)| text.starts_with(opener));
        let text = closer.and_then(|(_, closer)| text.strip_suffix(closer)).unwrap_or(text);
        let mut line_start = comment.start as usize;
        for line in text.split('\n') {
            let words =
                line.trim_start_matches(|mark: char| mark.is_whitespace() || "/*(#-%{".contains(mark));
            if let Some(rest) = words.strip_prefix(OPTIONS_MARK).map(str::trim_start) {
                let (start, rest) = (line_start + line.len() - rest.len(), rest.trim_end());
                options.push((Span::new(start..start + rest.len()), rest.replace(char::is_whitespace, " ")));
            }
            line_start += line.len() + 1;
        }
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_found_in_every_style_of_comment() {
        let text = "// whilst: a\n#whilst:b \nskip -- whilst: c\n/* note\n * whilst: d */ (* whilst: e *)\n--whilst: f\n\
                    // run it with whilst: no";
        let source = Source::new("", text);
        let options = comment_options(&source);
        assert!(options.iter().all(|(span, text)| source.slice(*span) == text));
        assert_eq!(options.into_iter().map(|(_, text)| text).collect::<String>(), "abcdef");
    }
}
