//! Which rules a program runs under, and reading them from files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::LoadError;
use super::lang::Lang;
use super::origin::Origin;
use super::saving::is_same_file;
use crate::rules::{Definition, Refusal, bundled};
use crate::semantics::RuleSet;
use crate::syntax::text::quoted;
use crate::syntax::{Diagnostic, Source, did_you_mean};

/// What `--rules` names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleChoice {
    /// One of the choices that the built-in languages have.
    Set(RuleSet),
    Bundled(&'static str),
    File(PathBuf),
    /// What the page's editor holds.
    #[cfg_attr(not(any(test, target_family = "wasm")), expect(dead_code))]
    Typed(Arc<str>),
}

/// A rule file, with what was said while it was read.
pub struct ReadRules {
    pub definition: Arc<Definition>,
    pub warnings: Vec<Diagnostic>,
    /// Itself and those that it extends, unless they are bundled.
    pub files: Vec<PathBuf>,
}

impl RuleChoice {
    /// A bare word is a bundled name, so that a slip in one is not reported as a missing file.
    pub fn parse(typed: &str) -> Result<Self, String> {
        if let Some(set) = RuleSet::from_id(&typed.to_ascii_lowercase()) {
            Ok(Self::Set(set))
        } else if let Some(name) = bundled::names().find(|name| name.eq_ignore_ascii_case(typed)) {
            Ok(Self::Bundled(name))
        } else if typed.contains(['.', '/', '\\']) || Path::new(typed).is_file() {
            Ok(Self::File(typed.into()))
        } else {
            Err(match did_you_mean(typed, bundled::names()) {
                Some(near) => format!("no rules are called {}; did you mean {near}?", quoted(typed)),
                None => {
                    format!("give a rule file, or one of {}", bundled::names().collect::<Vec<_>>().join(", "))
                }
            })
        }
    }

    /// The rules that a program runs under, where `--rules` gives these.
    pub fn in_force(lang: Option<Lang>, given: Option<Self>) -> Option<Self> {
        let has_a_file = given.as_ref().is_some_and(|rules| rules.set().is_none());
        if lang == Some(Lang::Ctsl) && !has_a_file { Some(Self::Bundled("ctsl")) } else { given }
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        bundled::names()
    }

    pub fn name(&self) -> String {
        match self {
            Self::Set(set) => set.id().into(),
            Self::Bundled(name) => (*name).into(),
            Self::File(path) => path.display().to_string(),
            Self::Typed(_) => "your rules".into(),
        }
    }

    pub fn set(&self) -> Option<RuleSet> {
        if let Self::Set(set) = self { Some(*set) } else { None }
    }

    /// As a comment in this program means it: a file's path starts at the program's own folder.
    pub(super) fn beside(self, program: &Origin) -> Self {
        match (self, program) {
            (Self::File(path), Origin::File(program)) => Self::File(program.with_file_name("").join(path)),
            (choice, _) => choice,
        }
    }

    /// `switches` are the options that a `when` may ask for.
    pub fn read(&self, switches: &[String]) -> Result<ReadRules, LoadError> {
        let mut reader = Reader::default();
        let read = match self {
            Self::File(path) => reader.of_file(path, switches),
            Self::Typed(text) => reader.definition(Source::new(self.name(), &**text), switches),
            _ => bundled::definition(&self.name(), switches),
        };
        let Reader { files, warnings } = reader;
        match read {
            Ok(definition) => Ok(ReadRules { definition, warnings, files }),
            Err(Refusal { source, diagnostics }) => {
                Err(LoadError { source, diagnostics, is_wrong_usage: false, rule_files: files })
            }
        }
    }
}

pub fn is_rule_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rules"))
}

#[derive(Default)]
struct Reader {
    files: Vec<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl Reader {
    fn of_file(&mut self, path: &Path, switches: &[String]) -> Result<Arc<Definition>, Refusal> {
        let source = self.source(path).map_err(|why| Refusal {
            source: Box::new(Source::new(path.display().to_string(), "")),
            diagnostics: vec![Diagnostic::error(why)],
        })?;
        self.definition(source, switches)
    }

    fn definition(&mut self, source: Source, switches: &[String]) -> Result<Arc<Definition>, Refusal> {
        let mut resolve = |from: &Source, name: &str| {
            let path = Path::new(&from.name).with_file_name("").join(name);
            // A pipe or a device might never end.
            if path.exists() && !path.is_file() {
                return Err(format!("cannot read {}: it is not an ordinary file", path.display()));
            }
            self.source(&path)
        };
        Definition::read(source, switches, &mut resolve).map(Arc::new)
    }

    /// A file keeps the name that it was first read by, so that a cycle shows however it is spelled.
    fn source(&mut self, path: &Path) -> Result<Source, String> {
        let known = self.files.iter().find(|known| is_same_file(known, path)).cloned();
        self.files.extend(known.is_none().then(|| path.into()));
        let (source, announcement) = Origin::File(known.unwrap_or(path.into())).read()?;
        self.warnings.extend(announcement);
        Ok(source)
    }
}
