//! The loop that whilst and its peers all run.

use std::process::Command;

pub const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/sum.while");
/// The most turns that the default limit of 100 million steps allows.
pub const MOST_TURNS: u64 = 24_999_998;

pub fn steps(turns: u64) -> u64 {
    4 * turns + 5
}

pub fn answer(turns: u64) -> String {
    (turns * (turns + 1) / 2).to_string()
}

pub fn run(turns: u64) -> Command {
    crate::process::whilst(&["run", FILE, "--set", &format!("n={turns}")])
}
