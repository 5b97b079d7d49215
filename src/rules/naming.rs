//! Names with a `{{word}}` in them, which depend on a token or on a term.

use rustc_hash::FxHashMap;

use super::compile::RuleName;
use super::notation::{File, words};
use super::read::Written;
use crate::syntax::term::Span;
use crate::syntax::{Diagnostic, normal_name};

/// What each token is called in the name of a rule.
#[derive(Default)]
pub struct Naming(FxHashMap<String, String>);

impl Naming {
    pub fn add(&mut self, line: Span, file: &File) -> Result<(), Box<Diagnostic>> {
        for pair in words(&file.text, line)?.chunks(2) {
            let [token, name] = pair else {
                let error = Diagnostic::error("this token is given no name").at(pair[0].span, "here");
                return Err(error.help("list each token and then its name: + Plus   - Minus").into());
            };
            self.0.insert(token.text.into(), name.text.into());
        }
        Ok(())
    }

    pub fn name(&self, typed: &str, written: &mut Written) -> RuleName {
        let mut id = typed.to_owned();
        if let Some(case) = &mut written.stand_in {
            id = typed
                .replace(&format!("{{{{{}}}}}", case.word), self.0.get(&case.token).unwrap_or(&case.token));
            case.is_named = id != typed;
        }
        let split = id.strip_suffix("}}").and_then(|rest| rest.rsplit_once(" {{"));
        let after = split.and_then(|(stem, word)| {
            let lines = written.premises.iter().chain(&written.conditions).chain([&written.head]);
            let mut variables = lines.flat_map(|line| line.variables());
            let named =
                variables.find(|it| it.variable().is_some_and(|(own, _)| own == normal_name(word)))?;
            Some((stem.to_owned(), named.clone()))
        });
        match after {
            Some((id, variable)) => RuleName { id, after: Some(variable), ..RuleName::default() },
            None => RuleName { id, ..RuleName::default() },
        }
    }
}
