"""Copies of a machine's buffers that share whatever has not changed."""

from array import array

Pages = tuple[bytes, ...]
InUse = tuple["array[int] | bytearray", int | None]
"""A buffer and how many of its items are in use, or None for all."""

_PAGE_BYTES = 8192


class Pager:
    """Freezes and thaws one buffer, reusing the pages it saw last where they are still equal."""

    def __init__(self) -> None:
        self._last: Pages = ()

    def freeze(self, buffer: "array[int] | bytearray", count: int | None = None) -> Pages:
        """The first `count` items of `buffer`, or all of them."""
        view = memoryview(buffer)[:count].cast("B")
        last = self._last
        pages: list[bytes] = []
        for number, start in enumerate(range(0, len(view), _PAGE_BYTES)):
            part = view[start : start + _PAGE_BYTES]
            # startswith compares with memcmp; == on a memoryview goes item by item.
            same = (
                number < len(last)
                and len(last[number]) == len(part)
                and last[number].startswith(part)
            )
            pages.append(last[number] if same else bytes(part))
        frozen = tuple(pages)
        self._remember(frozen)
        return frozen

    def thaw(self, pages: Pages, buffer: "array[int] | bytearray") -> None:
        """Copies `pages` to the start of `buffer`, which must be large enough."""
        view = memoryview(buffer).cast("B")
        for number, page in enumerate(pages):
            start = number * _PAGE_BYTES
            view[start : start + len(page)] = page
        self._remember(pages)

    def _remember(self, pages: Pages) -> None:
        # Those beyond stay: a buffer that has gone back in time will grow the same pages again.
        self._last = pages + self._last[len(pages) :]
