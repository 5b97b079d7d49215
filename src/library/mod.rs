//! The public face. Whatever is here must keep working, so it is small and shows no inner type.

mod judgement;
mod options;
mod program;
mod run;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

pub use judgement::Judgement;
pub use options::Options;
pub use program::{ParseError, Program};
pub use run::Run;

use crate::run::Schema;

/// Variables and their values.
pub type State = BTreeMap<String, String>;

/// A rule's id for good. The library runs only bundled rules, so there are few to keep.
fn lasting_id(rule: &Schema) -> &'static str {
    static IDS: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut ids = IDS.lock().unwrap_or_else(PoisonError::into_inner);
    ids.get(rule.id.as_str()).copied().unwrap_or_else(|| {
        let id = &*rule.id.clone().leak();
        ids.insert(id);
        id
    })
}
