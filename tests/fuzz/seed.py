"""Fills a folder for each kind of target from the examples and the cases, with some programs in other encodings too."""

import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def programs() -> list[str]:
    texts = [path.read_text("utf-8") for path in sorted(ROOT.glob("assets/examples/*"))]
    for path in sorted(ROOT.glob("tests/cases/*.toml")):
        texts += [case["source"] for case in tomllib.loads(path.read_text("utf-8"))["case"]]
    return texts


def rule_seeds() -> dict[str, list[str]]:
    cases = "".join(path.read_text("utf-8") for path in sorted(ROOT.glob("tests/rules/cases/*")))
    files = [path.read_text("utf-8") for path in sorted(ROOT.glob("tests/rules/*.rules"))]
    files += re.split(r"^[#@] .*\n", re.sub(r"^[?=~!] .*\n", "", cases, flags=re.M), flags=re.M)
    return {"rules": files, "under-rules": re.findall(r"^\? \w+ (.*?)(?:  --.*)?$", cases, flags=re.M)}


def main(folder: Path) -> None:
    for kind, texts in rule_seeds().items():
        (folder / kind).mkdir(parents=True, exist_ok=True)
        for number, text in enumerate(texts):
            (folder / kind / str(number)).write_text(text, "utf-8")
    folder /= "programs"
    folder.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(programs()):
        for encoding in ["utf-8"] if number % 20 else ["utf-8", "utf-16", "utf-16-be", "cp1252"]:
            (folder / f"{number}.{encoding}").write_bytes(text.encode(encoding, "replace"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
