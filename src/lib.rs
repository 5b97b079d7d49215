//! A debugger for small-step operational semantics.

mod semantics;
mod syntax;
mod timeline;
