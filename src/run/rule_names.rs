//! The names of rules as courses write them: `comp1`, `[comp¹_rs]`, `[ass_sos]`, `if_sos^tt`, `while^tt_ns`.

use crate::syntax::to_ascii;

/// They say which semantics a rule belongs to, and not which rule it is.
const SUFFIXES: [&str; 3] = ["sos", "rs", "ns"];
const JOINTS: &str = "-_^.{}[] ";

/// The places of the ids that a name means. An id's own letters win over another course's word for it.
pub fn meant<'a>(ids: impl Iterator<Item = &'a str>, typed: &str) -> Vec<usize> {
    let ids: Vec<String> = ids.map(letters).collect();
    let own = letters(typed);
    let unsuffixed = SUFFIXES.iter().find_map(|suffix| own.strip_suffix(suffix)).unwrap_or(&own);
    let places = |wanted: &str, spell: fn(&str) -> String| -> Vec<usize> {
        (0..ids.len()).filter(|at| !wanted.is_empty() && spell(&ids[*at]) == spell(wanted)).collect()
    };
    [places(&own, str::to_owned), places(unsuffixed, str::to_owned), places(unsuffixed, usual)]
        .into_iter()
        .find(|places| !places.is_empty())
        .unwrap_or_default()
}

/// Whether the name leaves open which of several rules this is, as `if` does for `if-tt` and `comp` for `comp2`.
pub fn is_family_of(typed: &str, id: &str) -> bool {
    let words = words(id);
    let stem = match words.split_last() {
        Some((_, stem @ [_, ..])) => stem.concat(),
        _ => words.concat().trim_end_matches(|it: char| it.is_ascii_digit()).into(),
    };
    !stem.is_empty() && usual(&stem) == usual(&letters(typed))
}

fn words(name: &str) -> Vec<String> {
    let name = to_ascii(name).to_lowercase();
    let words = name.split(|it| JOINTS.contains(it)).filter(|word| !word.is_empty());
    words
        .enumerate()
        .filter(|(at, word)| *at == 0 || !SUFFIXES.contains(word))
        .map(|it| it.1.into())
        .collect()
}

fn letters(name: &str) -> String {
    words(name).concat()
}

fn usual(letters: &str) -> String {
    match letters {
        "ass" | "asgn" | "assignment" => "assign".into(),
        other => other.replace("true", "tt").replace("false", "ff").replace("seq", "comp"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_as_courses_write_them() {
        let ids = ["assign", "comp1", "if-tt", "while-tt-ns", "op+", "op≥"];
        let typed =
            ["[ass_sos]", "[comp¹_rs]", "comp1sos", "if_sos^tt", "IfTrue", "while^tt_ns", "op >=", "comp3"];
        let found = typed.map(|typed| meant(ids.into_iter(), typed));
        assert_eq!(found, [&[0][..], &[1], &[1], &[2], &[2], &[3], &[5], &[]]);
    }

    #[test]
    fn a_rule_is_found_by_its_own_name_before_any_other_spelling() {
        let ids = ["assign", "ass", "if-tt", "If-True", "+", "*"];
        assert_eq!(["ass", "[if_true]", "*"].map(|typed| meant(ids.into_iter(), typed)), [[1], [3], [5]]);
    }

    #[test]
    fn a_stem_names_a_family() {
        assert!(
            is_family_of("if_sos", "if-tt")
                && is_family_of("seq", "comp2")
                && is_family_of("comp", "comp-skip")
        );
        assert!(!is_family_of("comp1", "comp2") && !is_family_of("i", "if-tt"));
    }
}
