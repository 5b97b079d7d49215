"""Compiles exported LaTeX, Typst and Graphviz, and fails if any of it strays into a margin. The PDFs stay in target/paper."""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import typst

ROOT = Path(__file__).resolve().parent.parent
WHILST = ROOT / "target/debug/whilst"
FOLDER = ROOT / "target/paper"
# In points, on A4 with margins of 2 cm. The page's number stands below the text.
LEFT, RIGHT, TOP, BOTTOM = 54.0, 541.0, 45.0, 822.0

EXAMPLES = {
    "while": "factorial.while",
    "l": "squares.l",
    "expr4": "fact.expr4",
    "proc": "return.proc",
    "mpl1": "und.mpl1",
    "mpl2": "shadow.mpl2",
}
PROGRAMS = {
    "a_b#c&d.while": "my_sum' := 0; σ := 2; сумма := 1; 和 := 7 % 2; été := -1;"
    "while 0 < σ ∧ ¬(σ = 9) do (my_sum' := my_sum' + σ * сумма; σ := σ - 1)",
    "$x^{2}~%[*]\\ \"<@>`--'.while": "x := 1; y := x + z",
    "long.while": "; ".join(f"variable{n} := {n} * 1000003" for n in range(24))
    + f"; {'W' * 150} := {'9' * 700}; y := {'1 - (' * 60}1 - 1{')' * 60}",
    "rounds.while": "x := 0; while x < 40 do if x % 2 = 0 then x := x + 1 else (skip; x := x + 1)",
    "declarations.proc": "begin " + " ".join(f"var x{n} = {n};" for n in range(12)) + " in x1 := x2 end",
}
# Rule files, from tests/, each with a program.
RULE_FILES = {
    "exports/odd": (ROOT / "tests/exports/odd.txt").read_text(encoding="utf-8"),
    "rules/swap": "a := 1; b := 2; while ¬(a = 2) do swap a b",
    "rules/cek": "(λf. f (f 1)) (λx. x + 2)",
}
COURSES = ("concrete", "foundations", "cornell", "imperial", "l1", "am", "guarded", "lambda", "ctsl")
# Programs to draw every run of. The last is too large, and is cut.
GRAPHS = {
    "race": "x := 1 par (x := 2; x := x + 2)",
    "loop": "x := 0; while x = 0 do (skip or x := 1 or x := y)",
    "large": "(a := 1; b := 2; c := 3) par (a := 4; b := 5; c := 6) par (write 7; a := 8)",
}
# What the PDF's text must hold, however the words around it are set.
EXPECTED = {"odd0-trace.tex": "summa", "odd0-trace.typ": "сумма", "odd1-tree.tex": "stuck", "odd1-tree.typ": "stuck"}
EXPECTED |= {f"file-odd-{what}.{kind}": "script" for what in ("trace", "step", "rules") for kind in ("tex", "typ")}
EXPECTED |= {f"file-odd-graph.{kind}": "script" for kind in ("tex", "typ", "dot")}

# Somebody's own notes and slides, in tests/exports/hosts. Each has a fragment pasted for every FRAGMENT.
HOSTS = ROOT / "tests/exports/hosts"
PASTED = ("while-trace", "while-tree", "while-step", "while-rules", "expr4-tree", "proc-tree", "odd0-trace", "odd1-tree")
PASTED += ("file-odd-trace", "file-odd-step", "course-cornell-step", "while-used")


def exports() -> dict[str, list[str]]:
    programs = {language: str(ROOT / "assets/examples" / file) for language, file in EXAMPLES.items()}
    for number, (file, text) in enumerate(PROGRAMS.items()):
        (FOLDER / file).write_text(text, encoding="utf-8")
        programs[f"odd{number}"] = str(FOLDER / file)
    commands = {f"{language}-rules": ["rules", language] for language in EXAMPLES}
    for name, file in programs.items():
        commands[f"{name}-trace"] = ["trace", file]
        commands[f"{name}-tree"] = ["tree", file]
        commands[f"{name}-step"] = ["tree", file, "--step", "1"]
    commands |= {f"{name}-graph": ["explore", programs[name]] for name in ("l", "expr4", "odd0", "odd1", "odd2")}
    commands |= {f"{name}-graph": ["explore", "-e", text] for name, text in GRAPHS.items()}
    for name in ("while", "odd2"):
        commands[f"{name}-full-trace"] = ["trace", programs[name], "--no-abbreviate"]
        commands[f"{name}-full-tree"] = ["tree", programs[name], "--no-abbreviate"]
    for file, text in RULE_FILES.items():
        name, rules = f"file-{Path(file).name}", ["--rules", str(ROOT / f"tests/{file}.rules")]
        commands[f"{name}-rules"] = ["rules", *rules]
        commands[f"{name}-trace"] = ["trace", "-e", text, *rules]
        commands[f"{name}-tree"] = ["tree", "-e", text, *rules]
        commands[f"{name}-step"] = ["tree", "-e", text, *rules, "--step", "2"]
        commands[f"{name}-graph"] = ["explore", "-e", text, *rules]
    for course in COURSES:
        commands[f"course-{course}-rules"] = ["rules", "--rules", course]
        example = ["--example", "tiny" if course == "ctsl" else course]
        commands[f"course-{course}-trace"] = ["trace", *example]
        commands[f"course-{course}-step"] = ["tree", *example, "--step", "2"]
    commands["while-used"] = ["rules", "--for", programs["while"]]
    commands["cut-tree"] = ["tree", programs["while"], "--depth", "2"]
    files = {f"{name}.{kind}": command for name, command in commands.items() for kind in ("tex", "typ")}
    # A slide is the narrowest host, so it gets every example's trees and every course's step.
    trees = [f"{language}-{what}" for language in EXAMPLES for what in ("tree", "step")]
    trees += [f"course-{course}-step" for course in COURSES]
    for host in HOSTS.iterdir():
        names = [*PASTED, *trees] if host.stem == "slides" else PASTED
        files |= {f"{name}-in-{host.name}": [*commands[name], "--fragment"] for name in names}
    return files | {f"{name}.dot": command for name, command in commands.items() if command[0] == "explore"}


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, cwd=FOLDER, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )


def faults(file: str, command: list[str]) -> list[str]:
    exported = run(WHILST, *command, "-o", file)
    if exported.returncode not in (0, 3) and "the drawing has room" not in exported.stderr:
        return [exported.stderr]
    job = file.replace(".", "-")
    is_pasted = "--fragment" in command
    if is_pasted:
        host = (HOSTS / file.split("-in-")[1]).read_text(encoding="utf-8")
        fragment = (FOLDER / file).read_text(encoding="utf-8")
        (FOLDER / file).write_text(host.replace("FRAGMENT", fragment), encoding="utf-8")
    if file.endswith(".dot"):
        drawn = run("dot", "-Tsvg", file)
        (FOLDER / f"{job}.svg").write_text(drawn.stdout, encoding="utf-8")
        is_whole = drawn.returncode == 0 and EXPECTED.get(file, "start") in drawn.stdout
        return [] if is_whole and not drawn.stderr else [drawn.stderr or "text is missing"]
    if file.endswith(".tex"):
        compiled = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"-jobname={job}", file)
        log = (FOLDER / f"{job}.log").read_text(errors="replace")
        found = re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE)
        if compiled.returncode != 0:
            return found or [compiled.stdout]
    else:
        try:
            _, warnings = typst.compile_with_warnings(str(FOLDER / file), output=str(FOLDER / f"{job}.pdf"))
        except typst.TypstError as error:
            return [str(error)]
        found = [str(warning) for warning in warnings]
    page = run("pdftotext", "-bbox", f"{job}.pdf", "-").stdout
    words = re.findall(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
    # A host prints these with its own macros, after the fragment.
    own = {"OwnStep", "OwnKeyword", "OwnName"} if is_pasted else set()
    found += [f"{word} is not printed once" for word in own if page.count(word) != 1]
    # A slide is no A4 page. TeX reports what is too wide for it.
    for left, top, right, bottom, word in [] if "slides" in file else words:
        if float(left) < LEFT or float(right) > RIGHT or float(top) < TOP or float(bottom) > BOTTOM:
            found.append(f"{word} is in the margin")
    if not words or EXPECTED.get(file, "") not in page or is_pasted and len(words) < 40:
        found.append(f"text is missing: {EXPECTED.get(file, 'all of it')}")
    return found


def main() -> int:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    commands = {file: it for file, it in exports().items() if re.search("|".join(sys.argv[1:]), file)}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = dict(zip(commands, pool.map(faults, commands, commands.values())))
    failed = {file: found for file, found in results.items() if found}
    for file, found in failed.items():
        print(f"target/paper/{file}: {'; '.join(found[:3])}", file=sys.stderr)
    print(f"{len(results) - len(failed)} of {len(results)} exports compile and fit the page")
    return 1 if failed or not results else 0


if __name__ == "__main__":
    sys.exit(main())
