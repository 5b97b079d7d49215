//! The picker of examples, and then the debugger.

use std::time::Duration;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::action::Request;
use super::debugger::Debugger;
use super::input::{Event, KeyEvent};
use super::keyboard::{layout_problem, normalise};
use super::layout::SMALLEST;
use super::panes::{Choice, Picker, ask_for_room};
use super::theme::{Host, Theme};
use crate::load::{Loaded, Options, Origin, load};
use crate::syntax::Look;

pub struct App {
    options: Options,
    theme: Theme,
    picker: Picker,
    pub debugger: Option<Debugger>,
}

impl App {
    pub fn new(start: Option<(Origin, Loaded)>, options: Options, look: Look) -> Self {
        Self::with_theme(start, options, Theme { look, host: Host::Terminal })
    }

    pub fn with_theme(start: Option<(Origin, Loaded)>, options: Options, theme: Theme) -> Self {
        let debugger = start.map(|(origin, loaded)| Debugger::new(origin, loaded, options.clone(), theme));
        Self { options, theme, picker: Picker::default(), debugger }
    }

    pub fn handle(&mut self, event: Event) -> Request {
        match (event, &mut self.debugger) {
            (Event::Resize, _) => Request::Redraw,
            (Event::Key(key), _) => self.press(key),
            (Event::Mouse(mouse), Some(debugger)) => debugger.point(mouse),
            (Event::Paste(text), Some(debugger)) => {
                match &mut debugger.line {
                    Some(line) => line.paste(&text),
                    None => debugger.say("Press : before you paste a command."),
                }
                Request::Redraw
            }
            (event, None) => self.pick(&event),
        }
    }

    fn press(&mut self, key: KeyEvent) -> Request {
        let is_typing = self.is_typing();
        let key = normalise(key, is_typing);
        match (layout_problem(key).filter(|_| !is_typing), &mut self.debugger) {
            (None, Some(debugger)) => return debugger.press(key),
            (None, None) => return self.pick(&Event::Key(key)),
            (Some(problem), Some(debugger)) => debugger.complain(problem),
            (problem, None) => self.picker.problem = problem,
        }
        Request::Redraw
    }

    /// Whether the next key may be text. One that waits behind others may be, as they can open a line.
    pub fn is_typing(&self) -> bool {
        self.debugger.as_ref().is_some_and(|debugger| {
            debugger.line.is_some() || (debugger.job.is_some() && !debugger.typed_ahead.is_empty())
        })
    }

    fn pick(&mut self, event: &Event) -> Request {
        match self.picker.handle(event) {
            Choice::Undecided(request) => return request,
            Choice::Example(example) => {
                let origin = Origin::Example(example);
                match load(&origin, &self.options) {
                    Ok(loaded) => {
                        self.debugger = Some(Debugger::new(origin, loaded, self.options.clone(), self.theme))
                    }
                    Err(error) => {
                        self.picker.problem = error.diagnostics.first().map(|first| first.message.clone())
                    }
                }
            }
        }
        Request::Redraw
    }

    pub fn wants_mouse(&self) -> bool {
        self.debugger.as_ref().is_none_or(Debugger::wants_mouse)
    }

    pub fn is_busy(&self) -> bool {
        self.debugger.as_ref().is_some_and(|debugger| {
            debugger.job.is_some() || debugger.tree.as_ref().is_some_and(|tree| tree.is_busy())
        })
    }

    /// The next key that was pressed during a job, once that is over.
    pub fn typed_ahead(&mut self) -> Option<Event> {
        self.debugger
            .as_mut()
            .filter(|debugger| debugger.job.is_none())?
            .typed_ahead
            .pop_front()
            .map(Event::Key)
    }

    pub fn work(&mut self) {
        self.debugger.iter_mut().for_each(Debugger::work);
    }

    pub fn play_interval(&self) -> Option<Duration> {
        self.debugger.as_ref()?.play_interval()
    }

    pub fn play_on(&mut self) -> bool {
        self.debugger.as_mut().is_some_and(Debugger::play_on)
    }

    pub fn reload_if_saved(&mut self) -> bool {
        self.debugger.as_mut().is_some_and(Debugger::reload_if_saved)
    }

    pub fn after_editing(&mut self, edited: Result<(), String>) {
        if let Some(debugger) = &mut self.debugger {
            debugger.after_editing(edited);
        }
    }

    /// Computes what the next frame shows, so that drawing it changes nothing.
    pub fn prepare(&mut self, window: Rect) {
        match &mut self.debugger {
            _ if is_too_small(window) => {}
            Some(debugger) => debugger.prepare(window),
            None => self.picker.prepare(window),
        }
    }

    pub fn draw(&self, frame: &mut Frame) {
        match &self.debugger {
            _ if is_too_small(frame.area()) => ask_for_room(frame),
            Some(debugger) => debugger.draw(frame),
            None => self.picker.draw(frame, self.theme),
        }
        self.theme.finish(frame.buffer_mut());
    }
}

fn is_too_small(window: Rect) -> bool {
    window.width < SMALLEST.0 || window.height < SMALLEST.1
}
