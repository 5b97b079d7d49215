//! The real binary in a pseudo-terminal, for the tests and the benchmark.

use std::error::Error;
use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtyPair, PtySize, native_pty_system};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Only a wait that is going to fail lasts this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    pub master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    pub screen: vt100::Parser,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    last_output: Instant,
}

pub fn open(rows: u16, cols: u16) -> Result<PtyPair> {
    Ok(native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() })?)
}

impl Pty {
    pub fn start(pair: PtyPair, arguments: &[&str], editor: &str) -> Result<Self> {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_whilst"));
        command.args(arguments);
        command.env("VISUAL", editor);
        Self::run(pair, command)
    }

    pub fn run(pair: PtyPair, mut command: CommandBuilder) -> Result<Self> {
        command.env("TERM", "xterm-256color");
        let mut reader = pair.master.try_clone_reader()?;
        let (sender, output) = channel();
        let mut pty = Self {
            child: pair.slave.spawn_command(command)?,
            keyboard: pair.master.take_writer()?,
            master: pair.master,
            screen: vt100::Parser::default(),
            output,
            last_output: Instant::now(),
        };
        let size = pty.master.get_size()?;
        pty.screen.screen_mut().set_size(size.rows, size.cols);
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                _ = sender.send((Instant::now(), bytes[..count].to_vec()));
            }
        });
        Ok(pty)
    }

    /// Returns when the bytes arrived that made it so, which leaves out the time taken here to interpret them.
    pub fn wait_until(&mut self, what: &str, is_so: impl Fn(&vt100::Screen) -> bool) -> Result<Instant> {
        while !is_so(self.screen.screen()) {
            let Ok((arrival, bytes)) = self.output.recv_timeout(PATIENCE) else {
                return Err(format!("never saw {what}:\n{}", self.screen.screen().contents()).into());
            };
            self.screen.process(&bytes);
            self.last_output = arrival;
        }
        Ok(self.last_output)
    }

    pub fn types(&mut self, keys: &str) -> Result<()> {
        Ok(self.keyboard.write_all(keys.as_bytes())?)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}
