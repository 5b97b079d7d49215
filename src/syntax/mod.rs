//! Text to terms, and terms back to text. Knows nothing of what a term means.

mod bindings;
pub mod class;
mod decode;
mod diagnostic;
pub mod elements;
pub mod language;
mod layout;
mod lex;
mod limits;
mod notation;
mod numeral;
mod parse;
pub mod print;
mod source;
mod spellings;
pub mod symbols;
pub mod term;
pub mod text;
pub mod value;
mod vertical;

pub use bindings::{parse_bindings, parse_integers, parse_value};
pub use class::Class;
pub use decode::{Decoded, decode};
pub use diagnostic::{Diagnostic, Look, did_you_mean, render_diagnostics};
pub use lex::{comment_length, comment_options, highlight, normal_name, scan_word};
pub use notation::Notation;
pub use parse::{
    Parsed, assumes_static_procedures, parse, parse_expression, suggest_language, undeclared_names,
};
pub use print::Printer;
pub use source::{MAX_SOURCE_BYTES, Source};
pub use text::{printable, to_ascii};
pub use vertical::to_vertical;

/// Runs one level of a recursive walk over a term, on a larger stack if this one is nearly full.
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 4 * 1024 * 1024, level)
}
