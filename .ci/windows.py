"""Holds whilst.exe, under Wine, to the Linux binary.  Usage: windows.py EXE BINARY"""
import os
import pty
import re
import select
import shlex
import subprocess
import sys
import tempfile
import termios
from pathlib import Path

WINDOWS, LINUX = ["wine", str(Path(sys.argv[1]).resolve())], [str(Path(sys.argv[2]).resolve())]
PATIENCE = 120
FILES = {
    "loop é.while": "while ¬(x = 0) do (\r\n  y := y · 2;\r\n  x := x - 1\r\n)\r\n",
    "own.rules": "extends nielson\nsyntax\n  S ::= ... | zero x\n\n[zero]  ⟨zero x, σ⟩ ⇛ σ[x ↦ 0]\n",
    "right.txt": "<S, s> =>* [x -> 0, y -> 4]\r\n",
    "wrong.txt": "<S, s> =>* [x -> 0, y -> 5]\r\n",
}
LOOP = "'loop é.while' --set 'x=2, y=1'"
# Each with its exit code. Standard input holds 7.
COMMANDS = [
    ("--version", 0),
    (f"run {LOOP}", 0),
    ("run -e 'read x; write x + 1'", 0),
    ("run -e 'x := 1 / 0' --format json", 3),
    ("run -e 'x := 5; zero x' --rules own.rules", 0),
    (f"run -e 'x := {'(1 + ' * 1900}1{')' * 1900}'", 0),
    (f"trace {LOOP}", 0),
    (f"trace {LOOP} -o out.tex", 0),
    (f"tree {LOOP} --format markdown", 0),
    ("explore --example race", 0),
    ("check -e 'x := := 1'", 1),
    (f"print {LOOP}", 0),
    ("rules --rules own.rules", 0),
    (f"grade {LOOP} right.txt wrong.txt --format csv", 5),
    ("equiv -e 'y := x + x' -e 'y := 2 * x'", 0),
    ("examples", 0),
    ("completions powershell", 0),
    ("man", 0),
]


def outcome(program: list[str], command: str) -> tuple[int, bytes, dict[str, bytes]]:
    """The exit code, what is printed, and the files that are left."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_bytes(text.encode())
        ended = subprocess.run([*program, *shlex.split(command)], cwd=folder, input=b"7\n", stdout=subprocess.PIPE,
                               stderr=subprocess.DEVNULL, timeout=PATIENCE, check=False)
        return ended.returncode, ended.stdout, {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def every_command_is_tried() -> None:
    listed = subprocess.check_output([*LINUX, "--help"], text=True).split("Commands:\n")[1].split("\n\n")[0]
    names = set(re.findall(r"^  (\w+)", listed, re.MULTILINE)) - {"help"}
    assert names and names <= {command.split()[0] for command, _ in COMMANDS}, names


def the_debugger_steps_and_quits() -> None:
    """Wine's console does not obey escape sequences, so the file that the keys export is read, and not the screen."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    with tempfile.TemporaryDirectory() as folder:
        debugger = subprocess.Popen([*WINDOWS, "--example", "double"], cwd=folder, stdin=theirs, stdout=theirs,
                                    stderr=theirs, start_new_session=True)
        try:
            printed = b""
            while b"Program" not in printed:
                assert select.select([ours], [], [], PATIENCE)[0], printed
                printed += os.read(ours, 1 << 16)
            for key in "ll:set x1=1\r:export run.txt\rq":
                os.write(ours, key.encode())
                # A key waits for its frame, as a burst of them would be taken for a paste.
                while select.select([ours], [], [], 0.5)[0]:
                    os.read(ours, 1 << 16)
            assert debugger.wait(PATIENCE) == 0
        finally:
            debugger.kill()
        assert re.search(r"^3 .*\[edit\]$", Path(folder, "run.txt").read_text("utf-8"), re.MULTILINE)


def main() -> None:
    every_command_is_tried()
    for command, code in COMMANDS:
        windows, linux = outcome(WINDOWS, command), outcome(LINUX, command)
        assert windows == linux and windows[0] == code, (command[:80], windows, linux)
    the_debugger_steps_and_quits()
    print(f"whilst.exe agrees with whilst on {len(COMMANDS)} commands, and its debugger answers keys.")


if __name__ == "__main__":
    main()
