//! Takes the terminal over, and gives it back however the debugger ends.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Screen {
    pub terminal: Terminal<CrosstermBackend<Frames>>,
}

/// Writes each frame in one piece.
#[derive(Default)]
pub struct Frames(Vec<u8>);

impl Write for Frames {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        // crossterm spells even the first eight colours as if there were 256, which not every terminal has.
        let frame = String::from_utf8_lossy(&self.0).replace("\x1b[38;5;", "\x1b[3");
        self.0.clear();
        let mut out = io::stdout().lock();
        out.write_all(frame.as_bytes()).and_then(|()| out.flush())
    }
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back(&mut io::stdout());
            report(panic);
        }));
        #[cfg(unix)]
        give_back_on_signals()?;
        let screen = Self { terminal: Terminal::new(CrosstermBackend::new(Frames::default()))? };
        take()?;
        // The first poll starts the watch for resizes, which must not come after the first frame.
        crossterm::event::poll(std::time::Duration::ZERO)?;
        Ok(screen)
    }

    /// Lets something else use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        give_back(&mut io::stdout());
        let result = borrower();
        take()?;
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())?;
        Ok(result)
    }

    /// Ctrl-Z. Raw mode makes it a key, so the signal has to be raised by hand.
    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.lend(|| signal_hook::low_level::raise(signal_hook::consts::SIGTSTP))??;
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back(&mut io::stdout());
    }
}

fn take() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
    // The old Windows console has no bracketed paste, and does without.
    _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

/// Errors are dropped: a terminal that has gone away cannot be mended.
fn give_back(out: &mut impl Write) {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(out, DisableBracketedPaste);
        _ = execute!(out, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        _ = terminal::disable_raw_mode();
    }
}

/// A thread of its own does this, because the main one may be waiting on a terminal that has hung up.
#[cfg(unix)]
fn give_back_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let is_for_the_editor = matches!(signal, SIGINT | SIGQUIT) && !IS_TAKEN.load(Ordering::SeqCst);
            if !is_for_the_editor {
                // The lock is held to the end, so that no frame is drawn on the restored screen.
                let mut out = io::stdout().lock();
                give_back(&mut out);
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
    Ok(())
}
