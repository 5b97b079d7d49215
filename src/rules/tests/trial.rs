//! What the trial reports is true of the program as it is printed.

use super::Case;
use super::answer::about_program;
use crate::rules::random::{Fault, Generator, Trial};
use crate::semantics::Limits;

#[test]
fn each_finding_comes_again_from_its_text_and_settings() {
    let rules = "extends \"while.rules\"\nsyntax\n S ::= ... | read x\ndrop if-ff\n\
                 [read] ⟨read x, σ⟩ ⇛ σ[x ↦ n]\n where read n\n\
                 [read-ns] ⟨read x, σ⟩ → σ[x ↦ n * n]\n where read n";
    let definition = Case::of(rules).definition();
    let mut trial = Trial::new(&definition, 7);
    (0..150).for_each(|_| trial.try_one());
    let findings = trial.report().findings;
    let faults: Vec<Fault> = findings.iter().map(|finding| finding.fault).collect();
    assert_eq!(faults, [Fault::Stuck, Fault::Unbound, Fault::Choice, Fault::Disagreement]);
    for finding in findings {
        let ask = |verb| {
            about_program(&definition, verb, &finding.program, &finding.sample.settings(Limits::default()))
        };
        match finding.fault {
            Fault::Stuck | Fault::Unbound => assert!(ask("run").starts_with("stuck"), "{finding:?}"),
            Fault::Choice => assert!(ask("steps").contains("  ["), "{finding:?}"),
            Fault::Disagreement => {
                assert_eq!(finding.program, "read x");
                assert_ne!(ask("run"), format!("final {}", ask("natural")));
            }
        }
    }
}

#[test]
fn a_seed_decides_the_programs_and_most_are_closed() {
    let definition = Case::of("extends \"lambda.rules\"").definition();
    let samples = |seed| {
        let mut generator = Generator::new(&definition, seed);
        (0..200).map(|_| generator.sample(12).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(samples(1), samples(1));
    assert_ne!(samples(1), samples(2));
    let count = |test: &dyn Fn(&crate::rules::random::Sample) -> bool| {
        samples(1).iter().filter(|it| test(it)).count()
    };
    assert!(count(&|sample| sample.unbound(&definition.grammar).is_empty()) > 150);
    assert!(count(&|sample| (8..=12).contains(&sample.tree.size())) > 120);
}
