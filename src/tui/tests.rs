//! The debugger driven by keys on a screen in memory.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use insta::assert_snapshot;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::layout::Rect;

use super::app::App;
use super::debugger::Debugger;
use crate::load::{EXAMPLES, Example, Options, Origin, load};
use crate::syntax::Look;

pub(super) struct Driver {
    app: App,
    size: (u16, u16),
}

impl Driver {
    pub(super) fn open(origin: Origin, ascii: bool) -> Self {
        let loaded = load(&origin, &Options::default()).unwrap();
        let app = App::new(Some((origin, loaded)), Options::default(), Look { color: true, ascii });
        Self { app, size: (80, 24) }.keys("")
    }

    pub(super) fn example(name: &str) -> Self {
        Self::open(Origin::Example(Example::named(name).unwrap()), false)
    }

    pub(super) fn program(text: &str) -> Self {
        Self::open(Origin::Text { name: "typed".into(), text: text.into() }, false)
    }

    pub(super) fn sized(self, width: u16, height: u16) -> Self {
        Self { size: (width, height), ..self }.keys("")
    }

    fn send(&mut self, event: Event) {
        self.app.handle(event);
        self.screen();
    }

    /// `\n` is Enter, `\t` Tab, `\x1b` Esc and `↑` the arrow.
    pub(super) fn keys(mut self, keys: &str) -> Self {
        self.screen();
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                letter => KeyCode::Char(letter),
            };
            self.send(Event::Key(KeyEvent::from(code)));
        }
        self
    }

    pub(super) fn click(mut self, column: u16, row: u16) -> Self {
        let kind = MouseEventKind::Down(MouseButton::Left);
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self
    }

    pub(super) fn screen(&mut self) -> String {
        while self.app.is_busy() {
            self.app.work();
        }
        let (width, height) = self.size;
        let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        self.app.prepare(Rect::new(0, 0, width, height));
        terminal.draw(|frame| self.app.draw(frame)).unwrap();
        let rows = terminal.backend().buffer().content.chunks(usize::from(width.max(1)));
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n")
            .collect()
    }

    #[track_caller]
    pub(super) fn shows(mut self, text: &str) -> Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on this screen:\n{screen}");
        self
    }

    pub(super) fn debugger(&mut self) -> &mut Debugger {
        self.app.debugger.as_mut().unwrap()
    }
}

#[test]
fn the_panes() {
    assert_snapshot!("third_step", Driver::example("double").keys("llllllhhh").screen());
    assert_snapshot!("large", Driver::example("factorial").sized(140, 40).keys("3l").screen());
    assert_snapshot!("smallest", Driver::example("factorial").sized(40, 12).keys("l").screen());
    assert_snapshot!("finished", Driver::example("swap").keys("G").screen());
    assert_snapshot!("stuck", Driver::program("x := 0; y := 7 / x").keys("G").screen());
    assert_snapshot!("loops", Driver::example("loops").keys("G").screen());
    assert_snapshot!("fine", Driver::example("double").keys("fll").screen());
}

#[test]
fn steps_stop_at_either_end() {
    let driver = Driver::example("double")
        .keys("h")
        .shows("step 0 of 11")
        .keys("50l")
        .shows("step 11 of 11 · finished");
    driver
        .keys("l")
        .shows("step 11 of 11")
        .keys("4h")
        .shows("step 7 of")
        .keys(":2\n")
        .shows("step 2 of")
        .keys("g")
        .shows("step 0");
}

#[test]
fn expression_steps_keep_the_place() {
    let mut driver = Driver::example("double").keys("7l");
    let state = driver.debugger().session.here.state(None);
    let mut driver = driver.keys("f");
    assert_eq!(driver.debugger().session.here.state(None), state);
    driver.shows("step 19 of").keys("lf").shows("step 7 of 11");
}

#[test]
fn other_rules_are_a_command_away() {
    Driver::example("double")
        .keys(":ru\tskip-\t\n")
        .shows("skip-direct rules")
        .shows("of 11")
        .keys(":rules skip\n")
        .shows("of 14");
    Driver::example("double")
        .keys(":rules\n")
        .shows("Choose from")
        .keys(":gtoo 3\n")
        .shows("Did you mean :goto?");
}

#[test]
fn an_answer_is_asked_for_once() {
    let driver = Driver::program("x := 1; y := n; read z; write y + z").keys("G").shows("n has no value");
    let driver = driver.keys("2.5\n").shows("n has no value").keys("\x1bl20\n").shows("step 2 of 2");
    driver
        .keys("G22\n")
        .shows("finished")
        .shows("output  42")
        .keys("g")
        .shows("n      ↦ 20")
        .keys("G")
        .shows("finished");
}

#[test]
fn a_prompt_lets_other_keys_through() {
    Driver::program("x := 1; y := n").keys("l").shows("Give it one").keys("h").shows("step 0");
}

#[test]
fn the_mouse_moves_through_the_run() {
    let mut driver =
        Driver::example("double").click(78, 22).shows("step 11 of").click(1, 22).shows("step 0 of");
    let row = driver.screen().lines().position(|line| line.contains(" 3 assign")).unwrap();
    driver.click(10, row as u16).shows("step 3 of");
}

#[test]
fn saving_reloads_and_an_error_hides_the_old_run() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    let save = |mut driver: Driver, text: &str| {
        std::fs::write(&file, text).unwrap();
        assert!(driver.app.reload_if_saved());
        driver
    };
    std::fs::write(&file, "x := 1; x := 2; x := 3").unwrap();
    let driver = Driver::open(Origin::File(file.path().into()), false).keys("ll");
    let mut driver = save(driver, "x := 1; x :=").shows("cannot run").keys("l");
    assert!(!driver.screen().contains("x ↦"));
    save(driver, "x := 10; x := 20; x := 30; skip").shows("step 2 of 4").shows("x ↦ 20");
}

#[test]
fn the_picker_opens_an_example() {
    let app = App::new(None, Options::default(), Look { color: true, ascii: false });
    Driver { app, size: (80, 24) }
        .shows("pick an example")
        .keys("j\n")
        .shows(EXAMPLES[1].file)
        .shows("step 0");
}

#[test]
fn every_example_is_drawn_at_any_size_and_in_ascii() {
    for example in EXAMPLES {
        for size in [(0, 0), (39, 30), (40, 12), (71, 20), (80, 24), (200, 13)] {
            let mut driver = Driver::open(Origin::Example(example), true).sized(size.0, size.1);
            for key in "l3l\tm\tm\t\tG?".chars() {
                driver = driver.keys(&key.to_string());
                let screen = driver.screen();
                assert!(screen.is_ascii() && !screen.contains("\\u{"), "{}:\n{screen}", example.name);
            }
        }
    }
    Driver::example("swap").sized(39, 12).shows("too small");
}

#[test]
fn control_characters_never_reach_the_screen() {
    let origin = Origin::Text { name: "a\x1b[2Jb".into(), text: "x := 1 // \x1b]0;title\x07\n".into() };
    assert!(!Driver::open(origin, false).screen().contains(['\x1b', '\x07']));
}

#[test]
fn each_language_shows_its_own_kind_of_state() {
    assert_snapshot!("streams", Driver::example("sum").keys("14l").screen());
    assert_snapshot!("lets", Driver::example("fact").keys("12l").screen());
    assert_snapshot!("return", Driver::example("return").keys("9l").screen());
    assert_snapshot!("store", Driver::example("static").sized(120, 30).keys("5lv").screen());
    assert_snapshot!("scopes", Driver::example("shadow").keys("6l").screen());
    Driver::example("shadow")
        .keys("6lv\tm")
        .shows("(-2:1, -1:value, 0:x, 1:variable) ↦ 2")
        .shows("(0:current-scope) ↦ 1");
    Driver::example("sum").keys("Gv").shows("i = []").shows("o = [13]");
}

#[test]
fn a_deep_recursion_is_stepped_and_rewound() {
    let driver = Driver::program("sum(n) <= If Equal(n, 0) Then 0 Else n + sum(n - 1). sum(100000)");
    let driver = driver.keys(":700001\n").shows("100001 active calls").shows("sum(n ↦ 0)");
    driver
        .keys("hh")
        .shows("100000 active calls")
        .keys("G")
        .shows("5000050000")
        .keys("g")
        .shows("⟨sum(100000), []⟩");
}

#[test]
fn over_and_out_follow_the_program() {
    let driver = Driver::example("factorial").keys("n").shows("step 1 of").keys("n").shows("finished");
    driver
        .keys("N")
        .shows("step 1 of")
        .keys("3lo")
        .shows("step 5 of")
        .keys("hO")
        .shows("step 2 of")
        .keys("2]")
        .shows("step 5 of");
    Driver::example("static")
        .keys("4ln")
        .shows("step 7 of")
        .keys("N")
        .shows("step 4 of")
        .keys("lo")
        .shows("step 7 of");
}

#[test]
fn breakpoints_stop_in_both_directions() {
    let driver = Driver::example("collatz").keys(":break 8 if n > 1000\nc").shows("n     ↦ 1079").shows("◆▶");
    let driver = driver
        .keys(":delete 8\n:break rule if-f\t\ng2c")
        .shows("Stopped by the breakpoint before the rule if-ff");
    driver.keys(":delete\n:watch count\nGC").shows("count ↦ 111  was 110").keys("C").shows("count ↦ 110");
    Driver::example("double")
        .keys("jjb")
        .shows("breakpoint on line 5")
        .keys("cc")
        .shows("step 7 of")
        .keys("bkR")
        .shows("step 6 of");
}

#[test]
fn questions_get_answers_or_keep_the_place() {
    let driver = Driver::example("collatz")
        .keys(":find n > 9000\n")
        .shows("n     ↦ 9232")
        .keys("3l\tjw")
        .shows("n got its value");
    let driver =
        driver.keys(":print n / 16\n").shows("n / 16 is 577").keys(":display n % 10\n").shows("n % 10 is 2");
    let mut driver = driver.keys(":rfind n = 5\n").shows("holds at no earlier step");
    let step = driver.debugger().session.step();
    for (typed, said) in [
        ("find n >", "Cannot read"),
        ("find cont > 1", "did you mean count"),
        ("print n / 0", "division by zero"),
        ("find n", "Compare it"),
        ("find 1 / 0 = 1", "sticks at every"),
    ] {
        driver = driver.keys(&format!(":{typed}\n")).shows(said);
        assert_eq!(driver.debugger().session.step(), step);
    }
    driver.keys(":↑↑").shows(":find n");
    Driver::example("fact").keys("3l:print fact(x + 3)\n").shows("is 120");
    Driver::example("shadow").keys("6l:print x + 1\n").shows("x + 1 is 3");
}

#[test]
fn what_if_changes_the_run_until_it_is_undone() {
    let driver =
        Driver::example("double").keys("4l:set x1 = x1 + 2\n").shows("edit   by hand").shows("step 5 of 20");
    driver.keys("G").shows("x2 ↦ 32").keys(":undo\n").shows("step 4 of 11").keys("G").shows("x2 ↦ 8");
    Driver::example("loops").keys("G:set x = 2\nG").shows("finished").keys(":undo\n").shows("loops forever");
    Driver::example("fact").keys("l:set x = 4\n").shows("⟨let x = 4 in").keys("G").shows("the value is 24");
}

#[test]
fn a_search_goes_on_after_asking_for_input() {
    Driver::program("while true do read x").keys(":find x = 2\n1\n2\n").shows("x = 2 holds at step 6");
}

#[test]
fn the_tree_is_linked_with_the_steps() {
    assert_snapshot!("tree", Driver::example("double").keys("3lt").screen());
    assert_snapshot!("stuck_tree", Driver::program("x := 0; y := 7 / x").keys("Gt").screen());
    Driver::example("double").keys("3ltjjj\n").shows("step 6 of 11");
    let folded = Driver::example("double").keys("ltjh").shows("▸ comp");
    folded.keys("tht").shows("▸ comp");
}

#[test]
fn only_a_window_of_a_deep_tree_is_recorded() {
    let mut driver =
        Driver::program("i := 0; while i < 30000 do i := i + 1").keys(":60000\nt").shows("[i ↦ 19999]");
    assert!(driver.debugger().tree.as_ref().unwrap().tree.as_ref().unwrap().judgements.len() < 50);
    driver.shows("→ [i ↦ 30000]").keys("Gll").shows("[i ↦ 20001]").keys("g").shows("⟨i := 0, []⟩");
}

#[test]
fn the_quiz_hides_the_step_and_keeps_score() {
    let mut driver = Driver::example("double").keys("Gglz");
    assert_snapshot!("quiz", driver.screen());
    let driver = driver
        .keys("nonsense\n")
        .shows("one of the choices")
        .keys("\x1bz")
        .keys("if-ff\n")
        .shows("0 of 1 right");
    let mut driver = driver
        .shows("No. ifᶠᶠ needs B⟦b⟧σ = ff. It is ifᵗᵗ.")
        .keys("\n[ass_sos]\n")
        .shows("Right.")
        .keys("2\n");
    assert!(!driver.screen().contains("x2 ↦ 4"));
    driver
        .shows("What value does x2 have")
        .keys("4\n")
        .shows("3 of 4 right")
        .keys("z")
        .shows("over: 3 of 4 right")
        .shows("step 2 of 11");
}

#[test]
fn the_quiz_asks_about_a_stuck_step_and_waits_for_input() {
    let mut driver =
        Driver::program("read x; y := 1 / x").keys("z").shows("needs input").keys("0\nread\ncomp2\n0\n\n");
    assert!(!driver.screen().contains("zero"));
    driver
        .keys("stuck\n")
        .shows("4 of 4 right")
        .shows("division by zero")
        .keys("\n")
        .shows("The quiz is over");
}

#[test]
fn an_export_holds_the_edited_run_and_spares_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let [program, export] = ["p.txt", "run.json"].map(|name| folder.path().join(name));
    std::fs::write(&program, "x := 1; write x").unwrap();
    let driver = Driver::open(Origin::File(program.clone()), false).sized(200, 24).keys("l:set x = 5\n");
    let driver = driver.keys(&format!(":export {}\n", export.display())).shows("Wrote the whole run");
    let exported = std::fs::read_to_string(export).unwrap();
    assert!(exported.contains(r#""rules":["edit"]"#) && exported.contains(r#""output":["5"]"#), "{exported}");
    driver.keys(&format!(":export {}\n", program.display())).shows("it is the program itself");
    assert_eq!(std::fs::read_to_string(program).unwrap(), "x := 1; write x");
}
