//! Emits the operations that match a pattern, and those that build a term.

use super::{Clause, Expr, ExprKind, Op, Premise, ProcedureId, Purpose, Register, Written};
use crate::rules::grammar::{FormId, Grammar, HOLE, INTEGER, Kind, NAME, Sorts, members, only};
use crate::rules::heap::{Head, Names, Origin, Term};
use crate::syntax::term::BinaryOp;
use crate::syntax::value::Value;

/// What a clause computes.
pub struct Goal<'a> {
    pub owner: ProcedureId,
    /// Each pattern, with the sorts that its input is known to have one of, or 0.
    pub inputs: Vec<(&'a Expr, Sorts)>,
    /// `None` for a bare pattern, which only holds or fails.
    pub result: Option<&'a Expr>,
    /// The sorts that the result must have one of, or 0.
    pub result_sorts: Sorts,
    pub is_rule: bool,
    /// The metavariable that stands for the whole program.
    pub given: Option<&'a Expr>,
}

pub struct Compiler<'a> {
    pub(super) grammar: &'a Grammar,
    names: &'a mut Names,
    /// The sorts that programs are made of.
    program_sorts: Sorts,
    pub(super) clause: Clause,
    pub(super) ops: Vec<Op>,
    retry: Vec<Option<u16>>,
    last_choice: Option<u16>,
    /// For each register, the sorts that it is known to have one of, or 0.
    known: Vec<Sorts>,
    /// The contexts that are known only by a split.
    splits: Vec<(Expr, Register)>,
    matched: Vec<(FormId, Register)>,
    /// Computed terms in patterns, which are compared once their metavariables are known.
    pub(super) deferred: Vec<(Purpose, Register)>,
    pub(super) line: Expr,
    pub(super) streams: Register,
    pub(super) is_in_head: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, names: &'a mut Names, program_sorts: Sorts, written: &Written) -> Self {
        let clause = Clause {
            ops: Box::default(),
            retry: Box::default(),
            purposes: Vec::new(),
            width: 0,
            owner: 0,
            rule: None,
            written: written.clone(),
            fitted: 0,
            premises: Vec::new(),
            values: Vec::new(),
            subjects: Vec::new(),
            result: 0,
        };
        Self {
            grammar,
            names,
            program_sorts,
            clause,
            ops: Vec::new(),
            retry: Vec::new(),
            last_choice: None,
            known: Vec::new(),
            splits: Vec::new(),
            matched: Vec::new(),
            deferred: Vec::new(),
            line: written.head.clone(),
            streams: 0,
            is_in_head: true,
        }
    }

    pub(super) fn finish(self) -> Clause {
        Clause { ops: self.ops.into(), retry: self.retry.into(), width: self.known.len(), ..self.clause }
    }

    pub(super) fn register(&mut self, known: Sorts) -> Register {
        self.known.push(known);
        (self.known.len() - 1) as Register
    }

    pub(super) fn emit(&mut self, op: Op, part: &Expr) {
        self.retry.push(self.last_choice);
        if matches!(op, Op::Take { .. } | Op::NextSplit { .. }) {
            self.last_choice = Some(self.ops.len() as u16);
        }
        self.ops.push(op);
        self.clause.purposes.push(Purpose { line: self.line.clone(), part: part.clone() });
    }

    /// Emits an operation that fills a new register.
    pub(super) fn compute(&mut self, known: Sorts, part: &Expr, op: impl FnOnce(Register) -> Op) -> Register {
        let to = self.register(known);
        self.emit(op(to), part);
        to
    }

    pub(super) fn remember(&mut self, expr: &Expr, register: Register) {
        self.clause.values.push((expr.clone(), register, self.ops.len()));
    }

    fn split_of(&self, context: &Expr) -> Option<Register> {
        self.splits.iter().find(|(known, _)| known.is_same(context)).map(|(_, split)| *split)
    }

    pub(super) fn is_bound(&self, variable: &Expr) -> bool {
        self.clause.register_of(variable, usize::MAX).or_else(|| self.split_of(variable)).is_some()
    }

    pub(super) fn is_known(&self, expr: &Expr) -> bool {
        expr.variables().all(|variable| self.is_bound(variable))
    }

    pub(super) fn check(&mut self, from: Register, sorts: Sorts, part: &Expr) {
        if sorts != 0 && !self.grammar.tables.implies(self.known[from as usize], sorts) {
            self.emit(Op::Check { from, sorts }, part);
            self.known[from as usize] = sorts;
        }
    }

    fn is_of_programs(&self, form: FormId) -> bool {
        self.grammar.form(form).results() & self.program_sorts != 0
    }

    /// `is_outside` says that no piece of the program has been met on the way here.
    pub(super) fn pattern(&mut self, pattern: &Expr, from: Register, is_outside: bool) {
        match pattern.kind {
            ExprKind::Variable(_, sort) if !self.is_bound(pattern) => {
                self.check(from, only(sort), pattern);
                let tables = &self.grammar.tables;
                if is_outside
                    && tables.overlapping[sort] & self.program_sorts != 0
                    && tables.only_maps & only(sort) == 0
                {
                    self.clause.subjects.push(from);
                }
            }
            ExprKind::Form(form, Kind::Term) => self.form_pattern(pattern, form, from, is_outside),
            ExprKind::Form(_, Kind::Plug)
                if !self.is_known(pattern)
                    && pattern.parts[0].info.is & self.grammar.tables.contexts != 0 =>
            {
                self.context_pattern(pattern, from, is_outside)
            }
            _ if self.is_known(pattern) => {
                let left = self.build(pattern);
                return self.emit(Op::Compare { op: BinaryOp::Equal, left, right: from }, pattern);
            }
            _ => {
                return self
                    .deferred
                    .push((Purpose { line: self.line.clone(), part: pattern.clone() }, from));
            }
        }
        // A computed part that is compared later must not be taken for checked.
        if pattern.variable().is_some() || self.is_known(pattern) {
            self.remember(pattern, from);
        }
    }

    fn form_pattern(&mut self, pattern: &Expr, id: FormId, from: Register, is_outside: bool) {
        let (form, count) = (self.grammar.form(id), pattern.parts.len());
        let (head, to) = (Head::of(id, count), self.known.len() as Register);
        self.known.extend((0..count).map(|place| form.sorts_at(place)));
        self.emit(
            if count == 0 {
                Op::Is { from, head }
            } else {
                Op::Unpack { from, head, to, count: count as u16 }
            },
            pattern,
        );
        self.matched.extend(self.is_in_head.then_some((id, from)));
        // A rule for `PUSH-n : c` is about its first instruction.
        let key = form.shape.key();
        let is_list =
            ["_ ; _", "_ : _", "_ :: _"].contains(&key.as_str()) && pattern.parts[0].form().is_some();
        // A rule for a list of elements is about nothing but the first.
        if key == "_ _" && self.grammar.is_of_elements {
            self.pattern(&pattern.parts[0], to, is_outside);
            return self.pattern(&pattern.parts[1], to + 1, false);
        }
        // Proc's ⟨S, σ⟩ has the form of a part of its statements, and is none.
        let is_subject = is_outside && self.is_of_programs(id) && pattern.info.may & self.program_sorts != 0;
        for (register, part) in (to..).zip(pattern.parts.iter()) {
            self.pattern(part, register, is_outside && (!is_subject || is_list && register == to));
        }
        self.clause.subjects.extend(is_subject.then_some(from));
    }

    fn context_pattern(&mut self, pattern: &Expr, from: Register, is_outside: bool) {
        let [context, inner] = [&pattern.parts[0], &pattern.parts[1]];
        let sort = members(context.info.is & self.grammar.tables.contexts).next().unwrap_or(HOLE);
        let split = self.compute(0, pattern, |to| Op::Split { to, from, sort });
        let inside = self.register(0);
        self.emit(Op::NextSplit { split }, pattern);
        self.pattern(inner, inside, is_outside);
        if context.variable().is_some() && !self.is_bound(context) {
            self.splits.push((context.clone(), split));
        } else {
            let closed = self.context_of(split, context);
            self.pattern(context, closed, false);
        }
    }

    fn context_of(&mut self, split: Register, context: &Expr) -> Register {
        let hole = Term::leaf(
            Head::of(self.grammar.find_form(Kind::Term, "□").unwrap_or_default(), 0),
            Origin::default(),
        );
        let inner = self.compute(0, context, |to| Op::Load { to, term: hole });
        self.compute(0, context, |to| Op::FillSplit { to, split, inner })
    }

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

    pub(super) fn premise(&mut self, judgement: &Expr, form: FormId) {
        let (inputs, result) = judgement.sides();
        let inputs = [self.inputs(form, inputs), vec![self.streams]].concat().into();
        let to = self.compute(self.grammar.form(form).results(), judgement, |to| Op::Prove {
            to,
            procedure: form,
            inputs,
        });
        self.known.resize(to as usize + super::premise::WIDTH, 0);
        let is_star = matches!(judgement.role(), Some(Kind::Star(_)));
        self.clause.premises.push(Premise {
            judgement: judgement.clone(),
            at: to,
            taken: self.ops.len(),
            is_star,
        });
        self.emit(Op::Take { to }, judgement);
        self.streams = to + super::premise::STREAMS as Register;
        self.pattern(result, to, false);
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
