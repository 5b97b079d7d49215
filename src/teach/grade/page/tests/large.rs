//! Long and deep files, on which a reader that is quadratic would stall.

use super::read;

const TIMES: usize = 10_000;

#[test]
fn a_long_run_of_anything_is_read_to_its_end() {
    let cases = [
        ("", "((<[{", ""),
        ("", "--- ", ""),
        ("## a\n", "*a `` $ <sub>&", ""),
        ("|statement|state|\n|-|-|\n", "|a", ""),
        ("<a, s> -> s\n", "  <b, s> -> s\n", ""),
        ("", "<a, s> -> s\n--- a\n", "<a, s> -> s"),
        ("$a", r",\quad", "$"),
        (r"$\frac{a \to b ", "⟨⟩", r"}{c \to d}$"),
        (r"\AXC{a}", r"\RL{b}", r"\UIC{c}\DP"),
        ("", r"\AXC{a}\UIC{\DP}", ""),
        ("", r"\usepackage{a}\infer{b}{c}", ""),
        ("", r"\lstinline[a[", ""),
    ];
    for (before, unit, after) in cases {
        let page = read(&format!("{before}{}{after}\n\nThe end", unit.repeat(TIMES))).unwrap();
        assert!(page.text.contains("The end"), "{unit}");
    }
}

#[test]
fn what_is_too_large_or_too_deep_is_an_error() {
    let doubling: String =
        (1..40).map(|it| format!("T{it} =\nT{0}   T{0}\n------ a\n<a, s> -> s\n\n", it + 1)).collect();
    let cases = [
        ("a".repeat(17 << 20), "16 MB"),
        (format!("\\to\n{}", "a".repeat(5 << 20)), "4 MB"),
        (format!("#step(1){}", "[".repeat(TIMES)), "too many brackets"),
        (r"\def\a{\ifx aa\a\fi}\a".into(), "without end"),
        (doubling, "too large"),
    ];
    for (file, words) in cases {
        let (_, why) = read(&file).unwrap_err();
        assert!(why.contains(words), "{why}");
    }
}
