"""How quickly a letter appears in a long file, while the checks run between the keys."""

from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from .figures import Figure
from .interface_install import Install
from .interface_terminal import Terminal

_LINES = 2000
_KEYS = 40
# The checks start 0.3 s after a key, so these keys land before, in and after them.
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.1, 0.9

_ROUTINE = """\
S{n} ST R7, K{n}
L{n} ADD R1, R1, #-1
BRnz D{n}
JSR S{next}
BRp L{n}
D{n} LD R7, K{n}
RET
K{n} .BLKW 1
"""
# The first line is a comment to type in. A part uses the next one, but for every tenth.
_PROGRAMS = {
    "LC-3": (".asm", "; Q\n.ORIG x3000\nAND R1, R1, #0\nJSR S0\nHALT\n", _ROUTINE, ".END\n"),
    "Ivth": (".ivth", "(* Q\n*)\n", ": w{n} dup 0br 4 -1 + w{next} dup drop ;\n", "3 w0\n"),
    "Tachyon": (".tachyon", "// Q\n", "'w{n} [ dup 1 <= [ ] [ dec w{next} ] if ] #\n", "3 w0\n"),
}


def measure() -> list[Figure]:
    with TemporaryDirectory() as folder:
        install = Install(Path(folder))
        return [_figure(install, title, *parts) for title, parts in _PROGRAMS.items()]


def _figure(install: Install, title: str, ending: str, head: str, part: str, tail: str) -> Figure:
    count = _LINES // part.count("\n")
    parts = (part.format(n=n, next=n + (n % 10 < 9)) for n in range(count))
    path = install.write(f"long{ending}", head + "".join(parts) + tail)
    delays: list[float] = []
    with Terminal([*install.stackdbg, path], install.environment, (140, 45)) as terminal:
        terminal.time_of(r"step 0\b", quiet=1)
        terminal.press("e\x1b[1;5H\x1b[F")  # Edit; Ctrl+Home; End.
        terminal.time_of("editing", quiet=1)
        for typed in range(1, _KEYS + 1):
            pause = _SHORTEST_PAUSE + (_LONGEST_PAUSE - _SHORTEST_PAUSE) * typed / _KEYS
            pressed = terminal.press("z")
            delays.append(terminal.first_time_of("Q" + "z" * typed) - pressed)
            terminal.listen_until(pressed + pause)
    note = f"one key in ten takes over {quantiles(delays, n=10)[-1] * 1000:.0f} ms"
    name = f"a typed letter, {title}, {_LINES:,} lines"
    return Figure(name, median(delays) * 1000, "ms", None, note)
