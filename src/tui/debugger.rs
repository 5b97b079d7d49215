//! All that the debugger remembers between keys.

use std::collections::VecDeque;
use std::time::Duration;

use super::breakpoints::Breakpoints;
use super::ends::Ends;
use super::input::KeyEvent;
use super::layout::{Areas, Pane};
use super::line_editor::LineEditor;
use super::motion::Job;
use super::panes::{Reader, Views};
use super::quiz::Quiz;
use super::reload::{Answers, Watched};
use super::session::Session;
use super::theme::Theme;
use super::tree::{Folds, TreeView};
use crate::load::{Loaded, Options, Origin};

/// The speeds of play, in steps a second.
pub const SPEEDS: [u64; 9] = [1, 2, 4, 8, 20, 100, 1_000, 10_000, 100_000];
const MOST_FRAMES: u64 = 20;

pub struct Notice {
    pub text: String,
    pub is_problem: bool,
}

pub struct Debugger {
    pub origin: Origin,
    pub options: Options,
    pub watched: Watched,
    pub answers: Answers,
    pub session: Session,
    /// The errors of the file as last saved. While there are any, the old run is not shown.
    pub broken: Option<Reader>,

    pub breakpoints: Breakpoints,
    pub job: Option<Job>,
    /// A motion that waits for the answer to a prompt.
    pub unfinished: Option<Job>,
    /// Keys pressed during a job, which wait for it to end.
    pub typed_ahead: VecDeque<KeyEvent>,
    pub count: Option<u64>,
    pub is_playing: bool,
    pub speed: usize,

    pub line: Option<LineEditor>,
    pub past_commands: Vec<String>,
    pub notice: Option<Notice>,
    pub reader: Option<Reader>,
    pub tree: Option<TreeView>,
    pub ends: Option<Ends>,
    pub folds: Folds,
    pub quiz: Option<Quiz>,

    pub theme: Theme,
    pub focus: Pane,
    pub is_maximised: bool,
    pub is_dragging: bool,
    pub areas: Areas,
    pub views: Views,
}

impl Debugger {
    pub fn new(origin: Origin, loaded: Loaded, options: Options, theme: Theme) -> Self {
        let mut debugger = Self {
            watched: Watched::new(&origin, &loaded.rule_files),
            origin,
            options,
            answers: Answers::default(),
            session: Session::new(loaded),
            broken: None,
            breakpoints: Breakpoints::default(),
            job: None,
            unfinished: None,
            typed_ahead: VecDeque::new(),
            count: None,
            is_playing: false,
            speed: 1,
            line: None,
            past_commands: Vec::new(),
            notice: None,
            reader: None,
            tree: None,
            ends: None,
            quiz: None,
            folds: Folds::new(),
            theme,
            focus: Pane::Program,
            is_maximised: false,
            is_dragging: false,
            areas: Areas::default(),
            views: Views::default(),
        };
        debugger.arrive(None);
        debugger.open_tree_for_want_of_steps();
        debugger
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_problem: false });
    }

    pub fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_problem: true });
    }

    /// The time between the moves of play, unless it is paused or waiting.
    pub fn play_interval(&self) -> Option<Duration> {
        let is_free = self.is_playing && self.line.is_none() && self.job.is_none() && self.reader.is_none();
        is_free.then(|| Duration::from_millis(1000 / SPEEDS[self.speed].min(MOST_FRAMES)))
    }

    pub fn play_on(&mut self) -> bool {
        let is_playing = self.play_interval().is_some();
        if is_playing {
            let step = self.session.step();
            let target = step + SPEEDS[self.speed].div_ceil(MOST_FRAMES);
            // Play pauses at the first repeat, and goes on from it when asked.
            let repeat = self.session.timeline.repeat().map(|repeat| repeat.again);
            let pause = repeat.filter(|again| (step + 1..=target).contains(again));
            self.is_playing = pause.is_none();
            self.seek(pause.unwrap_or(target));
        }
        is_playing
    }
}
