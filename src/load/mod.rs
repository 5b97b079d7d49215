//! From where a program is to everything that a run needs. Shared by the commands and the debugger.

mod drafts;
mod examples;
mod interruption;
mod options;
mod origin;
mod saving;
mod words;

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

pub use drafts::{leave_drafts, new_draft, wind_up};
pub use examples::{EXAMPLES, Example};
pub use interruption::uninterrupted;
pub use options::{Options, one_of, option_comments};
pub use origin::{Origin, describe};
pub use saving::{Replacement, cannot_write, is_same_file};

use crate::render::Document;
use crate::run::{About, Evaluation, Here, Semantics, Sheet, machine};
use crate::semantics::{Dialect, RuleSet, Settings};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Program};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{Diagnostic, Look, Parsed, Source, did_you_mean, parse, undeclared_names};
use options::Start;

#[derive(Clone, Debug)]
pub struct Loaded {
    pub source: Source,
    pub program: Program,
    pub semantics: Arc<dyn Semantics>,
    pub settings: Settings,
    pub warnings: Vec<Diagnostic>,
}

impl Loaded {
    pub fn about(&self) -> &Arc<About> {
        self.semantics.about()
    }

    /// The configuration at step 0.
    pub fn start(&self) -> Here {
        self.semantics.start(&self.program, &self.settings)
    }

    /// The big-step derivation under these settings, or a clause that says why there is none.
    pub fn evaluation(&self, settings: &Settings) -> Result<Box<dyn Evaluation>, String> {
        let evaluation = self.semantics.evaluation(&self.program, settings);
        evaluation.ok_or_else(|| format!("{} has no big-step rules", self.about().title))
    }

    pub fn sheet(&self, ascii: bool) -> Sheet {
        self.semantics.sheet(&self.settings, ascii)
    }

    pub fn reads_input(&self) -> bool {
        self.semantics.reads_input(&self.program)
    }

    /// Why the program cannot start with this value, or would not notice it.
    pub fn objection_to(&self, binding: &(String, Value)) -> Option<String> {
        let objection =
            misfit(binding, self.program.language).or_else(|| unused_name(&binding.0, &self.program));
        objection.map(|objection| objection.message)
    }

    pub fn document(&self, look: Look, abbreviate: bool) -> Document<'_> {
        let name = &self.source.name;
        let title = Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name);
        Document {
            about: self.about(),
            title,
            source: &self.source.text,
            program: Some(&self.program),
            look,
            abbreviate,
        }
    }
}

#[derive(Clone, Debug)]
pub struct LoadError {
    /// Empty if the file could not be read.
    pub source: Box<Source>,
    pub diagnostics: Vec<Diagnostic>,
    /// The command line is at fault, and not the program.
    pub is_wrong_usage: bool,
}

pub fn load(origin: &Origin, options: &Options) -> Result<Loaded, LoadError> {
    let refuse =
        |source, diagnostics| LoadError { source: Box::new(source), diagnostics, is_wrong_usage: false };
    let (mut source, announcement) =
        origin.read().map_err(|why| refuse(Source::new(origin.name(), ""), vec![Diagnostic::error(why)]))?;
    let carried = match Start::from_comments(&source) {
        Ok(carried) => carried,
        Err(error) => return Err(refuse(source, vec![*error])),
    };
    let start = carried.then(options.start.clone());
    source.given_names = start.set.iter().flatten().map(|(name, _)| name.clone()).collect();
    let Parsed { program, diagnostics } = parse(&source, start.lang.or_else(|| origin.notation()));
    let mut warnings: Vec<_> = announcement.into_iter().chain(diagnostics).collect();
    let Some(program) = program else { return Err(refuse(source, warnings)) };

    let given = options.start.set.concat();
    let mut initial = start.set.concat();
    warnings.extend(initial.iter().filter_map(|(name, _)| unused_name(name, &program)));
    // A pasted state is part of the file, so the command line wins over it too.
    initial.extend(program.state.iter().chain(&given).cloned());
    let misfit = |binding: &(String, Value)| misfit(binding, program.language);
    if let Some(error) = initial.iter().find_map(misfit) {
        let is_wrong_usage = given.iter().any(|binding| misfit(binding).is_some());
        return Err(LoadError { source: Box::new(source), diagnostics: vec![error], is_wrong_usage });
    }
    if !options.supplies_variables {
        warnings.extend(undeclared(&program, &initial));
    }
    let Start { default, input, rules, fine, .. } = start;
    warnings.extend(rules.and_then(|rules| idle_rules(rules, program.language)));
    let input = options.start.input.clone().or_else(|| program.input.clone()).or(input);
    let settings = Settings {
        rules: rules.unwrap_or_default(),
        fine,
        initial,
        default,
        input,
        limits: options.limits(),
    };
    Ok(Loaded { source, semantics: machine::built_in(program.language), program, settings, warnings })
}

fn unused_name(name: &str, program: &Program) -> Option<Diagnostic> {
    let terms = &program.terms;
    if let Some(found) = terms.find_name(name) {
        let declares = |id| matches!(terms[id], Node::DeclareTyped(declared, _) if declared == found);
        let is_idle = Dialect::of(program.language).collects_declarations()
            && !terms.statements(program.root).any(declares);
        let message = || format!("--set names {}, which no top-level var declares", quoted(name));
        return is_idle.then(|| Diagnostic::warning(message()));
    }

    let mut warning =
        Diagnostic::warning(format!("--set names {}, which the program never uses", quoted(name)));
    warning.help = did_you_mean(name, terms.names()).map(|near| format!("did you mean {}?", quoted(near)));
    Some(warning)
}

/// Names that a program with declarations uses outside any, and that the initial state does not hold either.
fn undeclared(program: &Program, initial: &[(String, Value)]) -> Vec<Diagnostic> {
    let given: HashSet<&str> = initial.iter().map(|(name, _)| name.as_str()).collect();
    let uses = undeclared_names(program).into_iter().map(|(name, span)| (program.terms.name(name), span));
    let warn = |(name, span)| {
        Diagnostic::warning(format!("{} is not declared", quoted(name)))
            .at(span, "no block around this place declares it")
            .help("declare it with var or proc, or give a variable its value with --set")
    };
    uses.filter(|(name, _)| !given.contains(name)).map(warn).collect()
}

pub fn idle_rules(rules: RuleSet, language: Language) -> Option<Diagnostic> {
    let message =
        format!("--rules {} is ignored: {} has only one set of rules", rules.id(), language.title());
    Dialect::of(language).fixed_rules.map(|_| Diagnostic::warning(message))
}

/// Refuses a value that no variable of the language can hold.
fn misfit((name, value): &(String, Value), language: Language) -> Option<Diagnostic> {
    let dialect = Dialect::of(language);
    let others = [Value::Truth(true), Value::Truth(false), Value::Und];
    let others: Vec<_> =
        others.iter().filter(|it| dialect.can_store(it)).map(|it| it.spell(language)).collect();
    let allowed = match others.as_slice() {
        [] => "an integer".to_owned(),
        others => format!("an integer, {}", others.join(" or ")),
    };
    let (name, title) = (quoted(name), language.title());
    let message =
        || format!("{name} cannot start as {}: a variable of {title} holds {allowed}", value.spell(language));
    (!dialect.can_store(value)).then(|| Diagnostic::error(message()))
}
