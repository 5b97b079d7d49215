//! Times a command from its start to its exit, and reads what Linux says about memory and the processor.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::Result;

pub fn whilst(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whilst"));
    command.args(arguments);
    command
}

/// Fails unless the command succeeds and prints `expected`, so that a run cut short is never taken for a quick one.
pub fn time(command: Command, expected: &str) -> Result<Duration> {
    Ok(time_and_output(command, expected)?.0)
}

pub fn time_and_output(mut command: Command, expected: &str) -> Result<(Duration, String)> {
    let mut file = tempfile::tempfile()?;
    command.stdout(file.try_clone()?);
    let start = Instant::now();
    let ended = command.output()?;
    let taken = start.elapsed();
    let mut printed = String::new();
    file.rewind()?;
    file.read_to_string(&mut printed)?;
    // `grade` succeeds with 5 when it finds a wrong answer.
    if !matches!(ended.status.code(), Some(0 | 5)) || !printed.contains(expected) {
        let complaint = String::from_utf8_lossy(&ended.stderr);
        return Err(format!("{command:?} did not print {expected} ({}):\n{complaint}", ended.status).into());
    }
    Ok((taken, printed))
}

pub fn best_of(tries: usize, mut measure: impl FnMut() -> Result<Duration>) -> Result<Duration> {
    (0..tries).try_fold(Duration::MAX, |best, _| Ok(best.min(measure()?)))
}

/// The peak can only be read while the process lives, so its last millisecond goes unseen.
pub fn peak_of_run(mut command: Command) -> Result<Option<u64>> {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let mut peak = None;
    while child.try_wait()?.is_none() {
        peak = peak.max(peak_bytes(child.id()));
        std::thread::sleep(Duration::from_millis(1));
    }
    Ok(peak)
}

/// The most resident memory so far. `None` on a system without `/proc`.
pub fn peak_bytes(process: u32) -> Option<u64> {
    let peak = field(&format!("/proc/{process}/status"), "VmHWM")?;
    Some(peak.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

pub fn hardware() -> String {
    let processor = field("/proc/cpuinfo", "model name").unwrap_or_else(|| "an unknown processor".into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{processor}, {cores} cores, {} {}", std::env::consts::ARCH, std::env::consts::OS)
}

fn field(file: &str, name: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().to_owned())
}
