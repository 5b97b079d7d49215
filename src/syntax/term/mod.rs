//! The one term language that every grammar produces.

mod arena;
pub mod forms;
mod node;
mod program;
mod shape;
mod span;

pub use arena::Terms;
pub use node::{BinaryOp, Name, Node, NodeId, Type, UnaryOp};
pub use program::{Function, LooseLoop, Program};
pub use shape::{Item, Pattern, Shape, ShapeId, Showing};
pub use span::Span;
