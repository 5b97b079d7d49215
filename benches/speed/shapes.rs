//! Awkward programs, each at one size and at ten times that. The work in each grows in step with its size.

use crate::debugger::Debugger;
use crate::figures::{grouped, megabytes, milliseconds, row, spread, table};
use crate::process::{best_of, peak_of_run, time, whilst};
use crate::{Result, sum};

const NO_LIMITS: [&str; 6] = ["--max-steps", "0", "--max-digits", "0", "--max-depth", "0"];

pub struct Shape {
    pub name: &'static str,
    size: u64,
    extension: &'static str,
    program: fn(u64) -> String,
    task: Task,
}

#[derive(PartialEq)]
enum Task {
    /// `run`, and `G`.
    Finish,
    /// `run`, and `c` past a breakpoint.
    Continue,
    /// `trace` of the last few steps, and `G`.
    Trace,
}

pub const ALL: [Shape; 8] = [
    Shape { name: "variables", size: 2_000, extension: "while", program: variables, task: Task::Finish },
    Shape { name: "digits", size: 10_000, extension: "while", program: digits, task: Task::Finish },
    Shape {
        name: "calls deep, Expr4",
        size: 100_000,
        extension: "expr4",
        program: function,
        task: Task::Finish,
    },
    Shape {
        name: "calls deep, Proc",
        size: 100_000,
        extension: "proc",
        program: procedure,
        task: Task::Finish,
    },
    Shape { name: "values written", size: 1_000_000, extension: "l", program: writes, task: Task::Finish },
    Shape { name: "lines", size: 20_000, extension: "while", program: lines, task: Task::Finish },
    Shape {
        name: "steps, false breakpoint",
        size: 10_000_000,
        extension: "while",
        program: sums,
        task: Task::Continue,
    },
    Shape {
        name: "steps, `trace --from`",
        size: 10_000_000,
        extension: "while",
        program: sums,
        task: Task::Trace,
    },
];

fn variables(count: u64) -> String {
    let body: String = (1..count).map(|index| format!("  v{index} := v{} + 1;\n", index - 1)).collect();
    format!("v0 := 0;\nwhile v0 < 1000 do (\n{body}  v0 := v0 + 1\n)")
}

fn digits(count: u64) -> String {
    let numeral = "7".repeat(count as usize);
    format!("x := {numeral};\ni := 0;\nwhile i < 50000 do (i := i + 1; y := x + i; x := y - 1)")
}

fn function(depth: u64) -> String {
    format!("sum(x) <= If Equal(x, 0) Then 0 Else x + sum(x - 1).\nsum({depth})")
}

fn procedure(depth: u64) -> String {
    let body = "if (n ≠ 0) then { inner: call down(n - 1); r := r + n } else { skip }";
    format!("begin var r = 0;\n  proc down(n) {{ {body} }}\nin outer: call down({depth}) end")
}

fn writes(count: u64) -> String {
    format!("for i := 1, i <= {count}, i := i + 1 do write (i) od")
}

fn lines(count: u64) -> String {
    // Short, so that ten times as many still fit in the largest file that is accepted.
    let line = |index| format!(";\nx := x + {index}");
    format!("x := 0{}", (1..count).map(line).collect::<String>())
}

fn sums(steps: u64) -> String {
    format!("s := 0; i := 0;\nwhile ¬(i = {}) do (\n  i := i + 1;\n  s := s + i\n)", steps / 4)
}

pub fn report(shapes: &[&Shape]) -> Result<()> {
    table(
        "Awkward shapes",
        &["Shape", "Steps", "Command", "Its memory", "Open", "To the end", "Jump", "Step back", "Memory"],
    );
    shapes.iter().try_for_each(|shape| shape.report(shape.size).and_then(|()| shape.report(10 * shape.size)))
}

impl Shape {
    fn report(&self, size: u64) -> Result<()> {
        let file = tempfile::Builder::new().suffix(&format!(".{}", self.extension)).tempfile()?;
        std::fs::write(&file, (self.program)(size))?;
        let path = file.path().to_string_lossy();
        let program = [&[&*path], &NO_LIMITS[..]].concat();

        let from = size.to_string();
        let (verb, expected) = match self.task {
            Task::Trace => (vec!["trace", "--from", &from], sum::answer(size / 4)),
            Task::Finish | Task::Continue => (vec!["run"], String::new()),
        };
        let command = || whilst(&[&verb[..], &program].concat());
        let (taken, peak) = (best_of(2, || time(command(), &expected))?, peak_of_run(command())?);

        let mut debugger = Debugger::open(&program)?;
        let to_the_end = if self.task == Task::Continue {
            debugger.command(":break 4 if s < 0")?;
            debugger.finish_with("c")?
        } else {
            debugger.finish_with("G")?
        };
        let steps = debugger.step()?;
        let jumps = debugger.jumps(30)?;
        // Halfway is where a recursion is about at its deepest.
        debugger.go_to(steps / 2)?;
        let back = debugger.steps_back(100)?;
        row(&[
            &format!("{} {}", grouped(size), self.name),
            &grouped(steps),
            &milliseconds(taken),
            &megabytes(peak),
            &milliseconds(debugger.opening),
            &milliseconds(to_the_end),
            &spread(jumps),
            &spread(back),
            &megabytes(debugger.peak_bytes()),
        ]);
        Ok(())
    }
}
