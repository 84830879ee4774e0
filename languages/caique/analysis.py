"""Finds each word's law, such as `( [B] [A] -- A [B] )`, by running it on unknown quotations."""

from collections.abc import Iterator
from string import ascii_uppercase

from ..contract.findings import Signature
from .syntax import ALT, CAT, DEFINED, IDM, QTE, QUOTATION, UNDEFINED, UQT, Syntax
from .words import OPERANDS

_MOST_STEPS = 300
_MOST_INPUTS = 6
_LONGEST_LAW = 60

_Term = int | str | tuple["_Term", ...]
"""A word of the program, by its number; a name that stands for unknown terms; or a quotation."""


class _NoLaw(Exception):
    pass


def signatures(syntax: Syntax) -> Iterator[Signature | None]:
    for name, body in syntax.definitions.items():
        is_own = body.span.file == syntax.sources[0].name
        law = _Run(syntax).law(body.first) if is_own else None
        yield Signature(name, body.span, law) if law else None


class _Run:
    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self._stack: list[_Term] = []
        self._inputs = 0
        self._steps_left = _MOST_STEPS

    def law(self, first: int) -> str | None:
        """None if it depends on what an input does, or is too long to be of use."""
        try:
            pending = list(self._terms(first)[::-1])
            while pending:
                self._spend(1)
                if not self._run(pending.pop(), pending):
                    return None
            inputs = [f"[{name}]" for name in ascii_uppercase[: self._inputs][::-1]]
            self._steps_left = _MOST_STEPS
            law = " ".join(["(", *inputs, "--", *map(self._text, self._stack), ")"])
        except _NoLaw:
            return None
        return law if len(law) <= _LONGEST_LAW else None

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise _NoLaw

    def _terms(self, first: int) -> tuple[_Term, ...]:
        syntax, terms = self._syntax, list[_Term]()
        for term in syntax.sequence(first):
            self._spend(1)
            is_quotation = syntax.kinds[term] == QUOTATION
            terms.append(self._terms(syntax.inside[term]) if is_quotation else term)
        return tuple(terms)

    def _run(self, term: _Term, pending: list[_Term]) -> bool:
        kind = self._syntax.kinds[term] if isinstance(term, int) else UNDEFINED
        if isinstance(term, int) and kind == DEFINED:
            pending += self._terms(self._syntax.inside[term])[::-1]
        elif kind == UNDEFINED:
            self._stack.append(term)
        elif (operands := self._pop(OPERANDS[kind])) is None:
            return False
        elif kind == UQT:
            pending += operands[0][::-1]
        else:
            self._spend(len(operands[0]) if kind == CAT else 0)
            top = operands[-1]
            results = {
                CAT: [operands[0] + top],
                ALT: operands[::-1],
                IDM: [top, top],
                QTE: [(top,)],
            }
            self._stack += results.get(kind, [])
        return True

    def _pop(self, count: int) -> list[tuple[_Term, ...]] | None:
        """None unless they are all quotations."""
        while len(self._stack) < count and self._inputs < _MOST_INPUTS:
            self._stack.insert(0, (ascii_uppercase[self._inputs],))
            self._inputs += 1
        operands = [one for one in self._stack[-count:] if isinstance(one, tuple)]
        del self._stack[-count:]
        return operands if len(operands) == count else None

    def _text(self, term: _Term) -> str:
        self._spend(2)
        if isinstance(term, tuple):
            return f"[{' '.join(map(self._text, term))}]"
        if isinstance(term, str):
            return term
        if (text := self._syntax.texts[term]) in set(ascii_uppercase[: self._inputs]):
            raise _NoLaw  # It would be taken for an input.
        return text
