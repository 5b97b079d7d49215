//! What marking a class costs: a folder of answers, to a gradebook.

use std::fs;

use crate::Result;
use crate::figures::{milliseconds, row, table};
use crate::process::{best_of, time, time_and_output, whilst};

const ANSWERS: usize = 300;
const EXERCISE: [&str; 4] = ["-e", "while x > 0 do (y := y * 2; x := x - 1)", "--set", "x=5, y=1"];
/// What is handed in: its title, the command that writes it, and a value to change in it.
const KINDS: [(&str, &[&str], Option<&str>); 4] = [
    ("right sequences of 23 steps", &["trace"], None),
    ("the same, with a slip", &["trace"], Some("y ↦ 8")),
    ("the same, right and in LaTeX", &["trace", "--format", "latex"], None),
    ("right trees in LaTeX", &["tree", "--format", "latex"], None),
];

pub fn report() -> Result<()> {
    table("A class", &[&format!("A folder of {ANSWERS} answers, to CSV"), "Time"]);
    for (title, command, slip) in KINDS {
        let (_, answer) = time_and_output(whilst(&[command, &EXERCISE[..]].concat()), "32")?;
        let answer = slip.map_or(answer.clone(), |value| answer.replacen(value, "y ↦ 7", 1));
        let folder = tempfile::tempdir()?;
        (1..=ANSWERS)
            .try_for_each(|number| fs::write(folder.path().join(format!("{number}.txt")), &answer))?;
        let path = folder.path().to_string_lossy();
        let arguments = [&["grade", &path, "--format", "csv"], &EXERCISE[..]].concat();
        let last = format!("{ANSWERS}.txt,{}", if slip.is_some() { "wrong" } else { "right" });
        row(&[title, &milliseconds(best_of(3, || time(whilst(&arguments), &last))?)]);
    }
    Ok(())
}
