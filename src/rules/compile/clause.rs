//! The state of one clause as it is compiled, and the operations that match a pattern.

use super::{Clause, Expr, ExprKind, Op, Premise, ProcedureId, Purpose, Register, Written};
use crate::rules::grammar::{FormId, Grammar, HOLE, Kind, Sorts, members, only};
use crate::rules::heap::{Head, Names, Origin, Term};
use crate::syntax::term::BinaryOp;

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
    pub(super) names: &'a mut Names,
    /// The sorts that programs are made of.
    program_sorts: Sorts,
    pub(super) clause: Clause,
    pub(super) ops: Vec<Op>,
    retry: Vec<Option<u16>>,
    last_choice: Option<u16>,
    /// For each register, the sorts that it is known to have one of, or 0.
    pub(super) known: Vec<Sorts>,
    /// The contexts that are known only by a split.
    splits: Vec<(Expr, Register)>,
    pub(super) matched: Vec<(FormId, Register)>,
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

    pub(super) fn split_of(&self, context: &Expr) -> Option<Register> {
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

    pub(super) fn is_of_programs(&self, form: FormId) -> bool {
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

    pub(super) fn context_of(&mut self, split: Register, context: &Expr) -> Register {
        let hole = Term::leaf(
            Head::of(self.grammar.find_form(Kind::Term, "□").unwrap_or_default(), 0),
            Origin::default(),
        );
        let inner = self.compute(0, context, |to| Op::Load { to, term: hole });
        self.compute(0, context, |to| Op::FillSplit { to, split, inner })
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
