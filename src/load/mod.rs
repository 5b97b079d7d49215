//! From where a program is to everything that a run needs. Shared by the commands and the debugger.

mod drafts;
mod error;
mod examples;
mod interruption;
mod lang;
mod options;
mod origin;
mod reading;
mod rules;
mod saving;
mod words;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use drafts::{leave_drafts, new_draft, wind_up};
pub use error::LoadError;
pub use examples::{EXAMPLES, Example};
pub use interruption::uninterrupted;
pub use lang::Lang;
#[cfg(any(test, target_family = "wasm"))]
pub use options::options_in;
pub use options::{Options, Scope, Start, one_of, option_comments};
pub use origin::{Origin, describe};
pub use rules::{ReadRules, RuleChoice, is_rule_file};
pub use saving::{Replacement, cannot_write, is_same_file};

use crate::render::Document;
use crate::rules::Definition;
use crate::run::{About, Choices, Evaluation, Halt, Here, Outcome, Semantics, Sheet};
use crate::semantics::{Dialect, RuleSet, Settings};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Program, Span};
use crate::syntax::text::quoted;
use crate::syntax::value::Value;
use crate::syntax::{
    Diagnostic, Look, Source, assumes_static_procedures, did_you_mean, suggest_language, undeclared_names,
};
use reading::Reading;

#[derive(Clone, Debug)]
pub struct Loaded {
    pub source: Source,
    pub program: Program,
    pub semantics: Arc<dyn Semantics>,
    pub settings: Settings,
    pub warnings: Vec<Diagnostic>,
    /// The rule file that runs it, unless the machine does.
    pub definition: Option<Arc<Definition>>,
    /// The user's own files that the rules were read from.
    pub rule_files: Vec<PathBuf>,
    /// `None` if these rules make nothing of `--scope`.
    pub scope: Option<Scope>,
}

impl Loaded {
    /// Step 0 on the engine: for a program that the machine runs, under the rule file that it is a shortcut for.
    pub fn start_by_the_rules(&self) -> Option<Here> {
        if self.definition.is_some() {
            return Some(self.start());
        }
        let rules = Some(RuleChoice::Set(self.settings.rules));
        let start = Start { rules, fine: self.settings.fine, ..Start::default() };
        let reading = reading::by_bundled_file(&self.source, &self.program, &start).ok()?;
        Some(reading.semantics.start(&reading.program, &self.settings))
    }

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

    /// Suggests brackets, if the run is endless `at` a loop that may have been meant to hold more.
    pub fn advice(&self, halt: &Halt, at: Option<Span>) -> Option<String> {
        let at = at.filter(|_| matches!(halt.outcome(), Outcome::Loops | Outcome::Limit))?;
        let around = self.program.loose_loops.iter().filter(|it| it.whole.join(at) == it.whole);
        let follower = around.min_by_key(|it| it.whole.range().len())?.follower;
        let (text, line) = (self.source.quote(follower), self.source.line_of(follower.start as usize));
        Some(format!(
            "{text} on line {line} is not in the loop before it; if it should be, put brackets around the body, \
             as in `while b do (S1; S2)`"
        ))
    }

    pub fn reads_input(&self) -> bool {
        self.semantics.reads_input(&self.program)
    }

    /// Why the program cannot start with this value, or would not notice it.
    pub fn objection_to(&self, binding: &(String, Value)) -> Option<String> {
        let settings = Settings { initial: vec![binding.clone()], ..Settings::default() };
        let unused = || unused_name(&binding.0, &self.program, self.definition.as_deref());
        let misfit = misfit(binding, self.program.language).filter(|_| self.definition.is_none());
        (self.semantics.objection(&self.program, &settings)).or_else(|| Some(misfit.or_else(unused)?.message))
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
            is_fragment: false,
        }
    }
}

pub fn load(origin: &Origin, options: &Options) -> Result<Loaded, LoadError> {
    let unreadable = |why| LoadError::of(Source::new(origin.name(), ""), vec![Diagnostic::error(why)]);
    let (mut source, announcement) = origin.read().map_err(unreadable)?;
    let mut carried = match Start::from_comments(&source) {
        Ok(carried) => carried,
        Err(error) => return Err(LoadError::of(source, vec![*error])),
    };
    carried.rules = carried.rules.map(|rules| rules.beside(origin));
    let mut start = carried.then(options.start.clone());
    start.fine = options.switched_fine.unwrap_or(start.fine);
    source.given_names = start.set.iter().flatten().map(|(name, _)| name.clone()).collect();

    let lang = start.lang.or_else(|| origin.lang());
    let asked = start.clone();
    start.rules = RuleChoice::in_force(lang, start.rules);
    let read = reading::read(&source, lang.and_then(Lang::notation), &start);
    let Reading { program, semantics, definition, rule_files, mut warnings } =
        read.map_err(|mut error| {
            // A rule file has its own syntax, so `--lang` would change nothing.
            if start.rules.as_ref().is_none_or(|rules| rules.set().is_some())
                && error.source.text == source.text
            {
                suggest_language(&mut error.diagnostics, &source);
            }
            error.diagnostics.splice(..0, announcement.clone());
            error
        })?;
    warnings.splice(..0, announcement);
    warnings.extend(idle_options(&asked, semantics.about(), definition.as_deref()));
    let (given, mut initial) = (options.start.set.concat(), start.set.concat());
    warnings
        .extend(initial.iter().filter_map(|(name, _)| unused_name(name, &program, definition.as_deref())));
    // A pasted state is part of the file, so the command line wins over it too.
    initial.extend(program.state.iter().chain(&given).cloned());
    let objection = |initial: &[(String, Value)]| match definition {
        Some(_) => {
            let settings = Settings { initial: initial.to_vec(), ..Settings::default() };
            semantics.objection(&program, &settings).map(Diagnostic::error)
        }
        None => initial.iter().find_map(|binding| misfit(binding, program.language)),
    };
    if let Some(error) = objection(&initial) {
        let is_wrong_usage = objection(&given).is_some() && objection(&[]).is_none();
        return Err(LoadError { is_wrong_usage, rule_files, ..LoadError::of(source, vec![error]) });
    }
    if !options.supplies_variables && definition.is_none() {
        warnings.extend(undeclared(&program, &initial));
    }
    let has_scope = definition.iter().flat_map(|it| &it.switches).any(|it| it.starts_with("--scope"));
    let scope = has_scope.then(|| start.scope.unwrap_or_default());
    warnings.retain(|warning| scope != Some(Scope::Dynamic) || !assumes_static_procedures(warning));
    let Start { default, input, rules, fine, .. } = start;
    let input = options.start.input.clone().or_else(|| program.input.clone()).or(input);
    let rules = rules.and_then(|rules| rules.set()).unwrap_or_default();
    let choices = Choices { list: options.choose.clone().unwrap_or_default().into(), seed: options.seed };
    let settings = Settings { rules, fine, initial, default, input, choices, limits: options.limits() };
    Ok(Loaded { source, semantics, program, settings, warnings, definition, rule_files, scope })
}

/// A warning for each option that makes no difference under these rules.
fn idle_options(start: &Start, about: &About, definition: Option<&Definition>) -> Vec<Diagnostic> {
    let rules = start.rules.as_ref().and_then(RuleChoice::set).and_then(|rules| idle_rules(rules, about));
    let fine = (start.fine && !about.has_fine_steps)
        .then(|| Diagnostic::warning(format!("--fine is ignored: {} has no `when --fine`", about.title)));
    let is_read = |lang: &Lang, definition: &Definition| match lang.notation() {
        Some(notation) => definition.reader == Some(notation.language()),
        None => definition.grammar.is_of_elements,
    };
    let lang = start.lang.filter(|lang| definition.is_some_and(|it| !is_read(lang, it)));
    let lang = lang.map(|lang| {
        Diagnostic::warning(format!("--lang {} is ignored: {} has its own syntax", lang.id(), about.title))
    });
    rules.into_iter().chain(fine).chain(lang).collect()
}

fn unused_name(name: &str, program: &Program, definition: Option<&Definition>) -> Option<Diagnostic> {
    let terms = &program.terms;
    if definition.is_some_and(|it| it.mentions(name) || terms.find_name(name).is_some()) {
        return None;
    }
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

pub fn idle_rules(rules: RuleSet, about: &About) -> Option<Diagnostic> {
    let message = format!("--rules {} is ignored: {} has only one set of rules", rules.id(), about.title);
    (!about.has_rule_sets).then(|| Diagnostic::warning(message))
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
