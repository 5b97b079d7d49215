//! The commands that there are.

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::{check, equiv, examples, explore, grade, print, reference, rules, run, trace, tree};

const FIRST_STEPS: &str = "\
Try:
  whilst --example factorial          Step through an example
  whilst program.while --set x=5      Step through your own program
  whilst trace -e 'x := 1; y := x'    Print a derivation sequence
  whilst rules --list                 Find your course's notation, for --rules";

/// Step a program forward and back through its small-step semantics.
///
/// Without a command, opens the debugger, or acts as `trace` when standard output is not a terminal.
#[derive(Parser)]
#[command(name = "whilst", version, after_help = FIRST_STEPS, args_override_self = true, max_term_width = 110)]
#[command(override_usage = "whilst [FILE] [OPTIONS]\n       whilst <COMMAND> [FILE] [OPTIONS]")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub debug: trace::Trace,
    /// Use only ASCII characters
    #[arg(long, global = true, help_heading = "Output")]
    pub ascii: bool,
    /// When to use colour; NO_COLOR turns `auto` off
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    pub color: ColorChoice,
}

impl Arguments {
    /// The help is made before any option is read, so `--color` is looked for first.
    pub fn read() -> Result<Self, clap::Error> {
        let words: Vec<_> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
        let color = words.windows(2).rev().find_map(|pair| {
            let value = if pair[0] == "--color" { &pair[1] } else { pair[1].strip_prefix("--color=")? };
            value.parse().ok()
        });
        Self::from_arg_matches(&Self::command().color(color.unwrap_or_default()).try_get_matches()?)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print what a program writes, then its final state or value
    Run(run::Run),
    /// Print the derivation sequence with its rules
    Trace(trace::Trace),
    /// Print the big-step derivation tree, or the tree of one step
    Tree(tree::Tree),
    /// Follow every run of a program that has a choice, and list how they end
    Explore(explore::Explore),
    /// Report errors and warnings without running
    Check(check::Check),
    /// Print a program as it was understood
    Print(print::Print),
    /// Print a language's small-step and big-step rules
    Rules(rules::Rules),
    /// Mark hand-written derivation sequences and trees
    Grade(grade::Grade),
    /// Look for a start on which two programs differ
    Equiv(equiv::Equiv),
    /// List the built-in examples, or print one
    Examples(examples::Examples),
    /// Print completions for a shell
    Completions(reference::Completions),
    /// Print the manual page
    Man,
}
