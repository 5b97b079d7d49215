//! The variables of a configuration, and its input and output.

use std::collections::HashSet;

use super::{StateView, Streams};
use crate::semantics::code::{ScopeId, Slot};
use crate::semantics::machine::{Location, Machine};
use crate::syntax::term::{Name, Type};
use crate::syntax::text::listing_order;
use crate::syntax::value::Value;

#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub value: &'a Value,
    pub slot: Slot,
    pub location: Location,
    /// How many blocks and procedures lie around its declaration.
    pub level: u32,
    pub declared_type: Option<Type>,
    pub is_shadowed: bool,
}

impl Machine {
    /// Every name in scope, outermost first, with procedures and shadowed names.
    pub fn names_in_scope(&self) -> Vec<Variable<'_>> {
        self.names_in(self.place().scope).collect()
    }

    /// The globals are listed lazily: there may be thousands, and a screen shows a few.
    pub(super) fn names_in(&self, scope: ScopeId) -> impl Iterator<Item = Variable<'_>> {
        let code = &self.code;
        let mut declared = HashSet::new();
        let mut listed = HashSet::new();
        let inner = code.scope(scope).map(|binding| binding.slot).filter(|slot| listed.insert(*slot));
        let inner = inner.filter(|slot| self.now.store[*slot as usize] != Value::Unbound);
        let inner: Vec<Variable> = inner
            .map(|slot| self.variable(slot, !declared.insert(code.slots[slot as usize].name.0)))
            .collect();
        let globals = code.globals.iter().filter(|slot| self.now.store[**slot as usize] != Value::Unbound);
        globals.map(move |slot| self.variable(*slot, declared.contains(slot))).chain(inner.into_iter().rev())
    }

    fn variable(&self, slot: Slot, is_shadowed: bool) -> Variable<'_> {
        let info = &self.code.slots[slot as usize];
        Variable {
            name: self.code.slot_name(slot),
            value: &self.now.store[slot as usize],
            slot,
            location: self.now.location(slot),
            level: info.level,
            declared_type: info.declared_type,
            is_shadowed,
        }
    }

    /// The variables that an expression here could read.
    pub fn variables(&self) -> impl Iterator<Item = Variable<'_>> {
        readable(self.names_in(self.place().scope))
    }

    /// What this name holds here.
    pub fn value_named(&self, name: Name) -> Option<&Value> {
        let value = self.now.store.get(self.slot_named(name) as usize);
        value.filter(|value| !matches!(value, Value::Unbound | Value::Procedure(_)))
    }

    /// What an expression here would read for this name, which it need not hold.
    pub fn value_read_for(&self, name: Name) -> Option<&Value> {
        match self.now.store.get(self.slot_named(name) as usize)? {
            Value::Unbound => self.code.unbound_value.as_ref(),
            Value::Procedure(_) => None,
            value => Some(value),
        }
    }

    /// The state that counts as the run's result, if it were to end here.
    pub fn result(&self) -> Vec<(String, Value)> {
        let variables = readable(self.names_in(self.code.outermost_scope));
        let mut result: Vec<_> =
            variables.map(|found| (found.name.to_owned(), found.value.clone())).collect();
        result.sort_by_cached_key(|(name, _)| listing_order(name));
        result
    }

    #[cfg(test)]
    pub fn unread_input(&self) -> impl Iterator<Item = &Value> {
        self.streams().unread()
    }

    /// The last values written, oldest first. `now.written` counts them all.
    pub fn recent_output(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator {
        self.now.recent_output.0.iter()
    }

    /// The state in full, or for a screen: at most `limit` values of each kind, with long numbers shortened.
    pub fn state(&self, limit: Option<usize>) -> StateView {
        if self.place().scope.is_none() {
            return self.state_of(self.variables(), limit);
        }
        let mut variables: Vec<Variable> = self.variables().collect();
        variables.sort_by_cached_key(|variable| listing_order(variable.name));
        self.state_of(variables.into_iter(), limit)
    }

    fn state_of<'a>(&self, variables: impl Iterator<Item = Variable<'a>>, limit: Option<usize>) -> StateView {
        let streams = self.code.dialect.shows_streams.then(|| self.streams());
        StateView::new(
            variables.map(|variable| (variable.name, variable.value)),
            streams,
            self.code.language,
            limit,
        )
    }

    /// The state that stands beside the whole term. An expression's `let`s are in the term, and so not in this.
    pub fn outer_state(&self, limit: Option<usize>) -> StateView {
        if self.place().scope.is_some() || self.now.hidden.len() == 0 {
            return self.state(limit);
        }
        let outside = self.code.globals.iter().map(|&slot| {
            // An edit to a variable that no `let` hides still shows.
            let store =
                if self.now.location(slot) == 0 { &*self.now.store } else { &self.code.initial_store };
            Variable { value: &store[slot as usize], ..self.variable(slot, false) }
        });
        self.state_of(outside.filter(|variable| *variable.value != Value::Unbound), limit)
    }

    pub(super) fn streams(&self) -> Streams<'_> {
        Streams {
            input: &self.outside.input,
            read: self.now.read,
            recent: &self.now.recent_output,
            written: self.now.written,
        }
    }
}

fn readable<'a>(names: impl Iterator<Item = Variable<'a>>) -> impl Iterator<Item = Variable<'a>> {
    names.filter(|name| !name.is_shadowed && !matches!(name.value, Value::Procedure(_)))
}
