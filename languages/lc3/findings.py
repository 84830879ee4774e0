"""Gathers the errors and warnings of one file."""

from ..contract.diagnostics import Diagnostic, LoadError
from ..contract.source import Span

_MOST_OF_A_KIND = 500


class Mistake(Exception):
    """Abandons one line or operand, so that the rest can still be checked."""

    def __init__(self, message: str, span: Span, fix: str = "") -> None:
        super().__init__(message)
        self.span = span
        self.fix = fix


class Findings:
    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []
        self._warnings: list[Diagnostic] = []

    def error(self, message: str, span: Span, fix: str = "") -> None:
        self.errors.append(Diagnostic(message, span, "error", fix))
        if len(self.errors) == _MOST_OF_A_KIND:
            self.give_up(f"stopped after {_MOST_OF_A_KIND} errors", span)

    def add(self, mistake: Mistake) -> None:
        self.error(str(mistake), mistake.span, mistake.fix)

    def warn(self, message: str, span: Span, fix: str = "") -> None:
        if len(self._warnings) < _MOST_OF_A_KIND:
            self._warnings.append(Diagnostic(message, span, "warning", fix))

    def give_up(self, message: str, span: Span) -> None:
        last = Diagnostic(message, span, "error", "check that this file is an LC-3 program")
        raise LoadError([*self._in_order(), last])

    def finish(self) -> list[Diagnostic]:
        """The warnings. Raises `LoadError` if there were errors."""
        if self.errors:
            raise LoadError(self._in_order())
        return self._in_order()

    def _in_order(self) -> list[Diagnostic]:
        return sorted([*self.errors, *self._warnings], key=lambda one: one.span or ())
