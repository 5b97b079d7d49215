//! What all the configurations and judgements of one run have in common.

use std::sync::{Arc, OnceLock};

use super::outline::Outline;
use super::sheet::{Schemas, schemas};
use crate::rules::view::{BRIEF, View};
use crate::rules::{Record, Setup, Term};
use crate::run::{About, Letter, Schema};
use crate::syntax::text::listing_order;

#[derive(Debug)]
pub struct Shared {
    pub about: Arc<About>,
    pub setup: Arc<Setup>,
    schemas: OnceLock<Schemas>,
    outline: OnceLock<Outline>,
    names: OnceLock<Vec<String>>,
    uses_streams: OnceLock<bool>,
}

impl Shared {
    pub fn new(about: &Arc<About>, setup: Arc<Setup>) -> Self {
        Self {
            about: Arc::clone(about),
            setup,
            schemas: OnceLock::new(),
            outline: OnceLock::new(),
            names: OnceLock::new(),
            uses_streams: OnceLock::new(),
        }
    }

    pub fn uses_streams(&self) -> bool {
        *self.uses_streams.get_or_init(|| self.setup.definition.may_transfer(&self.setup.program))
    }

    pub fn schemas(&self) -> &Schemas {
        self.schemas.get_or_init(|| schemas(&self.setup.definition, false))
    }

    /// As the sheet has it.
    pub fn stated(&self, record: Record) -> Arc<Schema> {
        self.schemas()[record.clause_id() as usize].clone().unwrap_or_else(Schema::edit)
    }

    /// As this step names it.
    pub fn schema(&self, record: Record) -> Arc<Schema> {
        let stated = self.stated(record);
        let Some(term) = record.namesake() else { return stated };
        let term = View::new(&self.setup, record.heap, BRIEF).spell(term, BRIEF);
        Arc::new(Schema { name: format!("{} {term}", stated.name), ..Schema::clone(&stated) })
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(&self.setup))
    }

    pub fn has_state(&self) -> bool {
        self.setup.start().or(self.setup.natural()).is_some_and(|entry| entry.state.is_some())
    }

    pub fn names(&self) -> &[String] {
        self.names.get_or_init(|| {
            let given = self.setup.settings.initial.iter().map(|(name, _)| name.as_str());
            let mut names: Vec<String> =
                self.setup.program.terms.names().chain(given).map(Into::into).collect();
            names.sort_by_cached_key(|name| (listing_order(name), name.clone()));
            names.dedup();
            names
        })
    }

    pub fn state_letter(&self, ascii: bool) -> String {
        self.about.state_letter.among(&self.setup.program.terms, self.about.spelling, ascii)
    }

    /// The map of `start`, or else the part of the configuration that `start` built from it.
    pub fn state_in(&self, view: &View, whole: Term) -> Option<Term> {
        if whole.is_map() {
            return Some(whole);
        }
        let place = self.setup.start()?.state_at.as_ref()?;
        place.find(&[whole], view.heap).filter(|state| state.is_map()).or_else(|| {
            let &(form, place) = place.path.first()?;
            (whole.form() == Some(form)).then(|| view.heap.part(whole, place))
        })
    }

    /// One that is no map goes by the name of its sort.
    pub fn lettered_state(&self, view: &View, whole: Term, ascii: bool) -> Option<(Term, String)> {
        let state = self.state_in(view, whole)?;
        let letter = match view.sort_name(state).filter(|_| !state.is_map()) {
            Some(sort) => {
                Letter::new(&sort, "state").among(&self.setup.program.terms, self.about.spelling, ascii)
            }
            None => self.state_letter(ascii),
        };
        Some((state, letter))
    }
}
