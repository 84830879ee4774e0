"""Arrays for hot loops, which start small and grow."""

from array import array


def zeros(typecode: str, count: int) -> "array[int]":
    return array(typecode, [0]) * count


def grown(buffer: "array[int]", needed: int, limit: int) -> "array[int]":
    """A copy of `buffer` with room for `needed` items, but never for more than `limit`.

    It is a copy because an array cannot be resized while a hot loop holds a view of it.
    """
    size = min(max(needed, 2 * len(buffer)), limit)
    return buffer + zeros(buffer.typecode, size - len(buffer))
