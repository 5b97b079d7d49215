//! Reads the remaining term back from the machine: the focus, plugged into its frames from the inside out.

use crate::semantics::code::{Action, Focus, Frame};
use crate::semantics::halt::Cause;
use crate::semantics::machine::Machine;
use crate::syntax::term::{Node, NodeId, Span, Terms};
use crate::syntax::value::Value;

/// How much of what surrounds the redex is built.
#[derive(Clone, Copy, Debug)]
pub enum Reach {
    Whole,
    /// So many of the innermost frames, and the outermost. A [`Node::Cut`] stands for those between.
    Frames(usize),
}

/// The term of a configuration.
#[derive(Clone, Debug)]
pub struct Configuration {
    pub terms: Terms,
    /// `None` when only a state or a value is left.
    pub term: Option<NodeId>,
    /// A node that stands once in `term`, so that it can be marked.
    pub redex: Option<NodeId>,
}

/// A frame whose finished subterms have been filled in, or the gap between frames.
#[derive(Clone)]
pub(super) enum Layer {
    Frame {
        node: Node,
        hole: usize,
        span: Span,
    },
    /// A `let` whose body is stepping is the only frame with a rule that can stand inside one with none.
    Gap {
        hides_a_let: bool,
    },
}

/// A term taken apart at its redex.
pub(super) struct Decomposition {
    pub terms: Terms,
    pub redex: NodeId,
    /// The `return to` or `und` inside the redex.
    pub escaping: Option<NodeId>,
    /// Innermost first.
    pub layers: Vec<Layer>,
}

impl Layer {
    pub(super) fn plug(&self, terms: &mut Terms, inner: NodeId) -> NodeId {
        let Self::Frame { node, hole, span } = self else {
            return terms.add(Node::Cut(inner), terms.span(inner));
        };
        let mut node = node.clone();
        replace_child(terms, &mut node, *hole, inner);
        terms.add(node, *span)
    }

    fn is_boundary(&self) -> bool {
        matches!(self, Self::Frame { node: Node::Block(_) | Node::Scope(_) | Node::Active { .. }, .. })
    }
}

fn replace_child(terms: &Terms, node: &mut Node, index: usize, child: NodeId) {
    if let Node::While { test, body } = *node
        && !terms.same(test, terms, child)
    {
        *node = Node::Testing { test, now: child, body };
    } else if let Some(place) = node.children_mut().into_iter().nth(index) {
        *place = child;
    }
}

impl Machine {
    pub fn configuration(&self, reach: Reach) -> Configuration {
        match self.decompose(reach) {
            Some(Decomposition { mut terms, redex, layers, .. }) => {
                let term = layers.iter().fold(redex, |inner, layer| layer.plug(&mut terms, inner));
                Configuration { terms, term: Some(term), redex: Some(redex) }
            }
            None => {
                let term = if let Focus::End(left) = self.place().focus { left } else { None };
                Configuration { terms: Terms::over(&self.code.terms), term, redex: None }
            }
        }
    }

    /// The result of an expression that has finished.
    pub fn value(&self) -> Option<&Value> {
        self.now.operands.peek(0).filter(|_| matches!(self.place().focus, Focus::End(_)))
    }

    pub(super) fn decompose(&self, reach: Reach) -> Option<Decomposition> {
        let (code, place) = (&self.code, self.place());
        let mut terms = Terms::over(&code.terms);
        let mut height = self.now.operands.len();
        let (node, span) = match (place.focus, &self.now.escaping) {
            (Focus::End(_), _) => return None,
            (Focus::Redex(..), _) if matches!(code.points[self.now.point as usize].action, Action::Num) => {
                (Node::Const(self.now.operands.peek(0)?.clone()), place.detail)
            }
            (Focus::Redex(id, values), _) => {
                (self.with_values(&mut terms, id, values as usize, &mut height), code.terms.span(id))
            }
            (Focus::Finished, _) => (Node::Empty, place.detail),
            (Focus::Escaping, Some((Cause::Uncaught(label), _))) => (Node::Return(*label), place.detail),
            (Focus::Escaping, _) => (Node::Failed, place.detail),
        };
        let focus = terms.add(node, span);

        let mut frames = self.frames();
        let mut redex = focus;
        if !matches!(place.focus, Focus::Redex(..)) {
            for frame in frames.by_ref() {
                let layer = self.layer(&mut terms, frame, &mut height);
                redex = layer.plug(&mut terms, redex);
                if layer.is_boundary() {
                    break;
                }
            }
        }
        let near = if let Reach::Frames(count) = reach { count } else { usize::MAX };
        let mut layers: Vec<Layer> =
            frames.by_ref().take(near).map(|frame| self.layer(&mut terms, frame, &mut height)).collect();
        let mut frames = frames.peekable();
        if frames.peek().is_some() {
            let but_outermost = std::iter::from_fn(|| frames.next().filter(|_| frames.peek().is_some()));
            let mut hidden = but_outermost.peekable();
            if hidden.peek().is_some() {
                let is_let = |frame: &Frame| frame.hole == 1 && matches!(terms[frame.node], Node::Let { .. });
                layers.push(Layer::Gap { hides_a_let: terms.is_expression(code.root) && hidden.any(is_let) });
            }
            layers.extend(self.outermost_layer(&mut terms));
        }
        let escaping = matches!(place.focus, Focus::Escaping).then_some(focus);
        Some(Decomposition { terms, redex, escaping, layers })
    }

    /// Found from the bottom of the stacks, without a walk through the calls between.
    fn outermost_layer(&self, terms: &mut Terms) -> Option<Layer> {
        let calls = (0..self.now.calls.len()).filter_map(|index| self.now.calls.get(index));
        let mut contexts =
            calls.map(|call| self.code.sites[call.site as usize].context).chain([self.place().context]);
        let frame = contexts.find_map(|context| self.code.context(context).last())?;
        Some(self.layer(terms, frame, &mut (frame.hole as usize)))
    }

    fn layer(&self, terms: &mut Terms, frame: &Frame, height: &mut usize) -> Layer {
        // Whatever stands before the hole has been evaluated, and waits among the operands.
        let node = self.with_values(terms, frame.node, frame.hole as usize, height);
        Layer::Frame { node, hole: frame.hole as usize, span: terms.span(frame.node) }
    }

    /// The node with its first `count` subterms taken from the operands below `height`.
    fn with_values(&self, terms: &mut Terms, id: NodeId, count: usize, height: &mut usize) -> Node {
        let mut node = terms[id].clone();
        *height -= count;
        for (index, child) in node.children().into_iter().enumerate().take(count) {
            let value = self.now.operands.get(*height + index).cloned().unwrap_or_default();
            let value = terms.add(Node::Const(value), terms.span(child));
            replace_child(terms, &mut node, index, value);
        }
        node
    }
}
