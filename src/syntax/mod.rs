//! Text to terms, and terms back to text. Knows nothing of what a term means.

pub mod class;
pub mod language;
pub mod print;
pub mod term;
pub mod text;
pub mod value;

/// Runs one level of a recursive walk over a term, on a larger stack if this one is nearly full.
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
