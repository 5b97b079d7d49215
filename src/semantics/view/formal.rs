//! The state as each language's rules write it, and the calls that are active.

use std::collections::HashMap;

use super::Variable;
use crate::semantics::Letters;
use crate::semantics::code::{ScopeId, Slot};
use crate::semantics::machine::{Location, Machine};
use crate::syntax::Printer;
use crate::syntax::language::Language;
use crate::syntax::term::{Node, Type};
use crate::syntax::text::numbered;
use crate::syntax::value::Value;

/// One binding in force, whether or not it can be seen from here.
struct Cell<'a> {
    location: Location,
    slot: Slot,
    value: &'a Value,
}

impl Machine {
    pub fn call_depth(&self) -> usize {
        self.now.calls.len()
    }

    /// The active calls with their arguments as they stand now, innermost first.
    pub fn active_calls(&self) -> impl Iterator<Item = String> {
        let (code, mut cells) = (&self.code, self.cells().peekable());
        self.now.calls.top_down().map(move |call| {
            let site = &code.sites[call.site as usize];
            let own = std::iter::from_fn(|| cells.next_if(|cell| cell.location > call.bindings));
            let mut arguments: Vec<String> = own
                .filter(|cell| (cell.location - call.bindings) as usize <= site.parameters.len())
                .map(|cell| format!("{} ↦ {}", code.slot_name(cell.slot), cell.value.abridged(code.language)))
                .collect();
            arguments.reverse();
            let label = site.label.map(|label| format!("{}: ", code.terms.name(label))).unwrap_or_default();
            format!("{label}{}({})", code.terms.name(site.callee), arguments.join(", "))
        })
    }

    /// Newest first. A binding's value is in its slot, unless a later binding has put it aside.
    fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        let mut put_aside: HashMap<Slot, &Value> = HashMap::new();
        let locations = (1..=self.now.hidden.len() as Location).rev();
        self.now.hidden.top_down().zip(locations).map(move |(hidden, location)| {
            let value =
                put_aside.insert(hidden.slot, &hidden.value).unwrap_or(&self.now.store[hidden.slot as usize]);
            Cell { location, slot: hidden.slot, value }
        })
    }

    /// A line for each part, with about `limit` entries at most in each.
    pub fn formal_state(&self, limit: usize, ascii: bool) -> Vec<String> {
        let letters = self.code.letters(ascii);
        match self.code.language {
            Language::While | Language::Expr4 | Language::L => self.state_and_streams(limit, letters),
            Language::Proc => self.environment_and_store(limit, letters),
            Language::Mpl1 => self.conceptual_state(limit, false, letters),
            Language::Mpl2 => self.conceptual_state(limit, true, letters),
        }
    }

    fn state_and_streams(&self, limit: usize, letters: Letters) -> Vec<String> {
        let (dialect, mut state) = (self.code.dialect, self.state(Some(limit)));
        let [input, output] =
            self.streams().spelled(self.code.language, Some(limit)).map(|values| values.join(", "));
        let [s, i, o] =
            [("s", "vars"), ("i", "input"), ("o", "output")].map(|(it, word)| letters.free(it, word));
        let streams = [format!("{i} = [{input}]"), format!("{o} = [{output}]")];
        let mut lines = match state.streams.take() {
            Some(_) => vec![format!("{} = ⟨{s}, {i}, {o}⟩", letters.state()), format!("{s} = {state}")],
            None => vec![format!("{} = {state}", letters.state())],
        };
        lines.extend(streams.into_iter().filter(|_| dialect.shows_streams || self.code.uses_streams()));
        lines
    }

    fn environment_and_store(&self, limit: usize, letters: Letters) -> Vec<String> {
        let code = &self.code;
        let (rho, s) = (letters.environment(), letters.free("s", "store"));
        let given: Vec<Variable> = self.names_in(None).collect();
        let location_of = |slot: Slot, location: Location| match location {
            0 => numbered("k", given.iter().position(|variable| variable.slot == slot).unwrap_or(0)),
            _ => numbered("k", given.len() + location as usize - 1),
        };
        let environment = |scope: ScopeId| {
            let visible = self.names_in(scope).filter(|name| !name.is_shadowed);
            let mut entries: Vec<String> = visible
                .take(limit + 1)
                .map(|name| format!("{} ↦ {}", name.name, location_of(name.slot, name.location)))
                .collect();
            entries.get_mut(limit).into_iter().for_each(|last| *last = "…".into());
            format!("[{}]", entries.join(", "))
        };
        let contents = |cell: &Cell| {
            let declaration =
                if let Value::Procedure(id) = cell.value { Some(&code.terms[*id]) } else { None };
            let Some(&Node::DeclareProcedure { parameter, body, .. }) = declaration else {
                return cell.value.abridged(code.language);
            };
            // The ρ that a closure keeps can be read back while the closure is in scope.
            let binding = code.scope(self.place().scope).filter(|binding| binding.slot == cell.slot).last();
            let binding = binding.filter(|_| self.now.location(cell.slot) == cell.location);
            let kept = binding.map_or(format!("{rho}′"), |binding| environment(binding.outer));
            let body = Printer::new(&code.terms, code.language).budget(4).text(body);
            format!("({}, {{ {body} }}, {kept})", code.terms.name(parameter))
        };
        let given_cells =
            given.iter().rev().map(|given| Cell { location: 0, slot: given.slot, value: given.value });
        let mut cells = self.cells().chain(given_cells);
        let entry =
            |cell: Cell| format!("{s}({}) = {}", location_of(cell.slot, cell.location), contents(&cell));
        let mut lines: Vec<String> = cells.by_ref().take(limit).map(entry).collect();
        lines.extend(cells.next().map(|_| "…".into()));
        lines.push(format!("{rho} = {}", environment(self.place().scope)));
        lines.reverse();
        lines
    }

    fn conceptual_state(&self, limit: usize, has_scopes: bool, letters: Letters) -> Vec<String> {
        let code = &self.code;
        let level = code
            .context(self.place().context)
            .filter(|frame| matches!(code.terms[frame.node], Node::Scope(_)));
        let mut lines: Vec<String> =
            has_scopes.then(|| format!("(0:current-scope) ↦ {}", level.count())).into_iter().collect();
        let variables = self.names_in_scope();
        for variable in variables.iter().take(limit) {
            let scope = if has_scopes { format!("-2:{}, ", variable.level) } else { String::new() };
            let key = format!("0:{}, 1:variable", variable.name);
            let declared = variable.declared_type.unwrap_or(Type::Element).keyword();
            lines.extend([format!("({scope}{key}) ↦ true"), format!("({scope}-1:type, {key}) ↦ {declared}")]);
            // A key that the state lacks reads as und.
            let value = Some(variable.value).filter(|value| **value != Value::Und);
            lines.extend(
                value.map(|value| format!("({scope}-1:value, {key}) ↦ {}", value.abridged(code.language))),
            );
        }
        lines.extend((variables.len() > limit).then(|| "…".into()));
        if lines.is_empty() { vec![format!("{} is empty", letters.state())] } else { lines }
    }
}
