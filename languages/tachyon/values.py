"""Values as views show them, and as `dstk` and `denv` print them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from operator import countOf

from ..contract.limits import MAX_NESTING
from ..contract.views import Value
from ..phrases import cut
from . import opcodes as op
from .code import Code
from .core import Core

BOOLEANS = ("FALSE", "TRUE")

_LONGEST_TEXT = 120


def value_of(core: Core, tag: int, number: int) -> Value:
    if tag == op.INTEGER:
        return Value(str(number), number)
    if tag == op.BOOLEAN:
        return Value(BOOLEANS[number])
    if tag == op.WORD:
        return Value(cut(f"'{core.names[number]}", _LONGEST_TEXT))
    closer = core.code.closers[number]
    return Value(_excerpt(core.code, number, closer + 1), handle=_handle(number, closer))


def bound_value(core: Core, binding: int) -> Value:
    return value_of(core, core.bound_tags[binding], core.bound_numbers[binding])


def stack_value(core: Core, slot: int) -> Value:
    tag, number = core.tags[slot], core.numbers[slot]
    if tag != op.OPEN_LIST:
        return value_of(core, tag, number)
    end = _open_end(core, slot)
    level = countOf(memoryview(core.tags)[max(slot - MAX_NESTING, 0) : slot + 1], op.OPEN_LIST)
    text = f"{_excerpt(core.code, number, end).removesuffix('…').rstrip()} …"
    return Value(text, note=f"escape depth {level}", handle=_handle(number, end))


def item_value(core: Core, index: int) -> Value:
    """The item of a list that starts at the token `index`."""
    code = core.code
    if code.opcodes[index] <= op.LIST:
        return value_of(core, code.opcodes[index], code.operands[index])
    return Value(cut(code.texts[index], _LONGEST_TEXT))


def items_of(core: Core, opener: int) -> Iterator[int]:
    """The tokens that start the items of a list; of an open one, those stored so far."""
    end = core.code.closers[opener]
    for slot in range(core.depth - 1, -1, -1):
        if core.tags[slot] != op.OPEN_LIST:
            break
        if core.numbers[slot] == opener:
            end = _open_end(core, slot)
    return takewhile(lambda index: index < end, core.code.items(opener))


def page_bindings(core: Core, page: int) -> range:
    end = core.pages[page + 1] if page + 1 < core.page_count else core.binding_count
    return range(core.pages[page], end)


def printed_lines(core: Core) -> Iterator[str]:
    """The output of the `dstk` or `denv` that has just run."""
    code = core.code

    @lru_cache(maxsize=8)
    def whole_list(opener: int) -> str:
        return " ".join(code.texts[opener : code.after(opener)])

    def whole(tag: int, number: int) -> str:
        if tag == op.INTEGER:
            return str(number)
        if tag == op.LIST:
            return whole_list(number)
        return BOOLEANS[number] if tag == op.BOOLEAN else core.names[number]

    if core.printing == op.DENV:
        for page in reversed(range(core.page_count)):
            for binding in page_bindings(core, page):
                text = whole(core.bound_tags[binding], core.bound_numbers[binding])
                yield f"{core.names[core.bound_symbols[binding]]}: {text}\n"
    elif core.depth:
        for slot in reversed(range(core.depth)):
            yield f"{whole(core.tags[slot], core.numbers[slot])}\n"
    else:
        yield "\n"


def _open_end(core: Core, slot: int) -> int:
    return core.numbers[slot + 1] if slot + 1 < core.depth else core.code.token(core.pc)


def _handle(opener: int, end: int) -> int | None:
    return opener if end > opener + 1 else None


def _excerpt(code: Code, start: int, end: int) -> str:
    return cut(" ".join(code.texts[start : min(end, start + _LONGEST_TEXT)]), _LONGEST_TEXT)
