//! A debugger for small-step operational semantics.

mod cli;
#[cfg(fuzzing)]
#[path = "testing/fuzz/exercise.rs"]
mod fuzz;
mod load;
mod render;
mod semantics;
mod syntax;
mod teach;
#[cfg(test)]
mod testing;
mod timeline;
mod tui;

#[doc(hidden)]
pub use cli::main;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use fuzz::exercise;
