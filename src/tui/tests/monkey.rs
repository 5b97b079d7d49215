//! Seeded random keys, clicks and window sizes on every example.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::Driver;
use crate::load::{EXAMPLES, Origin};

const KEYS: &str = "llllllhhgGnNoO][cCrRbwpfvttddzz\t\tjjkm?\n\n\x1b\x1b123";
const COMMANDS: &[&str] = &[
    "set x = 2",
    "set n = n + 1",
    "set x = 1, n = 2",
    "restart x = 1",
    "undo",
    "rules skip-direct",
    "watch x",
    "find x > 1",
    "rfind n = 1",
    "display x / n",
    "break 4 if x = 1",
    "break rule comp1",
    "delete",
    "print 99999999999999999999999999999999999999999999999999999999999999999",
    "7",
    "b\t\t",
];

#[test]
fn no_keys_at_any_size_break_the_debugger() {
    mash(EXAMPLES.iter().map(Origin::Example), KEYS, 25);
}

#[test]
fn nor_do_any_at_a_choice() {
    let programs = [
        "x := 0; n := 0; (x := 1 par (n := x; write n) par (x := 2 or assert false))",
        "x := 0; n := 0; while x = 0 do (skip or x := 1 or throw)",
    ];
    let origins = programs.map(|text| Origin::Text { name: "typed".into(), text: text.into() });
    mash(origins.into_iter(), "llllhhgGsssSS2xxjnNzd\n\n\x1b\x1b", 150);
}

fn mash(origins: impl Iterator<Item = Origin>, keys: &str, presses: usize) {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let keys: Vec<char> = keys.chars().collect();
    for origin in origins {
        let ascii = random.random_bool(0.3);
        let mut driver = Driver::open(origin, ascii);
        for _ in 0..presses {
            driver = match random.random_range(0..20) {
                0 => driver.sized(random.random_range(38..100), random.random_range(11..30)),
                1 => driver.click(random.random_range(0..100), random.random_range(0..30)),
                2 | 3 => driver.keys(&format!("\x1b:{}\n", COMMANDS[random.random_range(..COMMANDS.len())])),
                _ => driver.keys(&keys[random.random_range(..keys.len())].to_string()),
            };
            let screen = driver.screen();
            assert!(!ascii || screen.is_ascii() && !screen.contains("\\u{"), "{screen}");
            let session = &driver.debugger().session;
            assert!(
                session.step() <= session.visited && session.visited <= session.timeline.reached(),
                "{screen}"
            );
        }
    }
}
