//! Gives a key one spelling, whatever the layout and the system.

use super::input::{KeyCode, KeyEvent};

/// Letters of other layouts, over the Latin keys in the same places: Russian, what Ukrainian and Belarusian
/// change in it, and Greek.
const PLACES: &[(&str, &str)] = &[
    ("йцукенгшщзхъфывапролджэячсмитьбю", "qwertyuiop[]asdfghjkl;'zxcvbnm,."),
    ("ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ", "QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>"),
    ("іІїЇўЎ", "sS]}oO"),
    ("ςερτυθιοπασδφγηξκλζχψωβνμ", "wertyuiopasdfghjklzxcvbnm"),
    ("ΕΡΤΥΘΙΟΠΑΣΔΦΓΗΞΚΛΖΧΨΩΒΝΜ", "ERTYUIOPASDFGHJKLZXCVBNM"),
];

/// While text is being typed a letter is itself. Otherwise it is the Latin key in its place.
pub fn normalise(key: KeyEvent, is_typing: bool) -> KeyEvent {
    let KeyCode::Char(letter) = key.code else { return key };
    // Windows reports AltGr as Ctrl and Alt together, and many layouts need it for brackets.
    let key = if key.has_control && key.has_alt { key.code.into() } else { key };
    let letter = match (key.has_control, is_typing) {
        // Windows applies the layout, Shift and Caps Lock even under Ctrl.
        (true, _) => latin(letter).to_ascii_lowercase(),
        (_, true) => letter,
        _ => latin(letter),
    };
    KeyEvent { code: KeyCode::Char(letter), ..key }
}

/// Why a normalised key does nothing, if its layout is the reason.
pub fn layout_problem(key: KeyEvent) -> Option<String> {
    let KeyCode::Char(letter) = key.code else { return None };
    let is_foreign = letter.is_alphabetic() && !letter.is_ascii();
    is_foreign.then(|| format!("{letter} is not a key here. Switch the keyboard to a Latin layout."))
}

fn latin(letter: char) -> char {
    let mut places = PLACES.iter().flat_map(|(theirs, ours)| theirs.chars().zip(ours.chars()));
    places.find(|(theirs, _)| *theirs == letter).map_or(letter, |(_, ours)| ours)
}
