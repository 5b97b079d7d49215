//! The random programs reach every rule of the table, no other rule, and every way of going wrong.

use std::collections::BTreeSet;

use super::{LIMITS, Run, Sample, for_each_language, rule_sets, samples};
use crate::semantics::{Evaluation, Halt, Limits, Reach, Recorder, Rule, Schema, Settings, Table, Window};
use crate::syntax::language::Language;

for_each_language!(the_rules_that_fire_are_the_tables, runs_end_in_every_way);

fn listed(schemas: &[Schema]) -> BTreeSet<Rule> {
    schemas.iter().map(|schema| schema.rule).collect()
}

fn the_rules_that_fire_are_the_tables(language: Language) {
    for rules in rule_sets(language) {
        let (mut reduction, mut natural) = (BTreeSet::new(), BTreeSet::new());
        for (index, sample) in samples(language).enumerate() {
            let settings = Settings { rules, fine: index % 4 == 0, ..sample.settings.clone() };
            let machines = Run::of(&sample.compile(&settings)).machines;
            let derivations = machines.iter().take(60).filter_map(|it| it.derive(Reach::Whole).ok());
            reduction.extend(derivations.flat_map(|derivation| derivation.rules()));
            let evaluation = Evaluation::new(&sample.program, &settings);
            let window =
                Window { levels: u64::MAX, judgements: usize::MAX, values: Some(0), can_expand: false };
            let tree = Recorder::new(evaluation.into(), window).advance(u64::MAX).unwrap();
            natural.extend(tree.judgements.iter().filter_map(|judgement| judgement.rule));
        }
        let table = Table::of(language, rules);
        assert_eq!((reduction, natural), (listed(&table.reduction), listed(&table.natural)), "{rules:?}");
    }
}

fn runs_end_in_every_way(language: Language) {
    let faults: &[&str] = match language {
        Language::While => &["Unbound", "DivisionByZero", "NoInput", "Abort"],
        Language::L => &["Unbound", "DivisionByZero", "NoInput"],
        Language::Expr4 => &["Unbound", "DivisionByZero", "WrongSort", "TooDeep"],
        Language::Proc => &[
            "Unbound",
            "AssignsUndeclared",
            "ReadsProcedure",
            "CallsInteger",
            "CallsUndeclared",
            "Uncaught",
            "TooDeep",
        ],
        Language::Mpl1 => &["UndeclaredGivesUnd", "NotAnInt"],
        Language::Mpl2 => &["UndeclaredGivesUnd", "NotAnInt", "DeclaredTwice"],
    };
    let runs: Vec<_> = samples(language).map(|sample| Run::of(&sample.compile(&sample.settings))).collect();
    for fault in faults {
        let is_met = |run: &Run| format!("{:?}", run.halt).starts_with(&format!("Fault({fault}"));
        assert!(runs.iter().any(is_met), "no run ends in {fault}");
    }
    let finished: Vec<_> = runs.iter().filter(|run| run.halt == Halt::Terminal).collect();
    assert!(finished.len() > runs.len() / 8, "only {} runs finish", finished.len());

    if matches!(language, Language::Expr4 | Language::Proc) {
        let goes_deep = |sample: &Sample| {
            let shallow = Settings { limits: Limits { depth: 3, ..LIMITS }, ..sample.settings.clone() };
            Run::of(&sample.compile(&shallow)).halt != Halt::Terminal
        };
        let finishing = samples(language).zip(&runs).filter(|(_, run)| run.halt == Halt::Terminal);
        assert!(finishing.map(|(sample, _)| sample).any(goes_deep), "no recursion ends");
    }
    if matches!(language, Language::Proc | Language::Mpl2) {
        let mut names = finished.iter().flat_map(|run| &run.machines).flat_map(|it| it.names_in_scope());
        assert!(names.any(|name| name.is_shadowed), "nothing is shadowed");
    }
}
