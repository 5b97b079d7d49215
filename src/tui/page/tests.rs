//! The page as its script drives it, and above all that a link opens what was on the screen.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::link::{LONGEST, Texts};
use super::{Button, Message, Page, View};
use crate::load::{EXAMPLES, Options, Origin, load};
use crate::run::{Part, Reach};
use crate::tui::input::{Event, KeyCode};

const SWAP: &str = "extends nielson\nsyntax\n  S ::= ... | swap x x\n\n[swap]  ⟨swap x1 x2, σ⟩ ⇛ σ[x1 ↦ σ(x2), x2 ↦ σ(x1)]\n";

struct Tab {
    page: Page,
    view: View,
    /// What the editors hold.
    texts: Texts,
}

impl Tab {
    fn open(link: &str) -> Self {
        let tab = Self { page: Page::new(), view: View::default(), texts: Texts::default() };
        tab.send(Message::Resize { columns: 120, rows: 40 }).send(Message::Open(link.into()))
    }

    fn send(mut self, message: Message) -> Self {
        self.page.handle(message);
        while self.page.is_busy() {
            self.page.work();
        }
        self.view = self.page.view();
        self.texts = self.view.texts.clone().unwrap_or(self.texts);
        self
    }

    fn keys(self, keys: &str) -> Self {
        let code = |key| if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) };
        keys.chars().fold(self, |tab, key| tab.send(Message::Input(Event::Key(code(key).into()))))
    }

    fn edit(mut self, change: impl FnOnce(&mut Texts)) -> Self {
        change(&mut self.texts);
        let texts = self.texts.clone();
        self.send(Message::Edit(texts))
    }

    fn screen(&self) -> String {
        let rows = self.view.rows.iter().flatten();
        rows.map(|row| row.iter().map(|run| run.text.as_str()).collect::<String>() + "\n").collect()
    }

    #[track_caller]
    fn shows(self, text: &str) -> Self {
        assert!(self.screen().contains(text), "{text:?} is not on this screen:\n{}", self.screen());
        self
    }

    fn link(&self) -> &str {
        self.view.link.as_deref().unwrap()
    }

    /// The step, its configuration, and the one after it.
    fn run(&self) -> (u64, [String; 2]) {
        let session = &self.page.app.debugger.as_ref().unwrap().session;
        let mut next = session.here.clone();
        _ = next.run(1);
        let shown = [&session.here, &next].map(|here| here.show(Reach::Whole, None).formula);
        (session.step(), shown.map(|formula| Part::join(&formula.parts, formula.printer())))
    }

    #[track_caller]
    fn reopened(self) -> Self {
        let again = Self::open(self.link());
        assert_eq!((again.run(), &again.texts, again.link()), (self.run(), &self.texts, self.link()));
        again
    }
}

#[test]
fn a_link_by_hand_opens_an_example_at_a_step() {
    let tab = Tab::open("example=double&step=7").shows("double.while").shows("step 7 of 11");
    assert_eq!(tab.link(), "v=1&example=double&step=7");
    Tab::open("").shows("factorial.while").shows("step 0");
    Tab::open("example=double&step=70").shows("step 11 of 11").shows("the run has only 11 steps");
    Tab::open(&format!("example=race&choose=7,{}&step={}", u32::MAX, u64::MAX)).shows("no such step");
    Tab::open("example=first&options=--fine&step=1").shows("fine");
}

/// Links that were given out must keep opening, so this one is never written anew.
#[test]
fn a_link_of_version_1_still_opens() {
    let link =
        "v=1&options=--set%20y=4&choose=2&edit=1:y=9&step=3&program=eJyrULCyVahUyC9SqACxjBS0FCoBN-MFDg";
    let tab = Tab::open(link);
    assert_eq!(tab.texts.program, "x := y or x := 2 * y");
    assert_eq!(tab.run().1[0], "[x ↦ 18, y ↦ 9]");
}

#[test]
fn whatever_is_done_the_link_opens_the_same_run() {
    const MOVES: [&str; 14] = [
        "l",
        "l",
        "3l",
        "h",
        "s",
        "sl",
        "f",
        "4\n",
        ":set x = 2\n",
        ":restart x = 1\n",
        ":undo\n",
        ":rules skip\n",
        ":scope dynamic\n",
        "7l",
    ];
    let mut random = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    for example in EXAMPLES {
        let mut tab = Tab::open(&format!("example={}", example.name));
        for _ in 0..6 {
            let keys = MOVES[random.next_u32() as usize % MOVES.len()];
            tab = tab.keys(keys).send(Message::Press(Button::Cancel));
        }
        tab.reopened().edit(|texts| texts.program += "\n// changed").reopened();
    }
}

#[test]
fn answers_to_prompts_and_choices_are_in_the_link() {
    let asking = Tab::open("").edit(|texts| texts.program = "y := x'; read z; z := z + y".into());
    let tab = asking.keys("5\nl7\nG").reopened().shows("z ↦ 12");
    assert_eq!(tab.texts.options, "--set \"x'=5\" --input 7");
    let race = Tab::open("example=race").keys("lsllsG").reopened();
    assert!(race.link().contains("&choose=2,"), "{}", race.link());
}

#[test]
fn an_example_keeps_its_language_when_it_is_edited() {
    for example in EXAMPLES {
        let tab = Tab::open(&format!("example={}", example.name)).edit(|texts| texts.program += "\n");
        let title = load(&Origin::Example(example), &Options::default()).unwrap().about().title.clone();
        let debugger = tab.page.app.debugger.as_ref().unwrap();
        assert_eq!(
            (debugger.broken.is_none(), &debugger.session.about().title),
            (true, &title),
            "{}",
            example.name
        );
    }
}

#[test]
fn typed_rules_apply_and_travel_in_the_link() {
    let from_file =
        Tab::open("example=double&options=--rules%20absent.rules").shows("cannot read absent.rules");
    from_file.edit(|texts| texts.rules = SWAP.into()).shows("step 0 of 11");
    let tab = Tab::open("example=double").keys(":rules skip\n").edit(|texts| texts.rules = SWAP.into());
    let tab = tab.edit(|texts| texts.program = "x := 1; y := 2; swap x y".into());
    tab.keys("G")
        .reopened()
        .shows("[x ↦ 2, y ↦ 1]")
        .edit(|texts| texts.rules += "[bad] ⟨")
        .shows("your rules");
}

#[test]
fn a_program_with_an_error_is_shown_and_kept() {
    let tab = Tab::open("example=double&step=3").edit(|texts| texts.program = "x := := <b>".into());
    let again = Tab::open(tab.shows("There is an error").link()).shows("There is an error");
    assert_eq!(again.texts.program, "x := := <b>");
    again
        .edit(|texts| (texts.program, texts.options) = ("x := 1".into(), "--nonsense".into()))
        .shows("--nonsense");
}

#[test]
fn a_broken_link_says_why_and_changes_nothing() {
    let huge = format!("program={}", "A".repeat(LONGEST));
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 3 << 20], 1);
    let bomb = format!(
        "program={}",
        base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, bomb)
    );
    for (link, why) in [
        ("example=doubel", "did you mean double?"),
        ("v=2&anything=else", "newer"),
        ("example=double&step=-1", "whole number"),
        ("example=double&stpe=1", "`stpe`"),
        ("example=double&step=1&step=2", "twice"),
        ("example=double&options=%E2%8", "damaged"),
        ("step=3", "no program"),
        ("nonsense", "damaged"),
        (&huge, "longer than"),
        (&bomb, "larger than"),
    ] {
        let tab = Tab::open("example=race&step=2")
            .send(Message::Open(link.into()))
            .shows("race.while")
            .shows("step 2");
        assert!(tab.view.problem.as_ref().unwrap().contains(why), "{:?}", tab.view.problem);
        assert_eq!(tab.view.link, None);
    }
    let tab = Tab::open("example=double&edit=99:x1=1");
    assert!(tab.view.problem.unwrap().contains("no step 99"));
}

#[test]
fn a_link_that_is_cut_short_is_never_read_as_another() {
    let with_rules = Tab::open("example=double").edit(|texts| texts.rules = SWAP.into());
    let own = Tab::open(with_rules.link()).edit(|texts| texts.program = "x := 1; y := 2".into());
    for link in [with_rules.link(), own.link()] {
        (1..link.len()).for_each(|end| assert!(super::link::read(&link[..end]).is_err(), "{}", &link[..end]));
    }
}

#[test]
fn an_export_is_a_download_and_no_key_leaves_the_page() {
    let tab = Tab::open("example=double").send(Message::Export("tree tree.tex".into()));
    let (name, text) = tab.view.download.clone().unwrap();
    assert_eq!((name.as_str(), text.contains("\\begin{prooftree}")), ("tree.tex", true));
    assert!(!tab.screen().contains("q quit"));
    assert!(tab.keys("q").shows("Close the tab").keys("e").view.goes_to_editor);
    assert_eq!(super::examples().len(), EXAMPLES.len());
}
