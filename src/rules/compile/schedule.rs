//! Puts a clause's premises and conditions in order: each as soon as what it needs is known.

use super::{Clause, Compiler, Expr, Goal, Op};
use crate::rules::grammar::{INTEGER, Kind, NAME, Test, only};
use crate::rules::heap::Term;
use crate::syntax::Diagnostic;
use crate::syntax::term::BinaryOp;
use crate::syntax::text::quoted;

/// So that the registers and operations of a clause can be numbered in 16 bits.
const MOST_LINES: usize = 40;

impl Compiler<'_> {
    pub fn compile(mut self, goal: &Goal) -> Result<Clause, Box<Diagnostic>> {
        let written = self.clause.written.clone();
        let lines = || written.conditions.iter().chain(&written.premises);
        self.refuse_misuse(lines().collect(), goal)?;
        self.clause.owner = goal.owner;
        let registers: Vec<_> = goal.inputs.iter().map(|(_, known)| self.register(*known)).collect();
        if goal.is_rule {
            self.streams = self.register(0);
        }
        let mut variables = lines().chain([&written.head]).flat_map(Expr::variables);
        if let Some(given) = goal.given.and_then(|given| variables.find(|it| it.is_same(given))) {
            let program = self.compute(0, given, |to| Op::Program { to });
            self.remember(given, program);
        }
        goal.inputs.iter().zip(registers).for_each(|((pattern, _), from)| self.pattern(pattern, from, true));
        self.compare_deferred();
        (self.clause.fitted, self.is_in_head) = (self.ops.len(), false);

        let (writes, mut waiting): (Vec<&Expr>, Vec<&Expr>) =
            lines().partition(|line| test_of(line) == Some(Test::Write));
        waiting.sort_by_key(|line| test_of(line).is_none());
        while let Some(ready) = waiting.iter().position(|line| self.is_ready(line)) {
            self.run(waiting.remove(ready));
            self.compare_deferred();
        }
        let deferred = self.deferred.iter().map(|(purpose, _)| &purpose.part);
        let needed: Vec<&Expr> = waiting
            .iter()
            .copied()
            .chain(deferred)
            .chain(goal.result)
            .chain(writes.iter().copied())
            .collect();
        if let Some(error) = self.undetermined(&needed, &waiting, goal) {
            return Err(error.into());
        }

        self.line = written.head.clone();
        let from = match goal.result {
            Some(result) => self.build(result),
            None => self.compute(0, &written.head, |to| Op::Load { to, term: Term::count(1) }),
        };
        self.check(from, goal.result_sorts, goal.result.unwrap_or(&written.head));
        writes.into_iter().for_each(|line| self.run(line));
        self.emit(Op::Return { from, streams: self.streams }, &written.head);
        self.clause.result = from;
        self.clause.premises.sort_by_key(|premise| premise.judgement.span.start);
        Ok(self.finish())
    }

    fn refuse_misuse(&self, lines: Vec<&Expr>, goal: &Goal) -> Result<(), Box<Diagnostic>> {
        let refuse = |message: &str, expr: &Expr, help| {
            Err(Diagnostic::error(message).at(expr.span, "here").help(help).into())
        };
        if let Some(extra) = lines.get(MOST_LINES) {
            return refuse(
                &format!("this has too many premises and conditions: the limit is {MOST_LINES}"),
                extra,
                "move some into a relation or function of their own",
            );
        }
        if let Some(transfer) =
            lines.iter().find(|line| !goal.is_rule && matches!(test_of(line), Some(Test::Read | Test::Write)))
        {
            return refuse("only a rule can read or write", transfer, "make this function a relation");
        }
        let mut all = lines.into_iter().chain([&self.clause.written.head]).flat_map(Expr::all);
        let is_parallel = |expr: &&Expr| {
            expr.role() == Some(Kind::Update)
                && expr.parts[1].role() == Some(Kind::Entries)
                && self.grammar.tables.maps_in(expr.parts[0].info.is).next().is_none()
        };
        match all.find(is_parallel) {
            Some(parallel) => {
                refuse("a substitution takes one name at a time", parallel, "write t[x1 ↦ v1][x2 ↦ v2]")
            }
            None => Ok(()),
        }
    }

    fn compare_deferred(&mut self) {
        while let Some(ready) = self.deferred.iter().position(|(purpose, _)| self.is_known(&purpose.part)) {
            let (purpose, from) = self.deferred.remove(ready);
            self.line = purpose.line;
            self.pattern(&purpose.part, from, false);
        }
    }

    fn is_ready(&self, line: &Expr) -> bool {
        let is_known = |part: &Expr| self.is_known(part);
        match test_of(line) {
            None => line.sides().0.iter().all(is_known),
            Some(Test::Compare(BinaryOp::Equal)) => line.parts.iter().any(is_known),
            Some(Test::Fresh | Test::Pick) => is_known(&line.parts[1]),
            Some(Test::Rename) => line.parts[1..].iter().all(is_known),
            Some(Test::Read) => true,
            Some(_) => is_known(line),
        }
    }

    fn run(&mut self, line: &Expr) {
        self.line = line.clone();
        let (parts, streams) = (&line.parts, self.streams);
        let Some(test) = test_of(line) else {
            return self.premise(line, line.form().map_or(0, |(form, _)| form));
        };
        match test {
            Test::Compare(BinaryOp::Equal) if !self.is_known(line) || parts[1].parts.is_empty() => {
                let known = usize::from(!self.is_known(&parts[0]));
                let from = self.build(&parts[known]);
                self.pattern(&parts[1 - known], from, false);
            }
            Test::Compare(op) => {
                let [left, right] = [0, 1].map(|index| self.build(&parts[index]));
                self.emit(Op::Compare { op, left, right }, line);
            }
            Test::Member(is_wanted) => {
                let [key, map] = [0, 1].map(|index| self.build(&parts[index]));
                self.emit(Op::Member { key, map, is_wanted }, line);
            }
            Test::Fresh => {
                let map = self.build(&parts[1]);
                let from = self.compute(only(INTEGER), line, |to| Op::Fresh { to, map });
                self.pattern(&parts[0], from, false);
            }
            Test::Pick => {
                let map = self.build(&parts[1]);
                let from = self.compute(0, line, |to| Op::Pick { to, map });
                self.pattern(&parts[0], from, false);
            }
            Test::Rename => {
                let [name, term] = [1, 2].map(|index| self.build(&parts[index]));
                let from = self.compute(only(NAME), line, |to| Op::Rename { to, name, term });
                self.pattern(&parts[0], from, false);
            }
            Test::Read => {
                let from = self.compute(only(INTEGER), line, |to| Op::Read { to, streams });
                self.streams = self.register(0);
                self.pattern(&parts[0], from, false);
            }
            Test::Write => {
                let from = self.build(&parts[0]);
                self.streams = self.compute(0, line, |to| Op::Write { to, from, streams });
            }
        }
    }

    /// Blames a metavariable that no line could give a value, or else one that waits for another in a circle.
    fn undetermined(&self, needed: &[&Expr], waiting: &[&Expr], goal: &Goal) -> Option<Diagnostic> {
        let unknown =
            || needed.iter().flat_map(|line| line.variables()).filter(|variable| !self.is_bound(variable));
        let gives = |line: &Expr, variable: &Expr| match test_of(line) {
            None => line.sides().1.variables().any(|given| given.is_same(variable)),
            Some(test) => {
                line.parts[0].is_same(variable)
                    && matches!(
                        test,
                        Test::Compare(BinaryOp::Equal) | Test::Fresh | Test::Pick | Test::Rename
                    )
            }
        };
        let culprit = unknown()
            .find(|variable| !waiting.iter().any(|line| gives(line, variable)))
            .or_else(|| unknown().next())?;
        let (name, sort) = culprit.variable()?;
        let known = self.clause.values.iter().filter_map(|(known, ..)| known.variable());
        let mut alike: Vec<&str> = known.filter(|(_, other)| *other == sort).map(|(name, _)| name).collect();
        alike.sort_unstable();
        alike.dedup();
        let hint = match alike.is_empty() {
            true => String::new(),
            false => format!("did you mean `{}`? If not, ", alike.join("` or `")),
        };
        let mend = match goal.is_rule {
            true => {
                "match it in the conclusion's inputs or a premise's result, or give it a value in a `where` line. Only a judgement's last place is computed"
            }
            false => "match it on the left, or give it a value in a `where` line",
        };
        let error = Diagnostic::error(format!("nothing determines the metavariable {}", quoted(name)));
        Some(error.at(culprit.span, "its value is needed here").help(hint + mend))
    }
}

/// `None` for a premise.
fn test_of(line: &Expr) -> Option<Test> {
    if let Some(Kind::Condition(test)) = line.role() { Some(test) } else { None }
}
