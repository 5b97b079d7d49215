//! What is open in the start of two programs, and what of their results is compared.

use std::collections::{BTreeMap, BTreeSet};

use super::starts::{Space, Unknown};
use crate::semantics::{Declarations, Dialect, Logic, Outcome, Settings};
use crate::syntax::term::{Node, NodeId, Program, UnaryOp};
use crate::syntax::text::quoted;
use crate::syntax::undeclared_names;
use crate::syntax::value::Value;

pub struct Question<'a> {
    pub sides: [(&'a Program, &'a Settings); 2],
    /// The variables whose first values are given.
    pub fixed: Vec<String>,
    pub is_input_fixed: bool,
    /// The variables to compare. All, if it is empty.
    pub only: Vec<String>,
}

/// How a run came out.
#[derive(Clone, Debug)]
pub struct Ending {
    pub outcome: Outcome,
    pub reason: Option<String>,
    pub state: Vec<(String, Value)>,
    pub value: Option<Value>,
    pub output: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Difference {
    Outcome([Outcome; 2]),
    Value,
    Output,
    Variables(Vec<(String, [Option<Value>; 2])>),
}

impl Question<'_> {
    fn programs(&self) -> impl Iterator<Item = &Program> {
        self.sides.iter().map(|(program, _)| *program)
    }

    pub fn compares_value(&self) -> bool {
        self.programs().any(Program::is_expression)
    }

    pub fn compares_state(&self) -> bool {
        !self.compares_value() && !self.programs().any(|it| Dialect::of(it.language).shows_streams)
    }

    pub fn compares_output(&self) -> bool {
        !self.compares_value()
            && (!self.compares_state()
                || self.most(|node| matches!(node, Node::Write(_) | Node::WriteState)) > 0)
    }

    pub fn reads(&self) -> usize {
        self.most(|node| matches!(node, Node::Read(_)))
    }

    fn most(&self, is_counted: fn(&Node) -> bool) -> usize {
        self.programs()
            .map(|program| program.nodes().filter(|node| is_counted(node)).count())
            .max()
            .unwrap_or(0)
    }

    pub fn is_in_both(&self, name: &str) -> bool {
        self.programs().all(|program| program.terms.find_name(name).is_some())
    }

    /// Why the question makes no sense.
    pub fn fault(&self) -> Option<String> {
        if self.compares_value() && !self.programs().all(Program::is_expression) {
            return Some(
                "one program is an expression and the other a statement, so their results cannot be compared"
                    .into(),
            );
        } else if !self.only.is_empty() && !self.compares_state() {
            return Some(
                "--only chooses among variables, and the final states of these programs are not compared"
                    .into(),
            );
        }
        let stranger =
            self.only.iter().find(|name| self.programs().all(|it| it.terms.find_name(name).is_none()))?;
        Some(format!("--only names {}, which neither program uses", quoted(stranger)))
    }

    pub(super) fn space(&self) -> Space {
        let given = self.sides.iter().flat_map(|(_, settings)| &settings.initial);
        let mut unknowns: BTreeMap<&str, bool> =
            given.map(|(name, it)| (name.as_str(), matches!(it, Value::Truth(_)))).collect();
        unknowns.extend(
            self.programs()
                .flat_map(open_variables)
                .map(|name| (name, false))
                .filter(|it| !self.is_given(it.0)),
        );
        unknowns.extend(self.programs().flat_map(truth_variables).map(|name| (name, true)));
        let holds_truth = self.programs().all(|it| Dialect::of(it.language).can_store(&Value::Truth(false)));
        let unknowns = unknowns.into_iter().filter(|(name, _)| !self.fixed.iter().any(|fixed| fixed == name));
        let constant =
            |node: &Node| if let Node::Const(Value::Small(number)) = node { Some(*number) } else { None };
        Space {
            unknowns: unknowns
                .map(|(name, is_truth)| Unknown { name: name.into(), is_truth: is_truth && holds_truth })
                .collect(),
            reads: if self.is_input_fixed { 0 } else { self.reads() },
            constants: self.programs().flat_map(Program::nodes).filter_map(constant).collect(),
        }
    }

    /// Whether either program comes with a first value for this variable.
    pub(super) fn is_given(&self, name: &str) -> bool {
        self.sides.iter().flat_map(|(_, settings)| &settings.initial).any(|(given, _)| given == name)
    }

    /// Runs that are both stuck, or both loop, have no results and so do not differ.
    pub(super) fn difference(&self, endings: &[Ending; 2]) -> Option<Difference> {
        let [first, second] = endings;
        if first.outcome != second.outcome {
            return Some(Difference::Outcome([first.outcome, second.outcome]));
        } else if !first.outcome.has_result() {
            return None;
        } else if first.value != second.value {
            return Some(Difference::Value);
        } else if first.output != second.output {
            return Some(Difference::Output);
        }
        let states = endings
            .each_ref()
            .map(|it| it.state.iter().map(|(name, value)| (name, value)).collect::<BTreeMap<_, _>>());
        let names: BTreeSet<_> = states.iter().flat_map(BTreeMap::keys).copied().collect();
        let compared = names
            .into_iter()
            .filter(|name| self.compares_state() && (self.only.is_empty() || self.only.contains(name)));
        let values = compared
            .map(|name| (name.clone(), states.each_ref().map(|state| state.get(name).copied().cloned())));
        let differing: Vec<_> = values.filter(|(_, [first, second])| first != second).collect();
        (!differing.is_empty()).then_some(Difference::Variables(differing))
    }
}

/// The variables that a start can give a value to. An L statement starts from the empty state.
fn open_variables(program: &Program) -> Vec<&str> {
    let (terms, dialect) = (&program.terms, Dialect::of(program.language));
    let names = match dialect.declarations {
        Declarations::None if dialect.shows_streams && !program.is_expression() => Vec::new(),
        Declarations::None => program.nodes().filter_map(Node::variable).collect(),
        Declarations::InOrder => undeclared_names(program).into_iter().map(|(name, _)| name).collect(),
        Declarations::OneScope | Declarations::EachBlock => {
            let name = |id| if let Node::DeclareTyped(name, _) = terms[id] { Some(name) } else { None };
            terms.statements(program.root).filter_map(name).collect()
        }
    };
    names.into_iter().map(|name| terms.name(name)).collect()
}

/// The variables that stand where only a truth value will do.
fn truth_variables(program: &Program) -> impl Iterator<Item = &str> {
    let conditions = |node: &Node| match *node {
        Node::If { test: only, .. } | Node::Unary(UnaryOp::Not, only) => vec![only],
        Node::Binary(op, left, right) if op.is_logical() => vec![left, right],
        _ => Vec::new(),
    };
    let name = |id: NodeId| {
        if let Node::Var(name) = program.terms[id] { Some(program.terms.name(name)) } else { None }
    };
    program
        .nodes()
        .filter(|_| Dialect::of(program.language).logic == Logic::Sorted)
        .flat_map(conditions)
        .filter_map(name)
}
