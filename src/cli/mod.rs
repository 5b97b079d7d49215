//! The command line. Results go to standard output, and all else to standard error.

mod arguments;
mod check;
mod class;
mod commands;
mod console;
mod debug;
mod equiv;
mod evaluator;
mod examples;
mod exit;
mod explore;
mod feed;
mod grade;
mod output;
mod platform;
mod print;
mod progress;
mod reference;
mod report;
mod rules;
mod run;
mod session;
mod trace;
mod tree;
mod trial;
mod usage;

use std::process::ExitCode;

use clap::CommandFactory;

use commands::{Arguments, Command};
use console::Console;
use exit::{Exit, Failure};

/// Runs the `whilst` command with this process's arguments.
pub fn main() -> ExitCode {
    let exit = match Arguments::read() {
        Ok(arguments) => {
            let console = Console::new(arguments.ascii, arguments.color);
            dispatch(arguments, &console).unwrap_or_else(|failure| console.report_failure(failure))
        }
        Err(error) => console::report_usage(&error),
    };
    ExitCode::from(exit as u8)
}

fn dispatch(arguments: Arguments, console: &Console) -> Result<Exit, Failure> {
    let Some(command) = arguments.command else { return debug::debug(arguments.debug, console) };
    if arguments.debug != trace::Trace::default() {
        return Err(Failure::usage("options go after the command, as in: whilst run FILE --set x=2"));
    }
    match command {
        Command::Run(run) => run.execute(console),
        Command::Trace(trace) => trace.execute(console),
        Command::Tree(tree) => tree.execute(console),
        Command::Check(check) => check.execute(console),
        Command::Print(print) => print.execute(console),
        Command::Rules(rules) => rules.execute(console),
        Command::Grade(grade) => grade.execute(console),
        Command::Equiv(equiv) => equiv.execute(console),
        Command::Explore(explore) => explore.execute(console),
        Command::Examples(examples) => examples.execute(console),
        Command::Completions(completions) => completions.execute(Arguments::command(), console),
        Command::Man => reference::man(Arguments::command(), console),
    }
}
