//! Steps a second on one loop, in whilst and in its peers.

use std::io::{Seek, Write};
use std::process::Command;

use crate::figures::{grouped, milliseconds, rounded, row, table};
use crate::process::{best_of, time};
use crate::{Result, rule_files, sum};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");

struct Peer {
    name: &'static str,
    /// Enough for the loop to outweigh the noise in starting up.
    turns: u64,
    command: fn(u64) -> Result<Command>,
}

const WHILST: Peer =
    Peer { name: "`whilst run`", turns: sum::MOST_TURNS, command: |turns| Ok(sum::run(turns)) };
const ENGINE: Peer = Peer {
    name: "`whilst run --rules while.rules`",
    turns: 1_000_000,
    command: |turns| Ok(rule_files::sum(turns)),
};
const PEERS: [Peer; 4] = [
    Peer { name: "Lua 5.4", turns: sum::MOST_TURNS, command: |turns| Ok(script("lua5.4", "sum.lua", turns)) },
    Peer { name: "CPython", turns: 10_000_000, command: |turns| Ok(script("python3", "sum.py", turns)) },
    Peer {
        name: "Maude",
        turns: 200_000,
        command: |turns| maude("sum.maude", &format!("red sum({turns}) .")),
    },
    Peer { name: "PLT Redex", turns: 15_000, command: |turns| Ok(script("racket", "sum.rkt", turns)) },
];

fn script(interpreter: &str, file: &str, turns: u64) -> Command {
    let mut command = Command::new(interpreter);
    command.args([format!("{FOLDER}/{file}"), turns.to_string()]);
    command
}

pub fn maude(file: &str, order: &str) -> Result<Command> {
    let mut request = tempfile::tempfile()?;
    writeln!(request, "{order}")?;
    request.rewind()?;
    let mut command = Command::new("maude");
    command.args(["-no-banner", "-no-advise", &format!("{FOLDER}/{file}")]).stdin(request);
    Ok(command)
}

pub fn report() -> Result<()> {
    table(
        "Beside its peers",
        &["Runner", "Steps", "Time", "Million steps a second", "Built in ÷ this", "Rule file ÷ this"],
    );
    let ours = [WHILST.report(None)?, ENGINE.report(None)?];
    for peer in PEERS {
        if let Err(problem) = peer.report(Some(ours)) {
            let program = (peer.command)(0)?.get_program().to_string_lossy().into_owned();
            eprintln!("warning: could not run {program}: {problem}");
            row(&[peer.name, &format!("not measured: `{program}` is missing or failed"), "", "", "", ""]);
        }
    }
    Ok(())
}

impl Peer {
    /// Prints its row, and returns its steps a second.
    fn report(&self, ours: Option<[f64; 2]>) -> Result<f64> {
        let best = |turns| best_of(3, || time((self.command)(turns)?, &sum::answer(turns)));
        let taken = best(self.turns)?.saturating_sub(best(0)?);
        let steps = sum::steps(self.turns);
        let speed = steps as f64 / taken.as_secs_f64();
        let [machine, engine] = ours.map(|ours| ours.map(|ours| rounded(ours / speed))).unwrap_or_default();
        row(&[self.name, &grouped(steps), &milliseconds(taken), &rounded(speed / 1e6), &machine, &engine]);
        Ok(speed)
    }
}
