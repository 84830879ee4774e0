"""Walks the cells of a memory that has gaps, looking only at the regions on the way."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

from ....languages import Region


class AddressSpace:
    """`regions` may be lazy, and number millions. There must be at least one.

    A region whose first cell does not `exist`, such as a freed block, counts as empty.
    """

    def __init__(
        self, regions: Sequence[Region], exists: Callable[[int], bool] = lambda _: True
    ) -> None:
        self._regions, self._exists = regions, exists

    def _region(self, index: int) -> Region:
        region = self._regions[index]
        return region if self._exists(region.start) else region._replace(size=0)

    @property
    def first(self) -> int:
        return self._region(0).start

    @property
    def last(self) -> int:
        return _last_of(self._region(len(self._regions) - 1))

    def _index(self, address: int) -> int:
        return max(0, bisect_right(self._regions, address, key=lambda one: one.start) - 1)

    def __contains__(self, address: int) -> bool:
        region = self.region_at(address)
        return region.start <= address < region.start + region.size

    def region_at(self, address: int) -> Region:
        """In a gap, the region before it."""
        return self._region(self._index(address))

    def moved(self, address: int, cells: int) -> int:
        """The address so many cells on from the one nearest `address`, or the end that it meets."""
        index = self._index(address)
        region = self._region(index)
        offset = max(0, min(address, _last_of(region)) - region.start) + cells
        while offset < 0 and index > 0:
            index -= 1
            region = self._region(index)
            offset += _rows_of(region)
        while offset >= _rows_of(region) and index + 1 < len(self._regions):
            offset -= _rows_of(region)
            index += 1
            region = self._region(index)
        return min(region.start + max(0, offset), _last_of(region))

    def runs(self, address: int, count: int) -> Iterator[tuple[Region, range]]:
        """Up to `count` addresses from `address` on, by region."""
        for index in range(self._index(address), len(self._regions)):
            if count <= 0:
                return
            region = self._region(index)
            run = range(max(address, region.start), _last_of(region) + 1)[:count]
            count -= len(run)
            yield region, run


def _rows_of(region: Region) -> int:
    """An empty region is still a place to stop at, so that it can be seen."""
    return max(1, region.size)


def _last_of(region: Region) -> int:
    return region.start + _rows_of(region) - 1
