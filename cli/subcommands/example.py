"""`stackdbg example`: copies a bundled example into the working folder."""

import os
import shutil
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ...debugger.testing.suite.files import suite_beside
from ...languages import Example, Language
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.phrases import cause_of
from ...languages.registry import installed
from ..arguments import Parser
from ..exits import UNWRITABLE, Failure, UsageError


def configure(parser: Parser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="without it, they are listed")


def execute(arguments: Namespace) -> int:
    examples = {
        Path(one.path).name: one for language in installed().values() for one in _all_of(language)
    }
    if arguments.name is None:
        width = max(map(len, examples))
        for name, example in examples.items():
            print(f"{name:{width}}  {example.title}")
        print("\nTo copy one into this folder, run: stackdbg example NAME")
    elif example := examples.get(arguments.name):
        _copy(Path(example.path))
    else:
        advice = suggest(arguments.name, examples) or "`stackdbg example` lists them"
        raise UsageError(f"there is no example {quoted(arguments.name)}; {advice}")
    return 0


def _all_of(language: Language) -> Iterator[Example]:
    """Its programs, and any folder beside them that holds a suite."""
    yield from (programs := language.examples())
    for parent in {Path(one.path).parent for one in programs}:
        for folder in sorted({suite.parent for suite in parent.glob("*/*.test.toml")}):
            yield Example(str(folder), "For teachers: tests, a model answer and a class to grade")


def _copy(original: Path) -> None:
    suite = Path(suite_beside(str(original)))
    originals = [original, *[suite] * suite.is_file()]
    if taken := [one.name for one in originals if os.path.lexists(one.name)]:
        raise UsageError(f"there is a {taken[0]} here already; move it, or use another folder")
    for one in originals:
        try:
            if one.is_dir():
                shutil.copytree(one, one.name, copy_function=_copy_writable)
            else:
                _copy_writable(str(one), one.name)
        except OSError as error:
            message = f"{one.name}: error: cannot write it: {cause_of(error)}"
            raise Failure(message, UNWRITABLE) from None
    print(f"copied {original.name}" + f", and its tests in {suite.name}" * suite.is_file())
    print(f"next, run: {'cd' if original.is_dir() else 'stackdbg'} {original.name}")


def _copy_writable(original: str, copy: str) -> None:
    """An installed file may be read-only, but a script must stay a script."""
    shutil.copy(original, copy)
    Path(copy).chmod(Path(copy).stat().st_mode | 0o200)
