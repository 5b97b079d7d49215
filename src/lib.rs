//! A debugger for small-step operational semantics, and the library under it.
//!
//! The library does four things: [parse](Program::parse) a program, [step](Run::step) it, [seek](Run::seek) to any
//! step in either direction, and [derive](Program::derive) its big-step tree. Values are strings, because integers
//! have no bound.
//!
//! ```
//! use whilst::{Options, Outcome, Program};
//!
//! let program = Program::parse("while ¬(x1 = 0) do (x2 := x2 · 2; x1 := x1 - 1)")?;
//! let mut run = program.run(&Options::new().set("x1", 2).set("x2", 2));
//!
//! assert_eq!(run.step(), Some(vec!["while"]));
//! assert_eq!(run.seek(u64::MAX), 11);
//! assert_eq!(run.outcome(), Some(Outcome::Terminal));
//! assert_eq!(run.state()["x2"], "8");
//!
//! run.seek(2);
//! assert_eq!(run.step(), Some(vec!["comp1", "comp2", "assign"]));
//! # Ok::<(), whilst::ParseError>(())
//! ```
#![warn(missing_docs)]
// The page has no commands, and so no use for what only they call.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
mod cli;
#[cfg(fuzzing)]
#[path = "testing/fuzz/exercise.rs"]
mod fuzz;
mod library;
mod load;
mod render;
mod rules;
mod run;
mod semantics;
mod syntax;
mod teach;
#[cfg(test)]
mod testing;
mod timeline;
mod tui;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use fuzz::exercise;

pub use library::{Judgement, Options, ParseError, Program, Run, State};
pub use semantics::{Outcome, RuleSet};
pub use syntax::language::Language;
