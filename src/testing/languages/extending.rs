//! A file that extends a bundled one and adds a construct reads whole programs by the grammar.

use std::sync::Arc;

use super::samples;
use crate::rules::view::View;
use crate::rules::{Configuration, Definition, End, Feed, Setup, bundled, read_program};
use crate::semantics::{Limits, Settings};
use crate::syntax::language::Language;
use crate::syntax::{Look, Source, parse_bindings, render_diagnostics};

/// The variables before each of the first steps, how the run ends, and any value that it ends in.
fn history(definition: &Arc<Definition>, text: &str, settings: &Settings) -> (Vec<String>, Option<End>) {
    let source = Source::new("test", text);
    let parsed = read_program(definition, &source, None);
    let program = (parsed.program)
        .unwrap_or_else(|| panic!("{}", render_diagnostics(&parsed.diagnostics, &source, Look::default())));
    let settings = Settings { limits: Limits::default(), ..settings.clone() };
    let setup = Setup::new(definition, &program, &settings).unwrap();
    let (mut configuration, mut states) = (Configuration::new(&setup).unwrap(), Vec::new());
    let end = (0..40).find_map(|_| {
        let (heap, variables) = configuration.variables();
        let (heap, shown) =
            variables.map_or((configuration.heap(), configuration.term()), |map| (&heap, map));
        states.push(View::new(&setup, heap, None).spell(shown, None));
        configuration.step(Feed::EMPTY).err()
    });
    (states, end)
}

/// Programs run alike when `new`, which the rules add, takes the place of `old`.
fn runs_alike(language: Language, rules: &str, [old, new]: [&str; 2]) {
    let definition = Definition::read(Source::new("own.rules", rules), &[], &mut |_, path| Err(path.into()));
    let definition = Arc::new(definition.unwrap_or_else(|refusal| {
        panic!("{}", render_diagnostics(&refusal.diagnostics, &refusal.source, Look::default()))
    }));
    let tried: Vec<_> = samples(language).filter(|sample| sample.text.contains(old)).take(30).collect();
    assert_eq!(tried.len(), 30);
    for sample in tried {
        let [by_reader, by_grammar] = [sample.text.clone(), sample.text.replace(old, new)]
            .map(|text| history(&definition, &text, &sample.settings));
        assert_eq!(by_reader, by_grammar, "{}", sample.text);
    }
}

#[test]
fn expr4_takes_a_new_operator() {
    let rules = "extends expr4
syntax
  e ::= ... | e plus e
  E ::= ... | E plus e | n plus E
precedence
  left e + e | e plus e
[plus] ⟨E[n1 plus n2], ρ⟩ ⇛ ⟨E[n], ρ⟩ where n = n1 + n2";
    runs_alike(Language::Expr4, rules, [" + ", " plus "]);
}

#[test]
fn proc_takes_a_new_statement() {
    let rules = "extends proc
syntax
  S ::= ... | nothing
[nothing] ⟨nothing, σ⟩ ⇛ σ";
    runs_alike(Language::Proc, rules, ["skip", "nothing"]);
}

#[test]
fn only_a_metavariable_can_stand_for_the_program() {
    let source = Source::new("own.rules", "extends proc\ngiven skip");
    let refusal = Definition::read(source, &[], &mut |_, path| Err(path.into())).unwrap_err();
    assert_eq!(refusal.diagnostics[0].message, "`given` takes one metavariable");
}

#[test]
fn a_block_without_in_still_ends_its_names() {
    let rules = Source::new("own.rules", "extends proc\nsyntax\n  S ::= ... | stop");
    let definition = Arc::new(Definition::read(rules, &[], &mut |_, path| Err(path.into())).unwrap());
    let text = "begin var x = 1 in begin var x = 2; skip end; stop end";
    assert_eq!(history(&definition, text, &Settings::default()).0.last().unwrap(), "[x ↦ 1]");
}

#[test]
fn only_a_whole_program_may_be_a_variable_of_either_sort() {
    let definition = bundled::definition("expr4", &[]).unwrap();
    let settings = Settings { initial: parse_bindings("b=T").unwrap(), ..Settings::default() };
    let ends = ["b", "If b Then b Else 1"].map(|text| history(&definition, text, &settings).1);
    assert_eq!(ends, [End::Final, End::Stuck { has_starved: false }].map(Some));
}

#[test]
fn mpl_takes_a_new_operator() {
    for language in [Language::Mpl1, Language::Mpl2] {
        let rules = "
syntax
  a ::= ... | a plus a
precedence
  left a + a | a plus a
function A⟦a⟧σ = v
  A⟦a1 plus a2⟧σ = A⟦a1 + a2⟧σ";
        runs_alike(language, &format!("extends {}{rules}", language.id()), [" + ", " plus "]);
    }
}
