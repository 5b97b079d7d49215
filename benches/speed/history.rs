//! What the debugger costs over 100 million steps.

use std::time::Duration;

use crate::debugger::Debugger;
use crate::figures::{megabytes, milliseconds, row, spread, table};
use crate::process::{best_of, time};
use crate::{Result, sum};

const TRIES: usize = 7;
const JUMPS: usize = 200;
const STEPS: u64 = 1000;

pub fn report() -> Result<()> {
    let open = || Debugger::open(&[sum::FILE, "--set", &format!("n={}", sum::MOST_TURNS)]);
    let time_run = |turns| time(sum::run(turns), &sum::answer(turns));
    // In turns, so that a busy spell on the machine slows both alike.
    let (mut run, mut last) = (Duration::MAX, Duration::MAX);
    for _ in 0..TRIES {
        run = run.min(time_run(sum::MOST_TURNS)?);
        last = last.min(open()?.finish_with("G")?);
    }
    run = run.saturating_sub(best_of(TRIES, || time_run(0))?);

    let mut debugger = open()?;
    debugger.finish_with("G")?;
    let jumps = debugger.jumps(JUMPS)?;
    debugger.go_to(sum::steps(sum::MOST_TURNS) / 2)?;
    let (back, forward) = (debugger.steps_back(STEPS)?, debugger.steps_forward(STEPS)?);
    let openings = (0..21).map(|_| Ok(Debugger::open(&["--example", "factorial"])?.opening));

    table("The debugger over 100 million steps", &["Measure", "Result"]);
    let ratio = format!("{} ÷ {} = {:.2}", milliseconds(last), milliseconds(run), last.div_duration_f64(run));
    row(&["`G` ÷ `run`", &ratio]);
    row(&["Peak memory", &megabytes(debugger.peak_bytes())]);
    row(&["Jump to a random step, and draw", &spread(jumps)]);
    row(&["Step forward, and draw", &spread(forward)]);
    row(&["Step back, and draw", &spread(back)]);
    row(&["Start to first frame, on an example", &spread(openings.collect::<Result<_>>()?)]);
    Ok(())
}
