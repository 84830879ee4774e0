"""Where a program starts, when its files may come in any order."""

from collections.abc import Sequence

from . import architecture as lc3
from .image import Image, Segment

_JMP, _TRAP = 0xC000, 0xF000


def start_address(images: Sequence[Image]) -> int:
    """The first origin, passing over files of data: courses name those before the program."""
    programs = (
        [image for image in images if any(map(_has_instructions, image.segments))]
        # An object file may be a program all the same, as one that lacks its HALT is.
        or [image for image in images if any("unknown" in one.kinds for one in image.segments)]
        or images
    )
    sets_vectors = _origins(images)[0] < lc3.SYSTEM_CODE
    if sets_vectors and _loads(programs, lc3.USER_SPACE):
        return lc3.USER_SPACE
    return first_origin(programs)


def first_origin(images: Sequence[Image]) -> int:
    """Where the first segment is, unless that is in the vector tables."""
    origins = _origins(images)
    if origins[0] < lc3.SYSTEM_CODE and _loads(images, lc3.USER_SPACE):
        return lc3.USER_SPACE
    return next((origin for origin in origins if origin >= lc3.SYSTEM_CODE), lc3.USER_SPACE)


def _origins(images: Sequence[Image]) -> list[int]:
    return [segment.origin for image in images for segment in image.segments]


def _loads(images: Sequence[Image], address: int) -> bool:
    return any(address in segment.addresses for image in images for segment in image.segments)


def _has_instructions(segment: Segment) -> bool:
    """An object file does not say, but code lies at x3000 or has a way not to run off its end."""
    if "unknown" not in segment.kinds:
        return "code" in segment.kinds
    return segment.origin == lc3.USER_SPACE or any(
        word == lc3.RTI or word & 0xFE3F == _JMP or word & 0xFF00 == _TRAP or _loops(word, index)
        for index, word in enumerate(segment.words)
    )


def _loops(word: int, index: int) -> bool:
    """Whether the word at `index` is a branch back to somewhere in its own segment."""
    return 0x0200 <= word < 0x1000 and -index - 1 <= lc3.signed(word, 9) < 0
