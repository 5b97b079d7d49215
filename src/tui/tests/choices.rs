//! Selecting among several steps, and the list of ends.

use super::Driver;
use crate::load::{Options, Origin};
use crate::tui::input::{Event, KeyCode};

const RACE: &str = "x := 0;\n((a := x; x := a + 1)\npar\n(b := x; x := b + 1))";

impl Driver {
    #[track_caller]
    fn click_on(mut self, text: &str) -> Self {
        let screen = self.screen();
        let column = |line: &str| Some(line[..line.find(text)?].chars().count() as u16);
        let place = screen.lines().zip(0..).find_map(|(line, row)| Some((column(line)?, row)));
        let (column, row) = place.unwrap_or_else(|| panic!("{text:?} is not on this screen:\n{screen}"));
        self.click(column, row)
    }
}

fn choosing(text: &str, choices: &[u32]) -> Driver {
    let options = Options { choose: Some(choices.into()), ..Options::default() };
    Driver::with_options(Origin::Text { name: "typed".into(), text: text.into() }, options, false)
}

#[test]
fn keys_and_clicks_select_a_step() {
    let driver = Driver::program(RACE).keys("s").shows("only one possible step").keys("l");
    let driver = driver.shows("#1 of 2, s selects another").shows("s other step").shows("▷ 4");
    let driver = driver.keys("s").shows("▶#2 assign b := x").shows("▶ 4").keys("S").shows("▶#1");
    let driver = driver.keys("3s").shows("Select one of 2 possible steps").click_on("▷#2");
    driver.keys("l").shows("2 assign #2 b := x");
}

#[test]
fn steps_of_one_statement_are_told_apart_by_their_results() {
    Driver::program("x := 1 or x := 2").shows("#1 or¹ ⇛ ⟨x := 1, σ⟩").shows("#2 or² ⇛ ⟨x := 2, σ⟩");
}

#[test]
fn undo_restores_the_old_future_however_long_one_browsed() {
    let mut driver = Driver::program(RACE).keys("G4h");
    let before = driver.screen();
    let mut driver = driver.keys("s").shows("A new future starts here").keys("s");
    assert_eq!(driver.screen(), before);
    let driver = driver.keys("sssG").shows("x ↦ 1]").keys(":undo\n").shows("choice after step 1 is undone");
    let mut driver = driver.keys("\x1b");
    assert_eq!(driver.screen(), before);
    driver.keys(":undo\n").shows("There is no choice");
}

#[test]
fn a_choice_keeps_the_random_ones_before_it() {
    let text = "x := 0; for i := 1 to 9 do (x := 2 * x or x := 2 * x + 1); (y := 1 or y := 2)";
    let options = Options { seed: Some(5), ..Options::default() };
    let origin = Origin::Text { name: "typed".into(), text: text.into() };
    let mut driver = Driver::with_options(origin, options, false).keys("G");
    let before = driver.debugger().session.here.result();
    let after = driver.keys("2hsG").debugger().session.here.result();
    assert!(before[..2] == after[..2] && before[2] != after[2], "{before:?} {after:?}");
}

#[test]
fn what_is_said_of_a_run_with_choices_is_about_that_run() {
    let driver = Driver::program("x := 0; while x = 0 do (skip or x := 1)");
    let driver = driver.keys(":find x = 1\n").shows("holds at no later step of this run");
    let driver = driver.keys("G").shows("this run loops").keys("x").shows("Some run loops");
    driver
        .keys("\n")
        .shows("finished")
        .shows("This run made 1 choice")
        .keys(":undo\nG")
        .shows("this run loops");
}

#[test]
fn a_number_that_no_step_has_waits_for_another() {
    let driver = choosing(RACE, &[7]).keys("G").shows("no such step").shows("--choose asks for #7");
    let driver = driver.keys("z").shows("Press s to select one of the possible steps");
    driver.keys("sG").shows("step 5 of 5");
}

#[test]
fn other_steps_or_another_start_drop_the_choices() {
    for keys in [":restart\n", "f", ":rules skip\n"] {
        let mut driver = Driver::program(RACE).keys("lsl").keys(keys).shows("without your choices");
        assert!(driver.debugger().session.timeline.choices().list.is_empty());
    }
    choosing(RACE, &[2]).keys(":restart\nl").shows("▶#2").keys("fG").shows("b ↦ 1");
    Driver::program(RACE).keys("lsh:set x = 3\n").shows("without its later choices");
}

#[test]
fn a_reload_keeps_the_choices() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("three.while");
    std::fs::write(&path, "x := 1 par x := 2 par x := 3").unwrap();
    let mut driver = Driver::open(Origin::File(path.clone()), false).keys("3sl");
    std::fs::write(&path, "x := 1 par x := 2 par x := 30").unwrap();
    driver.app.reload_if_saved();
    let mut driver = driver.shows("with your choices").shows("x ↦ 30");
    std::fs::write(&path, "x := 1 par x := 2").unwrap();
    driver.app.reload_if_saved();
    driver.shows("Your earlier choice asks for #3");
}

#[test]
fn the_quiz_asks_for_no_value_that_depends_on_the_choice() {
    let mut driver = Driver::program("protect x := 1 or x := 2 end; skip").keys("z");
    let questions = &driver.debugger().quiz.as_ref().unwrap().questions;
    assert!(!questions.is_empty() && questions.iter().all(|it| !it.text.contains("value")), "{questions:?}");
}

#[test]
fn the_ends_are_listed_and_can_be_followed() {
    let driver = Driver::program(RACE).keys("x").shows("3 ends in").shows("complete. No run loops.");
    driver.click_on("x ↦ 1]").shows("--choose 1,2,1").click_on("x ↦ 1]").shows("step 5 of 5").shows("x ↦ 1]");
    Driver::program("x := 1").keys("x").shows("only one run");
    Driver::program("while true do (skip or skip)").keys("x\n").shows("0 ends").shows("Some run loops");
}

#[test]
fn exploring_shows_progress_and_can_be_stopped() {
    let mut driver = Driver::program("x := 0; while true do (x := x + 1 or assert false)");
    driver.app.handle(Event::Key(KeyCode::Char('x').into()));
    assert!(driver.debugger().notice.as_ref().unwrap().text.starts_with("Exploring: "));
    driver.app.handle(Event::Key(KeyCode::Esc.into()));
    driver.sized(140, 30).shows("other ends: you stopped the search").keys("j\n").shows("stuck");
}

#[test]
fn the_scope_can_be_changed() {
    let text = "begin var x := 0; proc p is y := x; begin var x := 5; call p end end";
    let driver = Driver::program(text).keys("G").shows("y ↦ 0]").keys(":scope dynamic\nG");
    driver.shows("dynamic scope").shows("y ↦ 5]").keys(":scope x\n").shows("The scope is dynamic.");
    Driver::program("x := 1").keys(":scope mixed\n").shows("no procedures");
}

#[test]
fn a_blocks_locals_are_shown_and_are_no_test() {
    let driver = Driver::program("y := 1; begin var x := 5; y := x end").sized(120, 30);
    driver.keys("3l").shows("│ x ↦ 5").shows("declare begin [] in var x := 5;");
}
