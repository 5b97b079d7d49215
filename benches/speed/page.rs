//! The page in Chromium, beside the binary. Python drives the browser.

use std::process::Command;

use crate::Result;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn report() -> Result<()> {
    let status = Command::new(format!("{ROOT}/benches/page")).arg(env!("CARGO_BIN_EXE_whilst")).status()?;
    status.success().then_some(()).ok_or_else(|| "the page could not be built or timed".into())
}
