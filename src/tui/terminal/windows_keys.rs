//! Turns what the Windows console reports into what a terminal would: presses and pastes.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

/// Fingers do not press this many keys at once.
const SHORTEST_PASTE: usize = 4;

#[derive(Default)]
pub struct WindowsKeys {
    held: Vec<char>,
}

impl WindowsKeys {
    /// A burst is the events that came with no pause between them.
    pub fn translate(&mut self, burst: Vec<Event>, is_typing: bool) -> Vec<Event> {
        let (mut events, mut text, mut is_all_text) = (Vec::new(), String::new(), true);
        for event in burst {
            match event {
                Event::Key(key) if key.kind == KeyEventKind::Release => {
                    let letter = self.alt_code(key);
                    text.extend(letter);
                    // A key held since before the debugger opened looks the same, and must not act.
                    let typed = letter.filter(|_| is_typing);
                    events.extend(typed.map(|letter| Event::Key(KeyCode::Char(letter).into())));
                }
                Event::Key(key) => {
                    self.held.extend(key.code.as_char().filter(|letter| !self.held.contains(letter)));
                    text.extend(text_of(key));
                    is_all_text &= text_of(key).is_some();
                    events.push(event);
                }
                _ => events.push(event),
            }
        }
        let is_one_held_key = text.chars().all(|letter| text.starts_with(letter));
        if is_all_text && !is_one_held_key && text.chars().count() >= SHORTEST_PASTE {
            events.retain(|event| !event.is_key());
            events.insert(0, Event::Paste(text));
        }
        events
    }

    /// An Alt code comes as the release of a character that was never pressed.
    fn alt_code(&mut self, release: KeyEvent) -> Option<char> {
        let letter = release.code.as_char()?;
        if self.held.is_empty() {
            return Some(letter);
        }
        // If Shift goes up first, a key is released as another character than it was pressed as.
        self.held.remove(self.held.iter().position(|held| *held == letter).unwrap_or(0));
        None
    }
}

fn text_of(key: KeyEvent) -> Option<char> {
    let is_chord = key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT);
    match key.code {
        KeyCode::Char(letter) if !is_chord => Some(letter),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chord(letter: char, modifiers: KeyModifiers) -> Event {
        Event::Key(KeyEvent::new(KeyCode::Char(letter), modifiers))
    }

    fn down(letter: char) -> Event {
        chord(letter, KeyModifiers::NONE)
    }

    fn up(letter: char) -> Event {
        Event::Key(KeyEvent::new_with_kind(KeyCode::Char(letter), KeyModifiers::NONE, KeyEventKind::Release))
    }

    fn strokes(text: &str) -> Vec<Event> {
        text.chars().flat_map(|letter| [down(letter), up(letter)]).collect()
    }

    #[test]
    fn an_alt_code_types_and_no_other_release_does() {
        let mut keys = WindowsKeys::default();
        let mut one_by_one = |events: &[Event], is_typing| -> Vec<Event> {
            events.iter().flat_map(|event| keys.translate(vec![event.clone()], is_typing)).collect()
        };
        assert_eq!(one_by_one(&[up('e')], false), []);
        assert_eq!(one_by_one(&[down(':'), up(';'), up('¬')], true), [down(':'), down('¬')]);
        let rolled = [down('a'), down('b'), down('b'), up('a'), up('b'), up('~')];
        assert_eq!(one_by_one(&rolled, true), [down('a'), down('b'), down('b'), down('~')]);
    }

    #[test]
    fn a_burst_of_text_is_a_paste() {
        let burst =
            [strokes("q "), vec![up('≤')], strokes(" 2"), vec![Event::Key(KeyCode::Enter.into())]].concat();
        for is_typing in [false, true] {
            assert_eq!(
                WindowsKeys::default().translate(burst.clone(), is_typing),
                [Event::Paste("q ≤ 2\n".into())]
            );
        }
    }

    #[test]
    fn a_held_key_a_few_keys_and_a_chord_are_no_paste() {
        let interrupted = vec![down('a'), down('b'), down('d'), down('e'), chord('c', KeyModifiers::CONTROL)];
        for burst in [vec![down('l'); 9], vec![down('5'), down('l')], interrupted] {
            assert_eq!(WindowsKeys::default().translate(burst.clone(), false), burst);
        }
    }
}
