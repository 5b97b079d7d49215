//! Every export reads back as what it was made from.

use regex::Regex;

use super::read;
use crate::load::{EXAMPLES, Loaded, Options, Origin, RuleChoice, load};
use crate::render::{Document, Format, Sequence, Summary};
use crate::syntax::Look;
use crate::timeline::Timeline;

const STEPS: u64 = 16;
/// Each format, whether it is a fragment, and whether it is in ASCII.
const EXPORTS: [(Format, bool, bool); 9] = [
    (Format::Text, false, false),
    (Format::Text, false, true),
    (Format::Markdown, false, false),
    (Format::Markdown, false, true),
    (Format::Markdown, true, false),
    (Format::Latex, false, false),
    (Format::Latex, true, false),
    (Format::Typst, false, false),
    (Format::Typst, true, false),
];

fn programs() -> Vec<Loaded> {
    let names = Origin::inline(
        "a_b' := 10 % 3; größe := -a_b'; αx := 123456789012345678901234567890123456789 * größe",
    );
    let long = Origin::inline(&["counter := 1"; 40].join("; "));
    let origins = EXAMPLES.iter().map(Origin::Example).chain([names, long]);
    let mut programs: Vec<_> =
        origins.map(|origin| load(&origin, &Options::default()).ok().unwrap()).collect();
    for name in RuleChoice::names() {
        let mut options = Options::default();
        options.start.rules = RuleChoice::parse(name).ok();
        let mut fitting = EXAMPLES.iter().filter_map(|it| load(&Origin::Example(it), &options).ok());
        programs.push(fitting.next().expect(name));
    }
    let mut fine = Options::default();
    fine.start.fine = true;
    programs.extend(load(&Origin::Example(&EXAMPLES[0]), &fine).ok());
    programs
}

fn document(loaded: &Loaded, abbreviate: bool, is_fragment: bool, ascii: bool) -> Document<'_> {
    Document { is_fragment, ..loaded.document(Look { ascii, color: false }, abbreviate) }
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn timeline(loaded: &Loaded) -> Timeline {
    let mut timeline = Timeline::new(loaded.start());
    timeline.reach(STEPS);
    timeline
}

fn trace(loaded: &Loaded, format: Format, document: &Document) -> String {
    let mut timeline = timeline(loaded);
    let last = timeline.reached().min(STEPS);
    let summary = Summary {
        choices: Vec::new(),
        about: loaded.about().clone(),
        outcome: None,
        reason: None,
        left: timeline.at(last).remains(),
        has_written: false,
        output: Vec::new(),
    };
    written(|out| format.write_trace(out, Sequence::new(&mut timeline, 0..=last), &summary, document))
}

/// Without the spaces that line them up.
fn rows(text: &str) -> Vec<String> {
    let rows = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    rows.filter(|row| !row.is_empty() && row != "Derivation sequence").collect()
}

#[test]
fn a_sequence_comes_back_as_the_text_format_prints_it() {
    let (number, mut faults) = (Regex::new(r"(?m)^ *\d+ ").unwrap(), Vec::new());
    for loaded in programs().iter().filter(|loaded| !loaded.about().arrow.is_empty()) {
        for (abbreviate, (format, is_fragment, ascii)) in
            EXPORTS.into_iter().flat_map(|it| [(false, it), (true, it)])
        {
            let document = document(loaded, abbreviate, is_fragment, ascii);
            let text = trace(loaded, Format::Text, &document);
            let has_numbers = !is_fragment || format != Format::Latex;
            let expected = rows(&if has_numbers { text } else { number.replace_all(&text, "").into() });
            let page = read(&trace(loaded, format, &document)).unwrap();
            let mut found = rows(&page.text);
            found.pop_if(|last| format != Format::Text && last.ends_with('.'));
            if found != expected || !page.nodes.is_empty() {
                let first = found.iter().zip(&expected).find(|(found, expected)| found != expected);
                faults.push(format!("{format:?} of {}: {first:?}, {:?}", document.title, page.nodes.first()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
