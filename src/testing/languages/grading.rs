//! `grade` accepts every trace that is printed, and after one change to it names that step.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Sample, samples};
use crate::render::{Sequence, Summary, text};
use crate::run::{Remains, machine};
use crate::semantics::{Limits, Settings};
use crate::syntax::language::Language;
use crate::syntax::{Look, Source};
use crate::teach::grade::{LANGUAGES, Verdict, grade};
use crate::timeline::Timeline;

const LONGEST: u64 = 20;

/// Each sample under one of its variants, so that all are met in turn.
fn runs() -> impl Iterator<Item = (&'static Sample, Settings, Look)> {
    LANGUAGES.into_iter().flat_map(|language| samples(language).take(112)).enumerate().map(
        |(index, sample)| {
            let settings = sample.variants().nth(index % 8).unwrap();
            let limits = Limits { steps: settings.limits.steps.min(LONGEST), ..settings.limits };
            (sample, Settings { limits, ..settings }, Look { ascii: index / 8 % 2 == 0, color: false })
        },
    )
}

fn trace(sample: &Sample, settings: &Settings, look: Look, abbreviates: bool) -> String {
    let mut timeline = Timeline::new(&sample.compile(settings));
    timeline.reach(u64::MAX);
    let (last, mut out) = (timeline.reached(), Vec::new());
    let rows = Sequence::new(&mut timeline, 0..=last);
    if abbreviates {
        text::write_abbreviated_rows(&mut out, rows, &summary(sample.program.language, last), look).unwrap();
    } else {
        text::write_rows(&mut out, rows, last, look).unwrap();
    }
    String::from_utf8(out).unwrap()
}

fn summary(language: Language, steps: u64) -> Summary {
    let left = Remains {
        steps: Some(steps),
        state: Vec::new(),
        value: None,
        unread: Vec::new(),
        configuration: None,
    };
    Summary {
        choices: Vec::new(),
        about: machine::built_in(language).about().clone(),
        outcome: None,
        reason: None,
        left,
        has_written: false,
        output: Vec::new(),
    }
}

#[test]
fn every_printed_trace_is_right() {
    for (sample, settings, look) in runs() {
        for abbreviates in [false, true] {
            let trace = trace(sample, &settings, look, abbreviates);
            let mark = grade(&sample.program, &settings, &Source::new("", &trace));
            assert_eq!(mark.verdict, Verdict::Right, "{mark:?}\n{trace}{}", sample.describe(&settings));
        }
    }
}

#[test]
fn one_change_is_found_at_its_step() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let mut changed = 0;
    for (sample, settings, look) in runs() {
        let mut rows: Vec<_> = trace(sample, &settings, look, false).lines().map(String::from).collect();
        let step = below(rows.len());
        let row = &rows[step];
        let start = row.len() - row.trim_start().trim_start_matches(char::is_numeric).len();
        let rules = row.rfind("   [").unwrap_or(row.len());
        let digits: Vec<_> = (start..rules).filter(|at| row.as_bytes()[*at].is_ascii_digit()).collect();
        match below(4) {
            0 if step > 0 && step + 1 < rows.len() => _ = rows.remove(step),
            1 if step > 0 => {
                let other = if row[rules..].contains("assign") { "skip" } else { "assign" };
                rows[step] = format!("{}   [{other}]", &row[..rules]);
            }
            _ if digits.is_empty() => continue,
            _ => {
                let at = digits[below(digits.len())];
                let other = (row.as_bytes()[at] - b'0' + 1) % 10;
                rows[step].replace_range(at..=at, &other.to_string());
            }
        }
        let answer = rows.join("\n");
        let mark = grade(&sample.program, &settings, &Source::new("", &answer));
        let found = (mark.verdict, mark.step);
        assert_eq!(
            found,
            (Verdict::Wrong, Some(step as u64)),
            "{mark:?}\n{answer}{}",
            sample.describe(&settings)
        );
        changed += 1;
    }
    assert!(changed > 180, "only {changed} traces were changed");
}
