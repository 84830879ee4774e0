"""Gathers what a program's static checks find."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from ..contract.diagnostics import Diagnostic
from ..contract.findings import Signature, Unreachable
from ..contract.language import Language, Program
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.source import Span
from .comments import unsilenced


class Analysis(NamedTuple):
    """`warnings` are those of loading and of the checks together, in the order of the text."""

    warnings: Sequence[Diagnostic] = ()
    signatures: Sequence[Signature] = ()
    unreachable: Sequence[Span] = ()


def analysing(language: Language, program: Program) -> Generator[None, None, Analysis]:
    """Yields every few milliseconds."""
    warnings = dict.fromkeys(program.warnings)
    signatures: list[Signature] = []
    unreachable: list[Span] = []
    for finding in program.analyse():
        if isinstance(finding, Signature):
            signatures.append(finding)
        elif isinstance(finding, Unreachable):
            unreachable.append(finding.span)
        elif finding and len(warnings) < MAX_DIAGNOSTICS:
            warnings[finding] = None
        yield
    files = [source.name for source in program.sources]

    def place(warning: Diagnostic) -> tuple[int, ...]:
        span = warning.span
        return (files.index(span.file), *span[1:3]) if span and span.file in files else ()

    kept = unsilenced(warnings, language, program.sources)
    return Analysis(sorted(kept, key=place), signatures, unreachable)


def analyse(language: Language, program: Program) -> Analysis:
    work = analysing(language, program)
    while True:
        try:
            next(work)
        except StopIteration as done:
            return done.value
