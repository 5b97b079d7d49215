//! Motions, breakpoints, questions and edits.

use super::Driver;

#[test]
fn over_and_out_follow_the_program() {
    let driver = Driver::example("factorial").keys("n").shows("step 1 of").keys("n").shows("finished");
    driver
        .keys("N")
        .shows("step 1 of")
        .keys("3lo")
        .shows("step 5 of")
        .keys("hO")
        .shows("step 2 of")
        .keys("2]")
        .shows("step 5 of");
    Driver::example("static")
        .keys("4ln")
        .shows("step 7 of")
        .keys("N")
        .shows("step 4 of")
        .keys("lo")
        .shows("step 7 of");
}

#[test]
fn breakpoints_stop_in_both_directions() {
    let driver = Driver::example("collatz").keys(":break 8 if n > 1000\nc").shows("n     ↦ 1079").shows("◆▶");
    let driver = driver
        .keys(":delete 8\n:break rule if-f\t\ng2c")
        .shows("Stopped by the breakpoint before the rule if-ff");
    driver.keys(":delete\n:watch count\nGC").shows("count ↦ 111  was 110").keys("C").shows("count ↦ 110");
    Driver::example("double")
        .keys("jjb")
        .shows("breakpoint on line 5")
        .keys("cc")
        .shows("step 7 of")
        .keys("bkR")
        .shows("step 6 of");
}

#[test]
fn questions_get_answers_or_keep_the_place() {
    let driver = Driver::example("collatz")
        .keys(":find n > 9000\n")
        .shows("n     ↦ 9232")
        .keys("3l\tjw")
        .shows("n got its value");
    let driver =
        driver.keys(":print n / 16\n").shows("n / 16 is 577").keys(":display n % 10\n").shows("n % 10 is 2");
    let mut driver = driver.keys(":rfind n = 5\n").shows("holds at no earlier step");
    let step = driver.debugger().session.step();
    for (typed, said) in [
        ("find n >", "Cannot read"),
        ("find cont > 1", "did you mean count"),
        ("print n / 0", "division by zero"),
        ("find n", "Compare it"),
        ("find 1 / 0 = 1", "sticks at every"),
    ] {
        driver = driver.keys(&format!(":{typed}\n")).shows(said);
        assert_eq!(driver.debugger().session.step(), step);
    }
    driver.keys(":↑↑").shows(":find n");
    Driver::example("fact").keys("3l:print fact(x + 3)\n").shows("is 120");
    Driver::example("shadow").keys("6l:print x + 1\n").shows("x + 1 is 3");
}

#[test]
fn what_if_changes_the_run_until_it_is_undone() {
    let driver =
        Driver::example("double").keys("4l:set x1 = x1 + 2\n").shows("edit   by hand").shows("step 5 of 20");
    driver.keys("G").shows("x2 ↦ 32").keys(":undo\n").shows("step 4 of 11").keys("G").shows("x2 ↦ 8");
    Driver::example("loops").keys("G:set x = 2\nG").shows("finished").keys(":undo\n").shows("loops forever");
    Driver::example("fact").keys("l:set x = 4\n").shows("⟨let x = 4 in").keys("G").shows("the value is 24");
}

#[test]
fn a_search_goes_on_after_asking_for_input() {
    Driver::program("while true do read x").keys(":find x = 2\n1\n2\n").shows("x = 2 holds at step 6");
}
