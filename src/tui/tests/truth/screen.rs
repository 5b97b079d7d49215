//! The debugger as a student has it: keys in, cells out.

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Modifier;

use crate::load::{Options, Origin, load};
use crate::syntax::Look;
use crate::tui::app::App;
use crate::tui::input::{Event, KeyCode, KeyEvent};

/// Large enough that few claims are cut short.
const WINDOW: Rect = Rect::new(0, 0, 170, 44);

pub struct Student(App);

impl Student {
    /// `None` if the text is no program.
    pub fn open(text: &str, max_steps: u64) -> Option<Self> {
        Self::choosing(text, max_steps, &[])
    }

    /// As with `--choose`.
    pub fn choosing(text: &str, max_steps: u64, choices: &[u32]) -> Option<Self> {
        let origin = Origin::Text { name: "typed".into(), text: text.into() };
        let options =
            Options { max_steps: Some(max_steps), choose: Some(choices.into()), ..Options::default() };
        let loaded = load(&origin, &options).ok()?;
        Some(Self(App::new(Some((origin, loaded)), options, Look { color: true, ascii: false })))
    }

    /// `\n` is Enter and `\x1b` Esc.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                letter => KeyCode::Char(letter),
            };
            self.0.handle(Event::Key(KeyEvent::from(code)));
            while self.0.is_busy() {
                self.0.work();
            }
        }
        self
    }

    pub fn look(&mut self) -> Screen {
        let mut terminal = Terminal::new(TestBackend::new(WINDOW.width, WINDOW.height)).unwrap();
        self.0.prepare(WINDOW);
        self.0.draw(&mut terminal.get_frame());
        Screen(std::mem::take(terminal.current_buffer_mut()))
    }
}

pub struct Screen(Buffer);

/// One row inside a pane.
pub struct Row<'a>(&'a [Cell]);

impl Row<'_> {
    pub fn text(&self) -> String {
        self.0.iter().map(Cell::symbol).collect::<String>().trim_end().to_owned()
    }

    pub fn marked(&self) -> String {
        self.0.iter().filter(|cell| cell.modifier.contains(Modifier::REVERSED)).map(Cell::symbol).collect()
    }

    pub fn underlined(&self) -> String {
        self.0.iter().filter(|cell| cell.modifier.contains(Modifier::UNDERLINED)).map(Cell::symbol).collect()
    }

    pub fn is_faint(&self) -> bool {
        self.0
            .iter()
            .find(|cell| cell.symbol() != " ")
            .is_some_and(|cell| cell.modifier.contains(Modifier::DIM))
    }
}

impl Screen {
    fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.0.content.chunks(WINDOW.width.into())
    }

    pub fn text(&self) -> String {
        self.rows().map(|row| Row(row).text() + "\n").collect()
    }

    /// The rows of the box with this title, found by its corners.
    pub fn pane(&self, title: &str) -> Vec<Row<'_>> {
        let is = |cell: &Cell, corners: [&str; 2]| corners.contains(&cell.symbol());
        for (top, row) in self.rows().enumerate() {
            for left in (0..row.len()).filter(|left| is(&row[*left], ["┌", "┏"])) {
                let right = (left..row.len()).find(|right| is(&row[*right], ["┐", "┓"])).unwrap();
                if Row(&row[left + 2..right]).text().starts_with(title) {
                    let inside = self.rows().skip(top + 1).take_while(|row| !is(&row[left], ["└", "┗"]));
                    return inside.map(|row| Row(&row[left + 2..right - 1])).collect();
                }
            }
        }
        panic!("there is no pane {title} on\n{}", self.text());
    }

    pub fn prose(&self, title: &str) -> String {
        self.pane(title).iter().map(Row::text).collect::<Vec<_>>().join(" ").trim().to_owned()
    }
}
