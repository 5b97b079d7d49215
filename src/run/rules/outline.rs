//! Which parts of a program are statements, and how they nest. A statement is a term of the program's own sort.

use crate::rules::Setup;
use crate::run::Extent;
use crate::syntax::term::{Node, NodeId, Span};

#[derive(Debug, Default)]
pub struct Outline {
    /// By node: the innermost statement that it is or lies in. A sequence is none.
    statement_of: Vec<Option<u32>>,
    statements: Vec<Statement>,
    whole: Span,
}

#[derive(Debug)]
struct Statement {
    span: Span,
    /// The part of the statement around it that it lies in, and that statement.
    outer: Option<(Span, u32)>,
}

impl Outline {
    pub fn of(setup: &Setup) -> Self {
        let (terms, root) = (&setup.program.terms, setup.program.root);
        let mut outline = Self { whole: terms.span(root), ..Self::default() };
        let mut waiting: Vec<(NodeId, Option<(Span, u32)>)> = vec![(root, None)];
        while let Some((id, outer)) = waiting.pop() {
            let is_statement = matches!(terms[id], Node::Form(form, _)
                if setup.is_of_the_programs_sort(form) && !terms.shape_of(form).is_sequence());
            let number = outline.statements.len() as u32;
            outline.statements.extend(is_statement.then_some(Statement { span: terms.span(id), outer }));
            if outline.statement_of.len() <= id.index() {
                outline.statement_of.resize(id.index() + 1, None);
            }
            outline.statement_of[id.index()] = if is_statement { Some(number) } else { outer.map(|it| it.1) };
            let around = |child| if is_statement { Some((terms.span(child), number)) } else { outer };
            waiting.extend(terms[id].children().into_iter().map(|child| (child, around(child))));
        }
        outline
    }

    fn statement(&self, id: NodeId) -> Option<&Statement> {
        Some(&self.statements[(*self.statement_of.get(id.index())?)? as usize])
    }

    pub fn statement_around(&self, id: NodeId) -> Option<Span> {
        self.statement(id).map(|statement| statement.span)
    }

    pub fn first_statement_from(&self, byte: u32) -> Option<u32> {
        self.statements.iter().map(|statement| statement.span.start).filter(|start| *start >= byte).min()
    }

    /// Innermost first, ending in the program.
    pub fn extents(&self, id: Option<NodeId>) -> impl Iterator<Item = Extent> {
        let extent = |span: Span, is_body| Extent { range: span.start..span.end, depth: 0, is_body };
        let outward = std::iter::successors(id.and_then(|id| self.statement(id)), |inner| {
            inner.outer.map(|(_, outer)| &self.statements[outer as usize])
        });
        let nested = outward.flat_map(move |statement| {
            std::iter::once(extent(statement.span, false))
                .chain(statement.outer.map(|(body, _)| extent(body, true)))
        });
        nested.chain([extent(self.whole, true)])
    }
}
