//! Stepping, prompts, the mouse and reloading.

use super::Driver;
use crate::load::Origin;

#[test]
fn steps_stop_at_either_end() {
    let driver = Driver::example("double")
        .keys("h")
        .shows("step 0 of 11")
        .keys("50l")
        .shows("step 11 of 11 · finished");
    driver
        .keys("l")
        .shows("step 11 of 11")
        .keys("4h")
        .shows("step 7 of")
        .keys(":2\n")
        .shows("step 2 of")
        .keys("g")
        .shows("step 0");
}

#[test]
fn expression_steps_keep_the_place() {
    let mut driver = Driver::example("double").keys("7l");
    let state = driver.debugger().session.here.state();
    let mut driver = driver.keys("f");
    assert_eq!(driver.debugger().session.here.state(), state);
    driver.shows("step 19 of").keys("lf").shows("step 7 of 11");
}

#[test]
fn other_rules_are_a_command_away() {
    Driver::example("double")
        .keys(":ru\tskip-\t\n")
        .shows("skip-direct rules")
        .shows("of 11")
        .keys(":rules skip\n")
        .shows("of 14");
    Driver::example("double")
        .keys(":rules\n")
        .shows("Choose nielson")
        .keys(":gtoo 3\n")
        .shows("Did you mean :goto?");
}

#[test]
fn an_answer_is_asked_for_once() {
    let driver = Driver::program("x := 1; y := n; read z; write y + z").keys("G").shows("n has no value");
    let driver = driver.keys("2.5\n").shows("n has no value").keys("\x1bl20\n").shows("step 2 of 2");
    driver
        .keys("22\nG")
        .shows("finished")
        .shows("output  42")
        .keys("g")
        .shows("n      ↦ 20")
        .keys("G")
        .shows("finished");
}

#[test]
fn a_prompt_takes_letters_and_lets_arrows_through() {
    let driver = Driver::program("x := 1; y := n").keys("l").shows("Give it one").keys("qh").shows("n = qh");
    driver.keys("\n←").shows("step 0");
}

#[test]
fn the_mouse_moves_through_the_run() {
    let mut driver =
        Driver::example("double").click(78, 22).shows("step 11 of").click(1, 22).shows("step 0 of");
    let row = driver.screen().lines().position(|line| line.contains(" 3 assign")).unwrap();
    driver.click(10, row as u16).shows("step 3 of");
}

#[test]
fn saving_reloads_and_an_error_hides_the_old_run() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    let save = |mut driver: Driver, text: &str| {
        std::fs::write(&file, text).unwrap();
        assert!(driver.app.reload_if_saved());
        driver
    };
    std::fs::write(&file, "x := 1; x := 2; x := 3").unwrap();
    let driver = Driver::open(Origin::File(file.path().into()), false).keys("ll");
    let mut driver = save(driver, "x := 1; x :=").shows("cannot run").keys("l");
    assert!(!driver.screen().contains("x ↦"));
    save(driver, "x := 10; x := 20; x := 30; skip").shows("step 2 of 4").shows("x ↦ 20");
}

#[test]
fn a_deep_recursion_is_stepped_and_rewound() {
    let driver = Driver::program("sum(n) <= If Equal(n, 0) Then 0 Else n + sum(n - 1). sum(100000)");
    let driver = driver.keys(":700001\n").shows("100001 active calls").shows("sum(n ↦ 0)");
    driver
        .keys("hh")
        .shows("100000 active calls")
        .keys("G")
        .shows("5000050000")
        .keys("g")
        .shows("⟨sum(100000), []⟩");
}

#[test]
fn a_test_shows_its_own_value_where_any_value_may_hold() {
    let l = Driver::program("// whilst: --lang l --set n=3\nif n + 2 then skip fi");
    l.shows("A⟦n + 2⟧σ = 3 + 2 = 5").keys("l").shows("n + 2 is 5").keys("fG").shows("ifᵗᵗ   n + 2 is 5");
    let mpl =
        Driver::program("(program p (var x int) (x := 0) (if x then (x := 1)) (if (x > 0) then (x := 2)))");
    mpl.keys("2l").shows("A⟦x⟧σ = 0").keys("l").shows("x is 0").keys("G").shows("(x > 0) is true");
}

#[test]
fn a_digit_typed_over_the_panes_repeats_no_later_motion() {
    for view in ["t", "?"] {
        let mut driver = Driver::example("factorial").keys(view).keys("5j\x1bl");
        assert_eq!(driver.debugger().session.step(), 1, "after {view}");
    }
}
