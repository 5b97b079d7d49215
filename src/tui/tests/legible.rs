//! What must stay readable when room is short.

use super::Driver;
use crate::tui::layout::Pane;

#[test]
fn a_prompt_is_whole_in_a_small_window() {
    let driver = Driver::program("y := counter").sized(45, 14).keys("12");
    driver.shows(" Give a value: counter = 12    Esc leaves\n");
    Driver::program("read x").sized(40, 12).keys("12").shows(" Input for read: 12");
}

#[test]
fn a_refused_answer_leaves_the_field() {
    Driver::example("double")
        .keys("zquite wrong\n")
        .shows("one of the choices")
        .keys("while\n")
        .shows("1 of 1");
}

#[test]
fn why_asks_about_a_variable_in_sight() {
    let program: Vec<String> = ('a'..='m').map(|name| format!("{name} := 1")).collect();
    Driver::program(&program.join("; ")).keys("Gw").shows("m got its value in step 13");
    Driver::example("double").keys("Gmw").shows("which is not shown").shows("step 11 of");
}

#[test]
fn out_at_the_top_level_keeps_the_place() {
    for key in ["o", "O"] {
        Driver::example("factorial").keys("l").keys(key).shows("top level").shows("step 1 of");
    }
}

#[test]
fn history_cuts_the_expression_before_the_value() {
    let driver =
        Driver::program("accumulator := 1000 * 1000 + 1; if accumulator + accumulator > 0 then skip");
    driver.keys("ll").shows("… ↦ 1000001 ││").shows("… is tt");
}

#[test]
fn no_line_of_a_configuration_starts_with_punctuation() {
    for width in 40..80 {
        let mut driver = Driver::example("collatz").sized(width, 12).keys("\t\t");
        for _ in 0..4 {
            let (screen, area) = (driver.screen(), driver.debugger().areas.of(Pane::Configuration).unwrap());
            for line in screen.lines().skip(area.y.into()).take(area.height.into()) {
                let line = line.trim_start_matches(['┃', ' ']);
                assert!(!line.starts_with([',', ';', ':']), "{screen}");
            }
            driver = driver.keys("l");
        }
    }
}

#[test]
fn the_formal_state_offers_the_list() {
    Driver::example("double")
        .keys("v")
        .shows("v list")
        .keys("\t")
        .shows("v list")
        .keys("v")
        .shows("v formal");
}
