//! Whether a program may read or write, which is judged by the forms that such rules are about.

use rustc_hash::FxHashSet;

use super::Definition;
use super::compile::Op;
use super::grammar::{INTEGER, Kind, NAME, Sorts};
use crate::syntax::term::{Node, Program};

impl Definition {
    pub fn may_read(&self, program: &Program) -> bool {
        self.may_use(program, |op| matches!(op, Op::Read { .. }))
    }

    pub fn may_transfer(&self, program: &Program) -> bool {
        self.may_use(program, |op| matches!(op, Op::Read { .. } | Op::Write { .. }))
    }

    /// A rule is out of reach if it matches a form of programs that neither this program nor any rule's result holds.
    fn may_use(&self, program: &Program, is_it: fn(&Op) -> bool) -> bool {
        let own = program
            .nodes()
            .filter_map(|node| if let Node::Form(form, _) = node { Some(*form) } else { None });
        let mut present: FxHashSet<_> = own.collect();
        for clause in &self.rules.clauses {
            let matched = clause.ops[..clause.fitted].iter().filter_map(Op::form_matched).collect::<Vec<_>>();
            let built =
                clause.written.premises.iter().chain([&clause.written.head]).flat_map(|line| line.all());
            let built = built.filter_map(|expr| expr.form()).filter(|(_, kind)| *kind == Kind::Term);
            present.extend(built.map(|(form, _)| form).filter(|form| !matched.contains(form)));
        }
        let is_present =
            |form| present.contains(&form) || self.grammar.may_give(form) & self.program_sorts == 0;
        let mut clauses = self.rules.clauses.iter().filter(|clause| clause.ops.iter().any(is_it));
        // A metavariable such as While's W stands for a few forms, and for no atom.
        let is_inhabited = |sorts: Sorts| {
            let tables = &self.grammar.tables;
            sorts & (tables.overlapping[INTEGER] | tables.overlapping[NAME]) != 0
                || tables.maps_in(sorts).next().is_some()
                || self.grammar.numbered_forms().any(|(id, form)| {
                    form.kind == Kind::Term && self.grammar.may_give(id) & sorts != 0 && is_present(id)
                })
        };
        let may_pass = |op: &Op| match op {
            Op::Check { sorts, .. } => is_inhabited(*sorts),
            _ => op.form_matched().is_none_or(is_present),
        };
        clauses.any(|clause| clause.ops[..clause.fitted].iter().all(may_pass))
    }
}

impl Op {
    fn form_matched(&self) -> Option<super::FormId> {
        if let Self::Unpack { head, .. } | Self::Is { head, .. } = self {
            super::Term::leaf(*head, super::Origin::default()).form()
        } else {
            None
        }
    }
}
