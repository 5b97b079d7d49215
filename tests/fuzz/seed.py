"""Fills a folder with the examples and the cases' programs, some also in other encodings."""

import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def programs() -> list[str]:
    texts = [path.read_text("utf-8") for path in sorted(ROOT.glob("assets/examples/*"))]
    for path in sorted(ROOT.glob("tests/cases/*.toml")):
        texts += [case["source"] for case in tomllib.loads(path.read_text("utf-8"))["case"]]
    return texts


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(programs()):
        for encoding in ["utf-8"] if number % 20 else ["utf-8", "utf-16", "utf-16-be", "cp1252"]:
            (folder / f"{number}.{encoding}").write_bytes(text.encode(encoding, "replace"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
