//! Keeps what is only text in Markdown from meaning something to the reader of LaTeX.

const SIGNS: [char; 7] = ['$', '\\', '{', '}', '%', '&', '~'];
/// Unicode sets these aside for a program's own use.
const STAND_INS: [char; 7] =
    ['\u{fdd0}', '\u{fdd1}', '\u{fdd2}', '\u{fdd3}', '\u{fdd4}', '\u{fdd5}', '\u{fdd6}'];

fn swapped(sign: char, from: [char; 7], to: [char; 7]) -> char {
    from.iter().position(|it| *it == sign).map_or(sign, |at| to[at])
}

pub fn shielded(text: &str) -> String {
    text.chars().map(|it| swapped(it, SIGNS, STAND_INS)).collect()
}

pub fn bare(sign: char) -> char {
    swapped(sign, STAND_INS, SIGNS)
}

pub fn unshielded(text: &str) -> String {
    text.chars().map(bare).collect()
}
