"""Times whilst.html in Chromium beside the binary, and prints Markdown.  Usage: page.py PAGE BINARY"""
import shutil
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PAGE, BINARY = Path(sys.argv[1]).resolve().as_uri(), sys.argv[2]
TRIES = 3
SUM = "s := 0; i := 0; while i < {} do (s := s + i; i := i + 1)"
# Its title, the rounds of the loop, and the options.
RUNS = [("The built-in machine", 20_000_000, []), ("A rule file", 500_000, ["--rules", "concrete"])]
# Gives the milliseconds since the page was asked for, at the first frame that shows the text.
WHEN_SHOWN = """(text) => new Promise((done) => {
    const look = () => document.getElementById("screen").textContent.includes(text) ? done(performance.now())
        : requestAnimationFrame(look);
    look();
})"""


def first_frame(browser: Browser) -> float:
    page = browser.new_context().new_page()
    page.goto(f"{PAGE}#example=double&step=7", wait_until="domcontentloaded")
    taken: float = page.evaluate(WHEN_SHOWN, "step 7 of 11")
    page.context.close()
    return taken


def in_page(browser: Browser, program: str, options: list[str], result: str) -> float:
    page = browser.new_context().new_page()
    page.goto(PAGE)
    page.evaluate(WHEN_SHOWN, "factorial")
    page.fill("#options", " ".join(options))
    page.fill("#program", program)
    page.keyboard.press("Escape")
    page.evaluate(WHEN_SHOWN, "s := 0")
    start: float = page.evaluate("performance.now()")
    page.keyboard.press("G")
    end: float = page.evaluate(WHEN_SHOWN, result)
    page.context.close()
    return end - start


def natively(program: str, options: list[str], result: str) -> float:
    start = time.perf_counter()
    printed = subprocess.check_output([BINARY, "run", "-e", program, *options], text=True)
    assert result in printed, printed
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        print(f"\n### The page, in Chromium {browser.version}\n")
        frames = sorted(first_frame(browser) for _ in range(5))
        print(f"The first frame comes after {frames[2]:.0f} ms (the slowest of five: {frames[-1]:.0f} ms).\n")
        print("| To the end of a loop | `G` in the page | `whilst run` | Share of its speed |\n|---|--:|--:|--:|")
        for title, rounds, options in RUNS:
            program, result = SUM.format(rounds), str(rounds * (rounds - 1) // 2)
            page = min(in_page(browser, program, options, result) for _ in range(TRIES))
            native = min(natively(program, options, result) for _ in range(TRIES))
            print(f"| {title}, {rounds:,} rounds | {page:,.0f} ms | {native:,.0f} ms | {native / page:.0%} |")


if __name__ == "__main__":
    main()
