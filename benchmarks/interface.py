"""How quick the IDE and `stackdbg run` feel, against a minimal Textual app and bare Python."""

import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from .figures import Figure
from .interface_install import Install
from .interface_terminal import Terminal

_SIZES = ((80, 24), (140, 45))
_LAUNCHES = 11
_KEYS_PER_LAUNCH = 7
_RUNS = 15
_HELD_KEYS, _REPEATS_PER_SECOND = 60, 30

_MINIMAL_APP = """\
import sys
from textual.app import App
from textual.widgets import TextArea

class Minimal(App):
    def compose(self):
        with open(sys.argv[1]) as file:
            yield TextArea(file.read())

Minimal().run()
"""

_TINY = {
    "tiny.ivth": "1 2 +\n",
    "tiny.back": "main [ 1 2 + . ]\n",
    "tiny.cachi": "1 2 +\n",
    "tiny.caique": "[B] [A] swap\n",
    "tiny.tachyon": "1 2 +\n",
    "tiny.asm": ".ORIG x3000\nHALT\n.END\n",
}


class _Program(NamedTuple):
    """Straight-line code, so that every step moves the pointer and the source soon scrolls."""

    title: str
    ending: str
    head: str
    line: str
    tail: str

    def text(self, lines: int) -> str:
        return self.head + f"{self.line}\n" * lines + self.tail


_PROGRAMS = (
    _Program("Ivth", ".ivth", "11\n", "11 +", ""),
    _Program("LC-3", ".asm", ".ORIG x3000\n", "ADD R1, R1, #11", "HALT\n.END\n"),
    _Program("Back", ".back", "main [ 11\n", "11 +", "]\n"),
)
_SHORT, _LONG = 100, 2000


class _Times(NamedTuple):
    launch: float
    keys: list[float]


def measure() -> list[Figure]:
    with TemporaryDirectory() as folder:
        install = Install(Path(folder))
        figures = list(_run_figures(install))
        for program in _PROGRAMS:
            for size, lines in zip(_SIZES, (_SHORT, _LONG), strict=True):
                figures += _ide_figures(install, program, lines, size)
        return figures


def _ratio(name: str, ours: Sequence[float], theirs: Sequence[float], target: float) -> Figure:
    note = f"{median(ours) * 1000:.1f} ms against {median(theirs) * 1000:.1f} ms"
    return Figure(name, median(ours) / median(theirs), "×", target, note)


def _run_figures(install: Install) -> Iterator[Figure]:
    def seconds(*command: str) -> float:
        started = perf_counter()
        subprocess.run(command, env=install.environment, input=b"", capture_output=True, check=True)
        return perf_counter() - started

    for name, text in _TINY.items():
        ours = (*install.stackdbg, "run", install.write(name, text))
        seconds(*ours)  # Writes the bytecode.
        pairs = [(seconds(*ours), seconds(*install.python, "-c", "pass")) for _ in range(_RUNS)]
        yield _ratio(f"run {name}", [one for one, _ in pairs], [one for _, one in pairs], 8)


def _ide_figures(
    install: Install, program: _Program, lines: int, size: tuple[int, int]
) -> Iterator[Figure]:
    path = install.write(f"program{program.ending}", program.text(lines))
    minimal = [*install.python, install.write("minimal.py", _MINIMAL_APP), path]
    ide = [*install.stackdbg, path]
    ours: list[_Times] = []
    theirs: list[_Times] = []
    with Terminal(minimal, install.environment, size) as terminal:  # Writes the bytecode.
        _await_minimal(terminal)
    with Terminal(ide, install.environment, size) as terminal:
        _await_ide(terminal)
        lag = _lag_after_holding(terminal)
    for _ in range(_LAUNCHES):
        with Terminal(minimal, install.environment, size) as terminal:
            theirs.append(_Times(_await_minimal(terminal), _latencies(terminal, "z", "z{%d}")))
        with Terminal(ide, install.environment, size) as terminal:
            ours.append(_Times(_await_ide(terminal), _latencies(terminal, "s", r"step %d\b")))
    case = f"{program.title}, {lines:,} lines, {size[0]}×{size[1]}"
    yield _ratio(f"launch, {case}", [t.launch for t in ours], [t.launch for t in theirs], 1.3)
    our_keys, their_keys = ([key for t in times for key in t.keys] for times in (ours, theirs))
    yield _ratio(f"step key, {case}", our_keys, their_keys, 2)
    note = f"from the last of {_HELD_KEYS} keys at {_REPEATS_PER_SECOND} a second"
    yield Figure(f"held step key, {case}", lag * 1000, "ms", 100, note)


def _await_minimal(terminal: Terminal) -> float:
    return terminal.time_of("11", "▁{20}", quiet=0.3) - terminal.started


def _await_ide(terminal: Terminal) -> float:
    """The title, the pointer in the source, and the keys in the bottom row."""
    return terminal.time_of(r"step 0\b", "▶.*11", "q quit", quiet=0.3) - terminal.started


def _latencies(terminal: Terminal, key: str, shown: str) -> list[float]:
    latencies: list[float] = []
    for count in range(1, _KEYS_PER_LAUNCH + 1):
        pressed = terminal.press(key)
        latencies.append(terminal.time_of(shown % count) - pressed)
    return latencies


def _lag_after_holding(terminal: Terminal) -> float:
    pressed = started = perf_counter()
    for count in range(_HELD_KEYS):
        terminal.listen_until(started + count / _REPEATS_PER_SECOND)
        pressed = terminal.press("s")
    return terminal.time_of(rf"step {_HELD_KEYS}\b", quiet=0.3) - pressed
