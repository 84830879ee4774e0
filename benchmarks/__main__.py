"""Runs the benchmarks, and prints their figures as a Markdown table."""

import argparse
import os
import platform
import re
import sys
from importlib import import_module
from pathlib import Path

from stackdbg.languages.hot_loops import are_compiled

from .figures import Figure
from .timing import HERE, WrongResult

_PARTS = ("running", "conditions", "lists", "deep", "scaling", "testing", "interface", "editing")
_PAGE = HERE.parent / "docs" / "performance.md"
_START, _END = "<!-- figures -->\n", "<!-- end of figures -->"
_HEADING = "| Measure | Result | Target | Verdict | Note |\n|---|---|---|---|---|"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(_PARTS)}; by default, all")
    parser.add_argument("--docs", action="store_true", help=f"also write {_PAGE.name}")
    arguments = parser.parse_args()
    if unknown := [part for part in arguments.parts if part not in _PARTS]:
        parser.error(f"there is no part {unknown[0]!r}; there are {', '.join(_PARTS)}")
    if arguments.docs and arguments.parts:
        parser.error("--docs takes the figures of one whole run, so name no parts")

    lines = [_setting(), "", _HEADING]
    print(*lines, sep="\n", flush=True)
    for part in arguments.parts or _PARTS:
        try:
            rows = [_row(figure) for figure in import_module(f".{part}", __package__).measure()]
        except WrongResult as error:
            sys.exit(f"{part}: {error}")
        print(*rows, sep="\n", flush=True)
        lines += rows
    if arguments.docs:
        head, _, rest = _PAGE.read_text("utf-8").partition(_START)
        _PAGE.write_text(head + _START + "\n".join([*lines, rest[rest.index(_END) :]]), "utf-8")


def _row(figure: Figure) -> str:
    name, value, unit, target, note = figure
    result = f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"
    if target is None:
        return f"| {name} | {result} {unit} | | | {note} |"
    verdict = "met" if value <= target else "**missed**"
    return f"| {name} | {result} {unit} | {target:g} | {verdict} | {note} |"


def _setting() -> str:
    details = Path("/proc/cpuinfo")
    model = details.exists() and re.search(r"model name\s*: (.*)", details.read_text())
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} CPUs, {platform.system()}, "
        f"Python {platform.python_version()}, "
        f"{'compiled' if are_compiled() else 'interpreted'} hot loops."
    )


if __name__ == "__main__":
    main()
