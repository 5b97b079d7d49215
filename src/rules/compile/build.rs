//! Emits the operations that build a term.

use super::Compiler;
use super::{Expr, ExprKind, Op, Register};
use crate::rules::grammar::{FormId, INTEGER, Kind, NAME, only};
use crate::rules::heap::{Head, Origin, Term};
use crate::syntax::term::BinaryOp;
use crate::syntax::value::Value;

impl Compiler<'_> {
    /// Every metavariable in it must be known.
    pub(super) fn build(&mut self, expr: &Expr) -> Register {
        // A term has the brackets that are written around it here, and not those of its twin elsewhere.
        let is_twin = |known: &Expr| {
            known.is_same(expr)
                && (known.is_bracketed == expr.is_bracketed || expr.role() != Some(Kind::Term))
        };
        if let Some((_, register, _)) = self.clause.values.iter().find(|(known, ..)| is_twin(known)) {
            return *register;
        }
        let register = match &expr.kind {
            ExprKind::Integer(value) => self.integer(value, expr),
            ExprKind::Name(name) => {
                let term = Term::name(self.names.intern(name), Origin::default());
                self.compute(only(NAME), expr, |to| Op::Load { to, term })
            }
            ExprKind::Variable(..) => self.context_of(self.split_of(expr).unwrap_or_default(), expr),
            &ExprKind::Form(form, kind) => self.build_form(expr, form, kind),
        };
        self.remember(expr, register);
        register
    }

    fn integer(&mut self, value: &Value, expr: &Expr) -> Register {
        let small = if let Value::Small(small) = value { Term::small(*small) } else { None };
        let load = |to| {
            small.map_or_else(
                || Op::LoadLong { to, value: value.clone().into() },
                |term| Op::Load { to, term },
            )
        };
        self.compute(only(INTEGER), expr, load)
    }

    fn build_form(&mut self, expr: &Expr, id: FormId, kind: Kind) -> Register {
        let (grammar, parts) = (self.grammar, &expr.parts);
        match kind {
            Kind::Function => {
                let inputs = self.inputs(id, parts).into();
                self.compute(grammar.form(id).results(), expr, |to| Op::Call { to, procedure: id, inputs })
            }
            Kind::Lookup => {
                let [map, key] = [0, 1].map(|index| self.build(&parts[index]));
                let maps = || grammar.tables.maps_in(parts[0].info.is);
                let values = maps().fold(0, |sorts, map| sorts | only(map.values));
                let is_sure = grammar
                    .tables
                    .implies(self.known[map as usize], maps().fold(0, |sorts, map| sorts | only(map.sort)));
                self.compute(if is_sure { values } else { 0 }, expr, |to| Op::Lookup { to, map, key, values })
            }
            Kind::Update | Kind::MapOf => {
                let empty = |to| Op::Load { to, term: Term::EMPTY_MAP };
                let map =
                    if kind == Kind::Update { self.build(&parts[0]) } else { self.compute(0, expr, empty) };
                let entries = parts[parts.len() - 1].entries();
                let entries: Vec<_> =
                    entries.iter().map(|entry| [0, 1].map(|index| self.build(&entry.parts[index]))).collect();
                entries.into_iter().fold(map, |map, [key, value]| {
                    self.compute(0, expr, |to| Op::Update { to, map, key, value })
                })
            }
            Kind::Remove => {
                let [map, key] = [0, 1].map(|index| self.build(&parts[index]));
                self.compute(0, expr, |to| Op::Remove { to, map, key })
            }
            Kind::EmptyMap => self.compute(0, expr, |to| Op::Load { to, term: Term::EMPTY_MAP }),
            Kind::Plug => {
                let split = self.split_of(&parts[0]);
                let context = split.unwrap_or_else(|| self.build(&parts[0]));
                let (inner, sorts) = (self.build(&parts[1]), parts[0].info.is & grammar.tables.contexts);
                self.compute(0, expr, |to| {
                    split.map_or(Op::Plug { to, context, sorts, inner }, |split| Op::FillSplit {
                        to,
                        split,
                        inner,
                    })
                })
            }
            Kind::Arithmetic(op) => {
                let [left, right] = [0, 1].map(|index| self.build(&parts[index]));
                self.compute(only(INTEGER), expr, |to| Op::Arithmetic { to, op, left, right })
            }
            Kind::Negate => {
                let (left, right) = (self.integer(&Value::Small(0), expr), self.build(&parts[0]));
                self.compute(only(INTEGER), expr, |to| Op::Arithmetic {
                    to,
                    op: BinaryOp::Subtract,
                    left,
                    right,
                })
            }
            _ => self.build_term(expr, id),
        }
    }

    /// A new term stands, in the program, where the rule's own term of that form stood, or else where its subject did.
    fn build_term(&mut self, expr: &Expr, id: FormId) -> Register {
        let (form, tables) = (self.grammar.form(id), &self.grammar.tables);
        let parts: Box<[Register]> = expr.parts.iter().map(|part| self.build(part)).collect();
        let alike = self.matched.iter().find(|(form, _)| *form == id).map(|(_, register)| *register);
        let origin = alike.or(self.clause.subjects.first().copied()).filter(|_| self.is_of_programs(id));
        let known = |register: &Register| self.known[*register as usize];
        let (mut sorts, mut results) = (Some(0), 0);
        for signature in &form.signatures {
            let pairs = || parts.iter().map(known).zip(&signature.places);
            if pairs().all(|(known, place)| known == 0 || tables.all_overlapping(known) & only(*place) != 0) {
                let is_sure = pairs().all(|(known, place)| tables.implies(known, only(*place)));
                sorts = sorts.filter(|_| is_sure).map(|sorts| sorts | tables.above[signature.result]);
                results |= only(signature.result);
            }
        }
        if parts.is_empty() && origin.is_none() && results != 0 {
            return self.compute(results, expr, |to| Op::Load {
                to,
                term: Term::leaf(Head::of(id, 0), Origin::default()),
            });
        }
        let (sorts, is_bracketed) = (sorts.unwrap_or(0), expr.is_bracketed);
        self.compute(results, expr, |to| Op::Build { to, form: id, parts, origin, sorts, is_bracketed })
    }

    /// The caller checks the sorts, so that the clauses need not.
    pub(super) fn inputs(&mut self, form: FormId, inputs: &[Expr]) -> Vec<Register> {
        let built = inputs.iter().enumerate().map(|(place, input)| {
            let register = self.build(input);
            self.check(register, self.grammar.form(form).sorts_at(place), input);
            register
        });
        built.collect()
    }
}

impl Expr {
    fn entries(&self) -> Vec<&Self> {
        if self.role() == Some(Kind::Entries) {
            self.parts.iter().flat_map(Self::entries).collect()
        } else {
            vec![self]
        }
    }
}
