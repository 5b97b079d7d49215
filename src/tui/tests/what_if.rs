//! `:set` and `:restart`.

use super::Driver;
use crate::load::Origin;

#[test]
fn restart_runs_from_another_start_until_it_is_undone() {
    let driver = Driver::example("double").keys("4l:restart x1=5, x2 = 2 + 1\n").shows("step 0 of 23");
    let driver = driver.shows("from x1 ↦ 5, x2 ↦ 3").keys("G").shows("x2 ↦ 96");
    let driver = driver.keys("3h:set x2 = 0\n:restart\n").shows("step 0 of 23").shows("without what :set");
    driver.keys(":undo\n").shows("step 0 of 11").keys(":undo\n").shows("no choice, :set or :restart");
}

#[test]
fn a_refused_restart_keeps_the_run() {
    for (typed, said) in [
        ("x3=1", "no variable x3"),
        ("x1", "Give variables"),
        ("x1=true", "cannot start as"),
        ("x1=1, x1=2", "two values"),
    ] {
        Driver::example("double").keys(&format!("4l:restart {typed}\n")).shows(said).shows("step 4 of 11");
    }
}

#[test]
fn a_restart_outlives_a_reload() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    std::fs::write(&file, "// whilst: --set x=1\ny := x").unwrap();
    let mut driver = Driver::open(Origin::File(file.path().into()), false).keys(":restart x=5\n");
    std::fs::write(&file, "// whilst: --set x=2\ny := x * 10").unwrap();
    assert!(driver.app.reload_if_saved());
    driver.keys("G").shows("y ↦ 50").keys(":undo\nG").shows("y ↦ 20");
}

#[test]
fn set_changes_several_variables_in_one_step() {
    for typed in ["x1=7, x2=9", "x1 = x2 + 5; x2 := x1 + 7", "[x1 ↦ 7, x2 ↦ 9]", "x1=7 x2=9"] {
        let driver = Driver::example("double").keys(&format!(":set {typed}\n")).shows("step 1 of");
        driver.shows("x1 ↦ 7  was 2").shows("x2 ↦ 9  was 2").keys(":undo\n").shows("step 0 of 11");
    }
}

#[test]
fn set_changes_the_last_configuration() {
    let driver = Driver::program("x := 1").keys("G:set x = 2\n").shows("step 2 of 2 · finished");
    let mut driver = driver.keys("h").shows("σ ⇛ σ′");
    assert!(!driver.screen().contains("Finished"));
    driver.keys("d").shows("2  ⇛ [x ↦ 2]   [edit]");
    Driver::example("fact").keys("G:set x = 7\n").shows("Only a value is left");
}

#[test]
fn a_shared_first_letter_deletes_nothing() {
    let mut driver = Driver::example("double").keys("b:d\n").shows("could be :delete or :display");
    assert_eq!(driver.debugger().breakpoints.list.len(), 1);
    driver.keys(":de\n").shows("Removed every");
}
