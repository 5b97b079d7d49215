//! Times the release binary from outside, as a user meets it, and prints Markdown.
//!
//! `cargo bench` runs every part. `cargo bench -- WORD…` runs the parts, or the shapes, whose names hold a word.

mod class;
mod debugger;
mod figures;
mod history;
mod page;
mod peers;
mod process;
#[path = "../../tests/support/pty.rs"]
mod pty;
mod race;
mod rule_files;
mod shapes;
mod sum;

use std::process::ExitCode;

use pty::Result;

type Part = (&'static str, fn() -> Result<()>);

const PARTS: [Part; 6] = [
    ("peers", peers::report),
    ("history", history::report),
    ("rules", rule_files::report),
    ("class", class::report),
    ("race", race::report),
    ("page", page::report),
];

fn main() -> ExitCode {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag and on a debug build.
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    match report(&words) {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("error: {problem}");
            ExitCode::FAILURE
        }
    }
}

fn report(words: &[String]) -> Result<()> {
    let is_wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word.as_str()));
    let shapes: Vec<_> =
        shapes::ALL.iter().filter(|shape| is_wanted("shapes") || is_wanted(shape.name)).collect();
    let parts: Vec<_> = PARTS.iter().filter(|(name, _)| is_wanted(name)).collect();
    if parts.is_empty() && shapes.is_empty() {
        let names: Vec<_> = shapes::ALL.iter().map(|shape| shape.name).collect();
        return Err(format!(
            "the parts are {} and shapes ({})",
            PARTS.map(|part| part.0).join(", "),
            names.join("; ")
        )
        .into());
    }
    println!("Measured on {}.", process::hardware());
    parts.iter().try_for_each(|(_, report)| report())?;
    if !shapes.is_empty() {
        shapes::report(&shapes)?;
    }
    Ok(())
}
