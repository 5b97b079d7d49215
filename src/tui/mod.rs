//! The debugger. A key becomes an action, the action updates the state, and drawing changes nothing.

mod action;
mod app;
mod breakpoints;
mod commands;
mod debugger;
mod ends;
mod export;
mod fork;
mod input;
mod keyboard;
mod keys;
mod layout;
mod line_editor;
mod motion;
mod mouse;
#[cfg(any(test, target_family = "wasm"))]
mod page;
mod panes;
mod quest;
mod questions;
mod quiz;
mod reload;
mod rules;
mod session;
#[cfg(not(target_family = "wasm"))]
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tree;
mod update;
mod what_if;
mod wrap;

#[cfg(not(target_family = "wasm"))]
pub use terminal::run;
