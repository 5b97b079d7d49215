//! Other layouts, chords and pastes.

use super::Driver;
use crate::load::Options;
use crate::syntax::Look;
use crate::tui::action::Request;
use crate::tui::app::App;
use crate::tui::input::{Event, KeyCode, KeyEvent};

fn chord(letter: char, has_alt: bool) -> Event {
    Event::Key(KeyEvent { code: KeyCode::Char(letter), has_control: true, has_alt })
}

fn down(letter: char) -> Event {
    Event::Key(KeyCode::Char(letter).into())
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
        assert_eq!(Driver::example("double").app.handle(chord(letter, false)), Request::Quit);
    }
}

#[test]
fn alt_gr_types_with_shift_too() {
    let mut driver = Driver::example("double").keys(":");
    driver.send(chord('ż', true));
    driver.send(chord('Ż', true));
    driver.shows(":żŻ");
}

#[test]
fn a_paste_with_nowhere_to_go_says_so() {
    let mut driver = Driver::example("double");
    driver.send(Event::Paste("llq".into()));
    driver.shows("step 0").shows("Press : before you paste");
}
