//! The commands, and the arguments that several of them share.

use std::path::{Path, PathBuf};

use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::console::Console;
use super::output::{Output, spare_rule_files};
use super::{Failure, check, equiv, examples, explore, grade, print, rules, run, trace, tree};
use crate::load::{Example, Loaded, Origin};
use crate::render::{Document, Format};
use crate::syntax::Look;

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
    Completions(super::reference::Completions),
    /// Print the manual page
    Man,
}

#[derive(Args, Default, PartialEq)]
#[group(multiple = false)]
pub struct Program {
    /// The program's file, or - for standard input
    pub file: Option<PathBuf>,
    /// The program itself, as in -e 'x := 1'
    #[arg(short = 'e', long = "eval", value_name = "PROGRAM", allow_hyphen_values = true)]
    text: Option<String>,
    /// One of the programs that `whilst examples` lists
    #[arg(long, value_name = "NAME", value_parser = Example::named)]
    example: Option<&'static Example>,
}

impl Program {
    pub fn from_file(file: PathBuf) -> Self {
        Self { file: Some(file), ..Self::default() }
    }

    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    pub fn origin(&self, console: &Console) -> Result<Origin, Failure> {
        match (&self.file, &self.text, self.example) {
            (Some(file), ..) => console.origin(file).map_err(Failure::file),
            (_, Some(text), _) => Ok(Origin::inline(text)),
            (_, _, Some(example)) => Ok(Origin::Example(example)),
            _ => Err(Failure::usage("there is no program: give a file, -e 'x := 1' or --example factorial")),
        }
    }

    /// Opens where results go, which may not be this program's own file, nor that of its rules.
    pub fn open_output(
        &self,
        path: Option<&Path>,
        loaded: &Loaded,
        console: &Console,
    ) -> Result<Output, Failure> {
        spare_rule_files(path, &loaded.rule_files)?;
        let own = if self.is_standard_input() { Some(Path::new("/dev/stdin")) } else { self.file.as_deref() };
        Output::open(path, own, console)
    }

    fn is_standard_input(&self) -> bool {
        self.file.as_deref() == Some(Path::new("-"))
    }
}

#[derive(Args, Default, PartialEq)]
pub struct Destination {
    /// How to write the result [default: by the extension of -o, or else text]
    #[arg(long, ignore_case = true, help_heading = "Output")]
    format: Option<Format>,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
}

impl Destination {
    pub fn format(&self) -> Format {
        self.format.or_else(|| Format::from_path(self.output.as_deref()?)).unwrap_or_default()
    }

    /// The format, for a command whose result is not a document.
    pub fn text_or_json(&self, command: &str) -> Result<Format, Failure> {
        match self.format() {
            format @ (Format::Text | Format::Json) => Ok(format),
            _ => Err(Failure::usage(format!(
                "{command} writes only --format text or json; trace, tree and rules write documents"
            ))),
        }
    }
}

#[derive(Args, Default, PartialEq)]
pub struct Pasting {
    /// Write only what is pasted into your own notes or slides, in LaTeX, Typst or Markdown
    #[arg(long, help_heading = "Output")]
    fragment: bool,
}

impl Pasting {
    pub fn is_fragment(&self, format: Format) -> Result<bool, Failure> {
        if self.fragment && !format.has_fragments() {
            return Err(Failure::usage(
                "--fragment needs --format latex, typst or markdown, or -o with a file of that kind",
            ));
        }
        Ok(self.fragment)
    }
}

#[derive(Args, Default, PartialEq)]
pub struct Naming {
    /// Name loops, long bodies and states, and list them under "where" [default in trees, LaTeX and Typst]
    #[arg(long, overrides_with = "no_abbreviate", help_heading = "Output")]
    abbreviate: bool,
    /// Write loops and states out in full, wherever there is room
    #[arg(long, overrides_with = "abbreviate", help_heading = "Output")]
    no_abbreviate: bool,
}

impl Naming {
    pub fn document<'a>(&self, loaded: &'a Loaded, by_default: bool, look: Look) -> Document<'a> {
        loaded.document(look, self.abbreviate || by_default && !self.no_abbreviate)
    }
}
