//! Other layouts, and what the Windows console sends.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::Driver;
use crate::load::Options;
use crate::syntax::Look;
use crate::tui::action::Request;
use crate::tui::app::App;
use crate::tui::windows_keys::WindowsKeys;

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
fn russian_and_greek_letters_are_the_keys_in_their_places() {
    for (theirs, ours) in
        [("дддр", "lllh"), ("П", "G"), ("ъъх", "]]["), ("тЖ", "n:"), ("λλη", "llh"), ("Γ", "G")]
    {
        assert_eq!(
            Driver::example("double").keys(theirs).screen(),
            Driver::example("double").keys(ours).screen()
        );
    }
    assert_eq!(Driver::example("double").app.handle(down('й')), Request::Quit);
}

#[test]
fn typed_text_keeps_its_letters() {
    Driver::program("ч := 41").keys("дЖprint ч + 1").shows(":print ч + 1").keys("\n").shows("42");
}

#[test]
fn keys_that_wait_for_a_motion_are_read_when_their_turn_comes() {
    let mut driver = Driver::program("ч := 0; while ч < 1000000 do ч := ч + 1");
    "ПрЖprint ч".chars().for_each(|letter| _ = driver.app.handle(down(letter)));
    assert!(driver.app.is_busy());
    driver.screen();
    while let Some(event) = driver.app.typed_ahead() {
        driver.send(event);
    }
    driver.shows("step 3000003 of").shows(":print ч");
}

#[test]
fn another_layout_is_told_why_nothing_happens() {
    Driver::example("double").keys("ך").shows("Switch the keyboard to a Latin layout").shows("step 0");
    let app = App::new(None, Options::default(), Look { color: true, ascii: false });
    Driver { app, size: (80, 24) }.keys("ך").shows("Latin layout").keys("д").shows("step 0");
}

#[test]
fn ctrl_c_quits_in_any_case_and_layout() {
    for letter in ['c', 'C', 'с', 'С', 'ψ'] {
        for modifiers in [KeyModifiers::CONTROL, KeyModifiers::CONTROL | KeyModifiers::SHIFT] {
            assert_eq!(Driver::example("double").app.handle(chord(letter, modifiers)), Request::Quit);
        }
    }
}

#[test]
fn alt_gr_types_with_shift_too() {
    let mut driver = Driver::example("double").keys(":");
    driver.send(chord('ż', KeyModifiers::CONTROL | KeyModifiers::ALT));
    driver.send(chord('Ż', KeyModifiers::CONTROL | KeyModifiers::ALT | KeyModifiers::SHIFT));
    driver.shows(":żŻ");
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

#[test]
fn a_paste_with_nowhere_to_go_says_so() {
    let mut driver = Driver::example("double");
    driver.send(Event::Paste("llq".into()));
    driver.shows("step 0").shows("Press : before you paste");
}
