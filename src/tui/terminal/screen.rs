//! Takes the terminal over, and gives it back however the debugger ends.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Puts things in order, and then calls what ends the process.
type WindUp = fn(&dyn Fn());

pub struct Screen {
    pub terminal: Terminal<CrosstermBackend<Frames>>,
    #[cfg_attr(not(unix), allow(dead_code))]
    wind_up: WindUp,
    has_mouse: bool,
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
    pub fn open(wind_up: WindUp) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back(&mut io::stdout());
            report(panic);
        }));
        #[cfg(unix)]
        unix::give_back_on_signals(wind_up)?;
        // The theme has already heeded `--color` and NO_COLOR.
        crossterm::style::force_color_output(true);
        let screen = Self {
            terminal: Terminal::new(CrosstermBackend::new(Frames::default()))?,
            wind_up,
            has_mouse: true,
        };
        take()?;
        // The first poll starts the watch for resizes, which must not come after the first frame.
        crossterm::event::poll(std::time::Duration::ZERO)?;
        Ok(screen)
    }

    /// Takes the mouse, or leaves it to the terminal for selecting text.
    pub fn hold_mouse(&mut self, is_wanted: bool) -> io::Result<()> {
        match (std::mem::replace(&mut self.has_mouse, is_wanted), is_wanted) {
            (false, true) => execute!(io::stdout(), EnableMouseCapture),
            (true, false) => execute!(io::stdout(), DisableMouseCapture),
            _ => Ok(()),
        }
    }

    /// Lets something else use the terminal for a while.
    pub fn lend<T>(&mut self, borrower: impl FnOnce() -> T) -> io::Result<T> {
        give_back(&mut io::stdout());
        let result = borrower();
        take()?;
        self.has_mouse = true;
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())?;
        Ok(result)
    }

    /// Ctrl-Z. Raw mode makes it a key, so the signal has to be sent by hand.
    pub fn suspend(&mut self) -> io::Result<()> {
        #[cfg(unix)]
        self.lend(unix::stop_the_job)??;
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back(&mut io::stdout());
        // Nobody is left to read an error, and ratatui would panic in printing one.
        #[cfg(unix)]
        if is_dead() {
            (self.wind_up)(&|| {
                _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGHUP)
            });
        }
    }
}

/// A shell that traps SIGHUP passes no word of a hang-up on.
pub fn is_dead() -> bool {
    !io::stdout().is_terminal()
}

fn take() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    #[cfg(unix)]
    unix::never_block_on_reading()?;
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

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};
    use std::os::fd::AsFd;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, LazyLock};

    use rustix::process::{Signal, kill_current_process_group};
    use rustix::termios::{OptionalActions, SpecialCodeIndex, tcdrain, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    use super::{IS_TAKEN, give_back};

    static IS_SUSPENDED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

    /// The whole group stops, because the shell may be waiting for a script that started the debugger.
    pub fn stop_the_job() -> io::Result<()> {
        IS_SUSPENDED.store(true, Ordering::SeqCst);
        kill_current_process_group(Signal::TSTP)?;
        // After `bg` this stops the job again, before the shell's own settings are taken for those to restore.
        _ = tcdrain(io::stdout());
        IS_SUSPENDED.store(false, Ordering::SeqCst);
        Ok(())
    }

    /// crossterm reads on until an escape sequence ends, and Alt-[ only begins one.
    pub fn never_block_on_reading() -> io::Result<()> {
        let (stdin, stdout) = (io::stdin(), io::stdout());
        let terminal = if stdin.is_terminal() { stdin.as_fd() } else { stdout.as_fd() };
        let mut settings = tcgetattr(terminal)?;
        settings.special_codes[SpecialCodeIndex::VMIN] = 0;
        Ok(tcsetattr(terminal, OptionalActions::Now, &settings)?)
    }

    /// A thread of its own does this, because the main one may be waiting for the terminal or the editor.
    pub fn give_back_on_signals(wind_up: super::WindUp) -> io::Result<()> {
        // A suspended job has nothing to give back, and would stop again before that thread ran.
        for signal in [SIGHUP, SIGTERM] {
            signal_hook::flag::register_conditional_default(signal, Arc::clone(&IS_SUSPENDED))?;
        }
        let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        std::thread::spawn(move || {
            for signal in signals.forever() {
                let is_for_the_editor =
                    matches!(signal, SIGINT | SIGQUIT) && !IS_TAKEN.load(Ordering::SeqCst);
                if !is_for_the_editor {
                    // The lock is held to the end, so that no frame is drawn on the restored screen.
                    let mut out = io::stdout().lock();
                    give_back(&mut out);
                    wind_up(&|| _ = signal_hook::low_level::emulate_default_handler(signal));
                }
            }
        });
        Ok(())
    }
}
