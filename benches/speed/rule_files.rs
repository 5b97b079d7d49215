//! What running from a rule file costs: loading it, reading a long program, and rewinding a long run.

use std::process::Command;

use crate::debugger::Debugger;
use crate::figures::{grouped, megabytes, milliseconds, row, spread, table};
use crate::process::{best_of, time, whilst};
use crate::{Result, sum};

/// It stands alone, so its programs are read by its grammar and run by the engine.
pub const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rules/while.rules");
const TURNS: u64 = 2_500_000;

pub fn sum(turns: u64) -> Command {
    let mut command = sum::run(turns);
    command.args(["--rules", FILE]);
    command
}

pub fn report() -> Result<()> {
    table("Under a rule file", &["Measure", "Result"]);
    let start = |arguments: &[&str]| best_of(15, || time(whilst(arguments), ""));
    let bare = start(&["check", "-e", "skip"])?;
    for (name, rules) in [("`while.rules`", FILE), ("`l`, bundled", "l")] {
        let loading = start(&["check", "-e", "skip", "--rules", rules])?.saturating_sub(bare);
        row(&[&format!("Load {name}"), &milliseconds(loading)]);
    }
    for lines in [20_000, 200_000] {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, vec!["x := x + 1"; lines].join(";\n"))?;
        let check = || whilst(&["check", &file.path().to_string_lossy(), "--rules", FILE]);
        let reading = best_of(3, || time(check(), ""))?;
        row(&[&format!("Read {} lines by its grammar", grouped(lines as u64)), &milliseconds(reading)]);
    }

    let mut debugger = Debugger::open(&[sum::FILE, "--set", &format!("n={TURNS}"), "--rules", FILE])?;
    let to_the_end = debugger.finish_with("G")?;
    let jumps = debugger.jumps(200)?;
    debugger.go_to(sum::steps(TURNS) / 2)?;
    let back = debugger.steps_back(1000)?;
    row(&[&format!("`G`, over {} steps", grouped(sum::steps(TURNS))), &milliseconds(to_the_end)]);
    row(&["Jump to a random step, and draw", &spread(jumps)]);
    row(&["Step back, and draw", &spread(back)]);
    row(&["Peak memory", &megabytes(debugger.peak_bytes())]);
    Ok(())
}
