//! The ways to make a term of each sort from forms that programs can hold.

use std::sync::Arc;

use crate::rules::Definition;
use crate::rules::compile::Clause;
use crate::rules::grammar::{Alternative, FormId, HOLE, Kind, SortId, Sorts, members, only};
use crate::rules::read::{Expr, ExprKind};
use crate::syntax::value::Value;

/// A term that must be larger than this is never made.
const LARGEST: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Production {
    Integers,
    Names,
    Integer(Value),
    Name(Arc<str>),
    Map(SortId, SortId),
    Sort(SortId),
    Form(FormId, Vec<Production>),
}

pub struct Productions {
    /// For each sort, its own alternatives and those of the sorts that it lists.
    pub alternatives: Vec<Vec<Production>>,
    /// For each sort, what rules look for, such as `fst (v, v)`. Chance alone would seldom build these.
    pub redexes: Vec<Vec<Production>>,
    least: Vec<usize>,
}

impl Productions {
    pub fn of(definition: &Definition) -> Self {
        let grammar = &definition.grammar;
        let sorts = 0..grammar.sorts.len();
        let alternatives_of = |sort| {
            let listed =
                sorts.clone().filter(|inner| grammar.tables.includes(sort, *inner) && *inner != HOLE);
            let all = listed.flat_map(|inner| &grammar.sorts[inner].alternatives);
            distinct(all.filter_map(|alternative| of_alternative(alternative, definition)))
        };
        let mut productions = Self {
            alternatives: sorts.clone().map(alternatives_of).collect(),
            redexes: vec![Vec::new(); sorts.len()],
            least: vec![LARGEST + 1; sorts.len()],
        };
        while let Some((sort, least)) = sorts.clone().find_map(|sort| {
            let least = productions.alternatives[sort].iter().map(|it| productions.least_size(it)).min()?;
            (least < productions.least[sort]).then_some((sort, least))
        }) {
            productions.least[sort] = least;
        }
        for sort in sorts {
            let mut alternatives = std::mem::take(&mut productions.alternatives[sort]);
            alternatives.retain(|it| productions.least_size(it) <= LARGEST);
            productions.alternatives[sort] = alternatives;
        }
        let rules = definition.named_rules();
        let sought: Vec<_> =
            rules.flat_map(|(_, clause, _)| productions.sought_by(clause, definition)).collect();
        for (redex, sorts) in sought {
            for sort in members(sorts) {
                if !productions.alternatives[sort].contains(&redex)
                    && !productions.redexes[sort].contains(&redex)
                {
                    productions.redexes[sort].push(redex.clone());
                }
            }
        }
        productions
    }

    /// The pieces of a program that a rule's conclusion looks for, outermost first, each with its sorts.
    pub fn sought_by(&self, rule: &Clause, definition: &Definition) -> Vec<(Production, Sorts)> {
        let patterns =
            rule.written.head.sides().0.iter().flat_map(Expr::all).filter(|it| it.form().is_some());
        let sought = patterns
            .filter_map(|it| Some((of_pattern(it, definition)?, it.info.may & definition.program_sorts)));
        sought
            .filter(|(it, _)| matches!(it, Production::Form(..)) && self.least_size(it) <= LARGEST)
            .collect()
    }

    pub fn least_size(&self, production: &Production) -> usize {
        match production {
            Production::Sort(sort) => self.least[*sort],
            Production::Form(_, parts) => 1 + parts.iter().map(|part| self.least_size(part)).sum::<usize>(),
            _ => 1,
        }
    }

    /// Whether it can use more room than its least.
    pub fn can_grow(&self, production: &Production) -> bool {
        let is_compound = |it: &Production| match it {
            Production::Form(_, parts) => !parts.is_empty(),
            other => matches!(other, Production::Map(..)),
        };
        match production {
            Production::Sort(sort) => self.alternatives[*sort].iter().any(is_compound),
            Production::Form(_, parts) => parts.iter().any(|part| self.can_grow(part)),
            other => is_compound(other),
        }
    }
}

fn distinct(productions: impl Iterator<Item = Production>) -> Vec<Production> {
    productions.fold(Vec::new(), |mut kept, production| {
        kept.extend((!kept.contains(&production)).then_some(production));
        kept
    })
}

fn is_of_programs(form: FormId, definition: &Definition) -> bool {
    definition.grammar.form(form).results() & definition.program_sorts & !only(HOLE) != 0
}

fn of_alternative(alternative: &Alternative, definition: &Definition) -> Option<Production> {
    Some(match alternative {
        Alternative::Integers => Production::Integers,
        Alternative::Names => Production::Names,
        Alternative::Integer(value) => Production::Integer(value.clone()),
        Alternative::Map(keys, values) => Production::Map(*keys, *values),
        Alternative::Form(form, places) if is_of_programs(*form, definition) => {
            Production::Form(*form, places.iter().copied().map(Production::Sort).collect())
        }
        Alternative::Form(..) | Alternative::Sort(_) => return None,
    })
}

fn of_pattern(pattern: &Expr, definition: &Definition) -> Option<Production> {
    Some(match &pattern.kind {
        ExprKind::Integer(value) => Production::Integer(value.clone()),
        ExprKind::Name(name) => Production::Name(Arc::clone(name)),
        ExprKind::Variable(_, sort) => Production::Sort(*sort),
        ExprKind::Form(form, Kind::Term) if is_of_programs(*form, definition) => {
            let parts = pattern.parts.iter().map(|part| of_pattern(part, definition));
            Production::Form(*form, parts.collect::<Option<_>>()?)
        }
        ExprKind::Form(_, Kind::Plug) => of_pattern(&pattern.parts[1], definition)?,
        ExprKind::Form(..) => return None,
    })
}
