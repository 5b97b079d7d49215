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

#[test]
fn trees_show_their_side_conditions_in_every_format() {
    for (options, condition) in [
        ("--format text", "ifᵗᵗ if B⟦x > 0⟧σ₀ = tt"),
        ("--format text --step 1", "ifᵗᵗ if B⟦x > 0⟧σ₀ = tt"),
        ("--format markdown --no-abbreviate", "ifᵗᵗ if B⟦x > 0⟧[x ↦ 1] = tt"),
        ("--format json", r#""conditions":["B⟦x > 0⟧[x ↦ 1] = tt"]"#),
        ("--format json --rules concrete", r#""conditions":["bval (x > 0) [x ↦ 1] = true"]"#),
        ("--format html", "</span> if B⟦x &gt; 0⟧σ₀ = tt"),
        ("--format latex", r"if $\mathcal{B}\llbracket$\id{x} $>$ 0$\rrbracket\sigma_{0}$ = \kw{tt}]"),
        ("--format typst", r"if $cal(B)$⟦#id[x] \> 0⟧$σ_0$ \= #kw[tt]]"),
    ] {
        let tree = whilst(&format!("tree -e 'if x > 0 then skip else skip' --set x=1 {options}")).1;
        assert!(tree.contains(condition), "{tree}");
    }
}

#[test]
fn conditions_that_overrun_the_line_get_a_name() {
    let tree = whilst("tree --example tiny --step 2").1;
    let (drawn, definitions) = tree.split_once("where\n").unwrap();
    assert!(drawn.contains(" if C₁\n") && drawn.lines().all(|it| it.chars().count() <= 80), "{tree}");
    assert!(definitions.contains("C₁ = call((set product to 1), 0, true, σ₁) = first("), "{tree}");
}

#[test]
fn an_unfinished_tree_shows_only_the_conditions_that_held() {
    for rules in ["nielson", "assets/rules/nielson.rules"] {
        let count = |program| {
            whilst(&format!("tree -e '{program}' --rules {rules} --format json"))
                .1
                .matches("\"conditions\"")
                .count()
        };
        assert_eq!(count("if y > 0 then skip else skip"), 0);
        assert_eq!(count("repeat x := y until true"), 0);
        assert_eq!(count("while true do x := y"), 1);
    }
}

#[test]
fn exports_have_the_courses_arrow_names_and_configurations() {
    for (course, arrow, rule, start) in [
        ("concrete", "→", "Seq2", "(x := 3; W₁, s₀)"),
        ("foundations", "-->", "CS_Par1", "Y := 1 || W₁ / st₀"),
        ("cornell", "→", "LMUL", "⟨σ₀, baz := "),
        ("imperial", "→c", "W-COND.BEXP", "⟨if x < 2 "),
        ("l1", "→", "[while]", "⟨W₁, s₀⟩"),
        ("am", "▷", "LOOP", "⟨W₁, ε, s₀⟩"),
        ("guarded", "⇒", "seq2", "⟨A[0] := 3; "),
        ("lambda", "->", "[let]", "let twice = "),
    ] {
        let trace = whilst(&format!("trace --example {course} --abbreviate")).1;
        assert!([&format!(" {arrow} "), rule, start].iter().all(|it| trace.contains(it)), "{trace}");
        for command in ["trace", "tree --step 1"] {
            for format in
                ["text", "markdown", "latex", "typst", "html", "latex --fragment", "typst --fragment"]
            {
                let (exit, out, _) = whilst(&format!("{command} --example {course} --format {format}"));
                assert!(exit == 0 && !out.contains('⇛') && !out.contains("Rrightarrow"), "{out}");
            }
        }
    }
}

#[test]
fn a_fragment_defines_nothing_and_has_no_title() {
    for command in ["trace --example double", "tree --example double", "rules"] {
        let latex = whilst(&format!("{command} --format latex --fragment")).1;
        assert!(latex.starts_with("% Needs ") && latex.contains(r"\textbf{while}"), "{latex}");
        for unwanted in ["command", r"\def", r"\begin", r"\kw", r"\id{", r"\step", "llbracket"] {
            assert!(!latex.contains(unwanted), "{unwanted} is in {latex}");
        }
        assert!(!whilst(&format!("{command} --format typst --fragment")).1.contains("#set "));
        assert!(!whilst(&format!("{command} --format markdown --fragment")).1.starts_with("# "));
        for format in ["text", "json", "html"] {
            let (exit, out, err) = whilst(&format!("{command} --format {format} --fragment"));
            assert!(exit == 2 && out.is_empty() && err.contains("--fragment needs"), "{err}");
        }
    }
}

#[test]
fn long_bodies_and_branches_get_names() {
    let body: String = (0..20).map(|n| format!("variable{n} := i + {n}; ")).collect();
    let program = format!("i := 0; while i < 2 do if i < 5 then ({body}i := i + 1) else skip");
    for rules in ["nielson", "concrete"] {
        let trace = whilst(&format!("trace --abbreviate --rules {rules} -e '{program}'")).1;
        let lines = trace.lines().filter(|line| !line.contains('↦'));
        assert!(
            lines.map(|line| line.split("   [").next().unwrap()).all(|it| it.chars().count() < 110),
            "{trace}"
        );
        assert_eq!(trace.matches("S₁ = ").count(), 1, "{trace}");
        let (_, definitions) = trace.split_once("where\n").unwrap();
        assert!((0..20).all(|n| definitions.matches(&format!("variable{n} :=")).count() == 1), "{trace}");
    }
}

/// The exit code, and the rules on the sheet.
fn rules_for(arguments: &str) -> (i32, String) {
    let (exit, out, _) = whilst(&format!("rules --format json --for {arguments}"));
    let id =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["rule"].as_str().unwrap().to_owned();
    (exit, out.lines().map(id).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_sheet_explains_an_operator_by_its_own_sign() {
    let sheet = whilst("rules l").1;
    for line in ["A⟦e₁⟧σ / A⟦e₂⟧σ: Between integers, the quotient", "A⟦e₁⟧σ % A⟦e₂⟧σ: ", "E[x]: The context"]
    {
        assert!(sheet.contains(line), "{line} is not in {sheet}");
    }
}

#[test]
fn rules_for_a_program_are_those_of_its_run() {
    for (arguments, exit, rules) in [
        ("factorial.while", 0, "assign skip comp1 comp2 if-tt if-ff while"),
        ("factorial.while --set x=1", 0, "assign skip comp2 if-ff while"),
        ("factorial.while --set x=1 --fine", 0, "assign skip comp2 if-ff while var op"),
        ("factorial.while --set x=1 --semantics natural", 0, "assign comp while-ff"),
        ("factorial.while --set x=1 --rules concrete", 0, "Assign Seq1 Seq2 IfFalse While"),
        ("factorial.while --set x=0 --max-steps 50", 4, "assign comp1 comp2 if-tt while"),
        ("expression.while", 0, "var op num"),
        ("l1.l1 --max-steps 1", 4, "while"),
    ] {
        let (own_exit, own) = rules_for(&format!("assets/examples/{arguments}"));
        let sorted = |ids: &str| ids.split(' ').map(String::from).collect::<std::collections::BTreeSet<_>>();
        assert_eq!((own_exit, sorted(&own)), (exit, sorted(rules)), "{arguments}");
    }
    let sheet = whilst("rules --for assets/examples/factorial.while").1;
    assert!(sheet.contains("B⟦true⟧σ = tt") && !sheet.contains("V⟦") && !sheet.contains('□'), "{sheet}");
    assert_eq!(whilst("rules --set x=1").0, 2);
}
