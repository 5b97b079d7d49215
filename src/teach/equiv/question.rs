//! What is open in the start of two programs, and what of their results is compared.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::starts::{Space, Unknown};
use crate::run::Semantics;
use crate::semantics::{Declarations, Dialect, Logic, Outcome, Settings};
use crate::syntax::term::{Node, NodeId, Program, UnaryOp};
use crate::syntax::text::quoted;
use crate::syntax::undeclared_names;
use crate::syntax::value::Value;

/// How many values the smallest starts give a program that reads by its rules, where no count can be told.
const READS_BY_RULES: usize = 2;

pub struct Question<'a> {
    pub sides: [(&'a Program, &'a Settings); 2],
    /// The rules of a side that the machine does not run.
    pub engines: [Option<&'a dyn Semantics>; 2],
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
    /// Under a user's rules, whose end may be more than a state.
    pub configuration: Option<String>,
    /// Those of the run. `None` if it stands for every run that loops.
    pub choices: Option<Vec<u32>>,
}

impl Ending {
    pub(super) fn bare(outcome: Outcome) -> Self {
        let (state, output, choices) = (Vec::new(), Vec::new(), Some(Vec::new()));
        Self { outcome, reason: None, state, value: None, output, configuration: None, choices }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Difference {
    /// A limit hides whether there is one.
    Undecided,
    Outcome([Outcome; 2]),
    Value,
    Output,
    Variables(Vec<(String, [Option<Value>; 2])>),
    Configuration,
    /// Of several ends, only this side has one. The other side's ending is just its nearest.
    OnlyEndOf(usize),
}

impl Question<'_> {
    fn programs(&self) -> impl Iterator<Item = &Program> {
        self.sides.iter().map(|(program, _)| *program)
    }

    fn on_the_engine(&self) -> impl Iterator<Item = (&dyn Semantics, &Program, &Settings)> {
        (self.engines.iter().zip(self.sides)).filter_map(|(engine, side)| Some(((*engine)?, side.0, side.1)))
    }

    fn has_free_forms(&self) -> bool {
        self.engines.iter().all(|engine| engine.is_some_and(|it| it.about().has_free_forms))
    }

    pub fn compares_configuration(&self) -> bool {
        self.has_free_forms() && self.only.is_empty()
    }

    pub fn compares_value(&self) -> bool {
        !self.has_free_forms() && self.programs().any(Program::is_expression)
    }

    pub fn compares_state(&self) -> bool {
        self.has_free_forms()
            || !self.compares_value() && !self.programs().any(|it| Dialect::of(it.language).shows_streams)
    }

    pub fn compares_output(&self) -> bool {
        let writes = || {
            self.most(|node| matches!(node, Node::Write(_) | Node::WriteState)) > 0
                || self
                    .on_the_engine()
                    .any(|(engine, program, settings)| engine.start(program, settings).uses_streams())
        };
        !self.compares_value() && (!self.compares_state() || writes())
    }

    pub fn reads(&self) -> usize {
        let by_rules = self.on_the_engine().any(|(engine, program, _)| engine.reads_input(program));
        self.most(|node| matches!(node, Node::Read(_))).max(if by_rules { READS_BY_RULES } else { 0 })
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
        if let Some((engine, ..)) = self.on_the_engine().find(|(engine, ..)| !engine.about().has_steps) {
            return Some(format!("{} has no small steps, and equiv follows those", engine.about().title));
        } else if self.has_free_forms()
            != self.on_the_engine().any(|(engine, ..)| engine.about().has_free_forms)
        {
            return Some(
                "only one program runs under a rule file; give --rules, which holds for both".into(),
            );
        } else if self.compares_value() && !self.programs().all(Program::is_expression) {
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
        let open = self.programs().zip(self.engines).flat_map(|(program, engine)| match engine {
            Some(_) => program.terms.names().collect(),
            None => open_variables(program),
        });
        unknowns.extend(
            open.filter(|name| !self.is_given(name) && self.can_start_with(name)).map(|name| (name, false)),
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

    /// Some rules have no state.
    fn can_start_with(&self, name: &str) -> bool {
        let settings = Settings { initial: vec![(name.into(), Value::Small(0))], ..Settings::default() };
        self.on_the_engine().all(|(engine, program, _)| engine.objection(program, &settings).is_none())
    }

    /// Whether either program comes with a first value for this variable.
    pub(super) fn is_given(&self, name: &str) -> bool {
        self.sides.iter().flat_map(|(_, settings)| &settings.initial).any(|(given, _)| given == name)
    }

    /// An ending of each side, which show that their sets of ends differ.
    pub(super) fn difference_among(&self, ends: &[Vec<Ending>; 2]) -> Option<([Ending; 2], Difference)> {
        if let ([first], [second]) = (&ends[0][..], &ends[1][..]) {
            let endings = [first.clone(), second.clone()];
            return self.difference(&endings).map(|difference| (endings, difference));
        }
        let (side, only) = [0, 1].into_iter().find_map(|side| {
            let others: HashSet<_> = ends[1 - side].iter().map(|end| self.essence(end)).collect();
            Some((side, ends[side].iter().find(|end| !others.contains(&self.essence(end)))?))
        })?;
        let mut endings = [only.clone(), ends[1 - side].first()?.clone()];
        endings.rotate_left(side);
        Some((endings, Difference::OnlyEndOf(side)))
    }

    /// The same for two endings just if they have no [`Self::difference`].
    fn essence(&self, end: &Ending) -> String {
        let state = end.state.iter().filter(|(name, _)| self.compares_variable(name));
        let state: BTreeMap<_, _> = state.map(|(name, value)| (name, value)).collect();
        let whole = end.configuration.as_ref().filter(|_| self.compares_configuration());
        let result = end.outcome.has_result().then_some((&end.value, &end.output, state, whole));
        format!("{:?}", (end.outcome, result))
    }

    fn compares_variable(&self, name: &String) -> bool {
        self.compares_state() && (self.only.is_empty() || self.only.contains(name))
    }

    /// Runs that are both stuck, or both loop, have no results and so do not differ.
    fn difference(&self, endings: &[Ending; 2]) -> Option<Difference> {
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
        let compared = names.into_iter().filter(|name| self.compares_variable(name));
        let values = compared
            .map(|name| (name.clone(), states.each_ref().map(|state| state.get(name).copied().cloned())));
        let differing: Vec<_> = values.filter(|(_, [first, second])| first != second).collect();
        if !differing.is_empty() {
            return Some(Difference::Variables(differing));
        }
        (self.compares_configuration() && first.configuration != second.configuration)
            .then_some(Difference::Configuration)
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
