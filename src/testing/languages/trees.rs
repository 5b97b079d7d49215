//! Each judgement of a tree is an instance of its rule, and begins and ends where the reduction says it does.

use super::{Run, for_each_language, samples};
use crate::run::{self, Around, Claim, Part, Recording, machine};
use crate::semantics::{Evaluation, Halt, Judgement, Recorder, Rule, Tree, Window};
use crate::syntax::language::Language;
use crate::syntax::term::{Node, NodeId};

for_each_language!(trees_follow_their_rules, a_tree_unfolded_bit_by_bit_is_the_whole_tree);

const WHOLE: Window = Window { levels: u64::MAX, judgements: usize::MAX, values: None, can_expand: true };

fn finish(mut recorder: Recorder) -> Tree {
    std::iter::repeat_with(|| recorder.advance(50)).flatten().next().unwrap()
}

fn trees_follow_their_rules(language: Language) {
    let mut checked = 0;
    for sample in samples(language).take(120) {
        let settings = sample.variants().nth(checked % 2).unwrap();
        let run = Run::of(&sample.compile(&settings));
        let tree = finish(Recorder::new(Evaluation::new(&sample.program, &settings).into(), WHOLE));
        let about = sample.describe(&settings);
        assert_eq!(tree.halt.outcome(), run.halt.outcome(), "{about}");
        let root = &tree.judgements[0];
        if run.halt == Halt::Terminal {
            let after = root.after.as_ref().unwrap();
            assert_eq!(
                (&after.state, after.last_step),
                (&run.last().state(None), run.last().steps()),
                "{about}"
            );
            assert_eq!(after.value, run.last().value().map(|value| value.spell(language)), "{about}");
        }
        let failing = tree.judgements.iter().filter(|judgement| judgement.fails).count();
        assert_eq!(failing, usize::from(root.after.is_none()), "{about}");
        for judgement in tree.judgements.iter().filter(|judgement| judgement.after.is_some()) {
            check_instance(&tree, judgement, &about);
            if tree.terms()[judgement.term] != Node::Empty && judgement.rule == Some(Rule::Assign) {
                let after = judgement.after.as_ref().unwrap();
                assert_eq!(
                    judgement.before,
                    run.machines[judgement.first_step as usize].state(None),
                    "{about}"
                );
                assert_eq!(run.events[after.last_step as usize - 1].rule, Rule::Assign, "{about}");
            }
            checked += 1;
        }
    }
    assert!(checked > 300, "{checked}");
}

/// The premises are the ones that the rule names, and the state is threaded through them.
fn check_instance(tree: &Tree, judgement: &Judgement, about: &str) {
    let (terms, id, rule) = (tree.terms(), judgement.term, judgement.rule.unwrap());
    let after = judgement.after.as_ref().unwrap();
    let premises: Vec<&Judgement> = judgement.premises.iter().map(|index| &tree.judgements[*index]).collect();
    let premise_terms: Vec<NodeId> = premises.iter().map(|premise| premise.term).collect();
    let results: Vec<_> = premises.iter().map(|premise| premise.after.as_ref().unwrap()).collect();
    let present = |id: NodeId| if terms[id] == Node::Empty { vec![] } else { vec![id] };
    let (expected, is_threaded) =
        match (rule, &terms[id]) {
            (Rule::Comp, &Node::Seq(first, second)) => (vec![first, second], true),
            (Rule::CompAbrupt, &Node::Seq(first, _)) => (vec![first], true),
            (Rule::IfTrue, &Node::If { yes, .. }) => (present(yes), true),
            (Rule::IfFalse, &Node::If { no, .. }) => (present(no), true),
            (Rule::WhileTrue, &Node::While { body, .. })
            | (Rule::RepeatFalse, &Node::Repeat { body, .. }) => (vec![body, id], true),
            (Rule::WhileAbrupt, &Node::While { body, .. })
            | (Rule::RepeatTrue, &Node::Repeat { body, .. }) => (vec![body], true),
            (Rule::WhileFalse, Node::While { .. })
            | (Rule::Skip, Node::Skip)
            | (Rule::Return, Node::Return(_)) => (vec![], true),
            (Rule::AssignUnd, Node::Assign(..)) | (Rule::Collected, Node::DeclareTyped(..)) => (vec![], true),
            (Rule::Constant, Node::Const(_)) | (Rule::Variable, Node::Var(_)) => (vec![], true),
            (Rule::Assign, Node::Assign(..))
            | (Rule::Read, Node::Read(_))
            | (Rule::Write | Rule::Print, Node::Write(_))
            | (Rule::Print, Node::WriteState) => (vec![], false),
            (Rule::Declare, Node::Declare(..)) | (Rule::DeclareProcedure, Node::DeclareProcedure { .. }) => {
                (vec![], false)
            }
            (Rule::BlockUnd, Node::Block(_)) => (vec![], false),
            (Rule::Decided, &Node::Binary(_, left, _)) => (vec![left], true),
            (
                Rule::Arithmetic | Rule::Comparison | Rule::Logical | Rule::Not,
                node @ (Node::Binary(..) | Node::Unary(..)),
            ) => (node.children(), true),
            (Rule::Local, node @ Node::Let { .. }) => (node.children(), false),
            (Rule::Conditional, &Node::If { test, yes, no }) => {
                (vec![test, if results[0].value.as_deref() == Some("T") { yes } else { no }], true)
            }
            (Rule::Function, Node::Apply { arguments, .. }) => {
                ([arguments, &premise_terms[arguments.len()..][..1]].concat(), false)
            }
            (Rule::Call | Rule::CallCatch | Rule::CallPass, Node::Call { .. }) => {
                (premise_terms[..1].to_vec(), false)
            }
            (Rule::Block | Rule::Program, &Node::Block(inside)) => {
                let parts: Vec<NodeId> = premise_terms.iter().flat_map(|id| terms.statements(*id)).collect();
                assert!(terms.statements(inside).eq(parts), "{about}");
                (premise_terms.clone(), false)
            }
            (rule, node) => panic!("{rule:?} does not derive {node:?}{about}"),
        };
    assert_eq!(premise_terms, expected, "{rule:?}{about}");
    if is_threaded {
        let starts = premises.iter().map(|premise| &premise.before).chain([&after.state]);
        assert!(
            [&judgement.before].into_iter().chain(results.iter().map(|result| &result.state)).eq(starts),
            "{rule:?}{about}"
        );
    }
    match (rule, results.last()) {
        (Rule::CallCatch, Some(body)) => assert!(body.abrupt.is_some() && after.abrupt.is_none(), "{about}"),
        (Rule::Local | Rule::Function | Rule::Conditional, Some(last)) => {
            assert_eq!(last.value, after.value, "{about}")
        }
        (_, Some(last)) => assert_eq!(last.abrupt, after.abrupt, "{rule:?}{about}"),
        (_, None) => {}
    }
}

fn outline(tree: &run::Tree, index: usize) -> String {
    let Claim { term, rule, judgement, after, first_step, depth, premises, fails, key, .. } =
        &tree.claims[index];
    let premises: Vec<String> = premises.iter().map(|premise| outline(tree, *premise)).collect();
    let (rule, judgement) =
        (rule.as_ref().map(|rule| &rule.id), Part::join(&judgement.parts, judgement.printer()));
    format!(
        "({term:?} {rule:?} {judgement} {after:?} {first_step:?} {depth} {fails} {key:?} {})",
        premises.concat()
    )
}

fn a_tree_unfolded_bit_by_bit_is_the_whole_tree(language: Language) {
    let window = Window { levels: 2, ..WHOLE };
    let finish =
        |mut work: Box<dyn Recording>| std::iter::repeat_with(|| work.advance(50)).flatten().next().unwrap();
    for sample in samples(language).take(40) {
        let root =
            machine::built_in(language).evaluation(&sample.program, &sample.settings).unwrap().into_goal();
        let whole = finish(root.record(Around::Goal, WHOLE));
        let mut lazy = finish(root.record(Around::Goal, window));
        while let Some(index) = lazy.claims.iter().position(|claim| claim.is_cut) {
            lazy.graft(index, finish(lazy.expansion(index, window).unwrap()));
        }
        assert_eq!(outline(&lazy, 0), outline(&whole, 0), "{}", sample.text);

        let step = whole.claims.last().unwrap().first_step.unwrap() / 2;
        let found = finish(root.record(Around::Step { step, levels: 1 }, window));
        let found = &found.claims[0];
        let is_past =
            found.depth > 0 && found.after.as_ref().is_some_and(|after| after.last_step.unwrap() <= step);
        assert!(found.first_step.unwrap() <= step && !is_past, "{}", sample.text);
    }
}
