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
