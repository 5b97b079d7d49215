//! Gives a key one spelling, whatever the layout and the system.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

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
    // Windows reports AltGr as Ctrl and Alt together, and the line editor drops that with Shift.
    let is_alt_gr = key.modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT);
    let modifiers = if is_alt_gr { KeyModifiers::NONE } else { key.modifiers };
    if modifiers.contains(KeyModifiers::CONTROL) {
        // Windows applies the layout, Shift and Caps Lock even under Ctrl.
        return KeyEvent::new(KeyCode::Char(latin(letter).to_ascii_lowercase()), KeyModifiers::CONTROL);
    }
    KeyEvent { code: KeyCode::Char(if is_typing { letter } else { latin(letter) }), modifiers, ..key }
}

/// Why a normalised key does nothing, if its layout is the reason.
pub fn layout_problem(key: KeyEvent) -> Option<String> {
    let letter = key.code.as_char().filter(|letter| letter.is_alphabetic() && !letter.is_ascii())?;
    Some(format!("{letter} is not a key here. Switch the keyboard to a Latin layout."))
}

fn latin(letter: char) -> char {
    let mut places = PLACES.iter().flat_map(|(theirs, ours)| theirs.chars().zip(ours.chars()));
    places.find(|(theirs, _)| *theirs == letter).map_or(letter, |(_, ours)| ours)
}
