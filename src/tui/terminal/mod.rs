//! The debugger in a terminal: the loop of events and frames.

mod editor;
mod events;
mod screen;
mod windows_keys;

use std::io;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::action::Request;
use super::app::App;
use super::input::Event;
use crate::load::{Loaded, Options, Origin, wind_up};
use crate::syntax::Look;
use events::Events;
use screen::Screen;

/// How often the file is looked at, and so the longest that the debugger sleeps.
const WATCH: Duration = Duration::from_millis(250);
/// How long a motion may work before the keyboard and the screen get their turn.
const TURN: Duration = Duration::from_millis(40);

/// Opens the debugger on a program, or on the picker of examples.
pub fn run(start: Option<(Origin, Loaded)>, options: Options, look: Look) -> io::Result<()> {
    let mut app = App::new(start, options, look);
    let mut screen = Screen::open(wind_up)?;
    let mut events = Events::default();
    let mut last_beat = Instant::now();
    let mut is_stale = true;
    loop {
        let turn = Instant::now();
        while app.is_busy() && turn.elapsed() < TURN {
            app.work();
            is_stale = true;
        }
        let beat = app.play_interval();
        if beat.is_none_or(|beat| last_beat.elapsed() >= beat) {
            is_stale |= app.play_on();
            last_beat = Instant::now();
        }
        is_stale |= app.reload_if_saved();
        if std::mem::take(&mut is_stale) {
            let size = screen.terminal.size()?;
            app.prepare(Rect::new(0, 0, size.width, size.height));
            screen.hold_mouse(app.wants_mouse())?;
            screen.terminal.draw(|frame| app.draw(frame))?;
        }

        let until_beat =
            app.play_interval().map_or(WATCH, |beat| beat.saturating_sub(last_beat.elapsed()).min(WATCH));
        let mut patience = if app.is_busy() { Duration::ZERO } else { until_beat };
        let turn = Instant::now();
        // Keys that are already waiting are all handled before the next frame, so a held key never lags.
        while let Some(event) = next_event(&mut app, &mut events, patience)? {
            match app.handle(event) {
                Request::Nothing => break,
                Request::Redraw | Request::GoToEditor | Request::Download { .. } => {}
                Request::Quit => return Ok(()),
                Request::Suspend => screen.suspend()?,
                Request::Edit(path) => app.after_editing(screen.lend(|| editor::open(&path))?),
            }
            (is_stale, patience) = (true, Duration::ZERO);
            if turn.elapsed() > TURN {
                break;
            }
        }
    }
}

fn next_event(app: &mut App, events: &mut Events, patience: Duration) -> io::Result<Option<Event>> {
    match app.typed_ahead() {
        Some(event) => Ok(Some(event)),
        None => events.next(patience, app.is_typing()),
    }
}
