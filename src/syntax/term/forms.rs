//! The key of each [`Node::Construct`](super::Node::Construct): the tokens of its form in the rule files.

pub const OR: &str = "_ or _";
pub const PAR: &str = "_ par _";
pub const PROTECT: &str = "protect _ end";
pub const FOR: &str = "for _ := _ to _ do _";
pub const ASSERT: &str = "assert _";
pub const THROW: &str = "throw";
pub const TRY: &str = "try _ catch _";
pub const BLOCK: &str = "begin _ end";
pub const VAR: &str = "var _ := _ ; _";
pub const PROC: &str = "proc _ is _ ; _";
pub const PROC_WITH_PARAMETERS: &str = "proc _ ( _ ) is _ ; _";
pub const CALL: &str = "call _";
pub const CALL_WITH_ARGUMENTS: &str = "call _ ( _ )";
pub const VAL: &str = "val _";
pub const RES: &str = "res _";
pub const LOCAL: &str = "local _";
pub const LIST: &str = "_ , _";

/// Whether the last part of this form is the rest of its block.
pub fn is_declaration(key: &str) -> bool {
    matches!(key, VAR | PROC | PROC_WITH_PARAMETERS)
}
