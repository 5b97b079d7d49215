//! Reads the program again when it is saved.

use std::path::Path;
use std::time::SystemTime;

use super::action::Request;
use super::debugger::Debugger;
use super::panes::{Reader, Views};
use super::session::Session;
use crate::load::{Origin, load, new_draft};
use crate::run::{RuleSet, Settings};
use crate::syntax::value::Value;

/// What the user has told the debugger, which outlives a reload.
#[derive(Default)]
pub struct Answers {
    pub bindings: Vec<(String, Value)>,
    /// What each `:restart` gave, which wins over the file.
    pub starts: Vec<Vec<(String, Value)>>,
    pub input: Vec<Value>,
    pub rules: Option<RuleSet>,
    pub fine: Option<bool>,
}

impl Answers {
    fn apply(&self, settings: &mut Settings) {
        // A value that the file now gives comes later, and so wins.
        settings.initial.splice(..0, self.bindings.iter().cloned());
        settings.initial.extend(self.starts.concat());
        settings.input.get_or_insert_default().extend(self.input.iter().cloned());
        settings.rules = self.rules.unwrap_or(settings.rules);
        settings.fine = self.fine.unwrap_or(settings.fine);
    }
}

/// Changes whenever the file is saved or removed.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(origin: &Origin) -> Stamp {
    let Origin::File(path) = origin else { return None };
    let file = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file)?;
    Some((file.modified().ok(), file.len()))
}

impl Debugger {
    pub fn reload_if_saved(&mut self) -> bool {
        let stamp = stamp(&self.origin);
        let is_saved = std::mem::replace(&mut self.stamp, stamp) != stamp;
        if is_saved {
            self.reload();
        }
        is_saved
    }

    fn reload(&mut self) {
        let step = self.job.take().map_or(self.session.step(), |job| job.position(&self.session));
        (self.line, self.reader, self.tree, self.quiz, self.is_playing) = (None, None, None, None, false);
        match load(&self.origin, &self.options) {
            Ok(mut loaded) => {
                self.answers.apply(&mut loaded.settings);
                self.breakpoints.follow_edit(&self.session.loaded.source, &loaded.source);
                let earlier = std::mem::replace(&mut self.session, Session::new(loaded));
                self.session.show_again(&earlier.displays);
                self.views = Views::after(&self.views);
                self.broken = None;
                self.say(if earlier.timeline.has_edits() {
                    "Reloaded, without what :set had changed."
                } else {
                    "Reloaded."
                });
                self.arrive(None);
                self.line.take_if(|_| step > 0);
                self.seek(step);
                self.open_tree_for_want_of_steps();
            }
            Err(error) => {
                let title = "The file has an error. Save it again to go on";
                self.broken = Some(Reader::diagnostics(title, &error.diagnostics, &error.source, self.theme));
                self.notice = None;
            }
        }
    }

    /// A program that has no file gets one, which stays only if it is changed.
    pub fn edit(&mut self) -> Request {
        if let Origin::File(path) = &self.origin {
            return Request::Edit(path.clone());
        }
        let source = &self.session.loaded.source;
        let extension = Path::new(&source.name).extension().and_then(|extension| extension.to_str());
        match new_draft(&source.text, extension.unwrap_or(&self.session.about().id)) {
            Ok(path) => {
                self.origin = Origin::File(path.clone());
                Request::Edit(path)
            }
            Err(error) => {
                self.complain(format!("Could not make a copy to edit: {error}"));
                Request::Redraw
            }
        }
    }

    pub fn after_editing(&mut self, edited: Result<(), String>) {
        self.stamp = stamp(&self.origin);
        self.reload();
        match (edited, &self.origin) {
            (Err(problem), _) => self.complain(problem),
            (Ok(()), Origin::File(path)) if self.broken.is_none() => {
                self.say(format!("Reloaded {}", path.display()))
            }
            _ => {}
        }
    }
}
