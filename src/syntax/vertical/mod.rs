//! The vertical syntax of L: a prefix form, a token to a line.

mod read;
mod write;

pub use read::read;
pub use write::to_vertical;
