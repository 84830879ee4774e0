"""Arrays for hot loops, which start small and grow."""

from array import array


def zeros(typecode: str, count: int) -> "array[int]":
    return array(typecode, [0]) * count


def grown(buffer: "array[int]", needed: int, limit: int) -> "array[int]":
    """A copy of `buffer` with room for `needed` items, but never for more than `limit`.

    It is a copy because an array cannot be resized while a hot loop holds a view of it.
    """
    items = memoryview(buffer)  # Compiled, `buffer` is a view and not an array.
    larger = zeros(items.format, min(max(needed, 2 * len(items)), limit))
    memoryview(larger)[: len(items)] = items
    return larger
