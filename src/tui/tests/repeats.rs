//! Going on past a repeat, and searches that meet a limit.

use super::Driver;
use crate::load::{Options, Origin};

fn limited(text: &str, steps: u64) -> Driver {
    let options = Options { max_steps: Some(steps), ..Options::default() };
    Driver::with_options(Origin::Text { name: "typed".into(), text: text.into() }, options, false)
}

#[test]
fn every_forward_motion_goes_past_a_repeat() {
    for (keys, step) in [
        ("l", 13),
        ("50l", 62),
        ("]", 16),
        (":find x = -1\n", 16),
        (":watch x\nc", 16),
        ("jjjjr", 19),
        ("llo", 16),
        (":1000\n", 1000),
        ("p", 13),
    ] {
        let mut driver = Driver::example("loops").keys("G").shows("back at step 12").keys(keys);
        assert_eq!(driver.debugger().session.step(), step, "{keys}");
        driver.shows(&format!("step {step}, same as {} · loops forever", 4 + (step - 4) % 8));
    }
}

#[test]
fn the_end_of_a_run_that_loops_is_its_first_repeat() {
    let driver = Driver::example("loops").shows("step 0, repeat at 12 · paused").keys("G").shows("step 12,");
    driver.keys("3lG").shows("no last configuration").shows("step 15,").keys("t").shows("Big-step tree");
    Driver::example("loops").keys("n").shows("never finishes").shows("step 12,");
    let mut playing = Driver::example("loops").keys("++++++p").shows("step 12,");
    assert!(!playing.debugger().is_playing);
}

#[test]
fn the_quiz_goes_past_a_repeat() {
    let mut driver =
        Driver::example("loops").keys("Gzwhile\n").shows("1 of 1 right").keys("\n").shows("step 13 ");
    assert!(driver.debugger().quiz.as_ref().unwrap().question().is_some());
}

#[test]
fn an_edit_past_a_repeat_can_end_the_run() {
    let driver = Driver::example("loops").keys("20l:set x = 0\nG").shows("step 24 of 24 · finished");
    driver.keys(":undo\n").shows("step 20, same as 4");
}

#[test]
fn a_search_says_whether_it_saw_the_whole_run() {
    Driver::example("loops").keys(":find x = 0\n").shows("holds at no later step").shows("step 0,");
    for keys in [":find x < 0\n", ":break 1 if x < 0\nc", "49l]", "jr"] {
        limited("x := 0; while true do x := x + 1;\nskip", 50).keys(keys).shows("Not found within the limit");
    }
    limited("x := 0; while true do x := x + 1", 50).keys("ln").shows("does not finish within the limit");
    limited("while true do skip", 20).keys("99l").shows("step 20,").shows("Limit");
}
