//! The random programs reach every way of going wrong.

use super::{LIMITS, Run, Sample, for_each_language, samples};
use crate::semantics::{Halt, Limits, Settings};
use crate::syntax::language::Language;

for_each_language!(runs_end_in_every_way);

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
