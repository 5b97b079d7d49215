//! The derivation sequence.

use super::Driver;
use crate::load::{EXAMPLES, Origin};
use crate::render::{Sequence, text};
use crate::syntax::Look;

fn body(driver: &mut Driver) -> Vec<String> {
    let (screen, area) = (driver.screen(), driver.debugger().areas.body);
    screen.lines().skip(area.y.into()).take(area.height.into()).map(String::from).collect()
}

#[test]
fn scrolling_through_it_gives_what_trace_prints() {
    for (index, example) in EXAMPLES.iter().enumerate() {
        let ascii = index % 3 == 0;
        let mut driver = Driver::open(Origin::Example(example), ascii).sized(60, 14).keys("d");
        let session = &mut driver.debugger().session;
        let (last, mut printed) = (session.last_known(), Vec::new());
        if last > 20 {
            continue;
        }
        let rows = Sequence::new(&mut session.timeline, 0..=last);
        text::write_rows(&mut printed, rows, last, Look { color: false, ascii }).unwrap();
        let mut lines = body(&mut driver);
        loop {
            let before = body(&mut driver);
            driver = driver.keys("j");
            match body(&mut driver) {
                after if after == before => break,
                mut after => lines.extend(after.pop()),
            }
        }
        lines.retain(|line| !line.starts_with("//"));
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(
            squeezed(&lines.concat()),
            squeezed(&String::from_utf8(printed).unwrap()),
            "{}",
            example.name
        );
    }
}

#[test]
fn it_follows_the_step_and_frees_the_mouse() {
    let driver = Driver::program("i := 0; while i < 100000 do i := i + 1").keys("d").shows("⟨i := 0;");
    assert!(!driver.app.wants_mouse());
    let driver = driver
        .keys("G")
        .shows("300004  ⇛ [i ↦ 100000]")
        .keys("150000k")
        .shows("150001  ⇛ ⟨while i < 100000 do i := i + 1, [i ↦ 50000]⟩")
        .keys("d");
    assert!(driver.app.wants_mouse());
    driver.shows("History");
    Driver::example("loops")
        .keys("dG")
        .shows("// loops: the configuration at step 4")
        .keys("l")
        .shows("13  ⇛");
}
