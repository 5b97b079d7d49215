//! Whatever is handed in gets a mark that can be shown.

use proptest::sample::Index;

use crate::load::{Loaded, Options, Origin, load};
use crate::syntax::{Source, decode};
use crate::teach::grade::{Demands, Exercise, Verdict, grade};

pub const SCRAPS: &str =
    "⟨ ⟩ < > ( ) [ ] { } , ; / => ⇒* ->^ ↦ … σ₁ S = := ⟦ ⟧ “ $ \\ \\\\ \\frac & % ---- // (* \n where by 0 é";
const CASES: [&str; 2] =
    [include_str!("../../../tests/answers/sequences.txt"), include_str!("../../../tests/answers/trees.txt")];
const LOOP: &str = "// whilst: --set 'x=1, y=1'\nwhile x > 0 do (y := y * 2; x := x - 1)";

/// An exercise, and an answer to it.
pub fn case(index: Index) -> (Loaded, &'static str) {
    let cases: Vec<_> = CASES.iter().flat_map(|file| file.split("\n#### ").skip(1)).collect();
    let (heading, answer) = index.get(&cases).split_once('\n').unwrap();
    let program = heading.split_once("-e '").and_then(|(_, rest)| rest.split_once('\''));
    let program = program.map(|(program, options)| format!("// whilst:{options}\n{program}"));
    let read = |text: &str| load(&Origin::inline(text), &Options::default()).ok();
    let mut loaded = program.as_deref().and_then(read).or_else(|| read(LOOP)).unwrap();
    loaded.settings.limits.steps = 200;
    (loaded, answer)
}

pub fn mark(loaded: &Loaded, bytes: &[u8]) {
    let Ok(decoded) = decode(bytes) else { return };
    let exercise = Exercise::new(&loaded.semantics, &loaded.program, &loaded.settings, Demands::default());
    let lines = decoded.text.split('\n').count();
    let mark = grade(&exercise, &Source::new("", decoded.text));
    assert!(!mark.reason.is_empty(), "{mark:?}");
    assert!(mark.verdict != Verdict::Right || mark.slips.is_empty(), "{mark:?}");
    let mut named = mark.line.into_iter().chain(mark.unchecked.iter().map(|(line, _)| *line));
    assert!(named.all(|line| (1..=lines).contains(&line)), "{mark:?}");
}
