//! A debugger for small-step operational semantics.

mod cli;
mod load;
mod render;
mod semantics;
mod syntax;
#[cfg(test)]
mod testing;
mod timeline;
mod tui;

#[doc(hidden)]
pub use cli::main;
