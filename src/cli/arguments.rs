//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::Console;
use super::exit::Failure;
use super::output::{Output, spare_rule_files};
use crate::load::{Example, Loaded, Options, Origin};
use crate::render::{Document, Format};
use crate::syntax::Look;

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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Semantics {
    /// Small steps, as the debugger takes them
    #[value(alias = "small-step")]
    Reduction,
    /// Big steps, which cannot prove that a run loops
    #[value(alias = "big-step")]
    Natural,
}

/// For a command that follows every run.
pub fn refuse_choices(options: &Options, command: &str) -> Result<(), Failure> {
    if options.choose.is_none() && options.seed.is_none() {
        return Ok(());
    }
    Err(Failure::usage(format!("--choose and --seed pick one run, and {command} follows them all")))
}
