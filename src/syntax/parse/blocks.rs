//! Builds While's blocks and procedures. A declaration lacks its last part until its sequence is complete.

use std::collections::HashSet;

use super::build::{Builder, Built};
use super::calls::{Call, Signature};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::lex::normal_name;
use crate::syntax::term::{Name, Node, NodeId, Span, forms};

#[derive(Clone, Copy)]
pub struct Parameter {
    pub mode: Option<&'static str>,
    pub name: Built,
}

/// A procedure's head as it was typed. `results` are the parameters after a `;`.
pub struct Head {
    pub keyword: Span,
    pub name: Built,
    pub values: Vec<Parameter>,
    pub results: Option<Vec<Parameter>>,
    pub has_is: bool,
}

pub fn construct(key: &'static str, parts: &[Built]) -> Node {
    Node::Construct(key, parts.iter().map(|part| part.id).collect())
}

impl Builder<'_> {
    /// The rules keep procedures and variables in one map, so a procedure yields a name that both have.
    pub fn procedure_name(&mut self, span: Span) -> Built {
        let name = self.procedures.own_name(&normal_name(self.source.slice(span)));
        let name = self.terms.intern(&name);
        self.procedures.names.insert(name);
        self.add(Node::Var(name), span)
    }

    pub fn call(&mut self, name: Built, values: Vec<Built>, results: Option<Vec<Built>>, span: Span) -> Node {
        let first_result = results.as_ref().map(|_| values.len());
        let arguments = [values, results.unwrap_or_default()].concat();
        let list = self.list(&arguments);
        self.procedures.calls.push(Call { name, arguments, first_result, span });
        list.map_or(construct(forms::CALL, &[name]), |list| {
            construct(forms::CALL_WITH_ARGUMENTS, &[name, list])
        })
    }

    pub fn procedure(&mut self, head: Head, body: Built) -> Node {
        let Head { keyword, name, values, results, has_is } = head;
        let has_results = results.is_some();
        let lists = [(forms::VAL, values), (forms::RES, results.unwrap_or_default())];
        let has_modes = lists.iter().flat_map(|(_, list)| list).any(|parameter| parameter.mode.is_some());
        let mut parameters = Vec::new();
        for (mut mode, list) in lists {
            for parameter in list {
                mode = parameter.mode.unwrap_or(mode);
                parameters.push((mode, parameter.name));
            }
        }
        let is_long_word = self.source.slice(keyword).eq_ignore_ascii_case("procedure");
        let is_sealed = is_long_word && !has_modes && (has_results || !has_is);
        if is_sealed {
            let own: HashSet<_> =
                parameters.iter().filter_map(|(_, it)| self.terms[it.id].variable()).collect();
            for (local, span) in self.variables(body.id).into_iter().filter(|(it, _)| !own.contains(it)) {
                parameters.push((forms::LOCAL, self.add(Node::Var(local), span)));
            }
            self.procedures.sealed_bodies.insert(body.id);
        }
        let moded = parameters.iter().map(|(mode, name)| self.add(construct(mode, &[*name]), name.extent));
        let moded: Vec<_> = moded.collect();
        let may_mean_globals = is_sealed && !has_results;
        self.procedures.signatures.push(Signature { name, body: body.extent, parameters, may_mean_globals });
        match self.list(&moded) {
            Some(list) => construct(forms::PROC_WITH_PARAMETERS, &[name, list, body]),
            None => construct(forms::PROC, &[name, body]),
        }
    }

    /// The first use of each variable, outside the procedures that keep all theirs to themselves.
    pub fn variables(&self, root: NodeId) -> Vec<(Name, Span)> {
        let (mut waiting, mut seen, mut found) = (vec![root], HashSet::new(), Vec::new());
        while let Some(id) = waiting.pop() {
            let name = self.terms[id].variable().filter(|name| !self.procedures.names.contains(name));
            found.extend(name.filter(|name| seen.insert(*name)).map(|name| (name, self.terms.span(id))));
            match &self.terms[id] {
                Node::Construct(forms::PROC_WITH_PARAMETERS, parts)
                    if self.procedures.sealed_bodies.contains(&parts[2]) =>
                {
                    waiting.extend(parts.get(3));
                }
                node => waiting.extend(node.children().into_iter().rev()),
            }
        }
        found
    }

    fn list(&mut self, items: &[Built]) -> Option<Built> {
        items.iter().rev().copied().reduce(|rest, item| self.pair(forms::LIST, item, rest))
    }

    fn pair(&mut self, key: &'static str, first: Built, second: Built) -> Built {
        self.add(construct(key, &[first, second]), first.extent.join(second.extent))
    }

    /// `others` holds each operator with the statement after it.
    pub fn alternatives(&mut self, first: Built, mut others: Vec<(&'static str, Built)>) -> Built {
        let Some((mut key, mut rest)) = others.pop() else { return first };
        let mut operands = others.iter().map(|(_, operand)| *operand).chain([first, rest]);
        if let Some(declaration) = operands.find(|operand| self.declaration(*operand).is_some()) {
            let error = Diagnostic::error("a declaration alone cannot be one side of `or` or `par`");
            let error = error.at(declaration.extent, "nothing could use this");
            self.report(error.help("put it in brackets with the statements that use it"));
            return self.hole(declaration.extent);
        }
        for (earlier, operand) in others.into_iter().rev() {
            rest = self.pair(std::mem::replace(&mut key, earlier), operand, rest);
        }
        self.pair(key, first, rest)
    }

    fn declaration(&self, statement: Built) -> Option<(&'static str, Vec<NodeId>)> {
        match &self.terms[statement.id] {
            Node::Construct(key, parts) if forms::is_declaration(key) => Some((key, parts.to_vec())),
            _ => None,
        }
    }

    /// The statements in sequence, and in a block if any is a declaration. `brackets` is their span, if they have any.
    pub fn scope(&mut self, statements: Vec<Built>, brackets: Option<Span>) -> Built {
        let mut is_block = false;
        let mut inside: Option<Built> = None;
        for first in statements.into_iter().rev() {
            let span = inside.map_or(first.extent, |rest| first.extent.join(rest.extent));
            inside = Some(match (self.declaration(first), inside) {
                (Some((key, mut parts)), rest) => {
                    is_block = true;
                    let unwritten = Span { start: span.end, ..span };
                    parts.push(rest.unwrap_or_else(|| self.add(Node::Skip, unwritten)).id);
                    self.add(Node::Construct(key, parts.into()), span)
                }
                (None, Some(rest)) => self.add(Node::Seq(first.id, rest.id), span),
                (None, None) => first,
            });
        }
        match inside {
            Some(inside) if is_block => {
                self.add(construct(forms::BLOCK, &[inside]), brackets.unwrap_or(inside.extent))
            }
            inside => inside.unwrap_or_else(|| self.hole(brackets.unwrap_or_default())),
        }
    }

    /// The whole program.
    pub fn top_level(&mut self, mut statements: Vec<Built>) -> Built {
        if self.procedures.signatures.is_empty() {
            statements.iter_mut().for_each(|statement| *statement = self.as_assignment(*statement));
        }
        let only_declares = statements.iter().all(|statement| self.declaration(*statement).is_some());
        if let [only] = statements[..]
            && let Some((_, parts)) = self.declaration(only)
            && let [name, .., body] = parts[..]
        {
            self.check_calls();
            let body = Built { id: body, extent: self.terms.span(body) };
            let is_called =
                self.procedures.calls.iter().any(|call| self.terms[call.name.id] == self.terms[name]);
            return if is_called { self.scope(vec![only, body], None) } else { body };
        }
        if let Some(last) = statements.last().filter(|_| only_declares) {
            let warning = Diagnostic::warning("this program declares procedures, but calls none");
            let end = Span { start: last.extent.end, ..last.extent };
            self.report(warning.at(end, "nothing is run").help("add a call after the declarations"));
        }
        let root = self.scope(statements, None);
        self.check_calls();
        self.warn_of_hidden_globals(root.id);
        root
    }

    fn as_assignment(&mut self, statement: Built) -> Built {
        let Node::Construct(forms::VAR, parts) = &self.terms[statement.id] else { return statement };
        let assignment = self.terms[parts[0]].variable().map(|name| Node::Assign(name, parts[1]));
        self.add(assignment.unwrap_or(Node::Empty), statement.extent)
    }
}
