//! Parsing, which is where everything starts.

use std::fmt;

use super::{Judgement, Options, Run};
use crate::run::{Settings, machine};
use crate::syntax::language::Language;
use crate::syntax::{Look, Notation, Parsed, Printer, Source, parse, render_diagnostics, term};

/// A program that has been parsed and checked. It displays as it was understood, on one line.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) parsed: term::Program,
    warnings: String,
}

/// Why a text is not a program. It displays as the command line's diagnostics.
#[derive(Clone, Debug)]
pub struct ParseError(String);

impl Program {
    /// Reads a program in whichever language its content shows, While first.
    ///
    /// ```
    /// use whilst::{Language, Program};
    ///
    /// let program = Program::parse("while (n != 0) { n := n - 1 }")?;
    /// assert_eq!(program.language(), Language::While);
    /// assert_eq!(program.to_string(), "while n ≠ 0 do n := n - 1");
    /// # Ok::<(), whilst::ParseError>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Self::read(text, None)
    }

    /// Reads a program in the given language.
    ///
    /// ```
    /// use whilst::{Language, Program};
    ///
    /// assert!(Program::parse_as("x := 1 < 2", Language::L).is_ok());
    /// let error = Program::parse_as("x := 1 < 2", Language::While).unwrap_err();
    /// assert!(error.to_string().contains("truth value"));
    /// ```
    pub fn parse_as(text: &str, language: Language) -> Result<Self, ParseError> {
        Self::read(text, Notation::from_id(language.id()))
    }

    fn read(text: &str, notation: Option<Notation>) -> Result<Self, ParseError> {
        let source = Source::new("program", text);
        let Parsed { program, diagnostics } = parse(&source, notation);
        let said = render_diagnostics(&diagnostics, &source, Look { color: false, ascii: false });
        match program {
            Some(parsed) if parsed.has_constructs() => Err(ParseError(
                "error: the library runs the core of While; choice, blocks and the like need the whilst command".into(),
            )),
            Some(parsed) => Ok(Self { parsed, warnings: said }),
            None => Err(ParseError(said)),
        }
    }

    /// The language that it was read in.
    pub fn language(&self) -> Language {
        self.parsed.language
    }

    /// Where it may not mean what its author thinks, as text to show them. Usually empty.
    pub fn warnings(&self) -> &str {
        &self.warnings
    }

    /// Its reduction, at step 0.
    pub fn run(&self, options: &Options) -> Run {
        Run::new(machine::built_in(self.language()).start(&self.parsed, &self.settings(options)))
    }

    /// Its big-step derivation tree: the first `limit` judgements, the root first and a conclusion before its premises.
    ///
    /// ```
    /// use whilst::{Options, Program};
    ///
    /// let tree = Program::parse("x := 1; y := x + 1")?.derive(&Options::new(), 100);
    /// let rules: Vec<_> = tree.iter().map(|judgement| judgement.rule).collect();
    /// assert_eq!(rules, [Some("comp"), Some("assign"), Some("assign")]);
    /// assert_eq!(tree[2].parent, Some(0));
    /// assert_eq!(tree[0].after.as_ref().map(|state| state["y"].as_str()), Some("2"));
    /// # Ok::<(), whilst::ParseError>(())
    /// ```
    pub fn derive(&self, options: &Options, limit: usize) -> Vec<Judgement> {
        let evaluation = machine::built_in(self.language()).evaluation(&self.parsed, &self.settings(options));
        evaluation.map(|evaluation| Judgement::all_of(evaluation, limit)).unwrap_or_default()
    }

    /// The options win over the state of a pasted configuration.
    fn settings(&self, Options(settings): &Options) -> Settings {
        let input = settings.input.clone().or_else(|| self.parsed.input.clone());
        Settings {
            initial: [self.parsed.state.as_slice(), &settings.initial].concat(),
            input,
            ..settings.clone()
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Printer::new(&self.parsed.terms, self.parsed.language).program(&self.parsed))
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.0.trim_end())
    }
}

impl std::error::Error for ParseError {}
