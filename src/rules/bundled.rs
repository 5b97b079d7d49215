//! The rule files that are built in.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::notation::{Files, Switches};
use super::{Definition, Refusal};
use crate::semantics::RuleSet;
use crate::syntax::language::Language;
use crate::syntax::{Diagnostic, Source};

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../assets/rules/", $name, ".rules")))),*] };
}

const FILES: &[(&str, &str)] = files! {
    "nielson"
    "direct"
    "skip"
    "skip-direct"
    "concrete"
    "foundations"
    "cornell"
    "imperial"
    "l1"
    "am"
    "guarded"
    "lambda"
    "l"
    "l-direct"
    "l-skip"
    "l-skip-direct"
    "expr4"
    "proc"
    "mpl1"
    "mpl2"
    "ctsl"
};

/// Pieces of those, which are no semantics by themselves.
const PARTS: &[(&str, &str)] = files!("statements" "exceptions" "blocks" "imp");

pub fn parts() -> impl Iterator<Item = &'static str> + Clone {
    PARTS.iter().map(|(name, _)| *name)
}

pub fn names() -> impl Iterator<Item = &'static str> + Clone {
    FILES.iter().map(|(name, _)| *name)
}

/// The file that defines a built-in language, under its usual rules.
pub fn name_of(language: Language) -> &'static str {
    if language == Language::While { "nielson" } else { language.id() }
}

/// The file that defines a built-in language under a choice of `--rules`, which only some languages offer.
pub fn name_under(language: Language, rules: RuleSet) -> &'static str {
    let name = match language {
        Language::While => rules.id().to_owned(),
        _ => format!("{}-{}", language.id(), rules.id()),
    };
    names().find(|known| *known == name).unwrap_or(name_of(language))
}

pub fn text(name: &str) -> Option<&'static str> {
    FILES.iter().chain(PARTS).find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}

/// Its first comment, which says what it is for.
pub fn summary(name: &str) -> &'static str {
    text(name).and_then(|text| text.lines().next()?.strip_prefix("// ")).unwrap_or_default()
}

pub(super) fn source(name: &str) -> Option<Source> {
    Some(Source::new(name.to_ascii_lowercase(), text(name)?))
}

/// Each is compiled once.
pub fn definition(name: &str, switches: &Switches) -> Result<Arc<Definition>, Refusal> {
    type Compiled = BTreeMap<(String, Vec<String>), Arc<Definition>>;
    static COMPILED: Mutex<Compiled> = Mutex::new(BTreeMap::new());
    let mut compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (name.to_owned(), switches.to_vec());
    if let Some(known) = compiled.get(&key) {
        return Ok(Arc::clone(known));
    }
    let unknown = || {
        Refusal::of(
            &Source::new(name, ""),
            Diagnostic::error(format!("no bundled rule file is called {name}")),
        )
    };
    let files = Files::read(source(name).ok_or_else(unknown)?, true, switches, &mut |_, path| {
        Err(format!("{path} is not bundled"))
    })?;
    Ok(Arc::clone(compiled.entry(key).or_insert(Arc::new(Definition::of(files)?))))
}
