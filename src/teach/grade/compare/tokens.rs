//! Texts compared sign by sign, whatever their spacing and whether or not they are in ASCII.

use crate::syntax::to_ascii;

pub const DOTS: &str = "...";

/// The words and other signs of a text, in ASCII.
pub fn of(text: &str) -> Vec<String> {
    let ascii = to_ascii(&text.replace('⋯', "…")).replace("|->", "->");
    let is_letter = |it: char| it.is_ascii_alphanumeric() || "_'".contains(it);
    let (mut tokens, mut rest) = (Vec::new(), ascii.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '.' if rest.starts_with(DOTS) => DOTS.len(),
            '\\' if rest.starts_with("\\u{") => rest.find('}').map_or(1, |end| end + 1),
            _ if is_letter(first) => rest.find(|it| !is_letter(it)).unwrap_or(rest.len()),
            _ => 1,
        };
        tokens.push(rest[..length].to_owned());
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The same without the brackets that only group.
pub fn ungrouped(text: &str) -> Vec<String> {
    of(text).into_iter().filter(|token| !["(", ")", "{", "}"].contains(&token.as_str())).collect()
}

/// Where the part first stands in the whole.
pub fn find(whole: &[String], part: &[String]) -> Option<usize> {
    if part.is_empty() { Some(0) } else { whole.windows(part.len()).position(|window| window == part) }
}

/// What each `…` of the pattern stands for, if the rest of it fits.
pub fn left_out<'a>(pattern: &[String], mut whole: &'a [String]) -> Option<Vec<&'a [String]>> {
    let pieces: Vec<_> = pattern.split(|token| token == DOTS).collect();
    let [first, middle @ .., last] = &pieces[..] else { return (pattern == whole).then(Vec::new) };
    whole = whole.strip_prefix(*first)?.strip_suffix(*last)?;
    let mut gaps = Vec::new();
    for piece in middle {
        let at = find(whole, piece)?;
        gaps.push(&whole[..at]);
        whole = &whole[at + piece.len()..];
    }
    gaps.push(whole);
    Some(gaps)
}

/// Whether they are the same but for the brackets that an abbreviation, between [`OPEN`] and [`CLOSE`], may stand in.
pub fn same_but_around_names(written: &[String], right: &[String]) -> bool {
    // Each way on is a place in either text, and which of the open abbreviations have taken a bracket.
    let mut ways = vec![(0, 0, Vec::new())];
    let mut work = 64 * (written.len() + 1);
    while let Some((mut mine, mut theirs, mut closers)) = ways.pop() {
        while let Some(token) = written.get(mine).filter(|_| work > 0) {
            (mine, work) = (mine + 1, work - 1);
            let next = right.get(theirs).map(String::as_str);
            let wanted = match token.as_str() {
                OPEN => {
                    if let Some(closer) = [("(", ")"), ("{", "}")].iter().find(|it| Some(it.0) == next) {
                        ways.push((mine, theirs + 1, [&closers[..], &[Some(closer.1)]].concat()));
                    }
                    closers.push(None);
                    None
                }
                CLOSE => closers.pop().flatten(),
                token => Some(token),
            };
            if wanted.is_some() && wanted != next {
                theirs = usize::MAX;
                break;
            }
            theirs += usize::from(wanted.is_some());
        }
        if (mine, theirs) == (written.len(), right.len()) {
            return true;
        }
    }
    false
}

/// Whether an abbreviation that holds a `;` stands before another, where it would need brackets.
pub fn may_regroup(written: &[String]) -> bool {
    let mut holds_sequence = Vec::new();
    for (at, token) in written.iter().enumerate() {
        match token.as_str() {
            OPEN | "(" | "{" | "begin" => holds_sequence.push(false),
            ";" => holds_sequence.last_mut().into_iter().for_each(|it| *it = true),
            ")" | "}" | "end" => _ = holds_sequence.pop(),
            CLOSE
                if holds_sequence.pop() == Some(true) && written.get(at + 1).is_some_and(|it| it == ";") =>
            {
                return true;
            }
            _ => {}
        }
    }
    false
}

/// Control characters, which no answer holds once it is decoded.
pub const OPEN: &str = "\u{2}";
pub const CLOSE: &str = "\u{3}";
