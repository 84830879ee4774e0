"""The lines of a listener, as one program.

In a file the last definition of a name holds from the start. So a function that changes after it
has run gets a new name, and so does each that leads to it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from ..contract.source import Source
from . import opcodes as op
from .code import Code
from .lexer import read_token


def open_blocks(text: str) -> int:
    """How many an `end` has yet to close, definitions too."""
    code = Code(Source("", text))
    return sum(map(code.is_unclosed, code.program.addresses))


def program_of(lines: Sequence[str]) -> str:
    writer = _Writer(read_token(word).name for line in lines for word in line.split())
    closed = (line + " end" * open_blocks(line) for line in lines)
    return "".join(f"{text}\n" for line in closed for text in writer.texts_for(line))


class _Writer:
    def __init__(self, names: Iterable[str]) -> None:
        self._taken = set(names)
        self._new_names: dict[str, str] = {}
        self._definitions: dict[str, str] = {}
        self._callees: dict[str, set[str]] = {}
        self._callers: dict[str, set[str]] = {}
        self._have_run: set[str] = set()

    def texts_for(self, line: str) -> Iterator[str]:
        code = Code(Source("", line))
        owned: dict[int, list[int]] = {}
        for address, owner in enumerate(code.owners):
            owned.setdefault(owner, []).append(address)

        def calls_in(owner: int) -> set[str]:
            lexemes = (code.lexemes[address] for address in owned.get(owner, ()))
            return {one.name for one in lexemes if one.opcode == op.CALL}

        defined = code.program.functions
        changed = _reached(defined, self._callers)
        for name in sorted(changed & self._have_run):
            numbered = (f"{name}_{number}" for number in count(2))
            new = next(one for one in numbered if one not in self._taken)
            self._new_names[name] = new
            self._taken.add(new)
        self._have_run -= changed
        for name, definition in defined.items():
            self._definitions[name] = " ".join(code.texts[at] for at in owned[definition])
            self._set_callees(name, calls_in(definition))
        self._have_run |= _reached(calls_in(op.NOWHERE), self._callees)
        for name in sorted(changed - defined.keys()):
            if self._mentions_new_names(name):
                yield self._renamed(self._definitions[name])
        yield self._renamed(line)

    def _set_callees(self, name: str, callees: set[str]) -> None:
        for callee in self._callees.get(name, ()):
            self._callers[callee].discard(name)
        for callee in callees:
            self._callers.setdefault(callee, set()).add(name)
        self._callees[name] = callees

    def _mentions_new_names(self, name: str) -> bool:
        return any(one in self._new_names for one in (name, *self._callees[name]))

    def _renamed(self, text: str) -> str:
        def renamed(word: str) -> str:
            name = read_token(word).name
            new = self._new_names.get(name)
            return f"{word[0]}{new}{word[1 + len(name) :]}" if new else word

        return re.sub(r"\S+", lambda match: renamed(match[0]), text)


def _reached(names: Iterable[str], links: Mapping[str, set[str]]) -> set[str]:
    reached, pending = set[str](), list(names)
    while pending:
        if (name := pending.pop()) not in reached:
            reached.add(name)
            pending += links.get(name, ())
    return reached
