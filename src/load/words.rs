//! Splits the options in a comment as a shell would, except that a prime is part of a name.

/// `None` if a quotation mark is not closed.
pub fn split_words(line: &str) -> Option<Vec<String>> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let (mut rest, mut follows_a_name) = (line, false);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_prime = first == '\'' && follows_a_name;
        let (piece, next) = match first {
            '#' if word.is_none() => break,
            '\'' if !is_prime => closing_quote(after).map(|end| (&after[..end], &after[end + 1..]))?,
            '"' => after.split_once('"')?,
            '\\' => after.split_at(after.chars().next()?.len_utf8()),
            _ => (&rest[..first.len_utf8()], after),
        };
        if first.is_whitespace() {
            words.extend(word.take());
        } else {
            word.get_or_insert_default().push_str(piece);
        }
        follows_a_name = is_prime || first.is_alphanumeric() || unicode_ident::is_xid_continue(first);
        rest = next;
    }
    Some(words.into_iter().chain(word).collect())
}

/// In `'x'=1, y=2'` the middle mark is a prime: a value is given after it, and a later mark ends the word.
fn closing_quote(text: &str) -> Option<usize> {
    let is_prime = |at: &usize| {
        let after = text[*at..].trim_start_matches('\'').trim_start();
        ["=", ":=", "≔", "←", "↦", "→", "->", "|->"].iter().any(|sign| after.starts_with(sign))
    };
    let ends_word = |at: &usize| text[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let mut marks = text.match_indices('\'').map(|(at, _)| at);
    marks.find(|at| !is_prime(at)).filter(ends_word).or_else(|| text.find('\''))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_stay_in_names() {
        for (line, words) in [
            ("x=1, x'=2, x''=3, y'=4", &["x=1,", "x'=2,", "x''=3,", "y'=4"][..]),
            ("ч'=1 x₁'=2", &["ч'=1", "x₁'=2"]),
            ("--set='x'=1, y''=2' --input '1 2'", &["--set=x'=1, y''=2", "--input", "1 2"]),
            ("'[x' ↦ 1]'", &["[x' ↦ 1]"]),
        ] {
            assert_eq!(split_words(line).unwrap(), words);
        }
    }

    #[test]
    fn all_else_is_split_as_by_a_shell() {
        for line in [
            r#"--set "x'=1, y=2" --input '' # it's a note"#,
            r"x\'=1 'y'\''=2' z\'\'=3",
            "--set 'x'=2 --input '1 2'",
            "'x=1','y=2' x='3'",
            "--set 'x=1",
        ] {
            assert_eq!(split_words(line), shlex::split(line), "{line}");
        }
    }
}
