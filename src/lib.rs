//! A debugger for small-step operational semantics.

mod syntax;
