//! Environments, which map names to locations, and the store and streams that a derivation threads through.

use rpds::RedBlackTreeMap;

use super::Natural;
use crate::semantics::halt::Cause;
use crate::semantics::machine::RecentOutput;
use crate::semantics::outside::Input;
use crate::syntax::term::{Name, Type};
use crate::syntax::value::Value;

/// ρ. A name that it leaves out means the location with the name's own number: a variable of the initial state.
#[derive(Clone, Debug, Default)]
pub struct Environment(Option<RedBlackTreeMap<Name, usize>>);

impl Environment {
    pub fn location(&self, name: Name) -> usize {
        self.0.as_ref().and_then(|map| map.get(&name)).copied().unwrap_or(name.0 as usize)
    }

    pub fn with(&self, name: Name, location: usize) -> Self {
        Self(Some(self.0.clone().unwrap_or_default().insert(name, location)))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub value: Value,
    pub declared_type: Option<Type>,
    /// The ρ that a procedure was declared in.
    pub closure: Environment,
}

#[derive(Clone, Debug, Default)]
pub struct World {
    pub store: Vec<Cell>,
    pub input: Input,
    pub read: usize,
    pub fresh_output: Vec<Value>,
    pub recent_output: RecentOutput,
    pub written: usize,
    /// The first goal is the program, or a last premise that gives its result.
    pub is_whole_program: bool,
    /// The declarations that belong to the program's result.
    pub outermost: Environment,
    pub active_calls: usize,
    pub steps: u64,
    pub effort: u64,
}

impl World {
    pub fn new(natural: &Natural) -> Self {
        let mut world = Self {
            store: vec![Cell::default(); natural.terms.name_count()],
            is_whole_program: true,
            ..Self::default()
        };
        Input::make_mut(&mut world.input).extend(natural.settings.input.iter().flatten().cloned());
        for (name, value) in natural.initial.iter().filter(|_| !natural.dialect.collects_declarations()) {
            world.store[name.0 as usize].value = value.clone();
        }
        world
    }

    pub fn cell(&mut self, environment: &Environment, name: Name) -> &mut Cell {
        &mut self.store[environment.location(name)]
    }

    /// Puts `cell` at an unused location, and gives ρ[name ↦ that location].
    pub fn bind(&mut self, environment: &Environment, name: Name, cell: Cell) -> Environment {
        self.store.push(cell);
        environment.with(name, self.store.len() - 1)
    }
}

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        Self { value, ..Self::default() }
    }
}

impl Natural {
    pub(super) fn variable(
        &self,
        name: Name,
        environment: &Environment,
        world: &World,
    ) -> Result<Value, Cause> {
        match &world.store[environment.location(name)].value {
            Value::Unbound => self.unbound_value.clone().ok_or(Cause::Unbound(name)),
            Value::Procedure(_) => Err(Cause::ReadsProcedure(name)),
            value => Ok(value.clone()),
        }
    }

    /// The variables that an expression could read in `environment`.
    pub(super) fn readable<'a>(
        &'a self,
        environment: &'a Environment,
        world: &'a World,
    ) -> impl Iterator<Item = (&'a str, &'a Value)> {
        let variables = self
            .listing
            .iter()
            .map(|&name| (self.terms.name(name), &world.store[environment.location(name)].value));
        variables.filter(|(_, value)| !matches!(value, Value::Unbound | Value::Procedure(_)))
    }

    pub(super) fn visible(&self, environment: &Environment, world: &World) -> Vec<(String, Value)> {
        self.readable(environment, world).map(|(name, value)| (name.to_owned(), value.clone())).collect()
    }
}
