"""Steps the HTML export in a real Chromium.  Usage: browser.py BINARY"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

HOSTILE = '</script><!-- <script>document.title = "run"</script> <img src=x onerror="document.title = 1"> &amp; ⟨é⟩'
PROGRAM = f"// {HOSTILE}\nwhile ¬(x1 = 0) do (x2 := x2 · 2; x1 := x1 - 1)\n"
FILE = "a_b#c&d<i>.while"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def export(binary: str, page: Page, folder: Path, *arguments: str) -> None:
    target = folder / "page.html"
    subprocess.run([binary, *arguments, "-o", str(target)], check=True, stdin=subprocess.DEVNULL)
    page.goto(target.as_uri())


def step_through(page: Page) -> None:
    expect(page.locator("#position")).to_have_text("step 0 of 11")
    assert HOSTILE in page.inner_text("#program")
    assert FILE in page.title() and page.locator("img, i").count() == 0
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    expect(page.locator("#rule .rule")).to_have_text("comp¹, comp², assign")
    expect(page.locator("#program mark")).to_have_text("x1 := x1 - 1")
    expect(page.locator("#configuration mark")).to_have_text("x1 := x1 - 1")
    expect(page.locator("#state .changed")).to_have_text("4")
    page.click("#back")
    expect(page.locator("#rule .rule")).to_have_text("ifᵗᵗ")
    page.keyboard.press("End")
    page.click("#forward")
    expect(page.locator("#position")).to_have_text("step 11 of 11")
    expect(page.locator("#configuration")).to_have_text("[x1 ↦ 0, x2 ↦ 8]")


def edges(part: Locator) -> tuple[float, float, float, float]:
    """Left, top, right and bottom."""
    box = part.bounding_box()
    assert box, "it is not drawn"
    return box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]


def look_at_tree(page: Page) -> None:
    expect(page.locator(".claim")).to_have_count(9)
    expect(page.locator(".label", has_text="whileᶠᶠ")).to_have_text("whileᶠᶠ if B⟦¬(x1 = 0)⟧σ₄ = ff")
    for claim in page.locator(".claim").all():
        left, bar, right, _ = edges(claim.locator("> .conclusion"))
        expect(claim.locator("> .conclusion")).to_have_css("border-top-style", "solid")
        label = edges(claim.locator("> .label"))
        assert label[0] >= right and label[1] < bar < label[3], "the name stands at the end of the bar"
        for premise in claim.locator("> .premises > *").all():
            above = edges(premise)
            assert left - 1 <= above[0] and above[2] <= right + 1 and above[3] <= bar + 1, "premises stand on the bar"
            left = above[2]
    for link in page.locator(".tree a").all():
        expect(page.locator(f".tree[id='{link.inner_text()}']")).to_have_count(1)

    root = page.locator(".tree > .claim").first
    for is_shown in (False, True):
        root.locator("> .conclusion").click()
        expect(root.locator("> .premises > *").first).to_be_visible(visible=is_shown)

    colours = set()
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        colours.add(root.locator("> .conclusion").evaluate("it => getComputedStyle(it).borderTopColor"))
    assert len(colours) == 2, "the bars follow the colour scheme"

    page.set_viewport_size({"width": 360, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, "only the tree scrolls"
    assert page.locator(".tree").evaluate_all("all => all.some(it => it.scrollWidth > it.clientWidth)")
    assert all(edges(claim)[0] >= 0 for claim in page.locator(".claim").all()), "nothing is lost to the left"
    page.set_viewport_size({"width": 1280, "height": 720})


def main(binary: str) -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "Chromium is not on the PATH"
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        (folder / FILE).write_text(PROGRAM, encoding="utf-8")
        program = [str(folder / FILE), "--set", "x1=2, x2=2"]
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page()
        faults: list[str] = []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: None if request.url.endswith("page.html") else faults.append(request.url))

        export(binary, page, folder, "trace", *program)
        step_through(page)
        export(binary, page, folder, "tree", *program)
        look_at_tree(page)
        export(binary, page, folder, "rules", "while")
        expect(page.locator(".schema .rule").first).to_have_text("assign")
        for example in ["sum", "fact", "return", "collected", "shadow"]:
            export(binary, page, folder, "trace", "--example", example)
            page.keyboard.press("End")
            expect(page.locator("#ending")).not_to_be_empty()
        assert not faults, faults
    print("The HTML export steps, and draws its trees, in Chromium.")


if __name__ == "__main__":
    main(sys.argv[1])
