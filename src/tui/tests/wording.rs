//! The right words for steps that are easily misdescribed. `truth` checks their kind on random programs.

use super::Driver;
use crate::load::Origin;

fn wide(text: &str) -> Driver {
    Driver::program(text).sized(160, 40)
}

fn in_ascii(text: &str) -> Driver {
    Driver::open(Origin::Text { name: "typed".into(), text: text.into() }, true).sized(160, 40)
}

fn exported(driver: Driver, what: &str, name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    driver.keys(&format!(":export {what} {}\n", path.display()));
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_skip_that_nobody_typed_marks_where_it_came_from() {
    let text = "x := 0;\nif x > 0 then\n  x := 1;\nwhile x > 0 do\n  x := 2";
    let driver =
        wide(text).keys("2l").shows("▶ 2 if").shows("this skip is the missing else of the if on line 2");
    let driver = driver.keys("3l").shows("implied by line 2").shows("▶ 4 while");
    driver.shows("this skip is the end of the loop on line 4");
    wide(text).keys(":break 2\nc").shows("step 1 of").keys("c").shows("finished");
    wide("x := 0;\nif x > 0 then { x := 1 }\nelse {}").keys("2l").shows("▶ 3 else {}");
}

#[test]
fn a_call_shows_its_own_conditions() {
    let mut dynamic = Driver::example("dynamic").sized(160, 40).shows("scale(x) ⇐ x * k");
    assert!(!dynamic.screen().contains("ρ′"));
    let call = Driver::example("static").sized(160, 40).keys("4l");
    let call = call.shows("σ′ has the ρ of add's closure, with a ↦ 5").shows("σ′ = [a ↦ 5, x ↦ 0, y ↦ 0]");
    call.keys("2l").shows("σ′ has the caller's ρ again").shows("σ′ = [x ↦ 100, y ↦ 0]");
}

#[test]
fn a_connective_is_explained_as_its_language_has_it() {
    Driver::example("guard").sized(160, 40).keys("2l").shows("The left operand decides");
    assert!(exported(Driver::example("guard"), "trace", "a.html").contains("The left operand decides"));
    Driver::example("strict").sized(160, 40).keys("G").shows("L evaluates both operands of &&");
    let expr4 = wide("// whilst: --lang expr4 --set x=0\nNot Equal(x, 0) And Equal(1 div x, 1)");
    expr4.keys("G").shows("Expr4 evaluates both operands of And");
    wide("// whilst: --lang l --set x=0\ny := 1 && 10 / x").shows("test the divisor");
}

#[test]
fn the_quiz_gives_the_premise_that_fails() {
    let stuck = wide("x := 0; y := 10 / x").keys("lzassign\n");
    stuck.shows("assign does not apply: 10 / x has a value only if its right operand is not 0");
    let early = Driver::example("guard").sized(160, 40).keys("zif-tt\n");
    early.shows("ifᵗᵗ needs the value of its test, and x is not yet a value");
}

#[test]
fn the_state_has_a_name_that_the_program_does_not_use() {
    in_ascii("x := 2").shows("s' = s[x -> 2]");
    in_ascii("s := 2").shows("sigma' = sigma[s -> 2]").keys("v").shows("sigma = []");
    in_ascii("s' := 2; sigma := 1").shows("sigma_' = sigma_[s' -> 2]");
    in_ascii("s := 2").keys("zskip\n").shows("<skip, sigma>");
    wide("σ := 2").shows("sigma′ = sigma[σ ↦ 2]");
    in_ascii("// whilst: --lang expr4 --set rho=1\nrho").shows("env(rho) = 1");
    in_ascii("// whilst: --lang l\ni := 2").keys("v").shows("sigma = <s, input, o>");
    assert!(exported(in_ascii("s := 2"), "tree", "a.md").contains("<s := 2, sigma0> -> sigma1"));
    assert!(exported(in_ascii("// whilst: --lang l\nskip"), "rules", "a.txt").contains("sigma is <s, i, o>"));
}

#[test]
fn a_negative_operand_has_one_spelling() {
    let text = "// whilst: --set x=-3\ny := x - x";
    wide(text).shows("= -3 - (-3) = 0").keys("fll").shows("-3 - (-3) is 0");
    wide("// whilst: --set x=-3\ny := 2 - x * 4")
        .shows("= 2 - (-3) · 4 = 14")
        .keys("fl")
        .shows("⟨y := 2 - (-3) · 4,");
    let text = "(program t (var x int) (x := -3) (x := (2 - x)))";
    wide(text).keys("2l").shows("= (2 - -3) = 5").keys("fl").shows("(2 - -3) is 5");
}

#[test]
fn a_loop_keeps_its_name_from_step_to_step() {
    let text = "// whilst: --set x=0,y=0\nwhile x < 1 do (\n  while y < 1 do y := y + 1;\n  x := x + 1\n)";
    let outer = Driver::program(text).sized(100, 40).shows("W₁ is the loop on line 2");
    outer.keys("2l").shows("W₁ is the loop on line 2, W₂ is the loop on line 3");
}

#[test]
fn a_derivation_that_is_cut_keeps_the_rules_that_it_hides() {
    let sum = format!("{}x{}", "1 + (".repeat(30), ")".repeat(30));
    Driver::program(&format!("// whilst: --lang expr4\n2 * (let x = 1 in {sum})"))
        .sized(160, 24)
        .shows("let-body");
}
