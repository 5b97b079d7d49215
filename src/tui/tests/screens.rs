//! What the panes show.

use insta::assert_snapshot;

use super::Driver;
use crate::load::{EXAMPLES, Options, Origin};
use crate::syntax::Look;
use crate::tui::app::App;

#[test]
fn the_panes() {
    assert_snapshot!("third_step", Driver::example("double").keys("llllllhhh").screen());
    assert_snapshot!("large", Driver::example("factorial").sized(140, 40).keys("3l").screen());
    assert_snapshot!("smallest", Driver::example("factorial").sized(40, 12).keys("l").screen());
    assert_snapshot!("finished", Driver::example("swap").keys("G").screen());
    assert_snapshot!("stuck", Driver::program("x := 0; y := 7 / x").keys("G").screen());
    assert_snapshot!("loops", Driver::example("loops").keys("G").screen());
    assert_snapshot!("fine", Driver::example("double").keys("fll").screen());
}

#[test]
fn the_picker_opens_an_example() {
    let app = App::new(None, Options::default(), Look { color: true, ascii: false });
    Driver { app, size: (80, 24) }
        .shows("pick an example")
        .keys("j\n")
        .shows(EXAMPLES[1].file)
        .shows("step 0");
}

#[test]
fn every_example_is_drawn_at_any_size_and_in_ascii() {
    for example in EXAMPLES {
        for size in [(0, 0), (39, 30), (40, 12), (71, 20), (80, 24), (200, 13)] {
            let mut driver = Driver::open(Origin::Example(example), true).sized(size.0, size.1);
            for key in "l3l\tm\tm\t\tG?".chars() {
                driver = driver.keys(&key.to_string());
                let screen = driver.screen();
                assert!(screen.is_ascii() && !screen.contains("\\u{"), "{}:\n{screen}", example.name);
            }
        }
    }
    Driver::example("swap").sized(39, 12).shows("too small");
}

#[test]
fn control_characters_never_reach_the_screen() {
    let origin = Origin::Text { name: "a\x1b[2Jb".into(), text: "x := 1 // \x1b]0;title\x07\n".into() };
    assert!(!Driver::open(origin, false).screen().contains(['\x1b', '\x07']));
}

#[test]
fn each_language_shows_its_own_kind_of_state() {
    assert_snapshot!("streams", Driver::example("sum").keys("14l").screen());
    assert_snapshot!("lets", Driver::example("fact").keys("12l").screen());
    assert_snapshot!("return", Driver::example("return").keys("9l").screen());
    assert_snapshot!("store", Driver::example("static").sized(120, 30).keys("5lv").screen());
    assert_snapshot!("scopes", Driver::example("shadow").keys("6l").screen());
    Driver::example("shadow")
        .keys("6lv\tm")
        .shows("(-2:1, -1:value, 0:x, 1:variable) ↦ 2")
        .shows("(0:current-scope) ↦ 1");
    Driver::example("sum").keys("Gv").shows("i = []").shows("o = [13]");
}

#[test]
fn a_name_for_part_of_a_line_is_spelled_out() {
    Driver::program("(total := 1; other := total); third := 3").shows("S₃ is other := total");
}

#[test]
fn a_step_that_ends_one_let_and_reaches_another_shows_both() {
    Driver::example("dynamic").sized(140, 40).keys("5l").shows("x ends, k ↦ 100");
}
