//! The debugger driven by keys on a screen in memory.

mod choices;
mod keyboards;
mod legible;
mod manual;
mod monkey;
mod questions;
mod repeats;
mod rule_files;
mod screens;
mod sequence;
mod stepping;
mod teaching;
mod truth;
mod what_if;
mod wording;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Rect;

use super::app::App;
use super::debugger::Debugger;
use super::input::{Event, Gesture, KeyCode, KeyEvent, MouseEvent};
use crate::load::{Example, Options, Origin, load};
use crate::syntax::Look;

struct Driver {
    app: App,
    size: (u16, u16),
}

impl Driver {
    fn open(origin: Origin, ascii: bool) -> Self {
        Self::with_options(origin, Options::default(), ascii)
    }

    fn with_options(origin: Origin, options: Options, ascii: bool) -> Self {
        let loaded = load(&origin, &options).unwrap();
        let app = App::new(Some((origin, loaded)), options, Look { color: true, ascii });
        Self { app, size: (80, 24) }.keys("")
    }

    fn example(name: &str) -> Self {
        Self::open(Origin::Example(Example::named(name).unwrap()), false)
    }

    fn program(text: &str) -> Self {
        Self::open(Origin::Text { name: "typed".into(), text: text.into() }, false)
    }

    fn sized(self, width: u16, height: u16) -> Self {
        Self { size: (width, height), ..self }.keys("")
    }

    fn send(&mut self, event: Event) {
        self.app.handle(event);
        self.screen();
    }

    /// `\n` is Enter, `\t` Tab, `\x1b` Esc and `↑` and `←` the arrows.
    fn keys(mut self, keys: &str) -> Self {
        self.screen();
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                '←' => KeyCode::Left,
                letter => KeyCode::Char(letter),
            };
            self.send(Event::Key(KeyEvent::from(code)));
        }
        self
    }

    fn click(mut self, column: u16, row: u16) -> Self {
        self.send(Event::Mouse(MouseEvent { gesture: Gesture::Press, column, row }));
        self
    }

    fn screen(&mut self) -> String {
        while self.app.is_busy() {
            self.app.work();
        }
        let (width, height) = self.size;
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        self.app.prepare(Rect::new(0, 0, width, height));
        terminal.draw(|frame| self.app.draw(frame)).unwrap();
        let rows = terminal.backend().buffer().content.chunks(usize::from(width.max(1)));
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n")
            .collect()
    }

    #[track_caller]
    fn shows(mut self, text: &str) -> Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on this screen:\n{screen}");
        self
    }

    fn debugger(&mut self) -> &mut Debugger {
        self.app.debugger.as_mut().unwrap()
    }
}
