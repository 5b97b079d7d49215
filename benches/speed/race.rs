//! Every run of three threads, by `whilst explore` and by Maude's `search`.

use std::process::Command;
use std::time::Duration;

use crate::Result;
use crate::figures::{grouped, milliseconds, rounded, row, table};
use crate::peers::{FOLDER, maude};
use crate::process::{best_of, peak_of_run, time_and_output, whilst};

#[derive(Clone, Copy)]
struct Race {
    turns: u64,
    configurations: u64,
    ends: usize,
}

const RACES: [Race; 2] = [
    Race { turns: 2, configurations: 84_691, ends: 156 },
    Race { turns: 3, configurations: 799_693, ends: 728 },
];

pub fn report() -> Result<()> {
    let columns =
        ["Searcher", "n", "Configurations", "Ends", "Time", "Bytes a configuration", "Time ÷ whilst's"];
    table("Every run of a race", &columns);
    for race in RACES {
        let ours = best_of(3, || race.time_whilst())?;
        race.row("`whilst explore`", ours, peak_of_run(race.explore())?, ours);
        match race.time_maude() {
            Ok(taken) => race.row("Maude's `search`", taken, None, ours),
            Err(problem) => {
                eprintln!("warning: could not run maude: {problem}");
                row(&["Maude's `search`", "", "not measured: `maude` is missing or failed", "", "", "", ""]);
            }
        }
    }
    Ok(())
}

impl Race {
    fn explore(self) -> Command {
        let (file, turns) = (format!("{FOLDER}/race.while"), format!("n={}", self.turns));
        whilst(&["explore", &file, "--set", &turns, "--format", "json"])
    }

    fn time_whilst(self) -> Result<Duration> {
        let counted = format!("\"complete\":true,\"configurations\":{},", self.configurations);
        self.time(self.explore(), &counted, "\"outcome\":\"terminal\"")
    }

    fn time_maude(self) -> Result<Duration> {
        let request = format!("search race({}) =>! run(final(M:State)) .", self.turns);
        let counted = format!("No more solutions.\nstates: {} ", self.configurations);
        self.time(maude("race.maude", &request)?, &counted, "\nSolution ")
    }

    /// The command must print `counted`, and `end` once for each end.
    fn time(self, command: Command, counted: &str, end: &str) -> Result<Duration> {
        let (taken, printed) = time_and_output(command, counted)?;
        match printed.matches(end).count() {
            ends if ends == self.ends => Ok(taken),
            ends => Err(format!("the race has {} ends, and {ends} were listed", self.ends).into()),
        }
    }

    /// `peak` is that of the whole process.
    fn row(self, name: &str, taken: Duration, peak: Option<u64>, ours: Duration) {
        let bytes = peak.map(|peak| grouped(peak / self.configurations)).unwrap_or_default();
        let [turns, configurations, ends] = [self.turns, self.configurations, self.ends as u64].map(grouped);
        let ratio = rounded(taken.as_secs_f64() / ours.as_secs_f64());
        row(&[name, &turns, &configurations, &ends, &milliseconds(taken), &bytes, &ratio]);
    }
}
