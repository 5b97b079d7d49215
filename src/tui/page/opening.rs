//! Takes up a link or an edit.

use super::link::{self, Place, Texts};
use super::{Page, Pending, THEME, options};
use crate::load::{EXAMPLES, Options, Origin, load};
use crate::syntax::text::counted;
use crate::tui::debugger::Debugger;
use crate::tui::panes::Reader;
use crate::tui::reload::Answers;

fn origin(texts: &Texts) -> Origin {
    let typed = || Origin::Text { name: "program".into(), text: texts.program.clone() };
    texts.example().map_or_else(typed, Origin::Example)
}

fn debugger(origin: Origin, options: Options) -> Option<Debugger> {
    load(&origin, &options).ok().map(|loaded| Debugger::new(origin, loaded, options, THEME))
}

impl Page {
    /// A link that cannot be read changes nothing that is already open.
    pub(super) fn open(&mut self, link: &str) {
        let first = || (Texts::of(&EXAMPLES[0]), Place::default());
        let read = if link.is_empty() { Ok(first()) } else { link::read(link) };
        self.news.problem = read.as_ref().err().map(|why| format!("This link cannot be opened: {why}"));
        self.news.problem.iter_mut().filter(|it| !it.ends_with('?')).for_each(|it| it.push('.'));
        let is_empty = self.app.debugger.is_none() && self.pending.is_none();
        if let Some((texts, place)) = read.ok().or_else(|| is_empty.then(first)) {
            self.news.texts = Some(texts.clone());
            self.set_texts(texts);
            self.pending = Some(Pending::Opening(place));
        }
    }

    pub(super) fn finish_pending(&mut self) {
        let Some(pending) = self.pending.take() else { return };
        let options = options::read(&self.texts);
        let is_fresh = matches!(pending, Pending::Opening(_)) || self.app.debugger.is_none();
        let opened =
            options.clone().ok().filter(|_| is_fresh).and_then(|it| debugger(origin(&self.texts), it));
        let is_open = opened.is_some();
        if is_fresh {
            // An error is shown over a run, as it is after a save.
            let stand_in = || {
                debugger(origin(&Texts { program: "skip".into(), ..Texts::default() }), Options::default())
            };
            self.app.debugger = opened.or_else(stand_in);
        }
        let Some(debugger) = &mut self.app.debugger else { return };
        self.wanted = None;
        match (options, pending) {
            (Err(why), _) => {
                debugger.origin = origin(&self.texts);
                let help = "Options are as on the command line, for example: --set x=5 --rules skip --fine";
                debugger.broken = Some(Reader::text(
                    "The options have an error".into(),
                    &format!("{why}\n\n{help}"),
                    THEME,
                ));
            }
            (Ok(_), Pending::Opening(place)) if is_open => match go_to(&place, debugger) {
                Ok(()) => self.wanted = Some(place.step),
                Err(why) => self.news.problem = Some(format!("This link's edit cannot be made. {why}")),
            },
            (Ok(_), _) if is_open => {}
            (Ok(options), _) => {
                // The line of options holds the answers by now.
                (debugger.origin, debugger.options, debugger.answers) =
                    (origin(&self.texts), options, Answers::default());
                debugger.reload();
            }
        }
        self.known_options = options::of(debugger);
    }

    /// Says so if the run has ended before the step that its link asks for.
    pub(super) fn note_missing_step(&mut self) {
        let Some(debugger) =
            self.app.debugger.as_mut().filter(|it| it.job.is_none() && self.pending.is_none())
        else {
            return;
        };
        let (step, has_ended) =
            (debugger.session.step(), debugger.session.halt().is_some() && debugger.line.is_none());
        if let Some(wanted) = self.wanted.take().filter(|wanted| step < *wanted && has_ended) {
            debugger.complain(format!(
                "The link asks for step {wanted}, but the run has only {}.",
                counted(step, "step")
            ));
        }
    }
}

/// Makes each edit as `:set` does, which drops the choices after it.
fn go_to(place: &Place, debugger: &mut Debugger) -> Result<(), String> {
    let choose = |debugger: &mut Debugger| {
        if !place.choices.is_empty() {
            debugger.session.timeline.adopt_choices(&place.choices);
            debugger.session.show(0);
        }
    };
    choose(debugger);
    for (step, bindings) in &place.edits {
        while !debugger.session.timeline.go_on(*step) {}
        debugger.session.show(*step);
        if debugger.session.step() < *step {
            return Err(format!("The run has no step {step}."));
        }
        debugger.set(bindings)?;
        choose(debugger);
    }
    (debugger.notice, debugger.line) = (None, None);
    debugger.seek(place.step);
    debugger.arrive(None);
    Ok(())
}
