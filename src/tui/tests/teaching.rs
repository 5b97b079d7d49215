//! The tree, the quiz and exports.

use insta::assert_snapshot;

use super::Driver;
use crate::load::Origin;

#[test]
fn the_tree_is_linked_with_the_steps() {
    assert_snapshot!("tree", Driver::example("double").keys("3lt").screen());
    assert_snapshot!("stuck_tree", Driver::program("x := 0; y := 7 / x").keys("Gt").screen());
    Driver::example("double").keys("3ltjjj\n").shows("step 6 of 11");
    let folded = Driver::example("double").keys("ltjh").shows("▸ comp");
    folded.keys("tht").shows("▸ comp");
}

#[test]
fn only_a_window_of_a_deep_tree_is_recorded() {
    let mut driver =
        Driver::program("i := 0; while i < 30000 do i := i + 1").keys(":60000\nt").shows("[i ↦ 19999]");
    assert!(driver.debugger().tree.as_ref().unwrap().tree.as_ref().unwrap().claims.len() < 50);
    driver.shows("→ [i ↦ 30000]").keys("Gll").shows("[i ↦ 20001]").keys("g").shows("⟨i := 0, []⟩");
}

#[test]
fn the_quiz_hides_the_step_and_keeps_score() {
    let mut driver = Driver::example("double").keys("Gglz");
    assert_snapshot!("quiz", driver.screen());
    let driver = driver
        .keys("nonsense\n")
        .shows("one of the choices")
        .keys("\x1bz")
        .keys("if-ff\n")
        .shows("0 of 1 right");
    let mut driver = driver
        .shows("No. ifᶠᶠ needs B⟦b⟧σ = ff, which fails")
        .shows("The rule is ifᵗᵗ. The test holds")
        .keys("\n[ass_sos]\n")
        .shows("Right.")
        .keys("2\n");
    assert!(!driver.screen().contains("x2 ↦ 4"));
    driver
        .shows("What value does x2 have")
        .keys("4\n")
        .shows("3 of 4 right")
        .keys("z")
        .shows("over: 3 of 4 right")
        .shows("step 2 of 11");
}

#[test]
fn the_quiz_asks_about_a_stuck_step_and_waits_for_input() {
    let mut driver = Driver::program("read x; y := 1 / x")
        .keys("\x1bz")
        .shows("needs input")
        .keys("0\nread\ncomp2\n0\n\n");
    assert!(!driver.screen().contains("zero"));
    driver
        .keys("stuck\n")
        .shows("4 of 4 right")
        .shows("division by zero")
        .keys("\n")
        .shows("The quiz is over");
}

#[test]
fn an_export_holds_the_edited_run_and_spares_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let [program, export] = ["p.txt", "run.json"].map(|name| folder.path().join(name));
    std::fs::write(&program, "x := 1; write x").unwrap();
    let driver = Driver::open(Origin::File(program.clone()), false).sized(200, 24).keys("l:set x = 5\n");
    let driver = driver.keys(&format!(":export {}\n", export.display())).shows("Wrote the whole run");
    let exported = std::fs::read_to_string(export).unwrap();
    assert!(exported.contains(r#""rules":["edit"]"#) && exported.contains(r#""output":["5"]"#), "{exported}");
    driver.keys(&format!(":export {}\n", program.display())).shows("it is the program itself");
    assert_eq!(std::fs::read_to_string(program).unwrap(), "x := 1; write x");
}

#[test]
fn the_tree_of_a_long_run_shows_before_its_results_are_known() {
    let mut driver = Driver::program("i := 0; while i < 1000000 do i := i + 1");
    let debugger = driver.debugger();
    debugger.open_tree();
    (0..2).for_each(|_| debugger.work());
    let view = debugger.tree.as_ref().unwrap();
    assert!(view.is_busy() && view.tree.as_ref().unwrap().claims.len() > 10);
}
