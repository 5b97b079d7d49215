//! A bundled grammar also has the forms that only a run makes, such as an active call. No program should hold those.

use super::sample::Tree;
use crate::rules::grammar::{FormId, Kind};
use crate::rules::{Definition, bundled};
use crate::syntax::{Notation, Source, parse};

/// Where the file names a reader, that is the judge of every program to which the file adds no form.
pub fn is_typable(definition: &Definition, tree: &Tree, source: &Source) -> bool {
    let Some(language) = definition.reader else { return true };
    let base = bundled::definition(bundled::name_of(language), &["--fine".into()]);
    let is_added = |form: FormId| {
        let key = definition.grammar.form(form).shape.key();
        base.as_ref().is_ok_and(|base| base.grammar.find_form(Kind::Term, &key).is_none())
    };
    let has_added = || tree.all().iter().any(|part| matches!(part, Tree::Form(form, _) if is_added(*form)));
    !definition.is_bundled() && has_added()
        || parse(source, Notation::from_id(language.id())).program.is_some()
}
