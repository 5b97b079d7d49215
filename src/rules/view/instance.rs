//! A line of a rule with the actual terms in place of its metavariables.

use super::View;
use super::sheet::typeset_variable;
use crate::rules::Record;
use crate::rules::compile::Op;
use crate::rules::grammar::{Kind, Test, placed};
use crate::rules::read::{Expr, ExprKind};
use crate::syntax::term::{Node, NodeId, Span};

/// How many nodes of a term are worth a place in a sentence.
pub const BRIEF: Option<usize> = Some(32);

impl View<'_> {
    /// A metavariable that has no value yet stays as it is.
    pub fn instance(&mut self, record: Record, expr: &Expr) -> NodeId {
        match &expr.kind {
            ExprKind::Integer(value) => self.terms.add(Node::Const(value.clone()), Span::default()),
            ExprKind::Name(name) => self.leaf(name),
            ExprKind::Variable(name, _) => match record.value_of(expr) {
                Some(value) => match self.letter_of(value).map(str::to_owned) {
                    Some(letter) => self.leaf(&letter),
                    None => self.term(value),
                },
                // With a prime more if it must, so that it is not taken for the state.
                None => {
                    let mut name = typeset_variable(name);
                    while self.letters.iter().any(|(_, letter)| *letter == name) {
                        name.push('′');
                    }
                    self.leaf(&name)
                }
            },
            ExprKind::Form(form, _) => {
                let parts: Vec<_> =
                    expr.parts.iter().map(|part| (self.instance(record, part), part.is_bracketed)).collect();
                placed(self.heap.grammar(), &mut self.terms, *form, &parts, Span::default())
            }
        }
    }

    pub fn spell_instance(&mut self, record: Record, expr: &Expr) -> String {
        let id = self.instance(record, expr);
        self.text(id, BRIEF.map(|brief| 2 * brief))
    }

    pub fn spell_value(&self, value: crate::rules::Term) -> String {
        self.letter_of(value).map_or_else(|| self.spell(value, BRIEF), str::to_owned)
    }

    /// The side conditions of a rule that applied, and what it computed, worked out.
    pub fn conditions(&mut self, record: Record) -> Vec<String> {
        let written = &record.clause().written;
        let (conditions, premises): (Vec<&Expr>, Vec<&Expr>) = written
            .premises
            .iter()
            .chain(&written.conditions)
            .partition(|line| matches!(line.role(), Some(Kind::Condition(_))));
        let is_written = |line: &&Expr| line.role() == Some(Kind::Condition(Test::Write));
        let output: Vec<&Expr> = conditions.iter().copied().filter(is_written).collect();
        let mut lines = self.contexts(record);
        lines.extend(
            conditions.into_iter().map(|condition| self.condition(record, condition)).collect::<Vec<_>>(),
        );
        for computed in premises
            .into_iter()
            .chain(output)
            .chain([&written.head])
            .flat_map(|line| computations(record, line))
        {
            if let Some(value) = record.value_of(computed) {
                lines.push(format!(
                    "{} = {}",
                    self.spell_instance(record, computed),
                    self.spell_value(value)
                ));
            }
        }
        lines.dedup();
        lines
    }

    fn contexts(&mut self, record: Record) -> Vec<String> {
        let clause = record.clause();
        let splits = clause.ops.iter().zip(&clause.purposes).filter_map(|(op, purpose)| {
            let Op::Split { to, from, .. } = op else { return None };
            let (name, _) = purpose.part.parts[0].variable()?;
            let path = Some(self.heap.path_of_split(record.register(*to))).filter(|path| !path.is_empty())?;
            let hole = self.hole();
            let (context, _) = self.along(record.register(*from), &path, Some(hole));
            let printer = crate::syntax::Printer::new(&self.terms, self.setup.program.language);
            Some(format!("{} = {}", typeset_variable(name), printer.mark(hole).budget(BRIEF?).text(context)))
        });
        splits.collect()
    }

    pub(super) fn condition(&mut self, record: Record, condition: &Expr) -> String {
        let value = |index: usize| {
            record.value_of(&condition.parts[index]).map(|value| self.spell_value(value)).unwrap_or_default()
        };
        match condition.role() {
            Some(Kind::Condition(Test::Read)) => format!("{} leaves the front of the input", value(0)),
            Some(Kind::Condition(Test::Write)) => format!("{} joins the end of the output", value(0)),
            Some(Kind::Condition(Test::Pick)) => format!("{} is the first key of {}", value(0), value(1)),
            Some(Kind::Condition(Test::Rename)) => format!("{} is the name for {}", value(0), value(1)),
            Some(Kind::Condition(Test::Fresh)) => {
                format!("{} is the least number that is no key of {}", value(0), value(1))
            }
            _ => {
                let is_computed = |side: &Expr| !computations(record, side).is_empty();
                let is_equation = condition.role()
                    == Some(Kind::Condition(Test::Compare(crate::syntax::term::BinaryOp::Equal)));
                let needs_values = if is_equation {
                    condition.parts.iter().all(is_computed)
                } else {
                    condition.parts.iter().any(is_computed)
                };
                let sign = condition
                    .form()
                    .and_then(|(form, _)| self.heap.grammar().form(form).shape.items[1].token.clone());
                let being = needs_values
                    .then(|| format!(", being {} {} {}", value(0), sign.unwrap_or_default(), value(1)));
                // `n = n₁ + n₂` reads better with its value last.
                if let [name, sum] = &condition.parts[..]
                    && is_equation
                    && name.variable().is_some()
                    && is_computed(sum)
                {
                    return format!(
                        "{} = {}",
                        self.spell_instance(record, sum),
                        self.spell_instance(record, name)
                    );
                }
                self.spell_instance(record, condition) + &being.unwrap_or_default()
            }
        }
    }
}

/// The outermost calls, look-ups, sums and substitutions in a line. What a map's update does is plain to see.
pub(super) fn computations<'a>(record: Record, expr: &'a Expr) -> Vec<&'a Expr> {
    match expr.role() {
        Some(Kind::Function | Kind::Lookup | Kind::Arithmetic(_) | Kind::Negate) => vec![expr],
        Some(Kind::Update) if record.value_of(&expr.parts[0]).is_some_and(|operand| !operand.is_map()) => {
            vec![expr]
        }
        _ => expr.parts.iter().flat_map(|part| computations(record, part)).collect(),
    }
}
