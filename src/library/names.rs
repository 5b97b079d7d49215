//! How variables and rules are named to a caller.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use crate::run::Schema;

/// Variables and their values.
pub type State = BTreeMap<String, String>;

/// A rule's id for good. The library runs only bundled rules, so there are few to keep.
pub fn lasting_id(rule: &Schema) -> &'static str {
    static IDS: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut ids = IDS.lock().unwrap_or_else(PoisonError::into_inner);
    ids.get(rule.id.as_str()).copied().unwrap_or_else(|| {
        let id = &*rule.id.clone().leak();
        ids.insert(id);
        id
    })
}
