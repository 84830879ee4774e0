"""The comments that mean something to the checks."""

import re
from collections.abc import Iterable, Sequence

from ..contract.diagnostics import Diagnostic
from ..contract.language import Language, Program
from ..contract.source import Source

SILENCER = "stackdbg: ignore"
_SILENCER = re.compile(r"stackdbg:[^\S\n]*ignore\b", re.IGNORECASE)


def load_warnings(language: Language, program: Program) -> list[Diagnostic]:
    """Those to tell the user of."""
    return unsilenced(program.warnings, language, program.sources)


def unsilenced(
    diagnostics: Iterable[Diagnostic], language: Language, sources: Sequence[Source]
) -> list[Diagnostic]:
    """Without the warnings that a comment silences. Errors always stay."""
    found = list(diagnostics)
    silenced = {
        (source.name, line)
        for source in (sources if found else ())
        for line in _silenced_lines(language, source)
    }
    return [
        one
        for one in found
        if one.severity == "error" or not one.span or one.span[:2] not in silenced
    ]


def _silenced_lines(language: Language, source: Source) -> set[int]:
    """A comment speaks for its own line, or for the next if it has its line to itself."""
    if not _SILENCER.search(source.text):
        return set()
    asking: set[int] = set()
    with_code: set[int] = set()
    for line, column, length, kind in language.highlight(source.text):
        if kind != "comment":
            with_code.add(line)
            continue
        match = _SILENCER.search(source.lines[line - 1], column - 1)
        if match and match.start() < column - 1 + length:
            asking.add(line)
    return {line if line in with_code else line + 1 for line in asking}
