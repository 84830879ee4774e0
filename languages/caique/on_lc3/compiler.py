"""Compiles a program to bytecode, written as LC-3 assembly that follows the runtime's.

The bytecode knows the runtime only by its `DO_` labels and the format that its opening comment
gives.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...contract.diagnostics import Diagnostic, LoadError
from ...contract.source import Source, Span
from ...lc3.architecture import USER_SPACE
from ...lc3.assembler import assemble
from ...lc3.image import Image
from .. import syntax as terms
from ..syntax import Side, Syntax

TERM_SIZE = 2
HEAP = 0x8000
"""Where the heap begins. The stack grows down from here."""
OTHER_ENGINE = "use `--engine rewrite`, which has no such limit"

# What lies between x3000 and the heap, less room for the runtime and for small stacks.
_MOST_WORDS = 0x4C00
# The debugger finds its way by these labels, in the runtimes of old recordings too.
_LANDMARKS = (
    *("FETCH", "DISPATCH", "ENTER", "PUSH", "STACK_FULL", "HEAP_FULL"),
    *("TERM", "DEPTH", "DO_CLAIM", "PROGRAM", "NAMES", "CALL_STACK"),
)
ROUTINES = {
    terms.QUOTATION: "DO_QUOTE",
    terms.DEFINED: "DO_WORD",
    terms.UNDEFINED: "DO_STUCK",
    terms.CAT: "DO_CAT",
    terms.ALT: "DO_ALT",
    terms.IDM: "DO_IDM",
    terms.QTE: "DO_QTE",
    terms.UQT: "DO_UQT",
    terms.ERS: "DO_ERS",
}


class Chore(NamedTuple):
    """Bytecode that is no term. It prints `side` 0 of a statement, or stands for the claim of a
    later side, or with no side finishes the statement."""

    statement: int
    side: int | None


class Compiled(NamedTuple):
    """`image` is the runtime and the bytecode. The rest is by address; `names` are of words."""

    image: Image
    terms: dict[int, int]
    chores: Mapping[int, Chore]
    names: dict[int, str]
    quotations: set[int]

    def label(self, name: str) -> int:
        return self.image.labels[name].address


def compile_program(syntax: Syntax, runtime: Source) -> Compiled:
    """Raises `LoadError` if the program does not fit in memory, or `runtime` is not one."""
    writer = _Writer(syntax)
    image = assemble(Source(runtime.name, runtime.text + writer.text(), bundled=True))
    _check_runtime(runtime, image)
    start = image.labels["PROGRAM"].address
    return Compiled(
        image,
        {start + offset: term for offset, term in writer.terms.items()},
        {start + offset: chore for offset, chore in writer.chores.items()},
        {image.labels[f"NAME_{n}"].address: name for name, n in writer.names.items()},
        {start + offset for offset in writer.quotations},
    )


def _check_runtime(runtime: Source, image: Image) -> None:
    def unfit(cause: str) -> LoadError:
        return LoadError([Diagnostic(f"the runtime {cause}", Span(runtime.name, 1, 1))])

    labels = image.labels
    if "PROGRAM" not in labels or labels["PROGRAM"].span.line < len(runtime.lines):
        raise unfit("ends before the compiled program")
    for name in _LANDMARKS:
        if name not in labels or not USER_SPACE <= labels[name].address < HEAP:
            raise unfit(f"has no label `{name}` between x{USER_SPACE:04X} and x{HEAP:04X}")
    if not labels["TERM"].address <= labels["DO_CLAIM"].address <= labels["PROGRAM"].address:
        raise unfit("does not have `TERM`, `DO_CLAIM` and `PROGRAM` in that order")


def _comment(text: str) -> str:
    return text[:40].encode("unicode_escape").decode()


class _Writer:
    """Only code that the statements can reach is written. Places are offsets from `PROGRAM`."""

    def __init__(self, syntax: Syntax) -> None:
        self.terms: dict[int, int] = {}
        self.chores: dict[int, Chore] = {}
        self.names: dict[str, int] = {}
        self.quotations: list[int] = []
        self._syntax = syntax
        self._lines: list[str] = []
        self._size = 0
        self._place: Span | None = None
        self._bodies: dict[str, str] = {}
        self._sequences: list[tuple[int, str]] = []

    def text(self) -> str:
        self._lines += ["", "; ==== The compiled program ====", "", "PROGRAM"]
        for number, sides in enumerate(self._syntax.statements):
            self._statement(number, sides)
        if not self._syntax.statements:
            self._fill("DO_HALT")
        for owner, label in self._sequences:  # It grows meanwhile.
            self._sequence(owner, label)
        self._lines += ["", "NAMES"]
        self._fill("0")
        for name, number in self.names.items():
            self._name(name, f"NAME_{number}")
        self._lines += ["", "CALL_STACK  .FILL 0", "            .END", ""]
        return "\n".join(self._lines)

    def _statement(self, number: int, sides: Sequence[Side]) -> None:
        self._place = sides[0].span
        self._lines.append(f"; line {self._place.line}")
        self._terms(sides[0].first)
        for side in range(len(sides)):
            self._chore("DO_CLAIM" if side else "DO_PRINT", Chore(number, side))
        is_last = number == len(self._syntax.statements) - 1
        self._chore("DO_HALT" if is_last else "DO_CLEAR", Chore(number, None))

    def _chore(self, routine: str, chore: Chore) -> None:
        self.chores[self._size] = chore
        self._fill(routine)
        self._fill("0")

    def _terms(self, first: int) -> None:
        syntax = self._syntax
        for term in syntax.sequence(first):
            kind, text = syntax.kinds[term], syntax.texts[term]
            if syntax.is_own(term):
                self._place = syntax.spans[term]
            if kind == terms.QUOTATION:
                operand = f"QUOTE_{term}"
                self._sequences.append((term, operand))
            else:
                operand = f"NAME_{self.names.setdefault(text, len(self.names))}"
            if kind == terms.DEFINED and text not in self._bodies:
                self._bodies[text] = f"BODY_{self.names[text]}"
                self._sequences.append((term, self._bodies[text]))
            self._term(term, operand)

    def _term(self, term: int, operand: str) -> None:
        self.terms[self._size] = term
        self._fill(ROUTINES[self._syntax.kinds[term]], _comment(self._syntax.texts[term]))
        self._fill(operand)

    def _sequence(self, owner: int, label: str) -> None:
        """What is inside a quotation or a defined word."""
        syntax = self._syntax
        if syntax.kinds[owner] == terms.QUOTATION:
            span = syntax.spans[owner]
            self._lines += ["", f"; the quotation at {span.line}:{span.column}, then its inside"]
            self._term(owner, label)
            self._fill("0")
            self.quotations.append(self._size)
        else:
            self._lines += ["", f"; {_comment(syntax.texts[owner])} :="]
        self._lines.append(label)
        self._terms(syntax.inside[owner])
        self._fill("0")

    def _name(self, name: str, label: str) -> None:
        if name in self._bodies:
            self._fill(self._bodies[name])
        if name.isascii() and name.isprintable() and not {'"', "\\", ";"} & set(name):
            self._grow(len(name) + 1)
            self._lines.append(f'{label:<11} .STRINGZ "{name}"')
            return
        self._lines.append(f"{label:<32}; {_comment(name)}")
        for byte in name.encode(errors="replace") + b"\0":
            self._fill(f"x{byte:02X}")

    def _fill(self, value: str, comment: str = "") -> None:
        self._grow(1)
        line = f"            .FILL {value}"
        self._lines.append(f"{line:<32}; {comment}" if comment else line)

    def _grow(self, words: int) -> None:
        self._size += words
        if self._size > _MOST_WORDS:
            message = f"the program is too big for the LC-3: it needs over {_MOST_WORDS:,} words"
            raise LoadError([Diagnostic(message, self._place, "error", OTHER_ENGINE)])
