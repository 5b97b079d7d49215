//! What marking a class costs: a folder of answers, to a gradebook.

use std::fs;

use crate::Result;
use crate::figures::{milliseconds, row, table};
use crate::process::{best_of, time, time_and_output, whilst};

const ANSWERS: usize = 300;
const EXERCISE: [&str; 4] = ["-e", "while x > 0 do (y := y * 2; x := x - 1)", "--set", "x=5, y=1"];

pub fn report() -> Result<()> {
    let (_, answer) = time_and_output(whilst(&[&["trace"], &EXERCISE[..]].concat()), "32")?;
    let folder = tempfile::tempdir()?;
    (1..=ANSWERS).try_for_each(|number| fs::write(folder.path().join(format!("{number}.txt")), &answer))?;
    let path = folder.path().to_string_lossy();
    let arguments = [&["grade", &path, "--format", "csv"], &EXERCISE[..]].concat();
    let marking = best_of(3, || time(whilst(&arguments), &format!("{ANSWERS}.txt,right")))?;
    table("A class", &["Measure", "Result"]);
    row(&[&format!("Mark a folder of {ANSWERS} right answers, to CSV"), &milliseconds(marking)]);
    Ok(())
}
