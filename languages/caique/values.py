"""Reads the values and code of the rewrite engine, without recursion."""

from collections.abc import Iterable, Iterator
from itertools import islice

from ..contract.limits import MAX_KEPT_OUTPUT_BYTES
from .core import Core
from .syntax import END
from .wording import spelled

# A glance at a quotation passes over the start that lies under more joins than this.
_DEEPEST_GLANCE = 2000
_CLOSE = -2


def inside(core: Core, quotation: int) -> int:
    """The code within a quotation."""
    return quotation if quotation >= core.first_cell else core.terms.inside[quotation]


def items(core: Core, quotation: int, start: int = 0) -> Iterator[int]:
    """The values in a quotation, from number `start` on."""
    parts = [quotation]
    while parts:
        part = parts.pop()
        if start >= core.lengths[part]:
            start -= core.lengths[part]
        elif part < core.first_cell:
            yield from islice(core.terms.syntax.sequence(inside(core, part)), start, None)
            start = 0
        elif core.rights[part] == END:
            yield core.lefts[part]
        else:
            parts += core.rights[part], core.lefts[part]


def code_tokens(core: Core, code: int) -> Iterator[str]:
    """The words and brackets of some code, each found quickly."""
    following, rest = core.terms.following, [code]
    joins = 0
    while rest:
        code = rest.pop()
        if code == _CLOSE:
            yield "]"
        elif code >= core.first_cell and core.rights[code] != END:
            joins += 1
            rest.append(inside(core, core.rights[code]))
            if joins < _DEEPEST_GLANCE:
                rest.append(inside(core, core.lefts[code]))
            else:
                joins = 0
                yield "…"
        elif code != END:
            joins = 0
            value, after = (
                (code, following[code]) if code < core.first_cell else (core.lefts[code], END)
            )
            rest.append(after)
            if core.lengths[value] < 0:
                yield core.terms.syntax.texts[value]
            else:
                yield "["
                rest += _CLOSE, inside(core, value)


def value_tokens(core: Core, value: int) -> Iterator[str]:
    if core.lengths[value] < 0:
        yield core.terms.syntax.texts[value]
    else:
        yield "["
        yield from code_tokens(core, inside(core, value))
        yield "]"


def glance(core: Core, values: Iterable[int]) -> str:
    """The values as text, cut if it is long."""
    return spelled(token for value in values for token in value_tokens(core, value))


def result_line(core: Core) -> bytes | None:
    """The whole stack as it is printed; None if that is too long.

    The inside of a quotation is spelled once and then copied, so doubling costs little.
    """
    texts, line = core.terms.syntax.texts, bytearray()
    spelled_at: dict[int, slice] = {}
    # Each task is a value, the inside of a quotation, or the end of an inside begun at `start`.
    tasks: list[tuple[str, int, int]] = []
    for result in memoryview(core.stack)[: core.depth]:
        tasks.append(("value", result, 0))
        while tasks:
            task, value, start = tasks.pop()
            if task == "close":
                line += b"]"
            elif task == "end":
                spelled_at[value] = slice(start, len(line))
            else:
                if line and line[-1] not in b"[ " and (task == "value" or core.lengths[value]):
                    line += b" "
                if task == "inside" and value in spelled_at:
                    line += line[spelled_at[value]]
                elif task == "inside":
                    if value < core.first_cell or core.uses[value] > 1:
                        tasks.append(("end", value, len(line)))
                    tasks += _parts(core, value)
                elif core.lengths[value] < 0:
                    line += texts[value].encode(errors="replace")
                else:
                    line += b"["
                    tasks += ("close", value, 0), ("inside", value, 0)
            if len(line) >= MAX_KEPT_OUTPUT_BYTES:
                return None
    return bytes(line + b"\n")


def _parts(core: Core, quotation: int) -> list[tuple[str, int, int]]:
    """The tasks that spell the inside of a quotation, last first."""
    if quotation >= core.first_cell and core.rights[quotation] != END:
        return [("inside", core.rights[quotation], 0), ("inside", core.lefts[quotation], 0)]
    return [("value", item, 0) for item in items(core, quotation)][::-1]
