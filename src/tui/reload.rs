//! Reads the program again when it is saved.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::action::Request;
use super::debugger::Debugger;
use super::panes::{Reader, Views};
use super::session::Session;
use super::theme::Host;
use crate::load::{LoadError, Options, Origin, load, new_draft};
use crate::run::Settings;
use crate::syntax::value::Value;

/// What the user has told the debugger, which outlives a reload.
#[derive(Default)]
pub struct Answers {
    pub bindings: Vec<(String, Value)>,
    /// What each `:restart` gave, which wins over the file.
    pub starts: Vec<Vec<(String, Value)>>,
    pub input: Vec<Value>,
}

impl Answers {
    fn apply(&self, settings: &mut Settings) {
        // A value that the file now gives comes later, and so wins.
        settings.initial.splice(..0, self.bindings.iter().cloned());
        settings.initial.extend(self.starts.concat());
        if !self.input.is_empty() {
            settings.input.get_or_insert_default().extend(self.input.iter().cloned());
        }
    }
}

/// Changes whenever the file is saved or removed.
type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> Stamp {
    let file = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file)?;
    Some((file.modified().ok(), file.len()))
}

/// The files of the program and its rules, as they were when last read.
pub struct Watched(Vec<(PathBuf, Stamp)>);

impl Watched {
    pub fn new(origin: &Origin, rule_files: &[PathBuf]) -> Self {
        let program = if let Origin::File(path) = origin { Some(path) } else { None };
        Self(program.into_iter().chain(rule_files).map(|path| (path.clone(), stamp(path))).collect())
    }

    /// A file that is saved while it is being read keeps its old stamp, and so is read again.
    fn then(&mut self, later: Self) {
        let earlier = std::mem::replace(self, later);
        for (path, stamp) in &mut self.0 {
            *stamp = earlier.0.iter().find(|(known, _)| known == path).map_or(*stamp, |(_, stamp)| *stamp);
        }
    }

    fn renew(&mut self) -> bool {
        let renew = |(path, old): &mut (PathBuf, Stamp)| std::mem::replace(old, stamp(path)) != *old;
        self.0.iter_mut().map(renew).filter(|is_saved| *is_saved).count() > 0
    }
}

impl Debugger {
    pub fn reload_if_saved(&mut self) -> bool {
        let is_saved = self.watched.renew();
        if is_saved {
            self.reload();
        }
        is_saved
    }

    /// Takes up the program as it reads under these options, at step 0. If it does not, nothing changes.
    pub fn load_under(&mut self, options: Options) -> Result<Session, LoadError> {
        let mut loaded = load(&self.origin, &options)?;
        self.answers.apply(&mut loaded.settings);
        self.watched.then(Watched::new(&self.origin, &loaded.rule_files));
        self.breakpoints.follow_edit(&self.session.loaded.source, &loaded.source);
        let earlier = std::mem::replace(&mut self.session, Session::new(loaded));
        self.session.show_again(&earlier.displays);
        (self.options, self.views, self.broken) = (options, Views::after(&self.views), None);
        Ok(earlier)
    }

    pub fn reload(&mut self) {
        let step = self.job.take().map_or(self.session.step(), |job| job.position(&self.session));
        (self.line, self.reader, self.tree, self.quiz, self.is_playing) = (None, None, None, None, false);
        self.ends = None;
        match self.load_under(self.options.clone()) {
            Ok(mut earlier) => {
                if earlier.has_own_choices() {
                    self.session.timeline.inherit_choices(&mut earlier.timeline);
                    self.session.show(0);
                }
                let has_choices = self.session.has_own_choices() && self.session.timeline.has_choices();
                self.say(match (earlier.timeline.has_edits(), has_choices) {
                    (true, true) => {
                        "Reloaded, without what :set had changed, but with your choices before it."
                    }
                    (true, false) => "Reloaded, without what :set had changed.",
                    (false, true) => "Reloaded, with your choices by their numbers. :restart drops them.",
                    (false, false) => "Reloaded.",
                });
                self.arrive(None);
                self.line.take_if(|_| step > 0);
                self.seek(step);
                self.open_tree_for_want_of_steps();
            }
            Err(error) => {
                let rule_files = [error.rule_files.as_slice(), &self.session.loaded.rule_files].concat();
                self.watched.then(Watched::new(&self.origin, &rule_files));
                let title = match self.theme.host {
                    Host::Terminal => "The file has an error. Save it again to go on",
                    Host::Page => "There is an error. Mend it in the editor to go on",
                };
                self.broken = Some(Reader::diagnostics(title, &error.diagnostics, &error.source, self.theme));
                self.notice = None;
            }
        }
    }

    /// A program that has no file gets one, which stays only if it is changed.
    pub fn edit(&mut self) -> Request {
        if self.theme.host == Host::Page {
            return Request::GoToEditor;
        } else if let Origin::File(path) = &self.origin {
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
        self.watched.renew();
        self.reload();
        match (edited, &self.origin) {
            (Err(problem), _) => self.complain(problem),
            (Ok(()), Origin::File(path)) if self.broken.is_none() && !self.session.has_own_choices() => {
                self.say(format!("Reloaded {}", path.display()))
            }
            _ => {}
        }
    }
}
