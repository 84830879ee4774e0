"""Checks one suspect path more closely, by what its own branches say of the registers' signs."""

from collections.abc import Iterator
from typing import NamedTuple

from . import code as op
from .code import Code
from .routine import Routine
from .state import ANY_FLAGS

_MOST_PLACES = 2000
_ANY_SIGNS = (ANY_FLAGS,) * 8


class _Place(NamedTuple):
    """The flags were set from the register `tested`."""

    address: int
    signs: tuple[int, ...] = _ANY_SIGNS
    tested: int | None = None


def is_always_restored(code: Code, routine: Routine, call: int, end: int) -> bool:
    """Whether paths from the call to the RET at `end` skip the restoring of R7 only by taking
    branches that contradict each other, as when a loop tests its count at both ends."""
    return _reaches(code, routine, call, end, heeds_signs=False) and not _reaches(
        code, routine, call, end, heeds_signs=True
    )


def _reaches(code: Code, routine: Routine, call: int, end: int, *, heeds_signs: bool) -> bool:
    pending, seen = [_Place(call)], set[_Place]()
    while pending:
        place = pending.pop()
        if place.address == end or len(seen) > _MOST_PLACES:
            return True
        for following in _after(code, routine, place):
            following = following if heeds_signs else _Place(following.address)
            if following not in seen:
                seen.add(following)
                pending.append(following)
    return False


def _after(code: Code, routine: Routine, place: _Place) -> Iterator[_Place]:
    address, signs, tested = place
    one = code.instructions[address]
    if one.opcode in op.SETS_A_REGISTER and one.register == 7:
        return
    for target in routine.edges.get(address, ()):
        if one.opcode == op.BR and tested is not None and one.number != address + 1:
            ways = one.register if target == one.number else ANY_FLAGS ^ one.register
            if possible := signs[tested] & ways:
                yield _Place(target, _with(signs, tested, possible), tested)
        elif one.opcode in op.SETS_A_REGISTER:
            is_copy = one.opcode == op.ADD and one.second is None and not one.number
            sign = signs[one.base or 0] if is_copy else ANY_FLAGS
            now_tested = None if one.opcode == op.LEA else one.register
            yield _Place(target, _with(signs, one.register, sign), now_tested)
        else:
            yield (
                _Place(target) if one.opcode in (op.JSR, op.TRAP) else _Place(target, signs, tested)
            )


def _with(signs: tuple[int, ...], register: int, sign: int) -> tuple[int, ...]:
    return (*signs[:register], sign, *signs[register + 1 :])
