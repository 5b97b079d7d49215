//! The debugger in a browser. The page's script sends messages and shows views, and knows nothing else of whilst.

mod cells;
#[cfg(target_family = "wasm")]
mod exports;
mod link;
mod opening;
mod options;
#[cfg(test)]
mod tests;

use ratatui::layout::Rect;
use serde::{Deserialize, Serialize};

use super::action::{Action, Request};
use super::app::App;
use super::debugger::Debugger;
use super::input::Event;
use super::motion::Job;
use super::theme::{Host, Theme};
use crate::load::{EXAMPLES, Options, RuleChoice};
use crate::syntax::Look;
use crate::syntax::value::Value;
use crate::timeline::Direction;
use link::{Packed, Place, Texts};

const THEME: Theme = Theme { look: Look { ascii: false, color: true }, host: Host::Page };
const LARGEST_WINDOW: u16 = 500;
const NO_LINK: &str =
    "This is too large for a link, so the address does not hold it. Keep a copy of your own.";

#[derive(Deserialize)]
pub enum Message {
    /// What follows the `#`.
    Open(String),
    Edit(Texts),
    Input(Event),
    Press(Button),
    /// What `:export` takes.
    Export(String),
    Resize {
        columns: u16,
        rows: u16,
    },
    /// The time between two moves of play has passed.
    Beat,
}

#[derive(Clone, Copy, Deserialize)]
pub enum Button {
    First,
    Back,
    Forward,
    Last,
    Play,
    Other,
    Tree,
    Help,
    Cancel,
}

#[derive(Default, Serialize)]
pub struct View {
    /// `None` while a program is being read.
    rows: Option<Vec<Vec<cells::Run>>>,
    link: Option<String>,
    /// What the editors must now hold, if that was not typed there.
    texts: Option<Texts>,
    example: Option<&'static str>,
    problem: Option<String>,
    /// A file's name and text.
    download: Option<(String, String)>,
    goes_to_editor: bool,
    is_typing: bool,
    is_playing: bool,
    has_other_step: bool,
    /// In milliseconds.
    beat: Option<u32>,
    /// Where a drag moves through the run, and selects no text.
    timeline_row: u16,
}

/// Reading a program may take long, so the page is shown its texts and link first.
enum Pending {
    Opening(Place),
    Edit,
}

pub struct Page {
    app: App,
    window: Rect,
    texts: Texts,
    packed: Option<Packed>,
    /// What the debugger's options came to when the line was last in step with them.
    known_options: String,
    pending: Option<Pending>,
    /// The step that a link asks for, until the run has come to it.
    wanted: Option<u64>,
    /// What the next view has to say.
    news: View,
}

/// The name, language and summary of each.
pub fn examples() -> Vec<(&'static str, String, &'static str)> {
    EXAMPLES.iter().map(|example| (example.name, example.language(), example.summary)).collect()
}

impl Page {
    pub fn new() -> Self {
        Self {
            app: App::with_theme(None, Options::default(), THEME),
            window: Rect::new(0, 0, 80, 24),
            texts: Texts::default(),
            packed: None,
            known_options: String::new(),
            pending: None,
            wanted: None,
            news: View::default(),
        }
    }

    pub fn handle(&mut self, message: Message) {
        if matches!(message, Message::Input(_) | Message::Press(_) | Message::Export(_)) {
            self.finish_pending();
            self.news.problem = None;
        }
        let request = match (message, &mut self.app.debugger) {
            (Message::Open(link), _) => return self.open(&link),
            (Message::Edit(texts), _) => return self.edit(texts),
            (Message::Resize { columns, rows }, _) => {
                self.window = Rect::new(0, 0, columns.min(LARGEST_WINDOW), rows.min(LARGEST_WINDOW));
                Request::Redraw
            }
            (_, None) => return,
            (Message::Beat, Some(debugger)) => {
                debugger.play_on();
                Request::Redraw
            }
            (Message::Input(event), _) => self.app.handle(event),
            (Message::Press(_) | Message::Export(_), Some(debugger)) if debugger.broken.is_some() => {
                Request::GoToEditor
            }
            (Message::Press(button), Some(debugger)) => press(button, debugger),
            (Message::Export(typed), Some(debugger)) => debugger.run_command(&format!("export {typed}")),
        };
        self.meet(request);
    }

    fn meet(&mut self, request: Request) {
        match (request, &mut self.app.debugger) {
            (Request::Download { name, text }, _) => self.news.download = Some((name, text)),
            (Request::GoToEditor, _) => self.news.goes_to_editor = true,
            (Request::Quit, Some(debugger)) => debugger.say("Close the tab to leave."),
            _ => {}
        }
    }

    fn edit(&mut self, mut texts: Texts) {
        self.news.texts = None;
        // Rules that were just typed are meant to apply, whatever `:rules` has chosen.
        let has_other_rules =
            texts.rules != self.texts.rules && texts.options == self.known_options && self.pending.is_none();
        let names_rules =
            |it: &&mut Debugger| !matches!(it.options.start.rules, None | Some(RuleChoice::Typed(_)));
        if let Some(debugger) = self.app.debugger.as_mut().filter(names_rules).filter(|_| has_other_rules) {
            debugger.options.start.rules = None;
            texts.options = options::of(debugger);
            self.news.texts = Some(texts.clone());
        }
        self.set_texts(texts);
        self.news.problem = None;
        self.pending.get_or_insert(Pending::Edit);
    }

    fn set_texts(&mut self, texts: Texts) {
        (self.packed, self.texts) = (Packed::new(&texts), texts);
    }

    pub fn is_busy(&self) -> bool {
        let has_keys = |debugger: &Debugger| !debugger.typed_ahead.is_empty();
        self.pending.is_some() || self.app.is_busy() || self.app.debugger.as_ref().is_some_and(has_keys)
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        if self.pending.is_some() {
            self.finish_pending();
        } else if let Some(event) = self.app.typed_ahead() {
            self.handle(Message::Input(event));
        } else {
            self.app.work();
        }
    }

    pub fn view(&mut self) -> View {
        self.note_missing_step();
        let options = self
            .app
            .debugger
            .as_ref()
            .filter(|it| self.pending.is_none() && it.broken.is_none())
            .map(options::of);
        if let Some(options) = options.filter(|options| *options != self.known_options) {
            self.known_options.clone_from(&options);
            self.set_texts(Texts { options, ..self.texts.clone() });
            self.news.texts = Some(self.texts.clone());
        }
        let link = self.packed.as_ref().and_then(|packed| packed.link(&self.place()));
        let problem = self.news.problem.clone();
        let news = std::mem::replace(&mut self.news, View { problem: problem.clone(), ..View::default() });
        let rows = self.pending.is_none().then(|| cells::rows(&mut self.app, self.window));
        let debugger = self.app.debugger.as_ref();
        View {
            rows,
            // The address of a link that could not be opened stays, to be mended.
            link: link.clone().filter(|_| problem.is_none()),
            problem: problem.or(link.is_none().then(|| NO_LINK.into())),
            example: self.texts.example().map(|example| example.name),
            is_typing: debugger.is_some_and(|it| it.line.is_some()),
            is_playing: debugger.is_some_and(|it| it.is_playing),
            has_other_step: debugger.is_some_and(|it| it.broken.is_none() && it.session.fork().is_some()),
            beat: self.app.play_interval().map(|beat| beat.as_millis() as u32),
            timeline_row: debugger.map_or(0, |it| it.areas.timeline.y),
            ..news
        }
    }

    fn place(&self) -> Place {
        let debugger = match (&self.pending, &self.app.debugger) {
            (Some(Pending::Opening(place)), _) => return place.clone(),
            (_, None) => return Place::default(),
            (_, Some(debugger)) => debugger,
        };
        let (session, outside) = (&debugger.session, debugger.session.timeline.outside());
        let spell =
            |(name, value): &(String, Value)| format!("{name}={}", value.spell(session.about().spelling));
        let edits = outside
            .edits
            .iter()
            .map(|edit| (edit.step, edit.bindings.iter().map(spell).collect::<Vec<_>>().join(",")));
        Place {
            choices: outside.choices.list.to_vec(),
            edits: edits.filter(|_| self.pending.is_none() && debugger.broken.is_none()).collect(),
            step: if let Some(Job::Seek(step)) = debugger.job { step } else { session.step() },
        }
    }
}

/// A button does what it says, whatever is open.
fn press(button: Button, debugger: &mut Debugger) -> Request {
    let was_open = [debugger.tree.take().is_some(), debugger.reader.take().is_some()];
    (debugger.line, debugger.notice, debugger.ends, debugger.quiz, debugger.count) =
        (None, None, None, None, None);
    if debugger.job.is_some() && !matches!(button, Button::Cancel) {
        debugger.stop();
        debugger.notice = None;
    }
    debugger.act(match (button, was_open) {
        (Button::Tree, [true, _]) | (Button::Help, [_, true]) => return Request::Redraw,
        (Button::First, _) => Action::First,
        (Button::Back, _) => Action::Back,
        (Button::Forward, _) => Action::Forward,
        (Button::Last, _) => Action::Last,
        (Button::Play, _) => Action::Play,
        (Button::Other, _) => Action::Select(Direction::Forward),
        (Button::Tree, _) => Action::Tree,
        (Button::Help, _) => Action::Help,
        (Button::Cancel, _) => Action::Cancel,
    })
}
