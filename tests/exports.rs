//! Trees, abbreviations, rules and documents. `.ci/paper` compiles the LaTeX and Typst.
#![cfg(test)]

use assert_cmd::cargo::cargo_bin_cmd;

/// The exit code, standard output and standard error.
fn whilst(line: &str) -> (i32, String, String) {
    let ran = cargo_bin_cmd!("whilst").args(shlex::split(line).unwrap()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
}

#[test]
fn a_wide_tree_is_split_and_keeps_every_judgement() {
    for example in ["factorial", "squares", "fact", "return", "shadow"] {
        let drawn = whilst(&format!("tree --example {example}")).1;
        let (figures, _) = drawn.split_once("\nwhere\n").unwrap();
        assert!(figures.lines().all(|line| line.chars().count() <= 80), "{drawn}");
        let nodes = whilst(&format!("tree --example {example} --format json")).1.lines().count();
        assert_eq!(figures.matches("─ ").count(), nodes, "{drawn}");
    }
}

#[test]
fn only_a_stuck_tree_has_a_premise_that_fails() {
    let (exit, stuck, _) = whilst("tree -e 'x := 1; y := z'");
    assert_eq!(exit, 3);
    assert!(stuck.contains("⟨y := z, σ₁⟩ → ?") && stuck.contains("The premise that fails"), "{stuck}");
    let abrupt = whilst("tree --example und").1;
    assert!(abrupt.contains("ends abruptly") && !abrupt.contains("premise"), "{abrupt}");
}

#[test]
fn abbreviations_avoid_the_names_of_the_program() {
    let out = whilst("trace --abbreviate -e 'W1 := 0; while W1 < 0 do skip'").1;
    assert!(out.ends_with("where\n  W₂ = while W1 < 0 do skip\n  σ₀ = []\n  σ₁ = [W1 ↦ 0]\n"), "{out}");
}

#[test]
fn pages_abbreviate_unless_told_not_to() {
    assert!(whilst("trace --example double --format latex").1.contains("W_{1}"));
    assert!(!whilst("trace --example double --format latex --no-abbreviate").1.contains("W_{1}"));
}

#[test]
fn rules_follow_the_chosen_set() {
    let has_comp2 = |rules| whilst(&format!("rules --rules {rules} --format json")).1.contains("comp2");
    assert!(has_comp2("nielson") && !has_comp2("skip"));
}

#[test]
fn run_writes_no_documents() {
    assert_eq!(whilst("run -e skip --format latex").0, 2);
}

#[test]
fn a_long_export_names_the_flag_that_narrows_it() {
    let (exit, _, err) = whilst("trace -e 'x := 0; while x < 200 do x := x + 1' --format markdown");
    assert!(exit == 0 && err.contains("--to"), "{err}");
}

/// Under a rule file whose tokens and names are markup in some format.
fn odd(command: &str, format: &str) -> String {
    let program = if command == "rules" { "" } else { "tests/exports/odd.txt" };
    let (exit, out, err) =
        whilst(&format!("{command} {program} --rules tests/exports/odd.rules --format {format}"));
    assert!(exit == 0 || exit == 3 && command == "tree", "{err}");
    out
}

#[test]
fn a_users_tokens_stay_text_in_html() {
    for command in ["trace", "tree", "tree --step 2", "rules"] {
        let page = odd(command, "html");
        let (own, data) = (usize::from(command != "rules"), usize::from(command == "trace"));
        assert_eq!((page.matches("<script>").count(), page.matches("</script>").count()), (own, own + data));
        assert!(page.contains("&lt;script&gt;") && !page.contains("<b>#1"), "{page}");
    }
}

#[test]
fn a_users_backquotes_and_bars_stay_text_in_markdown() {
    let trace = odd("trace", "markdown");
    assert!(
        trace.contains("\n````text\n") && trace.contains(r"| ```` ⟶ [] ▷ 1 ⊕ 2 ⊕ ``` ` ] \| * end_if"),
        "{trace}"
    );
    for row in trace.lines().filter(|line| line.starts_with("| ")) {
        assert_eq!(row.replace(r"\|", "").matches('|').count(), 4, "{row}");
    }
}

#[test]
fn a_files_words_are_set_as_what_they_are() {
    for (format, parts) in [
        (
            "latex",
            [r"\kw{K}", r"\kw{end\_if}", r"\textit{env}_{\textit{inner}}", r"\mathcal{C}_{1}", r"\infer{10}"],
        ),
        ("typst", ["#kw[K]", r"#kw[end\_if]", r#"$italic("env")_italic("inner")$"#, "$𝒞_1$", "↛"]),
    ] {
        let sheet = odd("rules", format);
        assert!(!sheet.contains("transliterated"), "{sheet}");
        parts.iter().for_each(|part| assert!(sheet.contains(part), "{part} is not in {sheet}"));
    }
}

#[test]
fn a_tree_names_its_maps_by_the_files_own_letter() {
    let tree = whilst("tree -e '(λx:Bool. x) true' --rules tests/rules/typed.rules").1;
    assert!(tree.contains("Γ₁ = [x ↦ Bool]"), "{tree}");
}

#[test]
fn ascii_spells_a_files_symbols() {
    for command in ["trace", "tree", "tree --step 2", "rules"] {
        let out = odd(command, "text --ascii");
        assert!(out.is_ascii() && !out.contains(r"\u{") && out.contains("(+)"), "{out}");
    }
    assert!(odd("rules", "text").contains("[⊕-a-name-that-is-very-long]\n"));
}
