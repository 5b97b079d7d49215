"""Drives whilst.html in a real Chromium, and holds it to the binary.  Usage: page.py PAGE BINARY [WORD…]"""
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
HOSTILE = '</script></textarea><img src=x onerror="document.title=1"> &amp; ⟨é⟩'
SWAP = "extends nielson\nsyntax\n  S ::= ... | swap x x\n\n[swap]  ⟨swap x1 x2, σ⟩ ⇛ σ[x1 ↦ σ(x2), x2 ↦ σ(x1)]\n"
PAGE, BINARY = Path(sys.argv[1]).resolve().as_uri(), sys.argv[2]


def shows(page: Page, *texts: str | re.Pattern[str]) -> None:
    for text in texts:
        expect(page.locator("#screen")).to_contain_text(text)


def open_afresh(page: Page) -> None:
    page.goto(PAGE)
    shows(page, "factorial")


def write(page: Page, program: str, options: str = "") -> None:
    page.fill("#options", options)
    page.fill("#program", program)
    page.keyboard.press("Escape")


def press(page: Page, button: str) -> None:
    page.get_by_role("button", name=button).click()


def in_new_tab(page: Page) -> Page:
    other = page.context.new_page()
    other.goto(page.url)
    return other


def steps_and_rewinds(page: Page) -> None:
    page.goto(f"{PAGE}#example=double&step=7")
    shows(page, "step 7 of 11", "⟨x1 := x1 - 1; while")
    page.keyboard.press("ArrowRight")
    shows(page, "step 8 of 11")
    page.keyboard.type("3h")
    shows(page, "step 5 of 11")
    for button, step in [("End", 11), ("Back", 10), ("Start", 0), ("Step", 1), ("Play", 3)]:
        press(page, button)
        shows(page, f"step {step} of 11")
    press(page, "Start")
    shows(page, "step 0 of 11")
    expect(page).to_have_url(f"{PAGE}#v=1&example=double&step=0")


def the_screen_is_text_on_a_grid(page: Page) -> None:
    page.goto(f"{PAGE}#example=double&step=7")
    shows(page, "step 7")
    widths = page.evaluate("""() => [...document.querySelectorAll("#screen > div")].map((row) =>
        row.lastChild.getBoundingClientRect().right)""")
    assert max(widths) - min(widths) < 2, widths
    page.locator("#screen > div", has_text="⟨x1 := x1 - 1; while").click(click_count=3)
    assert "[x1 ↦ 1, x2 ↦ 8]⟩" in page.evaluate("getSelection().toString()")
    page.evaluate("getSelection().removeAllRanges()")
    page.locator("#screen > div", has_text=re.compile(r"3 assign")).click(position={"x": 90, "y": 8})
    shows(page, "step 3 of 11")
    for scheme, paper in [("light", "rgb(255, 255, 255)"), ("dark", "rgb(20, 23, 26)")]:
        page.emulate_media(color_scheme="dark" if scheme == "dark" else "light")
        expect(page.locator("#screen")).to_have_css("background-color", paper)


def a_link_holds_an_edit_with_its_rules(page: Page) -> None:
    open_afresh(page)
    page.fill("#rules", SWAP)
    write(page, f"// {HOSTILE}\nswap x y; x := x + 1", "--set x=1, y=2")
    page.keyboard.press("ArrowRight")
    shows(page, "step 1 of 2", "[x ↦ 2, y ↦ 1]")
    other = in_new_tab(page)
    shows(other, "step 1 of 2", "[x ↦ 2, y ↦ 1]", "</script></textarea><img")
    expect(other.locator("#rules")).to_have_value(SWAP)
    assert HOSTILE in other.input_value("#program")
    assert other.locator("img").count() == 0 and other.title() == "whilst"


def a_link_holds_the_choices_of_a_race(page: Page) -> None:
    page.goto(PAGE)
    page.select_option("#examples", "race")
    shows(page, "race.while")
    for button in ["Step", "Step", "Other choice", "End"]:
        press(page, button)
    shows(page, "step 5 of 5", "count ↦ 1]")
    shows(in_new_tab(page), "step 5 of 5", "count ↦ 1]")
    page.go_back()
    shows(page, "factorial.while")


def a_reload_loses_no_edit(page: Page) -> None:
    open_afresh(page)
    for program, shown in [("kept := 41", "⟨kept := 41"), ("kept := := 2", "There is an error")]:
        page.fill("#program", program)
        page.reload()
        shows(page, shown)
        expect(page.locator("#program")).to_have_value(program)


def downloads_are_the_binarys_exports(page: Page) -> None:
    page.goto(f"{PAGE}#example=double")
    shows(page, "double")
    for subject, extension, name in [("trace", "tex", "latex"), ("tree", "typ", "typst"), ("trace", "json", "json"),
                                     ("trace", "html", "html"), ("rules", "md", "markdown")]:
        page.select_option("#subject", subject)
        page.select_option("#format", extension)
        with page.expect_download() as download:
            press(page, "Download")
        program = [] if subject == "rules" else ["--example", "double"]
        printed = subprocess.check_output([BINARY, subject, *program, "--format", name], stdin=subprocess.DEVNULL)
        assert download.value.suggested_filename == f"double-{subject}.{extension}"
        assert Path(download.value.path()).read_bytes() == printed, (subject, name)


def every_example_ends_as_in_the_binary(page: Page) -> None:
    open_afresh(page)
    names = [line.split()[0] for line in subprocess.check_output([BINARY, "examples"], text=True).splitlines()]
    page.select_option("#format", "json")
    for name in names:
        page.goto(f"{PAGE}#example={name}")
        expect(page.locator("#examples")).to_have_value(name)
        command = [BINARY, "trace", "--example", name, "--format", "json"]
        printed = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False).stdout
        # Chromium drops an eleventh download within a second.
        page.wait_for_timeout(150)
        with page.expect_download() as download:
            page.locator("#download").dispatch_event("click")
        # The page exports 500 steps at most, and the last line is a summary.
        assert Path(download.value.path()).read_bytes().splitlines()[:-1] == printed.splitlines()[:-1][:501], name
    assert len(names) > 40


def a_bad_link_gets_a_message(page: Page) -> None:
    for link, words in [("example=<img src=x>", "no example is called `<img src=x>`"), ("v=9&step=1", "newer"),
                        ("v=1&step=0&program=eJyrULCy", "cut short"), ("program=" + "A" * 600_000, "longer than")]:
        page.goto("about:blank")
        page.goto(f"{PAGE}#{link}")
        expect(page.get_by_role("alert")).to_contain_text(words)
        shows(page, "factorial")
        assert page.locator("img").count() == 0


def an_endless_run_can_be_stopped(page: Page) -> None:
    open_afresh(page)
    write(page, "x := 0; while true do x := x + 1", "--max-steps 0")
    press(page, "End")
    press(page, "Stop")
    shows(page, "Stopped at step")
    press(page, "Start")
    shows(page, "step 0")


def deep_runs_and_programs_leave_the_tab_alive(page: Page) -> None:
    open_afresh(page)
    write(page, "begin proc p(n) { l: call p(n + 1); skip } in l: call p(0) end", "--lang proc")
    press(page, "End")
    shows(page, "active calls")
    write(page, "x := " + "(1 + " * 1900 + "1" + ")" * 1900)
    expect(page.locator("body")).to_contain_text(re.compile("too deeply|x ↦ 1901"))
    write(page, "alive := 1")
    shows(page, "alive := 1")
    expect(page.get_by_role("alert")).to_be_hidden()


CHECKS: list[Callable[[Page], None]] = [
    steps_and_rewinds,
    the_screen_is_text_on_a_grid,
    a_link_holds_an_edit_with_its_rules,
    a_link_holds_the_choices_of_a_race,
    a_reload_loses_no_edit,
    downloads_are_the_binarys_exports,
    every_example_ends_as_in_the_binary,
    a_bad_link_gets_a_message,
    an_endless_run_can_be_stopped,
    deep_runs_and_programs_leave_the_tab_alive,
]


def run(check: Callable[[Page], None], browser: Browser) -> None:
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    strays: list[str] = []
    context.on("request", lambda request: strays.extend([] if request.url.startswith(PAGE) else [request.url]))
    context.on("weberror", lambda error: strays.append(str(error.error)))
    check(context.new_page())
    context.close()
    assert not strays, strays
    print(f"ok  {check.__name__.replace('_', ' ')}", flush=True)


def main() -> None:
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for check in CHECKS:
            if all(word in check.__name__ for word in sys.argv[3:]):
                run(check, browser)


if __name__ == "__main__":
    main()
