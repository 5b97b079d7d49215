//! What parsing gives.

use std::sync::Arc;

use super::{Name, Node, NodeId, Span, Terms};
use crate::syntax::language::Language;
use crate::syntax::value::Value;

/// A declaration of Expr4.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: NodeId,
    pub span: Span,
}

/// A `while` whose body nothing closes, and a statement after it that changes its condition.
#[derive(Clone, Copy, Debug)]
pub struct LooseLoop {
    pub whole: Span,
    pub follower: Span,
}

/// A program that has been parsed and checked.
#[derive(Clone, Debug)]
pub struct Program {
    pub language: Language,
    pub terms: Arc<Terms>,
    /// A statement or a bare expression. In MPL, the sequence after the program's name.
    pub root: NodeId,
    pub functions: Vec<Function>,
    /// The name after MPL's `program`.
    pub title: Option<Name>,
    /// The state of a pasted configuration, `⟨S, [x ↦ 2]⟩`.
    pub state: Vec<(String, Value)>,
    /// The unread input of a pasted configuration of L.
    pub input: Option<Vec<Value>>,
    pub loose_loops: Vec<LooseLoop>,
}

impl Program {
    /// A program that is only its term.
    pub fn bare(language: Language, terms: Terms, root: NodeId) -> Self {
        Self {
            language,
            terms: Arc::new(terms),
            root,
            functions: Vec::new(),
            title: None,
            state: Vec::new(),
            input: None,
            loose_loops: Vec::new(),
        }
    }

    pub fn is_expression(&self) -> bool {
        self.terms.is_expression(self.root)
    }

    /// Whether it has any that only a rule file knows.
    pub fn has_constructs(&self) -> bool {
        self.nodes().any(|node| matches!(node, Node::Construct(..)))
    }

    /// Every node of the functions and of the program's own term.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.roots().flat_map(|root| self.terms.subterms(root)).map(|id| &self.terms[id])
    }

    /// The functions' bodies, and then the program's own term.
    pub fn roots(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.functions.iter().map(|function| function.body).chain([self.root])
    }
}
